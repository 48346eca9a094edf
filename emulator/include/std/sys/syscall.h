#pragma once

#define __NR_getpid 39
#define __NR_gettid 186
#define SYS_getpid __NR_getpid
#define SYS_gettid __NR_gettid
