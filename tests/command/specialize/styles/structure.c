/* The machine is a structure that points into itself. Helpers check its stack, and `a` serves many ends. */
#include "specialize.h"
#include <stdint.h>
#include <string.h>

enum { CONSTANT, GET, SET, ADD, REMAINDER, LESS, JUMP_IF_ZERO, JUMP, PRINT, HALT };

typedef struct {
  const uint8_t *ip;
  int32_t *top, stack[256], locals[16];
} Machine;

static void fail(const char *why) { fprintf(stderr, "machine: %s\n", why), exit(3); }
static uint8_t byte(Machine *m) { return *m->ip++; }
static int16_t word(Machine *m) { return m->ip += 2, m->ip[-2] << 8 | m->ip[-1]; }

static void push(Machine *m, int32_t value) {
  if (m->top == m->stack + 256) fail("overflow");
  *m->top++ = value;
}

static int32_t pop(Machine *m) {
  if (m->top == m->stack) fail("underflow");
  return *--m->top;
}

KNOWN(1) int run(const uint8_t *code, int input) {
  Machine m;
  memset(&m, 0, sizeof m);
  m.ip = code, m.top = m.stack, m.locals[0] = input;
  for (int32_t a;;) {
    switch (byte(&m)) {
    case CONSTANT: push(&m, word(&m)); break;
    case GET: push(&m, m.locals[byte(&m)]); break;
    case SET: a = byte(&m), m.locals[a] = pop(&m); break;
    case ADD: a = pop(&m), push(&m, pop(&m) + a); break;
    case REMAINDER: a = pop(&m), push(&m, pop(&m) % a); break;
    case LESS: a = pop(&m), push(&m, pop(&m) < a); break;
    case JUMP_IF_ZERO: a = word(&m), m.ip += pop(&m) ? 0 : a; break;
    case JUMP: a = word(&m), m.ip += a; break;
    case PRINT: printf("%ld\n", (long)pop(&m)); break;
    case HALT: return pop(&m);
    default: fail("no such instruction");
    }
  }
}

static const uint8_t sum[] = {GET, 1, GET, 0, LESS, JUMP_IF_ZERO, 0, 18, GET, 2, GET, 1, ADD, SET, 2,
                              GET, 1, CONSTANT, 0, 1, ADD, SET, 1, JUMP, 255, 230,
                              GET, 2, PRINT, GET, 2, GET, 0, REMAINDER, HALT};

int main(int argc, char **argv) { printf("%d\n", run(sum, argument(argc, argv, 1000))); }
