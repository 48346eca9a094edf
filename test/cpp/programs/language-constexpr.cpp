#include <cstdint>
#include <cstdio>

constexpr uint32_t AlignUp(uint32_t value, uint32_t unit = 32) { return (value + unit - 1) / unit * unit; }
constexpr int Log2(uint64_t value) { int bits = 0; while (value >>= 1) bits++; return bits; }
constexpr uint64_t Hash(const char* text) { uint64_t hash = 14695981039346656037ULL; for (; *text; ++text) hash = (hash ^ *text) * 1099511628211ULL; return hash; }
struct Table {
    int squares[5];
    constexpr Table() : squares() { for (int i = 0; i < 5; i++) squares[i] = i * i; }
    constexpr int operator[](int index) const { return squares[index]; }
};
struct Config { int depth = 1; bool isDouble = false; float scale = 0.1f; };
constexpr Config MakeConfig(int depth) { Config config; config.depth = depth; config.isDouble = depth > 1; return config; }
constexpr void Bump(int& value) { value += 2; }
constexpr int Bumped() { int value = 1; Bump(value); switch (value) { case 3: return 30; default: return 0; } }
template <uint64_t Value> struct Constant { static constexpr uint64_t value = Value; };
struct Limits { static constexpr int sizes[] = {8, 16}; static constexpr Config config = MakeConfig(3); static const int old = 5; };
constexpr Table table;
constexpr const char* names[] = {"a", "bc"};
const int classic = 3;
static_assert(table[4] == 16 && MakeConfig(2).isDouble && Bumped() == 30, "evaluated while compiling");
static_assert(names[1][1] == 'c' && uint8_t(300) == 44 && -7 / 2 == -3 && 0.1f != 0.1);

int main()
{
    char buffer[AlignUp(33) + classic];
    constexpr auto triple = [](int x) { return 3 * x; };
    constexpr float scaled = Limits::config.scale * 3;
    const int local = Limits::sizes[1] + Limits::old;
    enum { Count = sizeof buffer / 2 };
    printf("%zu %lu %lu %lu %lu %d %.9g\n", sizeof buffer, Constant<Log2(1ULL << 45)>::value, Constant<Hash("belay")>::value, Constant<triple(table[2])>::value, Constant<local>::value, Count, scaled);
    int index = 3;
    const char* text = names[index - 2];
    const Config* config = &Limits::config;
    printf("%d %u %d\n", table[index], AlignUp(index, 2), config->depth);
    switch (Hash(text)) { case Hash("a"): puts("a"); break; case Hash("bc"): puts("bc"); break; }
}
