// Allocation of on-chip memory, and the queues that pass buffers between pipes.
#pragma once
#include "sync.h"

namespace __belay {
// What a TPipe or a TBufPool has handed out. The emulator reads and writes these two by their layout.
struct Arena {
    uint32_t usedBytes[8] = {};
    uint32_t bufferCount = 0;
    // A pool's own memory.
    AscendC::TBuffAddr extent;
};

struct Queue {
    // The first buffer. It has no position until InitBuffer.
    AscendC::TBuffAddr first;
    int32_t bufferCount = 0, depth = 0, heldCount = 0, enqueuedCount = 0;
};
}

extern "C" {
void __belay_create_pipe(__belay::Arena* pipe);
void __belay_reset_pipe(__belay::Arena* pipe);
void __belay_destroy_pipe(__belay::Arena* pipe);
void __belay_reset_pool(__belay::Arena* pool);
void* __belay_current_pipe();
void __belay_InitBuffer(__belay::Arena* arena, bool isPool, AscendC::TBuffAddr* first, AscendC::TPosition position,
                        int64_t bufferCount, uint32_t lengthBytes);
void __belay_InitBufPool(__belay::Arena* arena, bool isPool, __belay::Arena* pool, AscendC::TPosition position,
                         uint32_t lengthBytes, const __belay::Arena* shared);
void __belay_init_queue(__belay::Queue* queue, AscendC::TPosition source, AscendC::TPosition destination,
                        int32_t bufferCount, int32_t depth);
void __belay_AllocTensor(__belay::Queue* queue, AscendC::TBuffAddr* tensor);
void __belay_EnQue(__belay::Queue* queue, const AscendC::TBuffAddr* tensor, AscendC::TPosition source,
                   AscendC::TPosition destination);
void __belay_DeQue(__belay::Queue* queue, AscendC::TBuffAddr* tensor);
void __belay_FreeTensor(__belay::Queue* queue, const AscendC::TBuffAddr* tensor);
void __belay_FreeAllEvent(const __belay::Queue* queue);
void __belay_Get(const AscendC::TBuffAddr* buffer, uint64_t offsetBytes, uint64_t lengthBytes);
bool __belay_PopStackBuffer(AscendC::TBuffAddr* tensor, AscendC::TPosition position);
int8_t __belay_FetchEventID(AscendC::HardEvent event);
int8_t __belay_AllocEventID(AscendC::HardEvent event);
void __belay_ReleaseEventID(AscendC::HardEvent event, int32_t id);
void __belay_InitSocState();
void __belay_make_buffers(AscendC::TBuffAddr* first, AscendC::TPosition position, int32_t bufferCount);
void __belay_place_buffer(AscendC::TBuffAddr* first, uint32_t index, uint32_t offsetBytes, uint32_t lengthBytes);
}

namespace __belay {
using AscendC::TPosition;

// A TQue names only where its buffers lie. These give the two ends of the transfer that it stands for.
constexpr TPosition sourceOf(TPosition position)
{
    if (position == TPosition::A2) return TPosition::A1;
    if (position == TPosition::B2 || position == TPosition::C2PIPE2GM) return TPosition::B1;
    if (position == TPosition::C2) return TPosition::C1;
    bool isLoaded = position == TPosition::VECIN || position == TPosition::A1 || position == TPosition::B1 ||
                    position == TPosition::C1 || position == TPosition::TSCM;
    return isLoaded ? TPosition::GM : position;
}
constexpr TPosition destinationOf(TPosition position)
{
    if (position == TPosition::CO1) return TPosition::CO2;
    return position == TPosition::VECOUT || position == TPosition::CO2 ? TPosition::GM : position;
}
}

