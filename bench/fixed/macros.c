/* The work of formulas.c, with plain integers and macros. */

#include "bench.h"

typedef long fixed;
#define FIXED(x) ((fixed)((x) * 65536.0))
#define fix_int(a) ((a) >> 16)
#define fix_mul(a, b) ((fixed)((long long)(a) * (b) >> 16))

typedef short fixed8;
#define FIXED8(x) ((fixed8)((x) * 256.0))
#define fix8_add(a, b) ((fixed8)((a) + (b)))
#define fix8_sub(a, b) ((fixed8)((a) - (b)))
#define fix8_mul(a, b) ((fixed8)((long)(a) * (b) >> 8))
#define fix8_div(a, b) ((fixed8)((long)(a) * 256 / (b)))
#define fix8_abs(a) ((fixed8)((a) < 0 ? -(a) : (a)))

typedef struct { fixed x, y; } vec2;
static struct particle { vec2 place, speed; } particles[64];

static uint32_t fall(uint32_t seed) {
  const vec2 gravity = {FIXED(0), FIXED(0.125)};
  for (int i = 0; i < COUNT(particles); i++)
    particles[i].speed = (vec2){next_random(&seed) >> 14, next_random(&seed) >> 14};
  uint32_t digest = 0;
  for (int frame = 0; frame < 50; frame++)
    for (struct particle *p = particles; p < particles + COUNT(particles); p++) {
      p->speed.x = fix_mul(p->speed.x, FIXED(0.984375)) + gravity.x;
      p->speed.y = fix_mul(p->speed.y, FIXED(0.984375)) + gravity.y;
      p->place.x += p->speed.x;
      p->place.y += p->speed.y;
      if (p->place.y > FIXED(200)) p->speed.y = -p->speed.y / 2;
      digest = mix(digest, fix_int(p->place.x) + fix_int(p->place.y));
    }
  return digest;
}

typedef struct { fixed8 x, y, z; } point;
#define dot(u, v) fix8_add(fix8_add(fix8_mul((u).x, (v).x), fix8_mul((u).y, (v).y)), fix8_mul((u).z, (v).z))
#define minor(u, v, a, b) fix8_sub(fix8_mul((u).a, (v).b), fix8_mul((u).b, (v).a))
#define cross(u, v) ((point){minor(u, v, y, z), minor(u, v, z, x), minor(u, v, x, y)})
static point model[100], turned[100];

static uint32_t turn(uint32_t seed) {
  for (int i = 0; i < COUNT(model); i++)
    model[i] = (point){next_random(&seed) & 1023, next_random(&seed) & 1023, next_random(&seed) & 1023};
  fixed8 sine = FIXED8(0), cosine = FIXED8(1);
  uint32_t digest = 0;
  for (int frame = 0; frame < 30; frame++) {
    sine = fix8_add(sine, fix8_mul(cosine, FIXED8(0.125)));
    cosine = fix8_sub(cosine, fix8_mul(sine, FIXED8(0.125)));
    point right = {cosine, fix8_mul(sine, sine), fix8_mul(sine, cosine)};
    point up = {-sine, fix8_mul(cosine, sine), fix8_mul(cosine, cosine)};
    point ahead = cross(right, up);
    for (int i = 0; i < COUNT(model); i++)
      turned[i] = (point){dot(model[i], right), dot(model[i], up), dot(model[i], ahead)};
    for (int i = 0; i < COUNT(model); i++)
      digest = mix(digest, fix8_div(turned[i].x, fix8_add(turned[i].z, FIXED8(32))) + turned[i].y);
  }
  return digest;
}

static uint32_t escape(uint32_t seed) {
  uint32_t digest = 0;
  for (fixed y = -65536 + (seed & 255); y < FIXED(1); y += FIXED(0.125))
    for (fixed x = FIXED(-2); x < FIXED(1); x += FIXED(0.125)) {
      fixed re = x, im = y;
      int steps = 0;
      for (; steps < 20 && fix_mul(re, re) + fix_mul(im, im) < FIXED(4); steps++) {
        fixed next = fix_mul(re, re) - fix_mul(im, im) + x;
        im = fix_mul(2 * re, im) + y;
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
    low = fix8_add(low, fix8_mul(cutoff, band));
    band = fix8_add(band, fix8_mul(cutoff, fix8_sub(fix8_sub(*sample, low), fix8_mul(damping, band))));
    *sample = fix8_abs(low);
  }
}

static uint32_t smooth(uint32_t seed) {
  for (int i = 0; i < COUNT(samples); i++) samples[i] = next_random(&seed) & 1023;
  for (int pass = 1; pass <= 4; pass++) filter(samples, COUNT(samples), FIXED8(0.125) * pass, seed & 255);
  return mix_bytes(0, samples, sizeof samples);
}

#include "tasks.h"
