// The matrix instruction, and Fixpipe, which takes its results out of L0C.
#pragma once
#include "matrix.h"

namespace AscendC {
struct MmadParams {
    constexpr MmadParams() {}
    constexpr MmadParams(uint16_t rows, uint16_t columns, uint16_t depth, bool accumulates, int32_t offset, bool isSparse,
                         bool isWinogradA, bool isWinogradB)
        : m(rows), n(columns), k(depth), isBias(accumulates), fmOffset(offset), enSsparse(isSparse),
          enWinogradA(isWinogradA), enWinogradB(isWinogradB) {}
    constexpr MmadParams(uint16_t rows, uint16_t columns, uint16_t depth, uint8_t flag, bool startsFromBias, bool startsAtZero)
        : m(rows), n(columns), k(depth), unitFlag(flag), cmatrixSource(startsFromBias), cmatrixInitVal(startsAtZero) {}
    uint16_t m = 0, n = 0, k = 0;
    bool isBias = false;
    int32_t fmOffset = 0;
    bool enSsparse = false, enWinogradA = false, enWinogradB = false;
    uint8_t unitFlag = 0;
    bool kDirectionAlign = false, cmatrixSource = false, cmatrixInitVal = true, disableGemv = false;
};

enum class CO2Layout : uint8_t { NZ, ROW_MAJOR, COLUMN_MAJOR };
struct FixpipeConfig {
    CO2Layout format;
    bool isToUB = false;
};
constexpr FixpipeConfig CFG_NZ = {CO2Layout::NZ}, CFG_ROW_MAJOR = {CO2Layout::ROW_MAJOR};
constexpr FixpipeConfig CFG_COLUMN_MAJOR = {CO2Layout::COLUMN_MAJOR};

struct FixpipeParamsV220 {
    constexpr FixpipeParamsV220() {}
    constexpr FixpipeParamsV220(uint16_t columns, uint16_t rows, uint16_t sourceStride, uint32_t destinationStride, bool hasRelu,
                                QuantMode_t mode = NoQuant, int64_t factor = 0, uint16_t count = 1, uint16_t sourceNdStride = 0,
                                uint16_t destinationNdStride = 0, uint8_t flag = 0, bool splitsChannels = false)
        : nSize(columns), mSize(rows), srcStride(sourceStride), dstStride(destinationStride), quantPre(mode),
          deqScalar(factor), ndNum(count), srcNdStride(sourceNdStride), dstNdStride(destinationNdStride), reluEn(hasRelu),
          unitFlag(flag), isChannelSplit(splitsChannels) {}
    uint16_t nSize = 0, mSize = 0, srcStride = 0;
    uint32_t dstStride = 0;
    QuantMode_t quantPre = NoQuant;
    uint64_t deqScalar = 0;
    uint16_t ndNum = 1, srcNdStride = 0, dstNdStride = 0;
    bool reluEn = false;
    uint8_t unitFlag = 0;
    bool isChannelSplit = false;
};
using FixpipeParamsM300 = FixpipeParamsV220;
using FixpipeParamsM310 = FixpipeParamsV220;

// The older parameters, which count bursts: one for each strip of 16 columns.
struct QuantParams {
    constexpr QuantParams(QuantMode_t mode = NoQuant, uint64_t factor = 0) : quantPre(mode), deqScalar(factor) {}
    QuantMode_t quantPre;
    uint64_t deqScalar;
};
struct Nz2NdParams {
    bool nz2ndEn = false;
    uint16_t ndNum = 1, srcNdStride = 0, dstNdStride = 0, originalNSize = 0;
};
template <typename T = int32_t> struct FixpipeParams {
    constexpr FixpipeParams() {}
    constexpr FixpipeParams(uint16_t count, uint16_t length, uint16_t sourceGap, uint32_t destinationGap)
        : cburstNum(count), burstLen(length), dstStride(destinationGap), srcStride(sourceGap) {}
    uint16_t cburstNum = 1, burstLen = 1;
    uint32_t dstStride = 0;
    uint16_t srcStride = 0;
    QuantParams quantParams;
    bool reluEn = false;
    Nz2NdParams nz2ndParams;
    uint8_t unitFlag = 0;
};

struct DataCopyCO12DstParams {
    constexpr DataCopyCO12DstParams() {}
    constexpr DataCopyCO12DstParams(uint16_t columns, uint16_t rows, uint32_t destinationStride, uint16_t sourceStride,
                                    QuantMode_t mode, uint8_t reluMode, bool splitsChannels, bool isToNd)
        : nSize(columns), mSize(rows), dstStride(destinationStride), srcStride(sourceStride), quantPre(mode),
          reluPre(reluMode), channelSplit(splitsChannels), nz2ndEn(isToNd) {}
    uint8_t sid = 0;
    uint16_t nSize = 0, mSize = 0;
    uint32_t dstStride = 0;
    uint16_t srcStride = 0;
    uint8_t unitFlag = 0, clipReluPre = 0, eltWiseOp = 0;
    QuantMode_t quantPre = NoQuant;
    uint8_t reluPre = 0;
    bool channelSplit = false, nz2ndEn = false;
};

__aicore__ void FixpipeWithLeakyReluOrElementwiseStage();
}

