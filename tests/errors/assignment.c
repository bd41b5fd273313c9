/* C17 6.5.16 and 6.5.2.2: what can be assigned, and passed. */
struct point { int x; } p;
struct frozen { struct { const int x; } inner; } f, g;
struct hidden *hidden, incomplete(void);
const int fixed = 1, *to_fixed;
const struct point origin;
int i, *pi, array[3], one(int), some(int, ...), any();
double d;
void nothing(void);

void places(void) {
  1 = i;              // error: must be an lvalue
  (i + 1)++;          // error: must be an lvalue
  (long)i += 1;       // error: must be an lvalue
  array = 0;          // error: an array cannot be assigned to
  one = 0;            // error: `int (int)` cannot be assigned to
  *hidden = *hidden;  // error: `struct hidden` cannot be assigned to
  fixed = 2;          // error: `const int` is read-only
  --*to_fixed;        // error: is read-only
  origin.x = 1;       // error: is read-only
  f = g;              // error: has a read-only member
}

void values(void) {
  i = p;              // error: the assignment cannot convert `struct point` to `int`
  p = f;              // error: cannot convert `struct frozen` to `struct point`
  pi = d;             // error: cannot convert `double` to `int *`
  i = nothing();      // error: cannot convert `void` to `int`
  p++;                // error: cannot take `struct point` and `int`
  pi *= 2;            // error: cannot take `int *` and `int`
}

void calls(void) {
  i();                // error: `int` cannot be called
  one();              // error: too few arguments: `int (int)` takes 1
  one(1, 2);          // error: too many arguments
  some();             // error: too few arguments
  one(p);             // error: passing this argument cannot convert
  any(nothing());     // error: a void expression cannot be an argument
  incomplete();       // error: the result has the incomplete type
}

int generic(int n) {
  _Generic(d, int: 1);                      // error: no association for `double`
  _Generic(i, default: 1, default: 2);      // error: two defaults
  _Generic(i, int: 1, signed: 2);           // error: two associations for `int`
  _Generic(i, int: 1, struct hidden: 2);    // error: cannot select on `struct hidden`
  _Generic(i, int: 1, int(*)[n]: 2);        // error: cannot select on
  return p;                                 // error: the return cannot convert
}
