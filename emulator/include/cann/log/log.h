// Logs and checks for an operator's host code. Errors are quoted when the function that logged them fails; the rest is dropped.
#pragma once
#include <sstream>
#include "base/err_msg.h"
#include "exe_graph/runtime/tiling_context.h"
#include "util/shape_util.h"

#define OP_LOGD(...) do {} while (0)
#define OP_LOGI(...) do {} while (0)
#define OP_LOGW(...) do {} while (0)
#define OP_EVENT(...) do {} while (0)
#define OP_LOGD_FULL(...) do {} while (0)
#define OP_LOGE(who, ...) do { __belay_operator_error(__VA_ARGS__); } while (0)
#define OP_LOGE_WITHOUT_REPORT(who, ...) OP_LOGE(who, __VA_ARGS__)
#define VECTOR_INNER_ERR_REPORT_TILIING(who, ...) OP_LOGE(who, __VA_ARGS__)
#define VECTOR_INFER_SHAPE_INNER_ERR_REPORT(who, ...) OP_LOGE(who, __VA_ARGS__)
#define CUBE_INNER_ERR_REPORT(who, ...) OP_LOGE(who, __VA_ARGS__)

#define OP_CHECK_IF(condition, log, ...) do { if (condition) { log; __VA_ARGS__; } } while (0)
#define OP_TILING_CHECK(condition, log, ...) OP_CHECK_IF(condition, log, __VA_ARGS__)
#define OP_LOGE_IF(condition, result, who, ...) OP_CHECK_IF(condition, OP_LOGE(who, __VA_ARGS__), return result)
#define OPS_CHECK_NULL_WITH_CONTEXT_RET(context, pointer, result) \
    OP_CHECK_IF((pointer) == nullptr, OP_LOGE(context, "%s is null", #pointer), return result)
#define OP_CHECK_NULL_WITH_CONTEXT(context, pointer) OPS_CHECK_NULL_WITH_CONTEXT_RET(context, pointer, ge::GRAPH_FAILED)
#define OPS_CHECK_NULL_WITH_CONTEXT(context, pointer) OP_CHECK_NULL_WITH_CONTEXT(context, pointer)

namespace belay {
template <typename... Parts> void LogInvalid(const char* what, const Parts&... parts)
{
    std::ostringstream text;
    ((text << " / " << parts), ...);
    __belay_operator_error("invalid %s%s", what, text.str().c_str());
}
}
#define OP_LOGE_FOR_INVALID_SHAPE(who, ...) belay::LogInvalid("shape", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPE_WITH_REASON(who, ...) belay::LogInvalid("shape", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPES_WITH_REASON(who, ...) belay::LogInvalid("shape", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPEDIM(who, ...) belay::LogInvalid("number of dimensions", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPEDIM_WITH_REASON(who, ...) belay::LogInvalid("number of dimensions", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPEDIMS_WITH_REASON(who, ...) belay::LogInvalid("number of dimensions", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPESIZE(who, ...) belay::LogInvalid("number of elements", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPESIZE_WITH_REASON(who, ...) belay::LogInvalid("number of elements", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_SHAPESIZES_WITH_REASON(who, ...) belay::LogInvalid("number of elements", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_DTYPE(who, ...) belay::LogInvalid("type", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_DTYPE_WITH_REASON(who, ...) belay::LogInvalid("type", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_DTYPES_WITH_REASON(who, ...) belay::LogInvalid("type", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_FORMAT(who, ...) belay::LogInvalid("format", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_FORMAT_WITH_REASON(who, ...) belay::LogInvalid("format", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_FORMATS_WITH_REASON(who, ...) belay::LogInvalid("format", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_VALUE(who, ...) belay::LogInvalid("value", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_VALUE_WITH_REASON(who, ...) belay::LogInvalid("value", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_VALUES_WITH_REASON(who, ...) belay::LogInvalid("value", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_LISTSIZE(who, ...) belay::LogInvalid("list size", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_LISTSIZE_WITH_REASON(who, ...) belay::LogInvalid("list size", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_LISTSIZES_WITH_REASON(who, ...) belay::LogInvalid("list size", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_TENSORNUM(who, ...) belay::LogInvalid("number of tensors", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_TENSORNUM_WITH_REASON(who, ...) belay::LogInvalid("number of tensors", __VA_ARGS__)
#define OP_LOGE_FOR_INVALID_TENSORNUMS_WITH_REASON(who, ...) belay::LogInvalid("number of tensors", __VA_ARGS__)
#define OP_LOGE_WITH_INVALID_INPUT_DTYPE(who, ...) belay::LogInvalid("input type", __VA_ARGS__)
#define OP_LOGE_WITH_INVALID_INPUT_SHAPE(who, ...) belay::LogInvalid("input shape", __VA_ARGS__)
#define OP_LOGE_WITH_INVALID_INPUT_FORMAT(who, ...) belay::LogInvalid("input format", __VA_ARGS__)
#define OP_LOGE_WITH_INVALID_INPUT(who, ...) belay::LogInvalid("input", __VA_ARGS__)
#define OP_LOGE_WITH_INVALID_ATTR(who, ...) belay::LogInvalid("attribute", __VA_ARGS__)
