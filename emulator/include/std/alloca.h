// Declared but not emulated.
#pragma once
#include <cstddef>

extern "C" void* alloca(size_t sizeBytes);
