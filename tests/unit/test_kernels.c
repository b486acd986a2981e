/* Every kernel: its moments against high-precision values, its table row, and its refusals. */
#include "support.h"

#include "base/scratch.h"
#include "rule/series.h"

static filon_problem kernel_on(filon_kernel kernel, double alpha, double a, double b)
{
    filon_problem p = problem_on(alpha, 3, a, b);
    p.kernel = kernel;
    p.wavenumber = filon_kernel_fields(kernel) & FILON_FIELD_WAVENUMBER ? 5 : 0;
    return p;
}

static filon_problem read_case(FILE *file)
{
    filon_problem p = {.size = sizeof p, .kernel = (filon_kernel)read_double(file)};
    double *fields[] = {&p.alpha,    &p.k,          &p.a,       &p.b,      &p.offset,
                        &p.exponent, &p.wavenumber, &p.ends[0], &p.ends[1]};
    for (size_t i = 0; i < COUNT(fields); i++)
        *fields[i] = read_double(file);
    return p;
}

static moment_sizes sizes_of(const filon_problem *p, size_t N, filon_complex *moments)
{
    scratch space;
    moment_sizes sizes;
    EXPECT(scratch_open(&space, filon_engine_bytes(N)), "out of memory");
    void *work = scratch_take(&space, filon_engine_bytes(N));
    ck_assert_uint_eq(filon_engine_of(p, 1, N)->moments(p, 1, N, work, moments, &sizes), 1);
    scratch_close(&space);
    return sizes;
}

/* Moment n must keep the promise, and be within the rounding estimate for f = T_n. */
START_TEST(the_reference_moments)
{
    enum { CASES = 284 };
    FILE *file = open_reference("kernels");
    double errors[CASES] = {0}, worst = 0, worst_share = 0;
    for (size_t i = 0; i < CASES; i++) {
        filon_problem p = read_case(file);
        size_t N = (size_t)read_double(file);
        double unit = fmax(1, (double)N / 32) * read_double(file);
        filon_complex *moments = moments_of(&p, N);
        moment_sizes sizes = sizes_of(&p, N, moments);
        for (int left = (int)read_double(file); left > 0; left--) {
            size_t n = (size_t)read_double(file);
            double error = cabs(z_of(moments[n]) - read_complex(file));
            spectrum of_T_n = {.N = N, .total = 1, .steepness = (double)n / (double)N};
            double estimate = filon_rounding_error(&of_T_n, &p, &sizes);
            EXPECT(error <= 5e-13 * unit && error <= estimate,
                   "case %zu: moment %zu is off by %.2e; promised %.2e, estimated %.2e", i, n,
                   error, 5e-13 * unit, estimate);
            errors[i] = fmax(errors[i], error / unit);
            worst_share = fmax(worst_share, error / estimate);
        }
        worst = fmax(worst, errors[i]);
        free(moments);
    }
    EXPECT(!read_problem(file, &(filon_problem){0}), "the table has more cases");
    printf("kernels: largest error %.2g, median %.2g, at most %.2f of the estimate\n", worst,
           median_of(errors, CASES), worst_share);
}
END_TEST

/* Poisson's integral for J_n. The moments fall like k^-(n + 1/2), and keep their digits. */
START_TEST(high_powers_at_the_ends_of_a_fast_wave)
{
    for (int n = 0; n <= 7; n++)
        for (int decade = 5; decade <= 12; decade++) {
            double k = pow(10, decade), sign = decade % 2 ? 1 : -1;
            filon_problem p = problem_on(NO_KERNEL, sign * k, -1, 1);
            p.ends[0] = p.ends[1] = n - 0.5;
            filon_complex *moments = moments_of(&p, 8);
            double factor = sqrt(M_PI) * tgamma(n + 0.5) * pow(2 / k, n);
            EXPECT_NEAR(z_of(moments[0]), factor * jn(n, k), 2e-14 * factor / sqrt(k));
            free(moments);
        }
}
END_TEST

static double complex kernel_value(const filon_problem *p, double d)
{
    kernel_wave wave = filon_kernel_at(p, twofold_of(d));
    return z_of(wave.amplitude) * cexp(wave.phase.hi * I) * cexp(wave.phase.lo * I);
}

