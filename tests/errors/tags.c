/* C17 6.7.2.1 to 6.7.2.3: structures, unions and enumerations. */
int length;
struct point { int x; };
struct point { int y; };              // error: `struct point` is already defined
union point *wrong_kind;              // error: is the tag of `struct point`
struct nest { struct nest { int x; } inner; };  // error: already defined
struct itself { struct itself inner; };         // error: a member cannot have the type `struct itself`
struct huge { char a[0x7fffffff], b[2]; };      // error: too large

struct members {
  int twice;
  struct { int twice; };              // error: two members named `twice`
  int function(void);                 // error: a member cannot have the type
  static int stored;                  // error: no storage class
  int *;                              // error: a member needs a name
  int unended int next;               // error: needs a `;`
};

struct bits {
  float real : 1;                     // error: a bit-field cannot have the type `float`
  int negative : -1;                  // error: cannot be negative
  char wide : 9;                      // error: fewer than 9 bits
  _Bool truth : 2;                    // error: fewer than 2 bits
  int empty : 0;                      // error: cannot have a name
  int varying : length;               // error: must be an integer constant
  _Alignas(2) int aligned : 1;        // error: cannot apply to a bit-field
};

struct not_last { int open[], after; };   // error: an array without a length
struct alone { int open[]; };             // error: an array without a length
union shared { int first, open[]; };      // error: an array without a length

enum colour { RED };
enum colour { GREEN };                // error: already defined
enum point { BLUE };                  // error: already defined
enum { RED };                         // error: `RED` is already declared
enum { VARYING = length };            // error: must be an integer constant
enum { LAST = -1ULL, BEYOND };        // error: `BEYOND` does not fit // error: no integer type holds
enum { LOW = -1, HIGH = -1ULL };      // error: no integer type holds
enum *nameless;                       // error: needs a tag or a list
enum early *early;
enum early { NEGATIVE = -1 };         // error: was used before this definition
