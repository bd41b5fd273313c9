/* Each typedef doubles the written size of the type, and each macro the depth of the structure. */
#define DOUBLE(old, new) typedef void (*new)(old, old)
DOUBLE(int, a); DOUBLE(a, b); DOUBLE(b, c); DOUBLE(c, d); DOUBLE(d, e); DOUBLE(e, f); DOUBLE(f, g); DOUBLE(g, h);
DOUBLE(h, i); DOUBLE(i, j);
DOUBLE(j, k);  // error: more than 4096 parts
DOUBLE(k, l);

#define N1(inner) struct { inner member; }
#define N4(inner) N1(N1(N1(N1(inner))))
#define N16(inner) N4(N4(N4(N4(inner))))
#define N64(inner) N16(N16(N16(N16(inner))))
#define N256(inner) N64(N64(N64(N64(inner))))
typedef N256(char) deep;
typedef N1(deep) deeper;  // error: nests more than 256 deep

#define X8(terms) terms terms terms terms terms terms terms terms
int sum(int x) { return x X8(X8(X8(X8(X8(X8(+x)))))); }  // error: more than 250000 operators
