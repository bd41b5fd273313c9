/* Applies the operation that argv[1] names to pairs of 64-bit words from the input, and writes a word for each. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* A program's definitions replace the library's, so this tests the C that the 68000's assembly stands in for. */
#ifdef PORTABLE
#include "../../libc/portable/math/sqrt.c"
#include "../../libc/portable/real/arithmetic.c"
#include "../../libc/portable/real/fraction.c"
#include "../../libc/portable/real/pack.c"
#include "../../libc/portable/runtime/bits.c"
#include "../../libc/portable/runtime/compare.c"
#include "../../libc/portable/runtime/convert.c"
#include "../../libc/portable/runtime/double.c"
#include "../../libc/portable/runtime/float.c"
#include "../../libc/portable/runtime/long_long.c"
#endif

typedef union {
  uint64_t u64;
  int64_t i64;
  double f64;
  struct {
    uint32_t unused;
    union {
      uint32_t u32;
      int32_t i32;
      float f32;
    };
  };
} word;

#define COMPARE(a, b) ((a < b) | (a <= b) << 1 | (a == b) << 2 | (a != b) << 3 | (a >= b) << 4 | (a > b) << 5)

#define ARITHMETIC(X, type) \
  X(add_##type, type, a->type + b->type) X(sub_##type, type, a->type - b->type) \
  X(mul_##type, type, a->type * b->type) X(div_##type, type, a->type / b->type)

#define INTEGER(X, type) \
  X(mul_##type, type, a->type * b->type) X(div_##type, type, a->type / b->type) X(rem_##type, type, a->type % b->type) \
  X(shl_##type, type, a->type << b->u32) X(shr_##type, type, a->type >> b->u32) \
  X(type##_to_f32, f32, a->type) X(type##_to_f64, f64, a->type) X(f32_to_##type, type, a->f32) \
  X(f64_to_##type, type, a->f64)

#define UNARY_MATH(X, name) X(name##_f64, f64, name(a->f64)) X(name##_f32, f32, name##f(a->f32))
#define BINARY_MATH(X, name) X(name##_f64, f64, name(a->f64, b->f64)) X(name##_f32, f32, name##f(a->f32, b->f32))

#define OPERATIONS(X) \
  ARITHMETIC(X, f32) ARITHMETIC(X, f64) INTEGER(X, u32) INTEGER(X, i32) INTEGER(X, u64) INTEGER(X, i64) \
  X(compare_f32, u32, COMPARE(a->f32, b->f32)) X(compare_f64, u32, COMPARE(a->f64, b->f64)) \
  X(product_u32, u64, (uint64_t)a->u32 * b->u32) X(product_i32, i64, (int64_t)a->i32 * b->i32) \
  X(f32_to_f64, f64, a->f32) X(f64_to_f32, f32, a->f64) \
  X(leading_u32, u32, __builtin_clz(a->u32)) X(leading_u64, u32, __builtin_clzll(a->u64)) \
  X(trailing_u32, u32, __builtin_ctz(a->u32)) X(trailing_u64, u32, __builtin_ctzll(a->u64)) \
  X(ones_u32, u32, __builtin_popcount(a->u32)) X(ones_u64, u32, __builtin_popcountll(a->u64)) \
  UNARY_MATH(X, sqrt) UNARY_MATH(X, floor) UNARY_MATH(X, ceil) UNARY_MATH(X, trunc) UNARY_MATH(X, round) \
  UNARY_MATH(X, rint) UNARY_MATH(X, sin) UNARY_MATH(X, cos) UNARY_MATH(X, tan) UNARY_MATH(X, asin) \
  UNARY_MATH(X, acos) UNARY_MATH(X, atan) UNARY_MATH(X, sinh) UNARY_MATH(X, cosh) UNARY_MATH(X, tanh) \
  UNARY_MATH(X, exp) UNARY_MATH(X, exp2) UNARY_MATH(X, expm1) UNARY_MATH(X, log) UNARY_MATH(X, log2) \
  UNARY_MATH(X, log10) UNARY_MATH(X, log1p) UNARY_MATH(X, cbrt) \
  BINARY_MATH(X, pow) BINARY_MATH(X, atan2) BINARY_MATH(X, hypot) BINARY_MATH(X, fmod) \
  X(product_error_f64, f64, fma(a->f64, b->f64, -(a->f64 * b->f64)))

#define DEFINE(name, type, value) \
  static void apply_##name(const word *a, const word *b, word *result) { (void)b, result->type = value; }
#define LIST(name, type, value) {#name, apply_##name},

OPERATIONS(DEFINE)

static const struct operation {
  const char *name;
  void (*apply)(const word *, const word *, word *);
} operations[] = {OPERATIONS(LIST){NULL, NULL}};

int main(int argc, char **argv) {
  const struct operation *operation = operations;
  while (operation->name && (argc != 2 || strcmp(operation->name, argv[1]) != 0)) operation++;
  if (!operation->name) return 2;
  for (word operands[2]; fread(operands, sizeof operands, 1, stdin);) {
    word result = {0};
    operation->apply(operands, operands + 1, &result);
    fwrite(&result, sizeof result, 1, stdout);
  }
}
