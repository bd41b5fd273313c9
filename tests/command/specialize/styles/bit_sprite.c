/* A sprite of one bit a pixel. Its inner loop reads no data, and is written out because that decides its test. */
#include "specialize.h"

static unsigned char screen[32 * 32];

KNOWN(1, 2) void draw(const unsigned short *rows, int height, unsigned char *to, unsigned char colour) {
  for (int y = 0; y < height; y++)
    for (unsigned short x = 0, bits = rows[y]; x < 16; x++, bits <<= 1)
      if (bits & 0x8000) to[y * 32 + x] = colour;
}

static const unsigned short arrow[] = {0x0180, 0x03c0, 0x07e0, 0x0db0, 0x1998, 0x0180, 0x0180, 0x0180, 0x03c0, 0x0660};
static const unsigned short ring[] = {0x03c0, 0x0c30, 0x1008, 0x1008, 0x0c30, 0x03c0};

int main(int argc, char **argv) {
  for (int frame = argument(argc, argv, 200); frame; frame--) {
    draw(arrow, 10, screen + (frame & 15), frame);
    draw(ring, 6, screen + (frame & 63), ~frame);
  }
  for (int i = 0; i < 320; i += 37) printf("%d ", screen[i]);
}
