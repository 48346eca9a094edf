#pragma once
#include "lib/hccl/hccl.h"
