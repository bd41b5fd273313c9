/* Wide text to numbers. */
#include "../number/scanner.h"
#include <inttypes.h>
#include <limits.h>
#include <wchar.h>

static int look(struct scanner *in) {
  wchar_t character = ((const wchar_t *)in->source)[in->position];
  return (unsigned long)character <= SCHAR_MAX ? (int)character : END_OF_INPUT;
}

static uintmax_t to_integer(const wchar_t *text, wchar_t **end, int base, uintmax_t largest, bool is_signed) {
  struct scanner in = {.look = look, .source = text, .limit = SIZE_MAX};
  uintmax_t value = __scan_integer(&in, base, largest, is_signed);
  if (end) *end = (wchar_t *)text + in.accepted;
  return value;
}

static real to_real(const wchar_t *text, wchar_t **end) {
  struct scanner in = {.look = look, .source = text, .limit = SIZE_MAX};
  real value = __scan_real(&in);
  if (end) *end = (wchar_t *)text + in.accepted;
  return value;
}

#define INTEGER_CONVERSION(type, name, largest, is_signed) \
  type name(const wchar_t *text, wchar_t **end, int base) { return to_integer(text, end, base, largest, is_signed); }

INTEGER_CONVERSION(long, wcstol, LONG_MAX, true)
INTEGER_CONVERSION(long long, wcstoll, LLONG_MAX, true)
INTEGER_CONVERSION(intmax_t, wcstoimax, INTMAX_MAX, true)
INTEGER_CONVERSION(unsigned long, wcstoul, ULONG_MAX, false)
INTEGER_CONVERSION(unsigned long long, wcstoull, ULLONG_MAX, false)
INTEGER_CONVERSION(uintmax_t, wcstoumax, UINTMAX_MAX, false)

double wcstod(const wchar_t *text, wchar_t **end) { return __double_result(to_real(text, end)); }
float wcstof(const wchar_t *text, wchar_t **end) { return __float_result(to_real(text, end)); }
long double wcstold(const wchar_t *text, wchar_t **end) { return __double_result(to_real(text, end)); }
