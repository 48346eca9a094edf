// An operator project, and a program that calls it. aclnn_scaled_add.h is generated from the OpDef in op_host.
//
//   belay run .
//   belay run . --input 'x=half[3,1000]' --input 'y=half[3,1000]' --input alpha=2
//   belay sweep .
#include <cstdio>
#include <vector>
#include "acl/acl.h"
#include "aclnn_scaled_add.h"

constexpr int64_t LENGTH = 10007;
constexpr size_t BYTES = LENGTH * sizeof(float);

int main()
{
    aclInit(nullptr);
    aclrtSetDevice(0);
    aclrtStream stream;
    aclrtCreateStream(&stream);

    std::vector<float> values(LENGTH);
    for (int64_t index = 0; index < LENGTH; index++) values[index] = index;
    void* buffers[3];
    aclTensor* tensors[3];
    for (int index = 0; index < 3; index++) {
        aclrtMalloc(&buffers[index], BYTES, ACL_MEM_MALLOC_HUGE_FIRST);
        if (index < 2) aclrtMemcpy(buffers[index], BYTES, values.data(), BYTES, ACL_MEMCPY_HOST_TO_DEVICE);
        tensors[index] = aclCreateTensor(&LENGTH, 1, ACL_FLOAT, nullptr, 0, ACL_FORMAT_ND, &LENGTH, 1, buffers[index]);
    }

    // The first phase runs the tiling function, and the second launches the kernel.
    uint64_t workspaceBytes = 0;
    aclOpExecutor* executor = nullptr;
    if (aclnnScaledAddGetWorkspaceSize(tensors[0], tensors[1], 2.0, tensors[2], &workspaceBytes, &executor) != 0) return 1;
    void* workspace = nullptr;
    if (workspaceBytes > 0) aclrtMalloc(&workspace, workspaceBytes, ACL_MEM_MALLOC_HUGE_FIRST);
    aclnnScaledAdd(workspace, workspaceBytes, executor, stream);
    aclrtSynchronizeStream(stream);

    aclrtMemcpy(values.data(), BYTES, buffers[2], BYTES, ACL_MEMCPY_DEVICE_TO_HOST);
    bool isRight = true;
    for (int64_t index = 0; index < LENGTH; index++) isRight &= values[index] == 3.0f * index;
    puts(isRight ? "PASS" : "FAIL");

    for (int index = 0; index < 3; index++) {
        aclDestroyTensor(tensors[index]);
        aclrtFree(buffers[index]);
    }
    if (workspace) aclrtFree(workspace);
    aclrtDestroyStream(stream);
    aclrtResetDevice(0);
    aclFinalize();
    return isRight ? 0 : 1;
}
