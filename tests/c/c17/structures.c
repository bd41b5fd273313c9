/* C17 6.7.2.1: layout as m68k-elf-gcc has it, and structures as values. */
#include "../check.h"
#include <stddef.h>

struct mixed { char a; long b; char c; double d; char e; };
struct nested { char tag; union { short half; struct { char high, low; }; }; int items[]; };
struct one { char a; };
struct two { char a, b; };
struct three { char a[3]; };
struct four { short a, b; };
struct eight { int a; float b; };
struct large { int a[5]; };

#define ECHO(name) struct name name(char before, struct name value, char after) { CHECK(before == 1 && after == 2); return value; }
ECHO(one) ECHO(two) ECHO(three) ECHO(four) ECHO(eight) ECHO(large)

struct large reversed(struct large from) {
  struct large to;
  for (int i = 0; i < 5; i++) to.a[i] = from.a[4 - i];
  from.a[0] = 0;
  return to;
}

struct large passed_on(struct large from) { return reversed(from); }

int main(void) {
  CHECK(sizeof(struct mixed) == 18 && offsetof(struct mixed, d) == 8 && sizeof(struct three) == 3);
  CHECK(sizeof(struct nested) == 4 && offsetof(struct nested, low) == 3 && offsetof(struct nested, items[2]) == 12);
  struct nested nested = {.half = 0x1234};
  CHECK(nested.high == 0x12 && nested.low == 0x34);

  CHECK(one(1, (struct one){7}, 2).a == 7 && two(1, (struct two){7, 8}, 2).b == 8);
  CHECK(three(1, (struct three){"abc"}, 2).a[2] == 'c' && four(1, (struct four){-1, -2}, 2).b == -2);
  CHECK(eight(1, eight(1, (struct eight){3, 0.5f}, 2), 2).b == 0.5f);

  struct large a = {{1, 2, 3, 4, 5}}, b, c;
  CHECK(reversed(a).a[0] == 5 && a.a[0] == 1 && large(1, a, 2).a[4] == 5);
  struct large pair[2] = {reversed(a), passed_on(pair[0])};
  CHECK(pair[0].a[0] == 5 && pair[1].a[0] == 1);
  a = reversed(a);
  c = b = a;
  b.a[1] = 0;
  CHECK(c.a[0] == 5 && c.a[4] == 1 && (a.a[0] ? c : b).a[1] == 4 && (0, b).a[1] == 0 && (c = b).a[1] == 0);

  union { float real; unsigned long bits; short halves[2]; } pun = {1.0f};
  pun.halves[1] = 1;
  CHECK(pun.bits == 0x3f800001);
}
