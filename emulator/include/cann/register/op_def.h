// The definition of an operator: its inputs, outputs, attributes, types and chips.
#pragma once
#include <cmath>
#include <iostream>
#include "graph/operator.h"
#include "register/op_impl_registry.h"

// Each call is passed on by name, with its text and its values, to host/operator/definition.ts.
extern "C" void __belay_define_operator(const void* scope, const char* method, const char* text, const double* values, size_t count);
extern "C" void __belay_begin_operator(const char* type);

namespace optiling {
using OP_CHECK_FUNC = ge::graphStatus (*)(const ge::Operator&, ge::AscendString&);
using PARAM_GENERALIZE_FUNC = ge::graphStatus (*)(const ge::Operator&, const ge::AscendString&, ge::AscendString&);
}

namespace ops {
enum Option { IGNORE, OPTIONAL, REQUIRED, DYNAMIC, VIRTUAL };
enum class FormatCheckOption : uint32_t { DEFAULT, STRICT, MAX };
enum class DependScope : uint32_t { ALL, TILING, INVALID_SCOPE };
enum class FollowType : uint32_t { ALL, DTYPE, FORMAT, SHAPE, INVALID_TYPE };
enum class CommentSection : uint32_t { CATEGORY, BRIEF, CONSTRAINTS, RESTRICTIONS, SEE, THIRDPARTYFWKCOMPAT, SECTION_MAX };
enum class ScalarType : uint32_t { UINT64, INT64, UINT32, INT32, UINT16, INT16, UINT8, INT8, FLOAT32, FLOAT16 };
enum class HcclServerType : uint32_t { AICPU, AICORE, CCU, MAX };

struct ScalarVar {
    template <typename T> ScalarVar(ScalarType type, T value) : type(type), value(value) {}
    ScalarType type;
    double value;
};

template <typename Self> class DefinitionPart {
public:
    DefinitionPart(const void* scope, const char* role, const char* name) : scope_(scope), role_(role), name_(name) {}
    Self& Comment(const char*) { return Tell("Comment"); }
    Self& Version(uint32_t version) { return TellOne("Version", version); }
    Self& Tell(const char* method, const char* text = nullptr, const double* values = nullptr, size_t count = 0)
    {
        __belay_define_operator(scope_, role_, name_.c_str(), nullptr, 0);
        __belay_define_operator(scope_, method, text, values, count);
        return *static_cast<Self*>(this);
    }

protected:
    Self& TellOne(const char* method, double value) { return Tell(method, nullptr, &value, 1); }
    template <typename List> Self& TellList(const char* method, const List& list)
    {
        double* values = new double[list.size() + 1];
        for (size_t index = 0; index < list.size(); index++) values[index] = list[index];
        Tell(method, nullptr, values, list.size());
        delete[] values;
        return *static_cast<Self*>(this);
    }

private:
    const void* scope_;
    const char* role_;
    std::string name_;
};

/// An input or an output. The n-th type and format of each of them make up the n-th combination.
class OpParamDef : public DefinitionPart<OpParamDef> {
public:
    OpParamDef(const void* scope, const char* role, const char* name) : DefinitionPart<OpParamDef>(scope, role, name) {}
    OpParamDef& ParamType(Option option) { return TellOne("ParamType", option); }
    OpParamDef& DataType(std::vector<ge::DataType> types) { return TellList("DataType", types); }
    OpParamDef& Format(std::vector<ge::Format> formats) { return TellList("Format", formats); }
    /// Each of these combines with every type of the other parameters.
    OpParamDef& DataTypeList(std::vector<ge::DataType> types) { return TellList("DataTypeList", types); }
    OpParamDef& FormatList(std::vector<ge::Format> formats) { return TellList("FormatList", formats); }
    OpParamDef& Follow(const char* input, FollowType what = FollowType::ALL)
    {
        const double value = double(uint32_t(what));
        return Tell("Follow", input, &value, 1);
    }
    /// The tiling function reads the data, and aclnn takes an array in place of a tensor.
    OpParamDef& ValueDepend(Option option, DependScope = DependScope::ALL) { return TellOne("ValueDepend", option); }
    OpParamDef& Scalar() { return Tell("Scalar"); }
    OpParamDef& ScalarList() { return Tell("ScalarList"); }
    OpParamDef& To(ge::DataType type) { return TellOne("To", type); }
    OpParamDef& To(const char* input) { return Tell("To", input); }
    /// Fills the output before the kernel starts.
    OpParamDef& InitValue(uint64_t value) { return TellOne("InitValue", value); }
    OpParamDef& InitValue(const ScalarVar& value) { return TellOne("InitValue", value.value); }
    OpParamDef& InitValue(const std::vector<ScalarVar>& values) { return InitValue(values[0]); }
    OpParamDef& OutputShapeDependOnCompute() { return Tell("OutputShapeDependOnCompute"); }
    OpParamDef& AutoContiguous() { return Tell("AutoContiguous"); }
    OpParamDef& IgnoreContiguous() { return Tell("IgnoreContiguous"); }
    OpParamDef& UnknownShapeFormat(std::vector<ge::Format>) { return *this; }
    OpParamDef& DataTypeForBinQuery(std::vector<ge::DataType>) { return *this; }
    OpParamDef& FormatForBinQuery(std::vector<ge::Format>) { return *this; }
};

class OpAttrDef : public DefinitionPart<OpAttrDef> {
public:
    OpAttrDef(const void* scope, const char* name) : DefinitionPart<OpAttrDef>(scope, "Attr", name) {}
    OpAttrDef& AttrType(Option option) { return TellOne("AttrType", option); }
    OpAttrDef& Bool() { return Tell("Bool"); }
    OpAttrDef& Bool(bool value) { return TellOne("Bool", value); }
    OpAttrDef& Int() { return Tell("Int"); }
    OpAttrDef& Int(int64_t value) { return TellOne("Int", value); }
    OpAttrDef& Float() { return Tell("Float"); }
    OpAttrDef& Float(float value) { return TellOne("Float", value); }
    OpAttrDef& String(const char* value = nullptr) { return Tell("String", value); }
    OpAttrDef& ListBool() { return Tell("ListBool"); }
    OpAttrDef& ListBool(std::vector<bool> values) { return TellList("ListBool", values); }
    OpAttrDef& ListInt() { return Tell("ListInt"); }
    OpAttrDef& ListInt(std::vector<int64_t> values) { return TellList("ListInt", values); }
    OpAttrDef& ListFloat() { return Tell("ListFloat"); }
    OpAttrDef& ListFloat(std::vector<float> values) { return TellList("ListFloat", values); }
    OpAttrDef& ListListInt(std::vector<std::vector<int64_t>> = {}) { return Tell("ListListInt"); }
};

/// What differs on one chip.
class OpAICoreConfig {
public:
    OpAICoreConfig(const char* = nullptr) {}
    OpParamDef& Input(const char* name) { return (new OpParamDef(scope_, "Input", name))->Tell("Comment"); }
    OpParamDef& Output(const char* name) { return (new OpParamDef(scope_, "Output", name))->Tell("Comment"); }
    OpAICoreConfig& ExtendCfgInfo(const char* key, const char* value)
    {
        __belay_define_operator(scope_, key, value, nullptr, 0);
        return *this;
    }
    OpAICoreConfig& DynamicCompileStaticFlag(bool) { return *this; }
    OpAICoreConfig& DynamicFormatFlag(bool) { return *this; }
    OpAICoreConfig& DynamicRankSupportFlag(bool) { return *this; }
    OpAICoreConfig& DynamicShapeSupportFlag(bool) { return *this; }
    OpAICoreConfig& NeedCheckSupportFlag(bool) { return *this; }
    OpAICoreConfig& PrecisionReduceFlag(bool) { return *this; }

private:
    friend class OpAICoreDef;
    const void* scope_ = new char;
};

class OpAICoreDef {
public:
    explicit OpAICoreDef(const char* type) : functions_(type) {}
    OpAICoreDef& SetTiling(gert::OpImplRegisterV2::TilingKernelFunc function)
    {
        functions_.Tiling(function);
        return *this;
    }
    OpAICoreDef& AddConfig(const char* soc, const OpAICoreConfig& config = OpAICoreConfig())
    {
        __belay_define_operator(config.scope_, "AddConfig", soc, nullptr, 0);
        return *this;
    }
    // These matter only in a graph.
    OpAICoreDef& SetCheckSupport(optiling::OP_CHECK_FUNC) { return *this; }
    OpAICoreDef& SetOpSelectFormat(optiling::OP_CHECK_FUNC) { return *this; }
    OpAICoreDef& SetOpSupportInfo(optiling::OP_CHECK_FUNC) { return *this; }
    OpAICoreDef& SetOpSpecInfo(optiling::OP_CHECK_FUNC) { return *this; }
    OpAICoreDef& SetParamGeneralize(optiling::PARAM_GENERALIZE_FUNC) { return *this; }
    OpAICoreDef& LaunchWithZeroEleOutputTensors(bool isLaunched)
    {
        const double value = isLaunched;
        __belay_define_operator(nullptr, "LaunchWithZeroEleOutputTensors", nullptr, &value, 1);
        return *this;
    }

private:
    gert::OpImplRegisterV2 functions_;
};

class OpMC2Def {
public:
    /// Names the attribute that holds the name of the kernel's communicator.
    OpMC2Def& HcclGroup(const char* attribute)
    {
        __belay_define_operator(nullptr, "HcclGroup", attribute, nullptr, 0);
        return *this;
    }
    OpMC2Def& HcclGroup(std::initializer_list<const char*> attributes)
    {
        for (const char* attribute : attributes) HcclGroup(attribute);
        return *this;
    }
    OpMC2Def& HcclServerType(ops::HcclServerType, const char* = nullptr) { return *this; }
};

class OpDef {
public:
    explicit OpDef(const char* type) : functions_(type), core_(type) { __belay_begin_operator(type); }
    OpParamDef& Input(const char* name) { return (new OpParamDef(nullptr, "Input", name))->Tell("Comment"); }
    OpParamDef& Output(const char* name) { return (new OpParamDef(nullptr, "Output", name))->Tell("Comment"); }
    OpAttrDef& Attr(const char* name) { return (new OpAttrDef(nullptr, name))->Tell("Comment"); }
    OpAICoreDef& AICore() { return core_; }
    OpMC2Def& MC2() { return mc2_; }
    OpDef& SetInferShape(gert::OpImplRegisterV2::InferShapeKernelFunc function)
    {
        functions_.InferShape(function);
        return *this;
    }
    OpDef& SetInferDataType(gert::OpImplRegisterV2::InferDataTypeKernelFunc function)
    {
        functions_.InferDataType(function);
        return *this;
    }
    OpDef& SetInferShapeRange(gert::OpImplRegisterV2::InferShapeRangeKernelFunc) { return *this; }
    OpDef& Comment(CommentSection, const char*) { return *this; }
    OpDef& FormatMatchMode(FormatCheckOption) { return *this; }
    OpDef& EnableFallBack() { return *this; }

private:
    gert::OpImplRegisterV2 functions_;
    OpAICoreDef core_;
    OpMC2Def mc2_;
};
}  // namespace ops

#define OP_ADD(type, ...) static type __belay_operator_##type(#type)
