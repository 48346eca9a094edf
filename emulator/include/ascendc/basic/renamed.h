// The names that newer toolkits give to older calls, and the few calls that they add for these chips.
#pragma once
#include "intrinsics.h"
#include "scalar.h"

namespace AscendC {
enum class ReduceType : uint8_t { SUM, MAX, MIN };

template <ReduceType type, typename T, typename U, bool isSetMask = true>
__aicore__ inline void ReduceRepeat(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask,
                                    int32_t repeatTimes, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride,
                                    ReduceOrder order = ReduceOrder::ORDER_VALUE_INDEX)
{
    if constexpr (type == ReduceType::SUM) WholeReduceSum<T, isSetMask>(dst, src, mask, repeatTimes, dstRepStride, srcBlkStride, srcRepStride);
    if constexpr (type == ReduceType::MAX) WholeReduceMax<T, isSetMask>(dst, src, mask, repeatTimes, dstRepStride, srcBlkStride, srcRepStride, order);
    if constexpr (type == ReduceType::MIN) WholeReduceMin<T, isSetMask>(dst, src, mask, repeatTimes, dstRepStride, srcBlkStride, srcRepStride, order);
}
// Unlike the older forms, these two take the mask before the repeats.
template <ReduceType type, typename T, typename U, bool isSetMask = true>
__aicore__ inline void ReduceDataBlock(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask,
                                       int32_t repeatTimes, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride)
{
    if constexpr (type == ReduceType::SUM) BlockReduceSum<T, isSetMask>(dst, src, repeatTimes, mask, dstRepStride, srcBlkStride, srcRepStride);
    if constexpr (type == ReduceType::MAX) BlockReduceMax<T, isSetMask>(dst, src, repeatTimes, mask, dstRepStride, srcBlkStride, srcRepStride);
    if constexpr (type == ReduceType::MIN) BlockReduceMin<T, isSetMask>(dst, src, repeatTimes, mask, dstRepStride, srcBlkStride, srcRepStride);
}
template <ReduceType type, typename T, typename U, bool isSetMask = true>
__aicore__ inline void ReducePairElem(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask,
                                      int32_t repeatTimes, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride)
{
    static_assert(type == ReduceType::SUM, "ReducePairElem takes only ReduceType::SUM");
    PairReduceSum<T, isSetMask>(dst, src, repeatTimes, mask, dstRepStride, srcBlkStride, srcRepStride);
}
template <typename T> __aicore__ inline T GetReduceRepeatSumSpr() { return GetAccVal<T>(); }
template <typename T, typename... Index> __aicore__ inline void GetReduceRepeatMaxMinSpr(T& value, Index&... index)
{
    GetReduceMaxMinCount(value, index...);
}

template <typename T>
__aicore__ inline void MulAddRelu(const LocalTensor<T>& dst, const LocalTensor<T>& src0, const LocalTensor<T>& src1, int32_t count)
{
    FusedMulAddRelu(dst, src0, src1, count);
}
template <typename T, bool isSetMask = true>
__aicore__ inline void MulAddRelu(const LocalTensor<T>& dst, const LocalTensor<T>& src0, const LocalTensor<T>& src1,
                                  const LaneMask& mask, [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides)
{
    FusedMulAddRelu<T, isSetMask>(dst, src0, src1, mask, repeatTimes, strides);
}
template <typename T, typename U, bool isVecDeq = true, bool halfBlock = true>
__aicore__ inline void CastDequant(const LocalTensor<T>& dst, const LocalTensor<U>& src, uint32_t count)
{
    CastDeq<T, U, isVecDeq, halfBlock>(dst, src, count);
}
template <typename T, typename U, bool isSetMask = true, bool isVecDeq = true, bool halfBlock = true>
__aicore__ inline void CastDequant(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask,
                                   [[belay::wide]] uint8_t repeatTimes, const UnaryRepeatParams& strides)
{
    CastDeq<T, U, isSetMask, isVecDeq, halfBlock>(dst, src, mask, repeatTimes, strides);
}

template <int bit> __aicore__ inline int64_t GetBitCount(uint64_t value) { return ScalarGetCountOfValue<bit>(value); }
template <int bit> __aicore__ inline int64_t GetSFFValue(uint64_t value) { return ScalarGetSFFValue<bit>(value); }
__aicore__ inline int64_t CountLeadingZero(uint64_t value) { return ScalarCountLeadingZero(value); }
template <typename From, typename To, RoundMode mode> __aicore__ inline To Cast(From value) { return ScalarCast<From, To, mode>(value); }
__aicore__ inline bfloat16_t Cast(const float& value) { return value; }
__aicore__ inline float Cast(const bfloat16_t& value) { return value; }
template <typename T> __aicore__ inline T ReadGmBypassDCache(T* address) { return __belay::global(address).GetValue(0); }
template <typename T> __aicore__ inline void WriteGmBypassDCache(T* address, T value) { __belay::global(address).SetValue(0, value); }
template <typename T> __aicore__ inline T ReadGmByPassDCache(T* address) { return ReadGmBypassDCache(address); }
template <typename T> __aicore__ inline void WriteGmByPassDCache(T* address, T value) { WriteGmBypassDCache(address, value); }

// Each limit is a value, or with a tensor and a count a fill.
template <typename T> struct NumericLimits {
private:
    static constexpr bool isWhole = std::is_integral_v<T>, isHalf = std::is_same_v<T, half>;
    static constexpr int fractionBits = isHalf ? 10 : sizeof(T) == 2 ? 7 : 23;
    static constexpr uint64_t sign = uint64_t(1) << (8 * sizeof(T) - 1), unit = uint64_t(1) << fractionBits;
    static constexpr uint64_t infinity = sign - unit;
    static constexpr T Of(uint64_t bits)
    {
        if constexpr (isWhole) return T(bits);
        else return __builtin_bit_cast(T, std::conditional_t<sizeof(T) == 2, uint16_t, uint32_t>(bits));
    }

public:
#define BELAY_LIMIT(Name, bits)                                                                                        \
    static constexpr T Name() { return Of(bits); }                                                                     \
    static void Name(const LocalTensor<T>& dst, uint32_t count) { Duplicate(dst, Name(), count); }
    BELAY_LIMIT(Max, !isWhole ? infinity - 1 : std::is_signed_v<T> ? sign - 1 : ~uint64_t(0))
    BELAY_LIMIT(Lowest, !isWhole ? sign + infinity - 1 : std::is_signed_v<T> ? sign : 0)
    BELAY_LIMIT(Min, !isWhole ? unit : std::is_signed_v<T> ? sign : 0)
    BELAY_LIMIT(Infinity, infinity)
    BELAY_LIMIT(NegativeInfinity, sign + infinity)
    BELAY_LIMIT(QuietNaN, infinity + unit / 2)
    BELAY_LIMIT(SignalingNaN, infinity + unit / 4)
    BELAY_LIMIT(DeNormMin, 1)
#undef BELAY_LIMIT
};
}

// A pointer says by itself which memory it is in.
template <typename T> inline void asc_dump_gm(const T* data, uint32_t label, uint32_t count) { AscendC::DumpTensor(__belay::global(data), label, count); }
template <typename T> inline void asc_dump_ubuf(const T* data, uint32_t label, uint32_t count) { AscendC::DumpTensor(__belay::local(data), label, count); }
template <typename T> inline void asc_dump_l1buf(const T* data, uint32_t label, uint32_t count) { asc_dump_ubuf(data, label, count); }
template <typename T> inline void asc_dump_cbuf(const T* data, uint32_t label, uint32_t count) { asc_dump_ubuf(data, label, count); }
