/* Splines of measured data: their integrals against the fixed rule, and their estimates. */
#include "support.h"

enum { MOST = 3000 };
static double x[MOST];
static double complex y[2 * MOST];

static filon_data data_of(size_t count, const double *knots, filon_interpolation interpolation)
{
    filon_data data = FILON_DATA(count, knots, y, FILON_COMPLEX);
    data.interpolation = interpolation;
    return data;
}

static filon_integral integral_of(filon_data data, filon_problem problem)
{
    filon_spline *spline;
    filon_integral integral;
    EXPECT_OK(filon_spline_create(&data, &spline, NULL));
    EXPECT_OK(filon_spline_integrate(spline, &problem, &integral));
    filon_spline_free(spline);
    return integral;
}

static void choose_knots(uint64_t *seed, size_t count, double a, double b)
{
    x[0] = 0;
    for (size_t j = 1; j < count; j++)
        x[j] = x[j - 1] + uniform(seed, 0.2, 1);
    for (size_t j = 0; j + 1 < count; j++)
        x[j] = a + (b - a) * (x[j] / x[count - 1]);
    x[count - 1] = b;
}

/* Any kernel on [a, b], with alpha on a knot, beside one or anywhere. */
static filon_problem any_problem(uint64_t *seed, size_t count, double a, double b, bool with_ends)
{
    double knot = x[(size_t)uniform(seed, 0, (double)count)], u = uniform(seed, 0, 4);
    double alpha = u < 1 ? knot : u < 2 ? nextafter(knot, 9) : uniform(seed, -1.5, 2.5);
    double k = uniform(seed, 0, 5) < 1 ? 0 : pow(10, uniform(seed, -1, 9));
    filon_problem p = problem_on(alpha, uniform(seed, -1, 1) * k, a, b);
    p.kernel = (filon_kernel)uniform(seed, 0, FILON_KERNEL_H1_OVER_R + 1);
    unsigned fields = filon_kernel_fields(p.kernel);
    if (p.kernel == FILON_KERNEL_H1_OVER_R || (fields && uniform(seed, 0, 3) < 1))
        p.offset = pow(10, uniform(seed, -6, 0)) * (uniform(seed, 0, 2) < 1 ? 1 : -1);
    p.exponent = fields & FILON_FIELD_EXPONENT ? uniform(seed, -0.6, 3) : 0;
    p.wavenumber = fields & FILON_FIELD_WAVENUMBER ? pow(10, uniform(seed, -1, 7)) : 0;
    for (int end = 0; with_ends && end < 2; end++)
        if (uniform(seed, 0, 3) < 1)
            p.ends[end] =
                p.kernel == FILON_KERNEL_CAUCHY ? uniform(seed, 0.1, 6) : uniform(seed, -0.35, 6);
    return p;
}

static double complex polynomial(double t, size_t degree)
{
    return 0.5 - I + t * (-1 + (degree > 1) * t * (2 * I + (degree > 2) * t * (1 - 0.5 * I)));
}

/* The fixed rule is exact for a polynomial, and its estimate is then that of its rounding. */
static filon_integral by_rule(filon_problem p, size_t degree)
{
    enum { N = 8 };
    double nodes[N + 1];
    double complex samples[N + 1];
    filon_integral integral;
    EXPECT_OK(filon_nodes(p.a, p.b, N, nodes));
    for (size_t j = 0; j <= N; j++)
        samples[j] = polynomial(nodes[j], degree);
    EXPECT_OK(filon_integrate_samples(&p, N, samples, FILON_COMPLEX, &integral, NULL));
    return integral;
}

/* Each piece has its own rounding error, also where the pieces' integrals cancel. */
static double rounding_of_pieces(filon_problem p, size_t count, size_t degree)
{
    double low = fmin(p.a, p.b), high = fmax(p.a, p.b), sum = 0;
    double weight = pow(high - low, p.ends[0] + p.ends[1]);
    p.ends[0] = p.ends[1] = 0;
    for (size_t j = 1; j < count; j++) {
        p.a = fmax(low, fmin(x[j - 1], x[j])), p.b = fmin(high, fmax(x[j - 1], x[j]));
        sum += p.a < p.b && !filon_problem_check(&p) ? by_rule(p, degree).error_estimate : 0;
    }
    return weight * sum;
}

