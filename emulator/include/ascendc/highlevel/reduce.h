// The high-level reductions and running sums, over the rows or the columns of a matrix.
#pragma once
#include "../basic/routine.h"

namespace AscendC {
struct SumParams { uint32_t outter = 1, inner, n; };
struct MeanParams { uint32_t outter = 1, inner, n; };

#define BELAY_ROW_REDUCTION(TMP, tmp, Name, Params, ...)                                                               \
    template <typename T, __VA_ARGS__>                                                                                 \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() const Params& params)      \
        BELAY_RUN(Name, dst, src, tmp, params.outter, params.n, params.inner, true)
BELAY_ROUTINE(Sum)
BELAY_BOTH_FORMS(BELAY_ROW_REDUCTION, Sum, SumParams, int32_t reduceDim = -1, bool isReuseSource = false, bool isBasicBlock = false)
BELAY_ROUTINE(Mean)
BELAY_BOTH_FORMS(BELAY_ROW_REDUCTION, Mean, MeanParams, typename Accumulator = T, bool isReuseSource = false,
                 bool isBasicBlock = false, int32_t reduceDim = -1)

// R is the axis that is reduced, and A the one that stays.
namespace Pattern::Reduce {
struct AR { static constexpr bool reducesRows = true; };
struct RA { static constexpr bool reducesRows = false; };
}

#define BELAY_AXIS_REDUCTION(TMP, tmp, Name)                                                                           \
    template <typename T, typename Axes, bool isReuseSource = false>                                                   \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() const uint32_t srcShape[], \
                                bool srcInnerPad)                                                                      \
    {                                                                                                                  \
        uint32_t unit = srcInnerPad ? ONE_BLK_SIZE / sizeof(T) : 1;                                                    \
        BELAY_RUN(Name, dst, src, tmp, srcShape[0], srcShape[1], (srcShape[1] + unit - 1) / unit * unit, Axes::reducesRows) \
    }
#define BELAY_BY_AXIS(Name) BELAY_ROUTINE(Name) BELAY_BOTH_FORMS(BELAY_AXIS_REDUCTION, Name)
BELAY_BY_AXIS(ReduceSum) BELAY_BY_AXIS(ReduceMean) BELAY_BY_AXIS(ReduceMax) BELAY_BY_AXIS(ReduceMin)
BELAY_BY_AXIS(ReduceAny) BELAY_BY_AXIS(ReduceAll) BELAY_BY_AXIS(ReduceProd)

#define BELAY_XOR_SUM(TMP, tmp, Name)                                                                                  \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src0, const LocalTensor<T>& src1,     \
                                TMP() uint32_t calCount)                                                               \
        BELAY_RUN(Name, dst, src0, src1, tmp, calCount)
BELAY_ROUTINE(ReduceXorSum) BELAY_BOTH_FORMS(BELAY_XOR_SUM, ReduceXorSum)

struct CumSumInfo { uint32_t outter = 0, inner = 0; };
struct CumSumConfig { bool isLastAxis = true, isReuseSource = false, outputLastRow = false; };
constexpr CumSumConfig defaultCumSumConfig = {true, false, true};

#define BELAY_CUM_SUM(TMP, tmp, Name)                                                                                  \
    template <typename T, const CumSumConfig& config = defaultCumSumConfig>                                            \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& lastRow, const LocalTensor<T>& src,   \
                                TMP() const CumSumInfo& info)                                                          \
        BELAY_RUN(Name, dst, lastRow, src, tmp, info.outter, info.inner, config.isLastAxis, config.outputLastRow)
BELAY_ROUTINE(CumSum) BELAY_BOTH_FORMS(BELAY_CUM_SUM, CumSum)
}
