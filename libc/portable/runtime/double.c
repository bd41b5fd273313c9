#include "general.h"

double __adddf3(double a, double b) { return __general_adddf3(a, b); }
double __subdf3(double a, double b) { return __general_adddf3(a, double_of(double_bits(b) ^ DOUBLE_SIGN)); }
double __muldf3(double a, double b) { return __general_muldf3(a, b); }
double __divdf3(double a, double b) { return __general_divdf3(a, b); }
