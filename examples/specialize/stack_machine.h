/* An interpreter for a stack machine with eight variables. Variable 0 starts as the input. */
#include "specialize.h"

enum { PUSH, LOAD, STORE, ADD, SUB, AND, XOR, HALVE, LESS, DUP, JUMP, JUMP_IF_ZERO, CALL, RETURN, STOP };

KNOWN(1) static int run_stack_machine(const short *code, int input) {
  int stack[16], variables[8] = {input}, returns[4];
  int pc = 0, top = 0, calls = 0;
  for (;;) {
    switch (code[pc++]) {
    case PUSH: stack[top++] = code[pc++]; break;
    case LOAD: stack[top++] = variables[code[pc++]]; break;
    case STORE: variables[code[pc++]] = stack[--top]; break;
    case ADD: top--, stack[top - 1] += (unsigned)stack[top]; break;
    case SUB: top--, stack[top - 1] -= (unsigned)stack[top]; break;
    case AND: top--, stack[top - 1] &= stack[top]; break;
    case XOR: top--, stack[top - 1] ^= stack[top]; break;
    case HALVE: stack[top - 1] >>= 1; break;
    case LESS: top--, stack[top - 1] = stack[top - 1] < stack[top]; break;
    case DUP: stack[top] = stack[top - 1], top++; break;
    case JUMP: pc = code[pc]; break;
    case JUMP_IF_ZERO: pc = stack[--top] ? pc + 1 : code[pc]; break;
    case CALL: returns[calls++] = pc + 1, pc = code[pc]; break;
    case RETURN: pc = returns[--calls]; break;
    default: return stack[top - 1];
    }
  }
}
