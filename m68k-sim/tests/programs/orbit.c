/* A program to debug. With an argument it follows a null pointer. */
struct point {
  int x, y;
};

static inline __attribute__((always_inline)) int peek(volatile int *pointer) { return *pointer; }

__attribute__((noinline)) int distance(int steps, volatile int *scale) {
  struct point place = {0, 4};
  for (int i = 0; i < steps; i++) place.x += i & 1;
  return place.x / 1000 + place.y * peek(scale);
}

int main(int argc, char **argv) {
  int scale = 2;
  return distance(6000, argc > 1 ? 0 : &scale) + 1;
}
