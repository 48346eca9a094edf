// The normalisations. Of a tiling they read only the shape.
#pragma once
#include "../basic/routine.h"
#include "../kernel_tiling/kernel_tiling.h"

namespace AscendC {
struct LayerNormPara { uint32_t aLength, rLength, rLengthWithPadding; };
struct NormalizePara { uint32_t aLength, rLength, rLengthWithPadding; };
struct LayerNormGradShapeInfo { DataFormat dataFormat = DataFormat::ND; };
struct WelfordUpdateParam { uint32_t rnLength, abLength, abComputeLength; float nRec; };
struct WelfordFinalizePara { uint32_t rnLength, abLength, headCount, headCountLength, tailCount, tailCountLength; float abRec, rRec; };

struct LayerNormConfig { bool isNoBeta = false, isNoGamma = false, isOnlyOutput = false; };
constexpr LayerNormConfig GetLayerNormNormalConfig() { return {}; }
constexpr LayerNormConfig LNCFG_NORM = {};

struct WelfordUpdateConfig {
    constexpr WelfordUpdateConfig(bool writesInPlace) : isInplace(writesInPlace) {}
    bool isInplace;
};
constexpr WelfordUpdateConfig WFUPDATE_DEFAULT_CFG = {false};

struct NormalizeConfig {
    ReducePattern reducePattern = ReducePattern::AR;
    int32_t aLength = -1;
    bool isNoBeta = false, isNoGamma = false, isOnlyOutput = false;
};
constexpr NormalizeConfig GetNormalizeConfig(bool isNoBeta, bool isNoGamma) { return {ReducePattern::AR, -1, isNoBeta, isNoGamma}; }
constexpr NormalizeConfig NLCFG_NORM = GetNormalizeConfig(false, false), NLCFG_NOBETA = GetNormalizeConfig(true, false);
constexpr NormalizeConfig NLCFG_NOGAMMA = GetNormalizeConfig(false, true), NLCFG_NOOPT = GetNormalizeConfig(true, true);

#define BELAY_ROWS_OF_TILING tiling.bLength * tiling.sLength, tiling.originalHLength, tiling.hLength
#define BELAY_NORM_TENSORS                                                                                             \
    const LocalTensor<T>& dst, const LocalTensor<T>& mean, const LocalTensor<T>& variance, const LocalTensor<T>& src,  \
    const LocalTensor<T>& gamma, const LocalTensor<T>& beta
#define BELAY_UNLESS(isAbsent, tensor) isAbsent ? __belay::Argument() : __belay::Argument(tensor)
#define BELAY_WELFORD_RESULTS(T) const LocalTensor<T>& mean, const LocalTensor<T>& variance, const LocalTensor<T>& inMean, const LocalTensor<T>& inVariance
#define BELAY_WELFORD_SIZES para.abLength, para.rnLength, para.headCount, para.headCountLength, para.tailCount, para.tailCountLength, para.abRec, para.rRec

#define BELAY_NORMALIZATIONS(TMP, tmp, ...)                                                                            \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void LayerNorm(BELAY_NORM_TENSORS, TMP() PrimT<T> epsilon, const LayerNormTiling& tiling)        \
        BELAY_RUN(LayerNorm, dst, mean, variance, src, {}, gamma, beta, tmp, epsilon, BELAY_ROWS_OF_TILING, 1, false)  \
    template <typename U, typename T, bool isReuseSource = false, const LayerNormConfig& config = LNCFG_NORM>          \
    __aicore__ inline void LayerNorm(const LocalTensor<T>& dst, const LocalTensor<float>& mean, const LocalTensor<float>& rstd, \
        const LocalTensor<T>& src, const LocalTensor<U>& gamma, const LocalTensor<U>& beta, float epsilon,             \
        TMP() const LayerNormPara& para, const LayerNormSeparateTiling& tiling)                                        \
        BELAY_RUN(LayerNorm, dst, mean, rstd, src, {}, BELAY_UNLESS(config.isNoGamma, gamma), BELAY_UNLESS(config.isNoBeta, beta), \
                  tmp, epsilon, para.aLength, para.rLength, para.rLengthWithPadding, 1, true)                          \
    template <typename T, bool isReuseSource = false, bool isBasicBlock = false>                                       \
    __aicore__ inline void DeepNorm(const LocalTensor<T>& dst, const LocalTensor<T>& mean, const LocalTensor<T>& variance, \
        const LocalTensor<T>& src, const LocalTensor<T>& gx, const LocalTensor<T>& beta, const LocalTensor<T>& gamma,  \
        TMP() PrimT<T> alpha, PrimT<T> epsilon, const DeepNormTiling& tiling)                                          \
        BELAY_RUN(DeepNorm, dst, mean, variance, src, gx, beta, gamma, tmp, epsilon, BELAY_ROWS_OF_TILING, alpha, false) \
    template <typename T, bool isBasicBlock = false>                                                                   \
    __aicore__ inline void RmsNorm(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<T>& gamma,  \
                                   TMP() PrimT<T> epsilon, const RmsNormTiling& tiling)                                \
        BELAY_RUN(RmsNorm, dst, src, gamma, tmp, epsilon, BELAY_ROWS_OF_TILING)                                        \
    template <typename T, bool isReuseSource = false, bool isBasicBlock = false>                                       \
    __aicore__ inline void BatchNorm(BELAY_NORM_TENSORS, TMP() PrimT<T> epsilon, const BatchNormTiling& tiling)        \
        BELAY_RUN(BatchNorm, dst, mean, variance, src, gamma, beta, tmp, epsilon, tiling.originalBLength, tiling.meanVarSize) \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void GroupNorm(BELAY_NORM_TENSORS, TMP() PrimT<T> epsilon, const GroupNormTiling& tiling)        \
        BELAY_RUN(GroupNorm, dst, mean, variance, src, gamma, beta, tmp, epsilon, tiling.n, tiling.g, tiling.d, tiling.hw, \
                  tiling.hwAlignSize)                                                                                  \
    template <typename U, typename T, bool isReuseSource = false, const NormalizeConfig& config = NLCFG_NORM>          \
    __aicore__ inline void Normalize(const LocalTensor<T>& dst, const LocalTensor<float>& rstd, const LocalTensor<float>& mean, \
        const LocalTensor<float>& variance, const LocalTensor<T>& src, const LocalTensor<U>& gamma, const LocalTensor<U>& beta, \
        TMP() float epsilon, const NormalizePara& para)                                                                \
        BELAY_RUN(Normalize, dst, rstd, mean, variance, src, BELAY_UNLESS(config.isNoGamma, gamma),                    \
                  BELAY_UNLESS(config.isNoBeta, beta), tmp, epsilon, para.aLength, para.rLength, para.rLengthWithPadding) \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void LayerNormGrad(const LocalTensor<T>& dx, const LocalTensor<T>& resForGamma, const LocalTensor<T>& dy, \
        const LocalTensor<T>& x, const LocalTensor<T>& variance, const LocalTensor<T>& mean, const LocalTensor<T>& gamma, \
        TMP() PrimT<T> epsilon, const LayerNormGradTiling& tiling, const LayerNormGradShapeInfo& shapeInfo = {})       \
        BELAY_RUN(LayerNormGrad, dx, resForGamma, dy, x, variance, mean, gamma, tmp, epsilon, BELAY_ROWS_OF_TILING)    \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void LayerNormGradBeta(const LocalTensor<T>& dGamma, const LocalTensor<T>& dBeta,                \
        const LocalTensor<T>& resForGamma, const LocalTensor<T>& dy, TMP() const LayerNormGradBetaTiling& tiling)      \
        BELAY_RUN(LayerNormGradBeta, dGamma, dBeta, resForGamma, dy, tmp, BELAY_ROWS_OF_TILING)                        \
    template <typename T, typename U, bool isReuseSource = false, const WelfordUpdateConfig& config = WFUPDATE_DEFAULT_CFG> \
    __aicore__ inline void WelfordUpdate(BELAY_WELFORD_RESULTS(U), const LocalTensor<T>& src, TMP() const WelfordUpdateParam& para) \
        BELAY_RUN(WelfordUpdate, mean, variance, inMean, inVariance, src, tmp, para.abComputeLength, para.nRec)        \
    template <bool isReuseSource = false>                                                                              \
    __aicore__ inline void WelfordFinalize(BELAY_WELFORD_RESULTS(float), TMP() const WelfordFinalizePara& para)        \
        BELAY_RUN(WelfordFinalize, mean, variance, inMean, inVariance, {}, tmp, BELAY_WELFORD_SIZES)                   \
    template <bool isReuseSource = false>                                                                              \
    __aicore__ inline void WelfordFinalize(BELAY_WELFORD_RESULTS(float), const LocalTensor<int32_t>& counts,           \
                                           TMP() const WelfordFinalizePara& para)                                      \
        BELAY_RUN(WelfordFinalize, mean, variance, inMean, inVariance, counts, tmp, BELAY_WELFORD_SIZES)
BELAY_ROUTINE(LayerNorm) BELAY_ROUTINE(DeepNorm) BELAY_ROUTINE(RmsNorm) BELAY_ROUTINE(BatchNorm) BELAY_ROUTINE(GroupNorm)
BELAY_ROUTINE(Normalize) BELAY_ROUTINE(LayerNormGrad) BELAY_ROUTINE(LayerNormGradBeta)
BELAY_ROUTINE(WelfordUpdate) BELAY_ROUTINE(WelfordFinalize)
BELAY_BOTH_FORMS(BELAY_NORMALIZATIONS, )
}
