// What shape inference and tiling functions are given. host/operator/context.ts lays it out.
#pragma once
#include "exe_graph/runtime/tensor.h"
#include "platform/platform_infos_def.h"

namespace gert {
/// Which tensors belong to one input or output of the OpDef: none for an absent one, and any number for a dynamic one.
class AnchorInstanceInfo {
public:
    size_t GetInstanceStart() const { return start_; }
    size_t GetInstanceNum() const { return count_; }

private:
    size_t start_, count_;
};

class ComputeNodeInfo {
public:
    const char* GetNodeType() const { return type_; }
    const char* GetNodeName() const { return type_; }
    size_t GetInputsNum() const { return inputs_.tensorCount; }
    size_t GetOutputsNum() const { return outputs_.tensorCount; }
    size_t GetIrInputsNum() const { return inputs_.anchorCount; }
    size_t GetIrOutputsNum() const { return outputs_.anchorCount; }
    const AnchorInstanceInfo* GetInputInstanceInfo(size_t irIndex) const { return inputs_.Anchor(irIndex); }
    const AnchorInstanceInfo* GetOutputInstanceInfo(size_t irIndex) const { return outputs_.Anchor(irIndex); }
    const CompileTimeTensorDesc* GetInputTdInfo(size_t index) const { return inputs_.At(index); }
    const CompileTimeTensorDesc* GetOutputTdInfo(size_t index) const { return outputs_.At(index); }
    const RuntimeAttrs* GetAttrs() const { return &attributes_; }

protected:
    struct Tensors {
        Tensor* At(size_t index) const { return index < tensorCount ? tensors + index : nullptr; }
        const AnchorInstanceInfo* Anchor(size_t irIndex) const { return irIndex < anchorCount ? anchors + irIndex : nullptr; }
        Tensor* Instance(size_t irIndex, size_t index) const
        {
            const AnchorInstanceInfo* anchor = Anchor(irIndex);
            return anchor && index < anchor->GetInstanceNum() ? At(anchor->GetInstanceStart() + index) : nullptr;
        }
        size_t tensorCount;
        Tensor* tensors;
        size_t anchorCount;
        const AnchorInstanceInfo* anchors;
    };
    const char* type_;
    Tensors inputs_, outputs_;
    RuntimeAttrs attributes_;
    void* compileInfo_;
};

/// A plain index counts the tensors that are present. An `irIndex` counts the inputs of the OpDef.
class ExtendedKernelContext : public ComputeNodeInfo {
public:
    const ComputeNodeInfo* GetComputeNodeInfo() const { return this; }
    size_t GetComputeNodeInputNum() const { return inputs_.tensorCount; }
    size_t GetComputeNodeOutputNum() const { return outputs_.tensorCount; }
    const AnchorInstanceInfo* GetIrInputInstanceInfo(size_t irIndex) const { return inputs_.Anchor(irIndex); }
    const AnchorInstanceInfo* GetIrOutputInstanceInfo(size_t irIndex) const { return outputs_.Anchor(irIndex); }
    const CompileTimeTensorDesc* GetInputDesc(size_t index) const { return inputs_.At(index); }
    const CompileTimeTensorDesc* GetOutputDesc(size_t index) const { return outputs_.At(index); }
    const CompileTimeTensorDesc* GetRequiredInputDesc(size_t irIndex) const { return inputs_.Instance(irIndex, 0); }
    const CompileTimeTensorDesc* GetOptionalInputDesc(size_t irIndex) const { return inputs_.Instance(irIndex, 0); }
    const CompileTimeTensorDesc* GetDynamicInputDesc(size_t irIndex, size_t index) const { return inputs_.Instance(irIndex, index); }
    const Tensor* GetInputTensor(size_t index) const { return inputs_.At(index); }
    const Tensor* GetRequiredInputTensor(size_t irIndex) const { return inputs_.Instance(irIndex, 0); }
    const Tensor* GetOptionalInputTensor(size_t irIndex) const { return inputs_.Instance(irIndex, 0); }
    const Tensor* GetDynamicInputTensor(size_t irIndex, size_t index) const { return inputs_.Instance(irIndex, index); }
    const char* GetKernelName() const { return type_; }
    const char* GetKernelType() const { return type_; }
};
using KernelContext = ExtendedKernelContext;

class InferShapeContext : public ExtendedKernelContext {
public:
    const Shape* GetInputShape(size_t index) const { return ShapeOf(inputs_.At(index)); }
    const Shape* GetRequiredInputShape(size_t irIndex) const { return ShapeOf(inputs_.Instance(irIndex, 0)); }
    const Shape* GetOptionalInputShape(size_t irIndex) const { return ShapeOf(inputs_.Instance(irIndex, 0)); }
    const Shape* GetDynamicInputShape(size_t irIndex, size_t index) const { return ShapeOf(inputs_.Instance(irIndex, index)); }
    Shape* GetOutputShape(size_t index) { return ShapeOf(outputs_.At(index)); }

private:
    static Shape* ShapeOf(Tensor* tensor) { return tensor ? &tensor->MutableOriginShape() : nullptr; }
};

class InferDataTypeContext : public ExtendedKernelContext {
public:
    ge::DataType GetInputDataType(size_t index) const { return TypeOf(inputs_.At(index)); }
    ge::DataType GetRequiredInputDataType(size_t irIndex) const { return TypeOf(inputs_.Instance(irIndex, 0)); }
    ge::DataType GetOptionalInputDataType(size_t irIndex) const { return TypeOf(inputs_.Instance(irIndex, 0)); }
    ge::DataType GetDynamicInputDataType(size_t irIndex, size_t index) const { return TypeOf(inputs_.Instance(irIndex, index)); }
    ge::DataType GetOutputDataType(size_t index) const { return TypeOf(outputs_.At(index)); }
    ge::graphStatus SetOutputDataType(size_t index, ge::DataType type)
    {
        if (index >= outputs_.tensorCount) return ge::GRAPH_FAILED;
        outputs_.tensors[index].SetDataType(type);
        return ge::GRAPH_SUCCESS;
    }

private:
    static ge::DataType TypeOf(const Tensor* tensor) { return tensor ? tensor->GetDataType() : ge::DT_UNDEFINED; }
};

/// Only graphs infer ranges, so Belay never makes one of these, and it holds none.
class InferShapeRangeContext : public ExtendedKernelContext {
public:
    const Range<Shape>* GetInputShapeRange(size_t index) const { return nullptr; }
    const Range<Shape>* GetRequiredInputShapeRange(size_t irIndex) const { return nullptr; }
    const Range<Shape>* GetOptionalInputShapeRange(size_t irIndex) const { return nullptr; }
    const Range<Shape>* GetDynamicInputShapeRange(size_t irIndex, size_t index) const { return nullptr; }
    const Range<Tensor>* GetInputTensorRange(size_t index) const { return nullptr; }
    Range<Shape>* GetOutputShapeRange(size_t index) { return nullptr; }
};

class TilingParseContext : public ExtendedKernelContext {
public:
    const char* GetCompiledJson() const { return "{}"; }
    template <typename T> T* GetCompiledInfo() { return static_cast<T*>(compileInfo_); }
    fe::PlatFormInfos* GetPlatformInfo() const { return &fe::currentPlatform; }
};

/// The bytes that reach the kernel's `tiling` argument: as many as the data size says.
class TilingData {
public:
    size_t GetCapacity() const { return capacity_; }
    size_t GetDataSize() const { return size_; }
    void SetDataSize(size_t size) { size_ = size; }
    void* GetData() const { return data_; }
    void* Expand(size_t size)
    {
        if (size_ + size > capacity_) return nullptr;
        size_ += size;
        return data_ + size_ - size;
    }
    template <typename T> ge::graphStatus Append(const T* items, size_t count)
    {
        void* place = Expand(sizeof(T) * count);
        if (place) memcpy(place, items, sizeof(T) * count);
        return place ? ge::GRAPH_SUCCESS : ge::GRAPH_FAILED;
    }
    template <typename T> ge::graphStatus Append(const T& item) { return Append(&item, 1); }
    template <typename T> TilingData& operator<<(const T& item)
    {
        Append(item);
        return *this;
    }

private:
    size_t capacity_, size_;
    uint8_t* data_;
};

class TilingContext : public ExtendedKernelContext {
public:
    const StorageShape* GetInputShape(size_t index) const { return ShapeOf(inputs_.At(index)); }
    const StorageShape* GetRequiredInputShape(size_t irIndex) const { return ShapeOf(inputs_.Instance(irIndex, 0)); }
    const StorageShape* GetOptionalInputShape(size_t irIndex) const { return ShapeOf(inputs_.Instance(irIndex, 0)); }
    const StorageShape* GetDynamicInputShape(size_t irIndex, size_t index) const { return ShapeOf(inputs_.Instance(irIndex, index)); }
    const StorageShape* GetOutputShape(size_t index) const { return ShapeOf(outputs_.At(index)); }
    fe::PlatFormInfos* GetPlatformInfo() const { return &fe::currentPlatform; }
    const void* GetCompileInfo() const { return compileInfo_; }
    template <typename T> const T* GetCompileInfo() const { return static_cast<const T*>(compileInfo_); }
    int32_t GetDeterministic() const { return 0; }

