// The compiler's raw intrinsics, which take pointers where the API takes tensors, and always use the mask register.
#pragma once
#include "arithmetic.h"
#include "cast.h"
#include "compare.h"
#include "copy.h"
#include "debug.h"
#include "fill.h"
#include "reduce.h"
#include "sync.h"

extern "C" {
// A small integer is an offset in the memory of `position`.
void __belay_tensor_at(AscendC::TBuffAddr* tensor, const void* pointer, AscendC::TPosition position);
uint64_t __belay_control_register();
}

namespace __belay {
using AscendC::BinaryRepeatParams, AscendC::LocalTensor, AscendC::UnaryRepeatParams;

template <typename T> inline LocalTensor<T> local(const T* pointer, AscendC::TPosition position = AscendC::TPosition::VECCALC)
{
    LocalTensor<T> tensor;
    __belay_tensor_at(&tensor.address_, pointer, position);
    return tensor;
}
template <typename T> inline AscendC::GlobalTensor<T> global(const T* pointer)
{
    AscendC::GlobalTensor<T> tensor;
    tensor.address_ = (T*)pointer;
    return tensor;
}
// The address of a temporary, for the rest of its statement.
template <typename T> inline const T* at(const T& value) { return &value; }

// The flags that may follow the strides choose nothing on these chips.
template <typename... Flags> inline UnaryRepeatParams unary(int dstBlk, int srcBlk, int dstRep, int srcRep, Flags...)
{
    return UnaryRepeatParams(dstBlk, srcBlk, dstRep, srcRep);
}
template <typename... Flags>
inline BinaryRepeatParams binary(int dstBlk, int src0Blk, int src1Blk, int dstRep, int src0Rep, int src1Rep, Flags...)
{
    return BinaryRepeatParams(dstBlk, src0Blk, src1Blk, dstRep, src0Rep, src1Rep);
}
template <typename T, typename U, typename... Strides>
inline void convert(T* dst, const U* src, AscendC::RoundMode mode, int64_t repeats, Strides... strides)
{
    __belay_Cast(BELAY_TYPE(T), BELAY_TYPE(U), at(local(dst)), at(local(src)), 0, int(mode), false, 0, repeats, at(unary(strides...)));
}
template <typename T>
inline void loadBytes(void* dst, const void* src, int count, uint32_t length, uint8_t left, uint8_t right, uint32_t srcGap, uint32_t dstGap)
{
    AscendC::DataCopyPad(local((T*)dst), global((T*)src), AscendC::DataCopyExtParams(count, length, srcGap, dstGap, 0),
                         AscendC::DataCopyPadExtParams<T>(false, left, right, 0));
}
}

#define BELAY_LOCAL(pointer) __belay::at(__belay::local(pointer))
#define BELAY_RAW_UNARY(name, Name)                                                                                    \
    template <typename T, typename... S> inline void name(T* dst, const T* src, int64_t repeats, S... strides)         \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(T), BELAY_LOCAL(dst), BELAY_LOCAL(src), 0, 0, false, 0, repeats,      \
                       __belay::at(__belay::unary(strides...)));                                                       \
    }
#define BELAY_RAW_SCALAR(name, Name, mode)                                                                             \
    template <typename T, typename U, typename... S>                                                                   \
    inline void name(T* dst, const U* src, AscendC::PrimT<U> scalar, int64_t repeats, S... strides)                    \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), BELAY_LOCAL(dst), BELAY_LOCAL(src), &scalar, mode, false, 0,      \
                       repeats, __belay::at(__belay::unary(strides...)));                                              \
    }
#define BELAY_RAW_BINARY(name, Name, mode)                                                                             \
    template <typename T, typename U, typename... S>                                                                   \
    inline void name(T* dst, const U* src0, const U* src1, int64_t repeats, S... strides)                              \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_TYPE(U), BELAY_LOCAL(dst), BELAY_LOCAL(src0), BELAY_LOCAL(src1), mode,     \
                       false, 0, repeats, __belay::at(__belay::binary(strides...)));                                   \
    }
