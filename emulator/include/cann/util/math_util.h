// Rounding helpers for tiling functions. A divisor of zero gives the value back, and an alignment of zero gives zero.
#pragma once
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace Ops::Base {
template <typename T> constexpr T FloorDiv(T value, T divisor) { return divisor == 0 ? value : value / divisor; }
template <typename T> constexpr T CeilDiv(T value, T divisor)
{
    if (divisor == 0) return value;
    const bool roundsUp = value % divisor != 0 && (value > 0) == (divisor > 0);
    return value / divisor + (roundsUp ? 1 : 0);
}
template <typename T> constexpr T FloorAlign(T value, T alignment) { return alignment == 0 ? 0 : value / alignment * alignment; }
template <typename T> constexpr T CeilAlign(T value, T alignment) { return CeilDiv(value, alignment) * alignment; }
template <typename T> bool IsFloatEqual(T first, T second) { return std::fabs(first - second) <= std::numeric_limits<T>::epsilon(); }
}  // namespace Ops::Base
