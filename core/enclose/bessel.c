/* The Bessel functions of an order v >= 0, at z = x + iy.
 *
 * J and Y are only bounded, by their integrals (DLMF 10.9.4, 10.9.6 and 10.9.7). I and K have no
 * zeros for x > 0, and get a box from their values on the real line. */
#include "special.h"

/* Beyond this the bounds here may overflow, and lanes have no values anyway. */
static const double LARGEST_ORDER = 160;

static bool is_whole_order(interval v)
{
    return v.lo == v.hi && v.lo == floor(v.lo);
}

/* 1/gamma(v + 1), where gamma has its minimum of 0.8856 at v = 0.4616. */
static interval over_factorial(interval v)
{
    double first = tgamma(v.lo + 1), last = v.hi == v.lo ? first : tgamma(v.hi + 1);
    double least = v.lo < 0.47 && v.hi > 0.46 ? 0.8856 : lesser(first, last);
    return (interval){1 / safely_above(greater(first, last)), safely_above(1 / least)};
}

/* a^v, where a is positive on the axis, or v is whole. */
static enclosure raised(const enclosure *a, interval v)
{
    if (is_whole_order(v) && v.lo <= 2)
        return v.lo == 0 ? plain(real_box(exactly(1))) : v.lo == 1 ? *a : filon_scaled_square(a);
    interval angle = WHOLE_LINE;
    filon_box_angle(&a->factor, FROM_ABOVE, &angle);
    enclosure y = filon_scaled_power(a, angle, v);
    if (is_real_box(&a->factor) && a->factor.re.lo < 0)
        y.factor = real_box(within(y.factor.size.hi));
    return y;
}

/* J or I, as (z/2)^v / gamma(v + 1) times an entire function F. F is a mean of cos(zt) or cosh(zt)
 * for t up to 1, and its terms are at most those of exp(z^2 / (4v + 4)). */
static enclosure by_leading_power(const enclosure *a, const box *z, interval v, bool is_modified)
{
    double spread = z->size.hi * z->size.hi / (4 * v.lo + 4);
    double most = exp_above(lesser(most_of(is_modified ? z->re : z->im), spread));
    box rest =
        is_modified && is_real_box(z) ? real_box((interval){1, most}) : near_one(most, spread, z);
    if (v.hi == 0)
        return plain(rest);
    enclosure half = *a, scale = plain(filon_box_scaled(&rest, over_factorial(v)));
    half.factor = filon_box_scaled(&a->factor, exactly(0.5));
    half = raised(&half, v);
    return filon_scaled_product(&half, &scale);
}

/* Whether J and I are analytic, but for a power of w; or on the axis, whether they have a value. */
static bool is_regular(const enclosure *a, interval v)
{
    const box *z = &a->factor;
    return is_whole_order(v) || z->re.lo > 0 || (is_real_box(z) && z->re.lo == 0);
}

/* size / sqrt|a|, of either sign. */
static enclosure falling_wave(const enclosure *a, double size)
{
    enclosure y = filon_scaled_power(a, exactly(0), exactly(-0.5));
    y.factor = real_box(within(safely_above(size * y.factor.size.hi)));
    return y;
}

/* From x = 2v on, the modulus of J + iY is at most 0.86/sqrt(x) (Watson, Bessel Functions, 13.74).
 * Everywhere |J| <= 0.79/cbrt(x) (Landau, J. London Math. Soc. 61, 2000). */
static enclosure first_kind(const domain *d, const enclosure *a, interval v)
{
    if (!is_regular(a, v))
        return refused(TOO_WIDE);
    if (d->kind == SLIVER && diverges(a) && a->factor.size.lo > 0.5)
        return falling_wave(a, greater(0.86, 0.79 * pow(2 * v.hi, 1.0 / 6)));
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    const box *b = &z.factor;
    bool keeps_power = vanishes(a) && (d->kind == AROUND_ZERO || b->size.hi <= 2 + v.lo);
    if (keeps_power || b->size.hi <= 1 + 0.7 * v.lo)
        return by_leading_power(keeps_power ? a : &z, b, v, false);
    double most = is_real_box(b) ? 1 : exp_above(most_of(b->im)) + !is_whole_order(v);
    return plain(at_most(round_up(most), b));
}

