#include <cstdint>
#include <cstdio>

void Show(unsigned __int128 value) { printf("%016lx%016lx\n", (uint64_t)(value >> 64), static_cast<uint64_t>(value)); }
constexpr uint64_t Magic(uint64_t divisor) { return uint64_t(((__uint128_t)1 << 70) / divisor); }
static_assert(Magic(128) == 1ull << 63 && sizeof(__int128) == 16 && alignof(__int128) == 16);

int main()
{
    const int64_t input = INT64_MAX, padding = -7;
    const __int128 numerator = static_cast<__int128>(input) * 1000003 + 2 * static_cast<__int128>(padding) - 1;
    Show(numerator), Show(-numerator / 12345), Show(numerator % -(numerator >> 9)), Show(-numerator >> 70), Show(numerator * numerator);
    __uint128_t mask = ~__uint128_t(0);
    mask >>= 3, mask -= 5, ++mask;
    Show(mask / 0xfffffffffull), Show((mask ^ 0xff) & (mask << 65));
    int64_t narrowed = numerator;
    printf("%d %d %d %d %ld %g\n", numerator > INT64_MAX, -numerator < 0, 0 == mask, !mask, narrowed, (double)-numerator);
}
