// A half matmul on one thread, packed and tiled for the sixteen AVX2 registers.
#include <immintrin.h>
#include <cstdint>
#include <vector>
#include "workload.h"

constexpr int TILE_ROWS = 4, TILE_COLUMNS = 16;

__m256 loadHalves(const uint16_t* halves) { return _mm256_cvtph_ps(_mm_loadu_si128((const __m128i*)halves)); }

void multiply(const uint16_t* a, const uint16_t* b, float* c)
{
    std::vector<float> wideA(SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE; i += 8) _mm256_storeu_ps(&wideA[i], loadHalves(a + i));
    static __m256 panel[SIDE][2];
    for (int left = 0; left < SIDE; left += TILE_COLUMNS) {
        for (int k = 0; k < SIDE; k++) {
            for (int part = 0; part < 2; part++) panel[k][part] = loadHalves(b + k * SIDE + left + 8 * part);
        }
        for (int top = 0; top < SIDE; top += TILE_ROWS) {
            __m256 sums[TILE_ROWS][2] = {};
            for (int k = 0; k < SIDE; k++) {
                for (int row = 0; row < TILE_ROWS; row++) {
                    const __m256 value = _mm256_set1_ps(wideA[(top + row) * SIDE + k]);
                    for (int part = 0; part < 2; part++) sums[row][part] += value * panel[k][part];
                }
            }
            for (int row = 0; row < TILE_ROWS; row++) {
                for (int part = 0; part < 2; part++) _mm256_storeu_ps(c + (top + row) * SIDE + left + 8 * part, sums[row][part]);
            }
        }
    }
}

int main()
{
    std::vector<uint16_t> a(SIDE * SIDE), b(SIDE * SIDE);
    std::vector<float> c(SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) a[i] = _cvtss_sh(inputAt(i, 5), 0), b[i] = _cvtss_sh(inputAt(i, 7), 0);
    mark("start");
    multiply(a.data(), b.data(), c.data());
    mark("stop");
    return verdict(c.data());
}
