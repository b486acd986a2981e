/* On a panel of half-width h, let f be analytic and at most M in size inside the Bernstein ellipse
 * of parameter rho. Gauss's rule with n nodes then errs by at most
 *
 *     h (64/15) M rho^(2 - 2n) / (rho^2 - 1)
 *
 * (Trefethen, SIAM Review 50, 2008). M comes from the box around the ellipse. */
#include "fit.h"

#include "gauss.h"

/* rho^2 is 2^bits. The semi-axes are rounded up. The first is the likeliest to fit, and the best
 * for a long wave. */
typedef struct {
    int bits;
    double along, across;
} ellipse;

static const ellipse ELLIPSES[] = {{2, 1.25, 0.75},     {3, 1.591, 1.2375},  {4, 2.125, 1.875},
                                   {6, 4.0625, 3.9375}, {9, 11.336, 11.292}, {14, 64.004, 63.997}};

/* About this part of the nodes is saved by the next ellipse, if it fits. */
static const double SAVING = 0.2;

static span span_of(const gauss_panel *p, const ellipse *e)
{
    static const region_kind KINDS[] = {
        [LINEAR_MAP] = PLAIN, [POWER_MAP] = AROUND_ZERO, [LOG_MAP] = LOGARITHMIC};
    span s = {{.kind = KINDS[p->map]}, {p->from, p->to}, p->unit, p->exponent};
    if (e) {
        double half = round_up((p->to - p->from) / 2), beyond = round_up(half * (e->along - 1));
        interval re = outward(p->from - beyond, p->to + beyond);
        s.domain.where = filon_box(re, within(round_up(half * e->across)));
        s.domain.where.size.hi = lesser(s.domain.where.size.hi, most_of(re));
    }
    return s;
}

/* f du/ds */
static enclosure in_parameter(const gauss_panel *p, const enclosure *f)
{
    if (p->map == LINEAR_MAP)
        return *f;
    enclosure slope = {real_box(exactly(abs(p->exponent) * p->unit)),
                       .power = exactly(p->map == POWER_MAP ? p->exponent - 1 : p->exponent)};
    return filon_scaled_product(f, &slope);
}

/* With a pole, the rule is exact for f(0)/u, and the rest is (f(u) - f(0))/u. */
static fit fit_on(bounder *b, const gauss_panel *p, const ellipse *e, step_id numerator,
                  double allowed)
{
    span s = span_of(p, e);
    b->boxes++;
    const enclosure *steps = filon_enclose(&b->encloser, &s);
    enclosure f = in_parameter(p, &steps[numerator ? numerator : b->root]);
    f = filon_scaled_plain(&s.domain, &f);
    if (f.verdict || is_zero_everywhere(&f))
        return (fit){f.verdict, 0, 0};
    double half = (p->to - p->from) / 2, square = 1 << e->bits;
    double reach = numerator ? 2.01 / e->across : half;
    double first = greater(f.factor.size.hi * reach, DBL_MIN) * (4.27 * square / (square - 1));
    if (!(first < INFINITY))
        return (fit){TOO_WIDE, 0, 0};
    int bits = ilogb(first) + 1 - ilogb(allowed),
        nodes = bits > 2 * e->bits ? (bits - 1) / e->bits + 1 : 2;
    nodes += nodes % 2;
    return (fit){ENCLOSED, (unsigned)nodes, ldexp(first, -e->bits * nodes) + DBL_MIN};
}

static fit best_fit(bounder *b, const gauss_panel *p, step_id numerator, double allowed,
                    double node_cost)
{
    fit best = fit_on(b, p, ELLIPSES, numerator, allowed);
    for (size_t i = 1; i < sizeof ELLIPSES / sizeof *ELLIPSES && !best.verdict; i++) {
        if (best.nodes <= 2 || best.nodes > MOST_NODES || SAVING * best.nodes * node_cost < 1)
            break;
        fit next = fit_on(b, p, &ELLIPSES[i], numerator, allowed);
        if (next.verdict || next.nodes > best.nodes)
            break;
        best = next;
    }
    return best;
}

fit filon_fit_rule(bounder *b, const gauss_panel *p, double allowed, double node_cost)
{
    return best_fit(b, p, STEP_ZERO, allowed, node_cost);
}

fit filon_fit_pole(bounder *b, const gauss_panel *p, step_id numerator, double allowed,
                   double node_cost)
{
    return numerator == STEP_ZERO ? (fit){ENCLOSED, 0, 0}
                                  : best_fit(b, p, numerator, allowed, node_cost);
}

outline filon_outline(bounder *b, const gauss_panel *p)
{
    span s = span_of(p, NULL);
    b->boxes++;
    enclosure f = in_parameter(p, &filon_enclose_on_axis(&b->encloser, &s)[b->root]);
    outline o = {
        {0, INFINITY}, b->encloser.turn, 0, !f.verdict && f.growth.hi < 0, b->encloser.has_break};
    if (p->map == POWER_MAP) { /* the integral of w^p from 0 to 1 is 1/(p + 1) */
        f = filon_scaled_algebraic(&f);
        o.rate = f.verdict ? 0 : is_zero_everywhere(&f) ? 1 : round_down(f.power.lo + 1);
        if (o.rate > 0)
            o.mass.hi = product_of_sizes(f.factor.size, inverse_of_size(exactly(o.rate))).hi;
        return o;
    }
    domain axis = filon_axis_of(&s);
    f = filon_scaled_plain(&axis, &f);
    if (!f.verdict)
        o.mass = product_of_sizes(f.factor.size, outward(p->to - p->from, p->to - p->from));
    return o;
}
