// How large the temporary buffer of each high-level API should be. The emulator itself needs none. The figures are
// estimates: a number of buffers, each of one repeat at the least and of the whole input at the most.
#pragma once
#include <algorithm>
#include "../../ascendc/kernel_tiling/vector_tiling.h"
#include "graph/tensor.h"
#include "platform/platform_ascendc.h"

namespace __belay {
constexpr uint32_t roundUpTo(uint64_t value, uint32_t unit) { return (value + unit - 1) / unit * unit; }

// A shape as a matrix whose rows lie along its last axis.
struct Rows {
    uint32_t count, length;
    explicit Rows(const ge::Shape& shape)
        : length(shape.GetDimNum() ? shape.GetDim(shape.GetDimNum() - 1) : 1) { count = length ? shape.GetShapeSize() / length : 0; }
};

inline void bufferSizes(uint64_t inputBytes, uint32_t buffers, uint32_t& maxValue, uint32_t& minValue)
{
    minValue = 256 * buffers;
    maxValue = std::max<uint32_t>(256, roundUpTo(inputBytes, 32)) * buffers;
}

// For an API that works on floats, a row at the least.
inline void rowSizes(const Rows& rows, uint32_t rowFloats, uint32_t& maxValue, uint32_t& minValue)
{
    minValue = 4 * rowFloats;
    maxValue = std::max(rows.count, 1u) * minValue;
}

inline bool isUnifiedChip(const platform_ascendc::PlatformAscendC& platform)
{
    auto version = platform.GetSocVersion();
    return version == platform_ascendc::SocVersion::ASCEND310P || version == platform_ascendc::SocVersion::ASCEND910;
}
}

namespace AscendC {
using TensorShape = ge::Shape;

#define BELAY_SIZE_RESULTS uint32_t& maxValue, uint32_t& minValue
#define BELAY_FACTOR(Name, halfBuffers, floatBuffers)                                                                  \
    inline void Get##Name##TmpBufferFactorSize(uint32_t typeSize, uint32_t& maxLiveNodeCount, uint32_t& extraBuffer)   \
    {                                                                                                                  \
        maxLiveNodeCount = typeSize == 4 ? floatBuffers : halfBuffers;                                                 \
        extraBuffer = 0;                                                                                               \
    }
#define BELAY_SIZES(Result, Name, halfBuffers, floatBuffers)                                                           \
    BELAY_FACTOR(Name, halfBuffers, floatBuffers)                                                                      \
    inline Result Get##Name##MaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, bool isReuseSource, BELAY_SIZE_RESULTS) \
    {                                                                                                                  \
        __belay::bufferSizes(shape.GetShapeSize() * typeSize, typeSize == 4 ? floatBuffers : halfBuffers, maxValue, minValue); \
        return Result(true);                                                                                           \
    }
BELAY_SIZES(void, Sin, 8, 3) BELAY_SIZES(void, Cos, 8, 3) BELAY_SIZES(void, Tan, 10, 4)
BELAY_SIZES(void, Asin, 6, 2) BELAY_SIZES(void, Acos, 6, 2) BELAY_SIZES(void, Atan, 12, 5)
BELAY_SIZES(void, Sinh, 4, 1) BELAY_SIZES(void, Cosh, 6, 2) BELAY_SIZES(void, Tanh, 4, 1)
BELAY_SIZES(void, Asinh, 3, 3) BELAY_SIZES(void, Acosh, 2, 1) BELAY_SIZES(void, Atanh, 4, 1)
BELAY_SIZES(void, Log, 0, 0) BELAY_SIZES(void, Log2, 2, 0) BELAY_SIZES(void, Log10, 0, 0) BELAY_SIZES(bool, Exp, 8, 3)
BELAY_SIZES(void, Floor, 2, 0) BELAY_SIZES(void, Ceil, 2, 0) BELAY_SIZES(void, Trunc, 2, 1) BELAY_SIZES(void, Frac, 4, 0)
BELAY_SIZES(void, Sign, 3, 3) BELAY_SIZES(void, Clamp, 1, 1) BELAY_SIZES(void, Fmod, 8, 1) BELAY_SIZES(void, Xor, 1, 1)
BELAY_SIZES(void, Erf, 8, 3) BELAY_SIZES(void, Erfc, 12, 5) BELAY_SIZES(void, Lgamma, 13, 8) BELAY_SIZES(void, Digamma, 16, 7)
BELAY_SIZES(void, Axpy, 4, 1) BELAY_SIZES(void, Sigmoid, 1, 1) BELAY_SIZES(void, GeGLU, 4, 0) BELAY_SIZES(void, ReGlu, 6, 0)
BELAY_SIZES(void, DropOut, 1, 1) BELAY_SIZES(void, ReduceXorSum, 3, 3) BELAY_SIZES(void, WelfordFinalize, 4, 4)
BELAY_FACTOR(SwiGLU, 6, 0) BELAY_FACTOR(Mean, 1, 1)

// The functions that give the two sizes one at a time.
#define BELAY_EACH_SIZE(Name, PARAMETERS, ...)                                                                         \
    inline uint32_t Get##Name##MaxTmpSize PARAMETERS { uint32_t maxValue, minValue; __VA_ARGS__; return maxValue; }    \
    inline uint32_t Get##Name##MinTmpSize PARAMETERS { uint32_t maxValue, minValue; __VA_ARGS__; return minValue; }

inline void GetGeluMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    __belay::bufferSizes(shape.GetShapeSize() * typeSize, 3, maxValue, minValue);
}
BELAY_EACH_SIZE(Gelu, (const ge::Shape& shape, uint32_t typeSize), GetGeluMaxMinTmpSize(shape, typeSize, maxValue, minValue))
BELAY_EACH_SIZE(DropOut, (const ge::Shape& shape, uint32_t typeSize, bool isReuseSource),
                GetDropOutMaxMinTmpSize(shape, typeSize, isReuseSource, maxValue, minValue))

