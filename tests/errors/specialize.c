/* `specialize` takes the positions of a function's parameters. */
__attribute__((specialize)) int bare(int);          // error: takes the positions of parameters
__attribute__((specialize(0))) int zero(int);       // error: takes the positions of parameters
__attribute__((specialize(33))) int far(int);       // error: takes the positions of parameters
__attribute__((specialize("x"))) int named(int x);  // error: takes the positions of parameters
__attribute__((specialize(1, 3))) int two(int, int); // error: names parameter 3, which `two` does not have
__attribute__((specialize(2))) int any(int, ...);   // error: names parameter 2, which `any` does not have
__attribute__((specialize(1))) int object;          // error: `object` is not a function
__attribute__((specialize(1))) int (*pointer)(int); // error: `pointer` is not a function
__attribute__((specialize(1))) int old();
