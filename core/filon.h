/* libfilon: Filon-Clenshaw-Curtis quadrature for
 *
 *     I = integral from a to b of f(x) K(x) |x - a|^p |x - b|^q exp(ikx) dx,
 *
 * where K is a logarithm, a pole, a power or a Hankel function of the distance to a point, or 1,
 * at a cost that hardly depends on k. The method is that of V. Dominguez, "Filon-Clenshaw-Curtis
 * rules for a class of highly-oscillatory integrals with logarithmic singularities". f is a
 * callback, a formula, samples at a rule's nodes, or a table of measured data.
 *
 * Inputs     count as exact doubles. A rule of degree N has N + 1 nodes, which run from b to a.
 * Failure    is a filon_status; outputs are then unspecified. The library does not print, exit or
 *            abort, and FILON_OK never comes with a NaN or an infinity.
 * Ownership  of every array stays with the caller, and none is kept after a call returns.
 * Threads    may call any function at any time, and may share a rule. A program that uses FFTW
 *            itself has a few rules to keep; see Resources.
 * fork       may come while other threads are in the library, and the child may go on using it.
 * Arithmetic gives the same bits whatever rounding, traps or flushing of subnormal numbers the
 *            caller has set, and each call leaves those modes and the exception flags as they were.
 *            A callback runs in the default modes: to nearest, with subnormal numbers and no traps.
 *            A mode that it sets ends when it returns, and a flag that it raises with the call.
 * Growth     Structs that begin with `size` may gain fields; start them from their macro.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef FILON_H
#define FILON_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define FILON_API __attribute__((visibility("default")))
#else
#define FILON_API
#endif

#define FILON_VERSION "1.2.0"

#define FILON_MAX_DEGREE 1048576
#define FILON_MAX_COMPOSITE_DEGREE 4096 /* see filon_max_degree */
#define FILON_MAX_PHASE 1e15            /* of |k| max(|a|, |b|), and of wavenumber r */
#define FILON_MAX_COORDINATE 1e300      /* of |a|, |b|, |alpha| and |offset| */
#define FILON_MIN_WIDTH 1e-280          /* of |b - a| and |offset|, unless they are 0 */
#define FILON_MAX_EXPONENT 100          /* of |exponent|, |p| and |q| */
#define FILON_MIN_GAP 1e-300            /* see FILON_BAD_GAP */

/* The version of the library that is running, where FILON_VERSION is that of this header. */
FILON_API const char *filon_version(void);

/* Laid out like C's double complex, C++'s std::complex<double> and NumPy's complex128. */
typedef struct filon_complex {
    double re, im;
} filon_complex;

typedef enum filon_status {
    FILON_OK = 0,
    FILON_BAD_ARGUMENT = 1, /* a null pointer, an unknown enumerator or an unknown struct size */
    FILON_BAD_DEGREE = 2,
    FILON_BAD_ALPHA = 3,
    FILON_BAD_K = 4,
    FILON_BAD_A = 5,
    FILON_BAD_B = 6,
    FILON_BAD_WIDTH = 7,
    FILON_BAD_TOLERANCE = 8,
    FILON_BAD_BUDGET = 9,
    FILON_BAD_POINT = 10,
    FILON_NOT_FINITE = 11, /* a sample or a value of f */
    FILON_OVERFLOW = 12,
    FILON_NO_MEMORY = 13,
    FILON_STOPPED = 14,
    FILON_BAD_OFFSET = 15,
    FILON_BAD_EXPONENT = 16,
    FILON_BAD_WAVENUMBER = 17,
    FILON_BAD_ENDS = 18,
    FILON_UNUSED_FIELD = 19, /* one that the kernel does not take is not 0, or has a list */
    FILON_DIVERGES_AT_END = 20,
    FILON_DIVERGES_AT_ALPHA = 21, /* the kernel by itself, whatever `ends` does */
    FILON_DEGREE_PAST_LIMIT = 22, /* of filon_max_degree */
    FILON_BAD_GAP =
        23, /* in a composite rule, alpha is within FILON_MIN_GAP of an end, not at it */
    FILON_BAD_FORMULA = 25,
    FILON_BAD_PARAMETER = 26,
    FILON_NOT_A_NUMBER = 27,
    FILON_POWER_AT_INFINITY = 28,
    FILON_MEMORY_LIMIT = 29, /* options->max_bytes */
    FILON_BAD_OVER = 30,
    FILON_BESIDE_OVER = 31, /* a field that the formula's `over` leaves no room for */
    FILON_TOO_FEW_POINTS = 40,
    FILON_BAD_X = 41,
    FILON_X_NOT_MONOTONIC = 42,
    FILON_A_OUTSIDE_TABLE = 43,
    FILON_B_OUTSIDE_TABLE = 44,
    FILON_STEP_TOO_SMALL = 45,
    FILON_BAD_TABLE = 46,
    FILON_TABLE_ON_ONE_LINE = 47,
    FILON_FOREIGN_FORMAT = 48,
    FILON_BAD_COLUMNS = 49
} filon_status;

