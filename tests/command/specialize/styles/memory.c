/* The machine's memory is in one structure with its program counter: in the frame, and behind a pointer. The second
   program reaches past that memory into the counter, as its users expect it to. */
#include "specialize.h"

typedef struct {
  enum { SET, ADD, LOAD, STORE, GO_IF_LESS, GO_IF, HALT } operation;
  int a, b, c;
} Instruction;

typedef struct {
  int r[8];
  union {
    int words[513];
    struct { int ram[512], pc; };
  };
} Machine;

static int step(Machine *m, const Instruction *i) {
  switch (i->operation) {
  case SET: m->r[i->a] = i->b; break;
  case ADD: m->r[i->a] = m->r[i->b] + m->r[i->c]; break;
  case LOAD: m->r[i->a] = m->words[m->r[i->b]]; break;
  case STORE: m->words[m->r[i->b]] = m->r[i->a]; break;
  case GO_IF_LESS: m->pc = m->r[i->a] < m->r[i->b] ? i->c : m->pc; break;
  case GO_IF: m->pc = m->r[i->a] ? i->c : m->pc; break;
  default: return 0;
  }
  return 1;
}

KNOWN(1) int run_on(const Instruction *program, Machine *m, int input) {
  for (m->pc = 0, m->r[0] = input; step(m, &program[m->pc++]);) {}
  return m->r[5];
}

KNOWN(1) int run(const Instruction *program, int input) { return run_on(program, &(Machine){0}, input); }

static const Instruction sieve[] = {{SET, 1, 1}, {SET, 2, 2}, {LOAD, 3, 2}, {GO_IF, 3, 0, 10}, {ADD, 5, 5, 1},
                                    {ADD, 4, 2, 2}, {GO_IF, 1, 0, 9}, {STORE, 1, 4}, {ADD, 4, 4, 2},
                                    {GO_IF_LESS, 4, 0, 7}, {ADD, 2, 2, 1}, {GO_IF_LESS, 2, 0, 2}, {HALT}};
static const Instruction leap[] = {{SET, 5, 40}, {SET, 1, 4}, {STORE, 1, 0}, {SET, 5, 99}, {LOAD, 2, 0}, {ADD, 5, 5, 2}, {HALT}};

int main(int argc, char **argv) {
  static Machine first, second;
  int n = argument(argc, argv, 512);
  printf("%d %d %d %d\n", run(sieve, n), run_on(sieve, &first, n), run(leap, n), run_on(leap, &second, n));
}
