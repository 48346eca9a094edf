// Helpers that work on single values.
#pragma once
#include <math.h>
#include "types.h"

extern "C" double __belay_ScalarCast(int type, double value, int mode);

// As packs, these lose to any `min` or `max` that a kernel defines itself or takes from std.
namespace __belay {
template <typename T, typename U> constexpr auto smaller(T left, U right) { return right < left ? right : left; }
template <typename T, typename U> constexpr auto larger(T left, U right) { return left < right ? right : left; }
}
template <typename... Pair> constexpr auto min(Pair... values) { return __belay::smaller(values...); }
template <typename... Pair> constexpr auto max(Pair... values) { return __belay::larger(values...); }

namespace AscendC {
__aicore__ constexpr uint32_t DivCeil(uint32_t value, uint32_t divisor) { return (value + divisor - 1) / divisor; }
__aicore__ constexpr uint32_t ConstCeil(uint32_t value, uint32_t divisor) { return DivCeil(value, divisor); }
__aicore__ constexpr uint32_t Ceil(uint32_t value, uint32_t divisor) { return DivCeil(value, divisor); }
__aicore__ constexpr uint32_t AlignUp(uint32_t value, uint32_t unit) { return DivCeil(value, unit) * unit; }
__aicore__ constexpr int32_t CeilDivision(int32_t value, int32_t divisor)
{
    return divisor == 0 ? 0 : (value + divisor - 1) / divisor;
}

template <typename T> __aicore__ inline float ToFloat(T value) { return value; }
__aicore__ inline bfloat16_t ToBfloat16(float value) { return value; }
template <typename From, typename To, RoundMode mode> __aicore__ inline To ScalarCast(From value)
{
    return __belay_ScalarCast(BELAY_TYPE(To), value, int(mode));
}
template <typename From, typename To = uint64_t> __aicore__ inline To GetScalarBitcodeValue(From value)
{
    To bits = 0;
    __builtin_memcpy(&bits, &value, sizeof(From) < sizeof(To) ? sizeof(From) : sizeof(To));
    return bits;
}

__aicore__ inline int64_t ScalarCountLeadingZero(uint64_t value) { return value == 0 ? 64 : __builtin_clzll(value); }
template <int bit> __aicore__ inline int64_t ScalarGetCountOfValue(uint64_t value)
{
    return __builtin_popcountll(bit == 1 ? value : ~value);
}
template <int bit> __aicore__ inline int64_t ScalarGetSFFValue(uint64_t value)
{
    return __builtin_ffsll(bit == 1 ? value : ~value) - 1;
}
__aicore__ inline int64_t CountBitsCntSameAsSignBit(int64_t value)
{
    return value == 0 || value == -1 ? -1 : __builtin_clzll(value < 0 ? ~value : value) - 1;
}
}
