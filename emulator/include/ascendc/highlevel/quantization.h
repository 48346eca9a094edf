// Conversions between floats and scaled integers.
#pragma once
#include "../basic/routine.h"

namespace AscendC {
struct AscendQuantConfig {
    constexpr AscendQuantConfig(uint32_t count, uint32_t offsets, uint32_t scales, uint32_t workBytes)
        : calcCount(count), offsetCount(offsets), scaleCount(scales), workLocalSize(workBytes) {}
    uint32_t calcCount, offsetCount, scaleCount, workLocalSize;
};
constexpr AscendQuantConfig ASCEND_QUANT_DEFAULT_CFG = {0, 0, 0, 0};

#define BELAY_QUANT_HEAD(TMP)                                                                                          \
    template <typename T, bool isReuseSource = false, const AscendQuantConfig& config = ASCEND_QUANT_DEFAULT_CFG>      \
    __aicore__ inline void AscendQuant(const LocalTensor<int8_t>& dst, const LocalTensor<T>& src, TMP()
#define BELAY_RUN_QUANT(tmp, scales, offsets, count)                                                                   \
    BELAY_RUN(AscendQuant, dst, src, tmp, scale, offset, config.scaleCount ? config.scaleCount : scales,               \
              config.offsetCount ? config.offsetCount : offsets, config.calcCount ? config.calcCount : count)
#define BELAY_QUANT(TMP, tmp, ...)                                                                                     \
    BELAY_QUANT_HEAD(TMP) float scale, float offset, uint32_t calCount) BELAY_RUN_QUANT(tmp, 1, 1, calCount)           \
    BELAY_QUANT_HEAD(TMP) float scale, float offset) BELAY_RUN_QUANT(tmp, 1, 1, src.GetSize())                         \
    BELAY_QUANT_HEAD(TMP) const LocalTensor<T>& scale, PrimT<T> offset, uint32_t scaleCount, uint32_t calCount)        \
        BELAY_RUN_QUANT(tmp, scaleCount, 1, calCount)                                                                  \
    BELAY_QUANT_HEAD(TMP) const LocalTensor<T>& scale, PrimT<T> offset) BELAY_RUN_QUANT(tmp, scale.GetSize(), 1, src.GetSize()) \
    BELAY_QUANT_HEAD(TMP) const LocalTensor<T>& scale, const LocalTensor<T>& offset, uint32_t scaleCount,              \
                          uint32_t offsetCount, uint32_t calCount)                                                     \
        BELAY_RUN_QUANT(tmp, scaleCount, offsetCount, calCount)                                                        \
    BELAY_QUANT_HEAD(TMP) const LocalTensor<T>& scale, const LocalTensor<T>& offset)                                   \
        BELAY_RUN_QUANT(tmp, scale.GetSize(), offset.GetSize(), src.GetSize())
BELAY_ROUTINE(AscendQuant) BELAY_BOTH_FORMS(BELAY_QUANT, )

enum class DeQuantMode : uint8_t { DEQUANT_WITH_SINGLE_ROW, DEQUANT_WITH_MULTI_ROW };
struct DequantParams { uint32_t m, n, calCount; };

#define BELAY_DEQUANT_HEAD                                                                                             \
    template <typename T, typename Scale, DeQuantMode mode = DeQuantMode::DEQUANT_WITH_SINGLE_ROW>                     \
    __aicore__ inline void AscendDequant(const LocalTensor<T>& dst, const LocalTensor<int32_t>& src,
#define BELAY_RUN_DEQUANT(tmp, ...) BELAY_RUN(AscendDequant, dst, src, scale, tmp, __VA_ARGS__, mode == DeQuantMode::DEQUANT_WITH_SINGLE_ROW)
#define BELAY_DEQUANT(TMP, tmp, ...)                                                                                   \
    BELAY_DEQUANT_HEAD const LocalTensor<Scale>& scale, TMP() DequantParams params)                                    \
        BELAY_RUN_DEQUANT(tmp, params.m, params.n, params.calCount)                                                    \
    BELAY_DEQUANT_HEAD Scale scale, TMP() DequantParams params) BELAY_RUN_DEQUANT(tmp, params.m, params.n, params.calCount) \
    BELAY_DEQUANT_HEAD const LocalTensor<Scale>& scale, TMP() uint32_t calCount)                                       \
        BELAY_RUN_DEQUANT(tmp, 1, calCount, Std::min(calCount, scale.GetSize()))
BELAY_ROUTINE(AscendDequant) BELAY_BOTH_FORMS(BELAY_DEQUANT, )
BELAY_DEQUANT_HEAD const LocalTensor<Scale>& scale) BELAY_RUN_DEQUANT({}, 1, src.GetSize(), scale.GetSize())
BELAY_DEQUANT_HEAD const LocalTensor<Scale>& scale, const LocalTensor<uint8_t>& sharedTmpBuffer)
    BELAY_RUN_DEQUANT(sharedTmpBuffer, 1, src.GetSize(), scale.GetSize())

struct AntiQuantShapeInfo { uint32_t offsetHeight = 0, offsetWidth = 0, scaleHeight = 0, scaleWidth = 0; };
}

namespace __belay {
// How many groups along K have scales of their own.
template <bool isTranspose, typename T> inline uint32_t groupCount(const AscendC::LocalTensor<T>& scale, const AscendC::AntiQuantShapeInfo& info)
{
    if (info.scaleHeight && info.scaleWidth) return isTranspose ? info.scaleWidth : info.scaleHeight;
    AscendC::ShapeInfo shape = scale.GetShapeInfo();
    return shape.shapeDim == 2 ? shape.shape[isTranspose] : 1;
}
}

namespace AscendC {
#define BELAY_ANTI_QUANT_FORM(TMP, tmp, offset, groups, ...)                                                           \
    template <typename In, typename T, bool isTranspose>                                                               \
    __aicore__ inline void AscendAntiQuant(const LocalTensor<T>& dst, const LocalTensor<In>& src, __VA_ARGS__,         \
                                           TMP() uint32_t k, const AntiQuantShapeInfo& shapeInfo = {})                 \
        BELAY_RUN(AscendAntiQuant, dst, src, offset, scale, tmp, k, src.GetSize(), groups, isTranspose)
#define BELAY_ANTI_QUANT(TMP, tmp, groups)                                                                             \
    BELAY_ANTI_QUANT_FORM(TMP, tmp, offset, groups, const LocalTensor<T>& offset, const LocalTensor<T>& scale)         \
    BELAY_ANTI_QUANT_FORM(TMP, tmp, {}, groups, const LocalTensor<T>& scale)                                           \
    BELAY_ANTI_QUANT_FORM(TMP, tmp, offset, 1, PrimT<T> offset, PrimT<T> scale)                                        \
    BELAY_ANTI_QUANT_FORM(TMP, tmp, {}, 1, PrimT<T> scale)
BELAY_ROUTINE(AscendAntiQuant) BELAY_BOTH_FORMS(BELAY_ANTI_QUANT, __belay::groupCount<isTranspose>(scale, shapeInfo))
}
