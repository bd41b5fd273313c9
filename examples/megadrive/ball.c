/* A ball that bounces over a chequered floor, moved by the vertical-blank interrupt.

   cc68k -O2 --machine=megadrive ball.c -o ball.md */
#include <stdint.h>
#include <stdio.h>

#define VDP_DATA (*(volatile uint16_t *)0xc00000)
#define VDP_CONTROL (*(volatile uint16_t *)0xc00004)
#define VDP_COMMAND (*(volatile uint32_t *)0xc00004)
#define WRITE_VIDEO 0x40000000
#define WRITE_COLOURS 0xc0000000

/* Addresses in video memory. */
enum { PLANE = 0xc000, SPRITES = 0xd800, SCROLL = 0xdc00, EMPTY_PLANE = 0xe000 };
enum { WIDTH = 320, HEIGHT = 224, BALL = 32, SPRITE_ORIGIN = 128 };
enum { DARK_TILE = 1, LIGHT_TILE, BALL_TILE };
enum { DARK = 1, LIGHT, SHADES };

static int x = 20, y = 10, x_speed = 2, y_speed;
static volatile int bounces;

static void set_register(int number, int value) { VDP_CONTROL = 0x8000 | number << 8 | value; }
static void start(uint32_t command, uint32_t address) {
  VDP_COMMAND = command | (address & 0x3fff) << 16 | address >> 14;
}

/* The ball is lit from the upper left. Colour 0 is transparent. */
static int ball_colour(int column, int row) {
  int dx = 2 * column + 1 - BALL, dy = 2 * row + 1 - BALL;
  if (dx * dx + dy * dy > BALL * BALL) return 0;
  int shade = ((dx + 12) * (dx + 12) + (dy + 12) * (dy + 12)) / 300;
  return SHADES + (shade < 6 ? shade : 6);
}

static void draw(void) {
  static const uint16_t colours[] = {0x000, 0x622, 0x844, 0xcce, 0x66e, 0x22e, 0x00c, 0x00a, 0x008, 0x006};
  start(WRITE_COLOURS, 0);
  for (unsigned i = 0; i < sizeof colours / sizeof *colours; i++) VDP_DATA = colours[i];

  start(WRITE_VIDEO, 0);
  for (long word = 0; word < 0x8000; word++) VDP_DATA = 0;

  /* A tile is 8 by 8 pixels of four bits. A sprite's tiles go down each column in turn. */
  start(WRITE_VIDEO, 32 * DARK_TILE);
  for (int word = 0; word < 32; word++) VDP_DATA = 0x1111 * (word < 16 ? DARK : LIGHT);
  for (int left = 0; left < BALL; left += 8)
    for (int row = 0; row < BALL; row++)
      for (int column = left, pixels = 0; column < left + 8; column++) {
        pixels = (pixels & 0xfff) << 4 | ball_colour(column, row);
        if (column % 4 == 3) VDP_DATA = pixels;
      }

  start(WRITE_VIDEO, PLANE);
  for (int row = 0; row < 32; row++)
    for (int column = 0; column < 64; column++) VDP_DATA = (row ^ column) & 4 ? LIGHT_TILE : DARK_TILE;
}

__attribute__((interrupt)) void vblank_handler(void) {
  x += x_speed;
  if (x <= 0 || x >= WIDTH - BALL) x_speed = -x_speed;
  if (y + y_speed / 4 > HEIGHT - BALL) y_speed = -y_speed, bounces++;
  else y += y_speed++ / 4;

  start(WRITE_VIDEO, SPRITES);
  VDP_DATA = SPRITE_ORIGIN + y;
  VDP_DATA = 0x0f00; /* four tiles each way, and no next sprite */
  VDP_DATA = BALL_TILE;
  VDP_DATA = SPRITE_ORIGIN + x;
}

int main(void) {
  set_register(2, PLANE >> 10);
  set_register(4, EMPTY_PLANE >> 13);
  set_register(5, SPRITES >> 9);
  set_register(12, 0x81); /* 320 pixels a line */
  set_register(13, SCROLL >> 10);
  set_register(15, 2);    /* each write moves on by a word */
  set_register(16, 0x01); /* planes of 64 by 32 tiles */
  draw();
  set_register(1, 0x64); /* display and vertical-blank interrupt on */

  for (int reported = 0;;) {
    __asm__ volatile("stop #0x2000"); /* waits for an interrupt */
    if (bounces != reported) printf("bounce %d\n", ++reported);
  }
}
