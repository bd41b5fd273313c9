/* The second projection. `mix` specialises a flow chart to a text that it reads. Given an interpreter and a program,
   it writes that program as a flow chart; so `mix` specialised to the interpreter is a compiler. */
#include "specialize.h"
#include <string.h>

/* a = b, a = a + b, a = a + variable b, a = text[variable b], go to b, go to b unless a is 0, and result a. */
typedef struct {
  enum { SET, INCREASE, ADD, FETCH, GO, GO_IF, RESULT } operation;
  short a, b;
} Step;

/* The variables below KNOWN_VARIABLES depend on the text alone. */
enum { PC, WORD, KNOWN_VARIABLES, VALUE = KNOWN_VARIABLES, COUNT };

typedef struct {
  short label, known[KNOWN_VARIABLES];
} Point;

static Point points[64];
static Step target[256];
static short starts[64];
static int point_count, target_length;

static void emit(int operation, int a, int b) { target[target_length++] = (Step){operation, a, b}; }

/* The number of the point, which is added to those to do if it is new. */
static int remember(Point point) {
  int number = 0;
  while (number < point_count && memcmp(&points[number], &point, sizeof point)) number++;
  if (number == point_count) points[point_count++] = point;
  return number;
}

KNOWN(1, 2) void mix(const Step *chart, int length, const short *text) {
  point_count = target_length = 0;
  remember((Point){0});
  for (int done = 0; done < point_count; done++) {
    short known[KNOWN_VARIABLES] = {points[done].known[PC], points[done].known[WORD]};
    starts[done] = target_length;
    /* The label is found by counting, so that it is known when this function is specialised in its turn. */
    int label = 0;
    while (label < length - 1 && label != points[done].label) label++;
    for (;;) {
      const Step *step = &chart[label++];
      int a = step->a, b = step->b, is_known = a < KNOWN_VARIABLES;
      if (step->operation == GO) {
        label = b;
      } else if (step->operation == RESULT) {
        emit(RESULT, a, 0);
        break;
      } else if (step->operation == GO_IF && !is_known) {
        emit(GO_IF, a, remember((Point){b, {known[PC], known[WORD]}}));
        emit(GO, 0, remember((Point){label, {known[PC], known[WORD]}}));
        break;
      } else if (!is_known) {
        if (step->operation == ADD && b < KNOWN_VARIABLES) emit(INCREASE, a, known[b]);
        else emit(step->operation, a, b);
      } else {
        switch (step->operation) {
        case SET: known[a] = b; break;
        case INCREASE: known[a] += b; break;
        case ADD: known[a] += known[b]; break;
        case FETCH: known[a] = text[known[b]]; break;
        default: label = known[a] ? b : label;
        }
      }
    }
  }
}

/* Its language: 0 stops, 1 k adds k, 2 doubles, and 3 p counts the input down and goes to p until that is 0. */
static const Step interpreter[] = {
    /*  0 */ {FETCH, WORD, PC},    {INCREASE, PC, 1}, {GO_IF, WORD, 4},  {RESULT, VALUE},
    /*  4 */ {INCREASE, WORD, -1}, {GO_IF, WORD, 10}, {FETCH, WORD, PC}, {INCREASE, PC, 1}, {ADD, VALUE, WORD}, {GO, 0, 0},
    /* 10 */ {INCREASE, WORD, -1}, {GO_IF, WORD, 14}, {ADD, VALUE, VALUE}, {GO, 0, 0},
    /* 14 */ {INCREASE, COUNT, -1}, {GO_IF, COUNT, 18}, {INCREASE, PC, 1}, {GO, 0, 0},
    /* 18 */ {FETCH, PC, PC},      {GO, 0, 0},
};

int main(int argc, char **argv) {
  static const char *const names[] = {"set", "increase", "add", "fetch", "go", "go if", "result"};
  short program[] = {1, argument(argc, argv, 7), 2, 1, 1, 2, 3, 2, 1, -3, 2, 0};
  for (int round = 0; round < 100; round++) mix(interpreter, sizeof interpreter / sizeof *interpreter, program);
  for (int i = 0; i < target_length; i++) {
    int is_jump = target[i].operation == GO || target[i].operation == GO_IF;
    printf("%d: %s %d %d\n", i, names[target[i].operation], target[i].a, is_jump ? starts[target[i].b] : target[i].b);
  }
}
