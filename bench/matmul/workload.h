// What the Ascend C program and its plain C++ version share. Each prints "start" and "stop" around its work.
#pragma once
#include <cstdio>

constexpr int SIDE = 1024;

inline float inputAt(int index, int seed) { return (index % 4099 * seed % 33 - 16) / 8.0f; }

inline void mark(const char* text)
{
    std::puts(text);
    std::fflush(stdout);
}

// Every sum is exact in a float. One element of each row and column is checked.
inline int verdict(const float* c)
{
    bool isRight = true;
    for (int row = 0; row < SIDE; row++) {
        const int column = row * 389 % SIDE;
        float expected = 0;
        for (int k = 0; k < SIDE; k++) expected += inputAt(row * SIDE + k, 5) * inputAt(k * SIDE + column, 7);
        isRight = isRight && c[row * SIDE + column] == expected;
    }
    mark(isRight ? "PASS" : "FAIL");
    return isRight ? 0 : 1;
}
