// The bounds-checked functions that ship with the toolkit.
#pragma once
#include <cerrno>
#include <cstdio>
#include <stdlib.h>
#include <cstring>

typedef int errno_t;
#define EOK 0
#define EINVAL_AND_RESET 150
#define ERANGE_AND_RESET 162
#define EOVERLAP_AND_RESET 182
#define SECUREC_MEM_MAX_LEN 0x7fffffffUL
#define SECUREC_STRING_MAX_LEN 0x7fffffffUL

inline errno_t memset_s(void* to, size_t roomBytes, int value, size_t sizeBytes)
{
    if (roomBytes == 0 || roomBytes > SECUREC_MEM_MAX_LEN) return ERANGE;
    if (!to) return EINVAL;
    memset(to, value, sizeBytes > roomBytes ? roomBytes : sizeBytes);
    return sizeBytes > roomBytes ? ERANGE_AND_RESET : EOK;
}
inline errno_t memmove_s(void* to, size_t roomBytes, const void* from, size_t sizeBytes)
{
    if (roomBytes == 0 || roomBytes > SECUREC_MEM_MAX_LEN) return ERANGE;
    if (!to) return EINVAL;
    if (!from || sizeBytes > roomBytes) return memset(to, 0, roomBytes), from ? ERANGE_AND_RESET : EINVAL_AND_RESET;
    memmove(to, from, sizeBytes);
    return EOK;
}
inline errno_t memcpy_s(void* to, size_t roomBytes, const void* from, size_t sizeBytes)
{
    const char *target = (char*)to, *source = (const char*)from;
    bool overlaps = to && from && to != from && target < source + sizeBytes && source < target + sizeBytes;
    if (overlaps && sizeBytes <= roomBytes) return memset(to, 0, roomBytes), EOVERLAP_AND_RESET;
    return memmove_s(to, roomBytes, from, sizeBytes);
}
inline errno_t strncpy_s(char* to, size_t roomBytes, const char* from, size_t limit)
{
    if (roomBytes == 0 || roomBytes > SECUREC_STRING_MAX_LEN) return ERANGE;
    if (!to) return EINVAL;
    if (!from) return *to = 0, EINVAL_AND_RESET;
    size_t length = strnlen(from, limit);
    if (length >= roomBytes) return *to = 0, ERANGE_AND_RESET;
    memmove(to, from, length);
    to[length] = 0;
    return EOK;
}
inline errno_t strcpy_s(char* to, size_t roomBytes, const char* from) { return strncpy_s(to, roomBytes, from, roomBytes); }
inline errno_t strncat_s(char* to, size_t roomBytes, const char* from, size_t limit)
{
    if (!to) return EINVAL;
    size_t used = strnlen(to, roomBytes);
    errno_t result = strncpy_s(to + used, roomBytes - used, from, limit);
    if (result != EOK && roomBytes > 0) *to = 0;
    return result;
}
inline errno_t strcat_s(char* to, size_t roomBytes, const char* from) { return strncat_s(to, roomBytes, from, roomBytes); }
inline char* strtok_s(char* text, const char* separators, char** rest) { return strtok_r(text, separators, rest); }

inline int vsnprintf_s(char* to, size_t roomBytes, size_t limit, const char* format, va_list arguments)
{
    if (!to || !format || roomBytes == 0) return -1;
    size_t usableBytes = limit < roomBytes ? limit + 1 : roomBytes;
    int length = vsnprintf(to, usableBytes, format, arguments);
    return size_t(length) < usableBytes ? length : -1;
}
inline int vsprintf_s(char* to, size_t roomBytes, const char* format, va_list arguments)
{
    int length = vsnprintf_s(to, roomBytes, roomBytes, format, arguments);
    if (length < 0 && to && roomBytes > 0) *to = 0;
    return length;
}
inline int snprintf_s(char* to, size_t roomBytes, size_t limit, const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    return vsnprintf_s(to, roomBytes, limit, format, arguments);
}
inline int sprintf_s(char* to, size_t roomBytes, const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    return vsprintf_s(to, roomBytes, format, arguments);
}
extern "C" int sscanf_s(const char* text, const char* format, ...);
