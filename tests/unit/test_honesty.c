/* Error estimates on 1,320 seeded random integrals, whose values come from generate.py. */
#include "support.h"

enum { CASES = 1320 };
enum { SMOOTH, KINK, JUMP, LORENTZIAN, GAUSSIAN, END_POWER, END_LOG, FAMILIES };

typedef struct {
    filon_problem problem;
    int family;
    double c, u, s, p, rtol;
    double complex exact;
} integral_case;

static double feature(const integral_case *t, double d)
{
    switch (t->family) {
    case SMOOTH:
        return cos(t->p * d);
    case JUMP:
        return (d > 0) - (d < 0);
    case LORENTZIAN:
        return 1 / (1 + (d / t->p) * (d / t->p));
    case GAUSSIAN:
        return exp(-(d / t->p) * (d / t->p));
    case END_LOG:
        return log(fabs(d));
    default:
        return pow(fabs(d), t->p);
    }
}

static int evaluate(void *context, size_t count, const double *x, filon_complex *values)
{
    const integral_case *t = context;
    for (size_t j = 0; j < count; j++) {
        EXPECT(x[j] >= t->problem.a && x[j] <= t->problem.b, "f is called outside the interval");
        values[j].re = t->c + exp(t->u * x[j]) * feature(t, x[j] - t->s);
    }
    return 0;
}

static integral_case *read_cases(void)
{
    static integral_case cases[CASES];
    FILE *file = open_reference("random");
    for (integral_case *t = cases; t < cases + CASES; t++) {
        EXPECT(read_problem(file, &t->problem), "too few cases");
        t->family = (int)read_double(file);
        double *fields[] = {&t->c, &t->u, &t->s, &t->p, &t->rtol};
        for (size_t i = 0; i < COUNT(fields); i++)
            *fields[i] = read_double(file);
        t->exact = read_complex(file);
    }
    (void)fclose(file);
    return cases;
}

START_TEST(adaptive_estimates_cover_the_error)
{
    integral_case *cases = read_cases();
    static double ratios[CASES], evaluations[CASES];
    size_t covered = 0, outcomes[3] = {0};
    for (size_t i = 0; i < CASES; i++) {
        integral_case *t = &cases[i];
        filon_options options = FILON_OPTIONS;
        options.rtol = t->rtol;
        filon_result r;
        EXPECT_OK(filon_integrate(&t->problem, evaluate, t, &options, &r, NULL));
        double error = cabs(z_of(r.value) - t->exact);
        EXPECT(r.convergence != FILON_CONVERGED || error <= t->rtol * cabs(t->exact),
               "case %zu is falsely converged", i);
        covered += error <= r.error_estimate;
        outcomes[r.convergence]++;
        ratios[i] = r.error_estimate / error;
        evaluations[i] = (double)r.evaluations;
    }
    double median = median_of(ratios, CASES);
    printf("adaptive: %zu of %d covered; %zu converged, %zu roundoff_limited, %zu not_converged; "
           "estimate / error is at least %.1f, median %.0f; median %.0f evaluations\n",
           covered, CASES, outcomes[0], outcomes[1], outcomes[2], ratios[0], median,
           median_of(evaluations, CASES));
    ck_assert_double_ge((double)covered, 0.995 * CASES);
    /* Giving up, or a huge estimate, would be honest too. */
    ck_assert(outcomes[FILON_NOT_CONVERGED] == 0 && outcomes[FILON_CONVERGED] >= CASES * 9 / 10 &&
              median < 1000);
}
END_TEST

/* A fixed rule cannot look between its nodes, so this measures more than it promises. */
START_TEST(fixed_estimates_mostly_do)
{
    static const char *const NAMES[] = {"smooth",   "kink",      "jump",   "Lorentzian",
                                        "Gaussian", "end power", "end log"};
    static const double LEAST_SHARE[] = {0.995, 0.99, 0.93, 0.93, 0.995, 0.995};
    integral_case *cases = read_cases();
    size_t covered[FAMILIES] = {0}, tried[FAMILIES] = {0};
    for (size_t i = 0; i < CASES; i++)
        for (size_t N = 32 + i % 8; N < 256; N *= 2) {
            filon_integral r;
            if (filon_integrate_fixed(&cases[i].problem, N, evaluate, &cases[i], &r, NULL) ==
                FILON_NOT_FINITE)
                continue;
            tried[cases[i].family]++;
            covered[cases[i].family] += cabs(z_of(r.value) - cases[i].exact) <= r.error_estimate;
        }
    for (int family = 0; family < END_LOG; family++) {
        printf("fixed rule, %s: %zu of %zu covered\n", NAMES[family], covered[family],
               tried[family]);
        ck_assert(tried[family] > 100 &&
                  (double)covered[family] >= LEAST_SHARE[family] * (double)tried[family]);
    }
}
END_TEST

SUITE(honesty, adaptive_estimates_cover_the_error, fixed_estimates_mostly_do)
