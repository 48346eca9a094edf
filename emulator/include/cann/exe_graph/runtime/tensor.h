// Shapes, tensors and attributes as an operator's host functions see them. host/operator/context.ts lays them out.
#pragma once
#include <algorithm>
#include <array>
#include <cstring>
#include <initializer_list>
#include <limits>
#include "graph/types.h"

namespace gert {
struct Shape {
    static constexpr size_t kMaxDimNum = 25;
    static constexpr int64_t kInvalidDimValue = INT64_MIN;
    Shape() = default;
    Shape(const std::initializer_list<int64_t>& dims)
    {
        for (int64_t length : dims) AppendDim(length);
    }
    /// The number of elements; 1 for a scalar.
    int64_t GetShapeSize() const
    {
        int64_t size = 1;
        for (size_t axis = 0; axis < dimCount_; axis++) size *= dims_[axis];
        return size;
    }
    bool IsScalar() const { return dimCount_ == 0; }
    void SetScalar() { dimCount_ = 0; }
    size_t GetDimNum() const { return dimCount_; }
    void SetDimNum(size_t count) { dimCount_ = count; }
    int64_t GetDim(size_t axis) const { return axis < kMaxDimNum ? dims_[axis] : kInvalidDimValue; }
    void SetDim(size_t axis, int64_t length)
    {
        if (axis >= kMaxDimNum) return;
        dims_[axis] = length;
        if (dimCount_ < axis) dimCount_ = axis;
    }
    Shape& AppendDim(int64_t length)
    {
        if (dimCount_ < kMaxDimNum) dims_[dimCount_++] = length;
        return *this;
    }
    const int64_t& operator[](size_t axis) const { return dims_[axis]; }
    int64_t& operator[](size_t axis) { return dims_[axis]; }
    bool operator==(const Shape& other) const
    {
        if (dimCount_ != other.dimCount_) return false;
        for (size_t axis = 0; axis < dimCount_; axis++) {
            if (dims_[axis] != other.dims_[axis]) return false;
        }
        return true;
    }
    bool operator!=(const Shape& other) const { return !(*this == other); }

private:
    size_t dimCount_ = 0;
    int64_t dims_[kMaxDimNum] = {};
};

/// The logical shape, and the shape in memory. They differ for formats such as NZ.
struct StorageShape {
    StorageShape() = default;
    StorageShape(const std::initializer_list<int64_t>& origin, const std::initializer_list<int64_t>& storage)
        : origin_(origin), storage_(storage) {}
    const Shape& GetOriginShape() const { return origin_; }
    const Shape& GetStorageShape() const { return storage_; }
    const Shape& GetShape() const { return origin_; }
    Shape& MutableOriginShape() { return origin_; }
    Shape& MutableStorageShape() { return storage_; }
    bool operator==(const StorageShape& other) const { return origin_ == other.origin_ && storage_ == other.storage_; }
    bool operator!=(const StorageShape& other) const { return !(*this == other); }

private:
    Shape origin_, storage_;
};

struct StorageFormat {
    ge::Format GetOriginFormat() const { return origin_; }
    ge::Format GetStorageFormat() const { return storage_; }
    void SetOriginFormat(ge::Format format) { origin_ = format; }
    void SetStorageFormat(ge::Format format) { storage_ = format; }
    bool operator==(const StorageFormat& other) const { return origin_ == other.origin_ && storage_ == other.storage_; }
    bool operator!=(const StorageFormat& other) const { return !(*this == other); }

private:
    ge::Format origin_ = ge::FORMAT_ND, storage_ = ge::FORMAT_ND;
};

enum TensorPlacement { kOnDeviceHbm, kOnHost, kFollowing, kOnDeviceP2p, kTensorPlacementEnd };

class CompileTimeTensorDesc {
public:
    ge::DataType GetDataType() const { return type_; }
    void SetDataType(ge::DataType type) { type_ = type; }
    const StorageFormat& GetFormat() const { return format_; }
    ge::Format GetOriginFormat() const { return format_.GetOriginFormat(); }
    ge::Format GetStorageFormat() const { return format_.GetStorageFormat(); }
    void SetOriginFormat(ge::Format format) { format_.SetOriginFormat(format); }
    void SetStorageFormat(ge::Format format) { format_.SetStorageFormat(format); }

protected:
    StorageFormat format_;
    ge::DataType type_ = ge::DT_FLOAT;
    TensorPlacement placement_ = kOnDeviceHbm;
};

class Tensor : public CompileTimeTensorDesc {
public:
    int64_t GetShapeSize() const { return shape_.GetStorageShape().GetShapeSize(); }
    const StorageShape& GetShape() const { return shape_; }
    StorageShape& GetShape() { return shape_; }
    const Shape& GetOriginShape() const { return shape_.GetOriginShape(); }
    const Shape& GetStorageShape() const { return shape_.GetStorageShape(); }
    Shape& MutableOriginShape() { return shape_.MutableOriginShape(); }
    Shape& MutableStorageShape() { return shape_.MutableStorageShape(); }
    /// The host can read it only for an input that is marked with `ValueDepend`.
    template <typename T> const T* GetData() const { return static_cast<const T*>(data_); }
    template <typename T> T* GetData() { return static_cast<T*>(data_); }
    const void* GetAddr() const { return data_; }
    void* GetAddr() { return data_; }
    /// In bytes.
    size_t GetSize() const { return sizeBytes_; }
    TensorPlacement GetPlacement() const { return placement_; }

private:
    void* data_ = nullptr;
    size_t sizeBytes_ = 0;
    StorageShape shape_;
};

class ContinuousVector {
public:
    size_t GetSize() const { return size_; }
    size_t GetCapacity() const { return size_; }
    const void* GetData() const { return data_; }
    void* MutableData() { return data_; }

protected:
    size_t size_;
    void* data_;
};

template <typename T> class TypedContinuousVector : public ContinuousVector {
public:
    const T* GetData() const { return static_cast<const T*>(data_); }
    T* MutableData() { return static_cast<T*>(data_); }
};

class ContinuousVectorVector {
public:
    size_t GetSize() const { return size_; }
    const ContinuousVector* Get(size_t index) const { return index < size_ ? lists_[index] : nullptr; }

private:
    size_t size_;
    const ContinuousVector** lists_;
};

/// By their order in the OpDef. An index past the last gives null.
class RuntimeAttrs {
public:
    size_t GetAttrNum() const { return count_; }
    template <typename T> const T* GetAttrPointer(size_t index) const
    {
        return index < count_ ? static_cast<const T*>(values_[index]) : nullptr;
    }
    const int64_t* GetInt(size_t index) const { return GetAttrPointer<int64_t>(index); }
    const float* GetFloat(size_t index) const { return GetAttrPointer<float>(index); }
    const bool* GetBool(size_t index) const { return GetAttrPointer<bool>(index); }
    const char* GetStr(size_t index) const { return GetAttrPointer<char>(index); }
    const TypedContinuousVector<int64_t>* GetListInt(size_t index) const
    {
        return GetAttrPointer<TypedContinuousVector<int64_t>>(index);
    }
    const TypedContinuousVector<float>* GetListFloat(size_t index) const
    {
        return GetAttrPointer<TypedContinuousVector<float>>(index);
    }
    const ContinuousVectorVector* GetListListInt(size_t index) const { return GetAttrPointer<ContinuousVectorVector>(index); }
    const ContinuousVectorVector* GetListListFloat(size_t index) const { return GetListListInt(index); }
    const Tensor* GetTensor(size_t index) const;

private:
    size_t count_;
    const void** values_;
};

template <typename T> class Range {
public:
    Range(T* min = nullptr, T* max = nullptr) : min_(min), max_(max ? max : min) {}
    T* GetMin() const { return min_; }
    T* GetMax() const { return max_; }
    void SetMin(T* min) { min_ = min; }
    void SetMax(T* max) { max_ = max; }

private:
    T *min_, *max_;
};
}  // namespace gert
