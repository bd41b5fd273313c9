#include "../check.h"
#include <string.h>
#include <time.h>

static char text[80];

#define FORMATS(seconds, format, expected) \
  CHECK(strftime(text, sizeof text, format, gmtime(&(time_t){seconds})) == strlen(expected) && !strcmp(text, expected))

int main(void) {
  FORMATS(0, "%F %T %a %j", "1970-01-01 00:00:00 Thu 001");
  FORMATS(-1, "%c", "Wed Dec 31 23:59:59 1969");
  FORMATS(951782400, "%A %B %e %y %C %U %W", "Tuesday February 29 00 20 09 09");
  FORMATS(1609502400, "%G-W%V-%u %I %p %D", "2020-W53-5 12 PM 01/01/21");
  FORMATS(4107542400, "%F", "2100-03-01");
  CHECK(strftime(text, 4, "%Y", gmtime(&(time_t){0})) == 0);
  CHECK(!strcmp(ctime(&(time_t){1000000000}), "Sun Sep  9 01:46:40 2001\n"));

  struct tm date = {.tm_year = 99, .tm_mon = 14, .tm_mday = 0, .tm_sec = 60};
  CHECK(mktime(&date) == 951782460 && date.tm_mon == 1 && date.tm_mday == 29 && date.tm_min == 1 && date.tm_wday == 2);
  for (time_t seconds = -9000000000; seconds < 9000000000; seconds += 123456789)
    CHECK(mktime(gmtime(&seconds)) == seconds);
  CHECK(difftime(5, 2) == 3 && time(NULL) > 0 && clock() != (clock_t)-1);
}