/* A static sentence that says what the status means. Never NULL. */
FILON_API const char *filon_status_message(filon_status status);

/* Where a call failed. Functions that take one accept NULL, and zero what does not apply. */
typedef struct filon_fault {
    size_t item;  /* the item of a batch */
    size_t index; /* the sample (FILON_NOT_FINITE) or the point (FILON_BAD_POINT) */
    double x;     /* where f is not finite */
} filon_fault;

/* ---- The problem ---------------------------------------------------------------------------- */

/* K, where r = hypot(x - alpha, offset). The Hankel functions are of the first kind. */
typedef enum filon_kernel {
    FILON_KERNEL_LOG = 0,  /* log(r^2) */
    FILON_KERNEL_NONE = 1, /* 1 */
    /* 1/(x - alpha - i offset). With no offset I is the principal value, and with alpha at an end
       the finite part: cut out a length eps, and drop the term in log(eps). */
    FILON_KERNEL_CAUCHY = 2,
    FILON_KERNEL_POWER = 3,    /* r^exponent */
    FILON_KERNEL_H0 = 4,       /* H0(wavenumber r) */
    FILON_KERNEL_H1_OVER_R = 5 /* H1(wavenumber r)/r */
} filon_kernel;

/* A static name such as "h0", or NULL if there is no such kernel. They are numbered without gaps.
 */
FILON_API const char *filon_kernel_name(filon_kernel kernel);

/* The reverse. An unknown name is FILON_BAD_ARGUMENT. */
FILON_API filon_status filon_kernel_from_name(const char *name, filon_kernel *kernel);

/* The fields that a kernel takes, as a set of these bits. Every kernel takes k, a, b and ends. */
enum {
    FILON_FIELD_ALPHA = 1,
    FILON_FIELD_OFFSET = 2,
    FILON_FIELD_EXPONENT = 4,
    FILON_FIELD_WAVENUMBER = 8
};
FILON_API unsigned filon_kernel_fields(filon_kernel kernel);

/* The integral, less f. One that diverges for f = 1 is refused. */
typedef struct filon_problem {
    size_t size;
    double alpha; /* inside the interval, at an end or outside; FILON_KERNEL_NONE ignores it */
    double k;     /* of either sign, or 0 */
    double a, b;  /* b < a flips the sign, and a = b gives 0 */
    filon_kernel kernel;
    /* These three must be 0 unless the kernel takes them. */
    double offset;     /* the signed distance of the singular point from the line */
    double exponent;   /* above -1 where r can be 0 */
    double wavenumber; /* positive */
    double ends[2];    /* p and q; p belongs to a, whichever end is lower */
} filon_problem;

/* Initialises a problem with the log kernel on [-1, 1]. */
/* clang-format off */
#define FILON_PROBLEM(alpha, k) \
    {sizeof(filon_problem), (alpha), (k), -1.0, 1.0, FILON_KERNEL_LOG, 0.0, 0.0, 0.0, {0.0, 0.0}}
/* clang-format on */

/* The status that any other function would give for this problem. */
FILON_API filon_status filon_problem_check(const filon_problem *problem);

/* The greatest N, which depends on the kernel and `ends` alone, or 0 if the size or the kernel is
 * unknown. Without `ends`, the kernels log, none and cauchy have exact recurrences and reach
 * FILON_MAX_DEGREE. All else takes a composite rule, up to FILON_MAX_COMPOSITE_DEGREE. */
FILON_API size_t filon_max_degree(const filon_problem *problem);

/* ---- Fixed degree --------------------------------------------------------------------------- */

