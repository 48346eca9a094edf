#pragma once
#include "acl/acl_rt.h"
#include "acl/acl_op.h"

#define ACL_MAJOR_VERSION 1
#define ACL_MINOR_VERSION 12
#define ACL_PATCH_VERSION 0

extern "C" {
/// Belay does not read the configuration file, which only sets up dumps and profiling.
aclError aclInit(const char* configPath);
aclError aclFinalize();
aclError aclrtGetVersion(int32_t* majorVersion, int32_t* minorVersion, int32_t* patchVersion);
// Belay writes no dumps, so these do nothing.
aclError aclmdlInitDump();
aclError aclmdlSetDump(const char* dumpCfgPath);
aclError aclmdlFinalizeDump();
/// Why this thread's latest failed call failed, or null.
const char* aclGetRecentErrMsg();
}
