/* A program written for release 1.1.0, which calls each function that it added, and the older ones
 * with the fields that it added. The filon.h beside it is that release's, and must never change.
 *
 * Whatever it hands to the library ends at an unreadable page, so a struct that is read or written
 * at a later size is a crash. Its argument, if any, is the rubbish for the structs' padding.
 * Answers are held against closed forms, never against last digits or counts of evaluations. */
#include "../fence.h"

#include <complex.h>
#include <filon.h>
#include <math.h>

enum { N = 40, ITEMS = 2 };

#define ARRAY(type, ...) ((type *)fenced((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})))

/* Fills the four bytes of padding that follow a field. */
static void spoil(void *field_end)
{
    memcpy(field_end, padded(&(uint32_t){0}, sizeof(uint32_t), 0), sizeof(uint32_t));
}

static filon_problem *problem_of(filon_kernel kernel, double alpha, double k, double a, double b)
{
    filon_problem plain = FILON_PROBLEM(alpha, k), *problem = PADDED(filon_problem, plain, ends);
    problem->kernel = kernel;
    problem->a = a;
    problem->b = b;
    if (offsetof(filon_problem, offset) > offsetof(filon_problem, kernel) + sizeof kernel)
        spoil(&problem->kernel + 1);
    return problem;
}

static filon_batch *batch_of(size_t count)
{
    filon_batch plain = FILON_BATCH(count), *batch = PADDED(filon_batch, plain, wavenumber);
    batch->threads = 2;
    if (offsetof(filon_batch, offset) > offsetof(filon_batch, threads) + sizeof plain.threads)
        spoil(&batch->threads + 1);
    return batch;
}

static filon_options *default_options(void)
{
    filon_options options = FILON_OPTIONS;
    return PADDED(filon_options, options, max_bytes);
}

static int is_near(filon_complex got, double complex exact)
{
    return cabs(got.re + I * got.im - exact) <= 1e-10 * cabs(exact);
}

static int converges(const filon_result *result, double complex exact)
{
    return is_near(result->value, exact) && result->convergence == FILON_CONVERGED &&
           result->error_estimate >= 0 && result->error_estimate <= 1e-9 * cabs(exact);
}

/* ---- Kernels ---- */

static int identity(void *context, size_t count, const double *x, filon_complex *values)
{
    (void)context;
    for (size_t j = 0; j < count; j++)
        values[j].re = x[j];
    return 0;
}

/* f is x, and the interval [0, 2]. */
static void one_kernel(const filon_problem *problem, double complex exact)
{
    filon_integral *integral = NEW(filon_integral, 1);
    filon_result *result = NEW(filon_result, 1);
    filon_fault *fault = NEW(filon_fault, 1);
    EXPECT_OK(filon_problem_check(problem));
    EXPECT_OK(filon_integrate_fixed(problem, N, identity, NULL, integral, fault));
    EXPECT(is_near(integral->value, exact));
    EXPECT_OK(filon_integrate(problem, identity, NULL, default_options(), result, fault));
    EXPECT(is_near(result->value, exact));

    /* x is T_0 + T_1 there. */
    filon_complex *m = NEW(filon_complex, N + 1);
    EXPECT_OK(filon_batch_moments(problem, batch_of(1), N, m, fault));
    EXPECT(is_near((filon_complex){m[0].re + m[1].re, m[0].im + m[1].im}, exact));
    EXPECT(filon_max_degree(problem) >= FILON_MAX_COMPOSITE_DEGREE);
    EXPECT(filon_problem_bytes(problem, N, 1, 1) > 0);
    EXPECT(filon_moments_nanoseconds(problem, batch_of(1), N) > 0);
    EXPECT(!filon_field_at_fault(problem, NULL, 0));
}

static double complex hankel(int order, double x)
{
    return jn(order, x) + I * yn(order, x);
}