START_TEST(polynomials_are_exact)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 2500; trial++) {
        size_t count = (size_t)exp(uniform(&seed, log(2), log(trial % 10 ? 100 : MOST)));
        bool even = trial % 4 == 0, linear = trial % 7 == 0, falling = uniform(&seed, 0, 2) < 1;
        size_t degree = linear ? 1 : count < 4 ? count - 1 : 3;
        double a = falling ? 2 : -1, b = 1 - a;
        choose_knots(&seed, count, a, b);
        for (size_t j = 0; j < count; j++) {
            x[j] = even ? a + (b - a) * ((double)j / (double)(count - 1)) : x[j];
            y[j] = polynomial(x[j], degree);
        }
        if (!even && trial % 3 == 0) { /* a part, from just short of a knot */
            a = nextafter(x[(size_t)uniform(&seed, 0, (double)count)], 0.5);
            b = uniform(&seed, -1, 2);
        }
        filon_problem p = any_problem(&seed, count, a, b, true);
        filon_integral got = integral_of(data_of(count, even ? NULL : x, linear), p);
        filon_integral exact = by_rule(p, degree);
        double error = cabs(z_of(got.value) - z_of(exact.value));
        double allowed = 20 * (exact.error_estimate + rounding_of_pieces(p, count, degree));
        EXPECT(error <= allowed && error <= got.error_estimate + exact.error_estimate,
               "trial %d: off by %.2e of %.2e, estimates %.2e and %.2e", trial, error,
               cabs(z_of(exact.value)), got.error_estimate, exact.error_estimate);
    }
}
END_TEST

/* |x - c|^3 is a spline, and not-a-knot unless c is the second knot or the last but one. */
START_TEST(a_spline_is_its_own_spline)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 300; trial++) {
        size_t count = (size_t)uniform(&seed, 5, 400);
        bool linear = trial % 2;
        choose_knots(&seed, count, -1, 2);
        double c = x[(size_t)uniform(&seed, 2, (double)count - 2)], power = linear ? 1 : 3;
        for (size_t j = 0; j < count; j++)
            y[j] = pow(fabs(x[j] - c), power);
        filon_problem p = problem_on(NO_KERNEL, pow(10, uniform(&seed, -1, 4)), -1, 2), same = p;
        same.kernel = FILON_KERNEL_POWER, same.alpha = c, same.exponent = power;
        filon_complex *moments = moments_of(&same, 1);
        EXPECT_NEAR(z_of(integral_of(data_of(count, x, linear), p).value), z_of(moments[0]),
                    1e-13 / (1 + p.k / 100));
        free(moments);
    }
}
END_TEST

/* Cutting the interval changes which blocks stand for their pieces. */
START_TEST(rough_data_adds_up_over_its_pieces)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        size_t count = (size_t)uniform(&seed, 100, 700);
        choose_knots(&seed, count, -1, 2);
        for (size_t j = 0; j < count; j++)
            y[j] = uniform(&seed, -1, 1) + I * uniform(&seed, -1, 1);
        filon_problem p = any_problem(&seed, count, -1, 2, false);
        p.k = fmod(p.k, 30), p.wavenumber = fmod(p.wavenumber, 30);
        filon_data data = data_of(count, x, FILON_CUBIC);
        filon_batch pieces = FILON_BATCH(count - 1);
        filon_complex values[700];
        double errors[700], size = 0;
        filon_spline *spline;
        pieces.a = x, pieces.b = x + 1;
        EXPECT_OK(filon_spline_create(&data, &spline, NULL));
        EXPECT_OK(filon_spline_integrate_batch(spline, &p, &pieces, values, errors, NULL));
        filon_spline_free(spline);
        double complex sum = 0;
        for (size_t i = 0; i + 1 < count; i++)
            sum += z_of(values[i]), size += cabs(z_of(values[i]));
        EXPECT_NEAR(z_of(integral_of(data, p).value), sum, 1e-14 * size);
    }
}
END_TEST

