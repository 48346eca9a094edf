// The forms of DataCopy that change the format or the type on the way.
#pragma once
#include "../basic/intrinsics.h"
#include "matrix.h"

enum pad_t { PAD_NONE, PAD_MODE1, PAD_MODE2, PAD_MODE3, PAD_MODE4, PAD_MODE5, PAD_MODE6, PAD_MODE7, PAD_MODE8 };

namespace AscendC {
struct Nd2NzParams {
    constexpr Nd2NzParams() {}
    constexpr Nd2NzParams(uint16_t count, uint16_t rows, uint16_t columns, uint16_t sourceMatrixStride,
                          uint16_t sourceRowStride, uint16_t stripStride, uint16_t rowStride, uint16_t matrixStride)
        : ndNum(count), nValue(rows), dValue(columns), srcNdMatrixStride(sourceMatrixStride), srcDValue(sourceRowStride),
          dstNzC0Stride(stripStride), dstNzNStride(rowStride), dstNzMatrixStride(matrixStride) {}
    uint16_t ndNum = 0, nValue = 0, dValue = 0, srcNdMatrixStride = 0, srcDValue = 0;
    uint16_t dstNzC0Stride = 0, dstNzNStride = 0, dstNzMatrixStride = 0;
};

struct Nz2NdParamsFull {
    constexpr Nz2NdParamsFull() {}
    constexpr Nz2NdParamsFull(uint16_t count, uint16_t rows, uint16_t columns, uint16_t sourceMatrixStride,
                              uint16_t stripStride, uint16_t rowStride, uint16_t matrixStride)
        : ndNum(count), nValue(rows), dValue(columns), srcNdMatrixStride(sourceMatrixStride), srcNStride(stripStride),
          dstDStride(rowStride), dstNdMatrixStride(matrixStride) {}
    uint16_t ndNum = 1, nValue = 0, dValue = 0, srcNdMatrixStride = 1, srcNStride = 0, dstDStride = 0, dstNdMatrixStride = 1;
};

enum class BlockMode : uint8_t {
    BLOCK_MODE_NORMAL, BLOCK_MODE_MATRIX, BLOCK_MODE_VECTOR, BLOCK_MODE_SMALL_CHANNEL, BLOCK_MODE_DEPTHWISE,
};
enum class DeqScale : uint8_t { DEQ_NONE, DEQ, VDEQ, DEQ8, VDEQ8, DEQ16, VDEQ16 };

struct DataCopyEnhancedParams {
    constexpr DataCopyEnhancedParams() {}
    constexpr DataCopyEnhancedParams(BlockMode mode, DeqScale scaling, uint64_t factor, uint8_t storeMode, bool hasRelu,
                                     pad_t padding, uint64_t paddingValue)
        : blockMode(mode), deqScale(scaling), deqValue(factor), sidStoreMode(storeMode), isRelu(hasRelu),
          padMode(padding), padValue(paddingValue) {}
    BlockMode blockMode = BlockMode::BLOCK_MODE_NORMAL;
    DeqScale deqScale = DeqScale::DEQ_NONE;
    uint64_t deqValue = 0;
    uint8_t sidStoreMode = 0;
    bool isRelu = false;
    pad_t padMode = PAD_NONE;
    uint64_t padValue = 0, deqTensorAddr = 0;
};
}

