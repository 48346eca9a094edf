// The tiling functions of the high-level vector APIs. They fill the fields that hold the shape, which are all that the
// emulator reads, and for the softmax family the split into rounds. Each takes the host's class or the kernel's struct.
#pragma once
#include "register/tilingdata_base.h"
#include "tmp_sizes.h"

namespace optiling {
#define BELAY_HOST_TILING(Name) BEGIN_TILING_DATA_DEF(Name) BELAY_FIELDS_##Name(TILING_DATA_FIELD_DEF) END_TILING_DATA_DEF
BELAY_VECTOR_TILINGS(BELAY_HOST_TILING)
}

namespace __belay {
template <typename Target, typename Plain> inline bool keepTiling(Target& target, const Plain& plain)
{
    static_assert(sizeof(Target) == sizeof(Plain), "This is not the tiling class that the function fills.");
    memcpy((void*)&target, &plain, sizeof(plain));
    return true;
}

// The shape is [B, S, H], and for some the true H after it.
template <typename Plain> inline Plain normTiling(const ge::Shape& shape, int64_t dataLength)
{
    Plain plain;
    plain.bLength = shape.GetDim(0);
    plain.sLength = shape.GetDim(1);
    plain.hLength = shape.GetDim(2);
    plain.originalHLength = dataLength;
    return plain;
}
template <typename Plain> inline Plain normTiling(const ge::Shape& shape)
{
    return normTiling<Plain>(shape, shape.GetDim(shape.GetDimNum() > 3 ? 3 : 2));
}

inline void normSizes(const ge::Shape& shape, uint32_t buffers, uint32_t& maxValue, uint32_t& minValue)
{
    Rows rows(shape);
    if (shape.GetDimNum() > 3) rows.count = shape.GetDim(0) * shape.GetDim(1), rows.length = shape.GetDim(2);
    rowSizes(rows, buffers * roundUpTo(rows.length, 8), maxValue, minValue);
    maxValue += 8 * roundUpTo(rows.count, 8);
    minValue += 8 * roundUpTo(rows.count, 8);
}

constexpr uint32_t softMaxRowFloats(uint32_t length, uint32_t typeSize) { return 32 / typeSize + length + 64; }
constexpr uint32_t flashRowFloats(uint32_t length, uint32_t typeSize, bool isUpdate)
{
    return isUpdate ? 4 * (32 / typeSize) + 2 * length : softMaxRowFloats(length, typeSize);
}
constexpr uint32_t gradRowFloats(uint32_t length, uint32_t typeSize)
{
    return typeSize == 2 ? 2 * 16 + 3 * length + 64 : softMaxRowFloats(length, typeSize);
}
}

namespace AscendC {
#define BELAY_SOFTMAX_SIZES(Name, rowFloats, ...)                                                                      \
    BELAY_EACH_SIZE(Name, (const ge::Shape& shape, uint32_t typeSize, __VA_ARGS__), __belay::Rows rows(shape);         \
                    __belay::rowSizes(rows, __belay::rowFloats, maxValue, minValue))
#define BELAY_SPLIT_ROWS(rowFloats, sumSize)                                                                           \
    {                                                                                                                  \
        __belay::Rows rows(shape);                                                                                     \
        __belay::keepTiling(tiling, __belay::softMaxTiling(rows.count, rows.length, 32 / sumSize, __belay::rowFloats, tmpBytes)); \
    }
#define BELAY_TILING_FUNCTION(Result, Name) template <typename Tiling> inline Result Name(const ge::Shape& shape,

BELAY_SOFTMAX_SIZES(SoftMax, softMaxRowFloats(rows.length, typeSize), bool isReuseSource)
BELAY_SOFTMAX_SIZES(LogSoftMax, softMaxRowFloats(rows.length, typeSize), bool isReuseSource)
BELAY_SOFTMAX_SIZES(SoftMaxFlash, flashRowFloats(rows.length, typeSize, isUpdate), bool isUpdate, bool isReuseSource)
BELAY_SOFTMAX_SIZES(SoftMaxGrad, gradRowFloats(rows.length, typeSize), bool isFront, bool isReuseSource)
BELAY_SOFTMAX_SIZES(SoftMaxFlashV2, flashV2RowFloats(rows.length, typeSize, sumSize), uint32_t sumSize, bool isUpdate,
                    bool isBasicBlock = false, bool isFlashOutputBrc = false)
inline void GetSoftMaxFlashV3MaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, uint32_t sumSize, BELAY_SIZE_RESULTS,
                                           bool isUpdate, bool isBasicBlock = false)
{
    __belay::Rows rows(shape);
    __belay::rowSizes(rows, __belay::flashV2RowFloats(rows.length, typeSize, sumSize), maxValue, minValue);
}

