// Instructions that exchange rows and columns.
#pragma once
#include "routine.h"

// Each list has 16 tensors, or 16 addresses in UB.
extern "C" void __belay_TransDataTo5HD(int type, const void* dstList, const void* srcList, bool areAddresses,
                                       const void* params);

namespace AscendC {
enum class TransposeType : uint8_t {
    TRANSPOSE_TYPE_NONE, TRANSPOSE_NZ2ND_0213, TRANSPOSE_NZ2NZ_0213, TRANSPOSE_NZ2NZ_012_WITH_N, TRANSPOSE_NZ2ND_012_WITH_N,
    TRANSPOSE_NZ2ND_012_WITHOUT_N, TRANSPOSE_NZ2NZ_012_WITHOUT_N, TRANSPOSE_ND2ND_ONLY, TRANSPOSE_ND_UB_GM,
    TRANSPOSE_GRAD_ND_UB_GM, TRANSPOSE_ND2ND_B16, TRANSPOSE_NCHW2NHWC, TRANSPOSE_NHWC2NCHW,
};

struct TransposeParamsExt {
    constexpr TransposeParamsExt() {}
    constexpr TransposeParamsExt(uint16_t n, uint16_t c, uint16_t h, uint16_t w, TransposeType type)
        : nSize(n), cSize(c), hSize(h), wSize(w), transposeType(type) {}
    uint16_t nSize = 0, cSize = 0, hSize = 0, wSize = 0;
    TransposeType transposeType = TransposeType::TRANSPOSE_ND2ND_B16;
};

BELAY_ROUTINE(Transpose)
template <typename T> __aicore__ inline void Transpose(const LocalTensor<T>& dst, const LocalTensor<T>& src)
{
    // The instruction moves 16 by 16 words, whatever the type.
    LocalTensor<uint16_t> dstWords(dst.address_), srcWords(src.address_);
    BELAY_RUN(Transpose, dstWords, srcWords, {}, 1, 16, 16)
}
template <typename T>
__aicore__ inline void Transpose(const LocalTensor<T>& dst, const LocalTensor<T>& src,
                                 const LocalTensor<uint8_t>& sharedTmpBuffer, const TransposeParamsExt& params)
{
    uint32_t pixels = params.hSize * params.wSize;
    if (params.transposeType == TransposeType::TRANSPOSE_NCHW2NHWC)
        BELAY_RUN(Transpose, dst, src, sharedTmpBuffer, params.nSize, params.cSize, pixels)
    else if (params.transposeType == TransposeType::TRANSPOSE_NHWC2NCHW)
        BELAY_RUN(Transpose, dst, src, sharedTmpBuffer, params.nSize, pixels, params.cSize)
    else Transpose(dst, src);
}

struct TransDataTo5HDParams {
    constexpr TransDataTo5HDParams() {}
    constexpr TransDataTo5HDParams(bool toHighHalf, bool fromHighHalf, uint8_t repeats, uint16_t dstRep, uint16_t srcRep)
        : dstHighHalf(toHighHalf), srcHighHalf(fromHighHalf), repeatTimes(repeats), dstRepStride(dstRep), srcRepStride(srcRep) {}
    bool dstHighHalf = false, srcHighHalf = false;
    uint8_t repeatTimes = 1;
    uint16_t dstRepStride = 0, srcRepStride = 0;
};

template <typename T>
__aicore__ inline void TransDataTo5HD(const LocalTensor<T> (&dstList)[16], const LocalTensor<T> (&srcList)[16],
                                      const TransDataTo5HDParams& params)
{
    __belay_TransDataTo5HD(BELAY_TYPE(T), dstList, srcList, false, &params);
}
template <typename T>
__aicore__ inline void TransDataTo5HD(const uint64_t dstList[16], const uint64_t srcList[16], const TransDataTo5HDParams& params)
{
    __belay_TransDataTo5HD(BELAY_TYPE(T), dstList, srcList, true, &params);
}
template <typename T>
__aicore__ inline void TransDataTo5HD(const LocalTensor<uint64_t>& dstList, const LocalTensor<uint64_t>& srcList,
                                      const TransDataTo5HDParams& params)
{
    TransDataTo5HD<T>((const uint64_t*)dstList.GetPhyAddr(), (const uint64_t*)srcList.GetPhyAddr(), params);
}
template <typename T>
__aicore__ inline void TransDataTo5HDImpl(T* const dstList[16], T* const srcList[16], const TransDataTo5HDParams& params)
{
    __belay_TransDataTo5HD(BELAY_TYPE(T), dstList, srcList, true, &params);
}
template <typename T>
__aicore__ inline void TransDataTo5HDImpl(const uint64_t dstList[16], const uint64_t srcList[16], const TransDataTo5HDParams& params)
{
    TransDataTo5HD<T>(dstList, srcList, params);
}
}
