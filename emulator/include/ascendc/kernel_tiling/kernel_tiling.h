// The tiling structs of the high-level APIs, as kernels name them.
#pragma once
#include "cube_tiling.h"
#include "kernel_tiling/hccl_tiling.h"
#include "vector_tiling.h"

#define BELAY_USE_TILING(Name) using AscendC::tiling::Name;
BELAY_VECTOR_TILINGS(BELAY_USE_TILING)
