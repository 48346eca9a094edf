#include <thread>
#include <vector>
#include "acl/acl.h"
#include "hccl/hccl.h"

#ifndef RANKS
#define RANKS 4
#endif
constexpr int COUNT = 2 * RANKS;

void runRank(int rank, const HcclRootInfo* root)
{
    HcclComm communicator;
    aclrtStream stream;
    aclrtSetDevice(rank);
    HcclCommInitRootInfo(RANKS, root, rank, &communicator);
    aclrtCreateStream(&stream);
    float values[COUNT];
    for (int i = 0; i < COUNT; i++) values[i] = (rank + 1) * (i + 1);
    float *send, *receive;
    aclrtMalloc((void**)&send, sizeof values, ACL_MEM_MALLOC_HUGE_FIRST);
    aclrtMalloc((void**)&receive, sizeof values, ACL_MEM_MALLOC_HUGE_FIRST);
    aclrtMemcpy(send, sizeof values, values, sizeof values, ACL_MEMCPY_HOST_TO_DEVICE);
#ifdef DEADLOCK
    if (rank == 0) {
        HcclRecv(receive, COUNT, HCCL_DATA_TYPE_FP32, 1, communicator, stream); // @first-receive
        HcclSend(send, COUNT, HCCL_DATA_TYPE_FP32, 1, communicator, stream);
    } else {
        HcclRecv(receive, COUNT, HCCL_DATA_TYPE_FP32, 0, communicator, stream); // @second-receive
        HcclSend(send, COUNT, HCCL_DATA_TYPE_FP32, 0, communicator, stream);
    }
#endif
    HcclAllReduce(send, receive, COUNT, HCCL_DATA_TYPE_FP32, HCCL_REDUCE_SUM, communicator, stream); // @allreduce
    aclrtSynchronizeStream(stream); // @synchronize
    aclrtFree(send); // @after
    aclrtFree(receive);
    HcclCommDestroy(communicator);
    aclrtDestroyStream(stream);
    aclrtResetDevice(rank);
}

int main()
{
    HcclRootInfo root;
    aclInit(nullptr);
    aclrtSetDevice(0);
    HcclGetRootInfo(&root);
    std::vector<std::thread> threads;
    for (int rank = 0; rank < RANKS; rank++) threads.emplace_back(runRank, rank, &root);
    for (std::thread& thread : threads) thread.join();
    aclrtResetDevice(0);
    aclFinalize();
}