/* The type of an array of samples: double, or filon_complex. */
typedef enum filon_dtype { FILON_REAL = 0, FILON_COMPLEX = 1 } filon_dtype;

typedef struct filon_integral {
    filon_complex value;
    double error_estimate; /* of |value - I|, rounding included; DBL_MAX if it is unbounded */
} filon_integral;

/* Sets values[j] = f(x[j]) for j < count and returns 0, or returns anything else to end the call
 * with FILON_STOPPED. `values` arrives zeroed. It runs on the caller's thread. */
typedef int filon_function(void *context, size_t count, const double *x, filon_complex *values);

/* nodes[j] = (a + b)/2 + (b - a)/2 cos(j pi/N) for j = 0..N. The ends are exactly b and a. */
FILON_API filon_status filon_nodes(double a, double b, size_t N, double *nodes);

/* moments[n], for n = 0..N, is the integral with f the Chebyshev polynomial T_n on [a, b]. */
FILON_API filon_status filon_moments(const filon_problem *problem, size_t N,
                                     filon_complex *moments);

/* One integral from the N + 1 values of f at the nodes. Cheaper than a rule that is used once.
 * These are Chebyshev nodes, not evenly spaced: for samples at any other points, see filon_data. */
FILON_API filon_status filon_integrate_samples(const filon_problem *problem, size_t N,
                                               const void *samples, filon_dtype dtype,
                                               filon_integral *integral, filon_fault *fault);

/* The same, from one call of f. */
FILON_API filon_status filon_integrate_fixed(const filon_problem *problem, size_t N,
                                             filon_function *f, void *context,
                                             filon_integral *integral, filon_fault *fault);

/* Immutable nodes, weights and moments. I is about the sum of weights[j] f(nodes[j]). */
typedef struct filon_rule filon_rule;

/* On failure *rule is NULL. */
FILON_API filon_status filon_rule_create(const filon_problem *problem, size_t N, filon_rule **rule);
FILON_API void filon_rule_free(filon_rule *rule); /* accepts NULL */

/* The arrays have N + 1 entries and live as long as the rule. */
FILON_API size_t filon_rule_degree(const filon_rule *rule);
FILON_API const double *filon_rule_nodes(const filon_rule *rule);
FILON_API const filon_complex *filon_rule_weights(const filon_rule *rule);
FILON_API const filon_complex *filon_rule_moments(const filon_rule *rule);

FILON_API filon_status filon_rule_apply(const filon_rule *rule, const void *samples,
                                        filon_dtype dtype, filon_integral *integral,
                                        filon_fault *fault);

/* ---- Batches -------------------------------------------------------------------------------- */

/* Many variations of one problem. Each array has `count` entries, or is NULL for the problem's own
 * value. An item agrees with the single call to rounding error, not always to the last bit. */
typedef struct filon_batch {
    size_t size;
    size_t count;
    const double *alpha, *k, *a, *b;
    unsigned threads; /* the most that a large batch may use, the caller's included */
    const double *offset, *wavenumber;
} filon_batch;

#define FILON_BATCH(count)                                                  \
    {                                                                       \
        sizeof(filon_batch), (count), NULL, NULL, NULL, NULL, 1, NULL, NULL \
    }

/* The status of the first bad item, which `fault` names. */
FILON_API filon_status filon_batch_check(const filon_problem *problem, const filon_batch *batch,
                                         filon_fault *fault);

/* The static name of the field that makes this item fail its check, such as "wavenumber", or NULL.
 * For a problem by itself, pass NULL and 0. */
FILON_API const char *filon_field_at_fault(const filon_problem *problem, const filon_batch *batch,
                                           size_t item);

/* Fill `count` rows of N + 1 moments or weights. */
FILON_API filon_status filon_batch_moments(const filon_problem *problem, const filon_batch *batch,
                                           size_t N, filon_complex *moments, filon_fault *fault);
FILON_API filon_status filon_batch_weights(const filon_problem *problem, const filon_batch *batch,
                                           size_t N, filon_complex *weights, filon_fault *fault);

/* Fills `count` values and error estimates from `rows` rows of N + 1 samples. `rows` is `count`,
 * or 1 for a row that all items share, which is much the faster. */
