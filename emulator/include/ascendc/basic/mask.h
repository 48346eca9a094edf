// Masks, repeats and strides: how a vector instruction walks its operands.
#pragma once
#include "tensor.h"

extern "C" {
void __belay_SetVectorMask(uint64_t high, uint64_t low);
void __belay_set_mask_length(int type, int32_t length);
void __belay_SetMaskCount();
void __belay_SetMaskNorm();
void __belay_SetOverflow(bool keepsInfinities);
}

namespace AscendC {
enum class MaskMode : uint8_t { NORMAL, COUNTER };

// A mask argument: the number of leading lanes, or an array with one bit for each lane.
struct LaneMask {
    enum Form : int32_t { LEADING_LANES, BITS };
    uint64_t low, high;
    Form form;

    LaneMask(uint64_t laneCount) : low(laneCount), high(0), form(LEADING_LANES) {}
    template <size_t length> LaneMask(const uint64_t (&bits)[length]) : low(bits[0]), high(0), form(BITS)
    {
        if constexpr (length > 1) high = bits[1];
    }
    template <typename Word> LaneMask(Word* const& bits) : low(bits[0]), high(bits[1]), form(BITS) {}
};

// In these, `written` keeps the constructor's arguments whole, so that a rule can tell when one did not fit.
struct BinaryRepeatParams {
    constexpr BinaryRepeatParams() {}
    constexpr BinaryRepeatParams([[belay::wide]] uint8_t dstBlk, [[belay::wide]] uint8_t src0Blk,
                                 [[belay::wide]] uint8_t src1Blk, [[belay::wide]] uint8_t dstRep,
                                 [[belay::wide]] uint8_t src0Rep, [[belay::wide]] uint8_t src1Rep)
        : dstBlkStride(dstBlk), src0BlkStride(src0Blk), src1BlkStride(src1Blk),
          dstRepStride(dstRep), src0RepStride(src0Rep), src1RepStride(src1Rep),
          written{int32_t(dstBlk), int32_t(src0Blk), int32_t(src1Blk), int32_t(dstRep), int32_t(src0Rep), int32_t(src1Rep)} {}
    uint32_t blockNumber = 8;
    uint8_t dstBlkStride = 1, src0BlkStride = 1, src1BlkStride = 1;
    uint8_t dstRepStride = 8, src0RepStride = 8, src1RepStride = 8;
    bool repeatStrideMode = false, strideSizeMode = false;
    int32_t written[6] = {};
};

struct UnaryRepeatParams {
    constexpr UnaryRepeatParams() {}
    constexpr UnaryRepeatParams([[belay::wide]] uint16_t dstBlk, [[belay::wide]] uint16_t srcBlk,
                                [[belay::wide]] uint8_t dstRep, [[belay::wide]] uint8_t srcRep, bool isHalfBlock = false)
        : dstBlkStride(dstBlk), srcBlkStride(srcBlk), dstRepStride(dstRep), srcRepStride(srcRep), halfBlock(isHalfBlock),
          written{int32_t(dstBlk), int32_t(srcBlk), int32_t(dstRep), int32_t(srcRep)} {}
    uint32_t blockNumber = 8;
    uint16_t dstBlkStride = 1, srcBlkStride = 1;
    uint8_t dstRepStride = 8, srcRepStride = 8;
    bool repeatStrideMode = false, strideSizeMode = false, halfBlock = false;
    int32_t written[4] = {};
};

template <typename T, MaskMode mode = MaskMode::NORMAL> __aicore__ inline void SetVectorMask(uint64_t high, uint64_t low)
{
    __belay_SetVectorMask(high, low);
}
template <typename T, MaskMode mode = MaskMode::NORMAL> __aicore__ inline void SetVectorMask(int32_t length)
{
    if constexpr (mode == MaskMode::COUNTER) __belay_SetVectorMask(0, length);
    else __belay_set_mask_length(BELAY_TYPE(T), length);
}
__aicore__ inline void ResetMask() { __belay_SetVectorMask(FULL_MASK, FULL_MASK); }
__aicore__ inline void SetMaskCount() { __belay_SetMaskCount(); }
__aicore__ inline void SetMaskNorm() { __belay_SetMaskNorm(); }

class AscendCUtils {
public:
    template <typename T, bool isSetMask = true> static void SetMask(uint64_t high, uint64_t low)
    {
        if constexpr (isSetMask) __belay_SetVectorMask(high, low);
    }
    template <typename T, bool isSetMask = true> static void SetMask(int32_t length)
    {
        if constexpr (isSetMask) __belay_set_mask_length(BELAY_TYPE(T), length);
    }
    template <typename T> static void SetMaskCount() { __belay_SetMaskCount(); }
    template <typename T> static void SetMaskNorm() { __belay_SetMaskNorm(); }
    static void ResetMask() { __belay_SetVectorMask(FULL_MASK, FULL_MASK); }
    static void SetOverflow(uint64_t mode) { __belay_SetOverflow(mode != 0); }
    static constexpr int32_t GetBitSize(int32_t sizeBytes) { return sizeBytes * 8; }
    static constexpr int32_t GetC0Size() { return 32; }
    static constexpr int32_t GetC0Count(int32_t sizeBytes) { return 32 / sizeBytes; }
    static constexpr int32_t GetDefaultBlockNum() { return 8; }
    template <typename T> static T* GetTemporaryBufferAddr(int32_t offsetBytes, int32_t count)
    {
        return (T*)LocalTensor<T>(TPosition::VECCALC, offsetBytes, count).GetPhyAddr();
    }
    template <typename T> static void FreeTemporaryBuffer(T*) {}
};
}

// Declares the native of an instruction that works lane by lane. `src1` is a tensor or a scalar. Without `strides`
// this is the count form and `amount` counts elements; otherwise it counts repeats.
#define BELAY_LANEWISE_NATIVE(Name)                                                                                    \
    extern "C" void __belay_##Name(int dstType, int srcType, const void* dst, const void* src0, const void* src1,      \
                                   int mode, bool isSetMask, const void* mask, int64_t amount, const void* strides);
