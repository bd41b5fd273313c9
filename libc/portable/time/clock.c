#include "../machine.h"
#include <time.h>

clock_t clock(void) { return __machine_clock(); }
double difftime(time_t end, time_t start) { return end - start; }

time_t time(time_t *copy) {
  time_t now = __machine_time();
  if (copy) *copy = now;
  return now;
}

int timespec_get(struct timespec *now, int base) {
  if (base != TIME_UTC) return 0;
  *now = (struct timespec){__machine_time(), 0};
  return now->tv_sec == -1 ? 0 : base;
}
