/* Cuts a picture into 4-bit tiles, shares those that repeat or mirror, and draws the scrolling map. */
#include "bench.h"

#define WIDTH 160
#define HEIGHT 96
#define COLUMNS (WIDTH / 8)
#define ROWS (HEIGHT / 8)
#define FLIP_X 0x0800
#define FLIP_Y 0x1000
#define TILE_NUMBER 0x07ff
#define FRAMES 6

typedef struct {
  uint32_t rows[8];
} Tile;

static uint8_t picture[HEIGHT][WIDTH], screen[HEIGHT][WIDTH];
static Tile tiles[ROWS * COLUMNS];
static int tile_count;
static uint16_t map[ROWS][COLUMNS];

static void cut(Tile *tile, int left, int top) {
  for (int y = 0; y < 8; y++) {
    uint32_t row = 0;
    for (int x = 0; x < 8; x++) row = row << 4 | picture[top + y][left + x];
    tile->rows[y] = row;
  }
}

static uint32_t mirror(uint32_t row) {
  row = row << 16 | row >> 16;
  row = (row & 0x00ff00ff) << 8 | (row >> 8 & 0x00ff00ff);
  return (row & 0x0f0f0f0f) << 4 | (row >> 4 & 0x0f0f0f0f);
}

static uint32_t tile_row(const Tile *tile, uint16_t flips, int y) {
  uint32_t row = tile->rows[flips & FLIP_Y ? 7 - y : y];
  return flips & FLIP_X ? mirror(row) : row;
}

static int same(const Tile *a, const Tile *b) {
  for (int y = 0; y < 8; y++)
    if (a->rows[y] != b->rows[y]) return 0;
  return 1;
}

static uint16_t intern(const Tile *tile) {
  for (uint16_t flips = 0; flips <= (FLIP_X | FLIP_Y); flips += FLIP_X) {
    Tile flipped;
    for (int y = 0; y < 8; y++) flipped.rows[y] = tile_row(tile, flips, y);
    for (int i = 0; i < tile_count; i++)
      if (same(&tiles[i], &flipped)) return i | flips;
  }
  tiles[tile_count] = *tile;
  return tile_count++;
}

static void draw_line(uint8_t *out, int scroll_x, int y, const uint8_t *palette) {
  uint8_t line[WIDTH + 8], *pixel = line;
  for (int i = 0; i <= COLUMNS; i++) {
    uint16_t entry = map[y / 8][(scroll_x / 8 + i) % COLUMNS];
    uint32_t row = tile_row(&tiles[entry & TILE_NUMBER], entry, y % 8);
    for (int x = 0; x < 8; x++, row <<= 4) *pixel++ = palette[row >> 28];
  }
  memcpy(out, line + scroll_x % 8, WIDTH);
}

static void draw(int frame) {
  uint8_t palette[16];
  for (int colour = 0; colour < 16; colour++) palette[colour] = (colour + frame) & 15;
  for (int y = 0; y < HEIGHT; y++) draw_line(screen[y], frame * (3 + y / 32), (y + 2 * frame) % HEIGHT, palette);
}

int main(void) {
  uint32_t digest = 0;
  require(read_input(picture, sizeof picture) == sizeof picture, "a whole picture");
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) picture[y][x] >>= 4;
  for (int row = 0; row < ROWS; row++) {
    for (int column = 0; column < COLUMNS; column++) {
      Tile tile;
      cut(&tile, column * 8, row * 8);
      map[row][column] = intern(&tile);
    }
  }
  draw(0);
  require(memcmp(screen, picture, sizeof screen) == 0, "the map draws the picture");
  for (int frame = 1; frame < FRAMES; frame++) {
    draw(frame);
    for (int y = frame; y < HEIGHT; y += FRAMES) digest = mix_bytes(digest, screen[y], WIDTH);
  }
  report("tiles", tile_count);
  report("screen", digest);
  return 0;
}
