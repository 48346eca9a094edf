// The compiler's raw intrinsics for the cube, which take pointers where the API takes tensors.
#pragma once
#include "../basic/intrinsics.h"
#include "format_copy.h"
#include "load.h"
#include "load_3d.h"
#include "mmad.h"

// The compiler also has `dec`, which would hide std::dec.
enum addr_cal_mode_t { inc };

#define BELAY_AT(pointer, position) __belay::local(pointer, AscendC::TPosition::position)
#define BELAY_BYTES_AT(pointer, position) BELAY_AT((const uint8_t*)pointer, position)
#define BELAY_GLOBAL_BYTES(pointer) __belay::global((const uint8_t*)pointer)

#define BELAY_RAW_COPY(name, destination, source)                                                                      \
    inline void name(void* dst, const void* src, uint8_t sid, uint16_t blockCount, uint16_t blockLen, uint16_t srcGap, \
                     uint16_t dstGap, pad_t = PAD_NONE)                                                                \
    {                                                                                                                  \
        AscendC::DataCopy(destination, source, AscendC::DataCopyParams(blockCount, blockLen, srcGap, dstGap));         \
    }
BELAY_RAW_COPY(copy_gm_to_cbuf, BELAY_BYTES_AT(dst, A1), BELAY_GLOBAL_BYTES(src))
BELAY_RAW_COPY(copy_cbuf_to_gm, BELAY_GLOBAL_BYTES(dst), BELAY_BYTES_AT(src, A1))
BELAY_RAW_COPY(copy_ubuf_to_cbuf, BELAY_BYTES_AT(dst, A1), BELAY_BYTES_AT(src, VECCALC))
BELAY_RAW_COPY(copy_cbuf_to_ubuf, BELAY_BYTES_AT(dst, VECCALC), BELAY_BYTES_AT(src, A1))
#undef BELAY_RAW_COPY

inline void copy_cbuf_to_bt(uint64_t dst, const void* src, uint16_t converts, uint16_t blockCount, uint16_t blockLen,
                            uint16_t srcGap, uint16_t dstGap)
{
    const AscendC::DataCopyParams params(blockCount, blockLen, srcGap, dstGap);
    if (converts) __belay::copyToTable(BELAY_AT((const float*)dst, C2), BELAY_AT((const half*)src, C1), params);
    else __belay::copyToTable(BELAY_BYTES_AT(dst, C2), BELAY_BYTES_AT(src, C1), params);
}
inline void copy_cbuf_to_fbuf(void* dst, const void* src, uint16_t blockCount, uint16_t blockLen, uint16_t srcGap, uint16_t dstGap)
{
    __belay::copyToTable(BELAY_BYTES_AT(dst, C2PIPE2GM), BELAY_BYTES_AT(src, C1), {blockCount, blockLen, srcGap, dstGap});
}

#define BELAY_RAW_ND_TO_NZ(suffix, T)                                                                                  \
    template <typename... Fields>                                                                                      \
    inline void copy_gm_to_cbuf_multi_nd2nz_##suffix(void* dst, const void* src, uint8_t sid, Fields... fields)        \
    {                                                                                                                  \
        AscendC::DataCopy(BELAY_AT((const T*)dst, A1), __belay::global((const T*)src), AscendC::Nd2NzParams(fields...)); \
    }
BELAY_RAW_ND_TO_NZ(b8, uint8_t)
BELAY_RAW_ND_TO_NZ(b16, uint16_t)
BELAY_RAW_ND_TO_NZ(b32s, uint32_t)
#undef BELAY_RAW_ND_TO_NZ