inline void GetSwiGLUMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS, bool isReuseSource = false)
{
    __belay::bufferSizes(shape.GetShapeSize() * typeSize, typeSize == 4 ? 0 : 6, maxValue, minValue);
}
inline void GetSiluTmpSize(const ge::Shape&, uint32_t typeSize, bool isReuseSource, BELAY_SIZE_RESULTS) { maxValue = minValue = 0; }
inline void GetSwishTmpSize(const ge::Shape&, uint32_t typeSize, bool isReuseSource, BELAY_SIZE_RESULTS) { maxValue = minValue = 0; }
inline void GetArithProgressionMaxMinTmpSize(BELAY_SIZE_RESULTS) { maxValue = minValue = 0; }
inline void GetArangeMaxMinTmpSize(BELAY_SIZE_RESULTS) { maxValue = minValue = 0; }

inline void GetRoundTmpBufferFactorSize(const platform_ascendc::PlatformAscendC& platform, uint32_t typeSize,
                                        uint32_t& maxLiveNodeCount, uint32_t& extraBuffer)
{
    maxLiveNodeCount = (typeSize == 4 ? 0 : 2) + __belay::isUnifiedChip(platform);
    extraBuffer = 0;
}
inline void GetRoundMaxMinTmpSize(const platform_ascendc::PlatformAscendC& platform, const ge::Shape& shape, uint32_t typeSize,
                                  bool isReuseSource, BELAY_SIZE_RESULTS)
{
    uint32_t buffers, extraBuffer;
    GetRoundTmpBufferFactorSize(platform, typeSize, buffers, extraBuffer);
    __belay::bufferSizes(shape.GetShapeSize() * typeSize, buffers, maxValue, minValue);
}

