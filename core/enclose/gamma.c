/* The gamma function at z = x + iy, from its logarithm to the right of 0. */
#include "special.h"

/* A box that reaches further left than this is moved right by the recurrence, but not too often. */
static const double LEFTMOST = 0.25;
enum { MOST_SHIFTS = 40 };

static interval log_gamma_at(double x)
{
    double y = lgamma_r(x, &(int){0});
    return interval_sum(outward_of_libm(y, y), within(LIBM_ERROR));
}

/* It is convex, with its minimum of -0.12149 at 1.4616. */
static interval log_gamma_on(interval x)
{
    interval y = hull(log_gamma_at(x.lo), log_gamma_at(x.hi));
    return x.lo < 1.47 && x.hi > 1.46 ? (interval){-0.1215, y.hi} : y;
}

/* |gamma(x)/gamma(z)|^2 is the product of 1 + y^2/(x + k)^2 over k >= 0 (DLMF 5.8.3), and the
 * derivative of the logarithm is within 1/x of log z. */
static box log_gamma_on_right(const box *z)
{
    interval on_axis = log_gamma_on(z->re);
    if (is_real_box(z))
        return real_box(on_axis);
    double x = z->re.lo, y = most_of(z->im), t = y / x;
    double fall = lesser((t * t + y * t) / 2, M_PI_2 * y + t);
    double turn = y * greater(log(z->re.hi + y), -log(x)) + t;
    return filon_box(interval_sum(on_axis, (interval){-safely_above(fall), 0}),
                     within(safely_above(turn)));
}

/* From 3 on, x f'/f is above 1 and under x log(x)/f, which falls. */
static enclosure log_gamma_of(const domain *d, const enclosure *a)
{
    if (rises_from(d, a, 3)) {
        enclosure z = filon_scaled_algebraic(a);
        double x = z.factor.re.lo;
        interval values = log_gamma_on(z.factor.re);
        enclosure y = by_slope(&z, values, (interval){1, safely_above(x * log(x) / values.lo)});
        y.power.hi = z.power.hi; /* unrounded, so that its exponential outgrows that of a line */
        return y;
    }
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict || !(z.factor.re.lo > 0))
        return z.verdict ? z : refused(TOO_WIDE);
    return plain(log_gamma_on_right(&z.factor));
}

/* How often 1 is to be added. */
static double shifts_for(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a);
    return z.verdict ? 0 : greater(ceil(LEFTMOST - z.factor.re.lo), 0);
}

static enclosure shifted(const domain *d, const enclosure *a, double by)
{
    return plus_box(d, a, real_box(exactly(by)));
}

enclosure filon_enclose_log_gamma(const domain *d, const enclosure *argument)
{
    if (shifts_for(d, argument) == 0)
        return log_gamma_of(d, argument);
    enclosure next = shifted(d, argument, 1), y = log_gamma_of(d, &next);
    enclosure logarithm = log_on_right(d, argument);
    logarithm = filon_scaled_negative(&logarithm);
    return filon_scaled_sum(d, &y, &logarithm);
}

enclosure filon_enclose_gamma(const domain *d, const enclosure *argument)
{
    double shifts = shifts_for(d, argument);
    if (!(shifts <= MOST_SHIFTS))
        return refused(TOO_WIDE);
    enclosure y = shifted(d, argument, shifts);
    y = log_gamma_of(d, &y);
    y = filon_scaled_exp(d, &y);
    for (int k = 0; k < shifts && !y.verdict; k++) {
        enclosure factor = shifted(d, argument, k);
        factor = filon_scaled_inverse(&factor);
        y = filon_scaled_product(&y, &factor);
    }
    return y;
}
