/* Includes the file that GENERIC names twice, to define its functions for double and for float. */
#include "kernel.h"

#define FLOATING double
#define NAME(name) name
#define WORD uint64_t
#define FORMAT(constant) DOUBLE_##constant
#define BITS double_bits
#define VALUE double_of
#define EXPONENT double_exponent
#define UNPACK __from_double
#define RESULT __double_result
#include GENERIC
#undef FLOATING
#undef NAME
#undef WORD
#undef FORMAT
#undef BITS
#undef VALUE
#undef EXPONENT
#undef UNPACK
#undef RESULT

#define FLOATING float
#define NAME(name) name##f
#define WORD uint32_t
#define FORMAT(constant) FLOAT_##constant
#define BITS float_bits
#define VALUE float_of
#define EXPONENT float_exponent
#define UNPACK __from_float
#define RESULT __float_result
#include GENERIC
