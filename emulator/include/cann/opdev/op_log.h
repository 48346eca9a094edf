#pragma once
#include "log/log.h"

#ifndef OP_CHECK
#define OP_CHECK(condition, report, leave) \
    do {                                   \
        if (!(condition)) {                \
            report;                        \
            leave;                         \
        }                                  \
    } while (0)
#endif