namespace AscendC {
struct TQueConfig {
    bool nd2nz = false, nz2nd = false, scmBlockGroup = false;
    uint32_t bufferLen = 0, bufferNumber = 0, consumerSize = 0;
    TPosition consumer[8] = {};
    bool enableStaticEvtId = false, enableLoopQueue = false;
};

template <TPosition source, TPosition destination, int32_t depth, auto config = 0> class TQueBind {
public:
    static constexpr TPosition srcPosition = source, dstPosition = destination;
    static constexpr TPosition position_ =
        destination == TPosition::GM || destination == TPosition::CO2 ? source : destination;
    static constexpr int32_t queDepth = depth;
    __belay::Queue queue_;

    template <typename T> __aicore__ LocalTensor<T> AllocTensor()
    {
        LocalTensor<T> tensor;
        __belay_AllocTensor(&queue_, &tensor.address_);
        return tensor;
    }
    template <typename T> __aicore__ void AllocTensor(LocalTensor<T>& tensor)
    {
        __belay_AllocTensor(&queue_, &tensor.address_);
    }
    template <typename T> __aicore__ bool EnQue(const LocalTensor<T>& tensor)
    {
        __belay_EnQue(&queue_, &tensor.address_, source, destination);
        return true;
    }
    template <TPosition from, TPosition to, typename T> __aicore__ bool EnQue(const LocalTensor<T>& tensor)
    {
        __belay_EnQue(&queue_, &tensor.address_, from, to);
        return true;
    }
    template <typename T> __aicore__ LocalTensor<T> DeQue()
    {
        LocalTensor<T> tensor;
        __belay_DeQue(&queue_, &tensor.address_);
        return tensor;
    }
    template <typename T> __aicore__ void DeQue(LocalTensor<T>& tensor) { __belay_DeQue(&queue_, &tensor.address_); }
    template <TPosition from, TPosition to, typename T> __aicore__ LocalTensor<T> DeQue() { return DeQue<T>(); }
    template <typename T> __aicore__ void FreeTensor(const LocalTensor<T>& tensor)
    {
        __belay_FreeTensor(&queue_, &tensor.address_);
    }
    __aicore__ void FreeAllEvent() { __belay_FreeAllEvent(&queue_); }
    __aicore__ bool VacantInQue() const { return queue_.enqueuedCount < depth; }
    __aicore__ bool HasTensorInQue() const { return queue_.enqueuedCount > 0; }
    __aicore__ int32_t GetTensorCountInQue() const { return queue_.enqueuedCount; }
    __aicore__ bool HasIdleBuffer() const { return queue_.heldCount < queue_.bufferCount; }

    // The same calls on bare handles.
    __aicore__ TBufHandle AllocBuffer() { return AllocTensor<uint8_t>().GetBufferHandle(); }
    __aicore__ bool EnQue(TBufHandle buffer) { return EnQue(LocalTensor<uint8_t>(GetBufferAddr(buffer))); }
    __aicore__ TBufHandle DeQue() { return DeQue<uint8_t>().GetBufferHandle(); }
    __aicore__ void FreeBuffer(TBufHandle buffer) { FreeTensor(LocalTensor<uint8_t>(GetBufferAddr(buffer))); }
    __aicore__ TBuffAddr GetBufferAddr(TBufHandle buffer) const
    {
        TBuffAddr tensor = queue_.first;
        uint32_t distanceBytes = (buffer - tensor.bufferHandle) * tensor.dataLen;
        tensor.bufferHandle = buffer;
        tensor.bufferAddr += distanceBytes;
        tensor.bufferEnd += distanceBytes;
        return tensor;
    }

    // A kernel's own pool places the buffers with these two.
    __aicore__ void InitStartBufHandle(TBufHandle, uint8_t bufferCount, uint32_t)
    {
        __belay_make_buffers(&queue_.first, position_, bufferCount);
        __belay_init_queue(&queue_, source, destination, bufferCount, depth);
    }
    template <typename Pool> __aicore__ void InitBufHandle(Pool*, uint32_t index, TBufHandle, uint32_t offsetBytes, uint32_t lengthBytes)
    {
        __belay_place_buffer(&queue_.first, index, offsetBytes, lengthBytes);
    }
};

template <TPosition position, int32_t depth, auto config = 0>
class TQue : public TQueBind<__belay::sourceOf(position), __belay::destinationOf(position), depth, config> {};

template <TPosition source, int32_t depth = 1, auto config = 0>
using TSCM = TQueBind<source, TPosition::TSCM, depth, config>;

template <TPosition position = TPosition::LCM> class TBuf {
public:
    TBuffAddr buffer_;

    template <typename T> __aicore__ LocalTensor<T> Get() const { return LocalTensor<T>(buffer_); }
    template <typename T> __aicore__ LocalTensor<T> Get(uint32_t count) const { return GetWithOffset<T>(count, 0); }
    template <typename T> __aicore__ LocalTensor<T> GetWithOffset(uint32_t count, uint32_t offsetBytes) const
    {
        __belay_Get(&buffer_, offsetBytes, __belay::bytesOf<T>(count));
        LocalTensor<T> tensor(buffer_);
        tensor.address_.bufferAddr += offsetBytes;
        tensor.SetSize(count);
        return tensor;
    }

    __aicore__ TBufHandle Get() const { return buffer_.bufferHandle; }
    __aicore__ uint32_t GetBufLen() const { return buffer_.dataLen; }
    __aicore__ TBuffAddr GetBufferAddr(TBufHandle) const { return buffer_; }
    __aicore__ void InitStartBufHandle(TBufHandle, uint8_t, uint32_t) { __belay_make_buffers(&buffer_, position, 1); }
    template <typename Pool> __aicore__ void InitBufHandle(Pool*, uint32_t, TBufHandle, uint32_t offsetBytes, uint32_t lengthBytes)
    {
        __belay_place_buffer(&buffer_, 0, offsetBytes, lengthBytes);
    }

    // A TBuf takes the calls of a queue too. They give the whole buffer, and order nothing.
    template <typename T> __aicore__ LocalTensor<T> AllocTensor() const { return Get<T>(); }
    template <typename T> __aicore__ LocalTensor<T> DeQue() const { return Get<T>(); }
    template <typename T> __aicore__ void EnQue(const LocalTensor<T>&) const {}
    template <typename T> __aicore__ void FreeTensor(const LocalTensor<T>&) const {}
};

// What TPipe and TBufPool share.
template <bool isPool> class BufferSource {
public:
    __belay::Arena arena_;

    template <typename Queue>
    __aicore__ bool InitBuffer(Queue& queue, [[belay::wide]] uint8_t bufferCount, uint32_t lengthBytes)
    {
        __belay_InitBuffer(&arena_, isPool, &queue.queue_.first, Queue::position_, bufferCount, lengthBytes);
        __belay_init_queue(&queue.queue_, Queue::srcPosition, Queue::dstPosition, uint8_t(bufferCount), Queue::queDepth);
        return true;
    }
    template <TPosition position> __aicore__ bool InitBuffer(TBuf<position>& buffer, uint32_t lengthBytes)
    {
        __belay_InitBuffer(&arena_, isPool, &buffer.buffer_, position, 1, lengthBytes);
        return true;
    }
    template <typename Pool> __aicore__ bool InitBufPool(Pool& pool, uint32_t lengthBytes)
    {
        __belay_InitBufPool(&arena_, isPool, &pool.arena_, Pool::poolPos, lengthBytes, nullptr);
        return true;
    }
    template <typename Pool, typename Other> __aicore__ bool InitBufPool(Pool& pool, uint32_t lengthBytes, Other& shared)
    {
        __belay_InitBufPool(&arena_, isPool, &pool.arena_, Pool::poolPos, lengthBytes, &shared.arena_);
        return true;
    }
};

template <TPosition position, uint32_t maxBuffers = 4> class TBufPool : public BufferSource<true> {
public:
    static constexpr TPosition poolPos = position;
    __aicore__ void Reset() { __belay_reset_pool(&arena_); }
};

// The members of a pool that a kernel writes itself. The emulator gives out the handles.
#define EXTERN_IMPL_BUFPOOL(Pool, position, maxBuffers)                                                                \
public:                                                                                                                \
    static constexpr ::AscendC::TPosition poolPos = position;                                                          \
    static constexpr int32_t bufSize = maxBuffers;                                                                     \
    ::__belay::Arena arena_;                                                                                           \
    __aicore__ void Init() { __belay_reset_pool(&arena_); }                                                            \
    __aicore__ void Reset() { __belay_reset_pool(&arena_); }                                                           \
    __aicore__ ::AscendC::TBufHandle GetBufHandle(uint8_t) { return nullptr; }                                         \
    __aicore__ uint32_t GetCurAddr() { return arena_.extent.bufferAddr + arena_.usedBytes[0]; }                        \
    __aicore__ void SetCurAddr(uint32_t address) { arena_.usedBytes[0] = address - arena_.extent.bufferAddr; }         \
    __aicore__ uint8_t GetCurBufSize() { return arena_.bufferCount; }                                                  \
    __aicore__ void SetCurBufSize(uint8_t count) { arena_.bufferCount = count; }

class TPipe : public BufferSource<false> {
public:
    __aicore__ TPipe() { __belay_create_pipe(&arena_); }
    __aicore__ ~TPipe() { __belay_destroy_pipe(&arena_); }
    __aicore__ void Init() { __belay_create_pipe(&arena_); }
    __aicore__ void Reset() { __belay_reset_pipe(&arena_); }
    __aicore__ void Destroy() { __belay_destroy_pipe(&arena_); }

