// Collectives from inside a kernel: Init, then Prepare, Commit and Wait for each task, then Finalize.
#pragma once
#include "basic/core.h"
#include "kernel_tiling/hccl_tiling.h"
#include "lib/hccl/hccl_common.h"

extern "C" {
GM_ADDR __belay_hccl_context(uint32_t index);
void __belay_hccl_init(const void* client, GM_ADDR context, int style, int posterKind, int64_t posterIndex);
int32_t __belay_hccl_set_tiling(const void* client, int style, uint32_t opType);
int8_t __belay_hccl_prepare(const void* client, int coreType, int opType, bool commit, [[belay::wide]] uint8_t repeat,
                            GM_ADDR send, GM_ADDR receive, int type, int op, uint64_t count, uint64_t stride);
int8_t __belay_hccl_prepare_uneven(const void* client, int coreType, int opType, bool commit,
                                   [[belay::wide]] uint8_t repeat, GM_ADDR send, GM_ADDR receive, int type,
                                   int receiveType, const void* sendCounts, const void* sendOffsets,
                                   const void* receiveCounts, const void* receiveOffsets);
void __belay_hccl_commit(const void* client, int8_t handle);
int32_t __belay_hccl_wait(const void* client, int8_t handle);
int32_t __belay_hccl_query(const void* client, int8_t handle);
void __belay_hccl_follow(const void* client, int8_t group, int8_t handle);
void __belay_hccl_finalize(const void* client);
}