BELAY_TILING_FUNCTION(void, SoftMaxTilingFunc) uint32_t typeSize, uint32_t tmpBytes, Tiling& tiling)
    BELAY_SPLIT_ROWS(softMaxRowFloats(rows.length, typeSize), typeSize)
BELAY_TILING_FUNCTION(void, LogSoftMaxTilingFunc) uint32_t typeSize, uint32_t tmpBytes, Tiling& tiling)
    BELAY_SPLIT_ROWS(softMaxRowFloats(rows.length, typeSize), typeSize)
BELAY_TILING_FUNCTION(void, SoftMaxFlashTilingFunc) uint32_t typeSize, uint32_t tmpBytes, Tiling& tiling, bool isUpdate = false)
    BELAY_SPLIT_ROWS(flashRowFloats(rows.length, typeSize, isUpdate), typeSize)
BELAY_TILING_FUNCTION(void, SoftMaxGradTilingFunc) uint32_t typeSize, uint32_t tmpBytes, Tiling& tiling, bool isFront = false)
    BELAY_SPLIT_ROWS(gradRowFloats(rows.length, typeSize), typeSize)
BELAY_TILING_FUNCTION(void, SoftMaxFlashV2TilingFunc) uint32_t typeSize, uint32_t sumSize, uint32_t tmpBytes, Tiling& tiling,
    bool isUpdate, bool isBasicBlock = false, bool isFlashOutputBrc = false)
    BELAY_SPLIT_ROWS(flashV2RowFloats(rows.length, typeSize, sumSize), sumSize)
BELAY_TILING_FUNCTION(void, SoftMaxFlashV3TilingFunc) uint32_t typeSize, uint32_t sumSize, uint32_t tmpBytes, Tiling& tiling,
    bool isUpdate, bool isBasicBlock = false)
    BELAY_SPLIT_ROWS(flashV2RowFloats(rows.length, typeSize, sumSize), sumSize)

template <typename Tiling> inline bool IsBasicBlockInSoftMax(const Tiling& given, uint32_t typeSize = 2)
{
    tiling::SoftMaxTiling plain;
    __belay::keepTiling(plain, given);
    return plain.splitM % 8 == 0 && plain.tailM == 0 && plain.srcK % 64 == 0 && plain.srcK < 2048;
}

#define BELAY_NORM_SIZES(Result, Name, buffers, ...)                                                                   \
    inline Result Get##Name##MaxMinTmpSize(const ge::Shape& shape, __VA_ARGS__)                                        \
    {                                                                                                                  \
        __belay::normSizes(shape, buffers, maxValue, minValue);                                                        \
        return Result(true);                                                                                           \
    }
