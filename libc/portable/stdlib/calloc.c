/* Apart from malloc, so that it serves a program's own malloc too. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *calloc(size_t count, size_t size) {
  const size_t always_fits = SIZE_MAX >> 4 * sizeof(size_t);
  size_t total = (count | size) > always_fits && size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
  void *memory = malloc(total);
  return memory ? memset(memory, 0, total) : NULL;
}
