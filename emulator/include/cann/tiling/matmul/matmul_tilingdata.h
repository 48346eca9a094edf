// The host's TCubeTiling, with the accessors of every tiling class.
#pragma once
#include "kernel_tiling/kernel_tiling.h"
#include "register/tilingdata_base.h"

namespace optiling {
#define BELAY_FIELD(name) TILING_DATA_FIELD_DEF(int32_t, name)
BEGIN_TILING_DATA_DEF(TCubeTiling)
BELAY_CUBE_TILING_FIELDS(BELAY_FIELD)
END_TILING_DATA_DEF
#undef BELAY_FIELD
}
