#pragma once

extern "C" {
int abs(int value);
long labs(long value);
long long llabs(long long value);
}

namespace std {
using ::abs, ::labs, ::llabs;
constexpr long abs(long value) { return value < 0 ? -value : value; }
constexpr long long abs(long long value) { return value < 0 ? -value : value; }
constexpr float abs(float value) { return value <= 0 ? 0 - value : value; }
constexpr double abs(double value) { return value <= 0 ? 0 - value : value; }
constexpr long double abs(long double value) { return value <= 0 ? 0 - value : value; }
}
