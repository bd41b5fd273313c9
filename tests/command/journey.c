/* A program to debug. The tests know its lines by their comments. */
enum heading { NORTH, EAST = 5, WEST = -2 };

typedef struct place {
  short x, y;
  enum heading heading;
  unsigned is_wet : 1;
  int depth : 5;
  const char *name;
  struct place *next;
  union {
    float speed;
    unsigned char bytes[4];
  };
} Place;

static long long odometer = 5000000000;
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
volatile int sink;

__attribute__((noinline)) int arrive(Place place, char mark) {
  static int visits = 40;
  int step = 1;
  visits++;
  for (int i = 7; i < 8; i++) {
    double step = 2.5;
    sink = i + step + mark; /* inner */
  }
  return place.x + step + visits + odometer % 2; /* outer */
}

__attribute__((noinline)) int travel(int legs, int size) {
  char luggage[size];
  Place home = {3, -4, EAST, 1, -3, "home", &home, {1.5f}};
  luggage[0] = sink;
  sink = legs ? travel(legs - 1, size + 3) : arrive(home, 'q'); /* onward */
  return sink + luggage[0];
}

int main(void) {
  return travel(1, 10) - 45 + grid[0][sink - 45] - 1; /* start */
}
