/* Fixed-point work with `#import <fixed>`. macros.c does the same with macros. The input names the task. */

#include "bench.h"
#import <fixed>

static struct particle { vec2 place, speed; } particles[64];

static uint32_t fall(uint32_t seed) {
  const vec2 gravity = {FIXED(0), FIXED(0.125)};
  for (int i = 0; i < COUNT(particles); i++)
    particles[i].speed = (vec2){{next_random(&seed) >> 14}, {next_random(&seed) >> 14}};
  uint32_t digest = 0;
  for (int frame = 0; frame < 50; frame++)
    for (struct particle *p = particles; p < particles + COUNT(particles); p++) {
      p->speed = p->speed * FIXED(0.984375) + gravity;
      p->place += p->speed;
      if (p->place.y > 200) p->speed.y = -p->speed.y / 2;
      digest = mix(digest, (int)p->place.x + (int)p->place.y);
    }
  return digest;
}

vector3 point(fixed8);
static point model[100], turned[100];

static uint32_t turn(uint32_t seed) {
  for (int i = 0; i < COUNT(model); i++)
    model[i] = (point){{next_random(&seed) & 1023}, {next_random(&seed) & 1023}, {next_random(&seed) & 1023}};
  fixed8 sine = FIXED8(0), cosine = FIXED8(1);
  uint32_t digest = 0;
  for (int frame = 0; frame < 30; frame++) {
    sine += cosine * FIXED8(0.125);
    cosine -= sine * FIXED8(0.125);
    point right = {cosine, sine * sine, sine * cosine}, up = {-sine, cosine * sine, cosine * cosine};
    point ahead = right cross up;
    for (int i = 0; i < COUNT(model); i++) turned[i] = (point){model[i] dot right, model[i] dot up, model[i] dot ahead};
    for (int i = 0; i < COUNT(model); i++) digest = mix(digest, (turned[i].x / (turned[i].z + 32)).raw + turned[i].y.raw);
  }
  return digest;
}

static uint32_t escape(uint32_t seed) {
  uint32_t digest = 0;
  for (fixed y = {-65536 + (seed & 255)}; y < 1; y += FIXED(0.125))
    for (fixed x = FIXED(-2); x < 1; x += FIXED(0.125)) {
      fixed re = x, im = y;
      int steps = 0;
      for (; steps < 20 && re * re + im * im < 4; steps++) {
        fixed next = re * re - im * im + x;
        im = 2 * re * im + y;
        re = next;
      }
      digest = mix(digest, steps);
    }
  return digest;
}

static fixed8 samples[2000];

static void filter(fixed8 *sample, int count, fixed8 cutoff, fixed8 damping) {
  fixed8 low = FIXED8(0), band = FIXED8(0);
  for (; count > 0; count--, sample++) {
    low += cutoff * band;
    band += cutoff * (*sample - low - damping * band);
    *sample = |low|;
  }
}

static uint32_t smooth(uint32_t seed) {
  for (int i = 0; i < COUNT(samples); i++) samples[i].raw = next_random(&seed) & 1023;
  for (int pass = 1; pass <= 4; pass++) filter(samples, COUNT(samples), FIXED8(0.125) * pass, (fixed8){seed & 255});
  return mix_bytes(0, samples, sizeof samples);
}

#include "tasks.h"
