/* Conversions among float, double and 32-bit integers. */
#include "general.h"

double __extendsfdf2(float value) { return __general_extendsfdf2(value); }
float __truncdfsf2(double value) { return __general_truncdfsf2(value); }

double __floatsidf(int32_t value) { return __to_double(__from_integer(value)); }
double __floatunsidf(uint32_t value) { return __to_double(__from_integer(value)); }
float __floatsisf(int32_t value) { return __to_float(__from_integer(value)); }
float __floatunsisf(uint32_t value) { return __to_float(__from_integer(value)); }

int32_t __fixdfsi(double value) { return __integer_part(__from_double(value)); }
uint32_t __fixunsdfsi(double value) { return __integer_part(__from_double(value)); }
int32_t __fixsfsi(float value) { return __integer_part(__from_float(value)); }
uint32_t __fixunssfsi(float value) { return __integer_part(__from_float(value)); }
