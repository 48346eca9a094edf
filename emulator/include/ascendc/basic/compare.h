// Comparisons, which give one bit for each lane, and selection by such bits.
#pragma once
#include "mask.h"

extern "C" {
// A null `bits` stands for the comparison register.
void __belay_Select(int type, const void* dst, const void* bits, const void* src0, const void* src1, bool isScalar, int mode,
                    bool isSetMask, const void* mask, int64_t amount, const void* strides);
void __belay_GetCmpMask(const void* dst);
void __belay_SetCmpMask(const void* src);
}

#define BELAY_COMPARE(Name, Native, Right, Strides)                                                                    \
    template <typename T, typename U>                                                                                  \
    __aicore__ inline void Name(const LocalTensor<U>& dst, const LocalTensor<T>& src0, const Right& src1, CMPMODE mode, \
                                int32_t count)                                                                         \
    {                                                                                                                  \
        Native(BELAY_TYPE(U), BELAY_TYPE(T), &dst, &src0, &src1, int(mode), true, 0, count, 0);                        \
    }                                                                                                                  \
    template <typename T, typename U, bool isSetMask = true>                                                           \
    __aicore__ inline void Name(const LocalTensor<U>& dst, const LocalTensor<T>& src0, const Right& src1, CMPMODE mode, \
                                const LaneMask& mask, [[belay::wide]] uint8_t repeatTimes, const Strides& strides)     \
    {                                                                                                                  \
        Native(BELAY_TYPE(U), BELAY_TYPE(T), &dst, &src0, &src1, int(mode), isSetMask, &mask, repeatTimes, &strides);  \
    }

#define BELAY_SELECT(Right, isScalar)                                                                                  \
    template <typename T, typename U>                                                                                  \
    __aicore__ inline void Select(const LocalTensor<T>& dst, const LocalTensor<U>& selMask, const LocalTensor<T>& src0, \
                                  const Right& src1, SELMODE mode, int32_t count)                                      \
    {                                                                                                                  \
        __belay_Select(BELAY_TYPE(T), &dst, &selMask, &src0, &src1, isScalar, int(mode), true, 0, count, 0);           \
    }                                                                                                                  \
    template <typename T, typename U, bool isSetMask = true>                                                           \
    __aicore__ inline void Select(const LocalTensor<T>& dst, const LocalTensor<U>& selMask, const LocalTensor<T>& src0, \
                                  const Right& src1, SELMODE mode, const LaneMask& mask,                               \
                                  [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides)              \
    {                                                                                                                  \
        __belay_Select(BELAY_TYPE(T), &dst, &selMask, &src0, &src1, isScalar, int(mode), true, &mask, repeatTimes, &strides); \
    }

namespace AscendC {
enum class SELMODE : uint8_t { VSEL_CMPMASK_SPR, VSEL_TENSOR_SCALAR_MODE, VSEL_TENSOR_TENSOR_MODE };

BELAY_LANEWISE_NATIVE(Compare)
BELAY_LANEWISE_NATIVE(CompareScalar)
BELAY_COMPARE(Compare, __belay_Compare, LocalTensor<T>, BinaryRepeatParams)
BELAY_COMPARE(CompareScalar, __belay_CompareScalar, PrimT<T>, UnaryRepeatParams)
BELAY_COMPARE(Compares, __belay_CompareScalar, PrimT<T>, UnaryRepeatParams)
BELAY_SELECT(LocalTensor<T>, false)
BELAY_SELECT(PrimT<T>, true)

// These go through the comparison register.
template <typename T, bool isSetMask = true>
__aicore__ inline void Compare(const LocalTensor<T>& src0, const LocalTensor<T>& src1, CMPMODE mode, const LaneMask& mask,
                               const BinaryRepeatParams& strides)
{
    __belay_Compare(BELAY_TYPE(uint8_t), BELAY_TYPE(T), 0, &src0, &src1, int(mode), isSetMask, &mask, 1, &strides);
}
template <typename T, SELMODE mode>
__aicore__ inline void Select(const LocalTensor<T>& dst, const LocalTensor<T>& src0, const LocalTensor<T>& src1,
                              [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides)
{
    __belay_Select(BELAY_TYPE(T), &dst, 0, &src0, &src1, false, int(mode), false, 0, repeatTimes, &strides);
}
template <typename T, typename U>
__aicore__ inline void Select(const LocalTensor<T>& dst, const LocalTensor<U>& selMask, const LocalTensor<T>& src0,
                              [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides)
{
    __belay_Select(BELAY_TYPE(T), &dst, &selMask, &src0, 0, true, 1, false, 0, repeatTimes, &strides);
}
template <typename T> __aicore__ inline void GetCmpMask(const LocalTensor<T>& dst) { __belay_GetCmpMask(&dst); }
template <typename T> __aicore__ inline void SetCmpMask(const LocalTensor<T>& src) { __belay_SetCmpMask(&src); }
}
