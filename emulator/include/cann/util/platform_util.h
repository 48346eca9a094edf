// The chip's figures, for tiling functions.
#pragma once
#include "exe_graph/runtime/tiling_context.h"

namespace Ops::Base {
template <typename Context> uint32_t GetAivCoreNum(Context*) { return __belay_platform_vector_cores(); }
template <typename Context> uint32_t GetAicCoreNum(Context*) { return __belay_platform_cube_cores(); }
template <typename Context> uint32_t GetUbSize(Context*) { return __belay_platform_memory_bytes(platform_ascendc::CoreMemType::UB); }
template <typename Context> uint32_t GetUbBlockSize(Context*) { return 32; }
template <typename Context> uint32_t GetVRegSize(Context*) { return 256; }
template <typename Context> uint32_t GetWorkspaceSize(Context*) { return __belay_platform_library_workspace_bytes(); }
/// True only on Ascend 950, which Belay does not emulate.
template <typename Context> bool IsRegbaseSocVersion(Context*) { return false; }
}  // namespace Ops::Base
