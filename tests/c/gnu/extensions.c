/* GNU C's expressions, initialisers and statements. */
#include "../check.h"

#define MAX(a, b) ({ __auto_type a_ = (a); typeof(b) b_ = (b); a_ > b_ ? a_ : b_; })
#define FIND(n) ({ __label__ found; int i; for (i = 0;; i++) if (i * i >= (n)) goto found; found: i; })

struct point { int x, y; };
struct empty {};
struct tailed { char count, items[]; } tailed = {2, {7, 8}};
static const struct point origin = (struct point){y: 4};
struct point copied = origin;
union number { int whole; double real; };
struct forty { unsigned long long bits : 40; } forty = {0xffffffffff};
int calls, labelled __asm__("other_name") = 6;
extern int other_name;
int count(void) { return ++calls; }

int run(const char *code) {
  static void *const steps[] = {&&stop, &&add, &&twice};
  int value = 0;
  goto *steps[*code++];
add: value++; goto *steps[*code++];
twice: value *= 2; goto *steps[*code++];
stop: return value;
}

int letter(int c) {
  switch (c) { case 'a' ... 'z': return 1; case -5 ... 0: __attribute__((fallthrough)); case 1: return 2; }
  return 0;
}

int main(void) {
  CHECK(MAX(count(), MAX(0, -1)) == 1 && (count() ?: 9) == 2 && (0 ?: 9) == 9 && FIND(10) + FIND(2) == 6);
  CHECK(({ struct point p = {1, 2}; p; }).y == 2);
  for (int i = 0; i < 5; i++) calls += ({ if (i == 1) continue; if (i == 3) break; 10; });
  CHECK(calls == 22);

  int ranges[3][4] = {[0 ... 1][1 ... 2] = count(), [1][2] = 5};
  static char filled[] = {[1] 1, [0 ... 3] = 0, [2 ... 5] = 'x'};
  CHECK(calls == 23 && ranges[0][1] == 23 && ranges[1][1] == 23 && ranges[1][2] == 5 && ranges[2][1] == 0);
  CHECK(sizeof filled == 6 && filled[1] == 0 && filled[2] == 'x' && tailed.items[1] == 8 && copied.y == 4);

  CHECK(run("\1\2\1\2") == 6 && letter('q') == 1 && letter(-5) == 2 && letter(2) == 0);
  CHECK(((union number)2.5).real == 2.5 && sizeof(struct empty) == 0 && sizeof(int[0]) == 0 && 0b101 == 5);
  CHECK((void *)filled + 2 == filled + 2 && forty.bits + 1 == 0 && __extension__ 1LL);
  CHECK(*(int *volatile){&other_name} == 6);
}
