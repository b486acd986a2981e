/* Identities that hold for every problem, on seeded random ones. */
#include "support.h"

enum { TRIALS = 400 };

static size_t random_degree(uint64_t *seed)
{
    return (size_t)pow(300, uniform(seed, 0, 1));
}

/* Expects the moments of q to be sign (+-1)^n times those of p, or their conjugates. */
static void expect_related(filon_problem p, filon_problem q, size_t N, double sign, double parity,
                           bool conjugate)
{
    filon_complex *of_p = moments_of(&p, N), *of_q = moments_of(&q, N);
    double allowed = moment_tolerance(&p, N) * largest_of(of_p, N);
    for (size_t n = 0; n <= N; n++) {
        double complex expected = sign * (n % 2 ? parity : 1) * z_of(of_p[n]);
        double error = cabs(z_of(of_q[n]) - (conjugate ? conj(expected) : expected));
        EXPECT(error <= allowed, "alpha %.17g, k %.17g, N %zu: moment %zu is off by %.1e", p.alpha,
               p.k, N, n, error);
    }
    free(of_p);
    free(of_q);
}

START_TEST(conjugate_mirror_and_reversal)
{
    uint64_t seed = 2;
    for (int i = 0; i < TRIALS; i++) {
        size_t N = random_degree(&seed);
        filon_problem p = random_problem(&seed, N);
        expect_related(p, problem_on(p.alpha, -p.k, -1, 1), N, 1, 1, true);
        expect_related(p, problem_on(-p.alpha, p.k, -1, 1), N, 1, -1, true);
        expect_related(p, problem_on(p.alpha, p.k, 1, -1), N, -1, -1, false);
    }
}
END_TEST

typedef struct {
    size_t degree;
    double coefficients[24];
} polynomial;

static int evaluate_polynomial(void *context, size_t count, const double *x, filon_complex *values)
{
    const polynomial *q = context;
    for (size_t j = 0; j < count; j++)
        for (size_t n = q->degree + 1; n-- > 0;)
            values[j].re = values[j].re * x[j] + q->coefficients[n];
    return 0;
}

/* Every rule of enough nodes is exact, so neither the degree nor a cut may change the value. */
START_TEST(exact_on_polynomials)
{
    uint64_t seed = 3;
    for (int i = 0; i < TRIALS; i++) {
        polynomial q = {.degree = (size_t)uniform(&seed, 1, 24)};
        for (size_t n = 0; n <= q.degree; n++)
            q.coefficients[n] = uniform(&seed, -1, 1);
        filon_problem whole = random_problem(&seed, q.degree), left = whole, right = whole;
        left.b = right.a = uniform(&seed, -1, 1);
        filon_integral least, first, second;
        EXPECT_OK(filon_integrate_fixed(&whole, q.degree, evaluate_polynomial, &q, &least, NULL));
        EXPECT_OK(filon_integrate_fixed(&left, q.degree + random_degree(&seed), evaluate_polynomial,
                                        &q, &first, NULL));
        EXPECT_OK(
            filon_integrate_fixed(&right, q.degree + 1, evaluate_polynomial, &q, &second, NULL));
        filon_complex *moments = moments_of(&whole, q.degree);
        EXPECT_NEAR(z_of(first.value) + z_of(second.value), z_of(least.value),
                    1e-13 * largest_of(moments, q.degree));
        free(moments);
    }
}
END_TEST

/* Steps through the neighbouring doubles of alpha or of k. */
static void expect_continuous(double alpha, double k, size_t N, bool in_alpha)
{
    filon_problem p = FILON_PROBLEM(alpha, k), q;
    double *varied = in_alpha ? &p.alpha : &p.k;
    for (int i = 0; i < 3; i++)
        *varied = nextafter(*varied, -INFINITY);
    for (int i = 0; i < 6; i++) {
        q = p;
        *varied = nextafter(*varied, INFINITY);
        expect_related(p, q, N, 1, 1, false);
    }
}

START_TEST(continuous_across_every_switch)
{
    static const double ALPHAS[] = {0, 0.5, -0.875, 1, 1.25, -3}, KS[] = {0, 0.5, 3, -8, 30};
    for (size_t N = 2; N <= 32; N *= 4) {
        for (size_t i = 0; i < COUNT(ALPHAS); i++) {
            double far = 1 + fabs(ALPHAS[i]);
            /* The turning point; the series for Si and Ci at the far end; a change of knot. */
            double switches[] = {0, 1, 2, (double)N, (double)N + 1, 4 / far, 40 / far, 7.125 / far};
            for (size_t j = 0; j < COUNT(switches); j++)
                expect_continuous(ALPHAS[i], switches[j], N, false);
        }
        for (size_t i = 0; i < COUNT(KS); i++) {
            /* The mirror; Reinsch's form; the two-sided solve; its own start; Si and Ci. */
            double switches[] = {0, 0.5, 1 + 4.5 / (double)(N * N), 2,
                                 1 - 4 / fmax(4, fabs(KS[i]))};
            for (size_t j = 0; j < COUNT(switches); j++)
                expect_continuous(switches[j], KS[i], N, true);
            /* At the end the moments vary like d log d, so the step must be finer than 1e-16. */
            expect_related(problem_on(0, KS[i], 0, 2), problem_on(1e-20, KS[i], 0, 2), N, 1, 1,
                           false);
            expect_related(problem_on(0, KS[i], 0, 2), problem_on(-1e-20, KS[i], 0, 2), N, 1, 1,
                           false);
        }
    }
}
END_TEST

/* Scaling by a power of two is exact, and adds log(s^2) to the kernel. */
START_TEST(scaling_adds_the_plain_rule)
{
    uint64_t seed = 4;
    for (int i = 0; i < TRIALS; i++) {
        size_t N = random_degree(&seed);
        double s = ldexp(1, (int)uniform(&seed, -900, 900));
        filon_problem p = random_problem(&seed, N), plain = problem_on(NO_KERNEL, p.k, -1, 1);
        filon_problem scaled = problem_on(s * p.alpha, p.k / s, -s, s);
        filon_complex *xi = moments_of(&p, N), *omega = moments_of(&plain, N),
                      *got = moments_of(&scaled, N);
        double allowed = moment_tolerance(&p, N) * (largest_of(xi, N) + largest_of(got, N) / s);
        for (size_t n = 0; n <= N; n++)
            EXPECT_NEAR(z_of(got[n]) / s, z_of(xi[n]) + 2 * log(s) * z_of(omega[n]), allowed);
        free(xi);
        free(omega);
        free(got);
    }
}
END_TEST

SUITE(properties, conjugate_mirror_and_reversal, exact_on_polynomials,
      continuous_across_every_switch, scaling_adds_the_plain_rule)
