/* A ball bounces round the Mega Drive's screen, moved by the vertical-blank interrupt.
   Build: cc68k -O2 --machine=megadrive sprite.c -o sprite.md */
#include <stdint.h>
#include <stdio.h>

#define VDP_DATA (*(volatile uint16_t *)0xc00000)
#define VDP_PIXELS (*(volatile uint32_t *)0xc00000)
#define VDP_REGISTER (*(volatile uint16_t *)0xc00004)
#define VDP_COMMAND (*(volatile uint32_t *)0xc00004)

enum { WIDTH = 320, HEIGHT = 224, BALL = 32, SPRITE_ORIGIN = 128 };
enum { PLANE = 0xc000, SPRITES = 0xf000, SCROLL = 0xfc00 };
enum { FLOOR_TILE = 1, BALL_TILE = 2 };

static struct axis {
  int16_t position, speed, limit;
} x = {16, 2, WIDTH - BALL}, y = {40, 3, HEIGHT - BALL};

static volatile uint16_t frames;

static void set_register(int number, int value) { VDP_REGISTER = 0x8000 | number << 8 | value; }
static void write_video_at(uint16_t address) { VDP_COMMAND = 0x40000000 | (address & 0x3fffUL) << 16 | address >> 14; }

static void set_colours(void) {
  static const uint16_t blue_green_red[] = {0x200, 0x622, 0xeee, 0x8ee, 0x2ce, 0x08e, 0x04e, 0x02c, 0x008, 0x004};
  VDP_COMMAND = 0xc0000000;
  for (unsigned i = 0; i < sizeof blue_green_red / sizeof *blue_green_red; i++) VDP_DATA = blue_green_red[i];
}

static int squared(int n) { return n * n; }

static int ball_colour(int column, int row) {
  if (squared(2 * column + 1 - BALL) + squared(2 * row + 1 - BALL) > squared(BALL)) return 0;
  int colour = 2, from_light = squared(column - 11) + squared(row - 10);
  while (colour < 9 && from_light > squared(3 * (colour - 1))) colour++;
  return colour;
}

/* A sprite's tiles go down its columns, and each row of a tile is eight pixels of four bits. */
static void draw_tiles(void) {
  write_video_at(FLOOR_TILE * 32);
  for (int row = 0; row < 8; row++) VDP_PIXELS = row ? 0x10000000 : 0x11111111;
  for (int left = 0; left < BALL; left += 8)
    for (int row = 0; row < BALL; row++) {
      uint32_t pixels = 0;
      for (int column = left; column < left + 8; column++) pixels = pixels << 4 | ball_colour(column, row);
      VDP_PIXELS = pixels;
    }
  write_video_at(PLANE);
  for (int cell = 0; cell < 64 * 32; cell++) VDP_DATA = FLOOR_TILE;
}

static uint16_t move(struct axis *axis) {
  int next = axis->position + axis->speed;
  if (next < 0 || next > axis->limit) axis->speed = -axis->speed;
  axis->position += axis->speed;
  return SPRITE_ORIGIN + axis->position;
}

__attribute__((interrupt)) void vblank_handler(void) {
  write_video_at(SPRITES);
  VDP_DATA = move(&y);
  VDP_DATA = 0x0f00; /* four tiles by four, and the last sprite */
  VDP_DATA = BALL_TILE;
  VDP_DATA = move(&x);
  frames++;
}

int main(void) {
  set_register(2, PLANE >> 10);
  set_register(4, PLANE >> 13);
  set_register(5, SPRITES >> 9);
  set_register(12, 0x81); /* 40 columns */
  set_register(13, SCROLL >> 10);
  set_register(15, 2);    /* each write moves on by a word */
  set_register(16, 0x01); /* planes of 64 tiles by 32 */
  write_video_at(0);
  for (long word = 0; word < 0x8000; word++) VDP_DATA = 0;
  set_colours();
  draw_tiles();
  set_register(1, 0x64); /* the display and its interrupt are on */

  for (;;) {
    __asm__ volatile("stop #0x2000" : : : "memory");
    if (frames == 60) printf("After %d frames the ball is at %d,%d\n", frames, x.position, y.position);
  }
}