FILON_API filon_status filon_batch_integrate(const filon_problem *problem, const filon_batch *batch,
                                             size_t N, const void *samples, filon_dtype dtype,
                                             size_t rows, filon_complex *values,
                                             double *error_estimates, filon_fault *fault);

/* ---- Measured data -------------------------------------------------------------------------- */

typedef enum filon_interpolation {
    FILON_CUBIC = 0, /* the not-a-knot spline; three points give a parabola, and two a line */
    FILON_LINEAR = 1
} filon_interpolation;

/* Values of f at points of the caller's choice. docs/data.md has the method. */
typedef struct filon_data {
    size_t size;
    size_t count; /* of points; at least 2 */
    /* Strictly rising or falling. NULL means even steps from a to b, for each problem. */
    const double *x;
    const void *samples; /* `rows` rows of `count` */
    size_t rows;         /* 1, or one for each item of a batch */
    filon_dtype dtype;
    filon_interpolation interpolation;
} filon_data;

#define FILON_DATA(count, x, samples, dtype)                                 \
    {                                                                        \
        sizeof(filon_data), (count), (x), (samples), 1, (dtype), FILON_CUBIC \
    }

/* Immutable, so threads may share it. */
typedef struct filon_spline filon_spline;

/* On failure *spline is NULL. fault->index is the bad point, and fault->item its row. */
FILON_API filon_status filon_spline_create(const filon_data *data, filon_spline **spline,
                                           filon_fault *fault);
FILON_API void filon_spline_free(filon_spline *spline); /* accepts NULL */

/* The exact integral with f the spline. If the data had x, then a and b may be anywhere within it.
 * The estimate is of the distance to the integral of the function behind the data. */
FILON_API filon_status filon_spline_integrate(const filon_spline *spline,
                                              const filon_problem *problem,
                                              filon_integral *integral);
FILON_API filon_status filon_spline_integrate_batch(const filon_spline *spline,
                                                    const filon_problem *problem,
                                                    const filon_batch *batch, filon_complex *values,
                                                    double *error_estimates, filon_fault *fault);

/* The checks that creating makes, and those that integrating makes. `batch` may be NULL. */
FILON_API filon_status filon_data_check(const filon_data *data, filon_fault *fault);
FILON_API filon_status filon_data_covers(const filon_data *data, const filon_problem *problem,
                                         const filon_batch *batch, filon_fault *fault);

/* Upper bounds, for callers that budget: what a spline holds (0 if it cannot exist); what
 * integrating borrows; and the processor time of both together (0 if filon_data_covers fails). */
FILON_API size_t filon_spline_bytes(size_t count, size_t rows);
FILON_API size_t filon_spline_scratch_bytes(unsigned threads);
FILON_API double filon_spline_nanoseconds(const filon_data *data, const filon_problem *problem,
                                          const filon_batch *batch);

/* ---- Files of data -------------------------------------------------------------------------- */

typedef enum filon_format {
    FILON_FORMAT_UNKNOWN = 0, /* bytes without a signature, such as bare doubles */
    FILON_FORMAT_TEXT = 1,    /* UTF-8, UTF-16, UTF-32 or a code page, without control characters */
    FILON_FORMAT_NPY = 2,
    FILON_FORMAT_FOREIGN = 3 /* .npz, .mat, .xlsx, HDF5, gzip and others, which are not read */
} filon_format;

/* What the contents of a file seem to be. */
FILON_API filon_format filon_format_of(const void *bytes, size_t length);

/* The numbers of a text table or a .npy file. docs/data.md has the rules. */
typedef struct filon_table filon_table;

typedef struct filon_table_error {
    size_t row;        /* the line of a text, from 1; 0 if no one line is at fault */
    char message[376]; /* in ASCII: the row, the cause and what would do */
} filon_table_error;

/* Reads the contents of a file, in any locale. On failure *table is NULL. `error`, which may be
 * NULL, then explains FILON_BAD_TABLE, FILON_TABLE_ON_ONE_LINE and FILON_FOREIGN_FORMAT. */
FILON_API filon_status filon_table_read(const void *bytes, size_t length, filon_table **table,
                                        filon_table_error *error);

/* The same for the columns that `columns` names, such as "wl,k" or "1,3,4": x and y, or x, re and
 * im. Each is a number from 1, or a name from the header in any letter case, with or without its
 * unit. Other columns may hold anything. A .npy file has numbers only, and a row for each point.
 * NULL chooses none. `error` also explains FILON_BAD_COLUMNS, and lists the names that there are.
 */
