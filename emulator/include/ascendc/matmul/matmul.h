// Matmul: C = A x B + bias for one core's part of the matrices.
#pragma once
#include "product.h"

namespace __belay {
template <typename... Types> struct DefaultMatmulPolicy;

__aicore__ void MatmulWithCallBackFunc();
__aicore__ void MatmulWithPartialOutputOrIntraBlockPartSum();

// The cross-core flags of a Matmul lie beyond those that a kernel can use.
constexpr uint16_t MATMUL_FLAG = 16;

inline void meetOtherVectorCore()
{
    __belay_CrossCoreSetFlag(1, PIPE_ALL, MATMUL_FLAG);
    __belay_CrossCoreWaitFlag(MATMUL_FLAG);
}

template <class A, class B, class C, class Bias, const auto& CFG, class CallBacks, bool isClientType> class MatmulBase {
public:
    using AType = A;
    using BType = B;
    using CType = C;
    using BiasType = Bias;
    using CallBack = CallBacks;
    using SrcAT = typename A::T;
    using SrcBT = typename B::T;
    using DstT = typename C::T;
    using BiasT = typename Bias::T;
    static constexpr MatmulConfig config_ = AscendC::ToMatmulConfig(CFG);
    // In dual-master mode both kinds of core run the kernel, and the cube core multiplies with its own arguments.
    static constexpr bool isDual_ = isClientType && config_.enableMixDualMaster, isClient_ = isClientType && !isDual_;

    __aicore__ void Init(const TCubeTiling* tiling, AscendC::TPipe* = nullptr)
    {
        if constexpr (CallBacks::isUsed) MatmulWithCallBackFunc();
        if constexpr (config_.isPartialOutput || config_.intraBlockPartSum) MatmulWithPartialOutputOrIntraBlockPartSum();
        if constexpr (isClientType) __belay_cube_become_client();
        product_.hasTiling = tiling != nullptr;
        if (tiling) product_.tiling = *tiling;
        if constexpr (std::is_same_v<std::decay_t<decltype(CFG)>, MatmulApiStaticTiling>) {
#define BELAY_FIELD(name) if constexpr (CFG.name != -1) product_.tiling.name = CFG.name;
            BELAY_CUBE_TILING_FIELDS(BELAY_FIELD)
#undef BELAY_FIELD
            product_.hasTiling |= CFG.singleCoreM > 0;
        }
        const bool isLarge = config_.batchMode > BatchMode::BATCH_LESS_THAN_L1;
        SetBatchNum(isLarge ? product_.tiling.ALayoutInfoB : product_.tiling.BatchNum,
                    isLarge ? product_.tiling.BLayoutInfoB : product_.tiling.BatchNum);
        product_.widthC = 0;
        product_.restart();
    }

    __aicore__ void SetOrgShape(int orgM, int orgN, int orgK) { SetOrgShape(orgM, orgN, orgK, orgK); }
    __aicore__ void SetOrgShape(int orgM, int orgN, int orgKa, int orgKb, int orgKc = 0)
    {
        product_.tiling.M = orgM;
        product_.tiling.N = orgN;
        product_.tiling.Ka = orgKa;
        product_.tiling.Kb = orgKb;
        product_.widthC = orgKc;
    }
    __aicore__ void SetSingleShape(int singleM, int singleN, int singleK) { SetTail(singleM, singleN, singleK); }
    __aicore__ void SetTail(int tailM = -1, int tailN = -1, int tailK = -1)
    {
        if (tailM != -1) product_.tiling.singleCoreM = tailM;
        if (tailN != -1) product_.tiling.singleCoreN = tailN;
        if (tailK != -1) product_.tiling.singleCoreK = tailK;
    }
    __aicore__ void SetBatchNum(int32_t batchA, int32_t batchB)
    {
        product_.batchA = batchA;
        product_.batchB = batchB;
    }

    __aicore__ void SetTensorA(const GlobalTensor<SrcAT>& gm, bool isTransposeA = false) { set(product_.a, gm, isTransposeA); }
    __aicore__ void SetTensorA(const LocalTensor<SrcAT>& left, bool isTransposeA = false) { set(product_.a, left, isTransposeA); }
    __aicore__ void SetTensorB(const GlobalTensor<SrcBT>& gm, bool isTransposeB = false) { set(product_.b, gm, isTransposeB); }
    __aicore__ void SetTensorB(const LocalTensor<SrcBT>& right, bool isTransposeB = false) { set(product_.b, right, isTransposeB); }
    __aicore__ void SetTensorAWithCopy(const GlobalTensor<SrcAT>& gm, const LocalTensor<SrcAT>& left, bool isTransposeA = false)
    {
        SetTensorA(left, isTransposeA);
        AscendC::DataCopy(gm, left, left.GetSize());
    }
    __aicore__ void SetTensorBWithCopy(const GlobalTensor<SrcBT>& gm, const LocalTensor<SrcBT>& right, bool isTransposeB = false)
    {
        SetTensorB(right, isTransposeB);
        AscendC::DataCopy(gm, right, right.GetSize());
    }
    __aicore__ void SetBias(const GlobalTensor<BiasT>& bias) { product_.bias.set(bias, false, isClient_); }
    __aicore__ void SetBias(const LocalTensor<BiasT>& bias) { product_.bias.set(bias, false, isClient_); }
    __aicore__ void DisableBias() { product_.bias.isSet = false; }
    __aicore__ void ClearBias() { DisableBias(); }
    __aicore__ void SetQuantScalar(uint64_t quantScalar)
    {
        product_.scaling = Conversion::PACKED;
        product_.factor = quantScalar;
        product_.factors.address_ = nullptr;
    }
    __aicore__ void SetQuantVector(const GlobalTensor<uint64_t>& quantTensor)
    {
        product_.scaling = Conversion::PACKED;
        product_.factors = quantTensor;
    }
    template <class T> __aicore__ void SetWorkspace(const T* address, int) { product_.workspace.address_ = (uint8_t*)address; }
    template <class T> __aicore__ void SetWorkspace(const GlobalTensor<T>& tensor) { SetWorkspace(tensor.address_, 0); }

    template <bool sync = true> __aicore__ bool Iterate(bool enPartialSum = false) { return product_.iterate(sync, enPartialSum); }

    template <bool sync = true>
    __aicore__ void IterateAll(const GlobalTensor<DstT>& gm, uint8_t enAtomic = 0, bool enSequentialWrite = false,
                               bool waitIterateAll = false, bool fakeMsg = false)
    {
        if constexpr (isDual_) {
            if ASCEND_IS_AIV __belay_CrossCoreSetFlag(2, PIPE_MTE3, MATMUL_FLAG + 1);
            else __belay_CrossCoreWaitFlag(MATMUL_FLAG + 1);
        }
        // With both matrices shared, the first vector core's request stands for both.
        const bool isShared = isClient_ && A::ibShare && B::ibShare && ASCEND_IS_AIV;
        if (isShared) meetOtherVectorCore();
        if (!fakeMsg && !(isShared && AscendC::GetSubBlockIdx() == 1)) product_.iterateAll(matrixIn(gm), enAtomic, enSequentialWrite);
        if (isShared) meetOtherVectorCore();
        if (isDual_ && ASCEND_IS_AIC && (sync || waitIterateAll)) __belay_CrossCoreSetFlag(2, PIPE_FIX, MATMUL_FLAG + 2);
        if (sync) WaitIterateAll();
    }
    template <bool sync = true> __aicore__ void IterateAll(const LocalTensor<DstT>& ubCmatrix, uint8_t enAtomic = 0)
    {
        product_.iterateAll(matrixIn(ubCmatrix), 0, false);
        product_.wait();
    }
    __aicore__ void WaitIterateAll()
    {
        if constexpr (isDual_) {
            if ASCEND_IS_AIV __belay_CrossCoreWaitFlag(MATMUL_FLAG + 2);
        }
        product_.wait();
    }

    template <bool sync = true>
    __aicore__ void GetTensorC(const GlobalTensor<DstT>& gm, uint8_t enAtomic = 0, bool enSequentialWrite = false)
    {
        product_.take(matrixIn(gm), enAtomic, enSequentialWrite);
        if (sync) product_.wait();
    }
    template <bool sync = true, bool doPad = false>
    __aicore__ void GetTensorC(const LocalTensor<DstT>& c, uint8_t enAtomic = 0, bool enSequentialWrite = false,
                               uint32_t height = 0, uint32_t width = 0, uint32_t srcGap = 0, uint32_t dstGap = 0)
    {
        if constexpr (doPad) GetTensorCWithPadding();
        product_.take(matrixIn(c), 0, enSequentialWrite);
        product_.wait();
    }
    template <bool sync = true>
    __aicore__ void GetTensorC(const GlobalTensor<DstT>& gm, const LocalTensor<DstT>& co2Local, uint8_t enAtomic = 0,
                               bool enSequentialWrite = false)
    {
        product_.take(matrixIn(gm), enAtomic, enSequentialWrite, false);
        GetTensorC(co2Local, 0, true);
    }
    template <bool sync = true> __aicore__ GlobalTensor<DstT> GetTensorC(uint8_t enAtomic = 0, bool enSequentialWrite = false)
    {
        return fromWorkspace(int64_t(product_.tiling.baseM) * product_.tiling.baseN);
    }
    template <bool sync = true> __aicore__ void AsyncGetTensorC(const LocalTensor<DstT>& c) { GetTensorC(c, 0, true); }
    __aicore__ void WaitGetTensorC() { product_.wait(); }
    template <bool isTurnOnDebug = true> __aicore__ MatrixOffset GetOffsetC()
    {
        return product_.blockAt(AscendC::Std::max(product_.iterated - 1, 0));
    }
    __aicore__ void End() { product_.restart(); }

    __aicore__ void SetSubBlockIdx(uint8_t index) { subBlock_ = index; }
    __aicore__ uint8_t GetSubBlockIdx() { return subBlock_; }
    // Nothing is staged in UB, products keep full float precision, and only call-backs read the last two.
    __aicore__ void SetLocalWorkspace(const LocalTensor<uint8_t>&) {}
    __aicore__ void SetHF32(bool enableHF32 = false, int32_t transMode = 0) {}
    __aicore__ void SetSelfDefineData(uint64_t) {}
    __aicore__ void SetUserDefInfo(uint64_t) {}

    __aicore__ void SetTensorA(SrcAT scalar);
    __aicore__ void SetTensorB(SrcBT scalar);
    __aicore__ void SetSparseIndex(const GlobalTensor<uint8_t>& index);
    __aicore__ void SetAntiQuantScalar(SrcAT offset, SrcAT scale);
    __aicore__ void SetAntiQuantVector(const LocalTensor<SrcAT>& offsets, const LocalTensor<SrcAT>& scales);

protected:
    __aicore__ void GetTensorCWithPadding();

    template <typename Tensor> void set(MatmulInput& input, const Tensor& tensor, bool isTransposed)
    {
        input.set(tensor, isTransposed, isClient_);
        product_.restart();
    }
    GlobalTensor<DstT> fromWorkspace(int64_t count)
    {
        GlobalTensor<DstT> results;
        results.SetGlobalBuffer((DstT*)product_.workspace.address_ + product_.takeFromWorkspace(count), count);
        return results;
    }

    MatmulProduct product_ = {formOf<A>(), formOf<B>(), formOf<C>(), formOf<Bias>(), isClient_, config_.isBiasBatch,
                              config_.isEnableChannelSplit};
    uint8_t subBlock_ = 0;
};

// Each object is followed by its tiling, unless Init gives that later.
inline bool registerMatmuls(AscendC::TPipe*) { return false; }
template <typename Object, typename... Rest> inline bool registerMatmuls(AscendC::TPipe* pipe, Object& object, Rest&&... rest);
template <typename Object, typename Next, typename... Rest>
inline void registerMatmul(AscendC::TPipe* pipe, Object& object, Next&& next, Rest&&... rest)
{
    if constexpr (std::is_class_v<std::remove_reference_t<Next>>) {
        registerMatmuls(pipe, next, rest...);
    } else {
        object.Init((const TCubeTiling*)next, pipe);
        registerMatmuls(pipe, rest...);
    }
}
// Returns whether this core has no more to do.
template <typename Object, typename... Rest> inline bool registerMatmuls(AscendC::TPipe* pipe, Object& object, Rest&&... rest)
{
    if constexpr (sizeof...(rest) > 0) registerMatmul(pipe, object, rest...);
    if constexpr (Object::isClient_ || Object::isDual_) __belay_cube_become_client();
    return Object::isClient_ ? ASCEND_IS_AIC : !Object::isDual_ && ASCEND_IS_AIV;
}
}