/* K exp(x), which falls with x and rises with v. */
static bool scaled_k_on(interval x, interval v, interval *y)
{
    interval ends[2];
    if (!filon_special_values(OP_BESSEL_K_SCALED, (double[]){lesser(x.hi, 1e290), x.lo},
                              (double[]){v.lo, v.hi}, ends))
        return false;
    *y = (interval){x.hi > 1e290 ? 0 : greater(ends[0].lo, 0), ends[1].hi};
    return true;
}

/* -x f'/f for f = K exp(x), below or above x. It goes from v at 0 to 1/2 at infinity, as the
 * integral in DLMF 10.32.8 shows. For v < 1/2 it is under v + 1/K(0, x). */
static interval steepness_of_k(interval x, interval v, bool is_below)
{
    interval s = hull(v, exactly(0.5));
    if (is_below)
        return meet(s, (interval){round_down(v.lo - x.hi),
                                  x.hi < 1 ? safely_above(v.hi - 1 / log(x.hi)) : INFINITY});
    return meet(s, (interval){round_down(0.5 - 0.26 / x.lo),
                              safely_above(0.5 + (v.hi + 0.5) * (v.hi + 0.5) / (2 * x.lo))});
}

static enclosure scaled_k_on_sliver(const enclosure *argument, interval v)
{
    enclosure a = filon_scaled_algebraic(argument);
    interval x = a.factor.re, values;
    if (!(x.lo > 0 && (a.power.lo >= 0 || a.power.hi <= 0) && scaled_k_on(x, v, &values)))
        return refused(TOO_WIDE);
    return by_slope(&a, values, negated(steepness_of_k(x, v, a.power.lo >= 0)));
}

/* A bound on Y, or on K exp(z), around 0 on any sheet. Along a circle of radius r the function
 * solves u'' + v^2 u = ±z^2 u, so at the angle t it is at most (|u| + t |u'|) cosh(rt), by
 * Gronwall's lemma. r^v K(r) falls with r. */
static enclosure around_zero(const domain *d, const enclosure *a, const box *z, interval v)
{
    interval angle, k, r = z->size;
    if (!(a->factor.re.lo > 0 && r.lo > 0 && scaled_k_on(exactly(r.lo), exactly(v.hi), &k)))
        return refused(TOO_WIDE);
    filon_box_angle(&a->factor, FROM_NEITHER, &angle);
    double t = most_of(angle) + most_of(a->power) * most_of(d->where.im);
    double on_axis = exp_above(v.hi * log(r.hi)) + exp_above(r.hi + v.hi * log(r.lo) + log(k.hi));
    double most = on_axis * (1 + t * (r.hi + 3 * v.hi + 1)) * exp_above(r.hi * (t + 1));
    enclosure y = filon_scaled_power(a, WHOLE_LINE, exactly(-v.hi));
    y.factor = ring((interval){0, safely_above(most * y.factor.size.hi)});
    return y;
}

/* |Y| <= exp|y| + (2/pi) K(x) exp(x) */
static enclosure second_kind(const domain *d, const enclosure *a, interval v)
{
    if (rises_from(d, a, greater(2 * v.hi, 0.5)))
        return falling_wave(a, 0.86);
    enclosure z = filon_scaled_plain(d, a);
    interval k;
    if (d->kind == SLIVER && vanishes(a)) {
        z = scaled_k_on_sliver(a, exactly(v.hi));
        return (enclosure){real_box(within(round_up(1 + z.factor.size.hi))),
                           .power = exactly(lesser(z.power.lo, 0)), .verdict = z.verdict};
    }
    if (z.verdict || (d->kind == AROUND_ZERO && vanishes(a)))
        return refused(WANTS_LOG);
    if (d->kind == LOGARITHMIC && vanishes(a) && !(z.factor.re.lo > 0))
        return around_zero(d, a, &z.factor, v);
    if (!(z.factor.re.lo > 0 && scaled_k_on(exactly(z.factor.re.lo), exactly(v.hi), &k)))
        return refused(TOO_WIDE);
    return plain(at_most(safely_above(exp_above(most_of(z.factor.im)) + 0.64 * k.hi), &z.factor));
}

