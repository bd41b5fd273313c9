/* The heap is a row of chunks, each a size word followed by the caller's bytes. A free chunk also ends with its size,
   so that a neighbour can merge with it, and is listed in a bin by the size's magnitude.

   Two things keep the common case to a few instructions. A small freed chunk waits unmerged in a list of its exact
   size, until the heap would otherwise have to grow. And new chunks are cut from the front of one spare chunk. To
   their neighbours, both kinds look as if they were in use. */
#include "../machine.h"
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct chunk {
  size_t head;         /* the size, with the flags in its low bits */
  struct chunk *next;  /* this and `link` share their space with the caller's bytes */
  struct chunk **link; /* what points at this chunk in its bin */
};

enum { FREE = 1, AFTER_FREE = 2, FLAGS = FREE | AFTER_FREE };
enum {
  ALIGNMENT = 8,
  HEAD = offsetof(struct chunk, next),
  SMALLEST = sizeof(struct chunk) + sizeof(size_t),
  LARGEST_WAITING = 256,
  BIN_COUNT = 16,
  GROWTH = 4096,
};
#define LARGEST_REQUEST ((size_t)PTRDIFF_MAX - 2 * GROWTH)

static struct chunk *waiting[LARGEST_WAITING / ALIGNMENT + 1];
static struct chunk *bins[BIN_COUNT];
static struct chunk no_spare, *spare = &no_spare;
static char *heap_end;

static size_t size_of(const struct chunk *chunk) { return chunk->head & ~(size_t)FLAGS; }
static struct chunk *chunk_at(void *base, size_t offset) { return (struct chunk *)((char *)base + offset); }
static struct chunk *chunk_of(void *memory) { return (struct chunk *)((char *)memory - HEAD); }

static size_t size_for(size_t request) {
  size_t size = (request + HEAD + ALIGNMENT - 1) & -(size_t)ALIGNMENT;
  return size < SMALLEST ? SMALLEST : size;
}

/* Sizes are multiples of ALIGNMENT, so scaling one gives its list's offset with no shift back. */
static struct chunk **waiting_list(size_t size) {
  return (struct chunk **)((char *)waiting + size / (ALIGNMENT / sizeof *waiting));
}

static struct chunk **bin_for(size_t size) {
  struct chunk **bin = bins;
  for (size /= 2 * SMALLEST; size && bin != bins + BIN_COUNT - 1; size >>= 1) bin++;
  return bin;
}

/* Takes a free chunk out of its bin and marks it as in use. */
static void claim(struct chunk *chunk) {
  if ((*chunk->link = chunk->next)) chunk->next->link = chunk->link;
  chunk->head -= FREE;
  chunk_at(chunk, chunk->head)->head -= AFTER_FREE;
}

/* Merges a chunk with its free neighbours and puts it in a bin. */
static void release(struct chunk *chunk) {
  size_t size = size_of(chunk);
  struct chunk *after = chunk_at(chunk, size);
  if (after->head & FREE) {
    claim(after);
    size += after->head;
  }
  if (chunk->head & AFTER_FREE) {
    chunk = (struct chunk *)((char *)chunk - ((size_t *)chunk)[-1]);
    claim(chunk);
    size += chunk->head;
  }
  chunk->head = size | FREE;
  after = chunk_at(chunk, size);
  after->head |= AFTER_FREE;
  ((size_t *)after)[-1] = size;
  chunk->link = bin_for(size);
  if ((chunk->next = *chunk->link)) chunk->next->link = &chunk->next;
  *chunk->link = chunk;
}

static bool release_waiting(void) {
  bool any = false;
  for (struct chunk **list = waiting; list <= waiting_list(LARGEST_WAITING); list++)
    for (struct chunk *chunk; (chunk = *list); any = true) {
      *list = chunk->next;
      release(chunk);
    }
  return any;
}

static struct chunk *find_free(size_t size) {
  for (struct chunk **bin = bin_for(size); bin != bins + BIN_COUNT; bin++)
    for (struct chunk *chunk = *bin; chunk; chunk = chunk->next)
      if (chunk->head >= size) return chunk;
  return NULL;
}

/* Adds a free chunk of at least `size` bytes. Each stretch of the heap ends with a head of size zero, which becomes the
   new chunk's head unless the program has moved the break itself. */
