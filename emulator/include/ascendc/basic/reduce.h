// Sums, maxima and minima: of a whole tensor, or of each repeat, datablock or pair of lanes.
#pragma once
#include "mask.h"

// A null `mask` means the count form.
#define BELAY_TOTAL_NATIVE(Name)                                                                                       \
    extern "C" void __belay_##Name(int type, const void* dst, const void* src, const void* work, bool findsIndex,      \
                                   bool isSetMask, const void* mask, int32_t amount, int32_t srcRepStride);
#define BELAY_PARTIAL_NATIVE(Name)                                                                                     \
    extern "C" void __belay_##Name(int type, const void* dst, const void* src, int order, bool isSetMask, const void* mask, \
                                   int32_t repeatTimes, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride);

#define BELAY_TOTAL_EXTREME(Name)                                                                                      \
    BELAY_TOTAL_NATIVE(Name)                                                                                           \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<T>& work,      \
                                int32_t count, bool calIndex = false)                                                  \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, &work, calIndex, true, 0, count, 8);                                 \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<T>& work,      \
                                const LaneMask& mask, int32_t repeatTimes, int32_t srcRepStride, bool calIndex = false) \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, &work, calIndex, true, &mask, repeatTimes, srcRepStride);            \
    }

#define BELAY_WHOLE_REDUCE(Name)                                                                                       \
    BELAY_PARTIAL_NATIVE(Name)                                                                                         \
    template <typename T, bool isSetMask = true>                                                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LaneMask& mask,            \
                                int32_t repeatTimes, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride, \
                                ReduceOrder order = ReduceOrder::ORDER_VALUE_INDEX)                                    \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, int(order), isSetMask, &mask, repeatTimes, dstRepStride, srcBlkStride, \
                       srcRepStride);                                                                                  \
    }

// These take the repeats before the mask.
#define BELAY_BLOCK_REDUCE(Name)                                                                                       \
    BELAY_PARTIAL_NATIVE(Name)                                                                                         \
    template <typename T, bool isSetMask = true>                                                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t repeatTimes,             \
                                const LaneMask& mask, int32_t dstRepStride, int32_t srcBlkStride, int32_t srcRepStride) \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, 0, isSetMask, &mask, repeatTimes, dstRepStride, srcBlkStride, srcRepStride); \
    }

extern "C" {
float __belay_GetAccVal();
uint32_t __belay_accumulator_bits();
void __belay_accumulate(int type, const void* src, int32_t repeatTimes, int32_t srcBlkStride, int32_t srcRepStride);
uint64_t __belay_GetReduceMaxMinCount();
}

namespace AscendC {
enum class ReduceOrder : uint8_t { ORDER_VALUE_INDEX, ORDER_INDEX_VALUE, ORDER_ONLY_VALUE, ORDER_ONLY_INDEX };

BELAY_TOTAL_NATIVE(ReduceSum)
template <typename T, bool isSetMask = true>
__aicore__ inline void ReduceSum(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<T>& work, int32_t count)
{
    __belay_ReduceSum(BELAY_TYPE(T), &dst, &src, &work, false, isSetMask, 0, count, 8);
}
template <typename T>
__aicore__ inline void ReduceSum(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<T>& work,
                                 const LaneMask& mask, int32_t repeatTimes, int32_t srcRepStride)
{
    __belay_ReduceSum(BELAY_TYPE(T), &dst, &src, &work, false, true, &mask, repeatTimes, srcRepStride);
}
BELAY_TOTAL_EXTREME(ReduceMax)
BELAY_TOTAL_EXTREME(ReduceMin)

BELAY_WHOLE_REDUCE(WholeReduceSum)
BELAY_WHOLE_REDUCE(WholeReduceMax)
BELAY_WHOLE_REDUCE(WholeReduceMin)
BELAY_BLOCK_REDUCE(BlockReduceSum)
BELAY_BLOCK_REDUCE(BlockReduceMax)
BELAY_BLOCK_REDUCE(BlockReduceMin)
BELAY_BLOCK_REDUCE(PairReduceSum)

BELAY_PARTIAL_NATIVE(RepeatReduceSum)
template <typename T, bool isSetMask = true>
__aicore__ inline void RepeatReduceSum(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t repeatTimes,
                                       const LaneMask& mask, int32_t dstBlkStride, int32_t srcBlkStride,
                                       int32_t dstRepStride, int32_t srcRepStride)
{
    __belay_RepeatReduceSum(BELAY_TYPE(T), &dst, &src, 0, isSetMask, &mask, repeatTimes, dstRepStride, srcBlkStride, srcRepStride);
}

template <typename T> __aicore__ inline T GetAccVal() { return __belay_GetAccVal(); }
// The index is an integer, stored in the bits of a T.
template <typename T> __aicore__ inline void GetReduceMaxMinCount(T& value, T& index)
{
    uint64_t both = __belay_GetReduceMaxMinCount();
    __builtin_memcpy(&value, &both, sizeof(T));
    __builtin_memcpy(&index, (uint32_t*)&both + 1, sizeof(T));
}
template <typename T> __aicore__ inline void GetReduceMaxMinCount(T& value)
{
    T index;
    GetReduceMaxMinCount(value, index);
}
}
