/* The nodes are the zeros of Legendre's polynomial, by Newton's method in pairs of doubles. */
#include "gauss.h"

#include "base/locks.h"

/* Rules are made in a few batches, since most integrals need only the short ones. */
enum { SHORT_RULES = 24, PAIRS = MOST_NODES / 2 * (MOST_NODES / 2 + 1) / 2 };

static gauss_pair pairs[PAIRS];

static gauss_pair *rule_of(unsigned nodes)
{
    return pairs + nodes / 2 * (nodes / 2 - 1) / 2;
}

static twofold_real times(twofold_real x, double y)
{
    return twofold_product(x, twofold_of(y));
}

/* P_n(t), and in *slope its derivative times 1 - t^2. */
static twofold_real legendre(unsigned n, twofold_real t, twofold_real *slope)
{
    twofold_real before = twofold_of(1), value = t;
    for (unsigned k = 1; k < n; k++) {
        twofold_real next =
            twofold_difference(times(twofold_product(t, value), 2 * k + 1), times(before, k));
        before = value;
        value = twofold_quotient(next, twofold_of(k + 1));
    }
    *slope = times(twofold_difference(before, twofold_product(t, value)), n);
    return value;
}

/* Tricomi's first terms are good to 1e-3, and each step doubles the digits. */
static double rough_node(unsigned n, unsigned j)
{
    double t = cos(M_PI * (j + 0.75) / (n + 0.5)) * (1 - (n - 1.0) / (8.0 * n * n * n));
    for (int step = 0; step < 4; step++) {
        double before = 1, value = t;
        for (unsigned k = 1; k < n; k++) {
            double next = ((2 * k + 1) * t * value - k * before) * (1.0 / (k + 1));
            before = value;
            value = next;
        }
        t -= value * (1 - t * t) / (n * (before - t * value));
    }
    return t;
}

/* The slope, times 1 - t^2, is stationary at a zero, so it needs no second evaluation. */
static gauss_pair pair_of(unsigned n, unsigned j)
{
    twofold_real t = twofold_of(rough_node(n, j)), slope, value = legendre(n, t, &slope);
    double across = (1 - t.hi) * (1 + t.hi), step = value.hi * across / slope.hi;
    t = twofold_plus(twofold_plus(t, -step), -step * step * t.hi / across);
    twofold_real below = twofold_plus(twofold_negative(t), 1);
    twofold_real weight =
        twofold_quotient(twofold_product(below, twofold_plus(t, 1)), twofold_product(slope, slope));
    return (gauss_pair){times(below, 0.5), weight};
}

static void tabulate(unsigned first, unsigned last)
{
    for (unsigned n = first; n <= last; n += 2)
        for (unsigned j = 0; j < n / 2; j++)
            rule_of(n)[j] = pair_of(n, j);
}

static void tabulate_short(void)
{
    tabulate(2, SHORT_RULES);
}

static void tabulate_long(void)
{
    tabulate(SHORT_RULES + 2, MOST_NODES);
}

const gauss_pair *filon_gauss_rule(unsigned nodes)
{
    static atomic_bool has_short, has_long;
    if (nodes <= SHORT_RULES)
        run_once(&has_short, tabulate_short);
    else
        run_once(&has_long, tabulate_long);
    return rule_of(nodes);
}
