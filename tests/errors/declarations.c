/* C17 6.7.1 to 6.7.8: specifiers and declarators. */
struct hidden;
typedef int number;
int length;

static extern int two_classes;    // error: only one storage class
int float two_types;              // error: `float` follows another type
long char long_char;              // error: do not go together
unsigned double unsigned_double;  // error: do not go together
number long sized_name;           // error: do not go together
signed unsigned two_signs;        // error: only once
long short two_sizes;             // error: `short` follows another size
long long long three_longs;       // error: `long` follows another size
restrict int not_a_pointer;       // error: `restrict` cannot qualify
inline int not_a_function;        // error: `inline` is for functions
auto int automatic;               // error: cannot be `auto` or `register`
numbr misspelt;                   // error: `numbr` is not a type; did you mean `number`?
int *;                            // error: needs a name

_Alignas(3) int odd;              // error: power of two
_Alignas(1 << 29) int vast;       // error: too large
_Alignas(1) int weaker;           // error: cannot weaken
_Alignas(length) int varying;     // error: an alignment must be an integer constant
_Alignas(2) typedef int aligned;  // error: cannot apply to a typedef

int negative[-1];                 // error: cannot be negative
int fraction[1.5];                // error: cannot have the type `double`
char longer[1LL << 40];           // error: too large
int larger[0x7fffffff];           // error: too large
int outside[length];              // error: lengths must be constant
void voids[2];                    // error: cannot have elements of type `void`
int rows[2][];                    // error: cannot have elements of type `int[]`
int functions[2](void);           // error: cannot have elements
int gives_array(void)[2];         // error: cannot return `int[2]`
int gives_function(void)(void);   // error: cannot return
int qualified[const 2];           // error: only the outermost array of a parameter
void inner(int a[2][static 2]);   // error: only the outermost array of a parameter

void named_void(void v);          // error: `void` must be the only parameter
void second_void(int, void);      // error: `void` must be the only parameter
void constant(const void);        // error: has no qualifiers
void (*restrict callback)(void);  // error: a pointer to a function
void twice(int a, int a);         // error: `a` is already declared
void stored(static int a);        // error: the only storage class for a parameter
void inlined(inline int a);       // error: a parameter cannot be `inline`

typedef long number;              // error: already declared in this scope
typedef int valued = 1;           // error: is not an object

_Static_assert(sizeof(int) == 1, "tiny");  // error: static assertion failed: tiny
_Static_assert(length, "");                // error: must be an integer constant

void block(int parameter) {
  int parameter;                  // error: already declared
  int unspecified[*];             // error: only in a prototype
  struct hidden object;           // error: has the incomplete type
  int open[];                     // error: has the incomplete type `int[]`
  static int sized[length];       // error: its size must be constant
  static int local(void);         // error: cannot have this storage class here
  for (static int i;;)            // error: only automatic variables
    ;
}
