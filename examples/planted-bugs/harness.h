// The host side of the planted bugs: it gives a kernel the floats 0, 1, 2, ... and expects each to be doubled.
#pragma once
#include <cstdio>
#include <numeric>
#include <vector>
#include "acl/acl.h"

template <typename Launch> int CheckDoubling(size_t count, Launch launch)
{
    const size_t bytes = count * sizeof(float);
    std::vector<float> values(count);
    std::iota(values.begin(), values.end(), 0.0f);

    aclInit(nullptr);
    aclrtSetDevice(0);
    aclrtStream stream = nullptr;
    aclrtCreateStream(&stream);
    uint8_t* device = nullptr;
    aclrtMalloc((void**)&device, bytes, ACL_MEM_MALLOC_HUGE_FIRST);
    aclrtMemcpy(device, bytes, values.data(), bytes, ACL_MEMCPY_HOST_TO_DEVICE);
    launch(device, stream);
    aclrtSynchronizeStream(stream);
    aclrtMemcpy(values.data(), bytes, device, bytes, ACL_MEMCPY_DEVICE_TO_HOST);
    aclrtFree(device);
    aclrtDestroyStream(stream);
    aclrtResetDevice(0);
    aclFinalize();

    bool isRight = true;
    for (size_t i = 0; i < count; i++) isRight = isRight && values[i] == 2.0f * i;
    std::puts(isRight ? "PASS" : "FAIL");
    return isRight ? 0 : 1;
}
