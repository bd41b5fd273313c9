/* Arguments, memory, time and exit. */
#include "tos.h"
#include <errno.h>
#include <stddef.h>
#include <time.h>

struct base_page {
  char *low, *high, *text;
  long text_size;
  char *data;
  long data_size;
  char *bss;
  long bss_size;
  void *disk_transfer, *parent, *reserved;
  char *environment;
  char unused[80];
  unsigned char command_length;
  char command[127];
};

/* Early versions of TOS can keep track of only a few hundred blocks. */
#define LEAST_BLOCK 32768L
#define TICKS_AT_200_HZ (*(volatile unsigned long *)0x4ba)

static char *heap_next, *heap_end;
static struct base_page *base_page;

void __start_from_base_page(struct base_page *page) {
  base_page = page;
  char *end = page->bss + page->bss_size;
  if (GEMDOS(MSHRINK, 0, LONG(page), LONG(end - (char *)page)) != 0) heap_next = end, heap_end = page->high;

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

pid_t __machine_getpid(void) { return (unsigned long)base_page >> 8 & 0x7fff; }

/* What does not fit the current block starts a new one, so successive results need not be adjacent. */
void *__machine_sbrk(ptrdiff_t increment) {
  if (increment > heap_end - heap_next) {
    long size = increment > LEAST_BLOCK ? increment : LEAST_BLOCK, block = GEMDOS(MALLOC, LONG(size));
    if (block <= 0) size = increment, block = GEMDOS(MALLOC, LONG(size));
    if (block <= 0) {
      errno = ENOMEM;
      return (void *)-1;
    }
    heap_next = (char *)block;
    heap_end = heap_next + size;
  }
  heap_next += increment;
  return heap_next - increment;
}

time_t __machine_time(void) {
  long date = GEMDOS(TGETDATE), time = GEMDOS(TGETTIME);
  if (date == TOS_NO_FUNCTION) return -1;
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
clock_t __machine_clock(void) { return (clock_t)TRAP(__xbios, XBIOS_SUPEXEC, LONG(read_ticks)) / (200 / CLOCKS_PER_SEC); }
