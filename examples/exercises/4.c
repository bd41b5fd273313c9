// flags: -O2 -m68020
// has: extb
// lacks: jsr
long scaled(long a, long b, const signed char *p) { return a * b / *p; }