namespace AscendC {
/// The context of an operator's first or second communicator. A kernel that is launched directly gets those of its
/// device, in the order in which they were made.
template <uint32_t index> __aicore__ inline GM_ADDR GetHcclContext() { return __belay_hccl_context(index); }

static constexpr HcclServerConfig DEFAULT_CFG = {CoreType::DEFAULT, 0};

/// Counts and strides are in elements. Each of the `repeat` rounds of a task moves both buffers on by its count.
/// With `commit`, Prepare releases all rounds at once.
template <HcclServerType serverType = HCCL_SERVER_TYPE_AICPU, const auto& config = DEFAULT_CFG> class Hccl {
public:
    __aicore__ void Init(GM_ADDR context, __gm__ void* initTiling = nullptr) { Start(context, initTiling ? 1 : 0); }
    /// `initTiling` is the whole tiling struct, on the stack.
    __aicore__ void InitV2(GM_ADDR context, const void* initTiling)
    {
        tiling_ = (const uint8_t*)initTiling;
        Start(context, 2);
    }
    /// After Init with a tiling: once for each kind of collective.
    __aicore__ int32_t SetCcTiling(__gm__ void* ccOpTilingData)
    {
        return ccOpTilingData ? __belay_hccl_set_tiling(this, 1, ((Mc2CcTiling*)ccOpTilingData)->opType) : HCCL_FAILED;
    }
    /// After InitV2: `offset` is that of an Mc2CcTiling in the tiling struct.
    __aicore__ int32_t SetCcTilingV2(uint64_t offset)
    {
        return __belay_hccl_set_tiling(this, 2, tiling_ ? ((const Mc2CcTiling*)(tiling_ + offset))->opType : 0);
    }

    /// Every rank gets the reduction of all ranks' `count` elements.
    template <bool commit = false>
    __aicore__ HcclHandle AllReduce(GM_ADDR sendBuf, GM_ADDR recvBuf, uint64_t count, HcclDataType dataType,
                                    HcclReduceOp op, [[belay::wide]] uint8_t repeat = 1)
    {
        return __belay_hccl_prepare(this, g_coreType, 2, commit, repeat, sendBuf, recvBuf, dataType, op, count, 0);
    }
    /// Rank i's data lands at element i * strideCount of every `recvBuf`. A stride of 0 means `sendCount`.
    template <bool commit = false>
    __aicore__ HcclHandle AllGather(GM_ADDR sendBuf, GM_ADDR recvBuf, uint64_t sendCount, HcclDataType dataType,
                                    uint64_t strideCount, [[belay::wide]] uint8_t repeat = 1)
    {
        return __belay_hccl_prepare(this, g_coreType, 6, commit, repeat, sendBuf, recvBuf, dataType, 0, sendCount,
                                    strideCount);
    }
    /// Rank i gets the reduction of the blocks at element i * strideCount. A stride of 0 means `recvCount`.
    template <bool commit = false>
    __aicore__ HcclHandle ReduceScatter(GM_ADDR sendBuf, GM_ADDR recvBuf, uint64_t recvCount, HcclDataType dataType,
                                        HcclReduceOp op, uint64_t strideCount, [[belay::wide]] uint8_t repeat = 1)
    {
        return __belay_hccl_prepare(this, g_coreType, 7, commit, repeat, sendBuf, recvBuf, dataType, op, recvCount,
                                    strideCount);
    }
    /// Block j of rank i becomes block i of rank j. Blocks start `strideCount` apart; 0 means `dataCount`.
    template <bool commit = false>
    __aicore__ HcclHandle AlltoAll(GM_ADDR sendBuf, GM_ADDR recvBuf, uint64_t dataCount, HcclDataType dataType,
                                   uint64_t strideCount = 0, [[belay::wide]] uint8_t repeat = 1)
    {
        return __belay_hccl_prepare(this, g_coreType, 10, commit, repeat, sendBuf, recvBuf, dataType, 0, dataCount,
                                    strideCount);
    }
    /// A3 only. The arrays hold one uint64_t for each rank, and each round moves a displacement on by its count.
    template <bool commit = false>
    __aicore__ HcclHandle AlltoAllV(GM_ADDR sendBuf, void* sendCounts, void* sdispls, HcclDataType sendType,
                                    GM_ADDR recvBuf, void* recvCounts, void* rdispls, HcclDataType recvType,
                                    [[belay::wide]] uint8_t repeat = 1)
    {
        return __belay_hccl_prepare_uneven(this, g_coreType, 8, commit, repeat, sendBuf, recvBuf, sendType, recvType,
                                           sendCounts, sdispls, recvCounts, rdispls);
    }

    /// Releases one round. Its part of the send buffer must be ready by now.
    __aicore__ void Commit(HcclHandle handleId) { __belay_hccl_commit(this, handleId); }
    /// Blocks until one more round is done. Returns -1 at once if none has been committed.
    __aicore__ int32_t Wait(HcclHandle handleId) { return __belay_hccl_wait(this, handleId); }
    /// The number of rounds that are done.
    __aicore__ int32_t Query(HcclHandle handleId) { return __belay_hccl_query(this, handleId); }
    /// Later tasks start only once a task of the other communicator is done.
    __aicore__ void InterHcclGroupSync(int8_t srcGroupID, HcclHandle srcHandleID)
    {
        __belay_hccl_follow(this, srcGroupID, srcHandleID);
    }
    /// Waits for the last task and stops the server. Every path that prepares a task must get here.
    template <bool sync = true> __aicore__ void Finalize() { __belay_hccl_finalize(this); }

    __aicore__ uint32_t GetRankId() { return context_->rankId; }
    __aicore__ uint32_t GetRankDim() { return context_->rankNum; }
    /// Memory of another rank that this one can read and write. Null for a rank that does not exist.
    __aicore__ GM_ADDR GetWindowsInAddr(uint32_t rankId) { return Window(context_->windowsIn, rankId); }
    __aicore__ GM_ADDR GetWindowsOutAddr(uint32_t rankId) { return Window(context_->windowsOut, rankId); }

    // Not emulated.
    template <bool commit = false>
    __aicore__ HcclHandle BatchWrite(GM_ADDR batchWriteInfo, uint32_t itemNum, uint16_t queueID = 0);
    template <bool commit = false>
    __aicore__ HcclHandle AlltoAllvWrite(GM_ADDR usrIn, GM_ADDR sendOffsets, GM_ADDR sendSizes,
                                         uint64_t remoteWinOffset, uint64_t localDataSize);
    template <bool sync = true> __aicore__ int32_t Iterate(HcclHandle handleId, uint16_t* seqSlices, uint16_t seqSliceLen);
    __aicore__ uint16_t GetQueueNum();

private:
    __aicore__ void Start(GM_ADDR context, int style)
    {
        context_ = (const HcclCombineOpParam*)context;
        __belay_hccl_init(this, context, style, int(config.type), config.blockId);
    }
    __aicore__ GM_ADDR Window(const uint64_t* windows, uint32_t rankId)
    {
        return rankId < context_->rankNum && rankId < HCCL_MAX_RANK_NUM ? (GM_ADDR)windows[rankId] : nullptr;
    }

    const HcclCombineOpParam* context_ = nullptr;
    const uint8_t* tiling_ = nullptr;
};
}  // namespace AscendC
