#pragma once
#include "../../matmul/matmul.h"
