// AllGatherV: four ranks hold lists of different lengths, and each ends up with all of them.
//
// Every rank passes the same two arrays: how many elements each rank gives, and where they land. Both count elements.
//
// Try: change OFFSETS to {0, 3, 6, 9}. Belay underlines the call, because the second list would run into the third.
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>
#include "acl/acl.h"
#include "hccl/hccl.h"

constexpr uint32_t RANKS = 4;
constexpr uint64_t COUNTS[RANKS] = {3, 5, 1, 3};
constexpr uint64_t OFFSETS[RANKS] = {0, 3, 8, 9};
constexpr uint64_t TOTAL = 12;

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

    const std::vector<int32_t> own(COUNTS[rank], rank + 1);
    const size_t ownBytes = COUNTS[rank] * sizeof(int32_t), allBytes = TOTAL * sizeof(int32_t);
    void *send = nullptr, *receive = nullptr;
    Require(aclrtMalloc(&send, ownBytes, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMalloc(&receive, allBytes, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMemcpy(send, ownBytes, own.data(), ownBytes, ACL_MEMCPY_HOST_TO_DEVICE));

    Require(HcclAllGatherV(send, COUNTS[rank], receive, COUNTS, OFFSETS, HCCL_DATA_TYPE_INT32, communicator, stream));
    Require(aclrtSynchronizeStream(stream));

    std::vector<int32_t> all(TOTAL);
    Require(aclrtMemcpy(all.data(), allBytes, receive, allBytes, ACL_MEMCPY_DEVICE_TO_HOST));
    std::printf("rank %u:", rank);
    for (int32_t value : all) std::printf(" %d", value);
    std::printf("\n");
    const bool isRight = all == std::vector<int32_t>{1, 1, 1, 2, 2, 2, 2, 2, 3, 4, 4, 4};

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