inline void GetPowerTmpBufferFactorSize(bool baseIsTensor, bool exponentIsTensor, bool typeIsInt, uint32_t typeSize,
                                        uint32_t& maxLiveNodeCount, uint32_t& extraBuffer)
{
    maxLiveNodeCount = typeSize == 2 ? 14 : (typeIsInt ? 6 : 4) + !(baseIsTensor && exponentIsTensor);
    extraBuffer = 256;
}
inline void GetPowerMaxMinTmpSize(const ge::Shape& base, const ge::Shape& exponent, bool typeIsInt, uint32_t typeSize,
                                  bool isReuseSource, BELAY_SIZE_RESULTS)
{
    uint32_t buffers, extraBuffer;
    GetPowerTmpBufferFactorSize(base.GetShapeSize() > 1, exponent.GetShapeSize() > 1, typeIsInt, typeSize, buffers, extraBuffer);
    __belay::bufferSizes(std::max(base.GetShapeSize(), exponent.GetShapeSize()) * typeSize, buffers, maxValue, minValue);
    maxValue += extraBuffer;
    minValue += extraBuffer;
}

// A sum keeps one partial result for each repeat of a row.
inline void GetSumMaxMinTmpSize(uint32_t n, uint32_t typeSize, bool isReuseSource, BELAY_SIZE_RESULTS)
{
    maxValue = minValue = __belay::roundUpTo(__belay::roundUpTo(n * typeSize, 256) / 256 * typeSize, 32);
}
inline void GetMeanMaxMinTmpSize(uint32_t n, uint32_t srcTypeSize, uint32_t accTypeSize, bool isReuseSource, BELAY_SIZE_RESULTS)
{
    GetSumMaxMinTmpSize(n, accTypeSize, isReuseSource, maxValue, minValue);
    if (accTypeSize > srcTypeSize) maxValue = minValue += __belay::roundUpTo(n * srcTypeSize, 32) * 2;
}
inline void GetCumSumMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, bool isLastAxis, bool isReuseSource, BELAY_SIZE_RESULTS)
{
    __belay::Rows rows(shape);
    uint32_t rowBytes = rows.length * (isLastAxis ? 8 : typeSize == 2 ? 4 : 0);
    minValue = rowBytes * (isLastAxis ? 16 : rows.count);
    maxValue = rowBytes * __belay::roundUpTo(rows.count, isLastAxis ? 16 : 1);
}

// A reduction halves its input into the temporary buffer, unless it may overwrite the input.
#define BELAY_REDUCTION_SIZES(Name)                                                                                    \
    inline void Get##Name##MaxMinTmpSize(const ge::Shape& shape, ge::DataType type, ReducePattern pattern,             \
                                         bool isSrcInnerPad, bool isReuseSource, BELAY_SIZE_RESULTS)                   \
    {                                                                                                                  \
        __belay::Rows rows(shape);                                                                                     \
        uint32_t rowBytes = __belay::roundUpTo(rows.length * ge::GetSizeByDataType(type), 32);                         \
        maxValue = minValue = isReuseSource ? 0 : __belay::roundUpTo(rows.count * rowBytes / 2, 256);                  \
    }
BELAY_REDUCTION_SIZES(ReduceSum) BELAY_REDUCTION_SIZES(ReduceMean) BELAY_REDUCTION_SIZES(ReduceProd)
BELAY_REDUCTION_SIZES(ReduceMax) BELAY_REDUCTION_SIZES(ReduceMin) BELAY_REDUCTION_SIZES(ReduceAny) BELAY_REDUCTION_SIZES(ReduceAll)

