/* Bounds on the orthogonal polynomials of degree n. Each is a mean of n-th powers (DLMF 18.10). */
#include "special.h"

#include "special/special.h"

/* A bound on the n-th root of the size, where |z| is at most r. */
static double growth_of(operation op, double n, double r)
{
    if (op == OP_HERMITE)
        return 2 * r + sqrt(2 * n);
    return op == OP_LAGUERRE ? 1 + r : 2 * r + 1;
}

/* The parameter of Bernstein's ellipse around the box. */
static double ellipse_around(const box *z)
{
    double x = most_of(z->re), y = most_of(z->im);
    double axis = (hypot(x - 1, y) + hypot(x + 1, y)) / 2 * (1 + LIBM_ERROR);
    return axis + sqrt((axis - 1) * (axis + 1));
}

enclosure filon_enclose_polynomial(const domain *d, operation op, const enclosure *argument,
                                   interval degree)
{
    double n = degree.lo;
    if (!(n >= 0 && n == degree.hi && n == floor(n) && n <= SPECIAL_MAX_DEGREE))
        return refused(TOO_WIDE);
    if (n == 0)
        return plain(real_box(exactly(1)));
    /* A pole at w = 0 becomes one of n times the order, and is taken out. */
    enclosure a = filon_scaled_algebraic(argument);
    bool has_pole = d->kind == SLIVER && a.power.lo < 0;
    interval power = has_pole ? exactly(round_down(n * a.power.lo)) : exactly(0);
    a = has_pole ? plain(a.factor) : filon_scaled_plain(d, &a);
    if (a.verdict)
        return a;
    double r = a.factor.size.hi, exponent = n * log(safely_above(growth_of(op, n, r)));
    if (!has_pole && op == OP_LAGUERRE)
        exponent = lesser(2 * sqrt(n * r), exponent);
    else if (!has_pole && op != OP_HERMITE)
        exponent = lesser(n * log(safely_above(ellipse_around(&a.factor))), exponent);
    return (enclosure){at_most(exp_above(exponent), &a.factor), .power = power};
}
