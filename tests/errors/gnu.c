/* The constraints of GNU C. */
struct large { int a[4]; unsigned flag : 1; } large;
int outside = ({ 1; });                              // error: only inside a function
void *label = &&nowhere;                             // error: outside any function
int section __attribute__((section(1)));             // error: cannot take these arguments
struct large sized __attribute__((mode(QI)));        // error: this mode cannot apply
static int hidden __attribute__((weak));             // error: cannot be weak
int second __attribute__((alias("absent")));         // error: does not define
int wide asm(L"name");                               // error: a wide string
register double pair asm("d2");                      // error: does not fit in a register
register int given asm("d4") = 1;                    // error: cannot be initialised
#pragma pack(pop)                                    // error: `#pragma pack` takes

int block(int n, __builtin_va_list list) {
  int local __attribute__((section("x")));           // error: is automatic
  __auto_type *deduced = &n;                         // error: can be deduced only
  __auto_type unset;                                 // error: can be deduced only
  typeof(large.flag) copy;                           // error: cannot apply to a bit-field
  __builtin_va_start(list, n);                       // error: needs a function with `...`
  __builtin_va_end();                                // error: `__builtin_va_end` cannot take these arguments
  __builtin_va_arg(n, int);                          // error: needs a `va_list`
  __builtin_va_arg(list, void);                      // error: an argument cannot have the type `void`
  __builtin_offsetof(struct large, flag);            // error: a bit-field has no offset
  __builtin_choose_expr(n, 1, 2);                    // error: must be an integer constant
  __builtin_isnan(n);                                // error: cannot take these arguments
  asm("" : "d"(n));                                  // error: starts with `=` or `+`
  asm("" : "=d"(n + 1));                             // error: must be an lvalue
  asm("" : : "m"(n + 1));                            // error: an operand in memory must be an lvalue
  asm("" : : "d"(large));                            // error: does not fit in a register
  int named asm("name");                             // error: only with `register`
  goto inside;
  return ({ inside: 0; });                           // error: or a statement expression
}
