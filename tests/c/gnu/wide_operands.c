/* An operand of two words takes two registers, and `%R` names the second. */
#include "../check.h"

volatile long long first = 0x1ffffffff, second = 0x200000003;

int main(void) {
  long long sum, kept = first;
  asm("add.l %R2,%R0\n\taddx.l %2,%0" : "=d"(sum) : "0"(first), "d"(second) : "cc");
  asm("" : "+r"(kept));
  CHECK(sum == 0x400000002 && kept == 0x1ffffffff);

  long low;
  double negated = 1.5;
  asm("" : "=r"(low) : "0"(second));
  asm("bchg #31,%0" : "+d"(negated) : : "cc");
  CHECK(low == 3 && negated == -1.5);

  register long long pair asm("d2") = second;
  asm("exg %%d2,%%d3" : "+d"(pair));
  CHECK(pair == 0x300000002);
}
