/* Prepares a grey picture for a 16-colour screen: contrast, blur, edges, scaling, and error diffusion. */
#include "bench.h"

#define WIDTH 160
#define HEIGHT 100

typedef struct {
  int width, height;
  unsigned char *pixels;
} Image;

static Image new_image(int width, int height) {
  Image image = {width, height, calloc(width, height)};
  require(image.pixels != NULL, "memory");
  return image;
}

static void equalise(Image *image) {
  int histogram[256] = {0}, count = image->width * image->height, below = 0;
  unsigned char levels[256];
  for (int i = 0; i < count; i++) histogram[image->pixels[i]]++;
  for (int level = 0; level < 256; level++) {
    below += histogram[level];
    levels[level] = below * 255 / count;
  }
  require(below == count, "every pixel is counted");
  for (int i = 0; i < count; i++) image->pixels[i] = levels[image->pixels[i]];
}

static void blur(const Image *from, Image *to) {
  int width = from->width;
  for (int y = 1; y < from->height - 1; y++) {
    const unsigned char *above = from->pixels + (y - 1) * width, *row = above + width, *below = row + width;
    for (int x = 1; x < width - 1; x++) {
      int corners = above[x - 1] + above[x + 1] + below[x - 1] + below[x + 1];
      int sides = above[x] + row[x - 1] + row[x + 1] + below[x];
      to->pixels[y * width + x] = (corners + 2 * sides + 4 * row[x] + 8) / 16;
    }
  }
}

static void find_edges(const Image *from, Image *to) {
  int width = from->width;
  for (int i = width; i < width * (from->height - 1); i++) {
    const unsigned char *pixel = &from->pixels[i];
    int strength = abs(pixel[1] - pixel[-1]) + abs(pixel[width] - pixel[-width]);
    to->pixels[i] = strength > 255 ? 255 : strength;
  }
}

static void blend(Image *onto, const Image *layer, unsigned char opacity) {
  for (int i = 0; i < onto->width * onto->height; i++)
    onto->pixels[i] = (onto->pixels[i] * (255 - opacity) + layer->pixels[i] * opacity) >> 8;
}

static void scale(const Image *from, Image *to) {
  int step = (from->width << 16) / to->width;
  unsigned char *out = to->pixels;
  for (int y = 0; y < to->height; y++) {
    const unsigned char *row = from->pixels + y * from->height / to->height * from->width;
    for (int x = 0, position = 0; x < to->width; x++, position += step) *out++ = row[position >> 16];
  }
}

/* Floyd and Steinberg's method. */
static void dither(Image *image) {
  static short errors[2][WIDTH + 2];
  unsigned char *pixel = image->pixels;
  for (int y = 0; y < image->height; y++) {
    short *current = errors[y & 1] + 1, *next = errors[~y & 1] + 1;
    memset(next - 1, 0, sizeof errors[0]);
    for (int x = 0; x < image->width; x++) {
      int value = *pixel + current[x] / 16;
      int level = value < 0 ? 0 : value > 255 ? 15 : value >> 4;
      int error = value - level * 17;
      *pixel++ = level;
      current[x + 1] += error * 7;
      next[x - 1] += error * 3;
      next[x] += error * 5;
      next[x + 1] += error;
    }
  }
}

int main(void) {
  Image picture = new_image(WIDTH, HEIGHT), smooth = new_image(WIDTH, HEIGHT), small = new_image(120, 75);
  require(read_input(picture.pixels, WIDTH * HEIGHT) == WIDTH * HEIGHT, "a whole picture");
  equalise(&picture);
  blur(&picture, &smooth);
  find_edges(&smooth, &picture);
  blend(&smooth, &picture, picture.pixels[0] / 4 + 40);
  scale(&smooth, &small);
  dither(&small);
  report("picture", mix_bytes(0, small.pixels, small.width * small.height));
  return 0;
}
