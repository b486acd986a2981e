/* Arithmetic on enclosures. A product adds powers, and a sum takes out that of its leading term. */
#include "scaled.h"

#include "base/twofold.h"

static const interval FROM_ONE = {1, INFINITY};

static inline enclosure refusal_of(const enclosure *a, const enclosure *b)
{
    return refused(a->verdict > b->verdict ? a->verdict : b->verdict);
}

/* Powers are rounded only where they must be, so that whole ones stay whole. */
static inline interval tightly(twofold_real lo, twofold_real hi)
{
    return (interval){lo.lo >= 0 ? lo.hi : round_down(lo.hi), hi.lo <= 0 ? hi.hi : round_up(hi.hi)};
}

static inline interval power_sum(interval p, interval q)
{
    if (is_nil(p) || is_nil(q))
        return is_nil(p) ? q : p;
    return tightly(twofold_exact_sum(p.lo, q.lo), twofold_exact_sum(p.hi, q.hi));
}

static inline interval power_product(interval p, interval q)
{
    if (is_nil(p) || p.lo != p.hi || q.lo != q.hi || !(fabs(p.lo * q.lo) > 1e-200))
        return interval_product(p, q);
    twofold_real product = twofold_exact_product(p.lo, q.lo);
    return tightly(product, product);
}

static box whole_power(const box *w, unsigned n)
{
    if (n == 1)
        return *w;
    box half = whole_power(w, n / 2), square = filon_box_square(&half);
    return n % 2 ? filon_box_product(&square, w) : square;
}

/* z w^power, as a plain box. */
static enclosure with_power(const domain *d, const box *z, interval power)
{
    if (is_nil(power) || z->size.hi == 0)
        return plain(*z);
    if (d->kind == SLIVER)
        return plain(
            filon_box_scaled(z, (interval){power.hi > 0 ? 0 : 1, power.lo < 0 ? INFINITY : 1}));
    box w;
    if (d->kind == LOGARITHMIC) {
        w = filon_box_polar(interval_exp(interval_product(d->where.re, power)),
                            interval_product(d->where.im, power));
    } else {
        double p = power.lo;
        if (p != power.hi || p > 1e6 || 2 * p != floor(2 * p))
            return refused(WANTS_LOG);
        if (p != floor(p) || p < 0)
            return refused(p != floor(p) ? WANTS_SQUARE : WANTS_LOG);
        w = whole_power(&d->where, (unsigned)p);
    }
    return plain(filon_box_product(z, &w));
}

/* With t = -log w, which is not negative, w^-order is at least 1 + order t. */
enclosure filon_scaled_algebraic(const enclosure *a)
{
    if (a->verdict || is_nil(a->growth))
        return *a;
    interval g = a->growth;
    double slowest = g.hi < 0 ? g.hi : greater(g.lo, 0);
    double shift = lesser(fabs(slowest) * a->order * (1 - 2 * DBL_EPSILON), 1e100);
    box factor = filon_box_scaled(&a->factor, interval_exp(interval_product(g, FROM_ONE)));
    return (enclosure){factor, .power = power_sum(a->power, exactly(slowest < 0 ? shift : -shift))};
}

enclosure filon_scaled_plain(const domain *d, const enclosure *a)
{
    if (a->verdict || is_plain(a))
        return *a;
    enclosure e = filon_scaled_algebraic(a);
    return with_power(d, &e.factor, e.power);
}

enclosure filon_scaled_negative(const enclosure *a)
{
    enclosure y = *a;
    y.factor = box_negative(&a->factor);
    return y;
}

/* a's growth, in terms of an order that is at least its own. */
static inline interval growth_at(const enclosure *a, double order)
{
    return a->order == order ? a->growth : hull(a->growth, exactly(0));
}

static inline double order_of(const enclosure *a, const enclosure *b)
{
    return greater(is_nil(a->growth) ? 0 : a->order, is_nil(b->growth) ? 0 : b->order);
}

static enclosure algebraic_sum(const domain *d, const enclosure *a, const enclosure *b)
{
    if (b->power.lo < a->power.lo)
        return algebraic_sum(d, b, a);
    interval common = a->power.hi <= b->power.lo ? a->power : exactly(a->power.lo);
    enclosure leading = common.hi == a->power.hi
                            ? plain(a->factor)
                            : with_power(d, &a->factor, power_sum(a->power, negated(common)));
    enclosure other = with_power(d, &b->factor, power_sum(b->power, negated(common)));
    if (leading.verdict || other.verdict)
        return refusal_of(&leading, &other);
    return (enclosure){filon_box_sum(&leading.factor, &other.factor), .power = common,
                       .climb =
                           common.lo == a->power.lo && common.hi == a->power.hi ? a->climb : 0};
}

/* The faster growth is taken out, if one is surely the faster. */
static enclosure growing_sum(const domain *d, enclosure a, enclosure b)
{
    double order = order_of(&a, &b);
    interval of_a = growth_at(&a, order), of_b = growth_at(&b, order), common = exactly(0);
    if (of_a.hi < of_b.lo)
        return growing_sum(d, b, a);
    if (of_b.hi < of_a.lo) {
        common = of_a;
        a.growth = exactly(0);
        b.growth = interval_difference(of_b, of_a);
        b.order = order;
    }
    a = filon_scaled_algebraic(&a);
    b = filon_scaled_algebraic(&b);
    enclosure y = algebraic_sum(d, &a, &b);
    y.growth = common;
    y.order = order;
    return y;
}

