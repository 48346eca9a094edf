// A node of a graph. Belay builds no graphs, so it never calls the functions that take one.
#pragma once
#include "graph/tensor.h"

namespace ge {
class TensorDesc {
public:
    TensorDesc(Shape shape = Shape(), Format format = FORMAT_ND, DataType type = DT_FLOAT) : shape_(shape), format_(format), type_(type) {}
    Shape GetShape() const { return shape_; }
    Shape GetOriginShape() const { return shape_; }
    Format GetFormat() const { return format_; }
    Format GetOriginFormat() const { return format_; }
    DataType GetDataType() const { return type_; }
    void SetShape(const Shape& shape) { shape_ = shape; }
    void SetFormat(Format format) { format_ = format; }
    void SetDataType(DataType type) { type_ = type; }

private:
    Shape shape_;
    Format format_;
    DataType type_;
};

/// One that the user's own code makes has no inputs, outputs or attributes.
class Operator {
public:
    graphStatus GetName(AscendString&) const { return GRAPH_FAILED; }
    graphStatus GetOpType(AscendString&) const { return GRAPH_FAILED; }
    size_t GetInputsSize() const { return 0; }
    size_t GetOutputsSize() const { return 0; }
    TensorDesc GetInputDesc(uint32_t) const { return {}; }
    TensorDesc GetOutputDesc(uint32_t) const { return {}; }
    TensorDesc GetInputDescByName(const char*) const { return {}; }
    TensorDesc GetOutputDescByName(const char*) const { return {}; }
    graphStatus UpdateOutputDesc(const char*, const TensorDesc&) { return GRAPH_FAILED; }
    template <typename T> graphStatus GetAttr(const char*, T&) const { return GRAPH_FAILED; }
    template <typename T> Operator& SetAttr(const char* name, const T& value);
};
}  // namespace ge
