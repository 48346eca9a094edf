#include <cstdint>
#include <cstdio>
#include <cstring>

float Third(float x) { return x / 3; }

int main()
{
    float tenth = 0.1f, sum = 0;
    double wide = 0.1, zero = 0;
    for (int i = 0; i < 1000; i++) sum += tenth;
    printf("%.9g %.17g %d %d\n", sum, tenth + wide, tenth == wide, tenth == (float)wide);
    printf("%.9g %.17g %.9g\n", Third(1), Third(1) * 3.0, tenth * tenth + tenth);
    float large = 16777216;
    printf("%.1f %.1f %.1f\n", large + 1, large + 1.0, (float)16777219);
    large++;
    printf("%.1f %d %d %u %d\n", large, (int)2.9f, (int)-2.9, (unsigned)3e9, (bool)0.5);
    double nan = zero / zero, infinity = 1 / zero;
    printf("%f %f %f %d %d %d %d %d\n", infinity, -infinity, -zero, nan == nan, nan != nan, nan < 1, !(nan >= 1), (bool)nan);
    float huge = 3e38f, small = 1e-38f;
    printf("%g %g %g %g\n", huge * 2, small / 1e5f, 0x1.8p3, 1e-3 + .5e1);
    uint32_t bits;
    memcpy(&bits, &tenth, 4);
    printf("%08x %08x\n", bits, *reinterpret_cast<uint32_t*>(&sum));
    printf("%g %g %g %zu %zu\n", 7 / 2 * 1.0, 7 / 2.0, 1.0 * -0, sizeof(tenth * 2), sizeof(tenth * 2.0));
    _Float16 narrow = 0.1f, limit = 65504, even = 2049;
    uint16_t narrowBits;
    memcpy(&narrowBits, &narrow, 2);
    printf("%.9g %04x %g %g %zu\n", (float)narrow, narrowBits, (float)(_Float16)((float)limit * 2), (float)even, sizeof narrow);
}
