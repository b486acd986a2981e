/* The classical orthogonal polynomials, by their recurrences (DLMF 18.9.1). Arb has the functions
 * that they become at a degree that is negative or not whole. */
#include "arb.h"

#include <math.h>

static long double of_any_degree(arb_function kind, long double n, long double x)
{
    if (!(n >= 0 && n == floorl(n) && n <= SPECIAL_MAX_DEGREE))
        return filon_arb
                   ? filon_arb(&(arb_call){kind, {.value.re = x}, {.value.re = n}, .is_real = true})
                         .re
                   : NAN;
    long double before = 0, now = isnan(x) ? x : 1;
    for (int k = 0; k < n; k++) {
        if (isinf(now)) /* beyond the last zero, where each degree keeps or changes the sign */
            return fmodl(n - k, 2) == 1 && (x < 0) != (kind == ARB_LAGUERRE) ? -now : now;
        long double next = kind == ARB_CHEBYSHEV  ? (k ? 2 : 1) * x * now - before
                           : kind == ARB_HERMITE  ? 2 * (x * now - k * before)
                           : kind == ARB_LEGENDRE ? ((2 * k + 1) * x * now - k * before) / (k + 1)
                                                  : ((2 * k + 1 - x) * now - k * before) / (k + 1);
        before = now, now = next;
    }
    return now;
}

long double filon_legendre(long double degree, long double x)
{
    return of_any_degree(ARB_LEGENDRE, degree, x);
}

long double filon_chebyshev(long double degree, long double x)
{
    return of_any_degree(ARB_CHEBYSHEV, degree, x);
}

long double filon_hermite(long double degree, long double x)
{
    return of_any_degree(ARB_HERMITE, degree, x);
}

long double filon_laguerre(long double degree, long double x)
{
    return of_any_degree(ARB_LAGUERRE, degree, x);
}
