#ifndef CALENDAR_H
#define CALENDAR_H

#include <stdint.h>

enum { TM_BASE_YEAR = 1900 };

static inline int days_in_year(int32_t year) { return 365 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)); }

#endif
