/* Temporary files are in the working folder, the one place that every machine lets a program write. */
#include "stream.h"
#include <errno.h>
#include <fcntl.h>
#include <string.h>

char *tmpnam(char *name) {
  static char own_name[L_tmpnam];
  static unsigned short serial;
  if (!name) name = own_name;
  int saved_errno = errno;
  for (int attempt = 0; attempt < TMP_MAX; attempt++) {
    unsigned long number = (unsigned long)__machine_getpid() << 16 | serial++;
    strcpy(name, "00000000.tmp");
    for (char *digit = name + 8; digit != name; number >>= 4) *--digit = "0123456789abcdef"[number & 15];
    int descriptor = __machine_open(name, O_RDONLY, 0);
    if (descriptor < 0) {
      errno = saved_errno;
      return name;
    }
    __machine_close(descriptor);
  }
  return NULL;
}

FILE *tmpfile(void) {
  char name[L_tmpnam];
  while (tmpnam(name)) {
    FILE *stream = __open_temporary(name);
    if (stream || errno != EEXIST) return stream;
  }
  return NULL;
}

__attribute__((destructor(101))) static void remove_temporaries(void) {
  for (FILE *stream = stdout, *next; stream; stream = next) {
    next = stream->next;
    if (stream->flags & TEMPORARY) fclose(stream);
  }
}