static void each_kernel(void)
{
    one_kernel(problem_of(FILON_KERNEL_CAUCHY, 0.5, 0, 0, 2), 2 + 0.5 * log(3));
    filon_problem *problem = problem_of(FILON_KERNEL_POWER, 0, 0, 0, 2);
    problem->exponent = -0.5;
    one_kernel(problem, pow(2, 1.5) / 1.5);
    problem = problem_of(FILON_KERNEL_H0, 0, 0, 0, 2);
    problem->wavenumber = 3;
    one_kernel(problem, 2 * hankel(1, 6) / 3 + 2 * I / (9 * M_PI));
    problem = problem_of(FILON_KERNEL_H1_OVER_R, 0, 0, 0, 2);
    problem->wavenumber = 3;
    problem->offset = 1.5;
    one_kernel(problem, (hankel(0, 4.5) - hankel(0, 7.5)) / 3);
    problem = problem_of(FILON_KERNEL_NONE, 0, 0, 0, 2);
    problem->ends[0] = -0.5;
    problem->ends[1] = 0.5;
    one_kernel(problem, M_PI / 2);

    static const char *const NAMES[] = {"log", "none", "cauchy", "power", "h0", "h1_over_r"};
    for (int i = 0; i <= FILON_KERNEL_H1_OVER_R; i++) {
        filon_kernel *kernel = NEW(filon_kernel, 1);
        EXPECT_OK(filon_kernel_from_name(NAMES[i], kernel));
        EXPECT((int)*kernel == i && strcmp(filon_kernel_name(*kernel), NAMES[i]) == 0);
    }
    EXPECT(filon_kernel_fields(FILON_KERNEL_H0) ==
           (FILON_FIELD_ALPHA | FILON_FIELD_OFFSET | FILON_FIELD_WAVENUMBER));
}

static void lists_of_kernels(void)
{
    filon_problem *problem = problem_of(FILON_KERNEL_H1_OVER_R, 0, 0, 0, 2);
    filon_batch *batch = batch_of(ITEMS);
    double *w = ARRAY(double, 3, 40), *offset = ARRAY(double, 1.5, -0.25);
    batch->wavenumber = w;
    batch->offset = offset;
    filon_result *results = NEW(filon_result, ITEMS);
    filon_fault *fault = NEW(filon_fault, 1);
    EXPECT_OK(filon_sweep(problem, batch, identity, NULL, default_options(), results, fault));
    for (size_t i = 0; i < ITEMS; i++)
        EXPECT(is_near(results[i].value,
                       (hankel(0, w[i] * fabs(offset[i])) - hankel(0, w[i] * hypot(2, offset[i]))) /
                           w[i]));
    w[1] = -1;
    const char **field = NEW(const char *, 1);
    EXPECT(filon_sweep_check(problem, batch, fault, field) == FILON_BAD_WAVENUMBER);
    EXPECT(fault->item == 1 && strcmp(*field, "wavenumber") == 0);
    EXPECT(strcmp(filon_field_at_fault(problem, batch, 1), "wavenumber") == 0);
}

/* ---- Measured data ---- */

static void splines(void)
{
    filon_data plain = FILON_DATA(4, ARRAY(double, 0, 1, 3, 4), ARRAY(double, 0, 1, 27, 64),
                                  FILON_REAL),
               *data = PADDED(filon_data, plain, interpolation);
    filon_problem *problem = problem_of(FILON_KERNEL_NONE, 0, 0, 0, 4);
    filon_batch *batch = batch_of(ITEMS);
    batch->b = ARRAY(double, 2, 3);
    filon_fault *fault = NEW(filon_fault, 1);
    filon_integral *integral = NEW(filon_integral, 1);
    filon_complex *values = NEW(filon_complex, ITEMS);
    filon_spline *spline = NULL;
    EXPECT_OK(filon_data_check(data, fault));
    EXPECT_OK(filon_data_covers(data, problem, batch, fault));
    EXPECT(filon_spline_nanoseconds(data, problem, batch) > 0);
    EXPECT(filon_spline_bytes(4, 1) > 0 && filon_spline_scratch_bytes(1) > 0);
    EXPECT_OK(filon_spline_create(data, &spline, fault));
    EXPECT_OK(filon_spline_integrate(spline, problem, integral));
    EXPECT(is_near(integral->value, 64) && integral->error_estimate >= 0);
    EXPECT_OK(
        filon_spline_integrate_batch(spline, problem, batch, values, NEW(double, ITEMS), fault));
    EXPECT(is_near(values[0], 4) && is_near(values[1], 81.0 / 4));
    filon_spline_free(spline);

    data->interpolation = FILON_LINEAR;
    EXPECT_OK(filon_spline_create(data, &spline, fault));
    EXPECT_OK(filon_spline_integrate(spline, problem, integral));
    EXPECT(is_near(integral->value, 74));
    problem->b = 5;
    EXPECT(filon_spline_integrate(spline, problem, integral) == FILON_B_OUTSIDE_TABLE);
    filon_spline_free(spline);
    data->x = ARRAY(double, 0, 1, 1, 4);
    EXPECT(filon_data_check(data, fault) == FILON_X_NOT_MONOTONIC && fault->index == 2);
}

