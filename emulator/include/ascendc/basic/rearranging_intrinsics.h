// The compiler's raw intrinsics behind Gather, GatherMask, Transpose, TransDataTo5HD and Sort32.
#pragma once
#include "gather.h"
#include "intrinsics.h"
#include "sort.h"
#include "transpose.h"

// The count in the mask register, or -1 outside counter mode.
extern "C" int64_t __belay_mask_counter();
BELAY_ROUTINE(vreducev2)

template <typename T>
__aicore__ inline void vgather(T* dst, const uint32_t* offsets, uint32_t srcAddress, uint16_t dstRepeatStride, uint8_t repeats)
{
    auto target = __belay::local(dst), source = __belay::local((T*)uint64_t(srcAddress));
    auto list = __belay::local(offsets);
    __belay_Gather(BELAY_TYPE(T), &target, &source, &list, 0, 0, repeats, dstRepeatStride);
}

template <typename T>
__aicore__ inline void vgatherb(T* dst, const uint32_t* offsets, uint32_t srcAddress, uint16_t dstRepeatStride,
                                uint8_t dstBlockStride, uint8_t repeats)
{
    auto target = __belay::local(dst), source = __belay::local((T*)uint64_t(srcAddress));
    auto list = __belay::local(offsets);
    __belay_Gatherb(BELAY_TYPE(T), &target, &source, &list, repeats, dstBlockStride, dstRepeatStride);
}

// Pattern 0 takes its bits from `bits`.
template <typename T>
__aicore__ inline void vreducev2(T* dst, const T* src, const void* bits, uint16_t repeats, uint8_t blockStride,
                                 uint8_t pattern, uint16_t repeatStride, uint8_t bitsRepeatStride)
{
    int64_t count = __belay_mask_counter();
    auto target = __belay::local(dst), source = __belay::local(src), list = pattern ? source : __belay::local((const T*)bits);
    BELAY_RUN(vreducev2, target, source, pattern ? __belay::Argument(pattern) : __belay::Argument(list), count >= 0, count,
              repeats, blockStride, repeatStride, bitsRepeatStride)
}
__aicore__ inline int64_t get_rsvd_cnt() { return __belay_routine_result(0); }

template <typename T> __aicore__ inline void vtranspose(T* dst, const T* src)
{
    AscendC::Transpose(__belay::local(dst), __belay::local(src));
}

template <typename T> __aicore__ inline void vbitsort(T* dst, const T* scores, const uint32_t* indices, uint8_t repeats)
{
    AscendC::Sort32(__belay::local(dst), __belay::local(scores), __belay::local(indices), repeats);
}

// Each of these registers holds eight addresses, and an instruction reads two in a row.
enum ub_addr8_t { VA0, VA1, VA2, VA3, VA4, VA5, VA6, VA7 };
inline thread_local uint64_t __belay_address_registers[64];

__aicore__ inline void set_va_reg_sb(ub_addr8_t name, const uint64_t* addresses)
{
    for (int i = 0; i < 8; i++) __belay_address_registers[8 * name + i] = addresses[i];
}

#define BELAY_NCHW_CONVERSION(suffix, T)                                                                               \
    __aicore__ inline void scatter_vnchwconv_##suffix(ub_addr8_t dst, ub_addr8_t src, uint8_t repeats, uint16_t dstStride, \
                                                      uint16_t srcStride, bool dstHighHalf = false, bool srcHighHalf = false) \
    {                                                                                                                  \
        AscendC::TransDataTo5HD<T>(__belay_address_registers + 8 * dst, __belay_address_registers + 8 * src,           \
                                   {dstHighHalf, srcHighHalf, repeats, dstStride, srcStride});                         \
    }
BELAY_NCHW_CONVERSION(b8, uint8_t) BELAY_NCHW_CONVERSION(b16, uint16_t) BELAY_NCHW_CONVERSION(b32, uint32_t)
#undef BELAY_NCHW_CONVERSION
