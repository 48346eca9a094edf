#pragma once
#include "aclnn/aclnn_base.h"

extern "C" {
/// Converts `self` to `dtype`, then sums it over `dims`, or over all axes if that is empty.
aclnnStatus aclnnReduceSumGetWorkspaceSize(const aclTensor* self, const aclIntArray* dims, bool keepDims,
                                           aclDataType dtype, aclTensor* out, uint64_t* workspaceSize,
                                           aclOpExecutor** executor);
aclnnStatus aclnnReduceSum(void* workspace, uint64_t workspaceSize, aclOpExecutor* executor, aclrtStream stream);
}
