/* The error, exponential, circular and elliptic integrals at z = x + iy. Each bound comes from the
 * integral that defines the function, or from its series. */
#include "special.h"

static const double EULER = 0.57721566490153286;

/* Of a function that falls along the real line. */
static bool falling_on(operation op, interval x, interval *y)
{
    interval ends[2];
    bool is_known =
        filon_special_values(op, (double[]){lesser(x.hi, 1e140), x.lo}, (double[]){0, 0}, ends);
    *y = is_known ? (interval){x.hi > 1e140 ? 0 : greater(ends[0].lo, 0), ends[1].hi} : WHOLE_LINE;
    return is_known;
}

/* c/a, for some c in the interval. */
static enclosure over(const enclosure *a, interval c)
{
    enclosure inverse = filon_scaled_inverse(a);
    return times_box(&inverse, real_box(c));
}

/* erfcx is the Laplace transform of a positive function, so it and its slope are largest on the
 * real line. Right of 0, (1 + z) erfcx(z) has no zero, and by the maximum principle its size is
 * between 0.56 and 1.1, as it is on the imaginary axis. */
static enclosure scaled_erfc(const domain *d, const enclosure *a)
{
    if (rises_from(d, a, 0) && a->factor.size.lo >= 1) {
        enclosure inverse = filon_scaled_inverse(a);
        return is_real_box(&a->factor) ? over(a, (interval){0.427, 0.565})
                                       : times_box(&inverse, ring((interval){0, 1.1}));
    }
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    interval x = z.factor.re, values;
    double height = least_of(z.factor.im);
    if (x.lo < 0 && height > 1) /* by erfcx(z) + erfcx(-z) = 2 exp(z^2) */
        return plain(
            at_most(safely_above(1 + 2 * exp_above((x.lo - height) * (x.lo + height))), &z.factor));
    if (!falling_on(OP_ERFCX, x, &values))
        return refused(TOO_WIDE);
    double slope = x.lo < 0 ? 1.13 - 2 * x.lo : 1.13 / greater(x.lo, 1);
    box y = at_most(safely_above(most_of(z.factor.im) * slope), &z.factor);
    y = filon_box_plus(&y, 1);
    y = filon_box_scaled(&y, values);
    interval size = {0, values.hi};
    if (x.lo >= 0)
        size = (interval){0.56 / (1 + z.factor.size.hi),
                          lesser(1.1 / greater(z.factor.size.lo, 1), size.hi)};
    box bound = ring(size);
    bound.re.lo = x.lo >= 0 ? 0 : bound.re.lo;
    return plain(box_meet(&y, &bound));
}

static enclosure complementary_error(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a), y;
    if (z.verdict || z.factor.re.lo < 0) {
        y = z.verdict ? z : filon_enclose_function(d, OP_ERF, &z, exactly(0));
        y = filon_scaled_negative(&y);
        return plus_box(d, &y, real_box(exactly(1)));
    }
    enclosure square = filon_scaled_square(a);
    y = scaled_erfc(d, a);
    return times_exp(d, &y, &square, true);
}

/* D is (i sqrt(pi)/2) (exp(-z^2) - w(z)), where Faddeeva's w is at most 1 above the axis. */
static enclosure dawson(const domain *d, const enclosure *a)
{
    if (d->kind == SLIVER && diverges(a) && a->power.hi <= 0 && a->factor.size.lo >= 1)
        return over(a, (interval){0.5, 0.643});
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    const box *b = &z.factor;
    double y = most_of(b->im), x = least_of(b->re), r = b->size.hi;
    if (r < 1 || (vanishes(a) && y < 2 && d->kind == AROUND_ZERO))
        return times_box(a, near_one(exp_above(y * y), r * r, b));
    if (is_real_box(b) && x >= 1)
        return over(&z, (interval){0.5, 0.643});
    return plain(at_most(0.89 * (1 + exp_above((y - x) * (y + x))), b));
}

/* sign (log z + Euler's constant), and an entire function that is at most |z| exp(exponent). */
static enclosure with_logarithm(const domain *d, const enclosure *a, const box *z, double sign,
                                double exponent)
{
    enclosure y = log_on_right(d, a);
    y = plus_box(d, &y, real_box(outward(EULER, EULER)));
    y = sign < 0 ? filon_scaled_negative(&y) : y;
    return plus_box(d, &y, at_most(safely_above(z->size.hi * exp_above(greater(exponent, 0))), z));
}

/* Right of 0, z exp(z) E1(z) is the mean of z/(z + t) with the weight exp(-t). Those lie in a
 * sector of less than a right angle. */