static bool grow(size_t size) {
  size = (size + 2 * ALIGNMENT + GROWTH - 1) & -(size_t)GROWTH;
  char *start = __machine_sbrk(size);
  if (start == (char *)-1) return false;
  char *memory = start - (uintptr_t)start % ALIGNMENT;
  if (start != heap_end) chunk_of(memory += 2 * ALIGNMENT)->head = 0;
  heap_end = start + size;
  char *end = heap_end - (uintptr_t)heap_end % ALIGNMENT;
  chunk_of(end)->head = 0;
  chunk_of(memory)->head |= end - memory;
  release(chunk_of(memory));
  return true;
}

static bool replace_spare(size_t size) {
  if (spare != &no_spare) release(spare);
  spare = &no_spare;
  struct chunk *chunk;
  while (!(chunk = find_free(size)))
    if (!release_waiting() && !grow(size)) return false;
  claim(spare = chunk);
  return true;
}

/* Cuts a chunk down to `size`, and returns the rest if that is enough for a chunk. */
static struct chunk *split(struct chunk *chunk, size_t size) {
  size_t excess = size_of(chunk) - size;
  if (excess < SMALLEST) return &no_spare;
  chunk->head -= excess;
  struct chunk *rest = chunk_at(chunk, size);
  rest->head = excess;
  return rest;
}

static void *out_of_memory(void) {
  errno = ENOMEM;
  return NULL;
}

static void *cut_from_spare(size_t size) {
  if (spare->head < size && !replace_spare(size)) return out_of_memory();
  struct chunk *chunk = spare;
  spare = split(chunk, size);
  return &chunk->next;
}

/* The usual cases stay apart from the rest, so that they need to save no registers. */
#define UNUSUAL static __attribute__((noinline))

UNUSUAL void *allocate(size_t request) {
  return request > LARGEST_REQUEST ? out_of_memory() : cut_from_spare(size_for(request));
}

void *malloc(size_t request) {
  if (request > LARGEST_WAITING - HEAD) return allocate(request);
  size_t size = size_for(request);
  struct chunk **list = waiting_list(size), *chunk = *list;
  if (chunk) {
    *list = chunk->next;
    return &chunk->next;
  }
  chunk = spare;
  ptrdiff_t excess = size_of(chunk) - size;
  if (excess < SMALLEST) return allocate(size - HEAD);
  chunk->head -= excess;
  (spare = chunk_at(chunk, size))->head = excess;
  return &chunk->next;
}

void free(void *memory) {
  if (!memory) return;
  struct chunk *chunk = chunk_of(memory);
  size_t size = size_of(chunk);
  if (size > LARGEST_WAITING) {
    release(chunk);
    return;
  }
  struct chunk **list = waiting_list(size);
  chunk->next = *list;
  *list = chunk;
}

static bool resize_in_place(struct chunk *chunk, size_t size) {
  struct chunk *after = chunk_at(chunk, size_of(chunk));
  if (size > size_of(chunk)) {
    if (size > size_of(chunk) + size_of(after)) return false;
    if (after == spare) {
      chunk->head += after->head;
      spare = split(chunk, size);
      return true;
    }
    if (!(after->head & FREE)) return false;
    claim(after);
    chunk->head += after->head;
  }
  struct chunk *rest = split(chunk, size);
  if (rest != &no_spare) release(rest);
  return true;
}

UNUSUAL void *reallocate(void *memory, size_t request) {
  if (request > LARGEST_REQUEST) return out_of_memory();
  if (resize_in_place(chunk_of(memory), size_for(request))) return memory;
  void *moved = malloc(request);
  if (!moved) return NULL;
  memcpy(moved, memory, size_of(chunk_of(memory)) - HEAD);
  free(memory);
  return moved;
}

void *realloc(void *memory, size_t request) { return memory ? reallocate(memory, request) : malloc(request); }

void *aligned_alloc(size_t alignment, size_t request) {
  if (!alignment || alignment & (alignment - 1)) {
    errno = EINVAL;
    return NULL;
  }
  if (alignment <= ALIGNMENT) return malloc(request);
  if (alignment > LARGEST_REQUEST / 2 || request > LARGEST_REQUEST / 2) return out_of_memory();
  char *memory = cut_from_spare(size_for(request) + alignment + SMALLEST);
  if (!memory) return NULL;
  struct chunk *lead = chunk_of(memory);
  struct chunk *chunk = split(lead, SMALLEST + (-(uintptr_t)(memory + SMALLEST) & (alignment - 1)));
  release(lead);
  resize_in_place(chunk, size_for(request));
  return &chunk->next;
}
