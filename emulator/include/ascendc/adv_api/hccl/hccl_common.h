#pragma once
#include "lib/hccl/hccl_common.h"
