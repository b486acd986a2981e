/* Boost.Math, as C sees it. It is accurate, quick and free of assertions only on part of its
 * domain, so callers stay in the ranges given here. */
#ifndef FILON_LIBRARY_H
#define FILON_LIBRARY_H

#ifdef __cplusplus
extern "C" {
#endif

/* For order >= 0 and x >= 2^-70, where Debye's expansions do not reach. J and Y have two more
 * traps, which bessel.c steps around. */
long double filon_boost_j(long double order, long double x);
long double filon_boost_y(long double order, long double x);
long double filon_boost_i(long double order, long double x);
long double filon_boost_k(long double order, long double x);

/* For finite x > 0. */
long double filon_boost_digamma(long double x);
/* For x != 0, where exp(x) is in range. */
long double filon_boost_ei(long double x);
/* Carlson's RF(0, y, 1) and RG(0, y, 1), for finite y > 0. */
long double filon_boost_rf(long double y);
long double filon_boost_rg(long double y);

#ifdef __cplusplus
}
#endif

#endif
