// With this header the vendor runs <<<>>> launches on the CPU, which Belay always does.
#pragma once
#include "tikicpulib.h"
