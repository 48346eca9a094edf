// Printing and assertions in kernels.
#pragma once
#include <assert.h>
#include <stdio.h>
#include "tensor.h"

extern "C" {
void __belay_DumpTensor(int type, const void* tensor, bool isGlobal, uint32_t label, uint32_t count, const void* shape);
void __belay_Trap();
}

#define ascendc_assert(condition, ...) assert(condition)
#define ASCENDC_DEBUG_ASSERT(...)
#define KERNEL_LOG(...)
// The vendor's build for a device drops these without compiling their arguments.
#ifdef ASCENDC_CPU_DEBUG
#define ASSERT(...) assert((__VA_ARGS__))
#define ASCENDC_ASSERT(condition, ...) assert(condition)
#else
#define ASSERT(...)
#define ASCENDC_ASSERT(...)
#endif
#define ASSERT_MSG(condition, ...) assert(condition)

namespace AscendC {
using ::printf;
template <typename... Values> __aicore__ inline void PRINTF(const char* format, Values... values) { printf(format, values...); }
__aicore__ inline void Trap() { __belay_Trap(); }
__aicore__ inline void PrintTimeStamp(uint32_t label)
{
    printf("TimeStamp: desc=%u, cycle=%ld\n", label, GetSystemCycle());
}

#define BELAY_DUMP(Tensor, isGlobal)                                                                                   \
    template <typename T> __aicore__ inline void DumpTensor(const Tensor<T>& tensor, uint32_t label, uint32_t count)   \
    {                                                                                                                  \
        __belay_DumpTensor(BELAY_TYPE(T), &tensor, isGlobal, label, count, 0);                                         \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    __aicore__ inline void DumpTensor(const Tensor<T>& tensor, uint32_t label, uint32_t count, const ShapeInfo& shape) \
    {                                                                                                                  \
        __belay_DumpTensor(BELAY_TYPE(T), &tensor, isGlobal, label, count, &shape);                                    \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    __aicore__ inline void DumpAccChkPoint(const Tensor<T>& tensor, uint32_t label, uint32_t offset, uint32_t count)   \
    {                                                                                                                  \
        DumpTensor(tensor[offset], label, count);                                                                      \
    }
BELAY_DUMP(LocalTensor, false)
BELAY_DUMP(GlobalTensor, true)
#undef BELAY_DUMP
}
