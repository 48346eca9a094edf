// Each rank passes its number to the next one round a ring, with HcclSend and HcclRecv.
//
// A send holds its stream until the peer has received the data. If every rank sent first, all would wait for ever, so
// the even ranks send first and the odd ones receive first.
//
// Try: set sendsFirst to true. Belay names the circle of ranks as you type, where hardware would hang.
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>
#include "acl/acl.h"
#include "hccl/hccl.h"

constexpr uint32_t RANKS = 4;

static void Require(int status)
{
    if (status == 0) return;
    std::printf("A call failed with status %d\n", status);
    std::exit(1);
}

static bool RunRank(uint32_t rank, const HcclRootInfo* rootInfo)
{
    HcclComm communicator = nullptr;
    aclrtStream stream = nullptr;
    Require(aclrtSetDevice(rank));
    Require(HcclCommInitRootInfo(RANKS, rootInfo, rank, &communicator));
    Require(aclrtCreateStream(&stream));

    const uint32_t next = (rank + 1) % RANKS, previous = (rank + RANKS - 1) % RANKS;
    void *send = nullptr, *receive = nullptr;
    Require(aclrtMalloc(&send, sizeof rank, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMalloc(&receive, sizeof rank, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMemcpy(send, sizeof rank, &rank, sizeof rank, ACL_MEMCPY_HOST_TO_DEVICE));

    const bool sendsFirst = rank % 2 == 0;
    if (sendsFirst) Require(HcclSend(send, 1, HCCL_DATA_TYPE_UINT32, next, communicator, stream));
    Require(HcclRecv(receive, 1, HCCL_DATA_TYPE_UINT32, previous, communicator, stream));
    if (!sendsFirst) Require(HcclSend(send, 1, HCCL_DATA_TYPE_UINT32, next, communicator, stream));
    Require(aclrtSynchronizeStream(stream));

    uint32_t received = 0;
    Require(aclrtMemcpy(&received, sizeof received, receive, sizeof received, ACL_MEMCPY_DEVICE_TO_HOST));
    std::printf("rank %u received %u\n", rank, received);
    const bool isRight = received == previous;

    Require(aclrtFree(send));
    Require(aclrtFree(receive));
    Require(HcclCommDestroy(communicator));
    Require(aclrtDestroyStream(stream));
    Require(aclrtResetDevice(rank));
    return isRight;
}

int main()
{
    HcclRootInfo rootInfo;
    Require(aclInit(nullptr));
    Require(aclrtSetDevice(0));
    Require(HcclGetRootInfo(&rootInfo));

    bool passes[RANKS] = {};
    std::vector<std::thread> threads;
    for (uint32_t rank = 0; rank < RANKS; rank++) {
        threads.emplace_back([&, rank] { passes[rank] = RunRank(rank, &rootInfo); });
    }
    for (std::thread& thread : threads) thread.join();
    Require(aclrtResetDevice(0));
    Require(aclFinalize());

    bool isRight = true;
    for (bool passed : passes) isRight = isRight && passed;
    std::puts(isRight ? "PASS" : "FAIL");
    return isRight ? 0 : 1;
}