enclosure filon_scaled_sum(const domain *d, const enclosure *a, const enclosure *b)
{
    if (a->verdict || b->verdict)
        return refusal_of(a, b);
    if (is_zero_everywhere(a) || is_zero_everywhere(b))
        return is_zero_everywhere(a) ? *b : *a;
    if (is_plain(a) && is_plain(b))
        return plain(filon_box_sum(&a->factor, &b->factor));
    return is_nil(a->growth) && is_nil(b->growth) ? algebraic_sum(d, a, b) : growing_sum(d, *a, *b);
}

enclosure filon_scaled_product(const enclosure *a, const enclosure *b)
{
    if (a->verdict || b->verdict)
        return refusal_of(a, b);
    enclosure y = {filon_box_product(&a->factor, &b->factor),
                   .power = power_sum(a->power, b->power)};
    y.climb = a->power.hi <= 0 && b->power.hi <= 0 ? a->climb + b->climb : 0;
    if (!is_nil(a->growth) || !is_nil(b->growth)) {
        y.order = order_of(a, b);
        y.growth = interval_sum(growth_at(a, y.order), growth_at(b, y.order));
    }
    return y;
}

enclosure filon_scaled_square(const enclosure *a)
{
    if (a->verdict)
        return *a;
    return (enclosure){filon_box_square(&a->factor), power_sum(a->power, a->power),
                       power_sum(a->growth, a->growth), .order = a->order, .climb = 2 * a->climb};
}

enclosure filon_scaled_inverse(const enclosure *a)
{
    if (a->verdict || !(a->factor.size.lo > 0))
        return a->verdict ? *a : refused(TOO_WIDE);
    return (enclosure){filon_box_inverse(&a->factor), negated(a->power), negated(a->growth),
                       .order = a->order};
}

enclosure filon_scaled_exp(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_algebraic(a);
    if (z.verdict)
        return z;
    if (d->kind == SLIVER && diverges(&z) && !is_nil(z.factor.re)) {
        interval g =
            z.power.lo < z.power.hi ? interval_product(z.factor.re, FROM_ONE) : z.factor.re;
        box turn = is_real_box(&z.factor) ? real_box(exactly(1)) : ring(exactly(1));
        return (enclosure){turn, .growth = g, .order = -z.power.hi};
    }
    double fall = z.factor.re.hi < 0 ? -z.factor.re.hi * z.climb * (1 - 64 * DBL_EPSILON) : 0;
    z = filon_scaled_plain(d, &z);
    if (fall > 0 && !z.verdict) {
        box y = filon_box_exp(&z.factor);
        return (enclosure){toward_zero(&y), .power = exactly(lesser(fall, 1e100))};
    }
    return z.verdict ? z : plain(filon_box_exp(&z.factor));
}

static interval power_of_size(interval size, interval exponent)
{
    if (exponent.lo == 0.5 && exponent.hi == 0.5)
        return outward(sqrt(size.lo), sqrt(size.hi));
    return interval_exp(interval_product(interval_log(size), exponent));
}

enclosure filon_scaled_power(const enclosure *a, interval angle, interval exponent)
{
    if (a->verdict)
        return *a;
    if (is_zero_everywhere(a))
        return exponent.lo > 0 ? *a : refused(TOO_WIDE);
    box factor =
        filon_box_polar(power_of_size(a->factor.size, exponent), interval_product(angle, exponent));
    return (enclosure){factor, power_product(a->power, exponent),
                       interval_product(a->growth, exponent), .order = a->order};
}

/* On a sliver the logarithm is z + p log w, whose real part is between r and r w^-|p/r| if r, the
 * real part of z, has the sign of the second term. */
static enclosure log_on_sliver(const box *z, interval power)
{
    bool same_sign = power.lo >= 0 ? z->re.hi < 0 : power.hi <= 0 && z->re.lo > 0;
    if (same_sign) {
        double steepest = round_up(most_of(power) / least_of(z->re));
        return (enclosure){filon_box(z->re, hull(z->im, exactly(0))), .power = {-steepest, 0},
                           .climb = least_of(power) / most_of(z->re)};
    }
    /* Or else, -log w is at most w^(-1/8) times 8/e. */
    interval re = interval_sum(hull(z->re, exactly(0)), interval_product(power, (interval){-3, 0}));
    return (enclosure){filon_box(re, hull(z->im, exactly(0))), .power = exactly(-0.125)};
}

enclosure filon_scaled_log(const domain *d, const enclosure *a, interval angle)
{
    if (a->verdict || !(a->factor.size.lo > 0))
        return a->verdict ? *a : refused(TOO_WIDE);
    box z = filon_box(interval_log(a->factor.size), angle);
    enclosure y = plain(z);
    if (!is_nil(a->power) && d->kind == LOGARITHMIC) {
        box shift = filon_box_scaled(&d->where, a->power);
        y = plain(filon_box_sum(&z, &shift));
    } else if (!is_nil(a->power)) {
        y = d->kind == SLIVER ? log_on_sliver(&z, a->power) : refused(WANTS_LOG);
    }
    if (is_nil(a->growth))
        return y;
    enclosure exponent = {real_box(a->growth), .power = exactly(-a->order)};
    return filon_scaled_sum(d, &y, &exponent);
}
