/* What a function with parameters in registers cannot do. */
struct pair { int a, b; };
void wide(long long value asm("d0"));          // error: cannot take `long long`
void whole(int n asm("d0"), struct pair p);    // error: cannot take `struct pair`
void more(int n asm("d0"), ...);               // error: cannot have `...`
struct pair gives(int n asm("d0"));            // error: cannot return `struct pair`
void old(n) int n asm("d0"); {}                // error: only a prototype
void moved(int n asm("d0"));
void moved(int n asm("d1"));                   // error: but was `void (int asm("d0"))` before
