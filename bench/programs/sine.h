/* A sine table in 2.14 fixed point, with 256 steps to the turn. */
#ifndef SINE_H
#define SINE_H

#define SINE_SHIFT 14

static short sine_table[256];

/* Bhaskara's approximation, which is good to 0.2%. */
static void make_sine_table(void) {
  for (int angle = 0; angle < 128; angle++) {
    int product = angle * (128 - angle);
    sine_table[angle] = (product << (SINE_SHIFT + 2)) / (20480 - product);
    sine_table[angle + 128] = -sine_table[angle];
  }
}

#define SINE(angle) sine_table[(angle) & 255]
#define COSINE(angle) sine_table[((angle) + 64) & 255]

#endif