    TilingData* GetRawTilingData() { return &tiling_; }
    /// Also sets the data size to that of `T`.
    template <typename T> T* GetTilingData()
    {
        if (sizeof(T) > tiling_.GetCapacity()) return nullptr;
        tiling_.SetDataSize(sizeof(T));
        return static_cast<T*>(tiling_.GetData());
    }
    ge::graphStatus SetTilingKey(uint64_t key) { return Set(tilingKey_, key); }
    uint64_t GetTilingKey() const { return tilingKey_; }
    ge::graphStatus SetBlockDim(uint32_t count) { return Set(blockCount_, count); }
    ge::graphStatus SetSimdNumBlocks(uint32_t count) { return Set(blockCount_, count); }
    uint32_t GetBlockDim() const { return blockCount_; }
    uint32_t GetSimdNumBlocks() const { return blockCount_; }
    /// Returns an array of `count` sizes in bytes, for the caller to fill in.
    size_t* GetWorkspaceSizes(size_t count)
    {
        if (count > 16) return nullptr;
        workspaceCount_ = count;
        return workspaceBytes_;
    }
    size_t GetWorkspaceNum() const { return workspaceCount_; }
    ge::graphStatus SetNeedAtomic(bool isNeeded) { return Set(needsAtomic_, isNeeded); }
    bool NeedAtomic() const { return needsAtomic_ != 0; }
    ge::graphStatus SetScheduleMode(uint32_t mode) { return Set(scheduleMode_, mode); }
    uint32_t GetScheduleMode() const { return scheduleMode_; }
    ge::graphStatus SetTilingCond(int32_t condition) { return Set(condition_, condition); }
    int32_t GetTilingCond() const { return condition_; }
    ge::graphStatus SetLocalMemorySize(uint32_t size) { return Set(localMemoryBytes_, size); }
    uint32_t GetLocalMemorySize() const { return localMemoryBytes_; }
    ge::graphStatus SetAicpuBlockDim(uint32_t count) { return Set(aicpuBlockCount_, count); }
    uint32_t GetAicpuBlockDim() const { return aicpuBlockCount_; }

private:
    static const StorageShape* ShapeOf(const Tensor* tensor) { return tensor ? &tensor->GetShape() : nullptr; }
    static ge::graphStatus Set(uint64_t& field, uint64_t value)
    {
        field = value;
        return ge::GRAPH_SUCCESS;
    }
    TilingData tiling_;
    uint64_t tilingKey_, blockCount_, needsAtomic_;
    size_t workspaceCount_, workspaceBytes_[16];
    uint64_t scheduleMode_, condition_, localMemoryBytes_, aicpuBlockCount_;
};
}  // namespace gert
