#include <cstdarg>
#include <cstdio>

int Fibonacci(int n) { return n < 2 ? n : Fibonacci(n - 1) + Fibonacci(n - 2); }
int Next() { static int calls = Fibonacci(5); return ++calls; }
bool Noisy(bool value) { printf("[%d]", value); return value; }
double Total(const char* kinds, ...)
{
    va_list list;
    va_start(list, kinds);
    double total = 0;
    for (; *kinds; kinds++) total += *kinds == 'i' ? va_arg(list, int) : *kinds == 'l' ? va_arg(list, long) : va_arg(list, double);
    va_end(list);
    return total;
}
int Acquire(int failAt)
{
    int result = 0;
    if (failAt == 0) goto done;
    for (int i = 1; i < 4; i++) {
        if (i == failAt) goto release;
        result += 10;
    }
    result += 100;
release:
    result += 1;
done:
    return result;
}
struct Countdown {
    struct Cursor { int at; int operator*() const { return at; } void operator++() { at--; } bool operator!=(int stop) const { return at != stop; } };
    Cursor begin() const { return {3}; }
    int end() const { return 0; }
};

int main()
{
    for (int i = 0; i < 6; i++) {
        switch (i) {
            case 0: printf("zero ");
            case 1: printf("small "); break;
            default: printf("other "); [[fallthrough]];
            case 3: { if (i == 4) continue; printf("three "); } break;
            case 5 ... 9: printf("range ");
        }
        printf("%d\n", i);
    }
    int n = 0;
    do { if (++n == 2) continue; printf("%d ", n); } while (n < 4);
    for (int i = 0, j = 9; ; i++, j--) { if (i > j) break; while (true) { n += i * j; break; } }
again:
    if (n > 10) { n /= 2; goto again; }
    printf("%d %d %d %d\n", n, Acquire(0), Acquire(2), Acquire(9));
    if (Noisy(false) && Noisy(true) || Noisy(true) || Noisy(false)) puts(" taken");
    if (int first = Next(); first > 100) puts("no"); else if (int again = Next()) printf("%d %d\n", first, again);
    switch (int rest = n % 3; rest) { case 0: case 1: case 2: printf("rest %d\n", rest); }
    int values[] = {1, 2, 3};
    for (int& value : values) value *= 2;
    for (auto value : values) printf("%d ", value);
    for (int value : Countdown()) printf("%d ", value);
    { int n = -1; { int shadow = n; int n = shadow * 2; printf("%d ", n); } }
    printf("%d %g %d\n", Fibonacci(15), Total("ildi", 'a', 1L << 40, 0.5f, -2), ({ int doubled = n * 2; doubled + 1; }));
}
