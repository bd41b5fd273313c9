/* A walk through a maze, drawn by casting one ray for each column, with textured walls in 8.8 fixed point. */
#include "bench.h"
#include "sine.h"

#define WIDTH 80
#define HEIGHT 64
#define MAP_SIZE 16
#define TEXTURE_SIZE 16
#define ONE 256
#define FRAMES 16

typedef int fixed;

struct hit {
  fixed distance;
  int wall, offset, shaded;
};

static unsigned char map[MAP_SIZE][MAP_SIZE];
static unsigned char textures[4][TEXTURE_SIZE][TEXTURE_SIZE];
static unsigned char screen[HEIGHT * WIDTH];
static struct {
  fixed x, y;
  unsigned char angle;
} player = {8 * ONE + ONE / 2, 8 * ONE + ONE / 2, 0};

static fixed fixed_multiply(fixed a, fixed b) { return a * b >> 8; }

static fixed fixed_divide(fixed a, fixed b) { return a * ONE / b; }

static struct hit cast(fixed ray_x, fixed ray_y) {
  int column = player.x >> 8, row = player.y >> 8;
  fixed delta_x = ray_x ? abs(fixed_divide(ONE, ray_x)) : 0x10000;
  fixed delta_y = ray_y ? abs(fixed_divide(ONE, ray_y)) : 0x10000;
  fixed next_x = fixed_multiply(ray_x < 0 ? player.x & 255 : ONE - (player.x & 255), delta_x);
  fixed next_y = fixed_multiply(ray_y < 0 ? player.y & 255 : ONE - (player.y & 255), delta_y);
  struct hit hit;
  do {
    hit.shaded = next_y < next_x;
    if (hit.shaded) {
      hit.distance = next_y;
      next_y += delta_y;
      row += ray_y < 0 ? -1 : 1;
    } else {
      hit.distance = next_x;
      next_x += delta_x;
      column += ray_x < 0 ? -1 : 1;
    }
    hit.wall = map[row][column];
  } while (!hit.wall);
  fixed along = hit.shaded ? player.x + fixed_multiply(hit.distance, ray_x)
                           : player.y + fixed_multiply(hit.distance, ray_y);
  hit.offset = (along & 255) * TEXTURE_SIZE / ONE;
  return hit;
}

static void draw_column(int x, const struct hit *hit) {
  const unsigned char *texture = textures[hit->wall - 1][hit->offset];
  int height = HEIGHT * ONE / (hit->distance + 1) + 1;
  int top = (HEIGHT - height) / 2, bottom = top + height, y = 0;
  fixed step = TEXTURE_SIZE * ONE / height, v = top < 0 ? -top * step : 0;
  unsigned char *pixel = &screen[x];
  if (bottom > HEIGHT) bottom = HEIGHT;
  for (; y < top; y++, pixel += WIDTH) *pixel = 1;
  for (; y < bottom; y++, pixel += WIDTH, v += step) {
    unsigned char colour = texture[v >> 8 & (TEXTURE_SIZE - 1)];
    *pixel = hit->shaded ? colour >> 1 : colour;
  }
  for (; y < HEIGHT; y++, pixel += WIDTH) *pixel = 2 + y / 8;
}

int main(void) {
  uint32_t seed = read_seed(), digest = 0;
  make_sine_table();
  for (int i = 0; i < MAP_SIZE; i++) {
    for (int j = 0; j < MAP_SIZE; j++) {
      uint32_t choice = next_random(&seed);
      int is_border = i == 0 || j == 0 || i == MAP_SIZE - 1 || j == MAP_SIZE - 1;
      map[i][j] = is_border || (choice & 0x70) == 0 ? 1 + (choice & 3) : 0;
      for (int wall = 0; wall < 4; wall++) textures[wall][i][j] = 64 + 32 * wall + ((i ^ j) << (wall & 1));
    }
  }
  map[8][8] = 0;
  for (int frame = 0; frame < FRAMES; frame++) {
    fixed ahead_x = COSINE(player.angle) >> 6, ahead_y = SINE(player.angle) >> 6;
    for (int x = 0; x < WIDTH; x++) {
      fixed sideways = (2 * x - WIDTH) * 170 / WIDTH;
      struct hit hit = cast(ahead_x - fixed_multiply(ahead_y, sideways), ahead_y + fixed_multiply(ahead_x, sideways));
      draw_column(x, &hit);
    }
    for (int y = frame; y < HEIGHT; y += FRAMES) digest = mix_bytes(digest, &screen[y * WIDTH], WIDTH);
    fixed x = player.x + ahead_x / 3, y = player.y + ahead_y / 3;
    if (map[y >> 8][x >> 8] == 0) {
      player.x = x;
      player.y = y;
    }
    player.angle += 5 + (next_random(&seed) & 15);
  }
  require(map[player.y >> 8][player.x >> 8] == 0, "the player is not in a wall");
  report("screen", digest);
  return 0;
}
