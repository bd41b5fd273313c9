/* The interpreted program calls itself, so its return addresses are on a stack of unknown depth. The second program
   returns to an address that no call has pushed. */
#include "specialize.h"

enum { PUSH, ARGUMENT, ADD, LESS, JUMP_IF_ZERO, CALL, RETURN, SKIP_ON_RETURN, HALT };

KNOWN(1) int run(const int *code, int input) {
  int stack[200], top = 0, frame = 0, pc = 0, v;
  stack[top++] = input;
  for (;;) {
    switch (code[pc++]) {
    case PUSH: stack[top++] = code[pc++]; break;
    case ARGUMENT: stack[top++] = stack[frame - 3]; break;
    case ADD: top--, stack[top - 1] += stack[top]; break;
    case LESS: top--, stack[top - 1] = stack[top - 1] < stack[top]; break;
    case JUMP_IF_ZERO: v = code[pc++], pc = stack[--top] ? pc : v; break;
    case CALL: v = code[pc++], stack[top++] = frame, stack[top++] = pc, frame = top, pc = v; break;
    case RETURN: v = stack[--top], top = frame, pc = stack[--top], frame = stack[--top], stack[top - 1] = v; break;
    case SKIP_ON_RETURN: stack[frame - 1] += stack[--top]; break;
    default: return stack[top - 1];
    }
  }
}

static const int fibonacci[] = {CALL, 3, HALT, ARGUMENT, PUSH, 2, LESS, JUMP_IF_ZERO, 11, ARGUMENT, RETURN,
                                ARGUMENT, PUSH, -1, ADD, CALL, 3, ARGUMENT, PUSH, -2, ADD, CALL, 3, ADD, RETURN};
static const int skipping[] = {CALL, 3, HALT, ARGUMENT, JUMP_IF_ZERO, 19, ARGUMENT, PUSH, -1, ADD, CALL, 3, PUSH, 100, ADD,
                               PUSH, 1, ADD, RETURN, PUSH, 3, SKIP_ON_RETURN, PUSH, 0, RETURN};

int main(int argc, char **argv) { printf("%d %d\n", run(fibonacci, argument(argc, argv, 13)), run(skipping, argc + 2)); }