FILON_API filon_status filon_table_read_columns(const void *bytes, size_t length,
                                                const char *columns, filon_table **table,
                                                filon_table_error *error);
FILON_API void filon_table_free(filon_table *table); /* accepts NULL */

/* It passes filon_data_check, and lives as long as the table. If its x is NULL, the file did not
 * say where the samples lie. Only a .npy file can have more than one row. */
FILON_API const filon_data *filon_table_data(const filon_table *table);

/* An upper bound on what reading these contents takes, the table included. */
FILON_API size_t filon_table_bytes(const void *bytes, size_t length);

/* A finite number as a table may spell it, such as "2.5", "1+2i" or "(1+2j)", with a decimal point.
 * Anything else is FILON_BAD_ARGUMENT. */
FILON_API filon_status filon_complex_from_text(const char *text, size_t length,
                                               filon_complex *value);

/* ---- Formulas ------------------------------------------------------------------------------- */

#define FILON_MAX_FORMULA_LENGTH 10000 /* characters, in a formula or in one parameter */
#define FILON_MAX_NESTING 64
#define FILON_MAX_PARAMETERS 1000
#define FILON_MAX_WAVES 64 /* terms that a formula is split into; past that, it is sampled */

/* A function of x, such as "exp(-c*x)*besselj(1, w*x)". It is immutable, so threads may share it,
 * and it can do nothing but arithmetic. docs/formulas.md has the language. */
typedef struct filon_formula filon_formula;

/* A name for a formula, which may use x and the other parameters; or else, if `formula` is NULL,
 * for `count` values: one, or one for each item of a batch. */
typedef struct filon_parameter {
    const char *name;
    const char *formula;
    const double *values;
    size_t count;
} filon_parameter;

typedef struct filon_formula_error {
    size_t parameter;   /* the one at fault, from 1; 0 for the formula's own text */
    size_t column;      /* in that text, from 1; 0 if the fault is not in a text */
    int lacks_operator; /* white space stands where an operator should */
    char message[244];  /* what was expected and what came; it may quote the text */
} filon_formula_error;

/* On failure *formula is NULL. `error`, which may be NULL, then explains FILON_BAD_FORMULA and
 * FILON_BAD_PARAMETER. */
FILON_API filon_status filon_formula_create(const char *text, const filon_parameter *parameters,
                                            size_t count, filon_formula **formula,
                                            filon_formula_error *error);

#define FILON_MAX_VARIABLES 6
#define FILON_MAX_PIECES 256 /* of all paths, multiplied together */

/* A formula that names its own variables and limits, the outermost first: "x=0..1; y=0..x", or
 * "z=1..i..-1..-i..1" for a path, or "s=1-i*inf..1+i*inf". docs/over.md has the rules. A fault in
 * `over` is FILON_BAD_OVER, with the column in that text. With `over` NULL this is
 * filon_formula_create.
 *
 * filon_integrate_formula and filon_sweep_formula then ignore the problem's a and b. Lists for a or
 * b, and `points`, are FILON_BESIDE_OVER. So are a kernel, k, `ends` and `principal`, unless there
 * is one real variable; only then can the formula be evaluated. A limit that is not a number is
 * FILON_BAD_OVER. */
FILON_API filon_status filon_formula_create_over(const char *text, const char *over,
                                                 const filon_parameter *parameters, size_t count,
                                                 filon_formula **formula,
                                                 filon_formula_error *error);

/* How many variables it has, and whether any of them runs along a complex path. */
FILON_API size_t filon_formula_variables(const filon_formula *formula);
FILON_API int filon_formula_has_path(const filon_formula *formula);

/* What max_evaluations should be for so many variables, and is if `options` is NULL. */
#define FILON_EVALUATIONS_FOR(variables) \
    ((variables) < 2 ? 100000 : (variables) < 3 ? 10000000 : 1000000000)

FILON_API void filon_formula_free(filon_formula *formula); /* accepts NULL */

/* The length of the lists that it depends on, or 1. If 1, `item` below is ignored. */
FILON_API size_t filon_formula_items(const filon_formula *formula);

/* values[j] = f(x[j]), in more precision where it cancels. A value outside the domain is NaN, and
 * one at a pole infinite; neither is a failure. */