#define BELAY_USUAL_OPTIONS uint32_t typeSize, bool isReuseSource
BELAY_NORM_SIZES(void, LayerNorm, 3 - (isReuseSource && typeSize == 4), BELAY_USUAL_OPTIONS, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(void, LayerNorm, 2, BELAY_USUAL_OPTIONS, bool isComputeRstd, bool isOnlyOutput, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(void, Normalize, 2, uint32_t weightSize, BELAY_USUAL_OPTIONS, bool isComputeRstd, bool isOnlyOutput, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(void, LayerNormGrad, typeSize == 2 ? 9 : isReuseSource ? 4 : 6, BELAY_USUAL_OPTIONS, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(void, LayerNormGradBeta, typeSize == 2 ? 4 : 1, BELAY_USUAL_OPTIONS, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(bool, DeepNorm, 3 - (isReuseSource && typeSize == 4), BELAY_USUAL_OPTIONS, bool isBasicBlock, BELAY_SIZE_RESULTS)
BELAY_NORM_SIZES(bool, RmsNorm, typeSize == 2 ? 2 : 1, uint32_t typeSize, BELAY_SIZE_RESULTS, bool isBasicBlock = false)
BELAY_NORM_SIZES(bool, BatchNorm, 3, const ge::Shape& originShape, BELAY_USUAL_OPTIONS, BELAY_SIZE_RESULTS, bool isBasicBlock = false)
BELAY_NORM_SIZES(void, WelfordUpdate, 2, uint32_t srcSize, BELAY_USUAL_OPTIONS, bool isInplace, BELAY_SIZE_RESULTS)

#define BELAY_KEEP_NORM(Plain, ...) __belay::keepTiling(result, __belay::normTiling<tiling::Plain>(__VA_ARGS__))
BELAY_TILING_FUNCTION(void, GetLayerNormNDTilingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, Tiling& result) { BELAY_KEEP_NORM(LayerNormTiling, shape); }
BELAY_TILING_FUNCTION(void, GetLayerNormNDTillingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, Tiling& result) { BELAY_KEEP_NORM(LayerNormTiling, shape); }
BELAY_TILING_FUNCTION(void, GetLayerNormGradNDTilingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, Tiling& result) { BELAY_KEEP_NORM(LayerNormGradTiling, shape); }
BELAY_TILING_FUNCTION(void, GetLayerNormGradBetaNDTilingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, Tiling& result) { BELAY_KEEP_NORM(LayerNormGradBetaTiling, shape); }
BELAY_TILING_FUNCTION(bool, GetDeepNormTilingInfo) const ge::Shape& originShape, uint32_t tmpBytes, BELAY_USUAL_OPTIONS, bool isBasicBlock, Tiling& result)
{
    return BELAY_KEEP_NORM(DeepNormTiling, shape, originShape.GetDim(2));
}
BELAY_TILING_FUNCTION(bool, GetRmsNormTilingInfo) const ge::Shape& originShape, uint32_t tmpBytes, uint32_t typeSize, Tiling& result, bool isBasicBlock = false)
{
    return BELAY_KEEP_NORM(RmsNormTiling, shape, originShape.GetDim(2));
}
BELAY_TILING_FUNCTION(void, GetLayerNormNDTilingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, bool isComputeRstd, Tiling& result)
{
    __belay::Rows rows(shape);
    __belay::keepTiling(result, tiling::LayerNormSeparateTiling{rows.count, rows.length});
}
BELAY_TILING_FUNCTION(bool, GetBatchNormNDTilingInfo) const ge::Shape& originShape, uint32_t tmpBytes, BELAY_USUAL_OPTIONS, Tiling& result, bool isBasicBlock = false)
{
    return __belay::keepTiling(result, tiling::BatchNormTiling{uint32_t(originShape.GetDim(0)), uint32_t(shape.GetDim(1) * shape.GetDim(2))});
}

// The shape is [N, C, H, W], and each channel is padded to whole datablocks.
inline void GetGroupNormMaxMinTmpSize(const ge::Shape& shape, BELAY_USUAL_OPTIONS, uint32_t groups, BELAY_SIZE_RESULTS)
{
    int64_t channel = __belay::roundUpTo(shape.GetDim(2) * shape.GetDim(3), 32 / typeSize);
    __belay::normSizes(ge::Shape({shape.GetDim(0) * groups, shape.GetDim(1) / groups * channel}), 3, maxValue, minValue);
}
BELAY_TILING_FUNCTION(void, GetGroupNormNDTilingInfo) uint32_t tmpBytes, BELAY_USUAL_OPTIONS, uint32_t groups, Tiling& result)
{
    uint32_t batches = shape.GetDim(0), channels = shape.GetDim(1), pixels = shape.GetDim(2) * shape.GetDim(3);
    uint32_t padded = __belay::roundUpTo(pixels, 32 / typeSize), depth = channels / groups;
    __belay::keepTiling(result, tiling::GroupNormTiling{batches, channels, pixels, groups, depth, padded, depth * padded});
}

// Both pad by transposing 16 rows at a time.
inline void GetPadMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    __belay::Rows rows(shape);
    minValue = 2 * 16 * 32 * (32 / typeSize);
    maxValue = std::max(minValue, 2 * 16 * 32 * __belay::roundUpTo(rows.length, 32 / typeSize));
}
inline void GetUnPadMaxMinTmpSize(const platform_ascendc::PlatformAscendC& platform, const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    maxValue = minValue = 0;
    if (__belay::isUnifiedChip(platform)) GetPadMaxMinTmpSize(shape, typeSize, maxValue, minValue);
}
BELAY_TILING_FUNCTION(void, PadTilingFunc) const ge::Shape& originShape, uint32_t tmpBytes, uint32_t typeSize, Tiling& result)
{
    __belay::Rows rows(shape);
    __belay::keepTiling(result, tiling::PadTiling{rows.count, rows.length, __belay::Rows(originShape).length});
}
BELAY_TILING_FUNCTION(void, UnPadTilingFunc) uint32_t tmpBytes, uint32_t typeSize, Tiling& result)
{
    __belay::Rows rows(shape);
    __belay::keepTiling(result, tiling::UnPadTiling{rows.count, rows.length});
}

