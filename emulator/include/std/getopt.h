#pragma once
#include <bits/getopt.h>

#define no_argument 0
#define required_argument 1
#define optional_argument 2

struct option {
    const char* name;
    int has_arg;
    int* flag;
    int val;
};

inline int getopt_long(int count, char* const* arguments, const char* letters, const option* options, int* optionIndex)
{
    return __belay_getopt(count, arguments, letters, options, optionIndex, &optarg, &optind, &optopt, opterr);
}
