#pragma once

inline char* optarg = nullptr;
inline int optind = 1, opterr = 1, optopt = '?';

extern "C" int __belay_getopt(int count, char* const* arguments, const char* letters, const void* options, int* optionIndex,
    char** argument, int* index, int* unknown, int shouldReport);

inline int getopt(int count, char* const* arguments, const char* letters)
{
    return __belay_getopt(count, arguments, letters, nullptr, nullptr, &optarg, &optind, &optopt, opterr);
}