FILON_API filon_status filon_formula_evaluate(const filon_formula *formula, size_t item,
                                              size_t count, const double *x, filon_complex *values);

/* The value of a formula such as "2*pi", rounded to a double, and in *rest (which may be NULL) what
 * the rounding left. FILON_NOT_A_NUMBER if it depends on x or is not real. */
FILON_API filon_status filon_formula_number(const filon_formula *formula, size_t item,
                                            double *value, double *rest);

/* Where a formula in one variable is NaN or infinite at x, writes the operation that made it so, as
 * in "sqrt(-0.5)"; elsewhere "". A `size` of 100 holds any. */
FILON_API filon_status filon_formula_blame(const filon_formula *formula, size_t item, double x,
                                           char *text, size_t size);

/* For callers that budget: about how many nanoseconds a value takes; and the most that creating and
 * evaluating borrow, given the characters of all texts and the values of all lists together. */
FILON_API double filon_formula_cost(const filon_formula *formula);
FILON_API size_t filon_formula_bytes(size_t characters, size_t values);

/* ---- To a tolerance ------------------------------------------------------------------------- */

/* The least max_evaluations, for each piece that `points` cut the interval into. */
#define FILON_MIN_EVALUATIONS 10

typedef struct filon_options {
    size_t size;
    double rtol, atol;      /* the goal: an error of at most max(atol, rtol |I|) */
    size_t max_evaluations; /* of f on one mesh; never exceeded */
    const double *points;   /* where a callback is singular, jumps or peaks, in any order; */
    size_t point_count;     /* those outside the interval are ignored */
    /* Asked with the call's context before each item, and often while a formula is worked on.
     * Anything but 0 ends the call with FILON_STOPPED. May be NULL. */
    int (*interrupt)(void *context);
    /* Beside a callback: g, for exp(ik g(x)) in place of exp(ikx). It gets f's context, and only
     * the real parts of its values are read. It may have stationary points, and be infinite at an
     * end. Its rounding, times k, limits the digits of the result. */
    filon_function *phase;
    /* Beside a formula: what rounding has left of a and b, one for each item, as from
     * filon_formula_number. The result is then for the ends as written. May be NULL. */
    const double *a_rest, *b_rest;
    /* If not 0, the call ends with FILON_MEMORY_LIMIT once a thread needs more than about this. */
    size_t max_bytes;
    /* If not NULL, it gets a flag for each item: 1 if all of the estimate is a bound that was
     * derived, from an enclosure of f and the accuracy of each operation, and else 0. Never 1 for a
     * callback. */
    unsigned char *rigorous;
    /* If not 0, beside a formula in one real variable: I is Cauchy's principal value at each simple
     * pole of f inside the interval. Any other divergence stays one. */
    int principal;
} filon_options;

/* clang-format off */
#define FILON_OPTIONS \
    {sizeof(filon_options), 1e-12, 0.0, 100000, NULL, 0, NULL, NULL, NULL, NULL, 0, NULL, 0}
/* clang-format on */

typedef enum filon_convergence {
    FILON_CONVERGED = 0,        /* the estimate is within the tolerance */
    FILON_ROUNDOFF_LIMITED = 1, /* it is not, and double precision allows no better */
    FILON_NOT_CONVERGED = 2     /* the evaluations ran out, or the integral seems to diverge */
} filon_convergence;

typedef struct filon_result {
    filon_complex value;
    double error_estimate; /* as in filon_integral */
    size_t evaluations;
    filon_convergence convergence;
} filon_result;

/* Integrates f adaptively. `options` may be NULL. FILON_OK means that `result` holds the best value
 * found and its estimate: read result->convergence too. f is called within [a, b] only, and may be
 * NaN or infinite at isolated points; over a stretch, that is FILON_NOT_FINITE.
 *
 * If f or options->interrupt ends its thread, by pthread_exit or at a cancellation point, the call
 * first stops its other threads and frees its memory.
 *
 * Here a and b may be infinite. I is then the limit at each end on its own, and where there is none
 * the result is FILON_NOT_CONVERGED. f is called up to 1e100 times as far out as the finite part
 * goes, and as near to a singular point. It may overflow there. */
