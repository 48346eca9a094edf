#include <cstdio>

struct Counted { int id; Counted(int value) : id(value) {} Counted(const Counted& other) : id(other.id) { printf("copy "); } ~Counted() { printf("drop "); } };
struct Widget {
    int size = 3;
    int Double() const { return 2 * size; }
    auto ByPointer() { return [this] { return ++size + Double(); }; }
    auto ByCopy() { return [*this] { return size; }; }
    int Implicit() { return [=] { return [&] { return size; }(); }(); }
};
template <class Function> int Twice(Function function) { function(); return function(); }
auto Adder(int base) { return [base](int x) { return base + x; }; }
template <class T> T Scale(T value) { constexpr int factor = 3; return [](T x) { return x * factor; }(value); }
auto global = [](int x) { return x + 1; };

int main()
{
    int a = 1, b = 2, items[2] = {5, 6};
    auto copies = [=] { return a + b + items[1]; };
    auto refers = [&] { return a + b + items[1]; };
    auto mixed = [&, a](int by) { b += a * by; };
    a = 10; items[1] = 60; mixed(5);
    printf("%d %d %d\n", copies(), refers(), b);
    auto counter = [count = a * 2, &total = b]() mutable { total++; return count++; };
    int twice = Twice(counter), once = counter();
    printf("%d %d %d %d\n", twice, once, b, Adder(3)(4));
    Widget widget;
    auto live = widget.ByPointer(); auto frozen = widget.ByCopy();
    int grown = live();
    printf("%d %d %d\n", grown, frozen(), widget.Implicit());
    auto larger = [](auto x, const auto& y) { return x > y ? x : y; };
    auto factorial = [](auto self, int n) -> long { return n < 2 ? 1 : n * self(self, n - 1); };
    auto sum = [&a](auto... values) { return (a + ... + values); };
    int (*pointer)(int) = [](int x) { return -x; };
    printf("%g %c %ld %d %d %g %d\n", larger(1, 2.5), larger('a', 'b'), factorial(factorial, 15), sum(1, 2), pointer(4), Scale(1.5), global(1));
    [&]() -> int& { return a; }() = 7;
    auto nested = [a](int x) { return [=](int y) { return a + x + y; }; };
    printf("%d %zu\n", nested(10)(100), sizeof copies);
    { Counted counted(4); auto holds = [counted] { return counted.id; }; auto again = holds; printf("%d ", again()); }
    struct Local { static int Get() { return 9; } };
    printf("%d\n", Local::Get());
}
