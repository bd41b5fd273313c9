/* Dates as text, in the "C" locale. */
#include "calendar.h"
#include <time.h>

static const char *const weekdays[] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
static const char *const months[] = {"January", "February", "March",     "April",   "May",      "June",
                                     "July",    "August",   "September", "October", "November", "December"};

enum { ABBREVIATED = 3, IN_FULL = 9 };

/* `length` goes on counting when the text no longer fits. */
struct text {
  char *start;
  size_t size, length;
};

static void put(struct text *out, char character) {
  if (out->length < out->size) out->start[out->length] = character;
  out->length++;
}

static void put_name(struct text *out, const char *const *names, unsigned count, unsigned index, int limit) {
  for (const char *name = index < count ? names[index] : "?"; *name && limit--;) put(out, *name++);
}

static void put_number(struct text *out, int32_t number, int width, char padding) {
  char digits[10];
  int count = 0;
  uint32_t magnitude = number < 0 ? -(uint32_t)number : (uint32_t)number;
  do digits[count++] = '0' + magnitude % 10;
  while (magnitude /= 10);
  if (number < 0) put(out, '-');
  while (width-- > count) put(out, padding);
  while (count) put(out, digits[--count]);
}

static int32_t full_year(const struct tm *date) { return (uint32_t)date->tm_year + TM_BASE_YEAR; }
static int days_since_monday(const struct tm *date) { return (date->tm_wday + 6) % 7; }

/* An ISO 8601 week belongs to the year of its Thursday. */
static struct iso_week {
  int32_t year;
  int week;
} iso_week(const struct tm *date) {
  int32_t year = full_year(date);
  int thursday = date->tm_yday - days_since_monday(date) + 3;
  if (thursday < 0) thursday += days_in_year(--year);
  else if (thursday >= days_in_year(year)) thursday -= days_in_year(year++);
  return (struct iso_week){year, thursday / 7 + 1};
}

/* The conversions that stand for another format. */
static const char *expansion(char conversion, const struct tm *date) {
  switch (conversion) {
  case 'c': return "%a %b %e %T %Y";
  case 'D': case 'x': return "%m/%d/%y";
  case 'F': return "%Y-%m-%d";
  case 'h': return "%b";
  case 'n': return "\n";
  case 'p': return date->tm_hour < 12 ? "AM" : "PM";
  case 'r': return "%I:%M:%S %p";
  case 'R': return "%H:%M";
  case 't': return "\t";
  case 'T': case 'X': return "%H:%M:%S";
  case 'z': return "+0000";
  case 'Z': return "UTC";
  default: return NULL;
  }
}

static void put_field(struct text *out, char conversion, const struct tm *date) {
  int32_t number;
  int width = 2;
  switch (conversion) {
  case 'a': put_name(out, weekdays, 7, date->tm_wday, ABBREVIATED); return;
  case 'A': put_name(out, weekdays, 7, date->tm_wday, IN_FULL); return;
  case 'b': put_name(out, months, 12, date->tm_mon, ABBREVIATED); return;
  case 'B': put_name(out, months, 12, date->tm_mon, IN_FULL); return;
  case 'C': number = full_year(date) / 100; break;
  case 'd': case 'e': number = date->tm_mday; break;
  case 'g': number = (iso_week(date).year % 100 + 100) % 100; break;
  case 'G': number = iso_week(date).year, width = 1; break;
  case 'H': number = date->tm_hour; break;
  case 'I': number = (date->tm_hour + 11) % 12 + 1; break;
  case 'j': number = date->tm_yday + 1, width = 3; break;
  case 'm': number = date->tm_mon + 1; break;
  case 'M': number = date->tm_min; break;
  case 'S': number = date->tm_sec; break;
  case 'u': number = days_since_monday(date) + 1, width = 1; break;
  case 'U': number = (date->tm_yday + 7 - date->tm_wday) / 7; break;
  case 'V': number = iso_week(date).week; break;
  case 'w': number = date->tm_wday, width = 1; break;
  case 'W': number = (date->tm_yday + 7 - days_since_monday(date)) / 7; break;
  case 'y': number = (full_year(date) % 100 + 100) % 100; break;
  case 'Y': number = full_year(date), width = 1; break;
  default:
    if (conversion != '%') put(out, '%');
    put(out, conversion);
    return;
  }
  put_number(out, number, width, conversion == 'e' ? ' ' : '0');
}

static void put_format(struct text *out, const char *format, const struct tm *date) {
  for (; *format; format++) {
    if (*format != '%' || !format[1]) {
      put(out, *format);
      continue;
    }
    format++;
    if ((*format == 'E' || *format == 'O') && format[1]) format++;
    const char *other = expansion(*format, date);
    if (other) put_format(out, other, date);
    else put_field(out, *format, date);
  }
}

size_t strftime(char *to, size_t size, const char *format, const struct tm *date) {
  struct text out = {to, size, 0};
  put_format(&out, format, date);
  put(&out, '\0');
  return out.length <= size ? out.length - 1 : 0;
}

char *asctime(const struct tm *date) {
  static char text[26];
  return date && strftime(text, sizeof text, "%c\n", date) ? text : NULL;
}

char *ctime(const time_t *seconds) { return asctime(localtime(seconds)); }