static filon_status read_table(const char *text, filon_table **table, filon_table_error *error)
{
    return filon_table_read(fenced(text, strlen(text)), strlen(text), table, error);
}

static void tables(void)
{
    static const char TEXT[] = "x;re;im\n0,5;1;2\n1,5;3;4\n";
    filon_table *table = NULL;
    filon_table_error *error = NEW(filon_table_error, 1);
    EXPECT(filon_format_of(TEXT, strlen(TEXT)) == FILON_FORMAT_TEXT);
    EXPECT(filon_table_bytes(TEXT, strlen(TEXT)) >= 6 * sizeof(double));
    EXPECT_OK(read_table(TEXT, &table, error));
    const filon_data *data = filon_table_data(table);
    EXPECT(data && data->count == 2 && data->rows == 1 && data->dtype == FILON_COMPLEX &&
           data->x[1] == 1.5 && is_near(((const filon_complex *)data->samples)[1], 3 + 4 * I));
    EXPECT_OK(filon_data_check(data, NULL));
    filon_table_free(table);
    EXPECT(read_table("x,y\n1,2\n2,NA\n", &table, error) == FILON_BAD_TABLE);
    EXPECT(!table && error->row == 3 && strlen(error->message) > 0);
    EXPECT(read_table("1,2,3,4", &table, error) == FILON_TABLE_ON_ONE_LINE);
    EXPECT(read_table("PK\3\4 an archive", &table, error) == FILON_FOREIGN_FORMAT);

    filon_complex *z = NEW(filon_complex, 1);
    EXPECT_OK(filon_complex_from_text(fenced("(1+2j)", 6), 6, z));
    EXPECT(z->re == 1 && z->im == 2);
}

/* ---- Formulas, and the new options ---- */

static void formulas(void)
{
    const double *c = ARRAY(double, 0.75, 2);
    const filon_parameter *parameters =
        ARRAY(filon_parameter, {"c", NULL, c, ITEMS}, {"decay", "exp(-c*x)", NULL, 0});
    filon_formula *f = NULL;
    filon_formula_error *error = NEW(filon_formula_error, 1);
    EXPECT_OK(filon_formula_create("decay*besselj(0, x)", parameters, 2, &f, error));
    EXPECT(filon_formula_items(f) == ITEMS && filon_formula_cost(f) > 0);
    EXPECT(filon_formula_bytes(100, ITEMS) > 0);
    filon_complex *value = NEW(filon_complex, 1);
    EXPECT_OK(filon_formula_evaluate(f, 1, 1, ARRAY(double, 1.5), value));
    EXPECT(is_near(*value, exp(-3) * j0(1.5)));
    EXPECT(filon_formula_number(f, 0, NEW(double, 1), NULL) == FILON_NOT_A_NUMBER);

    const filon_problem *problem = problem_of(FILON_KERNEL_NONE, 0, 0, 0, INFINITY);
    filon_options *options = default_options();
    options->rtol = 1e-11;
    filon_result *results = NEW(filon_result, ITEMS);
    filon_fault *fault = NEW(filon_fault, 1);
    EXPECT_OK(filon_sweep_formula(problem, batch_of(ITEMS), f, NULL, options, results, fault));
    for (size_t i = 0; i < ITEMS; i++)
        EXPECT(converges(&results[i], 1 / hypot(1, c[i])));
    options->max_bytes = 1;
    EXPECT(filon_sweep_formula(problem, batch_of(ITEMS), f, NULL, options, results, fault) ==
           FILON_MEMORY_LIMIT);
    filon_formula_free(f);

    EXPECT(filon_formula_create("2 x", NULL, 0, &f, error) == FILON_BAD_FORMULA);
    EXPECT(!f && error->parameter == 0 && error->column == 3 && error->lacks_operator);
}

