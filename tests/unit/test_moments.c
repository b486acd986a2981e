/* The moments against high-precision values, and against the Jacobi-Anger series. */
#include "support.h"

#include "base/elementary.h"

/* Returns the largest error as a share of the tolerance: `absolute`, or else the promise. */
static double check_table(const char *name, double absolute, size_t expected_cases)
{
    FILE *file = open_reference(name);
    double worst = 0;
    size_t cases = 0;
    for (filon_problem p; read_problem(file, &p); cases++) {
        size_t N = (size_t)read_double(file);
        double relative = moment_tolerance(&p, N) * read_double(file),
               allowed = absolute ? absolute : relative;
        filon_complex *moments = moments_of(&p, N);
        for (int left = (int)read_double(file); left > 0; left--) {
            size_t n = (size_t)read_double(file);
            double error = cabs(z_of(moments[n]) - read_complex(file));
            EXPECT(error <= allowed,
                   "alpha %.17g, k %g, [%g, %g], N %zu: moment %zu is off by %.2e, allowed %.2e",
                   p.alpha, p.k, p.a, p.b, N, n, error, allowed);
            worst = fmax(worst, error / allowed);
        }
        free(moments);
    }
    ck_assert_uint_eq(cases, expected_cases);
    return worst;
}

START_TEST(the_papers_stability_grid)
{
    printf("stability grid: largest error %.2g\n", 4.1e-15 * check_table("stability", 4.1e-15, 60));
}
END_TEST

START_TEST(every_regime)
{
    printf("moments: largest error %.2f of the promise\n", check_table("moments", 0, 182));
}
END_TEST

enum { SERIES_LENGTH = 400 };

/* The paper's Algorithm I as printed: eta_n at k = 0. */
static void algorithm_one(long double alpha, long double eta[SERIES_LENGTH])
{
    long double top = alpha == 1 ? 0 : (1 - alpha) * logl(1 - alpha);
    long double bottom = alpha == -1 ? 0 : (1 + alpha) * logl(1 + alpha);
    eta[0] = 2 * (top + bottom) - 4;
    for (int n = 1; n < SERIES_LENGTH; n++) {
        long double gamma = n % 2 ? top - bottom : top + bottom + 2.0L / (n * n - 1);
        eta[n] =
            (2 * alpha * n * eta[n - 1] - (n > 1 ? (n - 1) * eta[n - 2] : 0) + 4 * gamma) / (n + 1);
    }
}

/* U_{-n-2} = -U_n. */
static long double eta_at(const long double *eta, int n)
{
    if (n == -1)
        return 0;
    return n >= 0 ? eta[n] : -eta[-n - 2];
}

/* exp(ikx) = J_0 + 2 sum i^m J_m T_m, and 2 T_m U_n = U_{n+m} + U_{n-m}. */
static long double complex jacobi_anger(const long double *eta, double k, int n)
{
    long double complex sum = j0l(k) * eta_at(eta, n), power = I;
    for (int m = 1; m < 30 + 2 * k; m++, power *= I)
        sum += power * jnl(m, k) * (eta_at(eta, n + m) + eta_at(eta, n - m));
    return sum;
}

START_TEST(the_jacobi_anger_series_agrees)
{
    static const double ALPHAS[] = {-1, -0.7, 0, 0.3, 0.99, 1},
                        KS[] = {0, 1e-3, 0.9, 2, 7.5, 31, 60};
    enum { N = 64 };
    for (size_t i = 0; i < COUNT(ALPHAS) * COUNT(KS); i++) {
        filon_problem p = FILON_PROBLEM(ALPHAS[i % COUNT(ALPHAS)], KS[i / COUNT(ALPHAS)]);
        long double eta[SERIES_LENGTH];
        algorithm_one(p.alpha, eta);
        filon_complex *moments = moments_of(&p, N);
        for (int n = 0; n <= N; n += 1 + n / 4) {
            long double complex xi =
                (jacobi_anger(eta, p.k, n) - jacobi_anger(eta, p.k, n - 2)) / 2;
            EXPECT_NEAR(z_of(moments[n]), (double complex)xi,
                        moment_tolerance(&p, N) * largest_of(moments, N));
        }
        free(moments);
    }
}
END_TEST

START_TEST(sine_cosine_and_logarithm_match_libm)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        double x = uniform(&seed, -2, 2) * pow(10, uniform(&seed, -3, 15)),
               lo = x * uniform(&seed, -1e-16, 1e-16);
        clanes z = cis((twofold){x, lo});
        EXPECT_NEAR(z.re + z.im * I, (double complex)(cexpl(x * I) * cexpl(lo * I)),
                    1.5 * DBL_EPSILON);
        double y = i % 2 ? pow(10, uniform(&seed, -323, 300))
                         : 1 + uniform(&seed, -1, 1) * pow(10, uniform(&seed, -15, 0));
        EXPECT_NEAR(log_abs((twofold){-y, 0}), log(y), 1.5 * DBL_EPSILON * fabs(log(y)));
    }
}
END_TEST

/* The first moments do not depend on how many follow, though the algorithm does. */
START_TEST(the_largest_degrees)
{
    static const double CASES[][2] = {{0.3, 1e3}, {-1, 7e5}, {1 + 1e-11, 5}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_problem p = FILON_PROBLEM(CASES[i][0], CASES[i][1]);
        filon_complex *all = moments_of(&p, FILON_MAX_DEGREE), *some = moments_of(&p, 2000);
        double allowed = moment_tolerance(&p, 2000) * largest_of(some, 2000);
        for (size_t n = 0; n <= 2000; n++)
            EXPECT_NEAR(z_of(all[n]), z_of(some[n]), allowed);
        EXPECT(cabs(z_of(all[FILON_MAX_DEGREE])) < 1e-4, "the last moment has not decayed");
        free(all);
        free(some);
    }
}
END_TEST

SUITE(moments, the_papers_stability_grid, every_regime, the_jacobi_anger_series_agrees,
      sine_cosine_and_logarithm_match_libm, the_largest_degrees)