    __aicore__ TEventID FetchEventID(HardEvent event) { return __belay_FetchEventID(event); }
    template <HardEvent event> __aicore__ TEventID FetchEventID() { return __belay_FetchEventID(event); }
    template <HardEvent event> __aicore__ TEventID AllocEventID() { return __belay_AllocEventID(event); }
    template <HardEvent event> __aicore__ void ReleaseEventID(TEventID id) { __belay_ReleaseEventID(event, id); }

    template <TPosition position, typename T> __aicore__ LocalTensor<T> GetAbsAddr(int32_t offset, int32_t count) const
    {
        return LocalTensor<T>(position, offset * sizeof(T), count);
    }
    uint8_t* GetBaseAddr(int8_t position) const { return (uint8_t*)LocalTensor<uint8_t>(TPosition(position), 0, 0).GetPhyAddr(); }
    template <TPosition position> __aicore__ uint64_t GetQueueEndAddress() const
    {
        LocalTensor<uint8_t> rest;
        __belay_PopStackBuffer(&rest.address_, position);
        return rest.address_.bufferAddr;
    }

    // The spill buffer lies in GM or, with no workspace, in L1. Its copies order themselves against the vector pipe.
    __aicore__ void InitSpmBuffer(int32_t sizeBytes) { __belay_InitBuffer(&arena_, false, &spillInL1_, TPosition::SPM, 1, sizeBytes); }
    template <typename T> __aicore__ void InitSpmBuffer(const GlobalTensor<T>& workspace, int32_t) { spillInGm_ = (uint8_t*)workspace.address_; }
    template <typename T, typename Size> __aicore__ void WriteSpmBuffer(const LocalTensor<T>& tensor, Size size, int32_t offsetBytes = 0)
    {
        __belay_PipeBarrier(PIPE_ALL);
        if (spillInGm_) DataCopy(SpillInGm<T>(offsetBytes), tensor, WholeBlocks<T>(size));
        else DataCopy(LocalTensor<uint8_t>(spillInL1_)[offsetBytes].template ReinterpretCast<T>(), tensor, WholeBlocks<T>(size));
        __belay_PipeBarrier(PIPE_ALL);
    }
    template <typename T, typename Size> __aicore__ void ReadSpmBuffer(const LocalTensor<T>& tensor, Size size, int32_t offsetBytes = 0)
    {
        __belay_PipeBarrier(PIPE_ALL);
        if (spillInGm_) DataCopy(tensor, SpillInGm<T>(offsetBytes), WholeBlocks<T>(size));
        else DataCopy(tensor, LocalTensor<uint8_t>(spillInL1_)[offsetBytes].template ReinterpretCast<T>(), WholeBlocks<T>(size));
        __belay_PipeBarrier(PIPE_ALL);
    }

private:
    template <typename T> GlobalTensor<T> SpillInGm(int32_t offsetBytes) const
    {
        GlobalTensor<T> tensor;
        tensor.SetGlobalBuffer((T*)(spillInGm_ + offsetBytes));
        return tensor;
    }
    template <typename T, typename Size> static auto WholeBlocks(Size size)
    {
        if constexpr (std::is_class_v<Size>) return size;
        else return uint32_t((size * sizeof(T) + 31) / 32 * 32 / sizeof(T));
    }
    uint8_t* spillInGm_ = nullptr;
    TBuffAddr spillInL1_;
};

// The memory that the current TPipe has not handed out.
template <typename T, TPosition position> __aicore__ inline bool PopStackBuffer(LocalTensor<T>& tensor)
{
    return __belay_PopStackBuffer(&tensor.address_, position);
}

// Hands out tensors one after another from the start of a memory, for kernels with no TPipe.
template <Hardware memory = Hardware::UB> class LocalMemAllocator {
public:
    __aicore__ uint32_t GetCurAddr() const { return arena_.usedBytes[int(memory)]; }
    template <TPosition position, typename T> __aicore__ LocalTensor<T> Alloc(uint32_t count)
    {
        LocalTensor<T> tensor;
        arena_.bufferCount = 0;
        __belay_InitBuffer(&arena_, false, &tensor.address_, position, 1, __belay::bytesOf<T>(count));
        tensor.SetSize(count);
        return tensor;
    }
    template <TPosition position, typename T, uint32_t count> __aicore__ LocalTensor<T> Alloc()
    {
        return Alloc<position, T>(count);
    }
    template <typename T> __aicore__ LocalTensor<T> Alloc(uint32_t count) { return Alloc<position_, T>(count); }
    template <typename T, uint32_t count> __aicore__ LocalTensor<T> Alloc() { return Alloc<position_, T>(count); }

private:
    static constexpr TPosition position_ = memory == Hardware::L1 ? TPosition::A1 : memory == Hardware::L0A ? TPosition::A2
        : memory == Hardware::L0B ? TPosition::B2 : memory == Hardware::L0C ? TPosition::CO1
        : memory == Hardware::BIAS ? TPosition::C2 : memory == Hardware::FIXBUF ? TPosition::C2PIPE2GM : TPosition::VECCALC;
    __belay::Arena arena_;
};

__aicore__ inline void InitSocState() { __belay_InitSocState(); }
}

__aicore__ inline AscendC::TPipe* GetTPipePtr() { return (AscendC::TPipe*)__belay_current_pipe(); }
namespace AscendC { using ::GetTPipePtr; }
