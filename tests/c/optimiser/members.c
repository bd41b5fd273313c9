/* Two members of one structure do not overlap. What else reaches them still does. */
#include "../check.h"
#include <stdlib.h>

#define APART __attribute__((noinline))

struct buffer { int length; char bytes[4]; int marks[1], after; char rest[2]; };

APART int same_member(struct buffer *a, struct buffer *b, int i) {
  a->length = 1, a->bytes[1] = 2;
  b->length = 10, b->bytes[i] = 20;
  return a->length + a->bytes[1];
}

APART int through_pointers(struct buffer *a, int *length, char *byte) {
  a->length = 1, a->after = 2;
  *length = 10, *byte = 20;
  return a->length + a->after;
}

/* The last array may reach into what follows, and so may one of a single element. */
APART int past_the_end(struct buffer *a, struct buffer *next, int far, int one) {
  next->length = 0, a->after = 0;
  a->rest[far] = 3, a->marks[one] = 4;
  return next->length + a->after;
}

struct pair { short x, y; };
union shifted { struct pair first; struct { short skip; struct pair second; }; };

APART int through_a_union(union shifted *u, union shifted *v) {
  u->first.y = 1;
  v->second.x = 2;
  return u->first.y;
}

struct outer { int head; struct pair inner[2]; int tail; };

APART int nested(struct outer *o, struct pair *p, struct pair whole) {
  o->inner[1].x = 1;
  p->x += 2;
  int seen = o->inner[1].x;
  *p = whole;
  return seen + o->inner[1].x;
}

/* What was read as a member is read again by its address, after a store that only the member excludes. */
APART int reused(void *memory, struct pair *other) {
  short before = ((struct pair *)memory)->x;
  other->y = 7;
  return before + *(short *)memory;
}

int main(void) {
  struct buffer two[2];
  CHECK(same_member(two, two, 1) == 30);
  CHECK(through_pointers(two, &two->length, (char *)(&two->after + 1) - 1) == 30);
  CHECK(past_the_end(two, two + 1, 1 + sizeof(int), 1) == 7);
  union shifted u;
  CHECK(through_a_union(&u, &u) == 2);
  struct outer o;
  CHECK(nested(&o, &o.inner[1], (struct pair){10, 0}) == 13);
  short *cells = calloc(3, sizeof(short));
  CHECK(reused(cells + 1, (struct pair *)cells) == 7);
}
