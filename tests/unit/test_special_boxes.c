/* Enclosures of the special functions, by property: no value at a random point lies outside. The
 * values are Arb's, in terms of log z, so that they continue onto every sheet. */
#include "enclose/functions.h"
#include "tapes.h"

#include <acb_elliptic.h>
#include <acb_hypgeom.h>

enum { BITS = 400, POINTS = 3 };

/* J or I, as (z/2)^v 0F1(v + 1, ∓z^2/4) / gamma(v + 1). */
static void first_kind(acb_t y, const acb_t v, const acb_t log_z, bool is_modified)
{
    acb_t a, b;
    acb_init(a), acb_init(b);
    acb_exp(a, log_z, BITS);
    acb_mul_2exp_si(a, a, -1);
    acb_sqr(a, a, BITS);
    acb_mul_si(a, a, is_modified ? 1 : -1, BITS);
    acb_add_si(b, v, 1, BITS);
    acb_hypgeom_0f1(y, b, a, 1, BITS);
    acb_set_si(a, 2);
    acb_log(a, a, BITS);
    acb_sub(a, log_z, a, BITS);
    acb_mul(a, a, v, BITS);
    acb_exp(a, a, BITS);
    acb_mul(y, y, a, BITS);
    acb_clear(a), acb_clear(b);
}

/* Y or K, at an order that is moved off the whole numbers. */
static void second_kind(acb_t y, acb_t v, const acb_t log_z, bool is_modified)
{
    acb_t a, cosine, sine;
    acb_init(a), acb_init(cosine), acb_init(sine);
    acb_set_d(a, 1e-30);
    acb_add(v, v, a, BITS);
    acb_sin_cos_pi(sine, cosine, v, BITS);
    first_kind(y, v, log_z, is_modified);
    acb_neg(v, v);
    first_kind(a, v, log_z, is_modified);
    if (!is_modified)
        acb_mul(y, y, cosine, BITS);
    acb_sub(y, y, a, BITS);
    acb_div(y, y, sine, BITS);
    acb_set_d(a, is_modified ? -M_PI_2 : 1);
    acb_mul(y, y, a, BITS);
    acb_clear(a), acb_clear(cosine), acb_clear(sine);
}

/* A function with a logarithm at 0 gains `jump` with each turn around it. */
static void continue_around(acb_t y, const acb_t jump, double complex log_z)
{
    acb_addmul_si(y, jump, lround(cimag(log_z) / (2 * M_PI)), BITS);
}

/* The jumps are those of DLMF 19.12.1-2. */
static void elliptic(acb_t y, const acb_t z, double complex log_z, bool is_first)
{
    acb_t m, jump;
    acb_init(m), acb_init(jump);
    acb_sub_si(m, z, 1, BITS);
    acb_neg(m, m);
    (is_first ? acb_elliptic_k : acb_elliptic_e)(y, m, BITS);
    acb_elliptic_k(jump, z, BITS);
    acb_elliptic_e(m, z, BITS);
    if (!is_first)
        acb_sub(jump, jump, m, BITS);
    acb_mul_si(jump, jump, -2, BITS);
    acb_mul_onei(jump, jump);
    if (fabs(cimag(log_z)) > M_PI)
        continue_around(y, jump, log_z);
    acb_clear(m), acb_clear(jump);
}

