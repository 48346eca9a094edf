#include <cstdio>

#define TEXT(x) #x
#define EXPANDED(x) TEXT(x)
#define JOIN(a, b) a##b
#define JOIN_EXPANDED(a, b) JOIN(a, b)
#define LOG(format, ...) printf(format "\n", ##__VA_ARGS__)
#define NAMED(format, args...) printf("[named] " format "\n", ##args)
#define FOURTH(a, b, c, d, ...) d
#define COUNT(...) FOURTH(__VA_ARGS__, 3, 2, 1, 0)
#define CHECK(condition, action) \
    do {                         \
        if (!(condition)) {      \
            action;              \
        }                        \
    } while (0)
#define COLOURS(X) X(Red) X(Green)
#define AS_ENUMERATOR(name) name,
#define AS_TEXT(name) #name,
#define SIZE 4
#define EMPTY
#define APPLY(f) f(SIZE)
enum Colour { COLOURS(AS_ENUMERATOR) };
const char* colourNames[] = {COLOURS(AS_TEXT)};
int self = 1, twice = 7;
#define self (self + 1)
#define twice(x) (2 * (x))

#if defined(SIZE) && SIZE * 2 == 8 && !defined MISSING && MISSING == 0 && (-1 < 0) && !(-1 < 0u) && 'a' == 97
const char* branch = "first";
#elif 1 / 0
#error not reached
#else
don't lex this
#endif
#if __has_include(<cstdio>) && !__has_include("absent.h") && __cplusplus >= 201703L
#undef SIZE
#define SIZE 5
#endif

int main()
{
    int JOIN(value, 1) = 10, JOIN_EXPANDED(value, SIZE) = 50;
    LOG("plain");
    LOG("%s %s %s %s", TEXT(SIZE), EXPANDED(SIZE), TEXT( a  +  "q\n" ), EXPANDED(EMPTY));
    NAMED("none");
    NAMED("%d %d %d %d", value1, value5, COUNT(a), COUNT(a, (b, c), d));
    CHECK(value1 > 10, LOG("%s, line %d", __func__, __LINE__); value1 = 0);
    LOG("%s %s %d %d %d %d", colourNames[Green], branch, self, twice(twice), APPLY(twice), JOIN(, 3) JOIN(+, ) JOIN(1, 0));
    LOG("%s|%s|%zu|%d", R"x(raw "\n)" text)x", "joined " /* here */ "\x41\101\u00e9", sizeof(L"ab"), __COUNTER__ + __COUNTER__);
    LOG("%d", not false and (1 bitor 2) == 3);
}
