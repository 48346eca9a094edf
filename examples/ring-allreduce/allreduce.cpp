// AllReduce over eight ranks, with one host thread for each device.
//
// A ring cuts the vector into eight pieces. In seven steps every piece goes once round, gathering each rank's share;
// in seven more the finished pieces go round again, until every rank has them all.
//
// Try: put a breakpoint on HcclAllReduce, start "Ring AllReduce" from Run and Debug, and step into the call (F11).
// Each further step is one round of transfers in the Ranks view.
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>
#include "acl/acl.h"
#include "hccl/hccl.h"

constexpr uint32_t RANKS = 8;
constexpr uint64_t ELEMENTS = 16;
constexpr size_t BYTES = ELEMENTS * sizeof(float);

static void Require(int status)
{
    if (status == 0) return;
    std::printf("A call failed with status %d\n", status);
    std::exit(1);
}

static void RunRank(uint32_t rank, const HcclRootInfo* rootInfo, std::vector<float>* result)
{
    HcclComm communicator = nullptr;
    aclrtStream stream = nullptr;
    Require(aclrtSetDevice(rank));
    Require(HcclCommInitRootInfo(RANKS, rootInfo, rank, &communicator));
    Require(aclrtCreateStream(&stream));

    std::vector<float> gradient(ELEMENTS);
    for (uint64_t i = 0; i < ELEMENTS; i++) gradient[i] = (rank + 1) * (i + 1);
    void *send = nullptr, *receive = nullptr;
    Require(aclrtMalloc(&send, BYTES, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMalloc(&receive, BYTES, ACL_MEM_MALLOC_HUGE_FIRST));
    Require(aclrtMemcpy(send, BYTES, gradient.data(), BYTES, ACL_MEMCPY_HOST_TO_DEVICE));

    // The count is in elements, and every rank must pass the same count, type and operation.
    Require(HcclAllReduce(send, receive, ELEMENTS, HCCL_DATA_TYPE_FP32, HCCL_REDUCE_SUM, communicator, stream));
    Require(aclrtSynchronizeStream(stream));

    Require(aclrtMemcpy(result->data(), BYTES, receive, BYTES, ACL_MEMCPY_DEVICE_TO_HOST));
    Require(aclrtFree(send));
    Require(aclrtFree(receive));
    Require(HcclCommDestroy(communicator));
    Require(aclrtDestroyStream(stream));
    Require(aclrtResetDevice(rank));
}

int main()
{
    HcclRootInfo rootInfo;
    Require(aclInit(nullptr));
    Require(aclrtSetDevice(0));
    Require(HcclGetRootInfo(&rootInfo));

    std::vector<std::vector<float>> results(RANKS, std::vector<float>(ELEMENTS));
    std::vector<std::thread> threads;
    for (uint32_t rank = 0; rank < RANKS; rank++) threads.emplace_back(RunRank, rank, &rootInfo, &results[rank]);
    for (std::thread& thread : threads) thread.join();
    Require(aclrtResetDevice(0));
    Require(aclFinalize());

    bool isRight = true;
    for (uint32_t rank = 0; rank < RANKS; rank++) {
        std::printf("rank %u:", rank);
        for (uint64_t i = 0; i < ELEMENTS; i++) {
            std::printf(" %g", results[rank][i]);
            isRight = isRight && results[rank][i] == RANKS * (RANKS + 1) / 2 * (i + 1);
        }
        std::printf("\n");
    }
    std::puts(isRight ? "PASS" : "FAIL");
    return isRight ? 0 : 1;
}
