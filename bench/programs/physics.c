/* Floating point without an FPU: planets in `float`, and a linear system and a series in `double`. */
#include <math.h>

#include "bench.h"

#define BODIES 5
#define STEPS 24
#define UNKNOWNS 10

typedef struct {
  float x, y;
} Vector;

typedef struct {
  Vector position, velocity;
  float mass;
} Body;

static Body bodies[BODIES];

static Vector add_scaled(Vector a, Vector b, float factor) { return (Vector){a.x + b.x * factor, a.y + b.y * factor}; }

static Vector difference(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y}; }

static float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }

static void advance(float time) {
  for (int i = 0; i < BODIES; i++) {
    for (int j = i + 1; j < BODIES; j++) {
      Vector apart = difference(bodies[j].position, bodies[i].position);
      float square = dot(apart, apart), pull = time / (square * sqrtf(square));
      bodies[i].velocity = add_scaled(bodies[i].velocity, apart, pull * bodies[j].mass);
      bodies[j].velocity = add_scaled(bodies[j].velocity, apart, -pull * bodies[i].mass);
    }
  }
  for (Body *body = bodies; body < bodies + BODIES; body++)
    body->position = add_scaled(body->position, body->velocity, time);
}

static float angular_momentum(void) {
  float total = 0;
  for (const Body *body = bodies; body < bodies + BODIES; body++)
    total += body->mass * (body->position.x * body->velocity.y - body->position.y * body->velocity.x);
  return total;
}

/* Gauss and Jordan's method. The solution replaces the last column. */
static void solve(double rows[UNKNOWNS][UNKNOWNS + 1]) {
  for (int pivot = 0; pivot < UNKNOWNS; pivot++) {
    double scale = 1.0 / rows[pivot][pivot];
    for (int column = pivot; column <= UNKNOWNS; column++) rows[pivot][column] *= scale;
    for (int row = 0; row < UNKNOWNS; row++) {
      double factor = rows[row][pivot];
      if (row == pivot) continue;
      for (int column = pivot; column <= UNKNOWNS; column++) rows[row][column] -= factor * rows[pivot][column];
    }
  }
}

static double exponential(double x) {
  double sum = 1, term = 1;
  for (int n = 1; fabs(term) > 1e-12; n++) sum += term *= x / n;
  return sum;
}

/* Results are rounded, because the last bits of soft float differ from one library to the next. */
int main(void) {
  static double rows[UNKNOWNS][UNKNOWNS + 1];
  uint32_t seed = read_seed(), digest = 0;
  bodies[0].mass = 1000;
  for (int i = 1; i < BODIES; i++) {
    float radius = 20 * i + (next_random(&seed) & 7);
    bodies[i] = (Body){{radius, 0}, {0, sqrtf(bodies[0].mass / radius)}, 0.25f * i};
  }
  float before = angular_momentum();
  for (int step = 0; step < STEPS; step++) advance(0.25f);
  require(fabsf(angular_momentum() - before) < before * 0.001f, "angular momentum is kept");
  for (int i = 1; i < BODIES; i++) digest = mix(digest, (int)bodies[i].position.y);
  report("planets", digest);

  for (int row = 0; row < UNKNOWNS; row++) {
    for (int column = 0; column < UNKNOWNS; column++) {
      rows[row][column] = (next_random(&seed) & 255) / 100.0 + (row == column ? 30 : 0);
      rows[row][UNKNOWNS] += rows[row][column] * (column + 1);
    }
  }
  solve(rows);
  double total = 0;
  for (int row = 0; row < UNKNOWNS; row++) {
    require(fabs(rows[row][UNKNOWNS] - (row + 1)) < 1e-9, "the solution");
    total += exponential(rows[row][UNKNOWNS] / 4);
  }
  report("series", (uint32_t)(total * 1e6));
  return 0;
}