#define BELAY_RAW_LOAD(side, position)                                                                                 \
    template <typename T>                                                                                              \
    inline void load_cbuf_to_##side(T* dst, const T* src, uint16_t startIndex, uint8_t repeatTimes, uint16_t srcStride, \
                                    uint16_t dstGap, uint8_t sid, bool transposes, int addressMode)                    \
    {                                                                                                                  \
        AscendC::LoadData(BELAY_AT(dst, position), BELAY_AT(src, A1),                                                  \
                          AscendC::LoadData2DParams(startIndex, repeatTimes, srcStride, sid, dstGap, transposes, addressMode)); \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    inline void load_cbuf_to_##side(T* dst, const T* src, uint16_t startIndex, uint8_t repeatTimes, uint16_t srcStride, \
                                    uint8_t sid, bool transposes)                                                      \
    {                                                                                                                  \
        load_cbuf_to_##side(dst, src, startIndex, repeatTimes, srcStride, 0, sid, transposes, inc);                    \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    inline void load_cbuf_to_##side##_transpose(T* dst, const T* src, uint16_t startIndex, uint8_t repeatTimes,        \
                                                uint16_t srcStride, uint16_t dstGap, int addressMode, uint16_t dstFracGap) \
    {                                                                                                                  \
        AscendC::LoadDataWithTranspose(BELAY_AT(dst, position), BELAY_AT(src, A1),                                     \
                                       AscendC::LoadData2dTransposeParams(startIndex, repeatTimes, srcStride, dstGap, dstFracGap)); \
    }                                                                                                                  \
    template <typename T>                                                                                              \
    inline void img2colv2_cbuf_to_##side(T* dst, const T* src, uint16_t k, uint16_t m, uint16_t firstK, uint16_t firstM, \
                                         uint8_t strideW, uint8_t strideH, uint8_t filterW, uint8_t filterH,           \
                                         uint8_t dilationW, uint8_t dilationH, bool isWide, bool isHigh,               \
                                         bool transposes, bool usesRightMap, uint16_t channels)                        \
    {                                                                                                                  \
        const uint8_t pads[4] = {};                                                                                    \
        __belay::load3d(BELAY_AT(dst, position), BELAY_AT(src, A1), AscendC::LoadData3DParamsV2<uint8_t>(              \
            pads, 0, 0, channels, k, m, firstK, firstM, strideW, strideH, filterW, filterH, dilationW, dilationH,      \
            transposes, false, 0, isWide, isHigh, usesRightMap));                                                      \
    }
BELAY_RAW_LOAD(ca, A2)
BELAY_RAW_LOAD(cb, B2)
#undef BELAY_RAW_LOAD

#define BELAY_RAW_PLACE(side, position)                                                                                \
    template <typename T>                                                                                              \
    inline void load_gm_to_##side(T* dst, const T* src, uint16_t startIndex, uint8_t repeatTimes, uint16_t srcStride,  \
                                  uint16_t dstGap, uint8_t sid, int addressMode)                                       \
    {                                                                                                                  \
        AscendC::LoadData(BELAY_AT(dst, position), __belay::global(src),                                               \
                          AscendC::LoadData2DParams(startIndex, repeatTimes, srcStride, sid, dstGap, false, addressMode)); \
    }                                                                                                                  \
    template <typename T> inline void create_##side##_matrix(T* dst, int64_t config, AscendC::PrimT<T> value)          \
    {                                                                                                                  \
        AscendC::InitConstValue(BELAY_AT(dst, position), AscendC::InitConstValueParams<T>(config, config >> 16, config >> 32, value)); \
    }
BELAY_RAW_PLACE(ca, A2)
BELAY_RAW_PLACE(cb, B2)
BELAY_RAW_PLACE(cbuf, A1)
#undef BELAY_RAW_PLACE