namespace AscendC {
#define BELAY_MATMUL_PARAMETERS                                                                                        \
    template <class A_TYPE, class B_TYPE, class C_TYPE, class BIAS_TYPE = C_TYPE, const auto& MM_CFG = CFG_NORM,       \
              class MM_CB = MatmulCallBackFunc<nullptr, nullptr, nullptr>>
#define BELAY_MATMUL_ARGUMENTS A_TYPE, B_TYPE, C_TYPE, BIAS_TYPE, MM_CFG, MM_CB

// Runs on the cube core itself.
BELAY_MATMUL_PARAMETERS class MatmulImpl : public __belay::MatmulBase<BELAY_MATMUL_ARGUMENTS, false> {
public:
    template <typename Tensor>
    __aicore__ void IterateBatch(const Tensor& c, bool enPartialSum, uint8_t enAtomic, bool enSequentialWrite,
                                 uint32_t matrixStrideA = 0, uint32_t matrixStrideB = 0, uint32_t matrixStrideC = 0)
    {
        this->product_.iterateBatch(__belay::matrixIn(c), 0, enPartialSum, enAtomic, matrixStrideA, matrixStrideB);
    }
};

// Is called on a vector core, and has the cube core of its block do the work.
BELAY_MATMUL_PARAMETERS class MatmulClient : public __belay::MatmulBase<BELAY_MATMUL_ARGUMENTS, true> {
    using Result = typename C_TYPE::T;

public:
    template <bool sync = true, bool waitIterateBatch = false, typename Tensor>
    __aicore__ void IterateBatch(const Tensor& c, uint32_t batchA, uint32_t batchB, bool enSequentialWrite,
                                 uint32_t matrixStrideA = 0, uint32_t matrixStrideB = 0, uint32_t matrixStrideC = 0,
                                 bool enPartialSum = false, uint8_t enAtomic = 0)
    {
        this->SetBatchNum(batchA, batchB);
        this->product_.iterateBatch(__belay::matrixIn(c), 0, enPartialSum, enAtomic, matrixStrideA, matrixStrideB);
        if (sync) WaitIterateBatch();
    }
    template <bool sync = true, bool waitIterateBatch = false>
    __aicore__ void IterateNBatch(uint32_t batchLoop, uint32_t batchA, uint32_t batchB, bool enSequentialWrite,
                                  uint32_t matrixStrideA = 0, uint32_t matrixStrideB = 0, uint32_t matrixStrideC = 0,
                                  bool enPartialSum = false, uint8_t enAtomic = 0)
    {
        __belay::MatmulProduct& product = this->product_;
        this->SetBatchNum(batchA, batchB);
        product.hasResult = true;
        product.taken = 0;
        if (!product.isReadyFor(__belay::TAKE_WORKSPACE) || !product.workspace.address_) return;
        int64_t offset = 0;
        for (uint32_t round = 0; round < batchLoop; round++) {
            offset += product.iterateBatch(product.inWorkspace(offset), round, enPartialSum, enAtomic, matrixStrideA, matrixStrideB);
        }
        if (sync) WaitIterateBatch();
    }
    __aicore__ void WaitIterateBatch() { this->product_.wait(); }

    template <bool sync = true>
    __aicore__ GlobalTensor<Result> GetBatchTensorC(uint32_t batchA, uint32_t batchB, bool enSequentialWrite = false)
    {
        const TCubeTiling& tiling = this->product_.tiling;
        return this->fromWorkspace(int64_t(Std::max(batchA, batchB)) * tiling.singleCoreM * tiling.singleCoreN);
    }
    template <bool sync = true>
    __aicore__ void GetBatchTensorC(const LocalTensor<Result>& c, uint32_t batchA, uint32_t batchB, bool enSequentialWrite = false)
    {
        const GlobalTensor<Result> results = GetBatchTensorC(batchA, batchB);
        __belay_order_pipes(PIPE_V, PIPE_MTE2);
        DataCopyPad(c, results, DataCopyExtParams(1, results.GetSize() * sizeof(Result), 0, 0, 0), {});
        __belay_order_pipes(PIPE_MTE2, PIPE_ALL);
    }
    template <bool sync = true> __aicore__ GlobalTensor<Result> GetBatchC(uint32_t batchA, uint32_t batchB, bool = false)
    {
        return GetBatchTensorC(batchA, batchB);
    }
    template <bool sync = true> __aicore__ void GetBatchC(const LocalTensor<Result>& c, uint32_t batchA, uint32_t batchB, bool = false)
    {
        GetBatchTensorC(c, batchA, batchB);
    }
};

#if __CCE_AICORE__ == 220 && !defined(ASCENDC_CUBE_ONLY)
BELAY_MATMUL_PARAMETERS using Matmul = MatmulClient<BELAY_MATMUL_ARGUMENTS>;
#else
BELAY_MATMUL_PARAMETERS using Matmul = MatmulImpl<BELAY_MATMUL_ARGUMENTS>;
#endif
#undef BELAY_MATMUL_PARAMETERS
#undef BELAY_MATMUL_ARGUMENTS

// The library's messages do not pass through the workspace here, so it needs no clearing.
__aicore__ inline void clearWorkspace(uint8_t* workspace) {}
}

#define REGIST_CUBE_OBJ(pipe, workspace, ...) if ((void)(workspace), __belay::registerMatmuls(pipe, __VA_ARGS__)) return
#define REGIST_MATMUL_OBJ REGIST_CUBE_OBJ
#define REGIST_MATMUL_OBJ_STATIC REGIST_CUBE_OBJ
