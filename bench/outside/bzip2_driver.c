/* Compresses the standard input with bzip2, and expands it again. */
#include "bench.h"
#include "bzlib.h"

static char original[32768], packed[2 * sizeof original], unpacked[sizeof original];

/* The library calls this when it is built without stdio. */
void bz_internal_error(int code) {
  report("internal error", code);
  exit(1);
}

int main(void) {
  unsigned size = read_input(original, sizeof original), packed_size = sizeof packed, unpacked_size = sizeof unpacked;
  require(BZ2_bzBuffToBuffCompress(packed, &packed_size, original, size, 1, 0, 0) == BZ_OK, "compressing");
  require(BZ2_bzBuffToBuffDecompress(unpacked, &unpacked_size, packed, packed_size, 0, 0) == BZ_OK, "expanding");
  require(unpacked_size == size && memcmp(original, unpacked, size) == 0, "the round trip");
  report("size", packed_size);
  report("packed", mix_bytes(0, packed, packed_size));
  return 0;
}
