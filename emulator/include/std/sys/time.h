#pragma once
#include <ctime>

struct timezone { int tz_minuteswest, tz_dsttime; };

inline int gettimeofday(timeval* result, void*)
{
    long microseconds = __belay_clock_nanoseconds(true) / 1000;
    *result = {microseconds / 1000000, microseconds % 1000000};
    return 0;
}
