// Views of on-chip and global memory. The emulator reads these classes by their layout.
#pragma once
#include "types.h"

extern "C" {
void* __belay_local_element(const void* tensor, uint32_t index, int type, int access);
void* __belay_global_element(const void* tensor, int64_t index, int type, int access);
uint64_t __belay_local_address(const void* tensor);
void __belay_size_unset();
uint16_t __belay_keep_shape(const void* shape, uint32_t sizeBytes);
void __belay_recall_shape(uint16_t id, void* shape);
void __belay_set_user_tag(const void* tensor, int32_t tag);
int32_t __belay_user_tag(const void* tensor);
}

namespace __belay {
enum Access { READ, WRITE, REFERENCE };

template <typename T> constexpr uint64_t bytesOf(uint64_t count)
{
    if constexpr (Element<T>::code == Element<AscendC::int4b_t>::code) return count / 2;
    else return count * sizeof(typename Element<T>::Type);
}

// `left + right` and its relatives, computed once the assignment names the destination.
template <typename T, char symbol> struct Formula { const void *left, *right; };
template <typename T> struct Comparison { const void *left, *right; AscendC::CMPMODE mode; };
}

namespace AscendC {
struct ShapeInfo {
    ShapeInfo() {}
    ShapeInfo(uint8_t dimensions, const uint32_t sizes[], DataFormat format = DataFormat::ND)
        : ShapeInfo(dimensions, sizes, dimensions, sizes, format) {}
    ShapeInfo(uint8_t dimensions, const uint32_t sizes[], uint8_t originalDimensions, const uint32_t originalSizes[],
              DataFormat format)
        : shapeDim(dimensions), originalShapeDim(originalDimensions), dataFormat(format)
    {
        for (int i = 0; i < dimensions; i++) shape[i] = sizes[i];
        for (int i = 0; i < originalDimensions; i++) originalShape[i] = originalSizes[i];
    }
    uint8_t shapeDim = 0, originalShapeDim = 0;
    DataFormat dataFormat = DataFormat::ND;
    uint8_t reserved = 0;
    uint32_t shape[8] = {}, originalShape[8] = {};
};

__aicore__ inline uint64_t GetShapeSize(const ShapeInfo& info)
{
    uint64_t size = 1;
    for (int i = 0; i < info.shapeDim; i++) size *= info.shape[i];
    return size;
}

struct TBuffAddr {
    uint32_t dataLen = 0;
    uint32_t bufferAddr = 0;
    TBufHandle bufferHandle = nullptr;
    uint8_t logicPos = 0;
    // Few tensors have a shape, so the emulator keeps it and tensors stay cheap to copy.
    uint16_t shapeId = 0;
    // Where the buffer that holds the tensor ends; 0 when only the end of the memory bounds it.
    uint32_t bufferEnd = 0;
};

template <typename T> class LocalTensor {
public:
    using PrimType = PrimT<T>;
    TBuffAddr address_;

    LocalTensor() = default;
    __aicore__ LocalTensor(TPosition position, uint32_t offsetBytes, uint32_t count)
    {
        address_.logicPos = uint8_t(position);
        InitBuffer(offsetBytes, count);
        address_.bufferEnd = (offsetBytes + address_.dataLen + 31) / 32 * 32;
    }
    __aicore__ explicit LocalTensor(const TBuffAddr& address) : address_(address) {}

    __aicore__ LocalTensor operator[](uint32_t offset) const
    {
        LocalTensor rest = *this;
        uint32_t offsetBytes = __belay::bytesOf<T>(offset);
        rest.address_.bufferAddr += offsetBytes;
        rest.address_.dataLen -= offsetBytes;
        return rest;
    }
    template <typename U> __aicore__ LocalTensor<U> ReinterpretCast() const { return LocalTensor<U>(address_); }

    __aicore__ PrimType GetValue(uint32_t index) const
    {
        if constexpr (BELAY_TYPE(T) == BELAY_TYPE(int4b_t)) {
            return *(uint8_t*)__belay_local_element(this, index / 2, BELAY_TYPE(uint8_t), __belay::READ) >> index % 2 * 4;
        } else {
            return *(PrimType*)__belay_local_element(this, index, BELAY_TYPE(T), __belay::READ);
        }
    }
    template <typename U> __aicore__ void SetValue(uint32_t index, U value) const
    {
        if constexpr (BELAY_TYPE(T) == BELAY_TYPE(int4b_t)) {
            uint8_t& pair = *(uint8_t*)__belay_local_element(this, index / 2, BELAY_TYPE(uint8_t), __belay::WRITE);
            pair = (pair & (0xf0 >> index % 2 * 4)) | (int4b_t(value).storage << index % 2 * 4);
        } else {
            *(PrimType*)__belay_local_element(this, index, BELAY_TYPE(T), __belay::WRITE) = static_cast<PrimType>(value);
        }
    }
    __aicore__ PrimType& operator()(uint32_t index) const
    {
        return *(PrimType*)__belay_local_element(this, index, BELAY_TYPE(T), __belay::REFERENCE);
    }

#ifdef ASCENDC_CPU_DEBUG
    using PhysicalAddress = PrimType*;
    void Print(uint32_t count) const { DumpTensor(*this, 0, count); }
    void Print() const { Print(GetSize()); }
#else
    using PhysicalAddress = uint64_t;
#endif
    __aicore__ PhysicalAddress GetPhyAddr(uint32_t offset = 0) const
    {
        return (PhysicalAddress)(__belay_local_address(this) + __belay::bytesOf<T>(offset));
    }
    __aicore__ uint32_t GetSize() const { return uint64_t(address_.dataLen) * 2 / __belay::bytesOf<T>(2); }
    __aicore__ void SetSize(uint32_t count) { address_.dataLen = __belay::bytesOf<T>(count); }
    __aicore__ uint32_t GetLength() const { return address_.dataLen; }
    __aicore__ void SetBufferLen(uint32_t lengthBytes) { address_.dataLen = lengthBytes; }
    __aicore__ int32_t GetPosition() const { return address_.logicPos; }
    __aicore__ TBufHandle GetBufferHandle() const { return address_.bufferHandle; }
    __aicore__ void SetAddr(const TBuffAddr& address) { address_ = address; }
    template <typename U> __aicore__ void SetAddrWithOffset(const LocalTensor<U>& source, uint32_t offset)
    {
        address_ = source.address_;
        address_.bufferAddr += __belay::bytesOf<U>(offset);
    }
    __aicore__ void InitBuffer(uint32_t offsetBytes, uint32_t count)
    {
        address_.bufferAddr = offsetBytes;
        address_.bufferHandle = nullptr;
        address_.bufferEnd = 0;
        SetSize(count);
    }
    __aicore__ void SetUserTag(TTagType tag) { __belay_set_user_tag(this, tag); }
    __aicore__ TTagType GetUserTag() const { return __belay_user_tag(this); }
    __aicore__ void SetShapeInfo(const ShapeInfo& info) { address_.shapeId = __belay_keep_shape(&info, sizeof(info)); }
    __aicore__ ShapeInfo GetShapeInfo() const
    {
        ShapeInfo info;
        __belay_recall_shape(address_.shapeId, &info);
        return info;
    }

    __belay::Formula<T, '+'> operator+(const LocalTensor& right) const { return {this, &right}; }
    __belay::Formula<T, '-'> operator-(const LocalTensor& right) const { return {this, &right}; }
    __belay::Formula<T, '*'> operator*(const LocalTensor& right) const { return {this, &right}; }
    __belay::Formula<T, '/'> operator/(const LocalTensor& right) const { return {this, &right}; }
    __belay::Formula<T, '&'> operator&(const LocalTensor& right) const { return {this, &right}; }
    __belay::Formula<T, '|'> operator|(const LocalTensor& right) const { return {this, &right}; }
    __belay::Comparison<T> operator<(const LocalTensor& right) const { return {this, &right, CMPMODE::LT}; }
    __belay::Comparison<T> operator>(const LocalTensor& right) const { return {this, &right, CMPMODE::GT}; }
    __belay::Comparison<T> operator==(const LocalTensor& right) const { return {this, &right, CMPMODE::EQ}; }
    __belay::Comparison<T> operator<=(const LocalTensor& right) const { return {this, &right, CMPMODE::LE}; }
    __belay::Comparison<T> operator>=(const LocalTensor& right) const { return {this, &right, CMPMODE::GE}; }
    __belay::Comparison<T> operator!=(const LocalTensor& right) const { return {this, &right, CMPMODE::NE}; }
    template <char symbol> __aicore__ void operator=(const __belay::Formula<T, symbol>& formula)
    {
        const LocalTensor &left = *(const LocalTensor*)formula.left, &right = *(const LocalTensor*)formula.right;
        if constexpr (symbol == '+') Add(*this, left, right, GetSize());
        if constexpr (symbol == '-') Sub(*this, left, right, GetSize());
        if constexpr (symbol == '*') Mul(*this, left, right, GetSize());
        if constexpr (symbol == '/') Div(*this, left, right, GetSize());
        if constexpr (symbol == '&') And(*this, left, right, GetSize());
        if constexpr (symbol == '|') Or(*this, left, right, GetSize());
    }
    template <typename U> __aicore__ void operator=(const __belay::Comparison<U>& test)
    {
        const LocalTensor<U> &left = *(const LocalTensor<U>*)test.left, &right = *(const LocalTensor<U>*)test.right;
        Compare(*this, left, right, test.mode, left.GetSize());
    }
};

template <typename T> class GlobalTensor {
public:
    using PrimType = PrimT<T>;
    PrimType* address_ = nullptr;
    uint64_t bufferSize_ = 0;
    uint16_t shapeId_ = 0;
    bool hasSize_ = false;

    __aicore__ void SetGlobalBuffer(const PrimType* buffer, uint64_t count)
    {
        address_ = (PrimType*)buffer;
        bufferSize_ = count;
        hasSize_ = true;
    }
    __aicore__ void SetGlobalBuffer(const PrimType* buffer)
    {
        address_ = (PrimType*)buffer;
        hasSize_ = false;
    }
    __aicore__ GlobalTensor operator[](int64_t offset) const
    {
        GlobalTensor rest = *this;
        if constexpr (BELAY_TYPE(T) == BELAY_TYPE(int4b_t)) rest.address_ += offset / 2;
        else rest.address_ += offset;
        rest.bufferSize_ -= offset;
        return rest;
    }
    template <typename U> __aicore__ GlobalTensor<U> ReinterpretCast() const
    {
        GlobalTensor<U> other;
        other.address_ = (PrimT<U>*)address_;
        other.bufferSize_ = __belay::bytesOf<T>(bufferSize_) * 2 / __belay::bytesOf<U>(2);
        other.hasSize_ = hasSize_;
        return other;
    }

    __aicore__ PrimType GetValue(int64_t index) const
    {
        return *(PrimType*)__belay_global_element(this, index, BELAY_TYPE(T), __belay::READ);
    }
    __aicore__ void SetValue(int64_t index, PrimType value) const
    {
        *(PrimType*)__belay_global_element(this, index, BELAY_TYPE(T), __belay::WRITE) = value;
    }
    __aicore__ PrimType& operator()(int64_t index) const
    {
        return *(PrimType*)__belay_global_element(this, index, BELAY_TYPE(T), __belay::REFERENCE);
    }

    __aicore__ PrimType* GetPhyAddr(int64_t offset = 0) const { return (*this)[offset].address_; }
    __aicore__ uint64_t GetSize() const
    {
        if (!hasSize_) __belay_size_unset();
        return bufferSize_;
    }
    __aicore__ void SetShapeInfo(const ShapeInfo& info) { shapeId_ = __belay_keep_shape(&info, sizeof(info)); }
    __aicore__ ShapeInfo GetShapeInfo() const
    {
        ShapeInfo info;
        __belay_recall_shape(shapeId_, &info);
        return info;
    }
    // The L2 cache changes timing, but no result.
    template <CacheRwMode mode = CacheRwMode::RW> __aicore__ void SetL2CacheHint(CacheMode) {}
};
}
