/* Pairs of doubles, for phases and coordinates that need about 31 digits: hi is the value rounded,
 * and lo what that leaves. The sums and products are Dekker's and Knuth's. Nothing here guards
 * against overflow. moments/lanes.h has the same idea on vectors. */
#ifndef FILON_TWOFOLD_H
#define FILON_TWOFOLD_H

#include <math.h>

typedef struct {
    double hi, lo;
} twofold_real;

static inline twofold_real twofold_of(double x)
{
    return (twofold_real){x, 0};
}

/* a + b and a b, exactly. */
static inline twofold_real twofold_exact_sum(double a, double b)
{
    double sum = a + b, b_part = sum - a;
    return (twofold_real){sum, (a - (sum - b_part)) + (b - b_part)};
}

static inline twofold_real twofold_exact_product(double a, double b)
{
    double product = a * b;
    return (twofold_real){product, fma(a, b, -product)};
}

static inline twofold_real twofold_negative(twofold_real x)
{
    return (twofold_real){-x.hi, -x.lo};
}

static inline twofold_real twofold_magnitude(twofold_real x)
{
    return x.hi < 0 ? twofold_negative(x) : x;
}

/* The low parts are summed exactly too, so the result is accurate even where it cancels. */
static inline twofold_real twofold_sum(twofold_real x, twofold_real y)
{
    twofold_real high = twofold_exact_sum(x.hi, y.hi), low = twofold_exact_sum(x.lo, y.lo);
    high = twofold_exact_sum(high.hi, high.lo + low.hi);
    return twofold_exact_sum(high.hi, high.lo + low.lo);
}

static inline twofold_real twofold_difference(twofold_real x, twofold_real y)
{
    return twofold_sum(x, twofold_negative(y));
}

static inline twofold_real twofold_product(twofold_real x, twofold_real y)
{
    twofold_real high = twofold_exact_product(x.hi, y.hi);
    return twofold_exact_sum(high.hi, high.lo + (x.hi * y.lo + x.lo * y.hi));
}

#endif
