// Copies of slices of several dimensions, as one plain copy for each row.
#pragma once
#include "copy.h"

namespace AscendC {
// The first dimension is the innermost. `stride` is the gap between two pieces, and `burstLen` a piece's datablocks.
struct SliceInfo {
    constexpr SliceInfo() {}
    constexpr SliceInfo(uint32_t first, uint32_t last, uint32_t gap, uint32_t pieceBlocks, uint32_t length = 0)
        : startIndex(first), endIndex(last), stride(gap), burstLen(pieceBlocks), shapeValue(length) {}
    uint32_t startIndex = 0, endIndex = ONE_BLK_SIZE - 1, stride = 0, burstLen = ONE_BLK_SIZE, shapeValue = 0;
};
}

namespace __belay {
using AscendC::SliceInfo;

inline uint32_t pieceCount(const SliceInfo& slice, uint32_t pieceLength)
{
    return (slice.endIndex - slice.startIndex + 1 + slice.stride) / (pieceLength + slice.stride);
}

// A slice that gives no lengths takes them from its tensor's shape.
template <typename Tensor> inline uint32_t rowStart(const Tensor& tensor, const SliceInfo* slices, uint32_t dimensions, uint32_t row)
{
    uint32_t start = slices[0].startIndex, step = 1;
    for (uint32_t axis = 1; axis < dimensions; axis++) {
        step *= slices[0].shapeValue != 0 ? slices[axis - 1].shapeValue : tensor.GetShapeInfo().shape[axis - 1];
        uint32_t count = pieceCount(slices[axis], 1);
        start += step * (slices[axis].startIndex + row % count * (1 + slices[axis].stride));
        row /= count;
    }
    return start;
}

template <typename T, typename Destination, typename Source>
inline void copySlices(const Destination& dst, const Source& src, const SliceInfo* to, const SliceInfo* from, uint32_t dimensions)
{
    const uint32_t pieceLength = from[0].burstLen * 32 / sizeof(T), pieces = pieceCount(from[0], pieceLength);
    uint32_t rows = 1;
    for (uint32_t axis = 1; axis < dimensions; axis++) rows *= pieceCount(from[axis], 1);
    for (uint32_t row = 0; row < rows; row++) {
        uint32_t target = rowStart(dst, to, dimensions, row), source = rowStart(src, from, dimensions, row);
        for (uint32_t piece = 0; piece < pieces; piece++) {
            AscendC::DataCopy(dst[target + piece * (pieceLength + to[0].stride)],
                              src[source + piece * (pieceLength + from[0].stride)], pieceLength);
        }
    }
}
}

namespace AscendC {
template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const SliceInfo dstSlices[],
                                const SliceInfo srcSlices[], uint32_t dimensions = 1)
{
    __belay::copySlices<PrimT<T>>(dst, src, dstSlices, srcSlices, dimensions);
}
template <typename T>
__aicore__ inline void DataCopy(const GlobalTensor<T>& dst, const LocalTensor<T>& src, const SliceInfo dstSlices[],
                                const SliceInfo srcSlices[], uint32_t dimensions = 1)
{
    __belay::copySlices<PrimT<T>>(dst, src, dstSlices, srcSlices, dimensions);
}
}