static int stop(void *context)
{
    return context != NULL;
}

static void ends_as_written(void)
{
    filon_formula *f = NULL;
    double *b = NEW(double, 1), *rest = NEW(double, 1);
    EXPECT_OK(filon_formula_create("pi", NULL, 0, &f, NULL));
    EXPECT_OK(filon_formula_number(f, 0, b, rest));
    EXPECT(*b == M_PI && fabs(*rest - sin(M_PI)) <= 1e-18);
    filon_formula_free(f);

    EXPECT_OK(filon_formula_create("sin(x)^-0.5", NULL, 0, &f, NULL));
    const filon_problem *problem = problem_of(FILON_KERNEL_NONE, 0, 0, 0, *b);
    filon_options *options = default_options();
    options->a_rest = ARRAY(double, 0);
    options->b_rest = rest;
    options->rtol = 1e-11;
    options->interrupt = stop;
    filon_result *result = NEW(filon_result, 1);
    EXPECT_OK(filon_integrate_formula(problem, f, NULL, options, result, NEW(filon_fault, 1)));
    EXPECT(converges(result, sqrt(M_PI) * tgamma(0.25) / tgamma(0.75)));
    EXPECT(filon_integrate_formula(problem, f, f, options, result, NULL) == FILON_STOPPED);
    filon_formula_free(f);
}

static int square(void *context, size_t count, const double *x, filon_complex *values)
{
    for (size_t j = 0; j < count; j++)
        values[j].re = *(const double *)context * x[j] * x[j];
    return 0;
}

static void a_phase(void)
{
    filon_options *options = default_options();
    options->phase = square;
    options->rtol = 1e-10;
    filon_result *result = NEW(filon_result, 1);
    EXPECT_OK(filon_integrate(problem_of(FILON_KERNEL_NONE, 0, 50, 0, 1), identity,
                              ARRAY(double, 2), options, result, NULL));
    EXPECT(converges(result, (cexp(100 * I) - 1) / (200 * I)));
}

static void failures_keep_their_numbers(void)
{
    filon_problem *problem = problem_of(FILON_KERNEL_POWER, 0, 0, -1, 1);
    problem->exponent = -1;
    EXPECT(filon_problem_check(problem) == FILON_DIVERGES_AT_ALPHA);
    problem->exponent = NAN;
    EXPECT(filon_problem_check(problem) == FILON_BAD_EXPONENT);
    problem = problem_of(FILON_KERNEL_LOG, 0, 0, -1, 1);
    problem->wavenumber = 1;
    EXPECT(filon_problem_check(problem) == FILON_UNUSED_FIELD);
    problem = problem_of(FILON_KERNEL_LOG, 0, 0, -1, 1);
    problem->ends[1] = -1;
    EXPECT(filon_problem_check(problem) == FILON_DIVERGES_AT_END);
    problem->offset = NAN;
    problem->ends[1] = 0;
    EXPECT(filon_problem_check(problem) == FILON_BAD_OFFSET);
    for (int status = FILON_OK; status <= FILON_FOREIGN_FORMAT; status++)
        EXPECT(strlen(filon_status_message((filon_status)status)) > 0);
}

int main(int argc, char **argv)
{
    rubbish = argc > 1 ? argv[1] : NULL;
    each_kernel();
    lists_of_kernels();
    splines();
    tables();
    formulas();
    ends_as_written();
    a_phase();
    failures_keep_their_numbers();
    return failures > 0;
}
