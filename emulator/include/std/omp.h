// OpenMP pragmas are ignored, so every region runs on one thread.
#pragma once
#include <ctime>

inline int omp_get_thread_num() { return 0; }
inline int omp_get_num_threads() { return 1; }
inline int omp_get_max_threads() { return 1; }
inline int omp_get_num_procs() { return 1; }
inline void omp_set_num_threads(int) {}
inline double omp_get_wtime() { return __belay_clock_nanoseconds(false) / 1e9; }
