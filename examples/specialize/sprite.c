/* A general routine for masked sprites becomes a compiled sprite: one store for each pixel that is not clear. */
#include "specialize.h"

#define SCREEN_WIDTH 64
#define CLEAR ' '

typedef struct {
  int width, height;
  const char *pixels;
} Sprite;

KNOWN(1) void draw(const Sprite *sprite, char *screen) {
  const char *pixel = sprite->pixels;
  for (int y = 0; y < sprite->height; y++, screen += SCREEN_WIDTH)
    for (int x = 0; x < sprite->width; x++, pixel++)
      if (*pixel != CLEAR) screen[x] = *pixel;
}

static const Sprite ship = {16, 10,
                            "       ##       "
                            "      #oo#      "
                            "      #oo#      "
                            "     ######     "
                            " #  ##++++##  # "
                            " # ###++++### # "
                            " ############## "
                            " ### ###### ### "
                            " #    *  *    # "
                            "      *  *      "};

static const Sprite rock = {8, 5,
                            "  ####  "
                            " ##..## "
                            "##....##"
                            " ##..###"
                            "  ###   "};

static char screen[12][SCREEN_WIDTH];

int main(int argc, char **argv) {
  int frames = argument(argc, argv, 2000);
  for (int frame = 0; frame < frames; frame++) {
    draw(&ship, &screen[frame & 1][frame & 32]);
    draw(&rock, &screen[frame & 7][frame & 48]);
  }
  unsigned sum = 0;
  for (const char *pixel = screen[0]; pixel < screen[0] + sizeof screen; pixel++) sum = sum * 3 + *pixel;
  printf("%u\n", sum);
}
