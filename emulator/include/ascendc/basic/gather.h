// Instructions that pick or place elements by offsets or by a pattern of bits.
#pragma once
#include "mask.h"
#include "routine.h"

extern "C" {
// With a negative stride, `amount` counts elements. Otherwise it counts repeats, and a null `mask` means the register.
void __belay_Gather(int type, const void* dst, const void* src, const void* offsets, uint32_t baseBytes, const void* mask,
                    int64_t amount, int32_t repeatStride);
void __belay_Scatter(int type, const void* dst, const void* src, const void* offsets, uint32_t baseBytes, const void* mask,
                     int64_t amount, int32_t repeatStride);
void __belay_Gatherb(int type, const void* dst, const void* src, const void* offsets, int64_t repeatTimes,
                     int32_t dstBlkStride, int32_t dstRepStride);
}

namespace AscendC {
#define BELAY_BY_OFFSETS(Name, Stride)                                                                                 \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src,                                  \
                                const LocalTensor<uint32_t>& offsets, uint32_t baseAddr, uint32_t count)               \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, &offsets, baseAddr, 0, count, -1);                                   \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src,                                  \
                                const LocalTensor<uint32_t>& offsets, uint32_t baseAddr, const LaneMask& mask,         \
                                [[belay::wide]] uint8_t repeatTimes, Stride repStride)                                 \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), &dst, &src, &offsets, baseAddr, &mask, repeatTimes, repStride);                  \
    }
BELAY_BY_OFFSETS(Gather, uint16_t)
BELAY_BY_OFFSETS(Scatter, uint8_t)
#undef BELAY_BY_OFFSETS

struct GatherRepeatParams {
    constexpr GatherRepeatParams() {}
    constexpr GatherRepeatParams(uint8_t dstBlk, uint8_t dstRep) : dstRepStride(dstRep), dstBlkStride(dstBlk) {}
    uint32_t blockNumber = 8;
    uint16_t dstRepStride = 8;
    uint8_t dstBlkStride = 1, src0BlkStride = 1, src1BlkStride = 1, src0RepStride = 8, src1RepStride = 8;
    bool repeatStrideMode = false, strideSizeMode = false;
};
template <typename T>
__aicore__ inline void Gatherb(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<uint32_t>& offsets,
                               [[belay::wide]] uint8_t repeatTimes, const GatherRepeatParams& strides)
{
    __belay_Gatherb(BELAY_TYPE(T), &dst, &src, &offsets, repeatTimes, strides.dstBlkStride, strides.dstRepStride);
}

enum class GatherMaskMode : uint8_t { VERSION_V1, VERSION_V2 };
constexpr GatherMaskMode defaultGatherMaskMode = GatherMaskMode::VERSION_V2, defaultGahterMaskMode = defaultGatherMaskMode;

struct GatherMaskParams {
    constexpr GatherMaskParams() {}
    constexpr GatherMaskParams(uint8_t src0Block, uint16_t repeats, uint16_t src0Repeat, uint8_t src1Repeat)
        : src0BlockStride(src0Block), repeatTimes(repeats), src0RepeatStride(src0Repeat), src1RepeatStride(src1Repeat) {}
    uint8_t src0BlockStride = 1;
    uint16_t repeatTimes = 0, src0RepeatStride = 8;
    uint8_t src1RepeatStride = 8;
};

BELAY_ROUTINE(GatherMask)
__aicore__ inline int64_t GetGatherMaskRemainCount() { return __belay_routine_result(0); }
#define BELAY_GATHER_MASK(Pattern, ...)                                                                                \
    template <__VA_ARGS__, GatherMaskMode mode = defaultGatherMaskMode>                                                \
    __aicore__ inline void GatherMask(const LocalTensor<T>& dst, const LocalTensor<T>& src, Pattern pattern,           \
                                      bool reduceMode, uint32_t mask, const GatherMaskParams& params, uint64_t& rsvdCnt) \
    {                                                                                                                  \
        BELAY_RUN(GatherMask, dst, src, pattern, reduceMode, mask, params.repeatTimes, params.src0BlockStride,         \
                  params.src0RepeatStride, params.src1RepeatStride)                                                    \
        rsvdCnt = GetGatherMaskRemainCount();                                                                          \
    }
BELAY_GATHER_MASK(const LocalTensor<U>&, typename T, typename U)
BELAY_GATHER_MASK(uint8_t, typename T)
#undef BELAY_GATHER_MASK
}
