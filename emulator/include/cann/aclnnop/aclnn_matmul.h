#pragma once
#include "aclnn/aclnn_base.h"

extern "C" {
/// The matrix product over the last two axes; the others broadcast. Belay keeps full precision in every `cubeMathType`.
aclnnStatus aclnnMatmulGetWorkspaceSize(const aclTensor* self, const aclTensor* mat2, aclTensor* out,
                                        int8_t cubeMathType, uint64_t* workspaceSize, aclOpExecutor** executor);
aclnnStatus aclnnMatmul(void* workspace, uint64_t workspaceSize, aclOpExecutor* executor, aclrtStream stream);
}
