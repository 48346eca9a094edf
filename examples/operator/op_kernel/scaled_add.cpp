// The device side of z = alpha * x + y. DTYPE_X and the tiling struct come from the files in op_host.
#include "kernel_operator.h"

using namespace AscendC;

constexpr uint64_t TILE_LENGTH = 2048;

extern "C" __global__ __aicore__ void scaled_add(GM_ADDR x, GM_ADDR y, GM_ADDR z, GM_ADDR workspace, GM_ADDR tiling)
{
    GET_TILING_DATA(plan, tiling);
    using T = DTYPE_X;
    GlobalTensor<T> xGlobal, yGlobal, zGlobal;
    xGlobal.SetGlobalBuffer((__gm__ T*)x, plan.totalLength);
    yGlobal.SetGlobalBuffer((__gm__ T*)y, plan.totalLength);
    zGlobal.SetGlobalBuffer((__gm__ T*)z, plan.totalLength);

    TPipe pipe;
    TQue<TPosition::VECIN, 1> xQueue, yQueue;
    TQue<TPosition::VECOUT, 1> zQueue;
    pipe.InitBuffer(xQueue, 2, TILE_LENGTH * sizeof(T));
    pipe.InitBuffer(yQueue, 2, TILE_LENGTH * sizeof(T));
    pipe.InitBuffer(zQueue, 2, TILE_LENGTH * sizeof(T));

    const uint64_t start = GetBlockIdx() * plan.blockLength;
    const uint64_t end = start + plan.blockLength < plan.totalLength ? start + plan.blockLength : plan.totalLength;
    for (uint64_t offset = start; offset < end; offset += TILE_LENGTH) {
        const uint32_t length = end - offset < TILE_LENGTH ? end - offset : TILE_LENGTH;
        const DataCopyExtParams copy{1, uint32_t(length * sizeof(T)), 0, 0, 0};

        LocalTensor<T> xLocal = xQueue.AllocTensor<T>(), yLocal = yQueue.AllocTensor<T>();
        DataCopyPad(xLocal, xGlobal[offset], copy, DataCopyPadExtParams<T>{});
        DataCopyPad(yLocal, yGlobal[offset], copy, DataCopyPadExtParams<T>{});
        xQueue.EnQue(xLocal);
        yQueue.EnQue(yLocal);

        xLocal = xQueue.DeQue<T>();
        yLocal = yQueue.DeQue<T>();
        LocalTensor<T> zLocal = zQueue.AllocTensor<T>();
        Muls(zLocal, xLocal, T(plan.alpha), length);
        PipeBarrier<PIPE_V>();
        Add(zLocal, zLocal, yLocal, length);
        zQueue.EnQue(zLocal);
        xQueue.FreeTensor(xLocal);
        yQueue.FreeTensor(yLocal);

        zLocal = zQueue.DeQue<T>();
        DataCopyPad(zGlobal[offset], zLocal, copy);
        zQueue.FreeTensor(zLocal);
    }
}
