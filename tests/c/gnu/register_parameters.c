/* Parameters that are bound to registers, against assembly on either side. */
#include "../check.h"

int in_assembly(int a asm("d2"), short *p asm("a0"), int stacked, int *base asm("a6"));
int from_assembly(void);

__attribute__((noinline, used)) int in_c(char a asm("d0"), int stacked, int *p asm("a2"), short b asm("%d3")) {
  return a * 100 + stacked + *p + ++b;
}

asm(".text\n"
    "in_assembly: move.w (%a0),%d0; ext.l %d0; add.l %d2,%d0; add.l 4(%sp),%d0; add.l (%a6),%d0; rts\n"
    "from_assembly: movem.l %d3/%a2,-(%sp)\n"
    "  moveq #-2,%d0; moveq #5,%d3; pea 30; move.l %sp,%a2; pea 4000; jsr in_c; addq.l #8,%sp\n"
    "  add.l %d3,%d0; movem.l (%sp)+,%d3/%a2; rts");

__attribute__((noinline)) static int private(int unused asm("d0"), int a asm("a1"), int b asm("d1")) { return a - b; }

int main(void) {
  short two = 2;
  int thousand = 1000;
  int (*volatile pointer)(int a asm("d2"), short *p asm("a0"), int, int *base asm("a6")) = in_assembly;
  CHECK(in_assembly(10, &two, 100, &thousand) == 1112 && pointer(20, &two, 100, &thousand) == 1122);
  CHECK(from_assembly() == 3841 && in_c(1, 2, &thousand, 3) == 1106 && private(0, 9, thousand) == -991);
}
