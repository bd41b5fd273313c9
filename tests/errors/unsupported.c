/* What cc68k lacks is refused by name. */
_Complex double z;                     // error: `_Complex` is not supported
_Atomic int counter;                   // error: `_Atomic` is not supported
_Atomic(long) wide_counter;            // error: `_Atomic` is not supported
_Thread_local int own;                 // error: `_Thread_local` is not supported
unsigned __int128 vast;                // error: `__int128` is not supported
_BitInt(7) precise;                    // error: `_BitInt`
typedef int four __attribute__((vector_size(16)));  // error: the attribute `vector_size` is not supported
typedef int tetra __attribute__((mode(TI)));        // error: the mode `TI` is not supported
#pragma weak one = other               // error: is not supported

void release(int *);

int block(int n) {
  int held __attribute__((cleanup(release)));  // error: the attribute `cleanup` is not supported
  struct { int items[n]; } varying;    // error: is not supported
  n = __real__ n;                      // error: `__real__` is not supported
  __builtin_apply_args();              // error: `__builtin_apply_args` is not supported
  asm goto("" : : : : out);            // error: `asm goto` is not supported
out:
  return 0;
}

int outer(int n) {
  int inner(int m) { return m + n; }   // error: nested functions are not supported
  return inner(1);
}
