/* C17 6.7.4: an inline definition is not an external one, unless a declaration asks for that. */
// flags: $DIR/parts/inline.c
#include "../check.h"

inline int elsewhere(void) { return 1; }
inline int here(void) { return 2; }
extern int here(void);
extern inline __attribute__((gnu_inline)) int gnu(void) { return 3; }
int call_here(void);

int main(void) {
  int (*volatile address)(void) = elsewhere;
  CHECK(address() == 1 && elsewhere() == 1 && call_here() == 2 && gnu() == 3);
}
