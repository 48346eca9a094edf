// The forms of LoadData that unroll a feature map into a matrix: a row for each place of the filter.
#pragma once
#include "matrix.h"

namespace AscendC {
template <typename T> struct LoadData3DParamsV1 {
    LoadData3DParamsV1() {}
    LoadData3DParamsV1(const uint8_t (&pads)[4], uint16_t height, uint16_t width, uint16_t c1, uint8_t fetchW, uint8_t fetchH,
                       int16_t left, int16_t top, uint8_t stepW, uint8_t stepH, uint8_t sizeW, uint8_t sizeH,
                       uint8_t dilationW, uint8_t dilationH, uint8_t jump, uint8_t mode, uint8_t repeats, uint8_t isSmall, T value)
        : padList{pads[0], pads[1], pads[2], pads[3]}, l1H(height), l1W(width), c1Index(c1), fetchFilterW(fetchW),
          fetchFilterH(fetchH), leftTopW(left), leftTopH(top), strideW(stepW), strideH(stepH), filterW(sizeW), filterH(sizeH),
          dilationFilterW(dilationW), dilationFilterH(dilationH), jumpStride(jump), repeatMode(mode), repeatTime(repeats),
          cSize(isSmall), padValue(value) {}
    uint8_t padList[4] = {};
    uint16_t l1H = 0, l1W = 0, c1Index = 0;
    uint8_t fetchFilterW = 0, fetchFilterH = 0;
    int16_t leftTopW = 0, leftTopH = 0;
    uint8_t strideW = 0, strideH = 0, filterW = 0, filterH = 0, dilationFilterW = 0, dilationFilterH = 0;
    uint8_t jumpStride = 0, repeatMode = 0, repeatTime = 0, cSize = 0;
    T padValue = 0;
};

template <typename T> struct LoadData3DParamsV2 {
    LoadData3DParamsV2() {}
    LoadData3DParamsV2(const uint8_t* pads, uint16_t height, uint16_t width, uint16_t channels, uint16_t k, uint16_t m,
                       uint16_t firstK, uint16_t firstM, uint8_t stepW, uint8_t stepH, uint8_t sizeW, uint8_t sizeH,
                       uint8_t dilationW, uint8_t dilationH, bool transposes, bool isSmallK, T value,
                       bool isWide = false, bool isHigh = false, bool usesRightMap = false)
        : padList{pads[0], pads[1], pads[2], pads[3]}, l1H(height), l1W(width), channelSize(channels), kExtension(k),
          mExtension(m), kStartPt(firstK), mStartPt(firstM), strideW(stepW), strideH(stepH), filterW(sizeW), filterH(sizeH),
          dilationFilterW(dilationW), dilationFilterH(dilationH), enTranspose(transposes), enSmallK(isSmallK),
          padValue(value), filterSizeW(isWide), filterSizeH(isHigh), fMatrixCtrl(usesRightMap) {}
    uint8_t padList[4] = {};
    uint16_t l1H = 0, l1W = 0, channelSize = 0, kExtension = 0, mExtension = 0, kStartPt = 0, mStartPt = 0;
    uint8_t strideW = 1, strideH = 1, filterW = 1, filterH = 1, dilationFilterW = 1, dilationFilterH = 1;
    bool enTranspose = false, enSmallK = false;
    T padValue = 0;
    bool filterSizeW = false, filterSizeH = false, fMatrixCtrl = false;
};

// `extConfig` packs kExtension, mExtension, kStartPt and mStartPt, and `filterConfig` the six fields after them.
struct LoadData3DParamsV2Pro {
    uint16_t channelSize = 0;
    bool enTranspose = false, enSmallK = false, filterSizeW = false, filterSizeH = false, fMatrixCtrl = false;
    uint64_t extConfig = 0, filterConfig = 0x010101010101;
};

struct IsResetLoad3dConfig {
    bool isSetFMatrix = true, isSetPadding = true;
};
constexpr IsResetLoad3dConfig IS_RESER_LOAD3D_DEFAULT_CONFIG = {true, true};

struct LoadDataRepeatParam {
    constexpr LoadDataRepeatParam() {}
    constexpr LoadDataRepeatParam(uint16_t stride, uint8_t repeats, uint8_t mode)
        : repeatStride(stride), repeatTime(repeats), repeatMode(mode) {}
    uint16_t repeatStride = 0;
    uint8_t repeatTime = 1, repeatMode = 0, reserved = 0;
};

enum class FmatrixMode : uint8_t { FMATRIX_LEFT, FMATRIX_RIGHT };

__aicore__ inline void SetFmatrix(uint16_t l1H, uint16_t l1W, const uint8_t padList[4], const FmatrixMode& mode)
{
    __belay::cubeRegisters.featureMaps[int(mode)] = {l1H, l1W, {padList[0], padList[1], padList[2], padList[3]}};
}
template <typename T> __aicore__ inline void SetLoadDataPaddingValue(T value)
{
    __belay::cubeRegisters.padding = 0;
    *(T*)&__belay::cubeRegisters.padding = value;
}
__aicore__ inline void SetLoadDataRepeat(const LoadDataRepeatParam& params)
{
    __belay::cubeRegisters.repeatStride = params.repeatStride;
    __belay::cubeRegisters.extraRepeats = params.repeatTime - 1;
    __belay::cubeRegisters.repeatMode = params.repeatMode;
}
__aicore__ void SetLoadDataBoundaryInL1(uint32_t boundaryBytes);
// 0 means no boundary.
__aicore__ inline void SetLoadDataBoundary(uint32_t boundaryBytes)
{
    if (boundaryBytes != 0) SetLoadDataBoundaryInL1(boundaryBytes);
}
}