static void without_order(acb_t y, operation op, acb_t z, double complex log_z, double sign)
{
    acb_t a;
    acb_init(a);
    switch (op) {
    case OP_AIRY_AI:
    case OP_AIRY_BI:
        acb_hypgeom_airy(op == OP_AIRY_AI ? y : NULL, NULL, op == OP_AIRY_BI ? y : NULL, NULL, z,
                         BITS);
        break;
    case OP_GAMMA:
        acb_gamma(y, z, BITS);
        break;
    case OP_LOG_GAMMA:
        acb_lgamma(y, z, BITS);
        acb_set_d_d(a, 0, -2 * M_PI);
        continue_around(y, a, log_z);
        break;
    case OP_ERF:
    case OP_SININT:
        (op == OP_ERF ? acb_hypgeom_erf : acb_hypgeom_si)(y, z, BITS);
        break;
    case OP_ERFC:
    case OP_ERFCX:
    case OP_DAWSON:
        (op == OP_DAWSON ? acb_hypgeom_erfi : acb_hypgeom_erfc)(y, z, BITS);
        acb_sqr(a, z, BITS);
        acb_mul_si(a, a, op == OP_ERFC ? 0 : op == OP_ERFCX ? 1 : -1, BITS);
        acb_exp(a, a, BITS);
        acb_mul(y, y, a, BITS);
        acb_set_d(a, op == OP_DAWSON ? 1 / M_2_SQRTPI : 1);
        acb_mul(y, y, a, BITS);
        break;
    case OP_EXP1:
    case OP_EXPI:
    case OP_COSINT:
        if (op == OP_EXP1 || sign < 0) {
            acb_one(a);
            acb_mul_si(z, z, sign < 0 ? -1 : 1, BITS);
            acb_hypgeom_expint(y, a, z, BITS);
            acb_mul_si(y, y, sign < 0 ? -1 : 1, BITS);
        } else {
            (op == OP_EXPI ? acb_hypgeom_ei : acb_hypgeom_ci)(y, z, BITS);
        }
        acb_set_d_d(a, 0, op == OP_EXP1 ? -2 * M_PI : 2 * M_PI);
        continue_around(y, a, log_z);
        break;
    default:
        elliptic(y, z, log_z, op == OP_ELLIPTIC_K);
    }
    acb_clear(a);
}

static void polynomial(acb_t y, operation op, const acb_t n, const acb_t z)
{
    acb_t zero;
    acb_init(zero);
    if (op == OP_LEGENDRE)
        acb_hypgeom_legendre_p(y, n, zero, z, 0, BITS);
    else if (op == OP_LAGUERRE)
        acb_hypgeom_laguerre_l(y, n, zero, z, BITS);
    else
        (op == OP_HERMITE ? acb_hypgeom_hermite_h : acb_hypgeom_chebyshev_t)(y, n, z, BITS);
    acb_clear(zero);
}

/* The argument is `sign` exp(log_z), and `sign` is that of its middle. NaN unless it is good to 40
 * bits. */
static double complex value_of(operation op, double order, double complex log_z, double sign)
{
    acb_t y, v, s, z;
    acb_init(y), acb_init(v), acb_init(s), acb_init(z);
    acb_set_d(v, order);
    acb_set_d_d(s, creal(log_z), cimag(log_z));
    acb_exp(z, s, BITS);
    if (sign < 0)
        acb_neg(z, z);
    if (sign < 0)
        acb_log(s, z, BITS);
    if (op >= OP_LEGENDRE)
        polynomial(y, op, v, z);
    else if (op > OP_BESSEL_K_SCALED)
        without_order(y, op, z, log_z, sign);
    else if (op == OP_BESSEL_Y || op == OP_BESSEL_K_SCALED)
        second_kind(y, v, s, op != OP_BESSEL_Y);
    else
        first_kind(y, v, s, op != OP_BESSEL_J);
    if (op == OP_BESSEL_I_SCALED || op == OP_BESSEL_K_SCALED) {
        acb_mul_si(z, z, op == OP_BESSEL_K_SCALED || sign < 0 ? 1 : -1, BITS);
        acb_exp(z, z, BITS);
        acb_mul(y, y, z, BITS);
    }
    double complex value = arf_get_d(arb_midref(acb_realref(y)), ARF_RND_NEAR) +
                           I * arf_get_d(arb_midref(acb_imagref(y)), ARF_RND_NEAR);
    value = acb_rel_accuracy_bits(y) > 40 ? value : NAN;
    acb_clear(y), acb_clear(v), acb_clear(s), acb_clear(z);
    return value;
}

static double point_in(uint64_t *seed, interval x)
{
    size_t where = pick(seed, 4);
    return where == 0 ? x.lo : where == 1 ? x.hi : uniform(seed, x.lo, x.hi);
}

static bool holds(interval x, double value, double size)
{
    return value >= x.lo - 1e-9 * size - 1e-300 && value <= x.hi + 1e-9 * size + 1e-300;
}

