// What the aclnn functions that Belay generates for a user's operator are made of.
#pragma once
#include <type_traits>
#include "aclnn/aclnn_base.h"

namespace belay {
/// An input whose values the tiling function reads.
template <typename Array> struct TensorOr {
    TensorOr(decltype(nullptr)) {}
    TensorOr(const aclTensor* tensor) : tensor(tensor) {}
    TensorOr(Array array) : array(array) {}
    const aclTensor* tensor = nullptr;
    Array array = nullptr;
};

struct OperatorArgument {
    enum Kind { TENSOR, TENSOR_LIST, SCALAR, SCALAR_LIST, INT_ARRAY, FLOAT_ARRAY, BOOL_ARRAY, TEXT, INTEGER, REAL };
    OperatorArgument(decltype(nullptr)) : kind(TENSOR), handle(nullptr) {}
    OperatorArgument(const aclTensor* value) : kind(TENSOR), handle(value) {}
    OperatorArgument(const aclTensorList* value) : kind(TENSOR_LIST), handle(value) {}
    OperatorArgument(const aclScalar* value) : kind(SCALAR), handle(value) {}
    OperatorArgument(const aclScalarList* value) : kind(SCALAR_LIST), handle(value) {}
    OperatorArgument(const aclIntArray* value) : kind(INT_ARRAY), handle(value) {}
    OperatorArgument(const aclFloatArray* value) : kind(FLOAT_ARRAY), handle(value) {}
    OperatorArgument(const aclBoolArray* value) : kind(BOOL_ARRAY), handle(value) {}
    OperatorArgument(const char* value) : kind(TEXT), handle(value) {}
    template <typename Array> OperatorArgument(const TensorOr<Array>& value)
    {
        *this = value.tensor ? OperatorArgument(value.tensor) : OperatorArgument(value.array);
    }
    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number> || std::is_enum_v<Number>>>
    OperatorArgument(Number value) : kind(std::is_floating_point_v<Number> ? REAL : INTEGER)
    {
        if (kind == REAL) real = double(value);
        else integer = int64_t(value);
    }

    Kind kind;
    union {
        const void* handle;
        int64_t integer;
        double real;
    };
};

extern "C" {
aclnnStatus __belay_plan_operator(const char* type, const OperatorArgument* arguments, uint64_t* workspaceBytes, void** plan);
aclnnStatus __belay_launch_operator(void* plan, void* workspace, aclrtStream stream);
}

/// `arguments` are the inputs, the attributes and the outputs, in the order of the OpDef.
inline aclnnStatus PlanOperator(const char* name, const char* type, const OperatorArgument* arguments, uint64_t* workspaceBytes,
                                aclOpExecutor** executor)
{
    void* plan = nullptr;
    const aclnnStatus status = __belay_plan_operator(type, arguments, workspaceBytes, &plan);
    if (status == 0) *executor = __belay_create_executor(name, *workspaceBytes, plan);
    return status;
}

inline aclnnStatus RunOperator(const char* name, void* workspace, uint64_t workspaceBytes, aclOpExecutor* executor, aclrtStream stream)
{
    void* plan = nullptr;
    const aclnnStatus status = __belay_start_executor(name, workspace, workspaceBytes, executor, stream, &plan);
    return status == 0 ? __belay_launch_operator(plan, workspace, stream) : status;
}
}  // namespace belay
