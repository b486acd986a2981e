/* The only file that sees Arb. Each function is tried at rising precision until its ball is small.
 */
#include "arb.h"

#include "base/locks.h"

#include <math.h>
#include <pthread.h>

#if __has_include(<flint/acb_hypgeom.h>) /* Arb is part of FLINT 3 */
#include <flint/acb_hypgeom.h>
#include <flint/fmpz.h>
#else
#include <acb_hypgeom.h>
#endif

enum { FIRST_BITS = 85, GOOD_BITS = 58, BEYOND_RANGE = LDBL_MAX_EXP + 2 * LDBL_MANT_DIG };

/* Arb keeps constants and spare integers for each thread, until it is told that the thread ends. */
static pthread_key_t thread_end;
static bool has_thread_end;

static void free_caches(void *unused)
{
    (void)unused;
    flint_cleanup();
}

static void watch_threads(void)
{
    has_thread_end = pthread_key_create(&thread_end, free_caches) == 0;
}

static bool frees_at_thread_end(void)
{
    static atomic_bool done;
    run_once(&done, watch_threads);
    return has_thread_end && pthread_setspecific(thread_end, &thread_end) == 0;
}

static void add_number(arb_t sum, long double x)
{
    arf_t part;
    arf_init(part);
    while (x != 0) {
        int exponent;
        double leading = (double)frexpl(x, &exponent);
        arf_set_d(part, leading);
        arf_mul_2exp_si(part, part, exponent);
        arf_add(arb_midref(sum), arb_midref(sum), part, ARF_PREC_EXACT, ARF_RND_DOWN);
        x = ldexpl(frexpl(x, &exponent) - leading, exponent);
    }
    arf_clear(part);
}

static void set_operand(acb_t z, const arb_operand *from)
{
    add_number(acb_realref(z), from->value.re), add_number(acb_realref(z), from->rest.re);
    add_number(acb_imagref(z), from->value.im), add_number(acb_imagref(z), from->rest.im);
}

/* The middle of the ball, which is spoiled. */
static long double number_of(arb_t ball)
{
    arf_ptr x = arb_midref(ball);
    if (arf_cmpabs_2exp_si(x, -BEYOND_RANGE) < 0)
        return 0;
    if (arf_cmpabs_2exp_si(x, BEYOND_RANGE) > 0)
        return arf_sgn(x) * (long double)INFINITY;
    slong exponent = arf_abs_bound_lt_2exp_si(x);
    arf_mul_2exp_si(x, x, -exponent);
    double leading = arf_get_d(x, ARF_RND_NEAR);
    arf_t part;
    arf_init(part);
    arf_set_d(part, leading);
    arf_sub(part, x, part, FIRST_BITS, ARF_RND_DOWN);
    long double y = (long double)leading + arf_get_d(part, ARF_RND_NEAR);
    arf_clear(part);
    return ldexpl(y, (int)exponent);
}

typedef struct {
    acb_t z, p, q, r;
    acb_t a, b; /* spare */
    slong bits;
} operands;

static int sign_of(const arb_t x)
{
    return arf_sgn(arb_midref(x));
}

static void times_exp(acb_t y, acb_t exponent, slong bits)
{
    acb_exp(exponent, exponent, bits);
    acb_mul(y, y, exponent, bits);
}

/* H1 if `side` is 1, and H2 if it is -1, as a turn of K (DLMF 10.27.8). That holds in three
 * quadrants, and in the fourth it does for the other one, with which the sum is 2J. */
static void hankel_amplitude(acb_t y, operands *o, int side)
{
    bool is_below = sign_of(acb_imagref(o->z)) < 0;
    int re = sign_of(acb_realref(o->z));
    bool is_behind = side > 0 ? is_below && re <= 0 : !is_below && re < 0;
    int own = is_behind ? -side : side;
    (own > 0 ? acb_div_onei : acb_mul_onei)(o->a, o->z);
    acb_hypgeom_bessel_k_scaled(y, o->p, o->a, o->bits);
    acb_add_ui(o->b, o->p, 1, o->bits);
    acb_div_si(o->b, o->b, -2L * own, o->bits);
    acb_exp_pi_i(o->b, o->b, o->bits);
    acb_mul(y, y, o->b, o->bits);
    acb_const_pi(o->b, o->bits);
    acb_div(y, y, o->b, o->bits);
    acb_mul_2exp_si(y, y, 1);
    if (!is_behind)
        return;
    acb_neg(o->a, o->a);
    acb_exp(o->a, o->a, o->bits);
    acb_mul(y, y, o->a, o->bits);
    acb_hypgeom_bessel_j(o->b, o->p, o->z, o->bits);
    acb_mul_2exp_si(o->b, o->b, 1);
    acb_sub(y, o->b, y, o->bits);
    acb_mul(y, y, o->a, o->bits);
}

static void scaled_i(acb_t y, operands *o)
{
    acb_hypgeom_bessel_i(y, o->p, o->z, o->bits);
    acb_set_arb(o->a, acb_realref(o->z));
    if (sign_of(acb_realref(o->z)) > 0)
        acb_neg(o->a, o->a);
    times_exp(y, o->a, o->bits);
}

static void lambert_w(acb_t y, operands *o)
{
    fmpz_t branch;
    fmpz_init(branch);
    if (acb_get_unique_fmpz(branch, o->p))
        acb_lambertw(y, o->z, branch, 0, o->bits);
    else
        acb_indeterminate(y);
    fmpz_clear(branch);
}

