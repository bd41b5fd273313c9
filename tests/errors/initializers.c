/* C17 6.7.9 and 6.5.2.5. */
struct point { int x, y; } p;
struct hidden;
struct tailed { int count, items[]; };
int i, function(void);

int copied = i;                        // error: must be constant
int called[] = {1, function()};        // error: must be constant
short cut = (short)(long)&i;           // error: must be constant
struct point whole = p;                // error: must be constant
struct hidden hidden = {1};            // error: has the incomplete type
int bare[2] = 1;                       // error: `int[2]` cannot be initialised by `int`
short text[] = "narrow";               // error: cannot be initialised by `char[7]`
int *real = 1.5;                       // error: the initialiser cannot convert
int past[2] = {[2] = 1};               // error: outside `int[2]`
int before[] = {[-1] = 1};             // error: outside
int varying[2] = {[i] = 1};            // error: must be an integer constant
int backward[4] = {[3 ... 1] = 1};     // error: is empty
int member[2] = {.x = 1};              // error: has no member `x`
struct point indexed = {[0] = 1};      // error: is not an array
struct point unknown = {.z = {1, 2}};  // error: has no member `z`
char far[] = {[1 << 25] = 1};          // error: cannot reach beyond
char many[] = {[0 ... 1 << 23] = 1};   // error: makes the initialiser too large

void block(int n) {
  static int *local = &n;              // error: must be constant
  int sized[n] = {1};                  // error: a variable-length array cannot be initialised
  struct tailed t = {1, {2}};          // error: only in a static object
  (int[n]){1};                         // error: a compound literal cannot have the type
}
