// The system log. Every level is off, as if nothing were asked for; errors also come through base/err_msg.h.
#pragma once
#include "base/err_msg.h"

#define DLOG_DEBUG 0
#define DLOG_INFO 1
#define DLOG_WARN 2
#define DLOG_ERROR 3
#define DLOG_NULL 4
#define DLOG_EVENT 16
enum { DLOG_TYPE_DEBUG, DLOG_TYPE_SECURITY, DLOG_TYPE_RUN };
enum { FE = 39, GE = 45, TBE = 57, OP = 63, ASCENDCKERNEL = 70 };

inline int CheckLogLevel(int, int) { return 0; }
inline int AlogCheckDebugLevel(unsigned, int) { return 0; }
#define AlogRecord(...) ((void)0)
#define DlogSub(...) ((void)0)
#define DlogRecord(...) ((void)0)
#define dlog_debug(...) ((void)0)
#define dlog_info(...) ((void)0)
#define dlog_warn(...) ((void)0)
#define dlog_error(module, ...) __belay_operator_error(__VA_ARGS__)
