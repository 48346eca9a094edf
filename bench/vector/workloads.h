// What the Ascend C programs and their plain C++ versions share. Each prints "start" and "stop" around its work.
#pragma once
#include <cmath>
#include <cstdio>
#include <cstdlib>

constexpr int COUNT = 1 << 24, ROW = 4096;
constexpr float EPSILON = 1e-5f;

// The data repeats after one row.
inline float inputAt(int index) { return (index % ROW * 37 % 1001 - 500) / 128.0f; }

inline void mark(const char* text)
{
    std::puts(text);
    std::fflush(stdout);
}

// The last element of the result, in doubles.
inline double expectedOf(const char* workload)
{
    double last = inputAt(ROW - 1), exponentials = 0, squares = 0;
    for (int i = 0; i < ROW; i++) exponentials += std::exp(inputAt(i)), squares += inputAt(i) * inputAt(i);
    if (workload[0] == 's') return std::exp(last) / exponentials;
    if (workload[0] == 'r') return last / std::sqrt(squares / ROW + EPSILON) * last;
    return last + last;
}

inline int verdict(const char* workload, double actual)
{
    bool isRight = std::fabs(actual / expectedOf(workload) - 1) < 2e-3;
    mark(isRight ? "PASS" : "FAIL");
    return isRight ? 0 : 1;
}