/* The estimate over the error, for a Gaussian on [-1, 2] with noise of this size. */
static double margin(filon_problem p, size_t count, const double *knots, double noise,
                     uint64_t *seed)
{
    for (size_t j = 0; j < count; j++) {
        double t = knots ? knots[j] : -1 + 3 * (double)j / (double)(count - 1);
        y[j] = exp(-4 * t * t) + noise * uniform(seed, -1, 1);
    }
    filon_formula *f = parsed("exp(-4*x^2)");
    filon_result exact;
    EXPECT_OK(filon_integrate(&p, evaluate_formula, f, NULL, &exact, NULL));
    filon_formula_free(f);
    filon_integral got = integral_of(data_of(count, knots, FILON_CUBIC), p);
    return got.error_estimate / cabs(z_of(got.value) - z_of(exact.value));
}

START_TEST(the_estimate_covers_and_is_of_use)
{
    uint64_t seed = 4;
    for (size_t count = 7; count < 600; count = count * 3 / 2) {
        filon_problem p = problem_on(0.3, 2 * M_PI * (double)(count - 1) / 3, -1, 2);
        EXPECT(margin(p, count, NULL, 0, &seed) >= 1, "resonance at %zu points", count);
        for (int trial = 0; trial < 12; trial++) {
            choose_knots(&seed, count, -1, 2);
            p = problem_on(x[count / 3] + (trial % 2) * 1e-12, trial < 6 ? 0 : pow(3, trial), -1,
                           2);
            p.kernel = trial % 3 ? FILON_KERNEL_CAUCHY : FILON_KERNEL_LOG;
            EXPECT(margin(p, count, x, 0, &seed) >= 1, "%zu points, trial %d", count, trial);
            EXPECT(margin(p, count, x, 1e-3, &seed) >= 1, "%zu noisy, trial %d", count, trial);
        }
    }
    /* A point to each decade. */
    for (size_t j = 0; j < 13; j++)
        x[j] = pow(10, (double)j - 12), y[j] = exp(x[j]);
    filon_integral graded =
        integral_of(data_of(13, x, FILON_CUBIC), problem_on(NO_KERNEL, 0, x[0], 1));
    ck_assert(graded.error_estimate >= fabs(graded.value.re - expm1(1)) &&
              graded.error_estimate < 0.1);
    /* Where the errors of the pieces all have one sign, it is within its factor of safety. */
    for (size_t j = 0; j < 200; j++)
        y[j] = exp((double)j / 199);
    filon_integral got =
        integral_of(data_of(200, NULL, FILON_LINEAR), problem_on(NO_KERNEL, 0, 0, 1));
    double error = got.value.re - expm1(1);
    ck_assert(got.error_estimate >= error && got.error_estimate <= 10 * error);
}
END_TEST

START_TEST(a_batch_has_the_single_results)
{
    enum { ITEMS = 2 };
    uint64_t seed = 5;
    for (size_t j = 0; j < COUNT(y); j++)
        y[j] = uniform(&seed, -1, 1);
    filon_data data = data_of(MOST, NULL, FILON_CUBIC);
    filon_problem p = problem_on(0.3, 0, 0, 1);
    filon_batch batch = FILON_BATCH(ITEMS);
    const double k[ITEMS] = {5, 1e6}, b[ITEMS] = {2, -3};
    filon_complex values[ITEMS];
    double errors[ITEMS];
    filon_spline *spline;
    data.rows = ITEMS, batch.k = k, batch.b = b, batch.threads = 4;
    EXPECT_OK(filon_spline_create(&data, &spline, NULL));
    EXPECT_OK(filon_spline_integrate_batch(spline, &p, &batch, values, errors, NULL));
    ck_assert_int_eq(filon_spline_integrate(spline, &p, &(filon_integral){0}), FILON_BAD_ARGUMENT);
    filon_spline_free(spline);
    ck_assert(filon_spline_nanoseconds(&data, &p, &batch) >
              filon_spline_nanoseconds(&data, &p, NULL));
    for (size_t i = 0; i < ITEMS; i++) {
        filon_data row = FILON_DATA(MOST, NULL, y + i * MOST, FILON_COMPLEX);
        filon_integral single = integral_of(row, problem_on(0.3, k[i], 0, b[i]));
        ck_assert(z_of(single.value) == z_of(values[i]) && single.error_estimate == errors[i]);
    }
}
END_TEST

