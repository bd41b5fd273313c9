/* Words that are read a byte at a time, from even and odd addresses and in both orders. */
#include "../check.h"

typedef unsigned char byte;
#define APART __attribute__((noinline))

APART unsigned big16(const byte *p) { return p[0] << 8 | p[1]; }
APART short little16(const byte *p) { return p[0] + (p[1] << 8); }
APART unsigned long big24(const byte *p) { return (unsigned long)p[0] << 16 | p[1] << 8 | p[2]; }
APART unsigned long big32(const byte *p) { return (((unsigned long)p[0] << 8 | p[1]) << 8 | p[2]) << 8 | p[3]; }
APART unsigned long little32(const byte *p) { return p[0] ^ p[1] << 8 ^ (long)p[2] << 16 ^ (unsigned long)p[3] << 24; }
APART unsigned long with_a_gap(const byte *p) { return (unsigned long)p[0] << 24 | p[1]; }
APART unsigned long overlapping(const byte *p) { return (p[0] << 8) + (p[1] << 8) + p[2]; }
APART unsigned of_arguments(byte high, byte low) { return high << 8 | low; }

APART unsigned long of_locals(const byte *p) {
  volatile byte copy[2] = {p[0], p[1]};
  byte plain[4];
  for (int i = 0; i < p[4]; i++) plain[i] = p[i] + copy[0] - copy[1];
  return (unsigned long)plain[0] << 24 | (long)plain[1] << 16 | plain[2] << 8 | plain[3];
}

byte bytes[] = {0x81, 0x92, 0xa3, 0xb4, 4, 4};

int main(void) {
  CHECK(big16(bytes) == 0x8192 && big16(bytes + 1) == 0x92a3);
  CHECK(little16(bytes) == (short)0x9281 && little16(bytes + 3) == 0x04b4);
  CHECK(big24(bytes) == 0x8192a3 && big24(bytes + 1) == 0x92a3b4);
  CHECK(big32(bytes) == 0x8192a3b4 && big32(bytes + 1) == 0x92a3b404);
  CHECK(little32(bytes) == 0xb4a39281 && little32(bytes + 1) == 0x04b4a392);
  CHECK(with_a_gap(bytes) == 0x81000092 && with_a_gap(bytes + 1) == 0x920000a3);
  CHECK(overlapping(bytes) == 0x113a3 && overlapping(bytes + 1) == 0x135b4);
  CHECK(of_arguments(bytes[0], bytes[1]) == 0x8192 && of_arguments(bytes[4], bytes[3]) == 0x04b4);
  CHECK(of_locals(bytes) == 0x708192a3 && of_locals(bytes + 1) == 0x8192a3f3);
  return 0;
}
