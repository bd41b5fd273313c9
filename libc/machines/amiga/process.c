/* Arguments, memory, time and exit. */
#include "amiga.h"
#include <errno.h>
#include <stddef.h>
#include <time.h>

struct command_line_interface {
  long result, directory_name, command_path, return_code, command_name;
};

struct process {
  char task[92], port[80];
  long interface; /* zero when Workbench started the program */
};

struct block {
  struct block *next;
  long size;
};

enum { FAILURE = 20, TICKS_PER_SECOND = 50, DAYS_FROM_1970_TO_1978 = 2922 };
#define LEAST_BLOCK 16384L

void __return_to_system(long status) __NORETURN;
void __close_files(void) __attribute__((weak));

void *__dos_base;
static void *workbench_message;
static struct block *blocks;

/* AmigaDOS counts addresses in longs. */
static void *from_bcpl(long pointer) { return (void *)(pointer << 2); }

static void copy_text(char *to, const char *from, long length) {
  while (length-- && *from != '\n') *to++ = *from++;
  *to = '\0';
}

void __start_process(const char *command, long length) {
  static char *no_environment[1];
  struct process *process = (void *)EXEC(FIND_TASK, 0, 0, NULL);
  const char *name = "";
  if (process->interface) {
    name = from_bcpl(((struct command_line_interface *)from_bcpl(process->interface))->command_name);
  } else {
    EXEC(WAIT_PORT, 0, 0, process->port);
    workbench_message = (void *)EXEC(GET_MSG, 0, 0, process->port);
    length = 0;
  }
  if (!(__dos_base = (void *)EXEC(OPEN_LIBRARY, 0, 0, "dos.library"))) __machine_exit(FAILURE);
  unsigned char name_length = *name;
  char name_copy[name_length + 1], line[length + 1];
  copy_text(name_copy, name + 1, name_length);
  copy_text(line, command, length);
  __run_command_line(name_copy, line, no_environment);
}

void __machine_exit(int status) {
  if (__close_files) __close_files();
  for (struct block *block; (block = blocks);) {
    blocks = block->next;
    EXEC(FREE_MEM, block->size, 0, block);
  }
  if (__dos_base) EXEC(CLOSE_LIBRARY, 0, 0, __dos_base);
  if (workbench_message) {
    /* Workbench unloads the program as soon as it hears. */
    EXEC(FORBID, 0, 0, NULL);
    EXEC(REPLY_MSG, 0, 0, workbench_message);
  }
  __return_to_system(status);
}

pid_t __machine_getpid(void) { return EXEC(FIND_TASK, 0, 0, NULL) >> 3 & 0x7fff; }

/* What does not fit the current block starts a new one, so successive results need not be adjacent. */
void *__machine_sbrk(ptrdiff_t increment) {
  static char *next, *end;
  if (increment > end - next) {
    long size = (increment > LEAST_BLOCK ? increment : LEAST_BLOCK) + sizeof(struct block);
    struct block *block = (void *)EXEC(ALLOC_MEM, size, 0, NULL);
    if (!block) {
      errno = ENOMEM;
      return (void *)-1;
    }
    *block = (struct block){blocks, size};
    blocks = block;
    next = (char *)(block + 1);
    end = (char *)block + size;
  }
  next += increment;
  return next - increment;
}

static long long ticks_since_1970(void) {
  struct {
    long days, minutes, ticks;
  } now;
  DOS(DATE_STAMP, &now, 0, 0);
  return ((now.days + DAYS_FROM_1970_TO_1978) * 24 * 60 + now.minutes) * 60LL * TICKS_PER_SECOND + now.ticks;
}

time_t __machine_time(void) { return ticks_since_1970() / TICKS_PER_SECOND; }

/* It starts at its first use. */
clock_t __machine_clock(void) {
  static long long start;
  long long now = ticks_since_1970();
  if (!start) start = now;
  return (clock_t)(now - start) * (CLOCKS_PER_SEC / TICKS_PER_SECOND);
}