static domain random_domain(uint64_t *seed, region_kind kind)
{
    double width = pow(10, uniform(seed, -1, 1.3)), top = uniform(seed, -width, 0);
    if (kind == LOGARITHMIC)
        return (domain){kind, filon_box((interval){top - width, top + 0.2},
                                        within(pick(seed, 4) ? 0.375 * width : 0))};
    return (domain){kind, kind == SLIVER ? real_box(UNIT_INTERVAL)
                                         : filon_box((interval){-0.125, 1.125}, within(0.375))};
}

static enclosure random_argument(uint64_t *seed, region_kind kind)
{
    double middle = pow(10, uniform(seed, -2, 1.7)),
           width = middle * pow(10, uniform(seed, -2, 0.2));
    double height = kind == SLIVER || pick(seed, 3) == 0 ? 0 : width * uniform(seed, 0, 2);
    middle *= pick(seed, 5) ? 1 : -1;
    static const double POWERS[] = {1, 2, 1, -1, 0.5};
    double power = kind == PLAIN ? 0 : POWERS[pick(seed, kind == AROUND_ZERO ? 2 : COUNT(POWERS))];
    return (enclosure){filon_box((interval){middle - width, middle + width}, within(height)),
                       .power = exactly(power)};
}

/* The enclosure where log w has this value. */
static box box_at(const enclosure *e, double complex log_w)
{
    domain at = {LOGARITHMIC, filon_box(exactly(creal(log_w)), exactly(cimag(log_w)))};
    interval exponent = interval_product(e->growth, exactly(exp(-e->order * creal(log_w))));
    enclosure fixed = {filon_box_scaled(&e->factor, interval_exp(exponent)), .power = e->power};
    return filon_scaled_plain(&at, &fixed).factor;
}

static size_t check(operation op, region_kind kind, uint64_t *seed)
{
    domain d = random_domain(seed, kind);
    enclosure a = random_argument(seed, kind);
    double low = pick(seed, 3) ? uniform(seed, 0, 2.5) : uniform(seed, 0, 20);
    interval order =
        pick(seed, 2) ? exactly(floor(low)) : (interval){low, pick(seed, 2) ? low : low + 0.3};
    enclosure e = filon_enclose_function(&d, op, &a, order);
    size_t checked = 0;
    for (int j = 0; j < POINTS && !e.verdict; j++) {
        double complex w = point_in(seed, d.where.re) + I * point_in(seed, d.where.im);
        double complex log_w = kind == SLIVER        ? -pow(10, uniform(seed, -3, 1.5))
                               : kind == LOGARITHMIC ? w
                                                     : clog(w);
        double complex factor = point_in(seed, a.factor.re) + I * point_in(seed, a.factor.im);
        double sign = a.factor.re.lo + a.factor.re.hi < 0 ? -1 : 1;
        double complex log_z = a.power.lo * log_w + clog(sign * factor);
        double v = point_in(seed, order);
        double complex y = creal(log_z) < 5 ? value_of(op, v, log_z, sign) : NAN;
        double size = cabs(y);
        if (!(size < 1e300))
            continue;
        box b = box_at(&e, log_w);
        EXPECT(
            holds(b.re, creal(y), size) && holds(b.im, cimag(y), size) && holds(b.size, size, size),
            "operation %d of order %g at exp(%g%+gi), in a region of kind %d, is %g%+gi, outside "
            "[%g, %g] + [%g, %g]i of size [%g, %g]",
            op, v, creal(log_z), cimag(log_z), kind, creal(y), cimag(y), b.re.lo, b.re.hi, b.im.lo,
            b.im.hi, b.size.lo, b.size.hi);
        checked += b.size.hi < INFINITY;
    }
    return checked;
}

START_TEST(enclosures_hold_every_value)
{
    enum { TRIALS = 150 };
    uint64_t seed = 1;
    for (operation op = OP_BESSEL_J; op < STEP_OPERATIONS; op++)
        for (region_kind kind = PLAIN; kind <= SLIVER; kind++) {
            size_t checked = 0;
            for (int trial = 0; trial < TRIALS; trial++)
                checked += check(op, kind, &seed);
            EXPECT(checked > TRIALS || kind == AROUND_ZERO,
                   "operation %d in a region of kind %d: only %zu values", op, kind, checked);
        }
    flint_cleanup();
}
END_TEST

SUITE(special_boxes, enclosures_hold_every_value)