#define BELAY_RAW_COMPARE(suffix, mode)                                                                                \
    BELAY_RAW_BINARY(vcmpv_##suffix, Compare, mode)                                                                    \
    BELAY_RAW_SCALAR(vcmpvs_##suffix, CompareScalar, mode)                                                             \
    template <typename T, typename... S> inline void vcmp_##suffix(const T* src0, const T* src1, int repeats, S... strides) \
    {                                                                                                                  \
        __belay_Compare(BELAY_TYPE(uint8_t), BELAY_TYPE(T), 0, BELAY_LOCAL(src0), BELAY_LOCAL(src1), mode, false, 0,   \
                        repeats, __belay::at(__belay::binary(strides...)));                                            \
    }
#define BELAY_RAW_REDUCE(name, Name)                                                                                   \
    template <typename T> inline void name(T* dst, const T* src, int repeats, int dstRep, int srcBlk, int srcRep, int order = 0) \
    {                                                                                                                  \
        __belay_##Name(BELAY_TYPE(T), BELAY_LOCAL(dst), BELAY_LOCAL(src), order, false, 0, repeats, dstRep, srcBlk, srcRep); \
    }
#define BELAY_RAW_CAST(name, To, From, mode)                                                                           \
    template <typename... S> inline void vconv_##name(void* dst, const void* src, S... rest)                           \
    {                                                                                                                  \
        __belay::convert((To*)dst, (const From*)src, AscendC::RoundMode::CAST_##mode, rest...);                        \
    }
#define BELAY_RAW_ROUNDINGS(name, To, From)                                                                            \
    BELAY_RAW_CAST(name##r, To, From, RINT) BELAY_RAW_CAST(name##f, To, From, FLOOR) BELAY_RAW_CAST(name##c, To, From, CEIL) \
    BELAY_RAW_CAST(name##a, To, From, ROUND) BELAY_RAW_CAST(name##z, To, From, TRUNC)
#define BELAY_RAW_PADDED_COPIES(suffix, T)                                                                             \
    inline void copy_gm_to_ubuf_align_##suffix(void* dst, const void* src, uint8_t, int count, uint32_t length,        \
                                               uint8_t left, uint8_t right, uint32_t srcGap, uint32_t dstGap)          \
    {                                                                                                                  \
        __belay::loadBytes<T>(dst, src, count, length, left, right, srcGap, dstGap);                                   \
    }                                                                                                                  \
    inline void copy_ubuf_to_gm_align_##suffix(void* dst, const void* src, uint8_t, int count, uint32_t length,        \
                                               uint8_t, uint8_t, uint32_t srcGap, uint32_t dstGap)                     \
    {                                                                                                                  \
        AscendC::DataCopyPad(__belay::global((T*)dst), __belay::local((T*)src),                                        \
                             AscendC::DataCopyExtParams(count, length, srcGap, dstGap, 0));                            \
    }
#define BELAY_RAW_COPY(name, to, from)                                                                                 \
    inline void name(void* dst, const void* src, uint8_t, int count, int length, int srcGap, int dstGap)               \
    {                                                                                                                  \
        AscendC::DataCopy(__belay::to((uint8_t*)dst), __belay::from((uint8_t*)src),                                    \
                          AscendC::DataCopyParams(count, length, srcGap, dstGap));                                     \
    }

enum Order_t { VALUE_INDEX, INDEX_VALUE, ONLY_VALUE, ONLY_INDEX };
enum cache_line_t { SINGLE_CACHE_LINE, ENTIRE_DATA_CACHE };
enum dcci_dst_t { CACHELINE_ALL, CACHELINE_UB, CACHELINE_OUT, CACHELINE_ATOMIC };
enum mem_dsb_t { DSB_ALL, DSB_DDR, DSB_UB, DSB_SEQ };

BELAY_RAW_UNARY(vabs, Abs) BELAY_RAW_UNARY(vexp, Exp) BELAY_RAW_UNARY(vln, Ln) BELAY_RAW_UNARY(vnot, Not)
BELAY_RAW_UNARY(vrec, Reciprocal) BELAY_RAW_UNARY(vrelu, Relu) BELAY_RAW_UNARY(vrsqrt, Rsqrt) BELAY_RAW_UNARY(vsqrt, Sqrt)
BELAY_RAW_BINARY(vadd, Add, 0) BELAY_RAW_BINARY(vsub, Sub, 0) BELAY_RAW_BINARY(vmul, Mul, 0) BELAY_RAW_BINARY(vdiv, Div, 0)
BELAY_RAW_BINARY(vmax, Max, 0) BELAY_RAW_BINARY(vmin, Min, 0) BELAY_RAW_BINARY(vand, And, 0) BELAY_RAW_BINARY(vor, Or, 0)
BELAY_RAW_BINARY(vaddrelu, AddRelu, 0) BELAY_RAW_BINARY(vsubrelu, SubRelu, 0) BELAY_RAW_BINARY(vmla, MulAddDst, 0)
BELAY_RAW_BINARY(vmadd, FusedMulAdd, 0) BELAY_RAW_BINARY(vmaddrelu, FusedMulAddRelu, 0)
BELAY_RAW_SCALAR(vadds, Adds, 0) BELAY_RAW_SCALAR(vmuls, Muls, 0) BELAY_RAW_SCALAR(vmaxs, Maxs, 0)
BELAY_RAW_SCALAR(vmins, Mins, 0) BELAY_RAW_SCALAR(vlrelu, LeakyRelu, 0) BELAY_RAW_SCALAR(vaxpy, Axpy, 0)
BELAY_RAW_SCALAR(vshl, ShiftLeft, 0)
BELAY_RAW_COMPARE(lt, 0) BELAY_RAW_COMPARE(gt, 1) BELAY_RAW_COMPARE(eq, 2)
BELAY_RAW_COMPARE(le, 3) BELAY_RAW_COMPARE(ge, 4) BELAY_RAW_COMPARE(ne, 5)
BELAY_RAW_REDUCE(vcmax, WholeReduceMax) BELAY_RAW_REDUCE(vcmin, WholeReduceMin) BELAY_RAW_REDUCE(vcpadd, PairReduceSum)
BELAY_RAW_REDUCE(vcgadd, BlockReduceSum) BELAY_RAW_REDUCE(vcgmax, BlockReduceMax) BELAY_RAW_REDUCE(vcgmin, BlockReduceMin)

BELAY_RAW_CAST(f162f32, float, half, NONE) BELAY_RAW_CAST(bf162f32, float, bfloat16_t, NONE)
BELAY_RAW_CAST(s162f32, float, int16_t, NONE) BELAY_RAW_CAST(s322f32, float, int32_t, NONE)
BELAY_RAW_CAST(f322f16, half, float, NONE) BELAY_RAW_CAST(f322f16o, half, float, ODD) BELAY_RAW_CAST(deq, half, int32_t, NONE)
BELAY_RAW_CAST(s82f16, half, int8_t, NONE) BELAY_RAW_CAST(u82f16, half, uint8_t, NONE)
BELAY_RAW_CAST(s162f16, half, int16_t, NONE) BELAY_RAW_CAST(s42f16, half, int4b_t, NONE)
BELAY_RAW_CAST(f162s8, int8_t, half, NONE) BELAY_RAW_CAST(f162u8, uint8_t, half, NONE) BELAY_RAW_CAST(f162s4, int4b_t, half, NONE)
BELAY_RAW_CAST(s322s16, int16_t, int32_t, NONE) BELAY_RAW_CAST(s322s64, int64_t, int32_t, NONE)
BELAY_RAW_CAST(s642s32, int32_t, int64_t, NONE)
BELAY_RAW_ROUNDINGS(f322f16, half, float) BELAY_RAW_ROUNDINGS(f322bf16, bfloat16_t, float) BELAY_RAW_ROUNDINGS(f322f32, float, float)
BELAY_RAW_ROUNDINGS(f322s16, int16_t, float) BELAY_RAW_ROUNDINGS(f322s32, int32_t, float) BELAY_RAW_ROUNDINGS(f322s64, int64_t, float)
BELAY_RAW_ROUNDINGS(f162s8, int8_t, half) BELAY_RAW_ROUNDINGS(f162u8, uint8_t, half) BELAY_RAW_ROUNDINGS(f162s4, int4b_t, half)
BELAY_RAW_ROUNDINGS(f162s16, int16_t, half) BELAY_RAW_ROUNDINGS(f162s32, int32_t, half) BELAY_RAW_ROUNDINGS(s162f16, half, int16_t)
BELAY_RAW_ROUNDINGS(bf162s32, int32_t, bfloat16_t) BELAY_RAW_ROUNDINGS(s322f32, float, int32_t) BELAY_RAW_ROUNDINGS(s642f32, float, int64_t)

BELAY_RAW_COPY(copy_gm_to_ubuf, local, global)
BELAY_RAW_COPY(copy_ubuf_to_gm, global, local)
BELAY_RAW_COPY(copy_ubuf_to_ubuf, local, local)
BELAY_RAW_PADDED_COPIES(b8, uint8_t)
BELAY_RAW_PADDED_COPIES(b16, uint16_t)
BELAY_RAW_PADDED_COPIES(b32, uint32_t)

template <typename T>
inline void vshr(T* dst, const T* src, AscendC::PrimT<T> distance, int64_t repeats, int dstBlk, int srcBlk, int dstRep, int srcRep, bool rounds)
{
    AscendC::UnaryRepeatParams strides(dstBlk, srcBlk, dstRep, srcRep);
    __belay_ShiftRight(BELAY_TYPE(T), BELAY_TYPE(T), BELAY_LOCAL(dst), BELAY_LOCAL(src), &distance, rounds, false, 0, repeats, &strides);
}
// In its second mode it adds to the accumulator, and writes no tensor.
template <typename T>
inline void vcadd(void* dst, const T* src, int repeats, int dstRep, int srcBlk, int srcRep, bool accumulates = false)
{
    if (accumulates) __belay_accumulate(BELAY_TYPE(T), BELAY_LOCAL(src), repeats, srcBlk, srcRep);
    else __belay_WholeReduceSum(BELAY_TYPE(T), BELAY_LOCAL((T*)dst), BELAY_LOCAL(src), 0, false, 0, repeats, dstRep, srcBlk, srcRep);
}
template <typename T, typename... S> inline void vector_dup(T* dst, AscendC::PrimT<T> scalar, int64_t repeats, S... strides)
{
    __belay_Duplicate(BELAY_TYPE(T), BELAY_TYPE(T), BELAY_LOCAL(dst), 0, &scalar, 0, false, 0, repeats, __belay::at(__belay::unary(strides...)));
}
template <typename T> inline void vcopy(T* dst, const T* src, int64_t repeats, uint16_t dstBlk, uint16_t srcBlk, uint16_t dstRep, uint16_t srcRep)
{
    AscendC::CopyRepeatParams strides(dstBlk, srcBlk, dstRep, srcRep);
    __belay_Copy(BELAY_TYPE(T), BELAY_TYPE(T), BELAY_LOCAL(dst), BELAY_LOCAL(src), 0, 0, false, 0, repeats, &strides);
}
template <typename T> inline void vbrcb(T* dst, const T* src, int dstBlk, int dstRep, int64_t repeats)
{
    __belay_Brcb(BELAY_TYPE(T), BELAY_LOCAL(dst), BELAY_LOCAL(src), repeats, dstBlk, dstRep);
}
// In mode 1 the comparison register holds the scalar, and `src1` the bits.
template <typename T>
inline void vsel(T* dst, const T* src0, const void* src1, int64_t repeats, int dstBlk, int src0Blk, int src1Blk, int dstRep,
                 int src0Rep, int src1Rep, int mode = 0, bool = false, bool = false)
{
    AscendC::BinaryRepeatParams strides(dstBlk, src0Blk, src1Blk, dstRep, src0Rep, src1Rep);
    AscendC::LocalTensor<T> second = __belay::local((const T*)src1);
    if (mode == 1) __belay_Select(BELAY_TYPE(T), BELAY_LOCAL(dst), &second, BELAY_LOCAL(src0), 0, true, 1, false, 0, repeats, &strides);
    else __belay_Select(BELAY_TYPE(T), BELAY_LOCAL(dst), 0, BELAY_LOCAL(src0), &second, false, mode, false, 0, repeats, &strides);
}
inline void set_cmpmask(const void* src) { __belay_SetCmpMask(BELAY_LOCAL((const uint8_t*)src)); }
inline void get_cmpmask(void* dst) { __belay_GetCmpMask(BELAY_LOCAL((uint8_t*)dst)); }

inline void set_vector_mask(uint64_t high, uint64_t low) { __belay_SetVectorMask(high, low); }
inline void set_mask_count() { __belay_SetMaskCount(); }
inline void set_mask_norm() { __belay_SetMaskNorm(); }
inline void set_deqscale(half scale) { __belay_SetDeqScale(scale); }
inline void set_mov_pad_val(uint64_t bits) { __belay_SetPadValue(BELAY_TYPE(uint64_t), &bits); }
inline int64_t get_acc_val() { return __belay_accumulator_bits(); }
namespace AscendC {
/// The bits of the accumulator, where `GetAccVal<T>` gives its value.
__aicore__ inline int64_t GetAccVal() { return get_acc_val(); }
}
inline int64_t get_max_min_cnt() { return __belay_GetReduceMaxMinCount(); }

inline void set_atomic_none() { __belay_set_atomic_operation(__belay::NO_ATOMIC); }
inline void set_atomic_add() { __belay_set_atomic_operation(__belay::ATOMIC_ADD); }
inline void set_atomic_max() { __belay_set_atomic_operation(__belay::ATOMIC_MAX); }
inline void set_atomic_min() { __belay_set_atomic_operation(__belay::ATOMIC_MIN); }
inline void set_atomic_f16() { __belay_set_atomic_type(BELAY_TYPE(half)); }
inline void set_atomic_f32() { __belay_set_atomic_type(BELAY_TYPE(float)); }
inline void set_atomic_bf16() { __belay_set_atomic_type(BELAY_TYPE(bfloat16_t)); }
inline void set_atomic_s8() { __belay_set_atomic_type(BELAY_TYPE(int8_t)); }
inline void set_atomic_s16() { __belay_set_atomic_type(BELAY_TYPE(int16_t)); }
inline void set_atomic_s32() { __belay_set_atomic_type(BELAY_TYPE(int32_t)); }

// Of the control register, bit 48 keeps infinities and bit 56 is counter mode.
inline int64_t get_ctrl() { return __belay_control_register(); }
inline void set_ctrl(uint64_t bits)
{
    uint64_t changed = bits ^ __belay_control_register();
    if (changed >> 48 & 1) __belay_SetOverflow(bits >> 48 & 1);
    if (changed >> 56 & 1) bits >> 56 & 1 ? __belay_SetMaskCount() : __belay_SetMaskNorm();
}
inline uint64_t sbitset1(uint64_t bits, int64_t index) { return bits | uint64_t(1) << index; }
inline uint64_t sbitset0(uint64_t bits, int64_t index) { return bits & ~(uint64_t(1) << index); }
inline uint64_t get_imm(uint64_t value) { return value; }
int64_t get_para_base();

inline int64_t get_block_idx() { return __belay_block_index(); }
inline int64_t get_block_num() { return __belay_block_count(); }
inline int64_t get_subblockid() { return __belay_sub_block_index(); }
inline int64_t get_subblockdim() { return __belay_sub_block_count(); }
inline int64_t get_sys_cnt() { return __belay_system_cycle(); }
inline void trap() { __belay_Trap(); }

inline void pipe_barrier(pipe_t pipe) { __belay_PipeBarrier(pipe); }
inline void set_flag(pipe_t from, pipe_t to, int32_t id) { __belay_set_flag(from, to, id); }
inline void wait_flag(pipe_t from, pipe_t to, int32_t id) { __belay_wait_flag(from, to, id); }
inline void dsb(mem_dsb_t) { __belay_PipeBarrier(PIPE_ALL); }
inline void dcci(const void* address, uint64_t lines, uint64_t = CACHELINE_OUT) { __belay_flush_data_cache(address, lines == ENTIRE_DATA_CACHE); }
// The message has the mode in bits 4 and 5, and the flag in bits 8 to 11.
inline void ffts_cross_core_sync(pipe_t pipe, uint64_t message) { __belay_CrossCoreSetFlag(message >> 4 & 3, pipe, message >> 8 & 15); }
inline void wait_flag_dev(int64_t flagId) { __belay_CrossCoreWaitFlag(flagId); }
// The emulator keeps the flags between cores itself.
inline void set_ffts_base_addr(uint64_t) {}

// The library's inner layer, which some kernels call directly.
namespace AscendC {
inline uint16_t GetffstMsg(uint16_t mode, uint16_t flagId) { return 1 | (mode & 3) << 4 | (flagId & 15) << 8; }
template <typename T> inline void DataCopyGM2UBImpl(T* dst, const T* src, const DataCopyParams& params)
{
    DataCopy(__belay::local(dst), __belay::global(src), params);
}
template <typename T> inline void DataCopyUB2GMImpl(T* dst, const T* src, const DataCopyParams& params)
{
    DataCopy(__belay::global(dst), __belay::local(src), params);
}
template <typename T> inline void DataCopyUB2UBImpl(T* dst, const T* src, const DataCopyParams& params)
{
    DataCopy(__belay::local(dst), __belay::local(src), params);
}
#define BELAY_PADDED_COPY_IMPL(Params, Padding)                                                                        \
    template <typename T> inline void DataCopyPadGm2UBImpl(T* dst, const T* src, const Params& params, const Padding& padding) \
    {                                                                                                                  \
        DataCopyPad(__belay::local(dst), __belay::global(src), params, padding);                                       \
    }                                                                                                                  \
    template <typename T> inline void DataCopyPadUB2GMImpl(T* dst, const T* src, const Params& params)                 \
    {                                                                                                                  \
        DataCopyPad(__belay::global(dst), __belay::local(src), params);                                                \
    }
BELAY_PADDED_COPY_IMPL(DataCopyParams, DataCopyPadParams)
BELAY_PADDED_COPY_IMPL(DataCopyExtParams, DataCopyPadExtParams<PrimT<T>>)
template <typename T> inline void DuplicateImpl(T* dst, PrimT<T> scalar, int32_t count) { Duplicate(__belay::local(dst), scalar, count); }
template <typename T, bool isSetMask = true>
inline void DuplicateImpl(T* dst, PrimT<T> scalar, const LaneMask& mask, int repeats, int dstBlk, int dstRep)
{
    Duplicate<T, isSetMask>(__belay::local(dst), scalar, mask, repeats, dstBlk, dstRep);
}
template <typename T> inline void DuplicateIntrinsicsImpl(T* dst, PrimT<T> scalar, int repeats, int dstBlk, int dstRep)
{
    vector_dup(dst, scalar, repeats, dstBlk, 1, dstRep, 0);
}
template <typename T, typename... Rest> inline void BlockReduceSumIntrinsicsImpl(T* dst, const T* src, Rest... rest) { vcgadd(dst, src, rest...); }
template <typename T, typename... Rest> inline void BlockReduceMaxIntrinsicsImpl(T* dst, const T* src, Rest... rest) { vcgmax(dst, src, rest...); }
template <typename T, typename... Rest> inline void BlockReduceMinIntrinsicsImpl(T* dst, const T* src, Rest... rest) { vcgmin(dst, src, rest...); }
}
