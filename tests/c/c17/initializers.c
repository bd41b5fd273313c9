/* C17 6.7.9 and 6.5.2.5. Each initialiser is tried on a static and on an automatic object. */
#include "../check.h"
#include <string.h>

struct point { short x, y; };
struct shape { char name[5]; struct point corners[2]; union { long whole; struct point parts; }; };
int cells[4];

#define BOTH(declarator, test, ...) do { \
    { static declarator = __VA_ARGS__; CHECK(test); } \
    { declarator = __VA_ARGS__; CHECK(test); } \
  } while (0)

void soil_the_stack(void) {
  volatile char dirt[600];
  for (int i = 0; i < 600; i++) dirt[i] = 0x55;
}

void constants(void) {
  BOTH(int v, v == 3, {3});
  BOTH(int v[], sizeof v == 24 && v[1] == 2 && v[2] == 0 && v[5] == 6, {1, [4] = 5, 6, [1] = 2,});
  BOTH(int v[][2], sizeof v == 24 && v[1][0] == 3 && v[1][1] == 0 && v[2][0] == 4, {1, 2, {3}, 4});
  BOTH(char v[], sizeof v == 4 && v[2] == 'c', {"a" "bc"});
  BOTH(char v[7], memcmp(v, "ab\0\0\0\0", 7) == 0, "ab");
  BOTH(char v[][3], sizeof v == 6 && v[0][2] == 'c' && v[1][1] == 0, {"abc", "d"});
  BOTH(unsigned short v[], sizeof v == 6 && v[0] == 0xd83d && v[1] == 0xde00, u"\U0001f600");
  BOTH(struct shape v, v.name[1] == 'b' && v.corners[1].x == 3 && v.whole == 5, {"ab", 1, 2, 3, 4, 5});
  BOTH(struct shape v, v.corners[1].y == 2 && v.whole == 3 && !v.name[0], {.corners[1].x = 1, 2, 3});
  BOTH(struct shape v, v.corners[0].x == 0 && v.corners[0].y == 2, {.corners[0].x = 1, .corners[0] = {.y = 2}});
  BOTH(struct shape v, v.whole == 1, {.whole = -1, .parts.y = 1});
  BOTH(struct shape v, v.whole == 0x20001, {.parts.y = 1, .parts.x = 2});
  BOTH(struct shape v, memcmp(v.name, "a\0c\0", 5) == 0, {"abc", .name[1] = 0});
  BOTH(int *v[3], v[0] == 0 && v[1] == cells + 3 && v[2] == &cells[1], {cells, &cells[4] - 1, 1 + cells, [0] = 0});
  BOTH(double v[40], v[0] == 1 && v[1] == 0.25 && v[39] == 0, {1, 1 / 4.0f});
  BOTH(long v[9], v[6] == 7 && v[8] == 0, {1, 2, 3, 4, 5, 6, 7});
  BOTH(_Bool v, v == 1, cells);
}

struct point *outside = &(struct point){.y = 2};

int main(void) {
  soil_the_stack();
  constants();

  struct point corner = {outside->y, outside->y + 1};
  struct shape shape = {{'a' + corner.x}, {corner, {corner.y}}, {.parts = corner}};
  CHECK(shape.name[0] == 'c' && shape.corners[0].y == 3 && shape.corners[1].y == 0 && shape.parts.x == 2);
  corner = (struct point){corner.y, corner.x};
  CHECK(corner.x == 3 && corner.y == 2 && sizeof (int[]){[2] = 1} == 12);
  for (int i = 0; i < 3; i++) {
    int *fresh = (int[2]){i};
    CHECK(fresh[0] == i && fresh[1]++ == 0);
  }
  void *itself[] = {itself, 0};
  CHECK(itself[0] == itself);
}
