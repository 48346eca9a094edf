#include <cstdint>
#include <cstdio>
#define SHOW(x) printf(#x " = %lld\n", (long long)(x))

int main()
{
    int seven = 7, minusTwo = -2, big = 2147483647;
    unsigned top = 4294967295u;
    SHOW(seven / minusTwo); SHOW(-seven / 2); SHOW(-seven >> 1); SHOW(top >> 1); SHOW(top + 1); SHOW(top * top);
    printf("%d %d\n", seven % minusTwo, -seven % 2);
    SHOW(minusTwo < top); SHOW(minusTwo < 1u); SHOW(minusTwo < 1L); SHOW(minusTwo / 2u); SHOW(big + 1u); SHOW(big + 1L);
    SHOW(~seven); SHOW(~0u); SHOW(!seven); SHOW(-top); SHOW(seven & minusTwo); SHOW(seven | 8); SHOW(top ^ seven);
    SHOW(1u << 31); SHOW(123456789u * 987654321u); SHOW(seven && minusTwo); SHOW(0 || seven); SHOW(true + true);
    uint8_t byte = 250; int8_t tiny = 127; uint16_t word = 65535; int16_t narrow = -32768; char letter = 'a';
    SHOW(byte + byte); SHOW(byte += 10); SHOW(++tiny); SHOW(word++); SHOW(word); SHOW(--narrow); SHOW(~byte);
    SHOW(letter * 2); SHOW(letter *= 2); SHOW(byte <<= 7); SHOW(tiny >>= 1); SHOW(narrow /= -3);
    SHOW((int8_t)200); SHOW((uint8_t)-1); SHOW((short)70000); SHOW((unsigned)minusTwo); SHOW((bool)256); SHOW((int)top);
    SHOW(sizeof(byte + byte)); SHOW(sizeof(2147483648)); SHOW(sizeof(0x80000000)); SHOW(sizeof('a')); SHOW(sizeof(1 < 2));
    SHOW(0b1010); SHOW(0777); SHOW(1'000'000); SHOW('\n'); SHOW('\x41'); SHOW('\377'); SHOW(-0x80000000); SHOW(-2147483648);
    bool flag = false;
    SHOW(flag += 2); SHOW(flag ^= true); SHOW(flag |= 4);
    int chain = 0, other = 0;
    chain = other = 5; (chain += 2) *= 3; ++++other;
    SHOW(chain); SHOW(other); SHOW((other++, other * 2)); SHOW(chain > 20 ? minusTwo : top);
    (chain > 0 ? chain : other) = 99;
    SHOW(chain); SHOW(chain -= 2.7); SHOW(seven *= 1.5f);
}
