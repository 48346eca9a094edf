#include <cstdio>
#include <initializer_list>

struct Defaults { int a = 1; int b = a + 1; int c; };
struct Outer { Defaults inner; int items[3]; const char* name = "unnamed"; };
struct Base { int x; };
struct Extended : Base { int y; };
struct Built {
    int value, doubled = value * 2;
    static int count;
    static inline int inlined = 40;
    static const int limit = 3;
    Built() : Built(5) { count += 100; }
    explicit Built(int initial) : value{initial} { count++; }
    Built(int a, int b) : value(a + b), doubled(0) {}
};
int Built::count = 0;
struct Listed {
    int kind;
    Listed() : kind(0) {}
    Listed(int, int) : kind(1) {}
    Listed(std::initializer_list<int> items) : kind(10 + items.size()) {}
};
struct Inheriting : Built { using Built::Built; int extra = 9; };
struct Holder { int& target; const int fixed; int items[2]; Holder(int& to) : target(to), fixed(4), items{7, 8} {} };
int Announce(const char* name) { printf("%s\n", name); return 1; }
int first = Announce("first"), zeroed;
static int second = Announce("second") + first;
Defaults Make() { return {.a = 7, .c = 9}; }
int Area(Base size, int scale = Built::limit) { return size.x * scale; }

int main()
{
    Defaults empty{}, partial = {5}, made = Make();
    printf("%d %d %d, %d %d %d, %d %d %d\n", empty.a, empty.b, empty.c, partial.a, partial.b, partial.c, made.a, made.b, made.c);
    Outer elided = {1, 2, 3, 4, 5}, copy = elided;
    copy.items[0] = 40;
    Extended extended{{1}, 2};
    printf("%d %d %d %s %d %d\n", elided.items[0], copy.items[0], copy.items[2], copy.name, extended.x, extended.y);
    Built plain, several[3] = {Built(1), {2, 3}};
    printf("%d %d %d %d %d %d\n", plain.doubled, several[0].value, several[1].doubled, several[2].value, Built::count, ++Built::inlined);
    printf("%d %d %d %d\n", Listed{}.kind, Listed(1, 2).kind, Listed{1, 2}.kind, Listed({}).kind);
    Inheriting inheriting(6);
    Holder holder(zeroed);
    holder.target += second;
    printf("%d %d %d %d %d\n", inheriting.doubled, inheriting.extra, zeroed, holder.fixed, holder.items[1]);
    for (int round = 0; round < 2; round++) { int fresh[4] = {}; Base base = Base(); printf("%d ", fresh[3]++ + base.x++); }
    for (auto item : {3, 1, 2}) printf("%d ", item);
    copy = {};
    printf("%d %d %d %g %d\n", Area({4}), Area({}, 2), int(), double{2}, copy.inner.b);
    auto [a, b, c] = made;
    auto& [head, middle, tail] = elided.items;
    middle = 50;
    printf("%d %d %d %d %d\n", a, b, c, head + tail, elided.items[1]);
}
