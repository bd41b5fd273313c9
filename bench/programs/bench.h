/* What the benchmark's programs share: input, random numbers, and checked results. */
#ifndef BENCH_H
#define BENCH_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline void require(int condition, const char *what) {
  if (!condition) {
    printf("failed: %s\n", what);
    exit(1);
  }
}

static inline void report(const char *name, uint32_t value) {
  printf("%s %lu\n", name, (unsigned long)value);
}

/* Reads the standard input, and returns its length. */
static inline int read_input(void *buffer, int capacity) {
  int length = (int)fread(buffer, 1, capacity, stdin);
  require(length > 0, "input");
  return length;
}

static inline uint32_t read_seed(void) {
  unsigned char bytes[4];
  require(read_input(bytes, 4) == 4, "seed");
  return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | bytes[2] << 8 | bytes[3] | 1;
}

/* Xorshift. */
static inline uint32_t next_random(uint32_t *state) {
  uint32_t x = *state;
  x ^= x << 13;
  x ^= x >> 17;
  x ^= x << 5;
  return *state = x;
}

static inline uint32_t mix(uint32_t digest, uint32_t value) {
  return (digest << 5) + digest + value;
}

static inline uint32_t mix_bytes(uint32_t digest, const void *data, int length) {
  const unsigned char *bytes = data;
  for (int i = 0; i < length; i++) digest = mix(digest, bytes[i]);
  return digest;
}

#endif
