/* The runtime's assembly keeps the registers that it must, on each of its paths. */
#include "../check.h"
#include <string.h>

typedef void routine(void);

routine __cc68k_mul, __cc68k_udiv, __cc68k_sdiv, __cc68k_umod, __cc68k_smod;
routine __mulsi3, __divsi3, __muldi3, __mulsidi3, __udivdi3, __moddi3;
routine __addsf3, __subsf3, __mulsf3, __divsf3, __adddf3, __subdf3, __muldf3, __divdf3, __ltsf2, __gedf2;
routine __floatsisf, __floatsidf, __fixsfsi, __fixdfsi, __extendsfdf2, __truncdfsf2;

/* d2 to d7, then a0 to a6. */
enum { A0 = 6, A2 = 8, COUNT = 13 };
long before[COUNT] = {-2, -3, -4, -5, -6, -7, -10, -11, -12, -13, -14, -15, -16}, after[COUNT];
routine *target;

/* Calls `target` with the four arguments on the stack, and the first two in d0 and d1 too. */
void call_target(long, long, long, long);
__asm__(".text\n"
        "call_target: movem.l %d2-%d7/%a2-%a6,-(%sp)\n"
        "  movem.l 48(%sp),%d0-%d3\n"
        "  movem.l %d0-%d3,-(%sp)\n"
        "  movem.l before,%d2-%d7/%a0-%a6\n"
        "  pea 1f\n"
        "  move.l target,-(%sp)\n"
        "  rts\n"
        "1: movem.l %d2-%d7/%a0-%a6,after\n"
        "  lea 16(%sp),%sp\n"
        "  movem.l (%sp)+,%d2-%d7/%a2-%a6\n"
        "  rts");

static void check(routine *function, int first_kept_address) {
  static const long values[] = {1, -3, 70000, -70000, 0x3f800000, 0xbf800001, 0x40091234, 0x7f800000, 0x80000000};
  target = function;
  for (int i = 0; i < 81; i++) {
    long a = values[i / 9], b = values[i % 9];
    call_target(a, b, b, a);
    CHECK(memcmp(after, before, A0 * sizeof(long)) == 0);
    for (int kept = first_kept_address; kept < COUNT; kept++) CHECK(after[kept] == before[kept]);
  }
}

int main(void) {
  routine *helpers[] = {__cc68k_mul, __cc68k_udiv, __cc68k_sdiv, __cc68k_umod, __cc68k_smod};
  routine *functions[] = {
    __mulsi3, __divsi3, __muldi3,    __mulsidi3,  __udivdi3, __moddi3,  __addsf3,      __subsf3,
    __mulsf3, __divsf3, __adddf3,    __subdf3,    __muldf3,  __divdf3,  __extendsfdf2, __truncdfsf2,
    __ltsf2,  __gedf2,  __floatsisf, __floatsidf, __fixsfsi, __fixdfsi,
  };
  for (size_t i = 0; i < sizeof helpers / sizeof *helpers; i++) check(helpers[i], A0);
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) check(functions[i], A2);
}
