/* C17 6.2.2, 6.2.7 and 6.9: declarations of one name, and definitions. */
struct hidden;
struct hidden never_completed;  // error: has the incomplete type

int object;
long object;                    // error: is declared as `long` here, but was `int` before
int array[2];
int array[3];                   // error: is declared as `int[3]` here
int narrow();
int narrow(char);               // error: is declared as
int external(void);
static int external(void);      // error: `static` in one declaration and external in another
static int internal;
int internal;                   // error: `static` in one declaration
int defined = 1;
int defined = 2;                // error: already defined
void body(void) {}
void body(void) {}              // error: already defined
typedef int name;
int name;                       // error: without linkage

void block(int n) {
  extern int given = 1;         // error: cannot be initialised
  extern int (*varying)[n];     // error: cannot be variably modified
  int local;
  extern int local;             // error: without linkage
}

register void stored(void) {}           // error: cannot have this storage class
struct hidden gives(void) {}            // error: returns the incomplete type
void takes(struct hidden parameter) {}  // error: has the incomplete type
void unspecified(int (*rows)[*]) {}     // error: only in a prototype
void stranger(a) int b; {}              // error: `b` is not a parameter
void repeated(a) int a, a; {}           // error: declared twice
void promised(long);
void promised(a) double a; {}           // error: but `long` in the prototype
void enormous(void) {                   // error: are too large
  char first[0x30000000], second[0x30000000];
}
