/* A variable whose address is lent to a call lives in a register between the calls. One whose address is kept does not. */
#include "../check.h"

#define APART __attribute__((noinline))

static int *kept;

APART static void add(int *to, const int *from) { *to += *from; }
APART static void forward(int *to) { add(to, to); }
APART static void keep(int *pointer) { kept = pointer; }
APART static void keep_later(int *pointer) { keep(pointer + 1), kept--; }
APART static int *hand_back(int *pointer) { return pointer; }
APART static void bump(void) { ++*kept; }

#define BUSY(name, loan, step)            \
  APART static int name(int count) {      \
    int n = 1;                            \
    loan;                                 \
    for (int i = 0; i < count; i++) {     \
      n += i & 1, n ^= 1, step, n ^= 1;   \
    }                                     \
    loan;                                 \
    return n;                             \
  }

BUSY(lent, forward(&n), n++)
BUSY(lent_twice, add(&n, &n), n++)
BUSY(stored, keep(&n), bump())
BUSY(stored_later, keep_later(&n), bump())
BUSY(returned, kept = hand_back(&n), bump())
BUSY(plain, (void)0, n++)

int main(void) {
  CHECK(lent(4) == 16 && lent_twice(4) == 16);
  CHECK(stored(4) == plain(4) && stored_later(4) == plain(4) && returned(4) == plain(4));
}
