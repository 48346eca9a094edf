// Ordering between the pipes of one core, and between cores.
#pragma once
#include "tensor.h"

extern "C" {
void __belay_SetFlag(AscendC::HardEvent event, int32_t id);
void __belay_WaitFlag(AscendC::HardEvent event, int32_t id);
void __belay_set_flag(pipe_t from, pipe_t to, int32_t id);
void __belay_wait_flag(pipe_t from, pipe_t to, int32_t id);
void __belay_PipeBarrier(pipe_t pipe);
void __belay_SyncAll(bool isVectorOnly);
void __belay_software_SyncAll(bool isVectorOnly, const void* globalWorkspace, const void* localWorkspace, int32_t usedCores);
void __belay_CrossCoreSetFlag(int mode, pipe_t pipe, uint16_t id);
void __belay_CrossCoreWaitFlag(uint16_t id);
void __belay_IBSet(const void* globalWorkspace, int32_t block, int32_t id);
void __belay_IBWait(const void* globalWorkspace, int32_t block, int32_t id);
void __belay_group_arrive(const void* workspace, uint32_t arriveCount, uint32_t waitCount);
void __belay_group_wait(const void* workspace, uint32_t index);
void __belay_WaitPreBlock();
void __belay_NotifyNextBlock();
void __belay_flush_data_cache(const void* address, bool isWholeCache);
}

namespace AscendC {
enum class MemDsbT : uint8_t { ALL, DDR, UB, SEQ };
enum class CacheLine : uint64_t { SINGLE_CACHE_LINE, ENTIRE_DATA_CACHE };
enum class DcciDst : uint64_t { CACHELINE_ALL, CACHELINE_UB, CACHELINE_OUT, CACHELINE_ATOMIC };

template <HardEvent event> __aicore__ inline void SetFlag(int32_t eventId) { __belay_SetFlag(event, eventId); }
template <HardEvent event> __aicore__ inline void WaitFlag(int32_t eventId) { __belay_WaitFlag(event, eventId); }
template <pipe_t pipe> __aicore__ inline void PipeBarrier() { __belay_PipeBarrier(pipe); }
template <MemDsbT memory> __aicore__ inline void DataSyncBarrier() { __belay_PipeBarrier(PIPE_ALL); }

template <pipe_t from, pipe_t to> class TQueSync {
public:
    __aicore__ void SetFlag(TEventID eventId) { __belay_set_flag(from, to, eventId); }
    __aicore__ void WaitFlag(TEventID eventId) { __belay_wait_flag(from, to, eventId); }
};

template <bool isAIVOnly = true> __aicore__ inline void SyncAll() { __belay_SyncAll(isAIVOnly); }
template <bool isAIVOnly = true>
__aicore__ inline void SyncAll(const GlobalTensor<int32_t>& gmWorkspace, const LocalTensor<int32_t>& ubWorkspace,
                               int32_t usedCores = 0)
{
    __belay_software_SyncAll(isAIVOnly, &gmWorkspace, &ubWorkspace, usedCores);
}

template <uint8_t mode, pipe_t pipe> __aicore__ inline void CrossCoreSetFlag(uint16_t flagId)
{
    __belay_CrossCoreSetFlag(mode, pipe, flagId);
}
template <uint8_t mode = 0, pipe_t pipe = PIPE_S> __aicore__ inline void CrossCoreWaitFlag(uint16_t flagId)
{
    __belay_CrossCoreWaitFlag(flagId);
}
template <pipe_t pipe> __aicore__ inline void NotifyEvent(uint16_t flagId) { __belay_CrossCoreSetFlag(2, pipe, flagId); }
__aicore__ inline void WaitEvent(uint16_t flagId) { __belay_CrossCoreWaitFlag(flagId); }

template <bool isAIVOnly = true>
__aicore__ inline void IBSet(const GlobalTensor<int32_t>& gmWorkspace, const LocalTensor<int32_t>& ubWorkspace,
                             int32_t blockIdx, int32_t eventId)
{
    __belay_IBSet(&gmWorkspace, blockIdx, eventId);
}
template <bool isAIVOnly = true>
__aicore__ inline void IBWait(const GlobalTensor<int32_t>& gmWorkspace, const LocalTensor<int32_t>& ubWorkspace,
                              int32_t blockIdx, int32_t eventId)
{
    __belay_IBWait(&gmWorkspace, blockIdx, eventId);
}

enum class PipeMode : uint8_t { SCALAR_MODE, MTE3_MODE, MAX };

// Lets one group of vector cores wait until all of another have arrived.
template <PipeMode mode> class GroupBarrier {
public:
    __aicore__ GroupBarrier(GM_ADDR workspace, uint32_t arriveCount, uint32_t waitCount)
        : workspace_(workspace), arriveCount_(arriveCount), waitCount_(waitCount) {}
    __aicore__ void Arrive(uint32_t) { __belay_group_arrive(workspace_, arriveCount_, waitCount_); }
    __aicore__ void Wait(uint32_t index) { __belay_group_wait(workspace_, index); }
    __aicore__ uint64_t GetWorkspaceLen() const { return (arriveCount_ > waitCount_ ? arriveCount_ : waitCount_) * 512; }

private:
    uint8_t* workspace_;
    uint32_t arriveCount_, waitCount_;
};

// The emulator itself passes the turn from block to block, so the workspaces stay as they are.
__aicore__ inline void InitDetermineComputeWorkspace(GlobalTensor<int32_t>&, LocalTensor<int32_t>&) {}
__aicore__ inline void WaitPreBlock(GlobalTensor<int32_t>&, LocalTensor<int32_t>&) { __belay_WaitPreBlock(); }
__aicore__ inline void NotifyNextBlock(GlobalTensor<int32_t>&, LocalTensor<int32_t>&) { __belay_NotifyNextBlock(); }

template <typename T, CacheLine lines, DcciDst target = DcciDst::CACHELINE_OUT>
__aicore__ inline void DataCacheCleanAndInvalid(const GlobalTensor<T>& tensor)
{
    __belay_flush_data_cache(tensor.address_, lines == CacheLine::ENTIRE_DATA_CACHE);
}
template <typename T, CacheLine lines, DcciDst target>
__aicore__ inline void DataCacheCleanAndInvalid(const LocalTensor<T>& tensor)
{
    __belay_flush_data_cache(nullptr, lines == CacheLine::ENTIRE_DATA_CACHE);
}
// Prefetching changes timing, but no result.
template <typename T> __aicore__ inline void DataCachePreload(const GlobalTensor<uint64_t>&, T) {}
}
