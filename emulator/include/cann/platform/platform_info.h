#pragma once
#include "platform/platform_infos_def.h"

// The toolkit's header leaks these, and tiling code relies on that.
#include <map>
#include <string>
#include <vector>
using std::map;
using std::string;
using std::vector;
