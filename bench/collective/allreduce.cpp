// AllReduce of floats over eight ranks, driven by one thread. The argument is the mebibytes on each rank.
#include <cstdio>
#include <cstdlib>
#include "acl/acl.h"
#include "hccl/hccl.h"

constexpr int RANKS = 8;

int main(int, char** argv)
{
    const size_t bytes = size_t(std::atoi(argv[1])) << 20, count = bytes / sizeof(float);
    int devices[RANKS] = {0, 1, 2, 3, 4, 5, 6, 7};
    HcclComm comms[RANKS];
    aclrtStream streams[RANKS];
    void *send[RANKS], *receive[RANKS];
    aclInit(nullptr);
    HcclCommInitAll(RANKS, devices, comms);
    for (int rank = 0; rank < RANKS; rank++) {
        aclrtSetDevice(rank);
        aclrtCreateStream(&streams[rank]);
        aclrtMalloc(&send[rank], bytes, ACL_MEM_MALLOC_HUGE_FIRST);
        aclrtMalloc(&receive[rank], bytes, ACL_MEM_MALLOC_HUGE_FIRST);
        aclrtMemset(send[rank], bytes, 0x40, bytes);
        aclrtMemset(receive[rank], bytes, 0, bytes);
    }
    std::puts("start");
    std::fflush(stdout);
    for (int rank = 0; rank < RANKS; rank++) {
        aclrtSetDevice(rank);
        HcclAllReduce(send[rank], receive[rank], count, HCCL_DATA_TYPE_FP32, HCCL_REDUCE_SUM, comms[rank], streams[rank]);
    }
    for (aclrtStream stream : streams) aclrtSynchronizeStream(stream);
    std::puts("stop");
    std::fflush(stdout);

    float input, sum;
    aclrtMemcpy(&input, sizeof input, send[0], sizeof input, ACL_MEMCPY_DEVICE_TO_HOST);
    aclrtMemcpy(&sum, sizeof sum, (float*)receive[RANKS - 1] + count - 1, sizeof sum, ACL_MEMCPY_DEVICE_TO_HOST);
    std::puts(sum > 7.99f * input && sum < 8.01f * input ? "PASS" : "FAIL");
}
