/* Packs the standard input with LZ4's fast and thorough methods, and unpacks it again. */
#include "lz4.h"
#include "bench.h"
#include "lz4hc.h"

static char original[65536], packed[LZ4_COMPRESSBOUND(sizeof original)], unpacked[sizeof original];

static void check(int size, int packed_size) {
  require(packed_size > 0, "packing");
  require(LZ4_decompress_safe(packed, unpacked, packed_size, sizeof unpacked) == size, "unpacking");
  require(memcmp(original, unpacked, size) == 0, "the round trip");
  report("size", packed_size);
  report("packed", mix_bytes(0, packed, packed_size));
}

int main(void) {
  int size = read_input(original, sizeof original);
  check(size, LZ4_compress_default(original, packed, size, sizeof packed));
  check(size / 4, LZ4_compress_HC(original, packed, size / 4, sizeof packed, 4));
  return 0;
}
