#pragma once
#include "log/log.h"
#include "util/math_util.h"
#include "util/platform_util.h"
