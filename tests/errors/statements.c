/* C17 6.8. */
struct point { int x; } p;
typedef int type;

void tests(double d, int i) {
  if (p) {}                     // error: cannot be tested
  while (p) {}                  // error: cannot be tested
  switch (d) { case 1:; }       // error: cannot test a value of type `double`
  i = type;                     // error: is a type, not a value
}

void jumps(int i) {
  break;                        // error: `break` is outside
  switch (i) { case 0: continue; }  // error: `continue` is outside
  case 1:;                      // error: outside any `switch`
  default:;                     // error: outside any `switch`
  goto nowhere;                 // error: the label `nowhere` is not defined
twice:
twice:;                         // error: the label `twice` is already defined
  switch (i) {
  case 1:
  case 2 - 1:                   // error: already has a `case`
  case 0x100000001:             // error: already has a `case`
  case 0 ... 5:                 // error: already has a `case`
  case i:                       // error: must be an integer constant
  case 1.0:                     // error: must be an integer constant
  default:
  default:;                     // error: already has a `default`
  }
}

void varying(int n) {
  goto forward;
  {
    int array[n];
  forward:                      // error: enters the scope of a variably modified type
  backward:;
  }
  goto backward;                // error: enters the scope
  switch (n) {
    typedef int row[n];
  case 1:;                      // error: enters the scope
  }
}