static enclosure exponential_integral(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    const box *b = &z.factor;
    if (!(b->re.lo > 0) || b->size.hi < 0.1)
        return with_logarithm(d, a, b, -1, -b->re.lo);
    interval angle;
    filon_box_angle(b, FROM_NEITHER, &angle);
    double least = (is_real_box(b) ? 1 : 0.7) / safely_above(1 + 1 / b->size.lo);
    enclosure y = filon_scaled_inverse(a);
    y = times_box(&y, filon_box_polar((interval){least, 1}, hull(angle, exactly(0))));
    return times_exp(d, &y, a, true);
}

/* From 1 on, x exp(-x) Ei(x) is between 0.69 and 1.49. */
static enclosure exponential_integral_ei(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a), y;
    if (z.verdict)
        return z;
    if (a->factor.re.hi < 0) {
        y = filon_scaled_negative(a);
        y = exponential_integral(d, &y);
        return filon_scaled_negative(&y);
    }
    if (!is_real_box(&z.factor) || z.factor.re.lo < 1)
        return with_logarithm(d, a, &z.factor, 1, z.factor.re.hi);
    y = over(a, (interval){0.69, 1.49});
    return times_exp(d, &y, a, false);
}

static enclosure sine_integral(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    double y = most_of(z.factor.im), r = z.factor.size.hi;
    if (r < 3 || (vanishes(a) && d->kind == AROUND_ZERO))
        return times_box(a, near_one(exp_above(y), r * r / 16, &z.factor));
    return plain(at_most(safely_above(1.86 + y * exp_above(y)), &z.factor));
}

static enclosure cosine_integral(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    if (is_real_box(&z.factor) && z.factor.re.lo >= 1)
        return over(a, within(1));
    return with_logarithm(d, a, &z.factor, 1, most_of(z.factor.im));
}

/* K and E are integrals of powers of cos^2 + z sin^2, whose angle is at most z's. Around 0, a turn
 * through the angle t adds at most t/(2 - 2|z|) to either (DLMF 19.12.1-2). On a sliver, x K'/K is
 * between -1/2 and 0, and x K' is too while x < 1. */
static enclosure elliptic(const domain *d, const enclosure *a, bool is_first)
{
    enclosure z = filon_scaled_plain(d, a), near = filon_scaled_algebraic(a);
    const box *b = &z.factor;
    interval values, angle;
    if (d->kind == SLIVER && is_first && near.power.lo >= 0 && near.factor.re.lo > 0 &&
        falling_on(OP_ELLIPTIC_K, near.factor.re, &values)) {
        double steepest = near.factor.re.hi <= 1 ? safely_above(0.5 / values.lo) : 0.5;
        return by_slope(&near, values, (interval){-steepest, 0});
    }
    if (z.verdict || (d->kind == AROUND_ZERO && vanishes(a)))
        return refused(WANTS_LOG);
    bool winds = d->kind == LOGARITHMIC && a->factor.re.lo > 0 && b->size.hi < 0.9;
    if (!(b->re.lo > 0 || winds || (is_real_box(b) && b->re.lo == 0 && !is_first)))
        return refused(TOO_WIDE);
    if (!is_first)
        values = (interval){1, safely_above(M_PI_2 * sqrt(greater(b->size.hi, 1)))};
    else if (!falling_on(OP_ELLIPTIC_K,
                         (interval){b->re.lo > 0 ? b->re.lo : b->size.lo, b->size.hi}, &values))
        return refused(TOO_WIDE);
    if (b->re.lo >= 0) {
        filon_box_angle(b, FROM_NEITHER, &angle);
        values.lo *= is_real_box(b) ? 1 : 0.9;
        return plain(filon_box_polar(values, within(most_of(angle) / 2)));
    }
    double turn = M_PI_2 + most_of(a->power) * most_of(d->where.im);
    return plain(ring((interval){0, safely_above(values.hi + (1 + turn / 2) / (1 - b->size.hi))}));
}

enclosure filon_enclose_integral(const domain *d, operation op, const enclosure *argument)
{
    switch (op) {
    case OP_ERFC:
        return complementary_error(d, argument);
    case OP_ERFCX:
        return scaled_erfc(d, argument);
    case OP_DAWSON:
        return dawson(d, argument);
    case OP_EXP1:
        return exponential_integral(d, argument);
    case OP_EXPI:
        return exponential_integral_ei(d, argument);
    case OP_SININT:
        return sine_integral(d, argument);
    case OP_COSINT:
        return cosine_integral(d, argument);
    default:
        return elliptic(d, argument, op == OP_ELLIPTIC_K);
    }
}
