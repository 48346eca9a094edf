// The softmax family. Each works along the rows of a matrix, and keeps a row's sum or maximum in a datablock of its own.
#pragma once
#include "../basic/routine.h"
#include "../kernel_tiling/kernel_tiling.h"

namespace AscendC {
struct SoftMaxShapeInfo { uint32_t srcM = 0, srcK = 0, oriSrcM = 0, oriSrcK = 0; };
struct SoftMaxParams {
    uint32_t srcM = 0, srcK = 0, oriSrcM = 0, oriSrcK = 0, loopCnt = 1, splitMeanCnt = 8;
    float alpha = 0.9375;
};
struct LastAxisShapeND { uint32_t m, k; };
struct ReduceLastND { uint32_t originalSrcM, originalSrcK, srcM, srcK, dstM, dstK; };
struct BroadCastLastND { uint32_t dstM, dstK, srcM, srcK; };

enum class SoftmaxMode { SOFTMAX_NORMAL, SOFTMAX_OUTPUT_WITHOUT_BRC };
struct SoftmaxConfig {
    constexpr SoftmaxConfig(bool checksTiling, uint32_t rows = 0, uint32_t columns = 0, SoftmaxMode output = SoftmaxMode::SOFTMAX_NORMAL)
        : isCheckTiling(checksTiling), oriSrcM(rows), oriSrcK(columns), mode(output) {}
    bool isCheckTiling;
    uint32_t oriSrcM, oriSrcK;
    SoftmaxMode mode;
};
constexpr SoftmaxConfig SOFTMAX_DEFAULT_CFG = {true};

__aicore__ constexpr SoftMaxTiling SoftMaxFlashV2TilingFuncImpl(uint32_t srcM, uint32_t srcK, uint32_t dataTypeSize1,
    uint32_t dataTypeSize2, uint32_t localWorkSpaceSize, bool isUpdate = false, bool isBasicBlock = false,
    bool isDataFormatNZ = false, bool isFlashOutputBrc = false)
{
    uint32_t rowFloats = __belay::flashV2RowFloats(srcK, dataTypeSize1, dataTypeSize2);
    return __belay::softMaxTiling(srcM, srcK, ONE_BLK_SIZE / dataTypeSize2, rowFloats, localWorkSpaceSize);
}
__aicore__ constexpr SoftMaxTiling SoftMaxFlashV2TilingFunc(const SoftMaxShapeInfo& shape, uint32_t dataTypeSize1,
    uint32_t dataTypeSize2, uint32_t localWorkSpaceSize, bool isUpdate = false, bool isBasicBlock = false,
    bool isDataFormatNZ = false, bool isFlashOutputBrc = false)
{
    return SoftMaxFlashV2TilingFuncImpl(shape.srcM, shape.srcK, dataTypeSize1, dataTypeSize2, localWorkSpaceSize);
}
}

namespace __belay {
// The first that has a shape: the configuration, the argument, the tensor, the tiling.
template <typename T, typename Tiling>
inline AscendC::SoftMaxShapeInfo softMaxShape(const AscendC::SoftmaxConfig& config, const AscendC::SoftMaxShapeInfo& given,
                                              const AscendC::LocalTensor<T>& src, const Tiling& tiling)
{
    constexpr uint32_t block = 32 / sizeof(T);
    if (config.oriSrcM && config.oriSrcK) return {config.oriSrcM, (config.oriSrcK + block - 1) / block * block, config.oriSrcM, config.oriSrcK};
    if (given.srcM && given.srcK) return given;
    AscendC::ShapeInfo info = src.GetShapeInfo();
    if (info.shapeDim == 0) return {tiling.srcM, tiling.srcK, tiling.srcM, tiling.srcK};
    AscendC::SoftMaxShapeInfo shape = {1, info.shape[info.shapeDim - 1], 1, info.originalShape[info.originalShapeDim - 1]};
    for (int axis = 0; axis < info.shapeDim - 1; axis++) shape.srcM *= info.shape[axis];
    for (int axis = 0; axis < info.originalShapeDim - 1; axis++) shape.oriSrcM *= info.originalShape[axis];
    return shape;
}
}

