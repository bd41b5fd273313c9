#include "kernel.h"

double sqrt(double x) { return __general_sqrt(x); }
float sqrtf(float x) { return __general_sqrtf(x); }
long double sqrtl(long double x) { return __general_sqrt(x); }
