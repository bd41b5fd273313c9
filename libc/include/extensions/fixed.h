/* `#import <fixed>`: fixed-point numbers, and vectors of them. Results wrap, and products round down. */

#pragma cc68k extensible

#define __FIXED_FORMULA(heading, result, value) \
    formula heading -> result __attribute__((always_inline)) { return value; }

#define __FIXED_INTEGER(type)                             \
    __FIXED_FORMULA((name a), signed type, a.raw >> bits) \
    __FIXED_FORMULA((name a), unsigned type, a.raw >> bits)

/* An operator on two numbers, of which one may be an integer. */
#define __FIXED_MIXED(op, result, value)                      \
    __FIXED_FORMULA((name a) op (name b), result, value)      \
    __FIXED_FORMULA((name a) op (long n), result, a op (name)n) \
    __FIXED_FORMULA((long n) op (name b), result, (name)n op b)

/* A number is `store` with so many `bits` after the point. `wide` holds a product. */
declaration (identifier name, typename store, typename wide, int bits)
    fixed_point name(store, wide, bits) repeated by ,
means {
    typedef struct name { store raw; } name;

    __FIXED_FORMULA((long n), name, (name){ n * (1L << bits) })
    __FIXED_FORMULA((double x), name, (name){ x * (1L << bits) })
    __FIXED_FORMULA((name a), _Bool, a.raw != 0)
    __FIXED_FORMULA((name a), char, a.raw >> bits)
    __FIXED_INTEGER(char)
    __FIXED_INTEGER(short)
    __FIXED_INTEGER(int)
    __FIXED_INTEGER(long)
    __FIXED_INTEGER(long long)
    __FIXED_FORMULA((name a), float, a.raw / (float)(1L << bits))
    __FIXED_FORMULA((name a), double, a.raw / (double)(1L << bits))

    __FIXED_FORMULA(+ (name a), name, a)
    __FIXED_FORMULA(- (name a), name, (name){ -a.raw })
    __FIXED_FORMULA(! (name a), int, !a.raw)
    __FIXED_FORMULA(| (name a) |, name, (name){ a.raw < 0 ? -a.raw : a.raw })

    __FIXED_MIXED(+, name, (name){ a.raw + b.raw })
    __FIXED_MIXED(-, name, (name){ a.raw - b.raw })
    __FIXED_MIXED(%, name, (name){ a.raw % b.raw })
    __FIXED_FORMULA((name a) * (name b), name, (name){ (wide)a.raw * b.raw >> bits })
    __FIXED_FORMULA((name a) * (long n), name, (name){ a.raw * n })
    __FIXED_FORMULA((long n) * (name b), name, b * n)
    __FIXED_FORMULA((name a) / (name b), name, (name){ (wide)a.raw * (1L << bits) / b.raw })
    __FIXED_FORMULA((name a) / (long n), name, (name){ a.raw / n })
    __FIXED_FORMULA((long n) / (name b), name, (name)n / b)
    __FIXED_FORMULA((name a) << (int n), name, (name){ a.raw << n })
    __FIXED_FORMULA((name a) >> (int n), name, (name){ a.raw >> n })

    __FIXED_MIXED(==, int, a.raw == b.raw)
    __FIXED_MIXED(!=, int, a.raw != b.raw)
    __FIXED_MIXED(<, int, a.raw < b.raw)
    __FIXED_MIXED(<=, int, a.raw <= b.raw)
    __FIXED_MIXED(>, int, a.raw > b.raw)
    __FIXED_MIXED(>=, int, a.raw >= b.raw)
}

mark dot cross above all, dot cross equals dot cross * / %;

#define __FIXED_SCALING(factor)                                      \
    __FIXED_FORMULA((name v) * (factor k), name, __FIXED_EACH(* k)) \
    __FIXED_FORMULA((name v) / (factor k), name, __FIXED_EACH(/ k)) \
    __FIXED_FORMULA((factor k) * (name v), name, v * k)

#define __FIXED_VECTOR                                            \
    __FIXED_SCALING(number)                                       \
    __FIXED_SCALING(long)                                         \
    __FIXED_FORMULA(- (name v), name, __FIXED_EACH(* -1))         \
    __FIXED_FORMULA((name u) != (name v), int, !(u == v))

#define __FIXED_EACH(operation) ((name){ v.x operation, v.y operation })
declaration (identifier name, typename number) vector2 name(number) repeated by ,
means {
    typedef struct name { number x, y; } name;
    __FIXED_FORMULA((name u) + (name v), name, ((name){ u.x + v.x, u.y + v.y }))
    __FIXED_FORMULA((name u) - (name v), name, ((name){ u.x - v.x, u.y - v.y }))
    __FIXED_FORMULA((name u) == (name v), int, u.x == v.x && u.y == v.y)
    __FIXED_FORMULA((name u) dot (name v), number, u.x * v.x + u.y * v.y)
    __FIXED_FORMULA((name u) cross (name v), number, u.x * v.y - u.y * v.x)
    __FIXED_VECTOR
}
#undef __FIXED_EACH

#define __FIXED_EACH(operation) ((name){ v.x operation, v.y operation, v.z operation })
declaration (identifier name, typename number) vector3 name(number) repeated by ,
means {
    typedef struct name { number x, y, z; } name;
    __FIXED_FORMULA((name u) + (name v), name, ((name){ u.x + v.x, u.y + v.y, u.z + v.z }))
    __FIXED_FORMULA((name u) - (name v), name, ((name){ u.x - v.x, u.y - v.y, u.z - v.z }))
    __FIXED_FORMULA((name u) == (name v), int, u.x == v.x && u.y == v.y && u.z == v.z)
    __FIXED_FORMULA((name u) dot (name v), number, u.x * v.x + u.y * v.y + u.z * v.z)
    __FIXED_FORMULA((name u) cross (name v), name,
                    ((name){ u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x }))
    __FIXED_VECTOR
}

#undef __FIXED_EACH
#undef __FIXED_VECTOR
#undef __FIXED_SCALING
#undef __FIXED_MIXED
#undef __FIXED_INTEGER

fixed_point fixed(long, long long, 16), fixed8(short, long, 8);
vector2 vec2(fixed);
vector3 vec3(fixed);

__FIXED_FORMULA((fixed a), fixed8, (fixed8){ a.raw >> 8 })
__FIXED_FORMULA((fixed8 a), fixed, (fixed){ a.raw * 256L })
#undef __FIXED_FORMULA

/* Constants, also for the initialisers of static objects. */
#define FIXED(x) ((fixed){ (x) * 65536.0 })
#define FIXED8(x) ((fixed8){ (x) * 256.0 })
