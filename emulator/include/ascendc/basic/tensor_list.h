// An operator input that holds several tensors.
#pragma once
#include "tensor.h"

namespace AscendC {
template <typename T> class TensorDesc {
public:
    __aicore__ void SetShapeAddr(uint64_t* storage) { shape_ = storage; }
    __aicore__ uint64_t GetDim() const { return dimensions_; }
    __aicore__ uint64_t GetIndex() const { return index_; }
    __aicore__ uint64_t GetShape(uint32_t axis) const { return shape_[axis]; }
    __aicore__ T* GetDataPtr() const { return data_; }
    __aicore__ GlobalTensor<T> GetDataObj() const
    {
        uint64_t count = 1;
        for (uint32_t axis = 0; axis < dimensions_; axis++) count *= shape_[axis];
        GlobalTensor<T> tensor;
        tensor.SetGlobalBuffer(data_, count);
        return tensor;
    }

    uint32_t dimensions_ = 0, index_ = 0;
    uint64_t* shape_ = nullptr;
    T* data_ = nullptr;
};

// The list is made of 64-bit words: the byte offset of the data pointers, a record for each tensor, then the pointers.
// A record is a word with the number of dimensions below and a count or an index above, followed by the shape.
class ListTensorDesc {
public:
    ListTensorDesc() = default;
    __aicore__ ListTensorDesc(void* data, uint32_t = 0xffffffff, uint32_t = 0xffffffff) : words_((uint64_t*)data) {}
    __aicore__ void Init(void* data, uint32_t = 0xffffffff, uint32_t = 0xffffffff) { words_ = (uint64_t*)data; }

    __aicore__ uint32_t GetSize() const
    {
        uint32_t count = words_[1] >> 32;
        return count != 0 ? count : (words_[words_[0] / 8 - RecordWords()] >> 32) + 1;
    }
    template <typename T> __aicore__ T* GetDataPtr(uint32_t index) const { return (T*)words_[words_[0] / 8 + index]; }
    template <typename T> __aicore__ void GetDesc(TensorDesc<T>& desc, uint32_t index) const
    {
        desc.dimensions_ = uint32_t(words_[1]);
        desc.index_ = index;
        desc.data_ = GetDataPtr<T>(index);
        if (desc.shape_ == nullptr) return;
        for (uint32_t axis = 0; axis < desc.dimensions_; axis++) desc.shape_[axis] = words_[2 + index * RecordWords() + axis];
    }

private:
    __aicore__ uint32_t RecordWords() const { return uint32_t(words_[1]) == 0 ? 2 : uint32_t(words_[1]) + 1; }
    uint64_t* words_ = nullptr;
};
}
