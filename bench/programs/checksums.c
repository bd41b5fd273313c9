/* CRC-32 by table, CRC-16 bit by bit, Adler-32, the Internet checksum, FNV-1a and SHA-1. */
#include "bench.h"

#define MAX_SIZE 12000

static uint8_t data[MAX_SIZE];
static uint32_t crc_table[256];

static void make_crc_table(void) {
  for (int i = 0; i < 256; i++) {
    uint32_t crc = i;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
    crc_table[i] = crc;
  }
}

static uint32_t crc32(const uint8_t *bytes, size_t size) {
  uint32_t crc = 0xffffffff;
  while (size--) crc = crc_table[(crc ^ *bytes++) & 0xff] ^ crc >> 8;
  return ~crc;
}

static uint32_t crc16(const uint8_t *bytes, size_t size) {
  uint16_t crc = 0;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i] << 8;
    for (int bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
  }
  return crc;
}

static uint32_t adler32(const uint8_t *bytes, size_t size) {
  uint32_t low = 1, high = 0;
  while (size > 0) {
    size_t run = size < 4096 ? size : 4096;
    for (size -= run; run > 0; run--) high += low += *bytes++;
    low %= 65521;
    high %= 65521;
  }
  return high << 16 | low;
}

static uint32_t internet(const uint8_t *bytes, size_t size) {
  uint32_t sum = size & 1 ? bytes[size - 1] << 8 : 0;
  for (size_t i = 0; i + 1 < size; i += 2) sum += bytes[i] << 8 | bytes[i + 1];
  while (sum >> 16) sum = (sum & 0xffff) + (sum >> 16);
  return (uint16_t)~sum;
}

static uint32_t fnv1a(const uint8_t *bytes, size_t size) {
  uint32_t hash = 2166136261u;
  for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 16777619;
  return hash;
}

static uint32_t rotate_left(uint32_t value, int count) { return value << count | value >> (32 - count); }

static void sha1_block(uint32_t state[5], const uint8_t *block) {
  uint32_t w[80], a = state[0], b = state[1], c = state[2], d = state[3], e = state[4];
  for (int i = 0; i < 16; i++, block += 4) w[i] = (uint32_t)block[0] << 24 | block[1] << 16 | block[2] << 8 | block[3];
  for (int i = 16; i < 80; i++) w[i] = rotate_left(w[i - 3] ^ w[i - 8] ^ w[i - 14] ^ w[i - 16], 1);
  for (int i = 0; i < 80; i++) {
    uint32_t sum = rotate_left(a, 5) + e + w[i];
    if (i < 20) sum += ((b & c) | (~b & d)) + 0x5a827999;
    else if (i < 40) sum += (b ^ c ^ d) + 0x6ed9eba1;
    else if (i < 60) sum += ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
    else sum += (b ^ c ^ d) + 0xca62c1d6;
    e = d;
    d = c;
    c = rotate_left(b, 30);
    b = a;
    a = sum;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
}

/* Returns the digest's first word. */
static uint32_t sha1(const uint8_t *bytes, size_t size) {
  uint32_t state[5] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};
  uint8_t tail[128] = {0};
  size_t rest = size % 64, tail_size = rest < 56 ? 64 : 128;
  for (size_t i = 0; i + 64 <= size; i += 64) sha1_block(state, bytes + i);
  memcpy(tail, bytes + size - rest, rest);
  tail[rest] = 0x80;
  for (int i = 0; i < 4; i++) tail[tail_size - 1 - i] = size * 8 >> 8 * i;
  for (size_t i = 0; i < tail_size; i += 64) sha1_block(state, tail + i);
  return state[0];
}

static const struct {
  const char *name;
  uint32_t (*compute)(const uint8_t *, size_t);
  uint32_t of_digits;
} methods[] = {
    {"crc32", crc32, 0xcbf43926},   {"crc16", crc16, 0x31c3},     {"adler32", adler32, 0x091e01de},
    {"internet", internet, 0xf62a}, {"fnv1a", fnv1a, 0xbb86b11c}, {"sha1", sha1, 0xf7c3bc1d},
};

int main(void) {
  int size = read_input(data, MAX_SIZE);
  make_crc_table();
  for (int i = 0; i < COUNT(methods); i++) {
    require(methods[i].compute((const uint8_t *)"123456789", 9) == methods[i].of_digits, methods[i].name);
    report(methods[i].name, methods[i].compute(data, size));
  }
  return 0;
}