namespace AscendC {
// The tensors are dst, rowMax, sum, max, src, expMax, inSum, inMax and tmp.
#define BELAY_RUN_SOFTMAX(Name, settings, isNz, isUpdate, ...)                                                         \
    {                                                                                                                  \
        SoftMaxShapeInfo shape = __belay::softMaxShape(settings, shapeInfo, src, tiling);                              \
        BELAY_RUN(Name, __VA_ARGS__, shape.oriSrcM, shape.oriSrcK, shape.srcM, shape.srcK, isNz, isUpdate,             \
                  settings.mode == SoftmaxMode::SOFTMAX_OUTPUT_WITHOUT_BRC)                                            \
    }
#define BELAY_SOFTMAX_OPTIONS                                                                                          \
    bool isReuseSource = false, bool isBasicBlock = false, bool isDataFormatNZ = false,                                \
    const SoftmaxConfig& config = SOFTMAX_DEFAULT_CFG
#define BELAY_SOFTMAX_SHAPE const SoftMaxTiling& tiling, const SoftMaxShapeInfo& shapeInfo = {}

// `Sum` comes last, so that it is deduced: the sums of half rows may be kept as float.
#define BELAY_SOFTMAX(TMP, tmp, ...)                                                                                   \
    template <typename T, BELAY_SOFTMAX_OPTIONS, typename Sum>                                                         \
    __aicore__ inline void SoftMax(const LocalTensor<T>& dst, const LocalTensor<Sum>& sum, const LocalTensor<Sum>& max, \
                                   const LocalTensor<T>& src, TMP() BELAY_SOFTMAX_SHAPE)                               \
        BELAY_RUN_SOFTMAX(SoftMax, config, isDataFormatNZ, false, dst, {}, sum, max, src, {}, {}, {}, tmp)             \
    template <typename T, bool isReuseSource = false, bool isBasicBlock = false, const SoftmaxConfig& config = SOFTMAX_DEFAULT_CFG> \
    __aicore__ inline void SoftMax(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() BELAY_SOFTMAX_SHAPE)    \
        BELAY_RUN_SOFTMAX(SoftMax, config, false, false, dst, {}, {}, {}, src, {}, {}, {}, tmp)                        \
    template <typename T, BELAY_SOFTMAX_OPTIONS, typename Sum>                                                         \
    __aicore__ inline void SimpleSoftMax(const LocalTensor<T>& dst, const LocalTensor<Sum>& inSum,                     \
                                         const LocalTensor<Sum>& inMax, const LocalTensor<T>& src, TMP() BELAY_SOFTMAX_SHAPE) \
        BELAY_RUN_SOFTMAX(SimpleSoftMax, config, isDataFormatNZ, false, dst, {}, inSum, inMax, src, {}, {}, {}, tmp)   \
    template <typename T, bool isReuseSource = false, bool isBasicBlock = false, typename Sum>                         \
    __aicore__ inline void SoftmaxFlash(const LocalTensor<T>& dst, const LocalTensor<Sum>& sum, const LocalTensor<Sum>& max, \
        const LocalTensor<T>& src, const LocalTensor<T>& expMax, const LocalTensor<Sum>& inSum, const LocalTensor<Sum>& inMax, \
        TMP() const SoftMaxTiling& tiling, bool isUpdate = false, const SoftMaxShapeInfo& shapeInfo = {})              \
        BELAY_RUN_SOFTMAX(SoftmaxFlash, SOFTMAX_DEFAULT_CFG, false, isUpdate, dst, {}, sum, max, src, expMax, inSum, inMax, tmp) \
    template <typename T, bool isUpdate = false, BELAY_SOFTMAX_OPTIONS, typename Sum>                                  \
    __aicore__ inline void SoftmaxFlashV2(const LocalTensor<T>& dst, const LocalTensor<Sum>& sum, const LocalTensor<Sum>& max, \
        const LocalTensor<T>& src, const LocalTensor<T>& expMax, const LocalTensor<Sum>& inSum, const LocalTensor<Sum>& inMax, \
        TMP() BELAY_SOFTMAX_SHAPE)                                                                                     \
        BELAY_RUN_SOFTMAX(SoftmaxFlashV2, config, isDataFormatNZ, isUpdate, dst, {}, sum, max, src, expMax, inSum, inMax, tmp) \
    template <typename T, bool isUpdate = false, BELAY_SOFTMAX_OPTIONS>                                                \
    __aicore__ inline void SoftmaxFlashV2(const LocalTensor<T>& dst, const LocalTensor<T>& rowMax, const LocalTensor<T>& sum, \
        const LocalTensor<T>& max, const LocalTensor<T>& src, const LocalTensor<T>& expMax, const LocalTensor<T>& inSum, \
        const LocalTensor<T>& inMax, TMP() BELAY_SOFTMAX_SHAPE)                                                        \
        BELAY_RUN_SOFTMAX(SoftmaxFlashV2, config, false, isUpdate, dst, rowMax, sum, max, src, expMax, inSum, inMax, tmp) \
    template <typename T, typename U, bool isUpdate = false, BELAY_SOFTMAX_OPTIONS>                                    \
    __aicore__ inline void SoftmaxFlashV3(const LocalTensor<T>& dst, const LocalTensor<U>& mean, const LocalTensor<U>& sum, \
        const LocalTensor<U>& max, const LocalTensor<T>& src, const LocalTensor<T>& expMax, const LocalTensor<U>& inMean, \
        const LocalTensor<U>& inSum, const LocalTensor<U>& inMax, TMP() const SoftMaxTiling& tiling, const SoftMaxParams& params) \
        BELAY_RUN(SoftmaxFlashV3, dst, mean, sum, max, src, expMax, inMean, inSum, inMax, tmp, params.oriSrcM,         \
                  params.oriSrcK, params.srcK, isUpdate, params.loopCnt, params.splitMeanCnt, params.alpha)            \
    template <typename T, bool isReuseSource = false, bool isDataFormatNZ = false>                                     \
    __aicore__ inline void SoftmaxGrad(const LocalTensor<T>& dst, const LocalTensor<T>& grad, const LocalTensor<T>& src, \
        TMP() const SoftMaxTiling& tiling, bool isFront = false, const SoftMaxShapeInfo& shapeInfo = {})               \
        BELAY_RUN_SOFTMAX(SoftmaxGrad, SOFTMAX_DEFAULT_CFG, isDataFormatNZ, isFront, dst, grad, src, tmp)              \
    template <typename T, bool isBasicBlock = false, bool isDataFormatNZ = false>                                      \
    __aicore__ inline void SoftmaxGradFront(const LocalTensor<T>& dst, const LocalTensor<T>& grad, const LocalTensor<T>& src, \
                                            TMP() BELAY_SOFTMAX_SHAPE)                                                 \
        BELAY_RUN_SOFTMAX(SoftmaxGradFront, SOFTMAX_DEFAULT_CFG, isDataFormatNZ, true, dst, grad, src, tmp)
BELAY_ROUTINE(SoftMax) BELAY_ROUTINE(SimpleSoftMax) BELAY_ROUTINE(SoftmaxFlash) BELAY_ROUTINE(SoftmaxFlashV2)
BELAY_ROUTINE(SoftmaxFlashV3) BELAY_ROUTINE(SoftmaxGrad) BELAY_ROUTINE(SoftmaxGradFront)
BELAY_BOTH_FORMS(BELAY_SOFTMAX, )

BELAY_ROUTINE(LogSoftMax)
template <typename T, bool isReuseSource = false, bool isDataFormatNZ = false>
__aicore__ inline void LogSoftMax(const LocalTensor<T>& dst, const LocalTensor<T>& sum, const LocalTensor<T>& max,
                                  const LocalTensor<T>& src, const LocalTensor<uint8_t>& sharedTmpBuffer,
                                  const LogSoftMaxTiling& tiling, const SoftMaxShapeInfo& shapeInfo = {})
    BELAY_RUN_SOFTMAX(LogSoftMax, SOFTMAX_DEFAULT_CFG, isDataFormatNZ, false, dst, {}, sum, max, src, {}, {}, {}, sharedTmpBuffer)

// `from` holds the bits of the maximum to look for.
BELAY_ROUTINE(AdjustSoftMaxRes)
template <typename T1, typename T2, bool isDataFormatNZ = false, uint8_t stepSizeMode = 0>
__aicore__ inline bool AdjustSoftMaxRes(const LocalTensor<T1>& result, const LocalTensor<T2>& max, uint32_t from, PrimT<T1> to,
                                        const SoftMaxShapeInfo& shape)
{
    BELAY_RUN(AdjustSoftMaxRes, result, max, from, to, shape.srcM, shape.srcK, isDataFormatNZ, stepSizeMode != 0)
    return __belay_routine_result(0);
}
}
