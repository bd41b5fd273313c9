#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <bits/common.h>

typedef unsigned long clock_t;
typedef __UINT32_TYPE__ mode_t;
typedef long off_t;
typedef int pid_t;
typedef __PTRDIFF_TYPE__ ssize_t;
typedef __INT64_TYPE__ time_t;

#endif
