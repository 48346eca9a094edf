// The host's side of the high-level APIs.
#pragma once
#include "lib/hccl/hccl_tiling.h"
#include "platform/platform_ascendc.h"
#include "vector_tilings.h"
#include "matmul/matmul_tiling.h"
