/* An interpreter for a machine with eight registers. Register 0 starts as the input. */
#include "specialize.h"

typedef struct {
  enum { SET, MOVE, PLUS, MINUS, MASK, FLIP, SHIFT, GO, GO_IF_LESS, GO_IF_EQUAL, RESULT } operation;
  short a, b, c;
} Instruction;

KNOWN(1) static int run_register_machine(const Instruction *program, int input) {
  int r[8] = {input};
  for (const Instruction *next = program;;) {
    const Instruction *i = next++;
    switch (i->operation) {
    case SET: r[i->a] = i->b; break;
    case MOVE: r[i->a] = r[i->b]; break;
    case PLUS: r[i->a] = (unsigned)r[i->b] + r[i->c]; break;
    case MINUS: r[i->a] = (unsigned)r[i->b] - r[i->c]; break;
    case MASK: r[i->a] = r[i->b] & i->c; break;
    case FLIP: r[i->a] = r[i->b] ^ r[i->c]; break;
    case SHIFT: r[i->a] = r[i->b] >> i->c; break;
    case GO: next = program + i->c; break;
    case GO_IF_LESS: if (r[i->a] < r[i->b]) next = program + i->c; break;
    case GO_IF_EQUAL: if (r[i->a] == r[i->b]) next = program + i->c; break;
    default: return r[i->a];
    }
  }
}
