/* Floating operations on any operands. A target's assembly takes the usual ones, and leaves the rest to these. */
#ifndef GENERAL_H
#define GENERAL_H

#include "../real/real.h"

double __general_adddf3(double a, double b);
double __general_muldf3(double a, double b);
double __general_divdf3(double a, double b);
double __general_extendsfdf2(float value);
float __general_addsf3(float a, float b);
float __general_mulsf3(float a, float b);
float __general_divsf3(float a, float b);
float __general_truncdfsf2(double value);

/* The integer part, modulo 2^64. Beyond that, C leaves the result undefined. */
uint64_t __integer_part(real x);

/* libgcc's comparisons return a machine word whatever the size of int. */
typedef int32_t ordering;

#endif
