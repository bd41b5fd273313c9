/* A spinning torus in fixed point: rotation, perspective, hidden faces, a depth sort, and flat-shaded triangles. */
#include "bench.h"
#include "sine.h"

#define WIDTH 128
#define HEIGHT 96
#define RINGS 8
#define SIDES 8
#define VERTICES (RINGS * SIDES)
#define FRAMES 8

typedef struct {
  short x, y, z;
} Vector;

typedef struct {
  short m[3][3];
} Matrix;

typedef struct {
  const Vector *corners[3];
  int depth;
  unsigned char shade;
} Face;

static Vector model[VERTICES], projected[VERTICES];
static Face faces[2 * VERTICES];
static int face_count;
static unsigned char screen[HEIGHT][WIDTH];

static Matrix multiply(const Matrix *a, const Matrix *b) {
  Matrix product;
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 3; j++) {
      int sum = 0;
      for (int k = 0; k < 3; k++) sum += a->m[i][k] * b->m[k][j];
      product.m[i][j] = sum >> SINE_SHIFT;
    }
  }
  return product;
}

static Matrix rotation(int pitch, int yaw) {
  const short one = 1 << SINE_SHIFT;
  Matrix x = {{{one, 0, 0}, {0, COSINE(pitch), -SINE(pitch)}, {0, SINE(pitch), COSINE(pitch)}}};
  Matrix y = {{{COSINE(yaw), 0, SINE(yaw)}, {0, one, 0}, {-SINE(yaw), 0, COSINE(yaw)}}};
  return multiply(&x, &y);
}

static void project(const Matrix *matrix, const Vector *from, Vector *to, int count) {
  for (; count > 0; count--, from++, to++) {
    short x = (matrix->m[0][0] * from->x + matrix->m[0][1] * from->y + matrix->m[0][2] * from->z) >> SINE_SHIFT;
    short y = (matrix->m[1][0] * from->x + matrix->m[1][1] * from->y + matrix->m[1][2] * from->z) >> SINE_SHIFT;
    short z = (matrix->m[2][0] * from->x + matrix->m[2][1] * from->y + matrix->m[2][2] * from->z) >> SINE_SHIFT;
    to->z = z + 1024;
    to->x = WIDTH / 2 + x * 128 / to->z;
    to->y = HEIGHT / 2 - y * 128 / to->z;
  }
}

/* Keeps the faces in order from far to near. */
static void add_face(const Vector *a, const Vector *b, const Vector *c) {
  int area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
  if (area <= 0) return;
  Face face = {{a, b, c}, (a->z + b->z + c->z) / 3, area > 500 ? 63 : 1 + area / 8};
  int i = face_count++;
  for (; i > 0 && faces[i - 1].depth < face.depth; i--) faces[i] = faces[i - 1];
  faces[i] = face;
}

static void trace_edge(const Vector *from, const Vector *to, short *edge) {
  int x = from->x * 256 + 128, step = (to->x - from->x) * 256 / (to->y - from->y);
  for (int y = from->y; y < to->y; y++, x += step)
    if (y >= 0 && y < HEIGHT) edge[y] = x >> 8;
}

static void fill(const Face *face) {
  static short left[HEIGHT], right[HEIGHT];
  int top = HEIGHT, bottom = 0;
  for (int i = 0; i < 3; i++) {
    const Vector *from = face->corners[i], *to = face->corners[(i + 1) % 3];
    if (from->y < to->y) trace_edge(from, to, right);
    if (from->y > to->y) trace_edge(to, from, left);
    if (from->y < top) top = from->y;
    if (from->y > bottom) bottom = from->y;
  }
  for (int y = top < 0 ? 0 : top; y < bottom && y < HEIGHT; y++) {
    int end = right[y] > WIDTH ? WIDTH : right[y];
    for (int x = left[y] < 0 ? 0 : left[y]; x < end; x++) screen[y][x] = face->shade;
  }
}

static int vertex(int ring, int side) { return ring % RINGS * SIDES + side % SIDES; }

int main(void) {
  uint32_t seed = read_seed(), digest = 0;
  int pitch = seed & 255, yaw = seed >> 8 & 255, drawn = 0;
  make_sine_table();
  for (int i = 0; i < VERTICES; i++) {
    int around = i / SIDES * (256 / RINGS), across = i % SIDES * (256 / SIDES);
    int radius = 280 + (120 * COSINE(across) >> SINE_SHIFT);
    model[i].x = radius * COSINE(around) >> SINE_SHIFT;
    model[i].y = radius * SINE(around) >> SINE_SHIFT;
    model[i].z = 120 * SINE(across) >> SINE_SHIFT;
  }
  for (int frame = 0; frame < FRAMES; frame++) {
    Matrix matrix = rotation(pitch += 11, yaw += 7);
    project(&matrix, model, projected, VERTICES);
    face_count = 0;
    for (int ring = 0; ring < RINGS; ring++) {
      for (int side = 0; side < SIDES; side++) {
        const Vector *near = &projected[vertex(ring, side)], *far = &projected[vertex(ring + 1, side + 1)];
        add_face(near, &projected[vertex(ring + 1, side)], far);
        add_face(near, far, &projected[vertex(ring, side + 1)]);
      }
    }
    memset(screen, 0, sizeof screen);
    for (int i = 0; i < face_count; i++) fill(&faces[i]);
    drawn += face_count;
    for (int y = frame; y < HEIGHT; y += FRAMES) digest = mix_bytes(digest, screen[y], WIDTH);
  }
  require(drawn > 0 && drawn < FRAMES * COUNT(faces), "some faces are hidden");
  report("faces", drawn);
  report("screen", digest);
  return 0;
}
