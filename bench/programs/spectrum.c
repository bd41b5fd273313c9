/* A spectrum analyser: a window, a fixed-point FFT, and integer square roots for the bars. */
#include "bench.h"
#include "sine.h"

#define POINTS 256
#define BARS 16
#define MAX_SAMPLES 6144

typedef struct {
  short re, im;
} Complex;

static signed char recording[MAX_SAMPLES];

static void reorder(Complex *data, int count) {
  for (int i = 1, j = 0; i < count; i++) {
    int bit = count >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
    if (i < j) {
      Complex kept = data[i];
      data[i] = data[j];
      data[j] = kept;
    }
  }
}

/* Halves the values at each stage, so that they stay within 16 bits. */
static void transform(Complex *data, int count) {
  reorder(data, count);
  for (int half = 1; half < count; half *= 2) {
    int angle_step = 128 / half;
    for (int k = 0; k < half; k++) {
      short cosine = COSINE(k * angle_step), sine = -SINE(k * angle_step);
      for (int i = k; i < count; i += 2 * half) {
        Complex *a = &data[i], *b = &data[i + half];
        int re = (b->re * cosine - b->im * sine) >> SINE_SHIFT;
        int im = (b->re * sine + b->im * cosine) >> SINE_SHIFT;
        b->re = (a->re - re) >> 1;
        b->im = (a->im - im) >> 1;
        a->re = (a->re + re) >> 1;
        a->im = (a->im + im) >> 1;
      }
    }
  }
}

static unsigned square_root(unsigned value) {
  unsigned root = 0;
  for (unsigned bit = 1u << 30; bit != 0; bit >>= 2) {
    if (value >= root + bit) {
      value -= root + bit;
      root = (root >> 1) + bit;
    } else {
      root >>= 1;
    }
  }
  return root;
}

int main(void) {
  int count = read_input(recording, MAX_SAMPLES);
  unsigned bars[BARS] = {0};
  uint32_t digest = 0;
  make_sine_table();
  for (int start = 0; start + POINTS <= count; start += POINTS) {
    Complex data[POINTS];
    for (int i = 0; i < POINTS; i++) {
      short window = ((1 << SINE_SHIFT) - COSINE(i)) / 2;
      data[i].re = recording[start + i] * window >> 7;
      data[i].im = 0;
    }
    transform(data, POINTS);
    for (int bar = 0; bar < BARS; bar++) bars[bar] -= bars[bar] / 4;
    for (int i = 0; i < POINTS / 2; i++)
      bars[i * BARS / (POINTS / 2)] += square_root(data[i].re * data[i].re + data[i].im * data[i].im);
    for (int bar = 0; bar < BARS; bar++) digest = mix(digest, bars[bar]);
  }
  require(bars[0] > 4 * bars[BARS - 1], "the tones are low");
  report("bars", digest);
  return 0;
}
