/* Jumps, signals, and the order of what runs around main. */
#include "../check.h"
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf landing;

static void jump(int number) { longjmp(landing, number); }
static void first(void) { puts("first handler"); }
static void second(void) { puts("second handler"); }
__attribute__((constructor)) static void before(void) { puts("constructor"); }
__attribute__((destructor)) static void after(void) { printf("destructor, flushed\n"); }

int main(void) {
  CHECK(atexit(first) == 0 && atexit(second) == 0 && signal(SIGABRT, jump) == SIG_DFL);
  switch (setjmp(landing)) {
  case 0: jump(0); break;
  case 1: puts("jumped"), abort();
  case SIGABRT: puts("caught"); break;
  }
  CHECK(signal(SIGINT, SIG_IGN) == SIG_DFL && raise(SIGINT) == 0 && !getenv("NO_SUCH_VARIABLE"));
}
