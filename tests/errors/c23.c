/* The constraints of C23. */
// flags: -std=c23
int i, none();
constexpr int unset;                 // error: needs an initialiser
enum real : float { ONE };           // error: cannot be based on `float`
enum byte : unsigned char { BIG = 256 };  // error: does not fit
thread_local int own;                // error: `thread_local` is not supported

void block(void) {
  constexpr int varying = i;         // error: must be constant
  none(1);                           // error: too many arguments
  undeclared();                      // error: is not declared
}