START_TEST(values_match_libm)
{
    for (filon_kernel kernel = 0; filon_kernel_name(kernel); kernel++) {
        filon_problem p = kernel_on(kernel, 0, 1, 2);
        p.offset = kernel == FILON_KERNEL_NONE ? 0 : -4;
        p.exponent = kernel == FILON_KERNEL_POWER ? -1.5 : 0;
        double complex expected[] = {log(25),
                                     1,
                                     1.0 / (-3.0 + 4.0 * I),
                                     pow(5, -1.5),
                                     j0(25) + y0(25) * I,
                                     (j1(25) + y1(25) * I) / 5};
        EXPECT_NEAR(kernel_value(&p, -3), expected[kernel],
                    4 * DBL_EPSILON * cabs(expected[kernel]));
        EXPECT_NEAR(filon_kernel_at(&p, twofold_of(-3)).slope, -0.6 * p.wavenumber, 1e-15);
        EXPECT(!filon_kernel_has_pole(&p), "a pole off the line");
        p.offset = 0;
        ck_assert_int_eq(filon_kernel_has_pole(&p), kernel == FILON_KERNEL_CAUCHY);
    }
    /* 1e15 (sqrt(2) - 1.4142135623730951) = -0.0967. */
    filon_problem far = kernel_on(FILON_KERNEL_H0, 0, 1, 2);
    far.offset = 0x1p900, far.wavenumber = 1e15 * 0x1p-900;
    twofold_real phase = filon_kernel_at(&far, twofold_of(0x1p900)).phase;
    EXPECT_NEAR(twofold_difference(phase, twofold_exact_product(1e15, M_SQRT2)).hi,
                -0.09667293313452913, 1e-15);
    /* The power of r by itself underflows. */
    far = kernel_on(FILON_KERNEL_H1_OVER_R, 0, 1, 2), far.wavenumber = 1e-199;
    EXPECT_NEAR(kernel_value(&far, 1e200) * 1e200, j1(10) + y1(10) * I, 1e-15);
}
END_TEST

/* The midpoint rule, in the cube root of the distance to the point nearest to alpha. */
static double mean_by_sampling(const filon_problem *p)
{
    enum { STEPS = 200 };
    double nearest = fmin(fmax(p->alpha, p->a), p->b), sum = 0;
    for (int j = 0; j < 2 * STEPS; j++) {
        double side = (j < STEPS ? p->a : p->b) - nearest, u = (j % STEPS + 0.5) / STEPS;
        if (side != 0)
            sum += cabs(kernel_value(p, nearest - p->alpha + side * u * u * u)) * 3 * u * u *
                   fabs(side);
    }
    return sum / STEPS / (p->b - p->a);
}

START_TEST(means_are_close_bounds)
{
    uint64_t seed = 3;
    for (int i = 0; i < 1200; i++) {
        double width = pow(10, uniform(&seed, -40, 40));
        filon_problem p = kernel_on(i % KERNEL_COUNT, width * uniform(&seed, -2, 3), 0, width);
        p.wavenumber *= pow(10, uniform(&seed, -6, 6)) / width;
        p.exponent = p.kernel == FILON_KERNEL_POWER ? uniform(&seed, -0.6, 2) : 0;
        if (p.kernel != FILON_KERNEL_NONE && (kernel_power(&p) <= -1 || i % 5 < 2))
            p.offset = width * pow(10, uniform(&seed, -3, 2));
        double ratio = filon_kernel_mean(&p) / mean_by_sampling(&p);
        EXPECT(ratio > 0.999 && ratio < 30, "%s: the bound is %g times the mean",
               filon_kernel_name(p.kernel), ratio);
    }
}
END_TEST

START_TEST(names_go_both_ways)
{
    static const char *const NAMES[] = {"log", "none", "cauchy", "power", "h0", "h1_over_r"};
    filon_kernel kernel;
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        EXPECT_OK(filon_kernel_from_name(NAMES[i], &kernel));
        ck_assert_uint_eq(kernel, i);
        ck_assert_str_eq(filon_kernel_name(kernel), NAMES[i]);
    }
    ck_assert_ptr_null(filon_kernel_name(COUNT(NAMES)));
    ck_assert_uint_eq(filon_kernel_fields(COUNT(NAMES)), 0);
    ck_assert_int_eq(filon_kernel_from_name("h1", &kernel), FILON_BAD_ARGUMENT);
    ck_assert_int_eq(filon_kernel_from_name(NULL, &kernel), FILON_BAD_ARGUMENT);
}
END_TEST

