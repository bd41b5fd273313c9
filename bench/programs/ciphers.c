/* XTEA with chained blocks, RC4, and AES-128 in counter mode. Each encrypts the input and decrypts it again. */
#include "bench.h"

#define SIZE 4096
#define XTEA_DELTA 0x9e3779b9u
#define XTEA_ROUNDS 32

static uint8_t plain[SIZE], text[SIZE], sbox[256];

static void xtea_encrypt(uint32_t *words, int count, const uint32_t key[4]) {
  uint32_t left = 0, right = 0;
  for (int i = 0; i < count; i += 2) {
    uint32_t sum = 0;
    left ^= words[i];
    right ^= words[i + 1];
    for (int round = 0; round < XTEA_ROUNDS; round++) {
      left += ((right << 4 ^ right >> 5) + right) ^ (sum + key[sum & 3]);
      sum += XTEA_DELTA;
      right += ((left << 4 ^ left >> 5) + left) ^ (sum + key[sum >> 11 & 3]);
    }
    words[i] = left;
    words[i + 1] = right;
  }
}

static void xtea_decrypt(uint32_t *words, int count, const uint32_t key[4]) {
  for (int i = count - 2; i >= 0; i -= 2) {
    uint32_t left = words[i], right = words[i + 1], sum = XTEA_DELTA * XTEA_ROUNDS;
    for (int round = 0; round < XTEA_ROUNDS; round++) {
      right -= ((left << 4 ^ left >> 5) + left) ^ (sum + key[sum >> 11 & 3]);
      sum -= XTEA_DELTA;
      left -= ((right << 4 ^ right >> 5) + right) ^ (sum + key[sum & 3]);
    }
    words[i] = i ? left ^ words[i - 2] : left;
    words[i + 1] = i ? right ^ words[i - 1] : right;
  }
}

static void swap(uint8_t *a, uint8_t *b) {
  uint8_t kept = *a;
  *a = *b;
  *b = kept;
}

static void rc4(uint8_t *bytes, int size, const uint8_t key[16]) {
  uint8_t state[256], i = 0, j = 0;
  for (int n = 0; n < 256; n++) state[n] = n;
  for (int n = 0; n < 256; n++) {
    j += state[n] + key[n % 16];
    swap(&state[n], &state[j]);
  }
  for (j = 0; size > 0; size--) {
    j += state[++i];
    swap(&state[i], &state[j]);
    *bytes++ ^= state[(state[i] + state[j]) & 255];
  }
}

static uint8_t times_two(uint8_t value) { return value << 1 ^ (value & 0x80 ? 0x1b : 0); }

static void make_sbox(void) {
  uint8_t powers[255], power = 1;
  for (int i = 0; i < 255; i++, power ^= times_two(power)) powers[i] = power;
  sbox[0] = 0x63;
  for (int i = 0; i < 255; i++) {
    unsigned inverse = powers[i ? 255 - i : 0];
    unsigned spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4;
    sbox[powers[i]] = spread ^ spread >> 8 ^ 0x63;
  }
}

static void expand_key(uint8_t schedule[176], const uint8_t key[16]) {
  uint8_t constant = 1;
  memcpy(schedule, key, 16);
  for (uint8_t *next = schedule + 16; next < schedule + 176; next += 16, constant = times_two(constant)) {
    for (int i = 0; i < 4; i++) next[i] = next[i - 16] ^ sbox[next[(i + 1) % 4 - 4]] ^ (i == 0 ? constant : 0);
    for (int i = 4; i < 16; i++) next[i] = next[i - 16] ^ next[i - 4];
  }
}

static void aes_encrypt(uint8_t block[16], const uint8_t *schedule) {
  uint8_t shifted[16];
  for (int round = 1; round <= 10; round++, schedule += 16) {
    for (int i = 0; i < 16; i++) shifted[i * 13 & 15] = sbox[block[i] ^ schedule[i]];
    if (round == 10) continue;
    for (int column = 0; column < 16; column += 4) {
      const uint8_t *in = shifted + column;
      uint8_t all = in[0] ^ in[1] ^ in[2] ^ in[3];
      for (int i = 0; i < 4; i++) block[column + i] = in[i] ^ all ^ times_two(in[i] ^ in[(i + 1) & 3]);
    }
  }
  for (int i = 0; i < 16; i++) block[i] = shifted[i] ^ schedule[i];
}

static void aes_counter(uint8_t *bytes, int size, const uint8_t key[16]) {
  uint8_t schedule[176];
  expand_key(schedule, key);
  for (int at = 0; at < size; at += 16) {
    uint8_t block[16] = {[14] = at >> 12, [15] = at >> 4};
    aes_encrypt(block, schedule);
    for (int i = 0; i < 16; i++) bytes[at + i] ^= block[i];
  }
}

static void round_trip(const char *name, void (*cipher)(uint8_t *, int, const uint8_t *), int size) {
  memcpy(text, plain, size);
  cipher(text, size, plain);
  report(name, mix_bytes(0, text, size));
  cipher(text, size, plain);
  require(memcmp(text, plain, size) == 0, name);
}

int main(void) {
  static uint32_t original[SIZE / 4], words[SIZE / 4];
  uint8_t zeros[16] = {0}, known[16] = {0};
  require(read_input(plain, SIZE) == SIZE, "the whole text");
  make_sbox();
  aes_counter(known, 16, zeros);
  require(known[0] == 0x66 && known[1] == 0xe9 && known[15] == 0x2e, "AES of zeros");
  round_trip("aes", aes_counter, SIZE / 4);
  round_trip("rc4", rc4, SIZE);

  for (int i = 0; i < SIZE; i++) original[i / 4] = original[i / 4] << 8 | plain[i];
  memcpy(words, original, SIZE);
  xtea_encrypt(words, COUNT(words), original);
  report("xtea", words[COUNT(words) - 1]);
  xtea_decrypt(words, COUNT(words), original);
  require(memcmp(words, original, SIZE) == 0, "xtea");
  return 0;
}
