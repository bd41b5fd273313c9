/* Inline assembly may name the status register, and the flags do not survive it. */
#include "traps.h"

static inline u16 get_sr(void) { u16 sr; __asm__ volatile("move.w %%sr,%0" : "=d"(sr)); return sr; }
static inline void set_sr(u16 sr) { __asm__ volatile("move.w %0,%%sr" : : "dmi"(sr) : "cc", "memory"); }
static int mask(void) { return get_sr() >> 8 & 7; }

APART long keeps_value(long x) { __asm__ volatile("move.w #0x2500,%%sr" ::: "cc"); return x; }
APART int declared(int a, int b) { int same = a == b; __asm__ volatile("move.w #0,%%ccr" ::: "cc"); return same ? 1 : 2; }
APART int undeclared(int a) { a -= 1; __asm__ volatile("ori.b #4,%ccr"); return a ? 1 : 2; }

int main(void) {
    u16 saved = get_sr(), in_memory;
    set_sr(0x2300);
    CHECK(mask() == 3);
    set_sr(HIDDEN(0x2600));
    CHECK(mask() == 6);
    CHECK(keeps_value(HIDDEN(0x12345678)) == 0x12345678 && mask() == 5);
    __asm__ volatile("andi.w #0xf9ff,%%sr\n\tmove.w %%sr,%0" : "=m"(in_memory) : : "cc");
    CHECK(in_memory >> 8 == 0x21);
    CHECK(declared(HIDDEN(1), HIDDEN(1)) == 1 && undeclared(HIDDEN(5)) == 1);
    set_sr(saved);
    return 0;
}
