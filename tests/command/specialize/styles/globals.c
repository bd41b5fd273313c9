/* The whole machine is in static variables, which any call may change, and one call does. */
#include "specialize.h"

enum { PUSH, LOAD, STORE, ADD, LESS, JUMP_IF, PRINT, HOOK, HALT };

static const int *program;
static int stack[64], top, pc, variables[4], is_running;

static void push(int value) { stack[++top] = value; }
static int pop(void) { return stack[top--]; }
static int fetch(void) { return program[pc++]; }
static void skip(void) { pc += 3; }
static void (*volatile hook)(void) = skip;

static void step(int operation, int operand) {
  switch (operation) {
  case PUSH: push(operand); break;
  case LOAD: push(variables[operand]); break;
  case STORE: variables[operand] = pop(); break;
  case ADD: push(pop() + pop()); break;
  case LESS: operand = pop(), push(pop() < operand); break;
  case JUMP_IF: pc = pop() ? operand : pc; break;
  case PRINT: printf("%d\n", pop()); break;
  case HOOK: hook(); break;
  default: is_running = 0;
  }
}

KNOWN(1) void run(const int *code, int input) {
  program = code, top = -1, pc = 0, variables[0] = input;
  for (is_running = 1; is_running;) {
    int operation = fetch();
    step(operation, operation < ADD || operation == JUMP_IF ? fetch() : 0);
  }
}

static const int sum[] = {LOAD, 0, PRINT, LOAD, 2, LOAD, 1, ADD, STORE, 2, LOAD, 1, PUSH, 1, ADD, STORE, 1,
                          LOAD, 1, LOAD, 0, LESS, JUMP_IF, 3, HOOK, PUSH, 9, PRINT, LOAD, 2, PRINT, HALT};

int main(int argc, char **argv) { run(sum, argument(argc, argv, 250)); }
