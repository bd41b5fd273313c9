#include "program.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

char *getenv(const char *name) {
  size_t length = strlen(name);
  for (char **entry = __environment; entry && *entry; entry++)
    if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=') return *entry + length + 1;
  return NULL;
}

/* There is no command processor. */
int system(const char *command) {
  if (!command) return 0;
  errno = ENOSYS;
  return -1;
}
