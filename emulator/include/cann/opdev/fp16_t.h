#pragma once
#include <cstdint>

namespace op {
using fp16_t = half;
}
