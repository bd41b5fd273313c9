/* C17 6.2.1 and 6.7: declarators, typedef names and scopes. */
#include "../check.h"

typedef int T, Row[3], Function(int);
int twice(int n) { return 2 * n; }
Function twice, *pointer = twice;
int (*(*choose(void))[2])(int) {
  static int (*table[2])(int) = {0, twice};
  return &table;
}
int apply(int(T), T);
int apply(int function(T), T n) { return function(n); }
int hides(long T) { return sizeof(T) + T; }
int adjusted(const Row row, int other[static const 1]) { return sizeof &*row + row[1] + *other; }
long unsigned static const int scrambled = 1;
extern int completed[];
int completed[3], tentative, tentative = 4, tentative, lone[];
struct tag { char outer; };
int next(void) { static int n = 5; return n++; }

int main(void) {
  CHECK((*choose())[1](4) == 8 && apply(pointer, 3) == 6 && hides(1) == 5);
  CHECK(adjusted((Row){1, 2, 3}, &tentative) == 10 && scrambled && sizeof completed == 12 && lone[0] == 0);
  CHECK(sizeof(int(*)[3]) == 4 && sizeof(int *[3]) == 12 && sizeof(Row[2]) == 24 && sizeof(int (*)(void)) == 4);
  CHECK(next() == 5 && next() == 6 && __func__[0] == 'm' && sizeof __func__ == 5);
  {
    T(T) = 3, product = T * T;
    char size = sizeof size;
    CHECK(product == 9 && size == 1);
  T:;
  }
  T *restored = &tentative;
  int tentative = 9;
  {
    extern int tentative;
    enum { T = sizeof(T) + 1, U };
    struct tag;
    struct link { struct tag *to; } link;
    struct tag { int T; } inner = {U};
    link.to = &inner;
    CHECK(tentative == 4 && link.to->T == 6);
  }
  if (tentative) (void)sizeof(enum { T }); else (void)sizeof(enum { T });
  for (char T = 0; T < 1; T++) continue;
  CHECK(*restored == 4 && tentative == 9 && sizeof(T) == 4 && sizeof(struct tag) == 1);

  _Alignas(64) char aligned[3];
  static _Alignas(32) char fixed;
  CHECK((long)aligned % 64 == 0 && (long)&fixed % 32 == 0 && _Alignof(double) == 2);
}
