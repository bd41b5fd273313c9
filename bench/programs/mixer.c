/* A four-channel tracker's mixer: resampling, volume slides, an echo, and clipping to 8 bits. */
#include "bench.h"

#define CHANNELS 4
#define TICK_SAMPLES 250
#define TICKS 72
#define ECHO_LENGTH 1024
#define SAMPLE_LENGTH 1000

struct channel {
  const signed char *sample;
  uint32_t position, step; /* 16.16 fixed point. */
  uint32_t length, loop_length;
  unsigned char volume, fade;
};

static const unsigned short periods[12] = {856, 808, 762, 720, 678, 640, 604, 570, 538, 508, 480, 453};
static signed char samples[CHANNELS * SAMPLE_LENGTH];
static struct channel channels[CHANNELS];
static short echo[ECHO_LENGTH];
static int echo_position;

static void play_note(struct channel *channel, int instrument, int note) {
  int period = periods[note % 12] >> note / 12;
  channel->sample = samples + instrument * SAMPLE_LENGTH;
  channel->position = 0;
  channel->step = (284u << 16) / period;
  channel->length = SAMPLE_LENGTH << 16;
  channel->loop_length = instrument == 0 ? 0 : channel->length / 2;
  channel->volume = 64;
  channel->fade = 2 + instrument;
}

static void mix_channel(struct channel *channel, short *buffer, int count) {
  uint32_t position = channel->position;
  for (int i = 0; i < count; i++) {
    buffer[i] += channel->sample[position >> 16] * channel->volume;
    position += channel->step;
    if (position >= channel->length) {
      if (channel->loop_length == 0) {
        channel->volume = 0;
        break;
      }
      position -= channel->loop_length;
    }
  }
  channel->position = position;
}

static void add_echo(short *buffer, int count) {
  while (count-- > 0) {
    *buffer = *buffer / 2 + echo[echo_position] * 3 / 8;
    echo[echo_position] = *buffer++;
    echo_position = (echo_position + 1) % ECHO_LENGTH;
  }
}

static int convert(const short *buffer, unsigned char *out, int count) {
  int peak = 0;
  for (int i = 0; i < count; i++) {
    int value = buffer[i] >> 5;
    if (value > 127) value = 127;
    if (value < -128) value = -128;
    if (value > peak) peak = value;
    out[i] = value + 128;
  }
  return peak;
}

int main(void) {
  require(read_input(samples, sizeof samples) == sizeof samples, "all instruments");
  uint32_t seed = mix_bytes(1, samples, 16), digest = 0;
  for (int tick = 0; tick < TICKS; tick++) {
    short buffer[TICK_SAMPLES] = {0};
    unsigned char out[TICK_SAMPLES];
    for (int i = 0; i < CHANNELS; i++) {
      struct channel *channel = &channels[i];
      if (tick % 6 == i) play_note(channel, i, next_random(&seed) % 36);
      if (channel->volume > 0) mix_channel(channel, buffer, TICK_SAMPLES);
      channel->volume = channel->volume > channel->fade ? channel->volume - channel->fade : 0;
    }
    add_echo(buffer, TICK_SAMPLES);
    require(convert(buffer, out, TICK_SAMPLES) > 0, "there is sound");
    digest = mix_bytes(digest, out, TICK_SAMPLES);
  }
  report("sound", digest);
  return 0;
}
