/* Dispatch by computed jumps, with pointers for all three counters, and a program that calls itself. */
#include "specialize.h"

enum { COPY, DECREASE, SWAP, ADD, LITERAL, JUMP_IF_ZERO, CALL, RETURN, HALT };

#define NEXT goto *labels[*ip++]

KNOWN(1) int run(const unsigned char *code, int input) {
  static const void *const labels[] = {&&copy, &&decrease, &&swap, &&add, &&literal, &&jump_if_zero, &&call, &&back, &&halt};
  int stack[64] = {input}, *top = stack, spare;
  const unsigned char *returns[32], **calls = returns, *ip = code;
  NEXT;
copy: top[1] = *top, top++; NEXT;
decrease: --*top; NEXT;
swap: spare = *top, *top = top[-1], top[-1] = spare; NEXT;
add: top--, *top += top[1]; NEXT;
literal: *++top = *ip++; NEXT;
jump_if_zero: ip = *top-- ? ip + 1 : code + *ip; NEXT;
call: if (calls == returns + 32) abort(); *calls++ = ip + 1, ip = code + *ip; NEXT;
back: ip = *--calls; NEXT;
halt: return *top;
}

static const unsigned char power_of_two[] = {CALL, 3, HALT, COPY, JUMP_IF_ZERO, 15, DECREASE, COPY, CALL, 3, SWAP, CALL, 3,
                                             ADD, RETURN, LITERAL, 1, ADD, RETURN};

int main(int argc, char **argv) { printf("%d\n", run(power_of_two, argument(argc, argv, 9))); }
