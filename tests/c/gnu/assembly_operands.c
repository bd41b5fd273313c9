/* Operands of inline assembly that are more than plain variables. */
#include "../check.h"

struct halves { short high, low; };
struct { int field : 5; long cells[2]; } object;

int main(void) {
  int index = 0;
  asm("moveq #7,%0" : "=d"(object.cells[index++]));
  asm("addq.l #2,%[cell]" : [cell] "+m"(object.cells[index++]) : : "cc");
  asm("move.l %1,%0" : "=d"(object.field) : "i"(3 * 6));
  int low;
  asm("" : "=r"(low) : "0"(0x100000000 + index));
  CHECK(low == 2);
  struct halves halves = {1, 2};
  asm("swap %0" : "+d"(halves));
  CHECK(index == 2 && object.cells[0] == 7 && object.cells[1] == 2 && object.field == -14 && halves.high == 2);
}
