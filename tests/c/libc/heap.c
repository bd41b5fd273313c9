/* Random requests, with each block's contents checked before it changes. */
#include "../check.h"
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SLOTS = 64 };

static struct {
  unsigned char *bytes;
  size_t size;
} blocks[SLOTS];

static void check_block(int slot, size_t size) {
  for (size_t i = 0; i < size; i += 1 + (size - i) / 4) CHECK(blocks[slot].bytes[i] == slot);
}

int main(void) {
  char *start = sbrk(0);
  for (int round = 0; round < 4000; round++) {
    int slot = rand() % SLOTS, action = rand() % 8;
    size_t size = rand() % (rand() % 8 ? 100 : 3000), kept = size < blocks[slot].size ? size : blocks[slot].size;
    check_block(slot, blocks[slot].size);
    if (action < 3) {
      blocks[slot].bytes = realloc(blocks[slot].bytes, size);
      check_block(slot, kept);
    } else {
      free(blocks[slot].bytes);
      blocks[slot].bytes = action == 3 ? aligned_alloc(64, size) : action == 4 ? calloc(size, 1) : malloc(size);
      CHECK(action != 3 || (uintptr_t)blocks[slot].bytes % 64 == 0);
      CHECK(action != 4 || !size || (!blocks[slot].bytes[0] && !blocks[slot].bytes[size - 1]));
    }
    CHECK(blocks[slot].bytes && (uintptr_t)blocks[slot].bytes % 4 == 0);
    memset(blocks[slot].bytes, slot, blocks[slot].size = size);
    if (round == 100) sbrk(3);
  }
  CHECK((char *)sbrk(0) - start < 80000);

  void *volatile refused[] = {malloc(SIZE_MAX / 2), malloc(SIZE_MAX), calloc(0x10000, 0x10001)};
  CHECK(!refused[0] && !refused[1] && !refused[2] && errno == ENOMEM);
}
