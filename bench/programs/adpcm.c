/* Filters a recording, packs it to four bits a sample by adaptive differences, and unpacks it. */
#include "bench.h"

#define MAX_SAMPLES 8000
#define STEPS 89
#define TAPS 8

struct codec {
  int predicted, index;
};

static const short low_pass[TAPS] = {-8, 6, 46, 84, 84, 46, 6, -8};
static const int index_change[8] = {-1, -1, -1, -1, 2, 4, 6, 8};
static int step_sizes[STEPS];
static signed char recording[MAX_SAMPLES];
static short filtered[MAX_SAMPLES], decoded[MAX_SAMPLES];
static unsigned char packed[MAX_SAMPLES / 2];

static void filter(const signed char *in, short *out, int count) {
  for (int i = 0; i + TAPS <= count; i++) {
    int sum = 0;
    for (int tap = 0; tap < TAPS; tap++) sum += in[i + tap] * low_pass[tap];
    out[i] = sum / 2;
  }
}

static int advance(struct codec *codec, int code) {
  int step = step_sizes[codec->index], difference = step >> 3;
  if (code & 4) difference += step;
  if (code & 2) difference += step >> 1;
  if (code & 1) difference += step >> 2;
  codec->predicted += code & 8 ? -difference : difference;
  if (codec->predicted > 32767) codec->predicted = 32767;
  else if (codec->predicted < -32768) codec->predicted = -32768;
  codec->index += index_change[code & 7];
  if (codec->index < 0) codec->index = 0;
  else if (codec->index >= STEPS) codec->index = STEPS - 1;
  return codec->predicted;
}

static int encode_sample(struct codec *codec, int sample) {
  int step = step_sizes[codec->index], difference = sample - codec->predicted, code = 0;
  if (difference < 0) {
    code = 8;
    difference = -difference;
  }
  for (int bit = 4; bit; bit >>= 1, step >>= 1) {
    if (difference >= step) {
      code |= bit;
      difference -= step;
    }
  }
  advance(codec, code);
  return code;
}

static void encode(const short *in, unsigned char *out, int count) {
  struct codec codec = {0, 0};
  for (int i = 0; i < count; i += 2) {
    int first = encode_sample(&codec, in[i]);
    *out++ = first << 4 | encode_sample(&codec, in[i + 1]);
  }
}

static void decode(const unsigned char *in, short *out, int count) {
  struct codec codec = {0, 0};
  for (int i = 0; i < count / 2; i++) {
    *out++ = advance(&codec, in[i] >> 4);
    *out++ = advance(&codec, in[i] & 15);
  }
}

int main(void) {
  int count = read_input(recording, MAX_SAMPLES) & ~1, error = 0, level = 0;
  for (int i = 0, step = 7 * 256; i < STEPS; i++, step += step / 10) step_sizes[i] = step >> 8;
  filter(recording, filtered, count);
  encode(filtered, packed, count);
  decode(packed, decoded, count);
  for (int i = 0; i < count; i++) {
    error += abs(decoded[i] - filtered[i]);
    level += abs(filtered[i]);
  }
  require(error < level / 10, "the sound survives");
  report("error", error);
  report("packed", mix_bytes(0, packed, count / 2));
  return 0;
}