namespace __belay {
using AscendC::TPosition;

template <typename T> inline void ndToNz(const LocalTensor<T>& dst, const Matrix& source, const AscendC::Nd2NzParams& params)
{
    constexpr int32_t c0 = c0Of<T>;
    // For int4b_t the fields count pairs.
    constexpr int32_t unit = c0 == 64 ? 2 : 1;
    __belay_move_matrix(
        ND_TO_NZ,
        matrixIn(dst).repeated(params.ndNum, params.dstNzMatrixStride * unit)
            .shaped(params.nValue, roundedUp(params.dValue * unit, c0), {params.dstNzNStride * c0}, {1, c0, params.dstNzC0Stride * c0}),
        source.repeated(params.ndNum, params.srcNdMatrixStride * unit)
            .shaped(params.nValue, params.dValue * unit, {params.srcDValue * unit}));
}

template <typename T> inline bool isAt(const LocalTensor<T>& tensor, TPosition position)
{
    return tensor.GetPosition() == int32_t(position);
}

// L0C holds 16 x 16 fractals, of which the vector mode moves only the first rows.
template <typename T> inline Matrix burstsInAccumulator(const LocalTensor<T>& tensor, const AscendC::DataCopyParams& params,
                                                        bool isVector, int32_t gap)
{
    return matrixIn(tensor).repeated(params.blockCount, (params.blockLen + gap) * 256)
        .shaped(params.blockLen * (isVector ? 1 : 16), 16, {isVector ? 256 : 16});
}

template <typename T, typename U>
inline void copyAccumulator(const LocalTensor<T>& dst, const LocalTensor<U>& src, const AscendC::DataCopyParams& params,
                            const AscendC::DataCopyEnhancedParams& enhanced)
{
    using AscendC::DeqScale;
    const bool isVector = enhanced.blockMode == AscendC::BlockMode::BLOCK_MODE_VECTOR;
    const int32_t rows = params.blockLen * (isVector ? 1 : 16);
    Conversion conversion = {enhanced.deqValue, Conversion::NONE, enhanced.isRelu};
    if (isAt(dst, TPosition::CO1)) {
        const Matrix source = matrixIn(src).repeated(params.blockCount, rows * 16 + params.srcStride * c0Of<U>);
        return __belay_cube_convert(COPY_ACCUMULATOR, burstsInAccumulator(dst, params, isVector, params.dstStride),
                                    source.shaped(rows, 16, {16}), conversion);
    }
    const DeqScale scale = enhanced.deqScale;
    if (scale == DeqScale::DEQ || scale == DeqScale::VDEQ) conversion.scaling = Conversion::HALF;
    else if (scale != DeqScale::DEQ_NONE) conversion.scaling = BELAY_TYPE(T) == BELAY_TYPE(int16_t) ? Conversion::SHIFT : Conversion::PACKED;
    LocalTensor<uint64_t> factors;
    if (scale == DeqScale::VDEQ || scale == DeqScale::VDEQ8 || scale == DeqScale::VDEQ16) {
        __belay_tensor_at(&factors.address_, (const void*)enhanced.deqTensorAddr, TPosition::VECCALC);
        conversion.factors = matrixIn(factors).repeated(params.blockCount, scale == DeqScale::VDEQ ? 0 : 16).shaped(1, 16, {});
        if (scale == DeqScale::VDEQ) conversion.factors.type = BELAY_TYPE(uint16_t);
    }
    // Sixteen 8-bit results may take just one half of each datablock.
    const bool isHalfBlock = sizeof(T) == 1 && enhanced.sidStoreMode < 2;
    const int32_t rowStride = isHalfBlock ? 32 : 16;
    const Matrix target = matrixIn(dst, isHalfBlock ? 16 * enhanced.sidStoreMode : 0)
        .repeated(params.blockCount, rows * rowStride + params.dstStride * c0Of<T>).shaped(rows, 16, {rowStride});
    __belay_cube_convert(COPY_ACCUMULATOR, target, burstsInAccumulator(src, params, isVector, params.srcStride), conversion);
}

// The bias table takes bursts of 64 bytes and the Fixpipe buffer of 128. Gaps in L1 count datablocks.
template <typename T, typename U>
inline void copyToTable(const LocalTensor<T>& dst, const LocalTensor<U>& src, const AscendC::DataCopyParams& params)
{
    const int32_t unitBlocks = isAt(dst, TPosition::C2) ? 2 : 4;
    const int32_t length = params.blockLen * unitBlocks * c0Of<U>;
    const Matrix target = matrixIn(dst).repeated(params.blockCount, length + params.dstStride * unitBlocks * c0Of<T>);
    const Matrix source = matrixIn(src).repeated(params.blockCount, length + params.srcStride * c0Of<U>);
    __belay_move_matrix(COPY_TO_TABLE, target.shaped(1, length, {}), source.shaped(1, length, {}));
}

template <typename T> inline bool isTable(const LocalTensor<T>& tensor)
{
    return __CCE_AICORE__ >= 220 && (isAt(tensor, TPosition::C2) || isAt(tensor, TPosition::C2PIPE2GM));
}

template <typename T, typename U> inline AscendC::DataCopyParams tableBurst(const LocalTensor<T>& dst, uint32_t count)
{
    return {1, uint16_t(blocksOf(bytesOf<U>(count), isAt(dst, TPosition::C2) ? 64 : 128)), 0, 0};
}
}

