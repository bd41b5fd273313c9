/* A table of handlers, which take each instruction by value. */
#include "specialize.h"

typedef struct {
  enum { SET, ADD, FLIP, GO_IF_LESS, HALT } operation;
  unsigned char a, b, c;
} Instruction;

typedef struct {
  unsigned r[8], pc, is_halted;
} Processor;

static void set(Processor *p, Instruction i) { p->r[i.a] = i.b; }
static void add(Processor *p, Instruction i) { p->r[i.a] = p->r[i.b] + p->r[i.c]; }
static void flip(Processor *p, Instruction i) { p->r[i.a] = p->r[i.b] ^ p->r[i.c]; }
static void go_if_less(Processor *p, Instruction i) { p->pc = p->r[i.a] < p->r[i.b] ? i.c : p->pc; }
static void halt(Processor *p, Instruction i) { p->is_halted = 1; }

static void (*const handlers[])(Processor *, Instruction) = {set, add, flip, go_if_less, halt};

KNOWN(1) unsigned run(const Instruction *program, int input) {
  Processor p = {{input}};
  while (!p.is_halted) {
    Instruction next = program[p.pc++];
    handlers[next.operation](&p, next);
  }
  return p.r[3];
}

const Instruction mix[] = {{SET, 2, 1}, {ADD, 3, 3, 1}, {FLIP, 3, 3, 0}, {ADD, 1, 1, 2}, {GO_IF_LESS, 1, 0, 1}, {HALT}};

int main(int argc, char **argv) { printf("%u\n", run(mix, argument(argc, argv, 1000))); }