/* I exp(-z) or K exp(z) for x > 0, from its values at x. `gain` bounds how much larger it is.
 *
 * For both, f'/f is ± an integral of z/(z^2 + s) over a positive measure in s (Ismail, Ann. Probab.
 * 5, 1977), and |x f'/f| <= x + v + 1. With t = y/x, that bounds how far log f moves from the real
 * line. Far out, Olver's bound on Hankel's expansion does better for K (DLMF 10.40.11). */
static box without_zeros(const box *z, interval v, interval values, double gain)
{
    if (is_real_box(z))
        return real_box(values);
    double y = most_of(z->im), t = y / z->re.lo, rate = safely_above(y + (v.hi + 1) * t);
    double turn = rate * sqrt((1 + t * t) * (1 + t * t / 4)) + y;
    interval size = {1 / exp_above(rate * t * (2 + t * t) / 4), gain};
    return filon_box_polar(product_of_sizes(values, size), within(safely_above(turn)));
}

/* sqrt(pi/(2z)) (1 + e), where |e| <= b exp(b) and b = |v^2 - 1/4|/|z|. */
static bool scaled_k_far_out(const box *z, interval v, box *y)
{
    double b = safely_above(greater(v.hi * v.hi - 0.2499, 0.2501 - v.lo * v.lo) / z->size.lo);
    if (is_real_box(z) || !(b < 0.4))
        return false;
    enclosure a = plain(*z);
    a = raised(&a, exactly(-0.5));
    box rest = ring((interval){0, b * exp_above(b)});
    rest = filon_box_plus(&rest, 1);
    rest = filon_box_scaled(&rest, outward_of_libm(sqrt(M_PI_2), sqrt(M_PI_2)));
    *y = filon_box_product(&a.factor, &rest);
    return true;
}

static enclosure scaled_k(const domain *d, const enclosure *a, interval v)
{
    if (d->kind == SLIVER && !is_plain(a))
        return scaled_k_on_sliver(a, v);
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict || (d->kind == AROUND_ZERO && vanishes(a)))
        return refused(WANTS_LOG);
    if (!(z.factor.re.lo > 0))
        return d->kind == LOGARITHMIC && vanishes(a) ? around_zero(d, a, &z.factor, v)
                                                     : refused(TOO_WIDE);
    box y;
    interval values;
    if (scaled_k_far_out(&z.factor, v, &y))
        return plain(y);
    return scaled_k_on(z.factor.re, v, &values) ? plain(without_zeros(&z.factor, v, values, 1))
                                                : refused(TOO_WIDE);
}

/* I exp(-x) falls with v, and is at most 1. Its x f'/f is above -1, and by Amos's bounds (Math.
 * Comp. 28, 1974) below the slope here. */
static double steepest_rise_of_i(double x, interval v)
{
    return lesser(v.hi, round_up(safely_above((v.hi + 0.5) * (v.hi + 0.5) / (2 * x)) - 0.5));
}

static bool scaled_i_on(interval x, interval v, interval *y)
{
    interval ends[2];
    if (!filon_special_values(OP_BESSEL_I_SCALED, (double[]){x.lo, x.lo}, (double[]){v.hi, v.lo},
                              ends))
        return false;
    double ratio = round_up(x.hi / x.lo), rise = steepest_rise_of_i(x.lo, v);
    *y = (interval){round_down(greater(ends[0].lo, 0) / ratio),
                    lesser(ends[1].hi * exp_above(rise > 0 ? rise * log(ratio) : 0), 1)};
    return true;
}