START_TEST(refusals_name_their_field)
{
    static const struct {
        const char *kernel;
        double alpha, offset, exponent, wavenumber, p, q; /* on [0, 1] */
        filon_status status;
        const char *field;
    } CASES[] = {
        {"none", 0, 1, 0, 0, 0, 0, FILON_UNUSED_FIELD, "offset"},
        {"log", 0, 0, 1, 0, 0, 0, FILON_UNUSED_FIELD, "exponent"},
        {"cauchy", 0, 0, 0, NAN, 0, 0, FILON_UNUSED_FIELD, "wavenumber"},
        {"log", 0, NAN, 0, 0, 0, 0, FILON_BAD_OFFSET, "offset"},
        {"log", 0, 1e-290, 0, 0, 0, 0, FILON_BAD_OFFSET, "offset"},
        {"power", 2, 0, -101, 0, 0, 0, FILON_BAD_EXPONENT, "exponent"},
        {"h0", 0, 0, 0, 0, 0, 0, FILON_BAD_WAVENUMBER, "wavenumber"},
        {"h0", 0, 0, 0, -1, 0, 0, FILON_BAD_WAVENUMBER, "wavenumber"},
        {"h0", 0, 1e6, 0, 2e9, 0, 0, FILON_BAD_WAVENUMBER, "wavenumber"},
        {"h0", NAN, 0, 0, 1, 0, 0, FILON_BAD_ALPHA, "alpha"},
        {"none", 0, 0, 0, 0, 0, NAN, FILON_BAD_ENDS, "ends"},
        {"none", 0, 0, 0, 0, 0, -1, FILON_DIVERGES_AT_END, "ends"},
        {"cauchy", 1, 0, 0, 0, 0, -0.1, FILON_DIVERGES_AT_END, "ends"},
        {"power", 0, 0, -0.5, 0, -0.5, 0, FILON_DIVERGES_AT_END, "ends"},
        {"power", 0.5, 0, -1, 0, 0, 0, FILON_DIVERGES_AT_ALPHA, "exponent"},
        {"power", 1, 0, -1, 0, 3, 0, FILON_DIVERGES_AT_ALPHA, "exponent"},
        {"h1_over_r", 0, 0, 0, 1, 1.5, 0, FILON_DIVERGES_AT_ALPHA, "offset"},
        {"h0", 5e-324, 0, 0, 1, 0, 0, FILON_BAD_GAP, "alpha"},
        {"cauchy", 5e-324, 0, 0, 0, 0, 0, FILON_OK, NULL},
        {"cauchy", 1, 0, 0, 0, -0.5, 0, FILON_OK, NULL},
        {"power", 1.5, 0, -3, 0, 0, 0, FILON_OK, NULL},
        {"h1_over_r", -1e-9, 0, 0, 1, 0, 0, FILON_OK, NULL},
        {"none", NAN, -0.0, 0, 0, 0.5, 0, FILON_OK, NULL},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_problem p = {sizeof p,
                           CASES[i].alpha,
                           1,
                           0,
                           1,
                           0,
                           CASES[i].offset,
                           CASES[i].exponent,
                           CASES[i].wavenumber,
                           {CASES[i].p, CASES[i].q}};
        EXPECT_OK(filon_kernel_from_name(CASES[i].kernel, &p.kernel));
        filon_complex moments[5];
        filon_status status = filon_moments(&p, 4, moments);
        EXPECT(status == CASES[i].status, "case %zu: %s", i, filon_status_message(status));
        ck_assert_pstr_eq(filon_field_at_fault(&p, NULL, 0), CASES[i].field);
    }
}
END_TEST

START_TEST(limits_hold_in_batches_too)
{
    filon_problem p = kernel_on(FILON_KERNEL_H0, 0, 0, 1);
    double list[] = {1, 2, 0};
    filon_batch batch = FILON_BATCH(3);
    filon_complex rows[3 * 5];
    filon_fault fault;
    size_t past = filon_max_degree(&p) + 1;
    ck_assert_int_eq(filon_moments(&p, past, rows), FILON_DEGREE_PAST_LIMIT);
    ck_assert_int_eq(filon_batch_weights(&p, &batch, past, rows, NULL), FILON_DEGREE_PAST_LIMIT);
    ck_assert_uint_eq(filon_problem_bytes(&p, past, 1, 1), 0);
    ck_assert_uint_ge(filon_problem_bytes(&p, past - 1, 1, 1),
                      filon_engine_of(&p, 1, past - 1)->work_bytes(past - 1));

    batch.wavenumber = list;
    ck_assert_int_eq(filon_batch_moments(&p, &batch, 4, rows, &fault), FILON_BAD_WAVENUMBER);
    ck_assert_uint_eq(fault.item, 2);
    ck_assert_pstr_eq(filon_field_at_fault(&p, &batch, 2), "wavenumber");
    ck_assert_ptr_null(filon_field_at_fault(&p, &batch, 1));
    p = kernel_on(FILON_KERNEL_CAUCHY, 0, 0, 1);
    ck_assert_uint_eq(filon_max_degree(&p), FILON_MAX_DEGREE);
    ck_assert_int_eq(filon_batch_check(&p, &batch, NULL), FILON_UNUSED_FIELD);

    p = kernel_on(FILON_KERNEL_POWER, 0, 0, 1), p.exponent = 100;
    batch.wavenumber = NULL, batch.b = (double[]){1, 1e4, 1e5};
    ck_assert_int_eq(filon_batch_moments(&p, &batch, 4, rows, &fault), FILON_OVERFLOW);
    ck_assert_uint_eq(fault.item, 1);
    p.b = 1e4;
    ck_assert_int_eq(filon_moments(&p, 4, rows), FILON_OVERFLOW);
}
END_TEST

SUITE(kernels, the_reference_moments, high_powers_at_the_ends_of_a_fast_wave, values_match_libm,
      means_are_close_bounds, names_go_both_ways, refusals_name_their_field,
      limits_hold_in_batches_too)
