/* Converts between seconds and the Gregorian calendar. Local time is UTC. */
#include "calendar.h"
#include <errno.h>
#include <limits.h>
#include <time.h>

/* The calendar repeats every 400 years, which is a whole number of weeks. A cycle starts with the year 2000. */
#define SECONDS_PER_DAY 86400L
#define DAYS_PER_CYCLE 146097L
enum { YEARS_PER_CYCLE = 400, CYCLE_TM_YEAR = 2000 - TM_BASE_YEAR, CYCLE_DAY = 10957, CYCLE_WEEKDAY = 6 };

/* Divides, rounding down, and returns the remainder. */
static int32_t divide(int64_t *value, int32_t divisor) {
  int64_t quotient = *value / divisor;
  int32_t remainder = (uint32_t)*value - (uint32_t)quotient * divisor;
  *value = quotient - (remainder < 0);
  return remainder < 0 ? remainder + divisor : remainder;
}

/* Years count from the start of a cycle. */
static int32_t days_before_year(int year) { return 365L * year + (year + 3) / 4 - (year + 99) / 100 + (year > 0); }

static int days_before_month(int month, int year) {
  static const short days[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  return days[month] + (month > 1 ? days_in_year(year) - 365 : 0);
}

static struct tm *to_calendar(int64_t count, struct tm *date) {
  int32_t second = divide(&count, SECONDS_PER_DAY);
  count -= CYCLE_DAY;
  int32_t day = divide(&count, DAYS_PER_CYCLE);
  int year = day / 365, month = 11;
  if (days_before_year(year) > day) year--;
  int64_t tm_year = count * YEARS_PER_CYCLE + year + CYCLE_TM_YEAR;
  if (tm_year < INT_MIN || tm_year > INT_MAX) {
    errno = EOVERFLOW;
    return NULL;
  }
  int day_of_year = day - days_before_year(year);
  while (days_before_month(month, year) > day_of_year) month--;
  *date = (struct tm){
    .tm_sec = second % 60,
    .tm_min = second / 60 % 60,
    .tm_hour = second / 3600,
    .tm_mday = day_of_year - days_before_month(month, year) + 1,
    .tm_mon = month,
    .tm_year = tm_year,
    .tm_wday = (day + CYCLE_WEEKDAY) % 7,
    .tm_yday = day_of_year,
  };
  return date;
}

time_t mktime(struct tm *date) {
  int64_t count = date->tm_mon;
  int month = divide(&count, 12);
  count += (int64_t)date->tm_year - CYCLE_TM_YEAR;
  int year = divide(&count, YEARS_PER_CYCLE);
  int64_t days = count * DAYS_PER_CYCLE + days_before_year(year) + days_before_month(month, year) + date->tm_mday - 1;
  time_t seconds = (((days + CYCLE_DAY) * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
  return to_calendar(seconds, date) ? seconds : -1;
}

static struct tm shared_date;

struct tm *gmtime(const time_t *seconds) { return to_calendar(*seconds, &shared_date); }
struct tm *localtime(const time_t *seconds) { return to_calendar(*seconds, &shared_date); }
struct tm *gmtime_r(const time_t *seconds, struct tm *date) { return to_calendar(*seconds, date); }
struct tm *localtime_r(const time_t *seconds, struct tm *date) { return to_calendar(*seconds, date); }
