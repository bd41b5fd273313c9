/* Deflates the standard input at two levels, and inflates it again. */
#include "zlib.h"
#include "bench.h"

static Bytef original[32768], packed[2 * sizeof original], unpacked[sizeof original];

int main(void) {
  static const int levels[] = {Z_BEST_SPEED, Z_DEFAULT_COMPRESSION};
  uLong size = read_input(original, sizeof original);
  for (int i = 0; i < COUNT(levels); i++) {
    uLongf packed_size = sizeof packed, unpacked_size = sizeof unpacked;
    require(compress2(packed, &packed_size, original, size, levels[i]) == Z_OK, "deflate");
    require(uncompress(unpacked, &unpacked_size, packed, packed_size) == Z_OK, "inflate");
    require(unpacked_size == size && memcmp(original, unpacked, size) == 0, "the round trip");
    report("size", packed_size);
    report("crc", crc32(0, packed, packed_size));
  }
  return 0;
}
