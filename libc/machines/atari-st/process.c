/* Arguments, memory, time and exit. */
#include "tos.h"
#include <errno.h>
#include <stddef.h>
#include <time.h>

#define TICKS_AT_200_HZ (*(volatile unsigned long *)0x4ba)

struct base_page *__base_page;
static char *heap_start, *heap_end;

/* A quarter of the free memory goes back to TOS, for GEM and for Malloc. The rest is the heap. */
void __start_from_base_page(struct base_page *page) {
  __base_page = page;
  heap_start = page->bss + page->bss_size;
  heap_end = page->high - (page->high - heap_start) / 8 * 2;
  GEMDOS(MSHRINK, 0, LONG(page), LONG(heap_end - (char *)page));

  int count = 0;
  for (char *at = page->environment; at && *at; count++)
    while (*at++) continue;
  char *environment[count + 1], *at = page->environment;
  for (int i = 0; i < count; i++)
    for (environment[i] = at; *at++;) continue;
  environment[count] = NULL;

  /* The command shares its place with the buffer for searching folders. */
  char line[sizeof page->command + 1], *to = line;
  for (unsigned i = 0; i < page->command_length && i < sizeof page->command; i++) *to++ = page->command[i];
  *to = '\0';
  __run_command_line("", line, environment);
}

void __machine_exit(int status) {
  for (;;) GEMDOS(PTERM, status);
}

pid_t __machine_getpid(void) { return (unsigned long)__base_page >> 8 & 0x7fff; }

void *__machine_sbrk(ptrdiff_t increment) {
  static ptrdiff_t used;
  char *start = heap_start + used;
  if (increment > heap_end - start || increment < -used) {
    errno = ENOMEM;
    return (void *)-1;
  }
  used += increment;
  return start;
}

time_t __machine_time(void) {
  long date = GEMDOS(TGETDATE), time = GEMDOS(TGETTIME);
  return mktime(&(struct tm){
    .tm_year = 80 + (date >> 9 & 127),
    .tm_mon = (date >> 5 & 15) - 1,
    .tm_mday = date & 31,
    .tm_hour = time >> 11 & 31,
    .tm_min = time >> 5 & 63,
    .tm_sec = 2 * (time & 31),
  });
}

static unsigned long read_ticks(void) { return TICKS_AT_200_HZ; }
clock_t __machine_clock(void) {
  return (clock_t)TRAP(__xbios, XBIOS_SUPEXEC, LONG(read_ticks)) / (200 / CLOCKS_PER_SEC);
}
