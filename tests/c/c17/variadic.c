/* C17 7.16. */
#include "../check.h"
#include <stdarg.h>

struct tiny { char a; };
struct odd { char a[5]; };

void rest(va_list list) {
  CHECK(va_arg(list, struct tiny).a == 5 && va_arg(list, struct odd).a[4] == 'e' && *va_arg(list, char *) == 'z');
}

void take(char first, ...) {
  va_list list, copy;
  va_start(list, first);
  CHECK(va_arg(list, int) == -2 && va_arg(list, double) == 0.5 && va_arg(list, long long) == 1LL << 40);
  va_copy(copy, list);
  rest(list);
  rest(copy);
  va_end(copy);
  va_end(list);
}

int main(void) { take(1, (short)-2, 0.5f, 1LL << 40, (struct tiny){5}, (struct odd){"abcde"}, "z"); }
