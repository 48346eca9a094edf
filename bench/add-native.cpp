// examples/first-kernel/add.asc as plain C++: the same headers, data, tiles and output, with no checks.
#include <algorithm>
#include <cstdint>
#include <iostream>
#include <vector>

constexpr uint32_t ELEMENTS = 16384;
constexpr uint32_t TILE_ELEMENTS = 256;

static void add(const float* x, const float* y, float* z)
{
    float xTile[TILE_ELEMENTS], yTile[TILE_ELEMENTS], zTile[TILE_ELEMENTS];
    for (uint32_t offset = 0; offset < ELEMENTS; offset += TILE_ELEMENTS) {
        std::copy_n(x + offset, TILE_ELEMENTS, xTile);
        std::copy_n(y + offset, TILE_ELEMENTS, yTile);
        for (uint32_t i = 0; i < TILE_ELEMENTS; i++) zTile[i] = xTile[i] + yTile[i];
        std::copy_n(zTile, TILE_ELEMENTS, z + offset);
    }
}

int main()
{
    std::vector<float> x(ELEMENTS), y(ELEMENTS), z(ELEMENTS), expected(ELEMENTS);
    for (uint32_t i = 0; i < ELEMENTS; i++) {
        x[i] = i % 256;
        y[i] = 0.5f * (i % 7);
        expected[i] = x[i] + y[i];
    }
    add(x.data(), y.data(), z.data());
    const bool isRight = std::equal(z.begin(), z.end(), expected.begin());
    std::cout << "z[9] = " << x[9] << " + " << y[9] << " = " << z[9] << "\n" << (isRight ? "PASS" : "FAIL") << "\n";
    return isRight ? 0 : 1;
}