namespace AscendC {
template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<T>& src, const DataCopyParams& params)
{
    if (__belay::isTable(dst)) __belay::copyToTable(dst, src, params);
    else __belay_DataCopy(BELAY_TYPE(T), __belay::NEITHER, &dst, &src, 0, &params);
}
template <typename T> __aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<T>& src, uint32_t count)
{
    if (__belay::isTable(dst)) __belay::copyToTable(dst, src, __belay::tableBurst<T, T>(dst, count));
    else __belay_DataCopy(BELAY_TYPE(T), __belay::NEITHER, &dst, &src, count, 0);
}
// A half bias becomes float on its way to the bias table.
__aicore__ inline void DataCopy(const LocalTensor<float>& dst, const LocalTensor<half>& src, const DataCopyParams& params)
{
    __belay::copyToTable(dst, src, params);
}
// For a call that names both types.
template <typename To, typename From>
__aicore__ inline void DataCopy(const LocalTensor<PrimT<To>>& dst, const LocalTensor<PrimT<From>>& src, const DataCopyParams& params)
{
    DataCopy(dst, src, params);
}

template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const Nd2NzParams& params)
{
    __belay::ndToNz(dst, __belay::matrixIn(src), params);
}
template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<T>& src, const Nd2NzParams& params)
{
    __belay::ndToNz(dst, __belay::matrixIn(src), params);
}
// The bursts are the rows of the ND matrices, as they would lie in GM.
template <typename T, typename Params>
__aicore__ inline void DataCopyPad(const LocalTensor<T>& dst, const LocalTensor<T>& src, const Params& bursts,
                                   const Nd2NzParams& params)
{
    Nd2NzParams fromLocal = params;
    fromLocal.srcDValue = (__belay::blocksOf(bursts.blockLen, 32) + bursts.srcStride) * __belay::c0Of<T>;
    fromLocal.srcNdMatrixStride = fromLocal.srcDValue * params.nValue;
    __belay::ndToNz(dst, __belay::matrixIn(src), fromLocal);
}
template <typename T>
__aicore__ inline void DataCopy(const GlobalTensor<T>& dst, const LocalTensor<T>& src, const Nz2NdParamsFull& params)
{
    using namespace __belay;
    const Matrix source = matrixIn(src).repeated(params.ndNum, params.srcNdMatrixStride * 256);
    const Matrix target = matrixIn(dst).repeated(params.ndNum, params.dstNdMatrixStride);
    __belay_move_matrix(NZ_TO_ND, target.shaped(params.nValue, params.dValue, {params.dstDStride}),
                        nz(source, params.nValue, params.dValue, 16, params.srcNStride));
}

// Only the paths between L0C and UB heed DataCopyEnhancedParams.
template <typename T>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const GlobalTensor<T>& src, const DataCopyParams& params,
                                const DataCopyEnhancedParams&)
{
    DataCopy(dst, src, params);
}
template <typename T>
__aicore__ inline void DataCopy(const GlobalTensor<T>& dst, const LocalTensor<T>& src, const DataCopyParams& params,
                                const DataCopyEnhancedParams&)
{
    DataCopy(dst, src, params);
}
template <typename T, typename U>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<U>& src, const DataCopyParams& params,
                                const DataCopyEnhancedParams& enhanced)
{
    if (__belay::isTable(dst)) return __belay::copyToTable(dst, src, params);
    if constexpr (BELAY_TYPE(T) == BELAY_TYPE(U)) {
        if (__CCE_AICORE__ == 220 || (!__belay::isAt(dst, TPosition::CO1) && !__belay::isAt(src, TPosition::CO1))) {
            return __belay_DataCopy(BELAY_TYPE(T), __belay::NEITHER, &dst, &src, 0, &params);
        }
    }
    if constexpr (__CCE_AICORE__ != 220 || BELAY_TYPE(T) != BELAY_TYPE(U)) __belay::copyAccumulator(dst, src, params, enhanced);
}

// Each 16 elements become all 16 rows of a fractal.
template <typename T, typename U>
__aicore__ inline void BroadCastVecToMM(const LocalTensor<T>& dst, const LocalTensor<U>& src, int32_t blockCount,
                                        uint8_t blockLen, uint8_t srcGap, uint8_t dstGap)
{
    using namespace __belay;
    const Matrix target = matrixIn(dst).repeated(blockCount, (blockLen + dstGap) * 256);
    const Matrix source = matrixIn(src).repeated(blockCount, blockLen * 16 + srcGap * c0Of<U>);
    __belay_cube_move(BROADCAST_TO_ACCUMULATOR, nz(target, 16, blockLen * 16, 16, 16), source.shaped(16, blockLen * 16, {0}));
}
}
