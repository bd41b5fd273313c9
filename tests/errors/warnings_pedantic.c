/* The constraints of C17 that GNU C lifts. */
// flags: -Wpedantic
struct unended { int last };        // warning: needs a `;` too
enum early *early;                  // warning: used before it is defined
enum { LARGE = 0x80000000 };        // warning: must fit in `int`
struct empty {};                    // warning: needs a named member
int none[0];                        // warning: no arrays of length 0
struct tailed { int count, items[]; };
struct tailed many[2];              // warning: cannot be an element
struct holder { struct tailed t; }; // warning: cannot be a member

void pointers(void *any) {
  any++;                            // warning: gives `void` no size
  any = pointers;                   // warning: has no conversion
  any ? pointers(any) : 0;          // warning: both arms are `void` or neither
}