template <typename C, typename A, typename B>
inline void mad(C* c, const A* a, const B* b, uint16_t m, uint16_t k, uint16_t n, uint8_t unitFlag, bool kDirectionAlign,
                bool cmatrixSource, bool cmatrixInitVal)
{
    AscendC::MmadParams params(m, n, k, unitFlag, cmatrixSource, cmatrixInitVal);
    params.kDirectionAlign = kDirectionAlign;
    AscendC::Mmad(BELAY_AT(c, CO1), BELAY_AT(a, A2), BELAY_AT(b, B2), params);
}
template <typename C, typename A, typename B>
inline void mad(C* c, const A* a, const B* b, uint16_t m, uint16_t k, uint16_t n, bool startsAtZero)
{
    mad(c, a, b, m, k, n, 0, false, false, startsAtZero);
}

#define BELAY_RAW_FIXPIPE(name, destination)                                                                           \
    template <typename T, typename U>                                                                                  \
    inline void name(T* dst, const U* src, uint8_t sid, uint16_t nSize, uint16_t mSize, uint32_t dstStride,            \
                     uint16_t srcStride, uint8_t unitFlag, uint64_t quantPre, uint8_t reluPre, bool channelSplit, bool isToNd) \
    {                                                                                                                  \
        AscendC::DataCopyCO12DstParams params(nSize, mSize, dstStride, srcStride, QuantMode_t(quantPre), reluPre,      \
                                              channelSplit, isToNd);                                                   \
        params.unitFlag = unitFlag;                                                                                    \
        AscendC::DataCopy(destination, BELAY_AT(src, CO1), params);                                                    \
    }
BELAY_RAW_FIXPIPE(copy_matrix_cc_to_gm, __belay::global(dst))
BELAY_RAW_FIXPIPE(copy_matrix_cc_to_cbuf, BELAY_AT(dst, A1))
#undef BELAY_RAW_FIXPIPE

namespace __belay {
inline void setFeatureMap(uint64_t config, AscendC::FmatrixMode mode)
{
    AscendC::SetFmatrix(config >> 16, config, (const uint8_t*)&config + 4, mode);
}
}
inline void set_fmatrix(uint64_t config) { __belay::setFeatureMap(config, AscendC::FmatrixMode::FMATRIX_LEFT); }
inline void set_fmatrix_b(uint64_t config) { __belay::setFeatureMap(config, AscendC::FmatrixMode::FMATRIX_RIGHT); }
inline void set_padding(uint64_t bits) { __belay::cubeRegisters.padding = bits; }
inline void set_l3d_rpt(uint64_t config) { AscendC::SetLoadDataRepeat({uint16_t(config), uint8_t(config >> 16), uint8_t(config >> 24)}); }
inline void set_l1_3d_size(uint64_t boundaryBytes) { AscendC::SetLoadDataBoundary(boundaryBytes); }
inline void set_nd_para(uint64_t config) { AscendC::SetFixpipeNz2ndFlag(config, config >> 16, config >> 32); }
inline void set_quant_pre(uint64_t factor) { AscendC::SetFixpipePreQuantFlag(factor); }
inline void set_fpc(uint64_t config)
{
    __belay::cubeRegisters.quantFactors = AscendC::LocalTensor<uint64_t>();
    __belay::cubeRegisters.quantFactors.address_.logicPos = uint8_t(AscendC::TPosition::C2PIPE2GM);
    __belay::cubeRegisters.quantFactors.address_.bufferAddr = (config >> 8 & 255) << 7;
}
#undef BELAY_AT
#undef BELAY_BYTES_AT
#undef BELAY_GLOBAL_BYTES

// The library's inner names, which some operators call.
namespace AscendC {
template <typename... Arguments> __aicore__ inline void MmadImpl(const Arguments&... arguments) { Mmad(arguments...); }
template <typename T, const IsResetLoad3dConfig& config = IS_RESER_LOAD3D_DEFAULT_CONFIG, typename Source, typename Params>
__aicore__ inline void LoadDataImpl(const LocalTensor<T>& dst, const Source& src, const Params& params)
{
    if constexpr (std::is_same_v<Params, LoadData3DParamsV2<PrimT<T>>>) LoadData<T, config>(dst, src, params);
    else LoadData(dst, src, params);
}
}
