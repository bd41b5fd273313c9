/* Routes over a tile map: A* with a binary heap, checked against a flood of distances. */
#include "bench.h"

#define WIDTH 40
#define HEIGHT 28
#define UNREACHED 30000
#define ROUTES 10

enum terrain { GRASS, FOREST, SWAMP, ROCK };

struct point {
  int x, y;
};

struct entry {
  short estimate;
  unsigned char x, y;
};

static const int step_cost[] = {[GRASS] = 2, [FOREST] = 3, [SWAMP] = 6};
static const struct point directions[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static unsigned char map[HEIGHT][WIDTH];
static short cost[HEIGHT][WIDTH];
static struct entry heap[4 * WIDTH * HEIGHT];
static int heap_size;

static void push(struct entry entry) {
  int i = heap_size++;
  while (i > 0 && heap[(i - 1) / 2].estimate > entry.estimate) {
    heap[i] = heap[(i - 1) / 2];
    i = (i - 1) / 2;
  }
  heap[i] = entry;
}

static struct entry pop(void) {
  struct entry top = heap[0], last = heap[--heap_size];
  int i = 0;
  for (int child = 1; child < heap_size; child = 2 * i + 1) {
    if (child + 1 < heap_size && heap[child + 1].estimate < heap[child].estimate) child++;
    if (last.estimate <= heap[child].estimate) break;
    heap[i] = heap[child];
    i = child;
  }
  heap[i] = last;
  return top;
}

static int passable(int x, int y) { return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT && map[y][x] != ROCK; }

static void start_at(struct point start) {
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) cost[y][x] = UNREACHED;
  cost[start.y][start.x] = 0;
}

/* Returns whether the step from a tile that cost `so_far` is the best way yet into (x, y). */
static int improve(int x, int y, int so_far) {
  if (!passable(x, y) || so_far + step_cost[map[y][x]] >= cost[y][x]) return 0;
  cost[y][x] = so_far + step_cost[map[y][x]];
  return 1;
}

static int search(struct point start, struct point goal) {
  start_at(start);
  heap_size = 0;
  push((struct entry){0, start.x, start.y});
  while (heap_size > 0) {
    struct entry here = pop();
    if (here.x == goal.x && here.y == goal.y) break;
    for (int d = 0; d < 4; d++) {
      int x = here.x + directions[d].x, y = here.y + directions[d].y;
      if (improve(x, y, cost[here.y][here.x]))
        push((struct entry){cost[y][x] + 2 * (abs(goal.x - x) + abs(goal.y - y)), x, y});
    }
  }
  return cost[goal.y][goal.x];
}

static int flood(struct point start, struct point goal) {
  static struct point queue[2048];
  unsigned head = 0, tail = 0;
  start_at(start);
  queue[tail++] = start;
  while (head != tail) {
    struct point here = queue[head++ % COUNT(queue)];
    for (int d = 0; d < 4; d++) {
      struct point next = {here.x + directions[d].x, here.y + directions[d].y};
      if (improve(next.x, next.y, cost[here.y][here.x])) queue[tail++ % COUNT(queue)] = next;
    }
  }
  return cost[goal.y][goal.x];
}

static struct point random_place(uint32_t *seed) {
  struct point place;
  do {
    place.x = next_random(seed) % WIDTH;
    place.y = next_random(seed) % HEIGHT;
  } while (!passable(place.x, place.y));
  return place;
}

int main(void) {
  static const unsigned char terrains[8] = {GRASS, GRASS, GRASS, GRASS, FOREST, FOREST, SWAMP, ROCK};
  uint32_t seed = read_seed(), digest = 0;
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) map[y][x] = terrains[next_random(&seed) & 7];
  for (int route = 0; route < ROUTES; route++) {
    struct point start = random_place(&seed), goal = random_place(&seed);
    int length = search(start, goal);
    if (route % 3 == 0) require(length == flood(start, goal), "the route is the shortest");
    digest = mix(digest, length);
  }
  report("routes", digest);
  return 0;
}
