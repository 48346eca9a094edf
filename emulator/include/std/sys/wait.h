// There is one process, so these are declared but not emulated.
#pragma once
#include <csignal>
#include <cstdlib>

#define WNOHANG 1

extern "C" {
pid_t wait(int* status);
pid_t waitpid(pid_t process, int* status, int options);
}