/* For a factor right of 0. |I(z)| is at most (|z|/x)^v I(x), and at most exp(x) + 1. */
static enclosure scaled_i(const domain *d, const enclosure *argument, interval v)
{
    enclosure a = filon_scaled_algebraic(argument), z = filon_scaled_plain(d, &a);
    interval values;
    if (d->kind == SLIVER && a.power.hi <= 0 && scaled_i_on(a.factor.re, v, &values))
        return by_slope(&a, values, (interval){-1, steepest_rise_of_i(a.factor.re.lo, v)});
    if (z.verdict || !(z.factor.re.lo > 0) || !scaled_i_on(z.factor.re, v, &values))
        return refused(z.verdict ? z.verdict : TOO_WIDE);
    double t = most_of(z.factor.im) / z.factor.re.lo;
    double gain = lesser(exp_above(v.hi * log1p(t * t) / 2), safely_above(2 / values.hi));
    return plain(without_zeros(&z.factor, v, values, gain));
}

static enclosure modified(const domain *d, const enclosure *a, interval v, bool is_scaled)
{
    if (is_whole_order(v) && a->factor.re.hi < 0) {
        enclosure mirrored = filon_scaled_negative(a), y = modified(d, &mirrored, v, is_scaled);
        return fmod(v.lo, 2) == 0 ? y : filon_scaled_negative(&y);
    }
    /* The scaled function has a kink at 0. */
    if (!is_regular(a, is_scaled ? exactly(0.5) : v))
        return refused(TOO_WIDE);
    if (!vanishes(a) && a->factor.re.lo > 0) {
        enclosure y = scaled_i(d, a, v);
        if (!y.verdict)
            return is_scaled ? y : times_exp(d, &y, a, false);
    }
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    enclosure y = by_leading_power(vanishes(a) ? a : &z, &z.factor, v, true);
    return is_scaled ? times_exp(d, &y, a, true) : y;
}

/* With u = 2/3 z^(3/2), Ai(z) exp(u) is largest on its cut, where it is under 0.536. Bi is a sum of
 * two such (DLMF 9.2.10). The slope of u is sqrt(z). */
static enclosure airy(const domain *d, const enclosure *a, bool is_second)
{
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    const box *b = &z.factor;
    if (b->re.lo > 0 && a->factor.re.lo > 0 && is_real_box(b)) {
        enclosure u = raised(a, exactly(1.5)),
                  y = plain(real_box((interval){0, is_second ? 1.08 : 0.536}));
        u = times_box(&u, real_box(outward(2.0 / 3, 2.0 / 3)));
        return times_exp(d, &y, &u, !is_second);
    }
    double x = greater(is_second ? b->re.hi : b->re.lo, 0), along = 2.0 / 3 * x * sqrt(x);
    double across = is_real_box(b) ? 0 : most_of(b->im) * sqrt(most_of(b->re) + most_of(b->im));
    return plain(at_most(
        is_second ? 1.08 * exp_above(across + along) : 0.537 * exp_above(across - along), b));
}

enclosure filon_enclose_bessel(const domain *d, operation op, const enclosure *argument,
                               interval order)
{
    if (!(order.lo >= 0 && order.hi <= LARGEST_ORDER))
        return refused(TOO_WIDE);
    switch (op) {
    case OP_BESSEL_J:
        return first_kind(d, argument, order);
    case OP_BESSEL_Y:
        return second_kind(d, argument, order);
    case OP_AIRY_AI:
    case OP_AIRY_BI:
        return airy(d, argument, op == OP_AIRY_BI);
    case OP_BESSEL_K_SCALED:
        return scaled_k(d, argument, order);
    default:
        return modified(d, argument, order, op == OP_BESSEL_I_SCALED);
    }
}
