/* The warnings that are on unless they are switched off. */
struct point { int x; };
int i, *pi;
long *pl;
const int *fixed;
char c;
[[deprecated]] int old;
[[nodiscard]] int precious(void);
int strange __attribute__((strange));  // warning: the attribute `strange` is unknown
untyped;                         // warning: `int` is assumed
int;                             // warning: declares nothing
struct empty { struct point; };  // warning: declares no member
int names(a, b);                 // warning: have names but no types
int three[2] = {1, 2, 3};        // warning: `int[2]` has no room
struct { struct {} none; } hollow = {1};  // warning: has no room
struct tailed { int count, items[]; } several[] = {{1, {2}}, {3}};  // warning: `int[0]` has no room
char word[2] = "abc";            // warning: too long for `char[2]`
char exact[3] = "abc";
unsigned long long large = 18446744073709551615;  // warning: so large that it is unsigned

void conversions(__builtin_va_list list) {
  pi = pl;                       // warning: converts `long *` to the incompatible `int *`
  pi = fixed;                    // warning: drops a qualifier
  pi = i;                        // warning: makes the pointer `int *` from `int`
  i = pi;                        // warning: makes `int` from the pointer
  c = (char)pi;                  // warning: too narrow to hold a pointer
  c = 300;                       // warning: does not fit in `char`
  c = 255;
  i = pi == pl;                  // warning: is compared with the incompatible
  i = pi == 1;                   // warning: the pointer `int *` is compared with `int`
  i ? pi : pl;                   // warning: incompatible types
  i ? pi : i;                    // warning: one arm has the type
  i = i / 0;                     // warning: division by zero
  i = i << 32;                   // warning: too large for `int`
  i = old;                       // warning: `old` is deprecated
  precious();                    // warning: should be used
  (void)precious();
  __builtin_va_arg(list, char);  // warning: is passed as `int`
  switch (i) { case 2 ... 1:; }  // warning: this range is empty
  later();                       // warning: `later` is not declared
  return 1;                      // warning: this value is dropped
}

static int promised(void);       // warning: is never defined
int (*kept)(void) = promised;
void later(void) {}              // warning: was called as `int ()`

int *addresses(int parameter) {
  i = *(short *)0xff8001;        // warning: at an odd address
  i = *(short *)((char *)&i + 1);          // warning: at an odd address
  i = *(short *)((char *)&parameter + 1);  // warning: at an odd address
  c = *(char *)0xff8001;
  if (i) return;                 // warning: should return a value
  return &parameter;             // warning: ends with the function
}
