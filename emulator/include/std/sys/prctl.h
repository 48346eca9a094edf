#pragma once

#define PR_SET_PDEATHSIG 1
#define PR_SET_NAME 15

// Naming a thread or asking for a signal changes nothing here; other options fail.
inline int prctl(int option, ...) { return option == PR_SET_NAME || option == PR_SET_PDEATHSIG ? 0 : -1; }
