#pragma once
#include <sys/time.h>

struct timeb { time_t time; unsigned short millitm; short timezone, dstflag; };

inline int ftime(timeb* result)
{
    timeval now;
    gettimeofday(&now, nullptr);
    *result = {now.tv_sec, (unsigned short)(now.tv_usec / 1000), 0, 0};
    return 0;
}