// Broadcast expands each element of a column to a datablock, for as many rows as fill one datablock at the least.
inline void GetBroadCastMaxMinTmpSize(const platform_ascendc::PlatformAscendC& platform, const ge::Shape& srcShape,
                                      const ge::Shape& dstShape, uint32_t typeSize, bool isReuseSource, BELAY_SIZE_RESULTS)
{
    __belay::Rows rows(dstShape);
    uint32_t size = std::max(typeSize, 2u), perBlock = 32 / size;
    bool isColumn = srcShape.GetDimNum() == 2 && srcShape.GetDim(1) == 1 && srcShape.GetDim(0) > 1 && rows.length > 1;
    uint32_t rowBytes = !isColumn ? 0 : rows.length % perBlock == 0 ? 32 : 32 + __belay::roundUpTo(rows.length * size, 32);
    uint32_t fixedBytes = 32 + (typeSize == 1 ? __belay::roundUpTo(2 * (srcShape.GetShapeSize() + dstShape.GetShapeSize()), 32) : 0);
    minValue = fixedBytes + perBlock * rowBytes;
    maxValue = fixedBytes + __belay::roundUpTo(rows.count, perBlock) * rowBytes;
}

#define BELAY_SELECT_SIZES(Name)                                                                                       \
    inline void Get##Name##MaxMinTmpSize(const ge::Shape& src0, const ge::Shape& src1, uint32_t srcTypeSize,           \
        const ge::Shape& mask, uint32_t maskTypeSize, bool isReuseMask, BELAY_SIZE_RESULTS)                            \
    {                                                                                                                  \
        __belay::bufferSizes(std::max(src0.GetShapeSize(), src1.GetShapeSize()), 2, maxValue, minValue);               \
    }                                                                                                                  \
    BELAY_EACH_SIZE(Name, (const ge::Shape& src0, const ge::Shape& src1, uint32_t srcTypeSize, const ge::Shape& mask,  \
                           uint32_t maskTypeSize, bool isReuseMask),                                                   \
                    Get##Name##MaxMinTmpSize(src0, src1, srcTypeSize, mask, maskTypeSize, isReuseMask, maxValue, minValue))
BELAY_SELECT_SIZES(SelectWithBytesMask) BELAY_SELECT_SIZES(Select)

inline uint32_t GetConcatTmpSize(const platform_ascendc::PlatformAscendC& platform, uint32_t count, uint32_t typeSize)
{
    return __belay::isUnifiedChip(platform) ? count * 8 * typeSize : 0;
}
inline uint32_t GetSortTmpSize(const platform_ascendc::PlatformAscendC& platform, uint32_t count, uint32_t typeSize)
{
    return count * 8 * (__belay::isUnifiedChip(platform) ? typeSize : 1);
}

inline void GetAscendQuantTmpBufferFactorSize(uint32_t& maxLiveNodeCount, uint32_t& extraBuffer) { maxLiveNodeCount = 1, extraBuffer = 0; }
inline void GetAscendQuantMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    __belay::bufferSizes(shape.GetShapeSize() * 2, 1, maxValue, minValue);
}
inline void GetAscendDequantMaxMinTmpSize(const ge::Shape& shape, uint32_t typeSize, BELAY_SIZE_RESULTS)
{
    __belay::Rows rows(shape);
    __belay::rowSizes(rows, __belay::roundUpTo(rows.length, 8), maxValue, minValue);
    maxValue += minValue;
    minValue *= 2;
}
inline void GetAscendAntiQuantMaxMinTmpSize(const ge::Shape& src, const ge::Shape& scale, bool isTranspose,
                                            ge::DataType inputType, ge::DataType outputType, BELAY_SIZE_RESULTS)
{
    // Only bfloat16 goes through floats.
    __belay::bufferSizes((src.GetShapeSize() + 2 * scale.GetShapeSize()) * 4, outputType == ge::DT_BF16, maxValue, minValue);
}
BELAY_EACH_SIZE(AscendAntiQuant, (const ge::Shape& src, const ge::Shape& scale, bool isTranspose, ge::DataType inputType, ge::DataType outputType),
                GetAscendAntiQuantMaxMinTmpSize(src, scale, isTranspose, inputType, outputType, maxValue, minValue))
}
