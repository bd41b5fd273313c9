/* A load outlives the calls that cannot change it, and a store goes if nothing can read it. */
#include "../check.h"

#define APART __attribute__((noinline))

static int limit, counter, exposed, table[4], overwritten;
static int *pointer;
static void (*hook)(void);
static volatile int one = 1;

APART static void count(void) { counter++; }
APART static void lower(void) { limit--; }
APART static void lower_deeply(int n) { n ? lower_deeply(n - 1), count() : lower(); }
APART static void through(int *to) { ++*to; }
APART static void by_name(void) { exposed++; }
APART static void by_hook(void) { hook(); }
APART static void fill(int i) { table[i] = 7; }
static void ping(int n);
APART static void pong(int n) { n ? ping(n - 1), count() : lower(); }
APART static void ping(int n) { pong(n), count(); }

#define CHANGES(object, call, by) { int before = object; call; CHECK(object == before + by); }

APART static int stores_on_one_way(int which) {
  overwritten = 1;
  if (which == 1) overwritten = 2;
  else if (which == 2) return overwritten++;
  return 0;
}

APART static int reads_at_the_next_turn(int turns) {
  int sum = 0;
  overwritten = 5;
  while (turns--) {
    sum += *pointer;
    overwritten = 6;
  }
  overwritten = 7;
  return sum;
}

typedef struct { char bytes[41]; } Bytes;
APART static void copy(Bytes *to, const Bytes *from) { *to = *from; }
APART static void clear(Bytes *to) { *to = (Bytes){0}; }

/* Blocks of bytes go by longs where both addresses turn out even. */
static void check_blocks(void) {
  for (int parities = 0; parities < 4; parities++) {
    char room[90];
    for (int i = 0; i < 90; i++) room[i] = i + 1;
    int to = parities & 1, from = 44 + parities / 2;
    copy((Bytes *)(room + to), (Bytes *)(room + from));
    clear((Bytes *)(room + from));
    for (int i = 0; i < 41; i++) CHECK(room[to + i] == from + i + 1 && room[from + i] == 0);
    CHECK(room[to + 41] == to + 42 && room[from + 41] == from + 42);
  }
}

int main(void) {
  int local = one;
  limit = one, hook = one ? lower : count, pointer = one ? &exposed : &local;
  CHANGES(limit, count(), 0)
  CHANGES(limit, lower_deeply(one), -1)
  CHANGES(limit, by_hook(), -1)
  CHANGES(limit, ping(one), -1)
  CHANGES(limit, pong(one), -1)
  CHANGES(exposed, through(pointer), 1)
  CHANGES(*pointer, by_name(), 1)
  CHANGES(local, through(&local), 1)
  CHANGES(table[1], fill(one), 7)

  CHECK(stores_on_one_way(one - 1) == 0 && overwritten == 1);
  CHECK(stores_on_one_way(one + 1) == 1 && overwritten == 2);
  pointer = &overwritten;
  CHECK(reads_at_the_next_turn(one + 1) == 11 && overwritten == 7);
  check_blocks();
  return 0;
}
