/* Threaded code: each handler ends by calling the next. */
#include "specialize.h"

typedef struct Word {
  int (*run)(const struct Word *, int *below, int top);
  int operand;
} Word;

static int next(const Word *word, int *below, int top) { return word->run(word, below, top); }
static int literal(const Word *word, int *below, int top) { return *below = top, next(word + 1, below + 1, word->operand); }
static int add(const Word *word, int *below, int top) { return next(word + 1, below - 1, top + below[-1]); }
static int gather(const Word *word, int *below, int top) { return below[-1] += top, next(word + 1, below, top); }
static int repeat(const Word *word, int *below, int top) { return next(word + (top ? word->operand : 1), below, top); }
static int stop(const Word *word, int *below, int top) { return below[-1]; }

KNOWN(1) int run(const Word *program, int input) {
  int stack[8] = {0};
  return next(program, stack + 1, input);
}

static const Word sum[] = {{gather}, {literal, -1}, {add}, {repeat, -3}, {stop}};

int main(int argc, char **argv) { printf("%d\n", run(sum, argument(argc, argv, 250))); }
