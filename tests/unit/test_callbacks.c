/* The adaptive integrator on plain C functions, which show nothing but their rounded values. */
#include "outcome.h"

static const long double PI = 3.14159265358979323846264338327950288L;

typedef struct {
    double (*f)(double x, double c), (*g)(double x, double c);
    double c;
    size_t evaluations;
} plain;

static int call_f(void *context, size_t count, const double *x, filon_complex *values)
{
    plain *p = context;
    p->evaluations += count;
    for (size_t j = 0; j < count; j++) {
        EXPECT(isfinite(x[j]), "f is called at %g", x[j]);
        values[j].re = p->f(x[j], p->c);
    }
    return 0;
}

static int call_g(void *context, size_t count, const double *x, filon_complex *values)
{
    const plain *p = context;
    for (size_t j = 0; j < count; j++)
        values[j] = (filon_complex){p->g(x[j], p->c), NAN}; /* only the real part is read */
    return 0;
}

static filon_result integrated(plain p, filon_problem problem, filon_options options)
{
    filon_result r;
    options.phase = p.g ? call_g : NULL;
    EXPECT_OK(filon_integrate(&problem, call_f, &p, &options, &r, NULL));
    EXPECT(r.evaluations == p.evaluations && r.evaluations <= options.max_evaluations,
           "%zu evaluations are made, and %zu counted", p.evaluations, r.evaluations);
    return r;
}

#define FUNCTION(name, value)              \
    static double name(double x, double c) \
    {                                      \
        (void)x, (void)c;                  \
        return value;                      \
    }

FUNCTION(one, 1)
FUNCTION(power, pow(x, c))
FUNCTION(inverse_power, pow(x, c - 0.5))
FUNCTION(even_power, pow(fabs(x), c))
FUNCTION(cosine, cos(x))
FUNCTION(logarithm, log(x))
FUNCTION(decay, exp(-c *x))
FUNCTION(decay_squared, exp(-2 * c * x))
FUNCTION(decay_times_log, exp(-c *x) * log(x))
FUNCTION(gamma_density, pow(x, c) * exp(-x))
FUNCTION(bell, exp(-(x + 2) * (x + 2) / (2 * c * c)))
FUNCTION(slow_decay, 1 / (1 + pow(x, c)))
FUNCTION(planck, pow(x, 3) / (exp(c * x) - 1))
FUNCTION(logistic, exp(x / c) / pow(1 + exp(x / c), 2))
FUNCTION(low_peak, 1 / (x + 0.2) + c * c / ((x - 0.62) * (x - 0.62) + c * c))
FUNCTION(low_pole, 1 / (x + 0.05) + c / fabs(x - 0.8))
FUNCTION(two_powers, pow(1 - x, -0.75) - c * pow(1 - x, -0.99))
FUNCTION(log_tail, 1 + c / (x * log(x / 2)))
FUNCTION(cancelling_sine, (x - sin(x)) / pow(x, c))
FUNCTION(cancelling_exp, (exp(x) - 1 - x) / pow(x, c))
FUNCTION(sine_power, pow(sin(M_PI *x), c))
FUNCTION(pendulum, 1 / sqrt(cos(x) - cos(c)))
FUNCTION(inner_power, pow(fabs(x - 1.0 / 3), c))
FUNCTION(lemniscate, 1 / sqrt(1 - pow(x, c)))
FUNCTION(power_times_log, pow(x, c) * log(1 / x))

/* The sum of sign^n/((first + step n)! (first + step n + 1 - p)): the integral over [0, 1] of the
 * rest of a Taylor series, over x^p. */
static long double taylor_rest(int first, int step, int sign, long double p)
{
    long double sum = 0;
    for (int n = 15; n >= 0; n--)
        sum = sign * sum + 1 / (tgammal(first + step * n + 1) * (first + step * n + 1 - p));
    return sum;
}

START_TEST(hard_integrals_are_honest_and_converge_as_far_as_doubles_allow)
{
    const struct {
        double (*f)(double x, double c);
        double c, b, reach; /* it converges at this rtol and above */
        long double exact;
    } CASES[] = {
        {low_peak, 1e-3, 1, 1e-12, logl(1 + 1 / 0.2L) + 1e-3L * (atanl(620) + atanl(380))},
        {gamma_density, 2, 1e18, 1e-12, 2},
        {two_powers, 1e-4, 1, 1, 4 - 1e-4L / (1 - 0.99)},
        {cancelling_sine, 3.25, 1, 1e-3, taylor_rest(3, 2, -1, 3.25)},
        {cancelling_exp, 2.5, 1, 1e-3, taylor_rest(2, 1, 1, 2.5)},
        {sine_power, -0.5, 1, 1e-6, tgammal(0.25) / tgammal(0.75) / sqrtl(PI)},
        {pendulum, M_PI / 2, M_PI / 2, 1e-9, powl(tgammal(0.25), 2) / sqrtl(8 * PI)},
        {inner_power, -0.8, 1, 1e-9,
         (powl(1 / 3.0L, 1 - 0.8) + powl(2 / 3.0L, 1 - 0.8)) / (1 - 0.8)},
        {lemniscate, 4, 1, 1e-9, powl(tgammal(0.25), 2) / sqrtl(32 * PI)},
        {power_times_log, 2, 1, 1e-12, 1 / 9.0L},
    };
    for (size_t i = 0; i < COUNT(CASES); i++)
        for (int digits = 3; digits <= 12; digits += 3) {
            double rtol = pow(10, -digits);
            filon_result r = integrated((plain){.f = CASES[i].f, .c = CASES[i].c},
                                        problem_on(NO_KERNEL, 0, 0, CASES[i].b), options_at(rtol));
            EXPECT((2 * rtol > CASES[i].reach ? has_met : is_honest)(r, CASES[i].exact, rtol),
                   "case %zu at rtol %g: %s", i, rtol, described(r, CASES[i].exact));
        }
}
END_TEST

