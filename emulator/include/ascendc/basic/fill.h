// Instructions that fill a tensor, or move data within UB, without computing on it.
#pragma once
#include "mask.h"

extern "C" {
void __belay_Brcb(int type, const void* dst, const void* src, int64_t repeatTimes, int32_t dstBlkStride, int32_t dstRepStride);
void __belay_InitGlobalMemory(int type, const void* tensor, uint64_t count, const void* value);
void __belay_InitOutput(int type, const void* tensor, uint64_t count, const void* value);
}

namespace AscendC {
BELAY_LANEWISE_NATIVE(Duplicate)
template <typename T> __aicore__ inline void Duplicate(const LocalTensor<T>& dst, PrimT<T> scalar, int32_t count)
{
    __belay_Duplicate(BELAY_TYPE(T), BELAY_TYPE(T), &dst, 0, &scalar, 0, true, 0, count, 0);
}
template <typename T, bool isSetMask = true>
__aicore__ inline void Duplicate(const LocalTensor<T>& dst, PrimT<T> scalar, const LaneMask& mask,
                                 [[belay::wide]] uint8_t repeatTimes, [[belay::wide]] uint16_t dstBlkStride,
                                 [[belay::wide]] uint8_t dstRepStride)
{
    UnaryRepeatParams strides(dstBlkStride, 1, dstRepStride, 8);
    __belay_Duplicate(BELAY_TYPE(T), BELAY_TYPE(T), &dst, 0, &scalar, 0, isSetMask, &mask, repeatTimes, &strides);
}

BELAY_LANEWISE_NATIVE(CreateVecIndex)
template <typename T> __aicore__ inline void CreateVecIndex(const LocalTensor<T>& dst, PrimT<T> firstValue, int32_t count)
{
    __belay_CreateVecIndex(BELAY_TYPE(T), BELAY_TYPE(T), &dst, 0, &firstValue, 0, true, 0, count, 0);
}
template <typename T>
__aicore__ inline void CreateVecIndex(const LocalTensor<T>& dst, PrimT<T> firstValue, const LaneMask& mask,
                                      [[belay::wide]] uint8_t repeatTimes, [[belay::wide]] uint16_t dstBlkStride,
                                      [[belay::wide]] uint8_t dstRepStride)
{
    UnaryRepeatParams strides(dstBlkStride, 1, dstRepStride, 8);
    __belay_CreateVecIndex(BELAY_TYPE(T), BELAY_TYPE(T), &dst, 0, &firstValue, 0, true, &mask, repeatTimes, &strides);
}

struct CopyRepeatParams {
    constexpr CopyRepeatParams() {}
    constexpr CopyRepeatParams(uint16_t dstBlk, uint16_t srcBlk, uint16_t dstRep, uint16_t srcRep)
        : dstStride(dstBlk), srcStride(srcBlk), dstRepeatSize(dstRep), srcRepeatSize(srcRep) {}
    uint16_t dstStride = 0, srcStride = 0, dstRepeatSize = 8, srcRepeatSize = 8;
};
BELAY_LANEWISE_NATIVE(Copy)
template <typename T, bool isSetMask = true>
__aicore__ inline void Copy(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LaneMask& mask,
                            [[belay::wide]] uint8_t repeatTimes, const CopyRepeatParams& strides)
{
    __belay_Copy(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src, 0, 0, isSetMask, &mask, repeatTimes, &strides);
}
template <typename T> __aicore__ inline void Copy(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t count)
{
    __belay_Copy(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src, 0, 0, true, 0, count, 0);
}

struct BrcbRepeatParams {
    constexpr BrcbRepeatParams() {}
    constexpr BrcbRepeatParams(uint16_t dstBlk, uint16_t dstRep) : dstRepStride(dstRep), dstBlkStride(dstBlk) {}
    uint32_t blockNumber = 8;
    uint16_t dstRepStride = 8, dstBlkStride = 1;
    uint8_t src0BlkStride = 1, src1BlkStride = 1, src0RepStride = 8, src1RepStride = 8;
    bool repeatStrideMode = false, strideSizeMode = false;
};
template <typename T>
__aicore__ inline void Brcb(const LocalTensor<T>& dst, const LocalTensor<T>& src, [[belay::wide]] uint8_t repeatTimes,
                            const BrcbRepeatParams& strides)
{
    __belay_Brcb(BELAY_TYPE(T), &dst, &src, repeatTimes, strides.dstBlkStride, strides.dstRepStride);
}

template <typename T> __aicore__ inline void InitGlobalMemory(const GlobalTensor<T>& gm, uint64_t count, PrimT<T> value)
{
    __belay_InitGlobalMemory(BELAY_TYPE(T), &gm, count, &value);
}
// The newer name of InitGlobalMemory.
template <typename T> __aicore__ inline void Fill(const GlobalTensor<T>& gm, uint64_t count, PrimT<T> value)
{
    __belay_InitGlobalMemory(BELAY_TYPE(T), &gm, count, &value);
}
template <typename T> __aicore__ inline void InitOutput(const GlobalTensor<T>& gm, uint32_t count, PrimT<T> value = 0)
{
    __belay_InitOutput(BELAY_TYPE(T), &gm, count, &value);
}
}