START_TEST(the_unit_of_x_does_not_matter)
{
    static const double UNITS[] = {1, 0x1p-900, 0x1p900};
    filon_integral first = {{0, 0}, 0};
    for (size_t u = 0; u < COUNT(UNITS); u++) {
        for (size_t j = 0; j < 300; j++)
            x[j] = UNITS[u] * pow(1.05, (double)j), y[j] = sin((double)j / 9);
        filon_problem p = problem_on(70 * UNITS[u], 1e-3 / UNITS[u], x[0], x[299]);
        p.kernel = FILON_KERNEL_CAUCHY;
        filon_integral got = integral_of(data_of(300, x, FILON_CUBIC), p);
        first = u ? first : got;
        EXPECT_NEAR(z_of(got.value), z_of(first.value), 1e-12);
        EXPECT_NEAR(got.error_estimate, first.error_estimate, 1e-3 * first.error_estimate);
    }
}
END_TEST

static void expect_refusal(filon_data data, filon_status status, size_t index)
{
    filon_spline *spline = (filon_spline *)x;
    filon_fault fault;
    ck_assert_int_eq(filon_spline_create(&data, &spline, &fault), status);
    ck_assert(!spline && fault.index == index);
}

START_TEST(bad_data_is_refused)
{
    y[0] = y[1] = y[2] = 1, y[3] = NAN;
    expect_refusal(data_of(1, NULL, FILON_CUBIC), FILON_TOO_FEW_POINTS, 0);
    expect_refusal(data_of(3, NULL, 2), FILON_BAD_ARGUMENT, 0);
    expect_refusal(data_of(3, (double[]){0, 1, 1}, FILON_CUBIC), FILON_X_NOT_MONOTONIC, 2);
    expect_refusal(data_of(3, (double[]){2, 1, 3}, FILON_CUBIC), FILON_X_NOT_MONOTONIC, 2);
    expect_refusal(data_of(3, (double[]){0, NAN, 1}, FILON_CUBIC), FILON_BAD_X, 1);
    expect_refusal(data_of(4, NULL, FILON_CUBIC), FILON_NOT_FINITE, 3);
    expect_refusal(data_of(SIZE_MAX / 2, NULL, FILON_CUBIC), FILON_NO_MEMORY, 0);

    filon_data data = data_of(3, (double[]){2, 1, 0}, FILON_CUBIC);
    filon_problem p = problem_on(0, 1, -1, 2);
    filon_batch batch = FILON_BATCH(2);
    filon_fault fault;
    ck_assert_int_eq(filon_data_covers(&data, &p, NULL, NULL), FILON_A_OUTSIDE_TABLE);
    p.a = 0, batch.b = (double[]){1, 2.5};
    ck_assert_int_eq(filon_data_covers(&data, &p, &batch, &fault), FILON_B_OUTSIDE_TABLE);
    ck_assert_uint_eq(fault.item, 1);
    data.x = NULL, p.a = nextafter(2, 0);
    ck_assert_int_eq(filon_data_covers(&data, &p, NULL, NULL), FILON_STEP_TOO_SMALL);

    filon_spline *spline;
    y[0] = y[1] = y[2] = 1e307, p.a = -100;
    EXPECT_OK(filon_spline_create(&data, &spline, NULL));
    p.k = 0;
    ck_assert_int_eq(filon_spline_integrate(spline, &p, &(filon_integral){0}), FILON_OVERFLOW);
    filon_spline_free(spline);
}
END_TEST

SUITE(spline, polynomials_are_exact, a_spline_is_its_own_spline, rough_data_adds_up_over_its_pieces,
      the_estimate_covers_and_is_of_use, a_batch_has_the_single_results,
      the_unit_of_x_does_not_matter, bad_data_is_refused)
