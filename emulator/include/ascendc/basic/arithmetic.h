// Instructions that work lane by lane. Each has a count form, and a form with a mask, repeats and strides.
// Kernels pass some as function pointers, so the count forms and the contiguous binary form have the vendor's exact types.
#pragma once
#include "mask.h"

#define BELAY_UNARY(Name)                                                                                              \
    BELAY_LANEWISE_NATIVE(Name)                                                                                        \
    template <typename T> __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const int32_t& count) \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src, 0, 0, true, 0, count, 0);                             \
    }                                                                                                                  \
    template <typename T, bool isSetMask = true>                                                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LaneMask& mask,            \
                                [[belay::wide]] uint8_t repeatTimes, const UnaryRepeatParams& strides)                 \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src, 0, 0, isSetMask, &mask, repeatTimes, &strides);       \
    }

// `U` is the type of the sources; the rest are the template's type parameters.
#define BELAY_BINARY_FORMS(Name, U, ...)                                                                               \
    BELAY_LANEWISE_NATIVE(Name)                                                                                        \
    template <__VA_ARGS__>                                                                                             \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<U>& src0, const LocalTensor<U>& src1,     \
                                const int32_t& count)                                                                  \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src0, &src1, 0, true, 0, count, 0);                        \
    }                                                                                                                  \
    template <__VA_ARGS__, bool isSetMask = true>                                                                      \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<U>& src0, const LocalTensor<U>& src1,     \
                                const LaneMask& mask, [[belay::wide]] uint8_t repeatTimes,                             \
                                const BinaryRepeatParams& strides)                                                     \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src0, &src1, 0, isSetMask, &mask, repeatTimes, &strides);  \
    }
#define BELAY_BINARY(Name)                                                                                             \
    BELAY_BINARY_FORMS(Name, T, typename T)                                                                            \
    template <typename T, bool isSetMask = true>                                                                       \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src0, const LocalTensor<T>& src1,     \
                                uint64_t mask, [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides) \
    {                                                                                                                  \
        LaneMask lanes(mask);                                                                                          \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(T), &dst, &src0, &src1, 0, isSetMask, &lanes, repeatTimes, &strides); \
    }
#define BELAY_MIXED_BINARY(Name) BELAY_BINARY_FORMS(Name, U, typename T, typename U)

#define BELAY_SCALAR_FORMS(Name, U, ...)                                                                               \
    template <__VA_ARGS__, bool isSetMask = true>                                                                      \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<U>& src, const PrimT<U>& scalar, const int32_t& count) \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, &scalar, 0, isSetMask, 0, count, 0);                  \
    }                                                                                                                  \
    template <__VA_ARGS__, bool isSetMask = true>                                                                      \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<U>& src, PrimT<U> scalar,                 \
                                const LaneMask& mask, [[belay::wide]] uint8_t repeatTimes,                             \
                                const UnaryRepeatParams& strides, bool rounds = false)                                 \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, &scalar, rounds, isSetMask, &mask, repeatTimes, &strides); \
    }
// The last overload serves calls that spell out the scalar's type after that of the tensors.
#define BELAY_WITH_SCALAR(Name)                                                                                        \
    BELAY_LANEWISE_NATIVE(Name)                                                                                        \
    BELAY_SCALAR_FORMS(Name, T, typename T)                                                                            \
    template <typename T, typename Scalar, bool isSetMask = true, typename... Rest>                                    \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const LocalTensor<T>& src, PrimT<Scalar> scalar, Rest&&... rest) \
    {                                                                                                                  \
        Name<T, isSetMask>(dst, src, scalar, rest...);                                                                 \
    }

extern "C" void __belay_SetDeqScale(float scale);

namespace AscendC {
BELAY_UNARY(Abs)
BELAY_UNARY(Exp)
BELAY_UNARY(Ln)
BELAY_UNARY(Not)
BELAY_UNARY(Reciprocal)
BELAY_UNARY(Relu)
BELAY_UNARY(Rsqrt)
BELAY_UNARY(Sqrt)

BELAY_BINARY(Add)
BELAY_BINARY(Sub)
BELAY_BINARY(Mul)
BELAY_BINARY(Div)
BELAY_BINARY(Max)
BELAY_BINARY(Min)
BELAY_BINARY(And)
BELAY_BINARY(Or)
BELAY_BINARY(AddRelu)
BELAY_BINARY(SubRelu)
BELAY_BINARY(FusedMulAdd)
BELAY_BINARY(FusedMulAddRelu)
BELAY_MIXED_BINARY(MulAddDst)
BELAY_MIXED_BINARY(MulCast)
BELAY_MIXED_BINARY(AddReluCast)
BELAY_MIXED_BINARY(SubReluCast)
BELAY_MIXED_BINARY(AddDeqRelu)

template <bool isSetMask>
__aicore__ inline void AddDeqRelu(const LocalTensor<half>& dst, const LocalTensor<int32_t>& src0,
                                  const LocalTensor<int32_t>& src1, const LaneMask& mask,
                                  [[belay::wide]] uint8_t repeatTimes, const BinaryRepeatParams& strides)
{
    __belay_AddDeqRelu(BELAY_TYPE(half), BELAY_TYPE(int32_t), &dst, &src0, &src1, 0, isSetMask, &mask, repeatTimes, &strides);
}
__aicore__ inline void SetDeqScale(half scale) { __belay_SetDeqScale(scale); }

BELAY_WITH_SCALAR(Adds)
BELAY_WITH_SCALAR(Muls)
BELAY_WITH_SCALAR(Maxs)
BELAY_WITH_SCALAR(Mins)
BELAY_WITH_SCALAR(LeakyRelu)
BELAY_WITH_SCALAR(ShiftLeft)
BELAY_WITH_SCALAR(ShiftRight)
BELAY_LANEWISE_NATIVE(Axpy)
BELAY_SCALAR_FORMS(Axpy, U, typename T, typename U)
}
