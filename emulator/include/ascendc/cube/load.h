// Loading fractals into L0A and L0B.
#pragma once
#include "matrix.h"

namespace AscendC {
struct LoadData2DParams {
    constexpr LoadData2DParams() {}
    constexpr LoadData2DParams(uint16_t first, uint8_t repeats, uint16_t sourceStride, uint8_t id, uint16_t gap,
                               bool transposes, uint8_t addressMode)
        : startIndex(first), dstGap(gap), srcStride(sourceStride), ifTranspose(transposes), repeatTimes(repeats), sid(id),
          addrMode(addressMode) {}
    uint16_t startIndex = 0, dstGap = 0, srcStride = 0;
    bool ifTranspose = false;
    uint8_t repeatTimes = 0, sid = 0, addrMode = 0;
};
using LoadData2dParams = LoadData2DParams;

struct LoadData2DParamsV2 {
    uint32_t mStartPosition = 0, kStartPosition = 0;
    uint16_t mStep = 0, kStep = 0;
    int32_t srcStride = 0;
    uint16_t dstStride = 0;
    bool ifTranspose = false;
    uint8_t sid = 0;
};

struct LoadData2dTransposeParams {
    constexpr LoadData2dTransposeParams() {}
    constexpr LoadData2dTransposeParams(uint16_t first, uint8_t repeats, uint16_t sourceStride, uint16_t gap,
                                        uint16_t fractalGap, uint8_t addressMode = 0)
        : startIndex(first), repeatTimes(repeats), srcStride(sourceStride), dstGap(gap), dstFracGap(fractalGap),
          addrMode(addressMode) {}
    uint16_t startIndex = 0;
    uint8_t repeatTimes = 0;
    uint16_t srcStride = 0, dstGap = 0, dstFracGap = 0;
    uint8_t addrMode = 0;
};

struct LoadData2dTransposeParamsV2 {
    uint16_t startIndex = 0;
    uint8_t repeatTimes = 0;
    uint16_t srcStride = 0, dstGap = 0, dstFracGap = 0, srcFracGap = 0;
    uint8_t addrMode = 0;
};

template <typename T> struct InitConstValueParams {
    constexpr InitConstValueParams() {}
    constexpr InitConstValueParams(uint16_t repeats, uint16_t blocks, uint16_t gap, T value)
        : repeatTimes(repeats), blockNum(blocks), dstGap(gap), initValue(value) {}
    constexpr InitConstValueParams(uint16_t repeats, T value) : repeatTimes(repeats), initValue(value) {}
    uint16_t repeatTimes = 0, blockNum = 0, dstGap = 0;
    T initValue = 0;
};
}

namespace __belay {
template <typename T> inline void load2d(const LocalTensor<T>& dst, Matrix source, const AscendC::LoadData2DParams& params)
{
    constexpr int32_t fractal = fractalOf<T>;
    source.offset = params.startIndex * fractal;
    source = source.repeated(params.repeatTimes, params.srcStride * fractal);
    Matrix target = matrixIn(dst).repeated(params.repeatTimes, (__CCE_AICORE__ == 100 ? 1 : 1 + params.dstGap) * fractal);
    if (!params.ifTranspose) return __belay_cube_move(LOAD_2D, target.shaped(1, fractal, {}), source.shaped(1, fractal, {}));
    // It transposes 16-bit elements, whatever the type.
    if (sizeof(T) != 2) {
        source = {source.tensor, params.startIndex * 256, BELAY_TYPE(uint16_t), source.isGlobal, source.count, params.srcStride * 256};
        target = {target.tensor, 0, BELAY_TYPE(uint16_t), false, target.count, target.matrixStride / fractal * 256};
    }
    __belay_cube_move(LOAD_2D, target.shaped(16, 16, {1}, {16}), source.shaped(16, 16, {16}));
}
}

namespace AscendC {
template <typename T>
__aicore__ inline void LoadData(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData2DParams& params)
{
    __belay::load2d(dst, __belay::matrixIn(src), params);
}
template <typename T>
__aicore__ inline void LoadData(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const LoadData2DParams& params)
{
    __belay::load2d(dst, __belay::matrixIn(src), params);
}

// Each repeat joins neighbouring fractals into a square, transposes it, and cuts it into fractals again.
template <typename T>
__aicore__ inline void LoadDataWithTranspose(const LocalTensor<T>& dst, const LocalTensor<T>& src,
                                             const LoadData2dTransposeParams& params)
{
    using namespace __belay;
    constexpr int32_t c0 = c0Of<T>, fractal = fractalOf<T>, side = c0 < 16 ? 16 : c0;
    const Matrix source = matrixIn(src, params.startIndex * side * side).repeated(params.repeatTimes, params.srcStride * side * side);
    const Matrix target = matrixIn(dst).repeated(params.repeatTimes, (1 + params.dstGap) * fractal);
    const int32_t fractalStride = (1 + params.dstFracGap) * fractal;
    __belay_cube_move(LOAD_TRANSPOSED, target.shaped(side, side, {1, c0, fractalStride}, {c0, 16, fractalStride}),
                      nz(source, side, side, c0, 16));
}

template <typename T>
__aicore__ inline void InitConstValue(const LocalTensor<T>& dst, const InitConstValueParams<PrimT<T>>& params)
{
    using namespace __belay;
    const bool isInL0 = dst.GetPosition() == int32_t(TPosition::A2) || dst.GetPosition() == int32_t(TPosition::B2);
    const int32_t unit = isInL0 ? fractalOf<T> : c0Of<T>;
    const int32_t length = __CCE_AICORE__ < 220 ? fractalOf<T> : params.blockNum * unit;
    const int32_t stride = __CCE_AICORE__ < 220 ? length : length + params.dstGap * unit;
    __belay_cube_fill(matrixIn(dst).repeated(params.repeatTimes, stride).shaped(1, length, {}), &params.initValue);
}
template <typename T> __aicore__ inline void Fill(const LocalTensor<T>& dst, const InitConstValueParams<PrimT<T>>& params)
{
    InitConstValue(dst, params);
}

struct LoadImageToLocalParams {
    uint16_t horizSize = 0, vertSize = 0, horizStartPos = 0, vertStartPos = 0, srcHorizSize = 0;
    uint8_t topPadSize = 0, botPadSize = 0;
    uint16_t leftPadSize = 0, rightPadSize = 0;
    uint8_t sid = 0;
};

template <typename T> __aicore__ void LoadData(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData2DParamsV2& params);
template <typename T> __aicore__ void LoadData(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const LoadData2DParamsV2& params);
template <typename T>
__aicore__ void LoadDataWithTranspose(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData2dTransposeParamsV2& params);
template <typename T, typename U>
__aicore__ void LoadDataWithSparse(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LocalTensor<U>& index,
                                   const LoadData2DParams& params);
template <typename T> __aicore__ void LoadUnzipIndex(const GlobalTensor<T>& src, uint32_t entryCount);
template <typename T> __aicore__ void LoadDataUnzip(const LocalTensor<T>& dst, const GlobalTensor<T>& src);
template <typename T> __aicore__ void LoadImageToLocal(const LocalTensor<T>& dst, const LoadImageToLocalParams& params);
}
