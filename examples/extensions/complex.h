/* Complex numbers, as an extension on top of the fixed-point one. */

#import <fixed>

typedef struct complex { fixed re, im; } complex;

formula (fixed x) i -> complex { return (complex){ .im = x }; }
formula (complex a) + (complex b) -> complex { return (complex){ a.re + b.re, a.im + b.im }; }
formula (fixed x) + (complex b) -> complex { return (complex){ x + b.re, b.im }; }
formula (complex a) * (complex b) -> complex {
    return (complex){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}
formula norm (complex a) -> fixed { return a.re * a.re + a.im * a.im; }

/* A power of anything that can be multiplied. */
formula (any0 x) ** (unsigned n) -> any0 {
    any0 power = x;
    while (--n) power = power * x;
    return power;
}

mark ** above all, ** below **, i norm above all;
