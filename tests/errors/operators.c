/* C17 6.5: what the operators take. */
struct point { int x, y; unsigned flag : 1; } p, make(void);
struct hidden *hidden;
struct other { int x; } o;
int i, *pi, array[3], function(int);
long *pl;
double d;
void *pv, nothing(void);
int (*open_array)[];

void arithmetic(void) {
  i = p + 1;        // error: cannot take `struct point` and `int`
  i = d % 2;        // error: cannot take `double` and `int`
  i = d << 1;       // error: cannot take `double` and `int`
  i = pi & 1;       // error: cannot take `int *` and `int`
  pi = pi + pi;     // error: cannot take `int *` and `int *`
  pi = pi + d;      // error: cannot take `int *` and `double`
  pi = 1 - pi;      // error: cannot take `int` and `int *`
  i = pi - pl;      // error: cannot take `int *` and `long *`
  hidden++;         // error: `struct hidden` is an incomplete type, so it has no size
  open_array += 1;  // error: `int[]` is an incomplete type
  i = -pi;          // error: cannot take `int *`
  i = ~d;           // error: cannot take `double`
  i = nothing() + 1;  // error: cannot take `void` and `int`
}

void tests(void) {
  i = !p;           // error: `struct point` cannot be tested
  i = p && i;       // error: cannot be tested
  i = p ? 1 : 2;    // error: cannot be tested
  i = p == p;       // error: `struct point` cannot be compared with `struct point`
  i = pi < d;       // error: cannot be compared
  i ? p : o;        // error: do not go together
  i ? pi : d;       // error: do not go together
}

void addresses(void) {
  register int r, bytes[2];
  pi = &1;          // error: only an lvalue or a function has an address
  pi = &make().x;   // error: only an lvalue
  pv = &p.flag;     // error: a bit-field has no address
  pi = &r;          // error: `register` has no address
  pi = bytes;       // error: an array declared `register`
  i = *i;           // error: `int` is not a pointer
  i = i[1];         // error: `int` cannot be indexed by `int`
  i = pi[d];        // error: cannot take `int *` and `double`
  *hidden;          // error: incomplete type, so it has no value
}

void members(void) {
  i = i.x;          // error: `int` is not a structure or union
  i = p->x;         // error: `struct point` is not a pointer
  i = hidden->x;    // error: so it has no members
  i = p.flga;       // error: no member `flga`; did you mean `flag`?
}

void casts_and_sizes(void) {
  i = (int)p;            // error: `struct point` cannot be cast to `int`
  p = (struct point)i;   // error: cannot be cast
  pi = (int *)d;         // error: `double` cannot be cast to `int *`
  d = (double)pi;        // error: cannot be cast
  (int[3])array;         // error: cannot be cast to `int[3]`
  i = sizeof(struct hidden);    // error: has no size
  i = sizeof p.flag;            // error: a bit-field has no size
  i = _Alignof(struct hidden);  // error: has no alignment
  i = (static int)1;     // error: only type specifiers and qualifiers
  i = (int named)1;      // error: declares no name
}
