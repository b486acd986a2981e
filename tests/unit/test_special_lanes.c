/* Special functions in lanes: each value is within its stated error of the one in long double. */
#include "lanes/columns.h"
#include "moments/engine.h"
#include "tapes.h"

typedef long double (*reference)(long double order, long double x);

typedef struct {
    const char *name;
    operation op;
    reference exact;
    reference other; /* with `exact`, it gives the envelope */
} special_step;

typedef struct {
    double x[MAX_LANES], x_error[MAX_LANES], order[MAX_LANES], order_error[MAX_LANES];
} operands;

/* The true operands lie at an end of their errors. Returns how many values have a sharp bound. */
static size_t compare(const lane_engine *lanes, const special_step *f, operands *in, uint64_t *seed)
{
    double y[MAX_LANES], error[MAX_LANES], zeros[MAX_LANES] = {0};
    const step steps[] = {[2] = {f->op, .a = 0, .b = 1}};
    const column columns[] = {{in->x, zeros, in->x_error, SIZE_MAX},
                              {in->order, zeros, in->order_error, SIZE_MAX},
                              {y, zeros, error, SIZE_MAX}};
    lanes->run(steps, &(step_id){2}, 1, columns, MAX_LANES / lanes->width);
    size_t sharp = 0;
    for (size_t i = 0; i < MAX_LANES; i++) {
        long double x = in->x[i] + (pick(seed, 2) ? 1.0L : -1.0L) * in->x_error[i];
        long double order = in->order[i] + (pick(seed, 2) ? 1.0L : -1.0L) * in->order_error[i];
        if (!isfinite(y[i] + error[i]))
            continue;
        long double exact = f->exact(order, x), size = fabsl(exact);
        EXPECT(fabsl(exact - y[i]) <= ERROR_MARGIN * error[i],
               "%s(%.17g, %.17g) in %zu lanes: %.17g is off by %.2Le, with the bound %.2e", f->name,
               in->order[i], in->x[i], lanes->width, y[i], fabsl(exact - y[i]), error[i]);
        size += f->other && fabsl(x) > order ? fabsl(f->other(order, fabsl(x))) : 0;
        sharp += error[i] <= 2e-13 * size + 1e-300;
    }
    return sharp;
}

static double random_order(uint64_t *seed)
{
    double order = pick(seed, 3) ? uniform(seed, 0, 4) : pow(10, uniform(seed, -2, 2.2));
    size_t kind = pick(seed, 8);
    return kind < 2 ? floor(order) : kind == 2 ? floor(order) + 0.5 : order;
}

static double random_argument(uint64_t *seed, double order)
{
    size_t kind = pick(seed, 8);
    return kind == 0   ? pow(10, uniform(seed, -30, 12))
           : kind == 1 ? order * uniform(seed, 0.7, 1.3)
           : kind == 2 ? order * order * uniform(seed, 0.4, 0.6)
           : kind == 3 ? uniform(seed, 0, 5)
                       : pow(10, uniform(seed, -1, 2.5));
}

/* The lanes of a vector have one order or several, and arguments that are near or far apart. */
static void check(const special_step *f, bool has_order, double least_share)
{
    enum { TRIALS = 1500 };
    uint64_t seed = f->op;
    size_t sharp = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        operands in = {0};
        for (size_t i = 0; i < MAX_LANES; i++) {
            in.order[i] = i > 0 && trial % 3 ? in.order[0] : random_order(&seed);
            in.x[i] = i > 0 && trial % 3 == 1 ? in.x[0] * uniform(&seed, 1, 1.01)
                                              : random_argument(&seed, in.order[i]);
            in.x[i] *= pick(&seed, has_order ? 40 : 4) ? 1 : -1;
            in.x_error[i] = trial % 10 == 0 ? 1e-8 * fabs(in.x[i]) : 0;
            in.order[i] *= has_order;
            in.order_error[i] = trial % 10 == 5 ? 1e-8 * in.order[i] : 0;
        }
        sharp += compare(trial % 4 ? filon_lane_engine() : &filon_lanes_pair, f, &in, &seed);
    }
    EXPECT((double)sharp > least_share * TRIALS * MAX_LANES, "%s: %zu sharp values", f->name,
           sharp);
}

START_TEST(bessel_functions_keep_their_bounds)
{
    static const special_step STEPS[] = {{"besselj", OP_BESSEL_J, filon_bessel_j, filon_bessel_y},
                                         {"bessely", OP_BESSEL_Y, filon_bessel_y, filon_bessel_j},
                                         {"besseli", OP_BESSEL_I, filon_bessel_i, NULL},
                                         {"ive", OP_BESSEL_I_SCALED, filon_bessel_i_scaled, NULL},
                                         {"kve", OP_BESSEL_K_SCALED, filon_bessel_k_scaled, NULL}};
    for (size_t i = 0; i < COUNT(STEPS); i++)
        check(&STEPS[i], true, 0.68);
}
END_TEST

#define WITHOUT_ORDER(name, value)                            \
    static long double name(long double order, long double x) \
    {                                                         \
        (void)order;                                          \
        return value;                                         \
    }