// The shape is [B, N, S, H / N], or [H, W] for a plain matrix. Transpose is the newer name.
#define BELAY_TRANSPOSE_TILING(Name)                                                                                   \
    inline void Get##Name##MaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, uint32_t type, BELAY_SIZE_RESULTS) \
    {                                                                                                                  \
        maxValue = minValue = shape.GetDimNum() < 4 ? 0 : 2 * 16 * __belay::roundUpTo(shape.GetDim(2), 16) * typeSize; \
    }                                                                                                                  \
    BELAY_TILING_FUNCTION(void, Get##Name##TilingInfo) uint32_t tmpBytes, uint32_t typeSize, uint32_t type, Tiling& result) \
    {                                                                                                                  \
        auto size = [&](size_t axis) { return uint32_t(axis < shape.GetDimNum() ? shape.GetDim(axis) : 0); };          \
        __belay::keepTiling(result, tiling::ConfusionTransposeTiling{32 / typeSize, size(0), size(1), size(3), size(2)}); \
    }
BELAY_TRANSPOSE_TILING(ConfusionTranspose) BELAY_TRANSPOSE_TILING(Transpose)
BELAY_TILING_FUNCTION(void, GetConfusionTransposeOnlyTilingInfo) uint32_t tmpBytes, uint32_t typeSize, Tiling& result)
{
    GetConfusionTransposeTilingInfo(shape, tmpBytes, typeSize, 7, result);
}

// TopK keeps two lists of 8-byte records, and the indices unless the caller brings them.
inline bool GetTopKMaxMinTmpSize(const platform_ascendc::PlatformAscendC& platform, int32_t inner, int32_t outter, bool isReuseSource,
    bool isInitIndex, TopKMode mode, bool isLargest, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    maxValue = minValue = (mode == TopKMode::TOPK_NSMALL ? 8 * outter : 16) * inner + (isInitIndex ? 0 : 4 * inner);
    return true;
}
template <typename Tiling>
inline bool TopKTilingFunc(const platform_ascendc::PlatformAscendC& platform, int32_t inner, int32_t outter, int32_t k,
                           uint32_t typeSize, bool isInitIndex, TopKMode mode, bool isLargest, Tiling& result)
{
    uint32_t maxValue, minValue;
    GetTopKMaxMinTmpSize(platform, inner, outter, false, isInitIndex, mode, isLargest, typeSize, maxValue, minValue);
    tiling::TopkTiling plain{int32_t(minValue / typeSize), inner * outter};
    plain.kAlignFourBytes = __belay::roundUpTo(k, 8);
    plain.kAlignTwoBytes = __belay::roundUpTo(k, 16);
    return __belay::keepTiling(result, plain);
}
}
