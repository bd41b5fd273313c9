/* Packs a game's assets once and unpacks them at each load: LZSS under a Huffman code. */
#include "bench.h"

#define MAX_SIZE 8192
#define WINDOW 4096
#define MIN_MATCH 3
#define MAX_MATCH 18
#define LOADS 3

struct node {
  int weight;
  short parent, children[2];
};

static unsigned char original[MAX_SIZE], matched[2 * MAX_SIZE], coded[2 * MAX_SIZE];
static unsigned char decoded[2 * MAX_SIZE], unpacked[MAX_SIZE];
static struct node nodes[511]; /* The first 256 are the leaves. */

/* Eight items follow each byte of flags: a literal, or 12 bits of distance and 4 of length. */
static int lzss_pack(const unsigned char *in, int size, unsigned char *out) {
  static short latest[1024];
  unsigned char *next = out, *flags = out;
  for (int at = 0, items = 0; at < size; items++) {
    int length = 0, from = 0;
    if (items % 8 == 0) *(flags = next++) = 0;
    if (at + MIN_MATCH <= size) {
      int hash = (in[at] << 5 ^ in[at + 1] << 2 ^ in[at + 2]) % COUNT(latest);
      from = latest[hash];
      latest[hash] = at;
      if (from < at && at - from < WINDOW)
        while (length < MAX_MATCH && at + length < size && in[from + length] == in[at + length]) length++;
    }
    if (length >= MIN_MATCH) {
      *flags |= 1 << items % 8;
      *next++ = (at - from) >> 4;
      *next++ = (at - from) << 4 | (length - MIN_MATCH);
      at += length;
    } else {
      *next++ = in[at++];
    }
  }
  return next - out;
}

static void lzss_unpack(const unsigned char *in, unsigned char *out, int size) {
  unsigned char *end = out + size;
  for (unsigned flags = 1; out < end; flags >>= 1) {
    if (flags == 1) flags = *in++ | 0x100;
    if (flags & 1) {
      const unsigned char *from = out - (in[0] << 4 | in[1] >> 4);
      int length = (in[1] & 15) + MIN_MATCH;
      in += 2;
      while (length--) *out++ = *from++;
    } else {
      *out++ = *in++;
    }
  }
}

static int lightest(int count) {
  int best = -1;
  for (int i = 0; i < count; i++)
    if (nodes[i].weight && !nodes[i].parent && (best < 0 || nodes[i].weight < nodes[best].weight)) best = i;
  return best;
}

/* Returns the root. */
static int build_tree(const unsigned char *in, int size) {
  int count = 256;
  for (int i = 0; i < size; i++) nodes[in[i]].weight++;
  do {
    for (int side = 0; side < 2; side++) {
      int child = lightest(count);
      nodes[child].parent = count;
      nodes[count].children[side] = child;
      nodes[count].weight += nodes[child].weight;
    }
  } while (nodes[count++].weight < size);
  return count - 1;
}

static int huffman_pack(const unsigned char *in, int size, unsigned char *out) {
  unsigned codes[256] = {0}, pending = 0;
  unsigned char lengths[256] = {0};
  int bits = 0, written = 0;
  for (int symbol = 0; symbol < 256; symbol++)
    for (int node = symbol; nodes[node].parent; node = nodes[node].parent)
      codes[symbol] |= (nodes[nodes[node].parent].children[1] == node) << lengths[symbol]++;
  for (int i = 0; i < size; i++) {
    pending = pending << lengths[in[i]] | codes[in[i]];
    for (bits += lengths[in[i]]; bits >= 8; bits -= 8) out[written++] = pending >> (bits - 8);
  }
  out[written++] = pending << (8 - bits);
  return written;
}

static void huffman_unpack(const unsigned char *in, int root, unsigned char *out, int size) {
  unsigned char byte = 0, mask = 0;
  for (int i = 0; i < size; i++) {
    int node = root;
    while (node >= 256) {
      if (mask == 0) {
        byte = *in++;
        mask = 0x80;
      }
      node = nodes[node].children[(byte & mask) != 0];
      mask >>= 1;
    }
    out[i] = node;
  }
}

int main(void) {
  int size = read_input(original, MAX_SIZE);
  int matched_size = lzss_pack(original, size, matched);
  int root = build_tree(matched, matched_size);
  int coded_size = huffman_pack(matched, matched_size, coded);
  for (int load = 0; load < LOADS; load++) {
    memset(unpacked, 0, size);
    huffman_unpack(coded, root, decoded, matched_size);
    lzss_unpack(decoded, unpacked, size);
    require(memcmp(original, unpacked, size) == 0, "the round trip");
  }
  report("size", coded_size);
  report("packed", mix_bytes(0, coded, coded_size));
  return 0;
}
