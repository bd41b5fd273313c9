/* The words that ilp32 asks a caller to pass, seen from assembly, and the same signatures between C functions. */
#include "../c/check.h"
#include <stdarg.h>
#include <string.h>

#define ANY (-99)
#define WIDE 0x200000001LL

struct three { char bytes[3]; };
struct pair { short a; int b; };
struct aligned { long long value; };
struct large { int words[3]; };

int seen[14];

/* Notes a0 to a7 and six words of the stack, and returns 0x80 and 2. */
__asm__(".text\n"
        ".globl spy\n"
        "spy: la t0,seen\n"
        ".irp n,0,1,2,3,4,5,6,7\n sw a\\n,4*\\n(t0)\n .endr\n"
        ".irp n,0,1,2,3,4,5\n lw t1,4*\\n(sp)\n sw t1,32+4*\\n(t0)\n .endr\n"
        "andi t1,sp,15\n beqz t1,1f\n unimp\n"
        "1: li a0,0x80\n li a1,2\n ret");
void spy(void);

static void (*volatile hidden)(void) = spy;

#define SPY(result, ...) ((result(*)(__VA_ARGS__))hidden)
#define SAW(...) CHECK(saw((int[]){__VA_ARGS__}, sizeof((int[]){__VA_ARGS__}) / sizeof(int)))

static int saw(const int *words, int count) {
  for (int i = 0; i < count; i++)
    if (words[i] != ANY && words[i] != seen[i]) return 0;
  return 1;
}

static void check_words(void) {
  SPY(void, int, long long, signed char, unsigned short)(7, WIDE, -1, 65535);
  SAW(7, 1, 2, -1, 65535);
  SPY(void, int, ...)(7, WIDE, 8, (struct aligned){WIDE}, 9, (struct pair){3, 4});
  SAW(7, ANY, 1, 2, 8, ANY, 1, 2, 9, ANY, 4);
  SPY(void, int, int, int, int, int, int, int, long long, double)(1, 2, 3, 4, 5, 6, 7, WIDE, 2.0);
  SAW(1, 2, 3, 4, 5, 6, 7, 1, 2, ANY, 0, 0x40000000);

  struct large large = {{1, 2, 3}};
  SPY(void, struct three, struct large, int)((struct three){{1, 2, 3}}, large, 5);
  CHECK((seen[0] & 0xffffff) == 0x030201 && seen[1] != (int)&large && seen[2] == 5);

  struct pair pair = SPY(struct pair, int)(6);
  CHECK(seen[0] == 6 && pair.a == 0x80 && pair.b == 2 && SPY(long long, void)() == 0x200000080);
  SPY(struct large, int, ...)(6, WIDE);
  SAW(ANY, 6, 1, 2);
}

#define APART __attribute__((noinline))

APART signed char narrow(int value) { return value; }
APART struct three reversed(struct three x) { return (struct three){{x.bytes[2], x.bytes[1], x.bytes[0]}}; }

APART struct large changed(struct large x, int a, int b, int c, int d, int e, struct pair split, struct aligned last) {
  x.words[0] = a + b + c + d + e + split.a + split.b + last.value;
  return x;
}

APART long long sum(int first, ...) {
  va_list rest;
  va_start(rest, first);
  long long total = first + va_arg(rest, long long) + va_arg(rest, struct large).words[2];
  total += va_arg(rest, double);
  total += va_arg(rest, struct three).bytes[2];
  return total + va_arg(rest, struct aligned).value;
}

int main(void) {
  check_words();
  int (*volatile whole_register)(int) = (int (*)(int))narrow;
  CHECK(whole_register(0x180) == -128);
  CHECK(memcmp(reversed((struct three){"abc"}).bytes, "cba", 3) == 0);
  struct large large = {{1, 2, 3}};
  CHECK(changed(large, 1, 2, 3, 4, 5, (struct pair){6, 7}, (struct aligned){8}).words[0] == 36 && large.words[0] == 1);
  CHECK(sum(1, WIDE, large, 10.0, (struct three){{0, 0, 100}}, (struct aligned){1000}) == WIDE + 1114);
}
