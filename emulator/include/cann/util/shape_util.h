// Helpers for shape inference.
#pragma once
#include "exe_graph/runtime/tiling_context.h"

namespace Ops::Base {
inline bool IsUnknownRank(const gert::Shape& shape) { return shape.GetDimNum() == 1 && shape[0] == ge::UNKNOWN_DIM_NUM; }
inline void SetUnknownRank(gert::Shape& shape) { shape = {ge::UNKNOWN_DIM_NUM}; }
inline bool IsUnknownShape(const gert::Shape& shape)
{
    for (size_t axis = 0; axis < shape.GetDimNum(); axis++) {
        if (shape[axis] == ge::UNKNOWN_DIM) return true;
    }
    return false;
}
inline void SetUnknownShape(int64_t rank, gert::Shape& shape)
{
    shape.SetScalar();
    while (rank-- > 0) shape.AppendDim(ge::UNKNOWN_DIM);
}
/// A scalar becomes the shape [1].
inline const gert::Shape& EnsureNotScalar(const gert::Shape& shape)
{
    static const gert::Shape one = {1};
    return shape.IsScalar() ? one : shape;
}

inline std::string ToString(ge::DataType type) { return ge::TypeUtils::DataTypeToSerialString(type); }
inline std::string ToString(ge::Format format) { return ge::TypeUtils::FormatToSerialString(format); }
inline std::string ToString(const gert::Shape& shape)
{
    std::string text = "[";
    for (size_t axis = 0; axis < shape.GetDimNum(); axis++) text += (axis > 0 ? ", " : "") + std::to_string(shape[axis]);
    return text + "]";
}

/// False when the shapes do not broadcast.
inline bool BroadcastShape(const gert::Shape* first, const gert::Shape* second, gert::Shape* result)
{
    if (first->GetDimNum() < second->GetDimNum()) return BroadcastShape(second, first, result);
    gert::Shape shape = *first;
    const size_t skipped = first->GetDimNum() - second->GetDimNum();
    for (size_t axis = 0; axis < second->GetDimNum(); axis++) {
        int64_t& length = shape[skipped + axis];
        if (length == 1) length = (*second)[axis];
        else if ((*second)[axis] != 1 && (*second)[axis] != length) return false;
    }
    *result = shape;
    return true;
}
inline ge::graphStatus InferShape4Broadcast(gert::InferShapeContext* context, size_t inputCount)
{
    gert::Shape shape;
    for (size_t index = 0; index < inputCount; index++) {
        if (!BroadcastShape(&shape, context->GetInputShape(index), &shape)) return ge::GRAPH_FAILED;
    }
    *context->GetOutputShape(0) = shape;
    return ge::GRAPH_SUCCESS;
}
inline ge::graphStatus InferShape4Broadcast(gert::InferShapeContext* context) { return InferShape4Broadcast(context, 2); }
inline ge::graphStatus InferShape4Elewise(gert::InferShapeContext* context)
{
    for (size_t index = 0; index < context->GetOutputsNum(); index++) *context->GetOutputShape(index) = *context->GetInputShape(0);
    return ge::GRAPH_SUCCESS;
}
}  // namespace Ops::Base
