/* Drawing on four interleaved bit planes, as on the Atari ST: chunky to planar, masked sprites, lines and scrolling. */
#include "bench.h"

#define WIDTH 160
#define HEIGHT 100
#define PLANES 4
#define LINE_WORDS (WIDTH / 16 * PLANES)
#define FRAMES 12

struct sprite {
  unsigned short mask[16];
  unsigned short planes[16][PLANES];
};

static unsigned char picture[HEIGHT * WIDTH];
static unsigned short background[HEIGHT * LINE_WORDS], screen[HEIGHT * LINE_WORDS];

static void to_planar(const unsigned char *pixels, unsigned short *words, int groups) {
  while (groups--) {
    unsigned short plane0 = 0, plane1 = 0, plane2 = 0, plane3 = 0;
    for (int i = 0; i < 16; i++) {
      unsigned char grey = *pixels++;
      plane0 = plane0 << 1 | (grey >> 4 & 1);
      plane1 = plane1 << 1 | (grey >> 5 & 1);
      plane2 = plane2 << 1 | (grey >> 6 & 1);
      plane3 = plane3 << 1 | grey >> 7;
    }
    *words++ = plane0;
    *words++ = plane1;
    *words++ = plane2;
    *words++ = plane3;
  }
}

static unsigned short *word_at(int x, int y) { return screen + y * LINE_WORDS + (x >> 4) * PLANES; }

static int get_pixel(int x, int y) {
  const unsigned short *word = word_at(x, y);
  int colour = 0;
  for (int plane = 0; plane < PLANES; plane++)
    if (word[plane] & 0x8000 >> (x & 15)) colour |= 1 << plane;
  return colour;
}

static void put_pixel(int x, int y, int colour) {
  unsigned short *word = word_at(x, y), bit = 0x8000 >> (x & 15);
  for (int plane = 0; plane < PLANES; plane++, colour >>= 1) {
    if (colour & 1) word[plane] |= bit;
    else word[plane] &= ~bit;
  }
}

static void draw_line(int x, int y, int end_x, int end_y, int colour) {
  int dx = abs(end_x - x), dy = -abs(end_y - y), error = dx + dy;
  int step_x = x < end_x ? 1 : -1, step_y = y < end_y ? 1 : -1;
  for (;;) {
    put_pixel(x, y, colour);
    if (x == end_x && y == end_y) break;
    int twice = 2 * error;
    if (twice >= dy) error += dy, x += step_x;
    if (twice <= dx) error += dx, y += step_y;
  }
}

static void draw_sprite(const struct sprite *sprite, int x, int y) {
  unsigned short *word = word_at(x, y);
  int shift = 16 - (x & 15);
  for (int row = 0; row < 16; row++, word += LINE_WORDS) {
    uint32_t keep = ~((uint32_t)sprite->mask[row] << shift);
    for (int plane = 0; plane < PLANES; plane++) {
      uint32_t bits = (uint32_t)sprite->planes[row][plane] << shift;
      word[plane] = (word[plane] & keep >> 16) | bits >> 16;
      word[plane + PLANES] = (word[plane + PLANES] & keep) | bits;
    }
  }
}

static void scroll_left(unsigned short *line) {
  for (int plane = 0; plane < PLANES; plane++) {
    unsigned short carry = line[plane] >> 15;
    for (int i = LINE_WORDS - PLANES + plane; i >= 0; i -= PLANES) {
      unsigned short word = line[i];
      line[i] = word << 1 | carry;
      carry = word >> 15;
    }
  }
}

int main(void) {
  struct sprite ball;
  uint32_t digest = 0;
  require(read_input(picture, sizeof picture) == sizeof picture, "a whole picture");
  uint32_t seed = mix_bytes(1, picture, 16);
  to_planar(picture, background, WIDTH / 16 * HEIGHT);
  memcpy(screen, background, sizeof screen);
  for (int i = 0; i < HEIGHT; i++) require(get_pixel(i, i) == picture[i * WIDTH + i] >> 4, "the planes hold the picture");
  for (int row = 0; row < 16; row++) {
    int inset = abs(2 * row - 15) / 3;
    ball.mask[row] = 0xffff >> inset & 0xffff << inset;
    for (int plane = 0; plane < PLANES; plane++) ball.planes[row][plane] = next_random(&seed) & ball.mask[row];
  }
  for (int frame = 0; frame < FRAMES; frame++) {
    for (int y = 60; y < HEIGHT; y++) scroll_left(&background[y * LINE_WORDS]);
    for (int i = 0; i < COUNT(screen); i++) screen[i] = background[i];
    for (int i = 0; i < 16; i++) {
      uint32_t place = next_random(&seed);
      draw_sprite(&ball, place & 127, place >> 8 & 63);
      if (i < 8) draw_line(WIDTH / 2, HEIGHT - 1, 16 + (place & 127), place >> 8 & 63, i + frame);
    }
    for (int i = frame % 3; i < COUNT(screen); i += 3) digest = mix(digest, screen[i]);
  }
  report("screen", digest);
  return 0;
}