namespace __belay {
template <typename Params> inline Image imageOf(const Params& params, bool usesRightMap, int32_t channels)
{
    const auto& map = cubeRegisters.featureMaps[usesRightMap];
    return {map.height, map.width, channels, map.pads[0], map.pads[1], map.pads[2], map.pads[3],
            params.filterH, params.filterW, params.strideH, params.strideW, params.dilationFilterH, params.dilationFilterW,
            0, 0, cubeRegisters.padding};
}

template <const AscendC::IsResetLoad3dConfig& config, typename Params> inline void setImageRegisters(const Params& params, bool isRight)
{
    if (config.isSetFMatrix) AscendC::SetFmatrix(params.l1H, params.l1W, params.padList, AscendC::FmatrixMode(isRight));
    if (config.isSetPadding) AscendC::SetLoadDataPaddingValue(params.padValue);
}

// A load into L0B always transposes: the rows of the unrolled matrix become its K axis.
template <typename T, typename U>
inline void load3d(const LocalTensor<T>& dst, const LocalTensor<T>& src, const AscendC::LoadData3DParamsV2<U>& params)
{
    constexpr int32_t c0 = c0Of<T>;
    Image image = imageOf(params, params.fMatrixCtrl, params.channelSize);
    image.filterWidth += 256 * params.filterSizeW;
    image.filterHeight += 256 * params.filterSizeH;
    image.firstRow = params.mStartPt;
    image.firstColumn = params.kStartPt;
    const int32_t m = params.mExtension, k = roundedUp(params.kExtension, c0);
    const bool isRight = dst.GetPosition() == int32_t(AscendC::TPosition::B2);
    Matrix target = isRight ? zn(matrixIn(dst), m, k, c0)
        : params.enTranspose ? zz(matrixIn(dst), k, m, c0, roundedUp(m, 16)).transposed() : zz(matrixIn(dst), m, k, c0, k);
    const int32_t size = roundedUp(m, 16) * (isRight || params.enTranspose ? roundedUp(k, 16) : k);
    const CubeRegisters& registers = cubeRegisters;
    for (int32_t repeat = 0; repeat < uint8_t(registers.extraRepeats + 1); repeat++) {
        __belay_cube_unroll(target, matrixIn(src), image);
        target.offset += size;
        if (registers.repeatMode == 0) image.firstRow += 16 * registers.repeatStride;
        else image.firstColumn += c0 * registers.repeatStride;
    }
}
}

namespace AscendC {
template <typename T, const IsResetLoad3dConfig& config = IS_RESER_LOAD3D_DEFAULT_CONFIG>
__aicore__ inline void LoadData(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData3DParamsV1<PrimT<T>>& params)
{
    using namespace __belay;
    constexpr int32_t c0 = c0Of<T>;
    setImageRegisters<config>(params, false);
    const int32_t group = params.cSize ? c0 / 4 : c0;
    // This form does not say how many channels there are.
    Image image = imageOf(params, false, params.cSize ? group : 4096 * c0);
    const int32_t strideW = params.strideW ? params.strideW : 1, strideH = params.strideH ? params.strideH : 1;
    const int32_t reach = params.dilationFilterW * (params.filterW - 1) + 1;
    const int32_t placesInRow = (image.width + image.padLeft + image.padRight - reach) / strideW + 1;
    image.firstRow = (params.leftTopH + image.padTop) / strideH * placesInRow + (params.leftTopW + image.padLeft) / strideW;
    image.firstColumn = ((params.c1Index * params.filterH + params.fetchFilterH) * params.filterW + params.fetchFilterW) * group;
    const int32_t jump = params.jumpStride * fractalOf<T>;
    const Matrix target = params.repeatMode == 0 ? matrixIn(dst).shaped(16, params.repeatTime * c0, {c0}, {1, c0, jump})
                                                 : matrixIn(dst).shaped(params.repeatTime * 16, c0, {c0, 16, jump});
    __belay_cube_unroll(target, matrixIn(src), image);
}

template <typename T, const IsResetLoad3dConfig& config = IS_RESER_LOAD3D_DEFAULT_CONFIG>
__aicore__ inline void LoadData(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData3DParamsV2<PrimT<T>>& params)
{
    __belay::setImageRegisters<config>(params, params.fMatrixCtrl);
    __belay::load3d(dst, src, params);
}

template <typename T>
__aicore__ inline void LoadData(const LocalTensor<T>& dst, const LocalTensor<T>& src, const LoadData3DParamsV2Pro& packed)
{
    const uint8_t pads[4] = {};
    const uint64_t extent = packed.extConfig, filter = packed.filterConfig;
    __belay::load3d(dst, src, LoadData3DParamsV2<uint8_t>(
        pads, 0, 0, packed.channelSize, extent, extent >> 16, extent >> 32, extent >> 48, filter, filter >> 8, filter >> 16,
        filter >> 24, filter >> 32, filter >> 40, packed.enTranspose, packed.enSmallK, 0, packed.filterSizeW,
        packed.filterSizeH, packed.fMatrixCtrl));
}
}
