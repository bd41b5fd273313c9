/* The attributes that change a program's meaning. */
#include "../check.h"
#include <stddef.h>

struct __attribute__((packed)) packed { char tag; long value; double real; short halves[2]; unsigned bits : 19; };
struct loose { char tag; struct { int inner; } part __attribute__((packed)); int far __attribute__((aligned(8))); };
#pragma pack(push, 1)
struct pushed { char tag; short value; };
#pragma pack(pop)
struct popped { char tag; short value; };
typedef int __attribute__((aligned(1))) unaligned;
typedef unsigned byte __attribute__((mode(QI)));
enum __attribute__((packed)) tiny { TINY = 255 };

extern int absent __attribute__((weak));
int order, original __asm__("first_name") = 3;
extern int second_name __attribute__((alias("first_name")));
__attribute__((constructor(200))) static void late(void) { order = order * 10 + 2; }
__attribute__((constructor(101))) static void early(void) { order = order * 10 + 1; }

struct packed all[2] = {{1, 2, 3.5, {4, 5}, 6}}, *cursor = all;
struct packed *next(void) { return cursor++; }

int main(void) {
  CHECK(sizeof(struct packed) == 20 && offsetof(struct loose, part) == 1 && sizeof(struct loose) == 16);
  CHECK(sizeof(struct pushed) == 3 && sizeof(struct popped) == 4 && (byte)-1 == 255 && sizeof(enum tiny) == 1);
  CHECK((next()->value += 0x01020304) == 0x01020306 && cursor == all + 1 && next()[-1].real == 3.5);
  all[1] = all[0];
  all[1].halves[all[0].tag]--;
  CHECK(all[1].halves[1] == 4 && all[1].bits == 6);

  struct loose loose = {1, {all[0].value}}, other = {1, loose.part};
  loose.part.inner++;
  CHECK(other.part.inner + 1 == loose.part.inner && (long)&loose % 8 == 0);
  CHECK(*(unaligned *)((char *)all + 1) == 0x01020306);
  CHECK(!&absent && order == 12 && second_name == 3);
}
