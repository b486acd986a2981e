/* The only file that sees Boost.Math. */
#include "library.h"

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/ellint_rf.hpp>
#include <boost/math/special_functions/ellint_rg.hpp>
#include <boost/math/special_functions/expint.hpp>

namespace math = boost::math;
using namespace math::policies;

/* Errors come back as NaN or an infinity. */
using quiet =
    policy<domain_error<ignore_error>, pole_error<ignore_error>, overflow_error<ignore_error>,
           evaluation_error<ignore_error>, rounding_error<ignore_error>>;

long double filon_boost_j(long double order, long double x)
{
    if (order <= 1)
        return math::cyl_bessel_j(order, x, quiet());
    /* At whole orders cyl_bessel_j scales a recurrence by J0, and has no digits at its zeros. */
    long double j, y;
    math::detail::bessel_jy(order, x, &j, &y, math::detail::need_j, quiet());
    return j;
}

long double filon_boost_y(long double order, long double x)
{
    return math::cyl_neumann(order, x, quiet());
}

long double filon_boost_i(long double order, long double x)
{
    return math::cyl_bessel_i(order, x, quiet());
}

long double filon_boost_k(long double order, long double x)
{
    return math::cyl_bessel_k(order, x, quiet());
}

long double filon_boost_digamma(long double x)
{
    return math::digamma(x, quiet());
}

long double filon_boost_ei(long double x)
{
    return math::expint(x, quiet());
}

long double filon_boost_rf(long double y)
{
    return math::ellint_rf(0.0L, y, 1.0L, quiet());
}

long double filon_boost_rg(long double y)
{
    return math::ellint_rg(0.0L, y, 1.0L, quiet());
}