FILON_API filon_status filon_integrate(const filon_problem *problem, filon_function *f,
                                       void *context, const filon_options *options,
                                       filon_result *result, filon_fault *fault);

/* The same for each item of a batch, on the caller's thread. Items on one interval share their
 * values of f, and each result counts the evaluations that its item added. */
FILON_API filon_status filon_sweep(const filon_problem *problem, const filon_batch *batch,
                                   filon_function *f, void *context, const filon_options *options,
                                   filon_result *results, filon_fault *fault);

/* The same two for a formula, which shows its waves, singular points and narrow features itself.
 * `context` is for options->interrupt. The formula has one item, or the batch's count. Items that
 * share no mesh use the batch's threads, which change no result; `interrupt` is asked on the
 * caller's. */
FILON_API filon_status filon_integrate_formula(const filon_problem *problem, const filon_formula *f,
                                               void *context, const filon_options *options,
                                               filon_result *result, filon_fault *fault);
FILON_API filon_status filon_sweep_formula(const filon_problem *problem, const filon_batch *batch,
                                           const filon_formula *f, void *context,
                                           const filon_options *options, filon_result *results,
                                           filon_fault *fault);

/* As filon_batch_check, for these four functions. *field, unless NULL, gets the name of the field
 * at fault, or NULL. */
FILON_API filon_status filon_sweep_check(const filon_problem *problem, const filon_batch *batch,
                                         filon_fault *fault, const char **field);

/* ---- Resources ------------------------------------------------------------------------------ */

/* The library keeps FFTW plans between calls: every one up to FILON_RESIDENT_DEGREE (3 MB in all),
 * and FILON_PLAN_BYTES of larger ones. FFTW itself aborts if it runs out of memory.
 *
 * Loading the library makes FFTW's planner thread-safe for the process, and dlclose leaves it
 * loaded (on macOS, do not call dlclose). FFTW's state is global, so if you use FFTW yourself:
 * - Do not plan on one thread while another loads this library with dlopen, unless you have called
 *   fftw_make_planner_thread_safe.
 * - With libfftw3_omp that function does nothing. This library's calls may still overlap each
 *   other, but not your own making or destroying of plans.
 * - Do not fork while another thread makes or destroys a plan of your own.
 * - This library's plans use one thread. It sets fftw_plan_with_nthreads to 1 while it plans, and
 *   then back, so a plan that another thread makes just then may get either count. Before FFTW
 *   3.3.9 it cannot: set the count back to 1 yourself, or small transforms are many times slower.
 * - Call filon_cleanup before fftw_cleanup or fftw_cleanup_threads, which ruin the kept plans. So
 *   does fftw_plan_with_nthreads, unless fftw_init_threads came first. */
#define FILON_RESIDENT_DEGREE 256
#define FILON_PLAN_BYTES 100663296

/* Plans for degree N now, so that a later call need not. */
FILON_API filon_status filon_prepare(size_t N);

/* Frees the kept plans. Unlike the other functions, it must not overlap any other call. */
FILON_API void filon_cleanup(void);

/* Upper bounds in bytes, for callers that budget memory: what a rule holds; what a call at degree
 * N borrows while it runs, its plan included (`count` and `threads` are 1 unless it is a batch);
 * and what each thread of an integral to a tolerance borrows, beside a formula's own. */
FILON_API size_t filon_rule_bytes(size_t N);
FILON_API size_t filon_scratch_bytes(size_t N, size_t count, unsigned threads);
FILON_API size_t filon_adaptive_bytes(size_t max_evaluations, size_t count);

/* filon_scratch_bytes holds for the problems that reach FILON_MAX_DEGREE, and this for any. It is 0
 * if N is out of the problem's range. */
FILON_API size_t filon_problem_bytes(const filon_problem *problem, size_t N, size_t count,
                                     unsigned threads);

/* A bound on the processor time that the moments of a problem take, or those of a whole batch if
 * that is not NULL, on a server of about 2020. Transforms are extra. It is 0 if a check fails. */
FILON_API double filon_moments_nanoseconds(const filon_problem *problem, const filon_batch *batch,
                                           size_t N);

/* The instructions in use: "avx512", "avx2" or "portable". The environment variable FILON_ISA,
 * read at the first call into the library, can name a narrower set than the processor has. */
FILON_API const char *filon_isa(void);

#ifdef __cplusplus
}
#endif

#endif
