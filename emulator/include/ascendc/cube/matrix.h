// How the cube's instructions describe their operands. The emulator reads these structs by their layout.
#pragma once
#include "../basic/copy.h"

enum QuantMode_t {
    NoQuant = 0, F322F16 = 1, AttachF16Mul = 6, VREQ8 = 8, REQ8, VDEQF16, DEQF16, VSHIFTS322S16, SHIFTS322S16,
    F322BF16 = 16, VQF162B8_PRE, QF162B8_PRE, VQF162S4_PRE, QF162S4_PRE, VREQ4, REQ4, VQF322B8_PRE, QF322B8_PRE,
    VQF322S4_PRE, QF322S4_PRE, VDEQS16, DEQS16, VQF162S16_PRE, QF162S16_PRE,
};

namespace __belay {
using AscendC::GlobalTensor, AscendC::LocalTensor;

// Where index i lies, in elements: (i / blockLength) * blockStride + (i % blockLength) * stride. A blockLength of 0
// means one block.
struct Axis {
    int32_t stride = 1, blockLength = 0, blockStride = 0;
};

// `count` matrices in a tensor. ND, each fractal format and their transposes differ only in the two axes.
struct Matrix {
    const void* tensor = nullptr;
    int64_t offset = 0;
    int32_t type = 0, isGlobal = 0, count = 1, matrixStride = 0, rows = 0, columns = 0;
    Axis row, column;

    Matrix shaped(int32_t rowCount, int32_t columnCount, Axis rowAxis, Axis columnAxis = {}) const
    {
        return {tensor, offset, type, isGlobal, count, matrixStride, rowCount, columnCount, rowAxis, columnAxis};
    }
    Matrix repeated(int32_t matrixCount, int32_t stride) const
    {
        return {tensor, offset, type, isGlobal, matrixCount, stride, rows, columns, row, column};
    }
    Matrix transposed() const { return shaped(columns, rows, column, row); }
    // Each of these starts a block, or lies in the only one.
    Matrix from(int64_t firstRow, int64_t firstColumn) const
    {
        Matrix rest = *this;
        rest.offset += row.blockLength ? firstRow / row.blockLength * row.blockStride : firstRow * row.stride;
        rest.offset += column.blockLength ? firstColumn / column.blockLength * column.blockStride : firstColumn * column.stride;
        return rest;
    }
};

template <typename T> inline Matrix matrixIn(const LocalTensor<T>& tensor, int64_t offset = 0)
{
    return {&tensor, offset, BELAY_TYPE(T), false};
}
template <typename T> inline Matrix matrixIn(const GlobalTensor<T>& tensor, int64_t offset = 0)
{
    return {&tensor, offset, BELAY_TYPE(T), true};
}

// Elements in a datablock, and in a fractal of 16 datablocks.
template <typename T> constexpr int32_t c0Of = 64 / bytesOf<T>(2);
template <typename T> constexpr int32_t fractalOf = 16 * c0Of<T>;

constexpr int32_t blocksOf(int32_t length, int32_t unit) { return (length + unit - 1) / unit; }
constexpr int32_t roundedUp(int32_t length, int32_t unit) { return blocksOf(length, unit) * unit; }

// NZ: strips of `c0` columns, each `height` rows high.
inline Matrix nz(const Matrix& place, int32_t rows, int32_t columns, int32_t c0, int32_t height)
{
    return place.shaped(rows, columns, {c0}, {1, c0, height * c0});
}
// ZZ, the left operand of Mmad: row after row of fractals, each row `width` elements wide.
inline Matrix zz(const Matrix& place, int32_t m, int32_t k, int32_t c0, int32_t width)
{
    return place.shaped(m, k, {c0, 16, 16 * width}, {1, c0, 16 * c0});
}
// ZN, the right operand of Mmad.
inline Matrix zn(const Matrix& place, int32_t k, int32_t n, int32_t c0)
{
    return place.shaped(k, n, {1, c0, roundedUp(n, 16) * c0}, {c0});
}

// What happens to results on their way out of L0C.
struct Conversion {
    enum Scaling : int32_t { NONE, PACKED, HALF, SHIFT };
    // The scale, offset and flags, unless `factors` has one for each column.
    uint64_t factor = 0;
    Scaling scaling = NONE;
    int32_t isRelu = false;
    // An atomic mode that overrides the core's, or -1.
    int32_t atomic = -1;
    Matrix factors;
};

// A feature map in NC1HWC0, and the part of its unrolled matrix to load.
struct Image {
    int32_t height, width, channels, padLeft, padRight, padTop, padBottom;
    int32_t filterHeight, filterWidth, strideHeight, strideWidth, dilationHeight, dilationWidth, firstRow, firstColumn;
    uint32_t padding;
};

// In the order of CUBE_CALLS in the emulator.
enum CubeCall {
    LOAD_2D, LOAD_TRANSPOSED, ND_TO_NZ, NZ_TO_ND, COPY_TO_TABLE, COPY_ACCUMULATOR, BROADCAST_TO_ACCUMULATOR, FIXPIPE,
};

// The settings that last from one instruction of a core to the next.
struct CubeRegisters {
    struct FeatureMap { uint16_t height, width; uint8_t pads[4]; } featureMaps[2];
    uint32_t padding;
    uint16_t repeatStride;
    uint8_t extraRepeats, repeatMode;
    uint16_t ndCount, sourceNdStride, destinationNdStride;
    uint64_t quantFactor;
    LocalTensor<uint64_t> quantFactors;
};
inline thread_local CubeRegisters cubeRegisters = {};
}

// A kernel that can reach a native whose name starts with __belay_cube_ is given cube cores.
extern "C" {
// Columns of `dst` beyond those of `src` become 0.
void __belay_move_matrix(__belay::CubeCall call, const __belay::Matrix& dst, const __belay::Matrix& src);
void __belay_cube_move(__belay::CubeCall call, const __belay::Matrix& dst, const __belay::Matrix& src);
void __belay_cube_convert(__belay::CubeCall call, const __belay::Matrix& dst, const __belay::Matrix& src,
                          const __belay::Conversion& conversion);
void __belay_cube_fill(const __belay::Matrix& dst, const void* value);
void __belay_cube_unroll(const __belay::Matrix& dst, const __belay::Matrix& src, const __belay::Image& image);
// `start` has no tensor when the sums start at 0.
void __belay_cube_Mmad(const __belay::Matrix& c, const __belay::Matrix& a, const __belay::Matrix& b,
                       const __belay::Matrix& start, int32_t n);
}
