#include "general.h"

float __addsf3(float a, float b) { return __general_addsf3(a, b); }
float __subsf3(float a, float b) { return __general_addsf3(a, float_of(float_bits(b) ^ FLOAT_SIGN)); }
float __mulsf3(float a, float b) { return __general_mulsf3(a, b); }
float __divsf3(float a, float b) { return __general_divsf3(a, b); }
