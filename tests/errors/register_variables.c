/* Calls may change d0, so it cannot hold a global variable. */
register int scratch asm("d0");  // error: `d0` cannot hold a global variable
