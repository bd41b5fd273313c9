#include "general.h"

double __general_adddf3(double a, double b) { return __to_double(__add(__from_double(a), __from_double(b))); }
double __general_muldf3(double a, double b) { return __to_double(__multiply(__from_double(a), __from_double(b))); }
double __general_divdf3(double a, double b) { return __to_double(__divide(__from_double(a), __from_double(b))); }
double __general_extendsfdf2(float value) { return __to_double(__from_float(value)); }
float __general_addsf3(float a, float b) { return __to_float(__add(__from_float(a), __from_float(b))); }
float __general_mulsf3(float a, float b) { return __to_float(__multiply(__from_float(a), __from_float(b))); }
float __general_divsf3(float a, float b) { return __to_float(__divide(__from_float(a), __from_float(b))); }
float __general_truncdfsf2(double value) { return __to_float(__from_double(value)); }

uint64_t __integer_part(real x) {
  if (x.exponent <= 0) return 0;
  if (x.exponent > 64) return x.negative ? (uint64_t)INT64_MIN : INT64_MAX;
  uint64_t magnitude = x.mantissa >> (64 - x.exponent);
  return x.negative ? -magnitude : magnitude;
}

double __negdf2(double value) { return double_of(double_bits(value) ^ DOUBLE_SIGN); }
float __negsf2(float value) { return float_of(float_bits(value) ^ FLOAT_SIGN); }

double __floatdidf(int64_t value) { return __to_double(__from_integer(value)); }
double __floatundidf(uint64_t value) { return __to_double(__normalized(value, 64, false)); }
float __floatdisf(int64_t value) { return __to_float(__from_integer(value)); }
float __floatundisf(uint64_t value) { return __to_float(__normalized(value, 64, false)); }

int64_t __fixdfdi(double value) { return __integer_part(__from_double(value)); }
uint64_t __fixunsdfdi(double value) { return __integer_part(__from_double(value)); }
int64_t __fixsfdi(float value) { return __integer_part(__from_float(value)); }
uint64_t __fixunssfdi(float value) { return __integer_part(__from_float(value)); }
