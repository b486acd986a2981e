/* Pairs of doubles, for phases and coordinates that need about 31 digits: hi is the value rounded,
 * and lo what that leaves. The sums and products are Dekker's and Knuth's. Nothing here guards
 * against overflow. lanes.h has the same idea on vectors. */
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

/* The same for a plain y, in half the time. */
static inline twofold_real twofold_plus(twofold_real x, double y)
{
    twofold_real high = twofold_exact_sum(x.hi, y);
    return twofold_exact_sum(high.hi, high.lo + x.lo);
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

static inline twofold_real twofold_quotient(twofold_real x, twofold_real y)
{
    double first = x.hi / y.hi;
    return twofold_exact_sum(first, (fma(-first, y.hi, x.hi) + (x.lo - first * y.lo)) / y.hi);
}

/* sqrt(x^2 + y^2), without overflow or underflow on the way. */
static inline twofold_real twofold_hypot(twofold_real x, double y)
{
    if (y == 0)
        return twofold_magnitude(x);
    /* A power of two that keeps the larger square, and its low part, in range. */
    double size = fabs(x.hi) + fabs(y);
    double unit = size > 0x1p400 ? 0x1p-600 : size < 0x1p-400 ? 0x1p600 : 1;
    twofold_real scaled = {x.hi * unit, x.lo * unit};
    twofold_real square =
        twofold_sum(twofold_product(scaled, scaled), twofold_exact_product(y * unit, y * unit));
    double root = sqrt(square.hi), rest = (fma(-root, root, square.hi) + square.lo) / (2 * root);
    return twofold_exact_sum(root / unit, rest / unit);
}

#endif
