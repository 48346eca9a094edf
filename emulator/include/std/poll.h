// Declared but not emulated.
#pragma once

#define POLLIN 1
#define POLLOUT 4
#define POLLERR 8
#define POLLHUP 16

struct pollfd { int fd; short events, revents; };

extern "C" int poll(pollfd* descriptors, unsigned long count, int timeoutMs);
