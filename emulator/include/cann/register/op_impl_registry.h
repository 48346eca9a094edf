// Registers the host functions of an operator.
#pragma once
#include <functional>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include "exe_graph/runtime/tiling_context.h"

using UINT32 = uint32_t;

extern "C" {
void __belay_register_operator_function(const char* type, const char* role, const void* function);
void __belay_register_private_attribute(const char* type, const void* value, size_t sizeBytes);
}

namespace gert {
enum TilingPlacement { TILING_ON_HOST, TILING_ON_AICPU };
class OpExecuteContext;

class OpImplRegisterV2 {
public:
    using InferShapeKernelFunc = UINT32 (*)(InferShapeContext*);
    using InferShapeRangeKernelFunc = UINT32 (*)(InferShapeRangeContext*);
    using InferDataTypeKernelFunc = UINT32 (*)(InferDataTypeContext*);
    using TilingKernelFunc = UINT32 (*)(TilingContext*);
    using TilingParseFunc = UINT32 (*)(TilingParseContext*);
    using Self = OpImplRegisterV2;

    explicit OpImplRegisterV2(const char* type) : type_(type) {}
    Self& InferShape(InferShapeKernelFunc function) { return Register("inferShape", (const void*)function); }
    Self& InferDataType(InferDataTypeKernelFunc function) { return Register("inferDataType", (const void*)function); }
    Self& InferOutDataTypeSameWithFirstInput() { return InferDataType(CopyFirstType); }
    Self& Tiling(TilingKernelFunc function, size_t = 2048) { return Register("tiling", (const void*)function); }
    /// `function` fills in a `T` once, which the tiling function gets from `GetCompileInfo`.
    template <typename T> Self& TilingParse(TilingParseFunc function)
    {
        void* (*create)() = Create<T>;
        return Register("createCompileInfo", (const void*)create).Register("parse", (const void*)function);
    }
    Self& PrivateAttr(const char*, int64_t value) { return AddAttribute(&value, sizeof(value)); }
    Self& PrivateAttr(const char*, float value) { return AddAttribute(&value, sizeof(value)); }
    Self& PrivateAttr(const char*, bool value) { return AddAttribute(&value, sizeof(value)); }
    Self& PrivateAttr(const char*, const char* value = "") { return AddAttribute(value, strlen(value) + 1); }
    Self& PrivateAttr(const char*, const std::vector<int64_t>& value);

    // These matter only in a graph.
    Self& InferShapeRange(InferShapeRangeKernelFunc) { return *this; }
    Self& GenSimplifiedKey(UINT32 (*)(TilingContext*, char*)) { return *this; }
    Self& OpExecuteFunc(UINT32 (*)(OpExecuteContext*)) { return *this; }
    Self& InputsDataDependency(std::initializer_list<int32_t>) { return *this; }
    Self& HostInputs(std::initializer_list<int32_t>) { return *this; }
    Self& TilingInputsDataDependency(std::initializer_list<int32_t>, std::initializer_list<TilingPlacement> = {}) { return *this; }
    Self& OutputShapeDependOnCompute(std::initializer_list<int32_t>) { return *this; }

private:
    template <typename T> static void* Create() { return new T(); }
    static UINT32 CopyFirstType(InferDataTypeContext* context)
    {
        for (size_t index = 0; index < context->GetOutputsNum(); index++) context->SetOutputDataType(index, context->GetInputDataType(0));
        return ge::GRAPH_SUCCESS;
    }
    Self& Register(const char* role, const void* function)
    {
        __belay_register_operator_function(type_, role, function);
        return *this;
    }
    Self& AddAttribute(const void* value, size_t sizeBytes)
    {
        __belay_register_private_attribute(type_, value, sizeBytes);
        return *this;
    }
    const char* type_;
};
using OpImplRegister = OpImplRegisterV2;
using OpImplKernelRegistry = OpImplRegisterV2;
}  // namespace gert

#define __BELAY_IMPL_OP_AT(type, counter) static gert::OpImplRegisterV2 __belay_impl_##counter = gert::OpImplRegisterV2(#type)
#define __BELAY_IMPL_OP(type, counter) __BELAY_IMPL_OP_AT(type, counter)
#define IMPL_OP(type) __BELAY_IMPL_OP(type, __COUNTER__)
#define IMPL_OP_OPTILING(type) IMPL_OP(type)
#define IMPL_OP_INFERSHAPE(type) IMPL_OP(type)
// Tiling that a graph may move to the device's CPU runs on the host here.
#define DEVICE_IMPL_OP_OPTILING(type) IMPL_OP(type)
