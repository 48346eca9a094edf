#pragma once
#include "lib/hccl/hccl_tiling.h"
