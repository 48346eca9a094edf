#include <cstdint>
#include <cstdio>

uint64_t Mix(uint64_t x)
{
    x += 0x9e3779b97f4a7c15ULL;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
    return x ^ (x >> 27);
}

int main()
{
    const int64_t edges[] = {0, 1, -1, 4294967296, -4294967297, 9007199254740991, 9007199254740993, -9007199254740993, INT64_MAX, INT64_MIN + 1};
    for (int64_t a : edges) {
        uint64_t sum = 0, u = a;
        for (int64_t b : edges) {
            uint64_t v = b;
            sum = Mix(sum + (u + v)) + Mix(u - v) + Mix(u * v) + (u & v) + Mix(u | v) + (u ^ v) + (a < b) + 2 * (u < v) + 4 * (a == b);
            if (b != 0) sum += Mix(a / b) + Mix(a % b) + Mix(u / v) + Mix(u % v);
        }
        printf("%ld: %016lx %ld %lu %lu %d %u %.1f %.1f %.1f\n", a, sum, a >> 33, u >> 33, u << 31, (int)a, (unsigned)a, (double)a, (double)u, (float)a);
    }
    int64_t counter = 9007199254740990;
    for (int i = 0; i < 4; i++) printf("%ld\n", counter++);
    counter -= 10;
    printf("%d %ld %ld\n", counter == 9007199254740984, -counter, ~counter);
    size_t size = 0;
    printf("%zu %d %d\n", size - 1, size - 1 > 0, (int)(size - 1));
    for (size_t i = 3; i-- > 0;) printf("%zu ", i);
    printf("%ld %lu %ld\n", (int64_t)-1e18, (uint64_t)1.8e19, (int64_t)-0.9);
    uint32_t low = 0x80000000u; int32_t negative = -5;
    printf("%lu %lu %lu %ld\n", (uint64_t)low << 1, (uint64_t)(low << 1), (uint64_t)negative, (int64_t)low * negative);
    switch (Mix(1) | 0xffffffffffffff00) {
        case 0xffffffffffffff00 | 0x11: puts("first"); break;
        default: puts("default");
    }
    switch (INT64_MAX - size) {
        case INT64_MAX - 1: puts("near"); break;
        case INT64_MAX: puts("exact"); break;
    }
    printf("%d %d %d\n", __builtin_popcountll(~0ULL >> 3), __builtin_clzll(1ULL << 40), __builtin_ctz(96));
}
