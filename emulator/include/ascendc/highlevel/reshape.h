// The high-level APIs that repeat, pad, choose or rank elements.
#pragma once
#include "../basic/transpose.h"
#include "../kernel_tiling/kernel_tiling.h"

namespace AscendC {
// The two spellings are the same API.
#define BELAY_BROADCAST(Name, tmp, ...)                                                                                \
    template <typename T, int32_t dim, int32_t axis, bool isReuseSource = false>                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const uint32_t dstShape[],       \
                                const uint32_t srcShape[] __VA_ARGS__)                                                 \
    {                                                                                                                  \
        if constexpr (dim == 1) BELAY_RUN(Broadcast, dst, src, dstShape[0], 1, srcShape[0], 1, 0, dim, tmp)            \
        else BELAY_RUN(Broadcast, dst, src, dstShape[0], dstShape[1], srcShape[0], srcShape[1], axis, dim, tmp)        \
    }
BELAY_ROUTINE(Broadcast)
BELAY_BROADCAST(Broadcast, {}, ) BELAY_BROADCAST(Broadcast, sharedTmpBuffer, , const LocalTensor<uint8_t>& sharedTmpBuffer)
BELAY_BROADCAST(BroadCast, {}, ) BELAY_BROADCAST(BroadCast, sharedTmpBuffer, , const LocalTensor<uint8_t>& sharedTmpBuffer)

struct PadParams {
    constexpr PadParams() {}
    constexpr PadParams(uint16_t left, uint16_t right, int32_t value) : leftPad(left), rightPad(right), padValue(value) {}
    uint16_t leftPad = 0, rightPad = 0;
    int32_t padValue = 0;
};
struct UnPadParams {
    constexpr UnPadParams() {}
    constexpr UnPadParams(uint16_t left, uint16_t right) : leftPad(left), rightPad(right) {}
    uint16_t leftPad = 0, rightPad = 0;
};

#define BELAY_PAD(TMP, tmp, Name, ...)                                                                                 \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const Name##Params& params,      \
                                TMP() const Name##Tiling& tiling)                                                      \
        BELAY_RUN(Name, dst, src, params.rightPad, tmp, tiling.srcHeight, tiling.srcWidth, __VA_ARGS__)
BELAY_ROUTINE(Pad) BELAY_BOTH_FORMS(BELAY_PAD, Pad, params.leftPad, tiling.srcOriWidth, params.padValue)
BELAY_ROUTINE(UnPad) BELAY_BOTH_FORMS(BELAY_PAD, UnPad, params.leftPad)

// Transpose is its newer name.
#define BELAY_CONFUSION_TRANSPOSE(TMP, tmp, Name)                                                                      \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() TransposeType type,        \
                                const ConfusionTransposeTiling& tiling)                                                \
        BELAY_RUN(ConfusionTranspose, dst, src, tmp, int(type), tiling.param1, tiling.param2, tiling.param4, tiling.param3)
BELAY_ROUTINE(ConfusionTranspose)
BELAY_BOTH_FORMS(BELAY_CONFUSION_TRANSPOSE, ConfusionTranspose) BELAY_BOTH_FORMS(BELAY_CONFUSION_TRANSPOSE, Transpose)

struct SelectWithBytesMaskShapeInfo {
    constexpr SelectWithBytesMaskShapeInfo() {}
    uint32_t firstAxis = 0, srcLastAxis = 0, maskLastAxis = 0;
};

#define BELAY_SELECT_BY_BYTES(Name, First, Second)                                                                     \
    template <typename T, typename U, bool isReuseMask = true>                                                         \
    __aicore__ inline void Name(const LocalTensor<T>& dst, First src0, Second src1, const LocalTensor<U>& mask,        \
                                const LocalTensor<uint8_t>& sharedTmpBuffer, const SelectWithBytesMaskShapeInfo& info) \
        BELAY_RUN(SelectWithBytesMask, dst, src0, src1, mask, sharedTmpBuffer, info.firstAxis, info.srcLastAxis, info.maskLastAxis)
BELAY_ROUTINE(SelectWithBytesMask)
BELAY_SELECT_BY_BYTES(SelectWithBytesMask, const LocalTensor<T>&, PrimT<T>)
BELAY_SELECT_BY_BYTES(SelectWithBytesMask, PrimT<T>, const LocalTensor<T>&)
BELAY_SELECT_BY_BYTES(Select, const LocalTensor<T>&, PrimT<T>)
BELAY_SELECT_BY_BYTES(Select, PrimT<T>, const LocalTensor<T>&)

struct DropOutShapeInfo {
    constexpr DropOutShapeInfo() {}
    uint32_t firstAxis = 0, srcLastAxis = 0, maskLastAxis = 0;
};

#define BELAY_DROP_OUT(TMP, tmp, Name)                                                                                 \
    template <typename T, bool isInitBitMode = false, uint32_t dropOutMode = 0>                                        \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<uint8_t>& mask, \
                                TMP() float keepProb, const DropOutShapeInfo& info)                                    \
        BELAY_RUN(Name, dst, src, mask, tmp, keepProb, info.firstAxis, info.srcLastAxis, info.maskLastAxis, dropOutMode)
BELAY_ROUTINE(DropOut) BELAY_BOTH_FORMS(BELAY_DROP_OUT, DropOut)

struct TopKInfo { int32_t outter = 1, inner, n; };

#define BELAY_TOP_K(TMP, tmp, Name)                                                                                    \
    template <typename T, bool isInitIndex = false, bool isHasfinish = false, bool isReuseSrc = false,                 \
              TopKMode topkMode = TopKMode::TOPK_NORMAL>                                                               \
    __aicore__ inline void Name(const LocalTensor<T>& dstValue, const LocalTensor<int32_t>& dstIndex,                  \
                                const LocalTensor<T>& src, const LocalTensor<int32_t>& srcIndex,                       \
                                const LocalTensor<bool>& finish, TMP() int32_t k, const TopkTiling& tiling,            \
                                const TopKInfo& info, bool isLargest = true)                                           \
        BELAY_RUN(Name, dstValue, dstIndex, src, srcIndex, finish, tmp, k, info.outter, info.inner, info.n, isLargest, \
                  isInitIndex, isHasfinish, topkMode == TopKMode::TOPK_NSMALL)
BELAY_ROUTINE(TopK) BELAY_BOTH_FORMS(BELAY_TOP_K, TopK)
}