/* Arb takes these from below on their cut. */
static void cut_from_one(acb_t y, operands *o, bool is_polylog)
{
    bool is_mirrored = acb_is_real(o->z) && arf_cmp_si(arb_midref(acb_realref(o->z)), 1) > 0;
    (is_mirrored ? acb_conj : acb_set)(o->a, o->p);
    if (is_polylog)
        acb_polylog(y, o->a, o->z, o->bits);
    else
        acb_hypgeom_2f1(y, o->a, o->q, o->r, o->z, 0, o->bits);
    if (is_mirrored)
        acb_conj(y, y);
}

static void evaluate(acb_t y, arb_function f, operands *o)
{
    static void (*const OF_ORDER[])(acb_t, const acb_t, const acb_t,
                                    slong) = {[ARB_BESSEL_J] = acb_hypgeom_bessel_j,
                                              [ARB_BESSEL_Y] = acb_hypgeom_bessel_y,
                                              [ARB_BESSEL_I] = acb_hypgeom_bessel_i,
                                              [ARB_BESSEL_K_SCALED] = acb_hypgeom_bessel_k_scaled,
                                              [ARB_CHEBYSHEV] = acb_hypgeom_chebyshev_t,
                                              [ARB_HERMITE] = acb_hypgeom_hermite_h};
    switch (f) {
    case ARB_BESSEL_I_SCALED:
        scaled_i(y, o);
        break;
    case ARB_HANKEL_1:
    case ARB_HANKEL_2:
        hankel_amplitude(y, o, f == ARB_HANKEL_1 ? 1 : -1);
        break;
    case ARB_AIRY_AI:
    case ARB_AIRY_BI:
        acb_hypgeom_airy(f == ARB_AIRY_AI ? y : NULL, NULL, f == ARB_AIRY_BI ? y : NULL, NULL, o->z,
                         o->bits);
        break;
    case ARB_LOG_GAMMA:
    case ARB_DIGAMMA:
    case ARB_ZETA:
        (f == ARB_ZETA ? acb_zeta : f == ARB_DIGAMMA ? acb_digamma : acb_lgamma)(y, o->z, o->bits);
        break;
    case ARB_LAMBERT_W:
        lambert_w(y, o);
        break;
    case ARB_POLYLOG:
    case ARB_GAUSS:
        cut_from_one(y, o, f == ARB_POLYLOG);
        break;
    case ARB_UPPER_GAMMA:
    case ARB_UPPER_GAMMA_SCALED:
        acb_hypgeom_gamma_upper(y, o->p, o->z, 0, o->bits);
        acb_set(o->a, o->z);
        if (f == ARB_UPPER_GAMMA_SCALED)
            times_exp(y, o->a, o->bits);
        break;
    case ARB_LOWER_GAMMA:
        acb_hypgeom_gamma_lower(y, o->p, o->z, 0, o->bits);
        break;
    case ARB_KUMMER:
        acb_hypgeom_m(y, o->p, o->q, o->z, 0, o->bits);
        break;
    case ARB_LEGENDRE: /* of the order q = 0 */
        acb_hypgeom_legendre_p(y, o->p, o->q, o->z, 0, o->bits);
        break;
    case ARB_LAGUERRE:
        acb_hypgeom_laguerre_l(y, o->p, o->q, o->z, o->bits);
        break;
    default:
        OF_ORDER[f](y, o->p, o->z, o->bits);
    }
}

static long double size_of(const arb_operand *z)
{
    return fmaxl(fabsl(z->value.re), fabsl(z->value.im)) + 0 * (z->value.re + z->value.im);
}

static bool is_within_limits(const arb_call *c)
{
    return size_of(&c->z) < LDBL_MAX / 2 &&
           size_of(&c->p) <= (c->function == ARB_POLYLOG ? ARB_MOST_POLYLOG : ARB_MOST_PARAMETER) &&
           size_of(&c->q) <= ARB_MOST_PARAMETER &&
           (c->function != ARB_ZETA || fabsl(c->z.value.im) <= ARB_MOST_HEIGHT);
}

static bool is_below(const acb_t y, slong exponent)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, y);
    bool holds = mag_cmp_2exp_si(size, exponent) < 0;
    mag_clear(size);
    return holds;
}

/* A ball that stays around 0 while it shrinks below every double is an exact zero, as a polynomial
 * can have. */
static special_complex value_of(acb_t y, const arb_call *c, operands *o)
{
    for (o->bits = FIRST_BITS; o->bits <= ARB_MOST_BITS; o->bits *= 2) {
        evaluate(y, c->function, o);
        if (is_below(y, acb_contains_zero(y) ? DBL_MIN_EXP - DBL_MANT_DIG : -BEYOND_RANGE))
            return (special_complex){0, 0};
        if (acb_rel_accuracy_bits(y) < GOOD_BITS)
            continue;
        bool is_real = arb_contains_zero(acb_imagref(y));
        if (c->is_real && !is_real)
            break;
        return (special_complex){number_of(acb_realref(y)),
                                 is_real ? 0 : number_of(acb_imagref(y))};
    }
    return (special_complex){NAN, c->is_real ? 0 : NAN};
}

special_complex filon_arb(const arb_call *call)
{
    if (!is_within_limits(call))
        return (special_complex){NAN, call->is_real ? 0 : NAN};
    operands o;
    acb_t y;
    acb_ptr all[] = {y, o.z, o.p, o.q, o.r, o.a, o.b};
    for (size_t i = 0; i < sizeof all / sizeof(acb_ptr); i++)
        acb_init(all[i]);
    set_operand(o.z, &call->z), set_operand(o.p, &call->p), set_operand(o.q, &call->q);
    arb_swap(acb_realref(o.r), acb_imagref(o.q));
    special_complex value = value_of(y, call, &o);
    for (size_t i = 0; i < sizeof all / sizeof(acb_ptr); i++)
        acb_clear(all[i]);
    if (!frees_at_thread_end())
        flint_cleanup();
    return value;
}
