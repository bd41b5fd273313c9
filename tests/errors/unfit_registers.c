/* The registers that cannot hold a parameter. */
void byte(char c asm("a0")) {}                 // error: `a0` cannot hold a byte
void stack(char *p asm("sp")) {}               // error: `sp` is not free
void twice(int a asm("d0"), int b asm("d0"));
void caller(void) { twice(1, 2); }             // error: `d0` is not free