// With a unit flag, hardware itself orders Mmad and Fixpipe, fractal by fractal.
extern "C" void __belay_order_pipes(pipe_t from, pipe_t to);

namespace __belay {
template <typename C, typename A, typename B>
inline void mmad(const LocalTensor<C>& c, const LocalTensor<A>& a, const LocalTensor<B>& b, const Matrix& start,
                 const AscendC::MmadParams& params)
{
    constexpr int32_t c0 = c0Of<A>;
    // Hardware computes whole fractals, and a later instruction may take all 16 columns.
    const int32_t m = params.m, n = roundedUp(params.n, 16), k = params.k;
    const int32_t width = roundedUp(k, params.kDirectionAlign && c0 < 16 ? 16 : c0);
    const bool isVector = m == 1 && __CCE_AICORE__ >= 220 && !params.disableGemv;
    const Matrix left = isVector ? matrixIn(a).shaped(1, k, {}) : zz(matrixIn(a), m, k, c0, width);
    if (params.unitFlag) __belay_order_pipes(PIPE_FIX, PIPE_M);
    __belay_cube_Mmad(nz(matrixIn(c), m, n, 16, roundedUp(m, 16)), left, zn(matrixIn(b), k, n, c0), start, params.n);
}

template <typename T> inline Matrix sumsIn(const LocalTensor<T>& tensor, const AscendC::MmadParams& params)
{
    const int32_t n = roundedUp(params.n, 16);
    if (tensor.GetPosition() == int32_t(AscendC::TPosition::C2)) return matrixIn(tensor).shaped(params.m, n, {0});
    return nz(matrixIn(tensor), params.m, n, 16, roundedUp(params.m, 16));
}

template <typename T, typename U>
inline void fixpipe(const Matrix& place, const LocalTensor<U>& src, const Matrix& factors,
                    const AscendC::FixpipeParamsV220& params, bool isToNd)
{
    const QuantMode_t mode = params.quantPre;
    const int32_t count = isToNd ? params.ndNum : 1, m = params.mSize;
    const int32_t strip = sizeof(T) == 1 ? 32 : params.isChannelSplit ? 8 : 16;
    const int32_t n = isToNd ? params.nSize : roundedUp(params.nSize, strip == 8 ? 8 : 16);
    Conversion conversion = {params.deqScalar, Conversion::NONE, params.reluEn};
    if (mode == VSHIFTS322S16 || mode == SHIFTS322S16) conversion.scaling = Conversion::SHIFT;
    else if (mode != NoQuant && mode != F322F16 && mode != F322BF16) conversion.scaling = Conversion::PACKED;
    if (conversion.scaling != Conversion::NONE && (mode < F322BF16 ? mode % 2 == 0 : mode % 2 == 1)) {
        conversion.factors = factors.repeated(count, 0).shaped(1, n, {});
    }
    const Matrix target = place.repeated(count, params.dstNdStride);
    if (params.unitFlag) __belay_order_pipes(PIPE_M, PIPE_FIX);
    __belay_cube_convert(
        FIXPIPE,
        isToNd ? target.shaped(m, n, {int32_t(params.dstStride)})
               : target.shaped(m, n, {n < strip ? n : strip}, {1, strip, int32_t(params.dstStride) * c0Of<T>}),
        nz(matrixIn(src).repeated(count, params.srcNdStride * 256), m, n, 16, params.srcStride), conversion);
}

template <typename T, typename U> inline AscendC::FixpipeParamsV220 inRowsAndColumns(const AscendC::FixpipeParams<U>& old)
{
    const AscendC::Nz2NdParams& nd = old.nz2ndParams;
    const uint16_t m = old.burstLen / 2, n = nd.nz2ndEn ? nd.originalNSize : old.cburstNum * 16;
    const uint32_t dstStride = nd.nz2ndEn ? old.dstStride : old.dstStride + old.burstLen * (sizeof(T) < 2 ? 2 : sizeof(T)) / 4;
    return AscendC::FixpipeParamsV220(n, m, old.srcStride * 16 + roundedUp(m, 16), dstStride, old.reluEn, old.quantParams.quantPre,
                                      old.quantParams.deqScalar, nd.ndNum, nd.srcNdStride, nd.dstNdStride, old.unitFlag);
}

template <typename T, typename U>
inline void fixpipe(const Matrix& place, const LocalTensor<U>& src, const AscendC::DataCopyCO12DstParams& params)
{
    const CubeRegisters& registers = cubeRegisters;
    if (params.reluPre > 1 || params.clipReluPre || params.eltWiseOp) AscendC::FixpipeWithLeakyReluOrElementwiseStage();
    const AscendC::FixpipeParamsV220 all(params.nSize, params.mSize, params.srcStride, params.dstStride, params.reluPre,
                                         params.quantPre, registers.quantFactor, registers.ndCount, registers.sourceNdStride,
                                         registers.destinationNdStride, params.unitFlag, params.channelSplit);
    fixpipe<T>(place, src, matrixIn(registers.quantFactors), all, params.nz2ndEn);
}
}