START_TEST(a_faint_divergence_is_seen)
{
    const plain CASES[] = {{.f = low_pole, .c = 1e-4}, {.f = log_tail, .c = 1e-4}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        for (int digits = 3; digits <= 12; digits += 3) {
            filon_result r =
                integrated(CASES[i], problem_on(NO_KERNEL, 0, 0, 1), options_at(pow(10, -digits)));
            EXPECT(r.convergence == FILON_NOT_CONVERGED, "case %zu at %d digits: %s", i, digits,
                   described(r, 0));
        }
}
END_TEST

/* Far out, some of these overflow to infinity over infinity, or times 0. */
START_TEST(infinite_ends)
{
    const long double EULER = 0.577215664901532860606512090082402431L;
    uint64_t seed = 1;
    for (int draw = 0; draw < 40; draw++) {
        double c = pow(10, uniform(&seed, 0, 2)), p = uniform(&seed, 1.1, 9);
        double rtol = pow(10, uniform(&seed, -12, -3));
        const struct {
            double (*f)(double x, double c);
            double c, a;
            long double exact;
        } CASES[] = {
            {decay_times_log, c, 0, -(EULER + logl(c)) / c},
            {gamma_density, p, 0, tgammal(p + 1.0L)},
            {bell, c, -INFINITY, c * sqrtl(2 * PI)},
            {slow_decay, p, 0, PI / (p * sinl(PI / p))},
            {planck, c, 0, powl(PI / c, 4) / 15},
            {logistic, c, -INFINITY, c},
        };
        for (size_t i = 0; i < COUNT(CASES); i++) {
            filon_result r =
                integrated((plain){.f = CASES[i].f, .c = CASES[i].c},
                           problem_on(NO_KERNEL, 0, CASES[i].a, INFINITY), options_at(rtol));
            EXPECT((rtol > 1e-10 ? has_met : is_honest)(r, CASES[i].exact, rtol),
                   "case %zu, c = %.17g, rtol %g: %s", i, CASES[i].c, rtol,
                   described(r, CASES[i].exact));
        }
    }
}
END_TEST

/* The integral of exp(ikx^p) from 0 to infinity. */
static long double complex fresnel(long double k, long double p)
{
    return tgammal(1 + 1 / p) * cexpl(I * PI / (2 * p)) / powl(k, 1 / p);
}

/* The rounding of g, times k, leaves about 16 - log10(k) digits. */
START_TEST(a_phase_costs_little_at_any_frequency)
{
    uint64_t seed = 2;
    for (int draw = 0; draw < 28; draw++) {
        double k = pow(10, 3 + draw % 7) * uniform(&seed, 0.5, 1), p = uniform(&seed, 1.5, 5);
        double rtol = fmax(1e-8, 1e-13 * k), n = 2 + draw % 4;
        long double complex z = 1 + I * k;
        const struct {
            plain p;
            double a, b;
            long double complex exact;
        } CASES[] = {
            {{one, power, p, 0}, 0, INFINITY, fresnel(k, p)},
            {{one, even_power, n, 0}, -INFINITY, INFINITY, 2 * fresnel(k, n)},
            {{one, cosine, 0, 0}, -M_PI, M_PI, 2 * PI * j0(k)},
            {{one, logarithm, 0, 0}, 0, 2, cexpl(z * logl(2)) / z},
            {{decay_squared, decay, 1, 0}, 0, INFINITY, ((1 - I * k) * cexpl(I * k) - 1) / k / k},
            {{inverse_power, power, -1, 0}, 0, INFINITY, 2 * fresnel(k, 2)},
        };
        for (size_t i = 0; i < COUNT(CASES); i++) {
            filon_result r = integrated(
                CASES[i].p, problem_on(NO_KERNEL, k, CASES[i].a, CASES[i].b), options_at(rtol));
            EXPECT(has_met(r, CASES[i].exact, rtol) && r.evaluations < 15000,
                   "case %zu, k = %.17g, c = %.17g: %s", i, k, CASES[i].p.c,
                   described(r, CASES[i].exact));
        }
    }
}
END_TEST

START_TEST(any_budget_is_kept_with_an_honest_estimate)
{
    const struct {
        plain p;
        double k, a;
        long double complex exact;
    } CASES[] = {
        {{.f = decay, .c = 1e-3}, 0, 0, 1 / (long double)1e-3},
        {{.f = decay, .c = 1}, 50, 0, 1 / (1 - 50.0L * I)},
        {{.f = power, .c = -1.25}, 0, 1, 4},
        {{.f = bell, .c = 3}, 0, -INFINITY, 3 * sqrtl(2 * PI)},
        {{one, power, 2, 0}, 1e4, -INFINITY, 2 * fresnel(1e4, 2)},
    };
    for (size_t i = 0; i < COUNT(CASES); i++)
        for (size_t budget = FILON_MIN_EVALUATIONS; budget < 2000; budget += 1 + budget / 16) {
            filon_options options = options_at(1e-9);
            options.max_evaluations = budget;
            filon_result r = integrated(
                CASES[i].p, problem_on(NO_KERNEL, CASES[i].k, CASES[i].a, INFINITY), options);
            EXPECT(is_honest(r, CASES[i].exact, options.rtol), "case %zu, budget %zu: %s", i,
                   budget, described(r, CASES[i].exact));
        }
}
END_TEST

/* |x - at|^p (1 + slope |x - at|) + level, and a bump at about `near` beyond `at`,
 * which is then named. */
typedef struct {
    double at, p, slope, level, near, height;
} kink;

static int call_kink(void *context, size_t count, const double *x, filon_complex *values)
{
    const kink *k = context;
    for (size_t j = 0; j < count; j++) {
        double u = fabs(x[j] - k->at), t = (x[j] - k->at) / k->near;
        values[j].re = pow(u, k->p) * (1 + k->slope * u) + k->level;
        values[j].re += t > 0 && k->height > 0 ? k->height * t * t * exp(-t) : 0;
    }
    return 0;
}

static filon_result kink_integrated(kink k, double rtol)
{
    filon_problem problem = problem_on(NO_KERNEL, 0, -1, 1);
    filon_options options = options_at(rtol);
    options.points = &k.at;
    options.point_count = k.height > 0;
    filon_result r;
    EXPECT_OK(filon_integrate(&problem, call_kink, &k, &options, &r, NULL));
    long double exact = 2 * (long double)k.level + 2 * (long double)k.height * k.near, p = k.p;
    for (int side = -1; side <= 1; side += 2) {
        long double u = 1 + side * (long double)k.at;
        exact += powl(u, p + 1) / (p + 1) + k.slope * powl(u, p + 2) / (p + 2);
    }
    EXPECT(has_met(r, exact, rtol), "|x - %.17g|^%.17g, %g, %g, %g, %g: %s", k.at, k.p, k.slope,
           k.level, k.near, k.height, described(r, exact));
    return r;
}

START_TEST(a_kink_is_cheap_and_hides_nothing_beside_it)
{
    static const double PLACES[] = {-1, 0, -0.5};
    uint64_t seed = 1;
    double evaluations[200];
    for (size_t i = 0; i < COUNT(evaluations); i++) {
        kink k = {i % 4 < 3 ? PLACES[i % 4] : uniform(&seed, -0.9, 0.9), uniform(&seed, 0.1, 1.9),
                  .slope = uniform(&seed, 0, 3), .near = 1};
        evaluations[i] = (double)kink_integrated(k, 1e-12).evaluations;
        kink raised = k;
        raised.level = pow(10, uniform(&seed, -9, 1));
        kink_integrated(raised, 1e-10);
        k.near = pow(10, uniform(&seed, -7, -3));
        k.height = 1e-3;
        kink_integrated(k, 1e-11);
    }
    ck_assert_double_lt(median_of(evaluations, COUNT(evaluations)), 300);
}
END_TEST

FUNCTION(spike, 1 + exp(-1e8 * (x - c) * (x - c)))

/* Only a probe at the last alpha can find the spike. */
START_TEST(a_sweep_looks_at_every_alpha)
{
    const double ALPHA[] = {0.1, 0.9, 0.37};
    plain p = {.f = spike, .c = 0.37};
    filon_problem problem = problem_on(0, 0, 0, 1);
    filon_batch batch = FILON_BATCH(COUNT(ALPHA));
    batch.alpha = ALPHA;
    filon_options options = options_at(1e-9);
    filon_result r[COUNT(ALPHA)];
    EXPECT_OK(filon_sweep(&problem, &batch, call_f, &p, &options, r, NULL));
    long double c = p.c, flat = 2 * (c * logl(c) + (1 - c) * logl(1 - c) - 1);
    long double exact = flat - sqrtl(PI) / 1e4L * (0.5772156649015328606L + logl(4e8L));
    EXPECT(has_met(r[2], exact, options.rtol), "%s", described(r[2], exact));
}
END_TEST

SUITE(callbacks, hard_integrals_are_honest_and_converge_as_far_as_doubles_allow,
      a_faint_divergence_is_seen, infinite_ends, a_phase_costs_little_at_any_frequency,
      any_budget_is_kept_with_an_honest_estimate, a_kink_is_cheap_and_hides_nothing_beside_it,
      a_sweep_looks_at_every_alpha)
