// Cores, pipes and kernel types.
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <type_traits>

#define GM_ADDR __gm__ uint8_t*
#define __BLOCK_LOCAL__ thread_local
#define __sync_alias__
#define __sync_noalias__
#define __in_pipe__(...)
#define __out_pipe__(...)
#define __inout_pipe__(...)
#define likely(condition) (!!(condition))
#define unlikely(condition) (!!(condition))
#define PRELOAD(length)
#define TRACE_START(id)
#define TRACE_STOP(id)
#define ENABLE_DETERMINISTIC()
#define ENABLE_FEATURE_FOR_COMPILE(feature, value)

// These stand after a bare `if`.
#if defined(__CCE_AICORE__) && __CCE_AICORE__ != 220
#define ASCEND_IS_AIC (false)
#define ASCEND_IS_AIV (false)
#define ASCEND_IS_NOT_AIC (true)
#define ASCEND_IS_NOT_AIV (true)
#else
#define ASCEND_IS_AIC (g_coreType == ::AscendC::AIC)
#define ASCEND_IS_AIV (g_coreType == ::AscendC::AIV)
#define ASCEND_IS_NOT_AIC (g_coreType != ::AscendC::AIC)
#define ASCEND_IS_NOT_AIV (g_coreType != ::AscendC::AIV)
#endif

// A launch looks for these calls before it starts the cores.
#define KERNEL_TASK_TYPE_DEFAULT(type) __belay_default_kernel_type(type)
#define KERNEL_TASK_TYPE(tilingKey, type) __belay_kernel_type(tilingKey, type)

enum KernelMetaType : uint8_t {
    KERNEL_TYPE_AIV_ONLY,
    KERNEL_TYPE_AIC_ONLY,
    KERNEL_TYPE_MIX_AIV_1_0,
    KERNEL_TYPE_MIX_AIC_1_0,
    KERNEL_TYPE_MIX_AIC_1_1,
    KERNEL_TYPE_MIX_AIC_1_2,
    KERNEL_TYPE_AICORE,
    KERNEL_TYPE_VECTORCORE,
    KERNEL_TYPE_MIX_AICORE,
    KERNEL_TYPE_MIX_VECTOR_CORE,
    KERNEL_TYPE_MAX,
};

enum pipe_t { PIPE_S, PIPE_V, PIPE_M, PIPE_MTE1, PIPE_MTE2, PIPE_MTE3, PIPE_ALL, PIPE_FIX = 10 };
enum event_t : int32_t { EVENT_ID0, EVENT_ID1, EVENT_ID2, EVENT_ID3, EVENT_ID4, EVENT_ID5, EVENT_ID6, EVENT_ID7 };

extern "C" {
void __belay_default_kernel_type(KernelMetaType type);
void __belay_kernel_type(uint64_t tilingKey, KernelMetaType type);
int64_t __belay_core_index();
int64_t __belay_block_index();
int64_t __belay_block_count();
int64_t __belay_sub_block_index();
int64_t __belay_sub_block_count();
int64_t __belay_system_cycle();
uint8_t* __belay_system_workspace();
void __belay_set_system_workspace(const void* workspace);
uint8_t* __belay_user_workspace(const void* workspace);
}

// Variables rather than macros, because kernels also use these names for their own.
inline thread_local const int64_t block_idx = __belay_block_index();
inline thread_local const int64_t block_num = __belay_block_count();
// A unit whose own code names this is built once for each kind of core.
#ifdef __BELAY_CORE_TYPE__
constexpr int32_t g_coreType = __BELAY_CORE_TYPE__;
#else
inline thread_local const int32_t g_coreType = __belay_core_type();
#endif

__aicore__ inline uint8_t* GetSysWorkSpacePtr() { return __belay_system_workspace(); }
__aicore__ inline void SetSysWorkSpacePtr(uint8_t* workspace) { __belay_set_system_workspace(workspace); }

namespace AscendC {
constexpr int32_t MIX = 0, AIC = 1, AIV = 2;
constexpr int32_t MIX_TYPE = MIX, AIC_TYPE = AIC, AIV_TYPE = AIV;

__aicore__ inline int64_t GetBlockIdx() { return __belay_core_index(); }
__aicore__ inline int64_t GetBlockNum() { return __belay_block_count(); }
__aicore__ inline int64_t GetSubBlockIdx() { return __belay_sub_block_index(); }
__aicore__ inline int64_t GetSubBlockIdxImpl() { return __belay_sub_block_index(); }
__aicore__ inline int64_t GetSubBlockNum() { return __belay_sub_block_count(); }
__aicore__ inline int64_t GetTaskRation() { return __belay_sub_block_count(); }
__aicore__ inline int64_t GetTaskRatio() { return __belay_sub_block_count(); }
__aicore__ inline int64_t GetSystemCycle() { return __belay_system_cycle(); }
#ifdef __CCE_AICORE__
// The digits of the version are hexadecimal.
__aicore__ inline void GetArchVersion(uint32_t& version) { version = __CCE_AICORE__ / 100 << 8 | __CCE_AICORE__ / 10 % 10 << 4; }
#endif
__aicore__ int64_t GetProgramCounter();

using ::GetSysWorkSpacePtr;
__aicore__ inline void SetSysWorkspaceForce(uint8_t* workspace) { __belay_set_system_workspace(workspace); }
__aicore__ inline void SetSysWorkspace(uint8_t* workspace)
{
    if (__belay_system_workspace() == nullptr) __belay_set_system_workspace(workspace);
}
__aicore__ inline void SetSysWorkSpace(uint8_t* workspace) { SetSysWorkspace(workspace); }
__aicore__ inline uint8_t* GetUserWorkspace(uint8_t* workspace) { return __belay_user_workspace(workspace); }

// Prefetching and the overlap of successive kernels change timing, but no result.
__aicore__ inline void ICachePreLoad(int64_t) {}
__aicore__ inline int64_t GetICachePreloadStatus() { return 0; }
__aicore__ inline void SetNextTaskStart() {}
__aicore__ inline void WaitPreTaskEnd() {}
// These serve the vendor's profiler and memory checker. Belay records no profile, and knows every allocation.
__aicore__ inline void MetricsProfStart() {}
__aicore__ inline void MetricsProfStop() {}
__aicore__ inline void OOMCheckAddrRange(const void*, uint64_t) {}
template <typename... Settings> __aicore__ inline void InitDump(Settings...) {}

enum class AtomicDtype { ATOMIC_NONE, ATOMIC_F32, ATOMIC_F16, ATOMIC_S16, ATOMIC_S32, ATOMIC_S8, ATOMIC_BF16 };
enum class AtomicOp { ATOMIC_SUM };
template <AtomicDtype type, AtomicOp operation> __aicore__ void SetStoreAtomicConfig();
__aicore__ void GetStoreAtomicConfig(uint16_t& type, uint16_t& operation);
struct CheckLocalMemoryIAParam {
    uint8_t enableBit = 0;
    uint32_t startAddr = 0, endAddr = 0;
    bool isScalarRead = false, isScalarWrite = false, isVectorRead = false, isVectorWrite = false;
    bool isMteRead = false, isMteWrite = false, isEnable = false;
    uint32_t reserved = 0;
};
__aicore__ void CheckLocalMemoryIA(const CheckLocalMemoryIAParam& params);
}
