#pragma once
#include "graph/types.h"

namespace ge {
/// The shape that the tiling functions of high-level APIs take.
class Shape {
public:
    Shape() = default;
    explicit Shape(const std::vector<int64_t>& dims) : dims_(dims) {}
    size_t GetDimNum() const { return dims_.size(); }
    int64_t GetDim(size_t index) const { return index < dims_.size() ? dims_[index] : 0; }
    graphStatus SetDim(size_t index, int64_t value)
    {
        if (index >= dims_.size()) return GRAPH_FAILED;
        dims_[index] = value;
        return GRAPH_SUCCESS;
    }
    std::vector<int64_t> GetDims() const { return dims_; }
    /// 0 for a shape with no dimensions, and -1 when one is unknown.
    int64_t GetShapeSize() const
    {
        int64_t size = dims_.empty() ? 0 : 1;
        for (int64_t length : dims_) {
            if (length < 0) return -1;
            size *= length;
        }
        return size;
    }

private:
    std::vector<int64_t> dims_;
};
}  // namespace ge
