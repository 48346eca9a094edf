// A node of a graph. Belay builds no graphs, so it never calls the functions that take one.
#pragma once
#include "graph/tensor.h"

namespace ge {
class TensorDesc {
public:
    Shape GetShape() const;
    Shape GetOriginShape() const;
    Format GetFormat() const;
    Format GetOriginFormat() const;
    DataType GetDataType() const;
    void SetShape(const Shape& shape);
    void SetFormat(Format format);
    void SetDataType(DataType type);
};

class Operator {
public:
    graphStatus GetName(AscendString& name) const;
    graphStatus GetOpType(AscendString& type) const;
    size_t GetInputsSize() const;
    size_t GetOutputsSize() const;
    TensorDesc GetInputDesc(uint32_t index) const;
    TensorDesc GetOutputDesc(uint32_t index) const;
    TensorDesc GetInputDescByName(const char* name) const;
    TensorDesc GetOutputDescByName(const char* name) const;
    graphStatus UpdateOutputDesc(const char* name, const TensorDesc& desc);
    template <typename T> graphStatus GetAttr(const char* name, T& value) const;
    template <typename T> Operator& SetAttr(const char* name, const T& value);
};
}  // namespace ge
