// Declared but not emulated.
#pragma once
#include <sys/time.h>

struct fd_set { unsigned long bits[16]; };
#define FD_ZERO(set) (*(set) = fd_set())
#define FD_SET(descriptor, set) ((set)->bits[(descriptor) / 64] |= 1UL << (descriptor) % 64)
#define FD_ISSET(descriptor, set) ((set)->bits[(descriptor) / 64] >> (descriptor) % 64 & 1)

extern "C" int select(int count, fd_set* readable, fd_set* writable, fd_set* failed, timeval* timeout);