WITHOUT_ORDER(ai_at, filon_airy_ai(x))
WITHOUT_ORDER(bi_at, filon_airy_bi(x))
WITHOUT_ORDER(gamma_at, tgammal(x))
WITHOUT_ORDER(log_gamma_at, lgammal_r(x, &(int){0}))
WITHOUT_ORDER(erf_at, erfl(x))
WITHOUT_ORDER(erfc_at, erfcl(x))
WITHOUT_ORDER(erfcx_at, filon_erfcx(x))
WITHOUT_ORDER(dawson_at, filon_dawson(x))
WITHOUT_ORDER(exp1_at, filon_exponential_integral(x))
WITHOUT_ORDER(expi_at, filon_exponential_integral_ei(x))
WITHOUT_ORDER(sinint_at, filon_sine_integral(x))
WITHOUT_ORDER(cosint_at, filon_cosine_integral(x))
WITHOUT_ORDER(ellipk_at, filon_elliptic_k(x))
WITHOUT_ORDER(ellipe_at, filon_elliptic_e(x))

START_TEST(other_functions_keep_their_bounds)
{
    static const special_step STEPS[] = {{"airyai", OP_AIRY_AI, ai_at, NULL},
                                         {"airybi", OP_AIRY_BI, bi_at, NULL},
                                         {"gamma", OP_GAMMA, gamma_at, NULL},
                                         {"lgamma", OP_LOG_GAMMA, log_gamma_at, NULL},
                                         {"erf", OP_ERF, erf_at, NULL},
                                         {"erfc", OP_ERFC, erfc_at, NULL},
                                         {"erfcx", OP_ERFCX, erfcx_at, NULL},
                                         {"dawsn", OP_DAWSON, dawson_at, NULL},
                                         {"exp1", OP_EXP1, exp1_at, NULL},
                                         {"expi", OP_EXPI, expi_at, NULL},
                                         {"sinint", OP_SININT, sinint_at, NULL},
                                         {"cosint", OP_COSINT, cosint_at, NULL},
                                         {"ellipkm1", OP_ELLIPTIC_K, ellipk_at, NULL},
                                         {"ellipem1", OP_ELLIPTIC_E, ellipe_at, NULL}};
    for (size_t i = 0; i < COUNT(STEPS); i++)
        check(&STEPS[i], false, 0.5);
}
END_TEST

START_TEST(polynomials_keep_their_bounds)
{
    static const special_step STEPS[] = {{"legendre", OP_LEGENDRE, filon_legendre, NULL},
                                         {"chebyshevt", OP_CHEBYSHEV, filon_chebyshev, NULL},
                                         {"hermite", OP_HERMITE, filon_hermite, NULL},
                                         {"laguerre", OP_LAGUERRE, filon_laguerre, NULL}};
    uint64_t seed = 1;
    for (size_t f = 0; f < COUNT(STEPS); f++) {
        size_t sharp = 0;
        for (int trial = 0; trial < 2000; trial++) {
            operands in = {0};
            for (size_t i = 0; i < MAX_LANES; i++) {
                in.order[i] = floor(pow(10, uniform(&seed, -0.2, 2.3)));
                in.x[i] = (f < 2    ? 1
                           : f == 2 ? sqrt(2 * in.order[i])
                                    : 4 * in.order[i]) *
                          (i % 2 ? uniform(&seed, -1.2, 1.2) : 1 - pow(10, uniform(&seed, -9, 0)));
                in.x_error[i] = trial % 10 ? 0 : 1e-10;
            }
            sharp += compare(filon_lane_engine(), &STEPS[f], &in, &seed);
        }
        EXPECT(sharp > 5000, "%s: %zu sharp values", STEPS[f].name, sharp);
    }
}
END_TEST

START_TEST(complex_erfcx_keeps_its_bound)
{
    uint64_t seed = 1;
    size_t sharp = 0;
    for (int trial = 0; trial < 5000; trial++) {
        double z[3][MAX_LANES], y[3][MAX_LANES];
        for (size_t i = 0; i < MAX_LANES; i++) {
            for (int part = 0; part < 2; part++)
                z[part][i] =
                    (pick(&seed, 4) ? 1 : -1) * pow(10, uniform(&seed, trial % 2 ? -6 : -1, 1.4));
            z[2][i] = trial % 10 ? 0 : 1e-9;
        }
        const step steps[] = {[1] = {OP_ERFCX, .is_complex = true}};
        const column columns[] = {{z[0], z[1], z[2], SIZE_MAX}, {y[0], y[1], y[2], SIZE_MAX}};
        filon_lane_engine()->run(steps, &(step_id){1}, 1, columns,
                                 MAX_LANES / filon_lane_engine()->width);
        for (size_t i = 0; i < MAX_LANES; i++) {
            special_complex exact =
                filon_complex_erfcx((special_complex){z[0][i], (long double)z[1][i] + z[2][i]});
            long double off = hypotl(exact.re - y[0][i], exact.im - y[1][i]);
            EXPECT(off <= ERROR_MARGIN * y[2][i],
                   "at %.17g%+.17gi it is off by %.2Le, with the bound %.2e", z[0][i], z[1][i], off,
                   y[2][i]);
            sharp += y[2][i] <= 1e-14 * hypot(y[0][i], y[1][i]);
        }
    }
    EXPECT(sharp > 30000, "%zu sharp values", sharp);
}
END_TEST

SUITE(special_lanes, polynomials_keep_their_bounds, complex_erfcx_keeps_its_bound,
      bessel_functions_keep_their_bounds, other_functions_keep_their_bounds)
