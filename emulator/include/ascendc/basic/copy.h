// Copies between global and on-chip memory, and their atomic modes.
#pragma once
#include "tensor.h"

namespace __belay {
enum GlobalSide { NEITHER, DESTINATION, SOURCE };
enum Atomic { NO_ATOMIC, ATOMIC_ADD, ATOMIC_MAX, ATOMIC_MIN };
}

extern "C" {
// A null `params` means the count form.
void __belay_DataCopy(int type, int globalSide, const void* dst, const void* src, uint32_t count, const void* params);
void __belay_DataCopyPad(int type, int globalSide, const void* dst, const void* src, const void* params, bool isExtended,
                         const void* padding, const void* paddingValue);
void __belay_SetPadValue(int type, const void* value);
void __belay_set_atomic_operation(int operation);
void __belay_set_atomic_type(int type);
void __belay_SetAtomic(int operation, int type);
}

namespace AscendC {
// `written` keeps the constructor's arguments whole, so that a rule can tell when one did not fit.
struct DataCopyParams {
    constexpr DataCopyParams() {}
    constexpr DataCopyParams([[belay::wide]] uint16_t count, [[belay::wide]] uint16_t length,
                             [[belay::wide]] uint16_t sourceGap, [[belay::wide]] uint16_t destinationGap)
        : blockCount(count), blockLen(length), srcStride(sourceGap), dstStride(destinationGap),
          written{int32_t(count), int32_t(length), int32_t(sourceGap), int32_t(destinationGap)} {}
    uint16_t blockCount = 1, blockLen = 0;
    union { uint16_t srcStride = 0; uint16_t srcGap; };
    union { uint16_t dstStride = 0; uint16_t dstGap; };
    int32_t written[4] = {};
};

struct DataCopyExtParams {
    constexpr DataCopyExtParams() {}
    constexpr DataCopyExtParams([[belay::wide]] uint16_t count, uint32_t lengthBytes, uint32_t sourceGap,
                                uint32_t destinationGap, uint32_t reserved)
        : blockCount(count), blockLen(lengthBytes), srcStride(sourceGap), dstStride(destinationGap), rsv(reserved),
          written(count) {}
    uint16_t blockCount = 1;
    uint32_t blockLen = 0, srcStride = 0, dstStride = 0, rsv = 0;
    int32_t written = 0;
};

template <typename T> struct DataCopyPadExtParams {
    constexpr DataCopyPadExtParams() {}
    constexpr DataCopyPadExtParams(bool usesValue, uint8_t left, uint8_t right, T value)
        : isPad(usesValue), leftPadding(left), rightPadding(right), paddingValue(value) {}
    bool isPad = false;
    uint8_t leftPadding = 0, rightPadding = 0;
    T paddingValue = 0;
};

// Its `paddingValue` holds the bits of an element.
struct DataCopyPadParams {
    constexpr DataCopyPadParams() {}
    constexpr DataCopyPadParams(bool usesValue, uint8_t left, uint8_t right, uint64_t value)
        : isPad(usesValue), leftPadding(left), rightPadding(right), paddingValue(value) {}
    bool isPad = false;
    uint8_t leftPadding = 0, rightPadding = 0;
    uint64_t paddingValue = 0;
};

#define BELAY_DATA_COPY(Destination, Source, side)                                                                     \
    template <typename T> __aicore__ inline void DataCopy(const Destination<T>& dst, const Source<T>& src, uint32_t count) \
    {                                                                                                                  \
        __belay_DataCopy(BELAY_TYPE(T), __belay::side, &dst, &src, count, 0);                                          \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    __aicore__ inline void DataCopy(const Destination<T>& dst, const Source<T>& src, const DataCopyParams& params)     \
    {                                                                                                                  \
        __belay_DataCopy(BELAY_TYPE(T), __belay::side, &dst, &src, 0, &params);                                        \
    }
BELAY_DATA_COPY(LocalTensor, GlobalTensor, SOURCE)
BELAY_DATA_COPY(GlobalTensor, LocalTensor, DESTINATION)
#undef BELAY_DATA_COPY
// The copies from one LocalTensor to another depend on the destination, so cube/format_copy.h defines them.
template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<T>& src, const DataCopyParams& params);

template <typename T>
__aicore__ inline void DataCopyPad(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const DataCopyExtParams& params,
                                   const DataCopyPadExtParams<PrimT<T>>& padding)
{
    __belay_DataCopyPad(BELAY_TYPE(T), __belay::SOURCE, &dst, &src, &params, true, &padding, &padding.paddingValue);
}
template <typename T>
__aicore__ inline void DataCopyPad(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const DataCopyParams& params,
                                   const DataCopyPadParams& padding)
{
    __belay_DataCopyPad(BELAY_TYPE(T), __belay::SOURCE, &dst, &src, &params, false, &padding, &padding.paddingValue);
}
template <typename T>
__aicore__ inline void DataCopyPad(const GlobalTensor<T>& dst, const LocalTensor<T>& src, const DataCopyExtParams& params)
{
    __belay_DataCopyPad(BELAY_TYPE(T), __belay::DESTINATION, &dst, &src, &params, true, 0, 0);
}
template <typename T>
__aicore__ inline void DataCopyPad(const GlobalTensor<T>& dst, const LocalTensor<T>& src, const DataCopyParams& params)
{
    __belay_DataCopyPad(BELAY_TYPE(T), __belay::DESTINATION, &dst, &src, &params, false, 0, 0);
}
template <typename T, TPosition position = TPosition::MAX> __aicore__ inline void SetPadValue(T value)
{
    __belay_SetPadValue(BELAY_TYPE(T), &value);
}

template <typename T> __aicore__ inline void SetAtomicAdd() { __belay_SetAtomic(__belay::ATOMIC_ADD, BELAY_TYPE(T)); }
template <typename T> __aicore__ inline void SetAtomicMax() { __belay_SetAtomic(__belay::ATOMIC_MAX, BELAY_TYPE(T)); }
template <typename T> __aicore__ inline void SetAtomicMin() { __belay_SetAtomic(__belay::ATOMIC_MIN, BELAY_TYPE(T)); }
template <typename T> __aicore__ inline void SetAtomicType() { __belay_set_atomic_type(BELAY_TYPE(T)); }
__aicore__ inline void SetAtomicNone() { __belay_set_atomic_operation(__belay::NO_ATOMIC); }
}
