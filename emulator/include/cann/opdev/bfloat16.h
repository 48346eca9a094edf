#pragma once
#include <cstdint>

namespace op {
using bfloat16 = bfloat16_t;
}
