#pragma once
#include "matmul_tiling.h"
