// The high-level functions that work element by element.
#pragma once
#include "../basic/routine.h"

namespace AscendC {
// The four forms of a function: with or without a temporary buffer, and with a count or for all of `Sized`.
#define BELAY_ELEMENTWISE(Name, Sized, PARAMETERS, ...)                                                                \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void Name(const LocalTensor<T>& dst, PARAMETERS(), const LocalTensor<uint8_t>& sharedTmpBuffer,  \
                                uint32_t calCount)                                                                     \
        BELAY_RUN(Name, dst, __VA_ARGS__, sharedTmpBuffer, calCount)                                                   \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void Name(const LocalTensor<T>& dst, PARAMETERS(), const LocalTensor<uint8_t>& sharedTmpBuffer)  \
        BELAY_RUN(Name, dst, __VA_ARGS__, sharedTmpBuffer, Sized.GetSize())                                            \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void Name(const LocalTensor<T>& dst, PARAMETERS(), uint32_t calCount)                            \
        BELAY_RUN(Name, dst, __VA_ARGS__, {}, calCount)                                                                \
    template <typename T, bool isReuseSource = false> __aicore__ inline void Name(const LocalTensor<T>& dst, PARAMETERS()) \
        BELAY_RUN(Name, dst, __VA_ARGS__, {}, Sized.GetSize())
#define BELAY_ONE_SOURCE() const LocalTensor<T>& src
#define BELAY_TWO_SOURCES() const LocalTensor<T>& src0, const LocalTensor<T>& src1
#define BELAY_SCALAR_FIRST() PrimT<T> src0, const LocalTensor<T>& src1
#define BELAY_SCALAR_SECOND() const LocalTensor<T>& src0, PrimT<T> src1
#define BELAY_SOURCES_AND_BETA() BELAY_TWO_SOURCES(), float beta
#define BELAY_OF_ONE(Name) BELAY_ROUTINE(Name) BELAY_ELEMENTWISE(Name, src, BELAY_ONE_SOURCE, src, {}, {})
#define BELAY_OF_TWO(Name) BELAY_ROUTINE(Name) BELAY_ELEMENTWISE(Name, src0, BELAY_TWO_SOURCES, src0, src1, {})

BELAY_OF_ONE(Sin) BELAY_OF_ONE(Cos) BELAY_OF_ONE(Tan) BELAY_OF_ONE(Asin) BELAY_OF_ONE(Acos) BELAY_OF_ONE(Atan)
BELAY_OF_ONE(Sinh) BELAY_OF_ONE(Cosh) BELAY_OF_ONE(Tanh) BELAY_OF_ONE(Asinh) BELAY_OF_ONE(Acosh) BELAY_OF_ONE(Atanh)
BELAY_OF_ONE(Log) BELAY_OF_ONE(Log2) BELAY_OF_ONE(Log10)
BELAY_OF_ONE(Floor) BELAY_OF_ONE(Ceil) BELAY_OF_ONE(Round) BELAY_OF_ONE(Trunc) BELAY_OF_ONE(Frac) BELAY_OF_ONE(Sign)
BELAY_OF_ONE(Erf) BELAY_OF_ONE(Erfc) BELAY_OF_ONE(Lgamma) BELAY_OF_ONE(Digamma)
BELAY_OF_ONE(Sigmoid) BELAY_OF_ONE(Silu)
BELAY_OF_TWO(Fmod) BELAY_OF_TWO(Xor) BELAY_OF_TWO(GeGLU) BELAY_OF_TWO(ReGlu) BELAY_OF_TWO(Power)
BELAY_ELEMENTWISE(Power, src0, BELAY_SCALAR_SECOND, src0, src1, {})
BELAY_ELEMENTWISE(Power, src1, BELAY_SCALAR_FIRST, src0, src1, {})
BELAY_ROUTINE(SwiGLU) BELAY_ELEMENTWISE(SwiGLU, src0, BELAY_SOURCES_AND_BETA, src0, src1, beta)

#define BELAY_GELU(TMP, tmp, Name)                                                                                     \
    template <typename T, bool highPrecision = false, bool highPerformance = false>                                    \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() uint32_t calCount)         \
        BELAY_RUN(Name, dst, src, {}, {}, tmp, calCount)
BELAY_ROUTINE(Gelu) BELAY_BOTH_FORMS(BELAY_GELU, Gelu)
BELAY_ROUTINE(FasterGelu) BELAY_BOTH_FORMS(BELAY_GELU, FasterGelu)
BELAY_ROUTINE(FasterGeluV2) BELAY_BOTH_FORMS(BELAY_GELU, FasterGeluV2)

#define BELAY_CLAMP(TMP, tmp, Name)                                                                                    \
    template <typename T, bool isReuseSource = false>                                                                  \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() PrimT<T> limit, uint32_t calCount) \
        BELAY_RUN(Name, dst, src, limit, {}, tmp, calCount)
BELAY_ROUTINE(ClampMax) BELAY_BOTH_FORMS(BELAY_CLAMP, ClampMax)
BELAY_ROUTINE(ClampMin) BELAY_BOTH_FORMS(BELAY_CLAMP, ClampMin)

BELAY_ROUTINE(Swish)
template <typename T, bool isReuseSource = false>
__aicore__ inline void Swish(const LocalTensor<T>& dst, const LocalTensor<T>& src, uint32_t calCount, PrimT<T> beta)
    BELAY_RUN(Swish, dst, src, beta, {}, {}, calCount)

// These two only gain precision over the instructions of the same names, which the emulator does not lose.
#define BELAY_EXP(TMP, tmp, Name)                                                                                      \
    template <typename T, uint8_t taylorExpandLevel, bool isReuseSource = false>                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, TMP() uint32_t calCount)         \
    {                                                                                                                  \
        __belay_Exp(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src, 0, 0, true, 0, calCount, 0);                             \
    }
BELAY_BOTH_FORMS(BELAY_EXP, Exp)
template <typename T, typename U, bool isReuseSource = false>
__aicore__ inline void Axpy(const LocalTensor<T>& dst, const LocalTensor<U>& src, PrimT<U> scalar,
                            const LocalTensor<uint8_t>& sharedTmpBuffer, uint32_t calCount)
{
    Axpy(dst, src, scalar, int32_t(calCount));
}

BELAY_ROUTINE(ArithProgression)
template <typename T>
__aicore__ inline void ArithProgression(const LocalTensor<T>& dst, PrimT<T> firstValue, PrimT<T> diffValue, int32_t count)
    BELAY_RUN(ArithProgression, dst, firstValue, diffValue, count)
// The newer name of ArithProgression.
template <typename T> __aicore__ inline void Arange(const LocalTensor<T>& dst, PrimT<T> firstValue, PrimT<T> diffValue, int32_t count)
    BELAY_RUN(ArithProgression, dst, firstValue, diffValue, count)
}
