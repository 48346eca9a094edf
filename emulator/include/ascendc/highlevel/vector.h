// The vector APIs beyond elementwise arithmetic and the basic reductions.
#pragma once
#include "../basic/arithmetic.h"
#include "../basic/gather.h"
#include "../basic/rearranging_intrinsics.h"
#include "../basic/sort.h"
#include "../basic/transpose.h"
#include "math.h"
#include "reduce.h"
#include "reshape.h"
#include "softmax.h"
#include "normalization.h"
#include "quantization.h"