namespace AscendC {
template <typename C, typename A, typename B>
__aicore__ inline void Mmad(const LocalTensor<C>& dst, const LocalTensor<A>& fm, const LocalTensor<B>& filter, const MmadParams& params)
{
    using namespace __belay;
    if (params.cmatrixInitVal && !params.isBias) return mmad(dst, fm, filter, {}, params);
    const LocalTensor<C> table(TPosition::C2, 0, roundedUp(params.n, 16));
    mmad(dst, fm, filter, sumsIn(params.cmatrixSource ? table : dst, params), params);
}
template <typename C, typename A, typename B, typename Bias>
__aicore__ inline void Mmad(const LocalTensor<C>& dst, const LocalTensor<A>& fm, const LocalTensor<B>& filter,
                            const LocalTensor<Bias>& bias, const MmadParams& params)
{
    __belay::Matrix start = __belay::sumsIn(bias, params);
    start.type = BELAY_TYPE(C);
    __belay::mmad(dst, fm, filter, start, params);
}
template <typename C, typename A>
__aicore__ void MmadWithSparse(const LocalTensor<C>& dst, const LocalTensor<A>& fm, const LocalTensor<A>& filter, const MmadParams& params);

#define BELAY_FIXPIPE(Tensor)                                                                                          \
    template <typename T, typename U, const FixpipeConfig& config = CFG_ROW_MAJOR>                                     \
    __aicore__ inline void Fixpipe(const Tensor<T>& dst, const LocalTensor<U>& src, const LocalTensor<uint64_t>& factors, \
                                   const FixpipeParamsV220& params)                                                    \
    {                                                                                                                  \
        __belay::fixpipe<T>(__belay::matrixIn(dst), src, __belay::matrixIn(factors), params, config.format != CO2Layout::NZ); \
    }                                                                                                                  \
    template <typename T, typename U, const FixpipeConfig& config = CFG_ROW_MAJOR>                                     \
    __aicore__ inline void Fixpipe(const Tensor<T>& dst, const LocalTensor<U>& src, const FixpipeParamsV220& params)   \
    {                                                                                                                  \
        Fixpipe<T, U, config>(dst, src, __belay::cubeRegisters.quantFactors, params);                                  \
    }                                                                                                                  \
    template <typename T, typename U, typename V>                                                                      \
    __aicore__ inline void Fixpipe(const Tensor<T>& dst, const LocalTensor<U>& src, const LocalTensor<uint64_t>& factors, \
                                   const FixpipeParams<V>& params)                                                     \
    {                                                                                                                  \
        __belay::fixpipe<T>(__belay::matrixIn(dst), src, __belay::matrixIn(factors),                                   \
                            __belay::inRowsAndColumns<T>(params), params.nz2ndParams.nz2ndEn);                         \
    }                                                                                                                  \
    template <typename T, typename U, typename V>                                                                      \
    __aicore__ inline void Fixpipe(const Tensor<T>& dst, const LocalTensor<U>& src, const FixpipeParams<V>& params)    \
    {                                                                                                                  \
        Fixpipe(dst, src, __belay::cubeRegisters.quantFactors, params);                                                \
    }
BELAY_FIXPIPE(GlobalTensor)
BELAY_FIXPIPE(LocalTensor)
#undef BELAY_FIXPIPE

// Outside the macro, or every kernel with a DataCopy would have to read all of Fixpipe.
template <typename T, typename U>
__aicore__ inline void DataCopy(const GlobalTensor<T>& dst, const LocalTensor<U>& src, const DataCopyCO12DstParams& params)
{
    __belay::fixpipe<T>(__belay::matrixIn(dst), src, params);
}
template <typename T, typename U>
__aicore__ inline void DataCopy(const LocalTensor<T>& dst, const LocalTensor<U>& src, const DataCopyCO12DstParams& params)
{
    __belay::fixpipe<T>(__belay::matrixIn(dst), src, params);
}

template <typename T, bool setRelu = false> __aicore__ inline void SetFixPipeConfig(const LocalTensor<T>& factors, bool = false)
{
    if (!setRelu) __belay::cubeRegisters.quantFactors.SetAddr(factors.address_);
}
template <typename T> __aicore__ inline void SetFixPipeConfig(const LocalTensor<T>&, const LocalTensor<T>& quantPre, bool = false)
{
    SetFixPipeConfig(quantPre);
}
__aicore__ inline void SetFixpipeNz2ndFlag(uint16_t ndNum, uint16_t srcNdStride, uint16_t dstNdStride)
{
    __belay::cubeRegisters.ndCount = ndNum;
    __belay::cubeRegisters.sourceNdStride = srcNdStride;
    __belay::cubeRegisters.destinationNdStride = dstNdStride;
}
__aicore__ inline void SetFixpipePreQuantFlag(uint64_t factor) { __belay::cubeRegisters.quantFactor = factor; }
__aicore__ void SetFixPipeClipRelu(uint64_t config);
template <typename T> __aicore__ void SetFixPipeAddr(const LocalTensor<T>& operand, uint16_t c0ChStride);

// Products are always computed in full float precision, and the order of the fractals changes no result.
enum class HF32Mode { ENABLE, DISABLE };
enum class HF32TransMode { NEAREST_ZERO, NEAREST_EVEN };
__aicore__ inline void SetHF32Mode(bool) {}
__aicore__ inline void SetHF32Mode(HF32Mode) {}
__aicore__ inline void SetHF32TransMode(bool) {}
__aicore__ inline void SetHF32TransMode(HF32TransMode) {}
__aicore__ inline void SetMMLayoutTransform(bool) {}
__aicore__ inline void SetMMRowMajor() {}
__aicore__ inline void SetMMColumnMajor() {}
}
