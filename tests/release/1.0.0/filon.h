/* libfilon: Filon-Clenshaw-Curtis quadrature for
 *
 *     I = integral from a to b of f(x) K(x) exp(ikx) dx,    K(x) = log((x - alpha)^2) or 1,
 *
 * at a cost that does not depend on k. The method is that of V. Dominguez, "Filon-Clenshaw-Curtis
 * rules for a class of highly-oscillatory integrals with logarithmic singularities".
 *
 * Inputs     count as exact doubles. A rule of degree N has N + 1 nodes, which run from b to a.
 * Failure    is a filon_status; outputs are then unspecified. The library does not print, exit or
 *            abort, and FILON_OK never comes with a NaN or an infinity.
 * Ownership  of every array stays with the caller, and none is kept after a call returns.
 * Threads    may call any function at any time, and may share a rule.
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

#define FILON_VERSION "1.0.0"

#define FILON_MAX_DEGREE 1048576
#define FILON_MAX_PHASE 1e15       /* of |k| max(|a|, |b|) */
#define FILON_MAX_COORDINATE 1e300 /* of |a|, |b| and |alpha| */
#define FILON_MIN_WIDTH 1e-280     /* of |b - a|, unless a = b */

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
    FILON_STOPPED = 14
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

typedef enum filon_kernel { FILON_KERNEL_LOG = 0, FILON_KERNEL_NONE = 1 } filon_kernel;

/* The integral, less f. */
typedef struct filon_problem {
    size_t size;
    double alpha; /* inside the interval, at an end or outside; FILON_KERNEL_NONE ignores it */
    double k;     /* of either sign, or 0 */
    double a, b;  /* b < a flips the sign, and a = b gives 0 */
    filon_kernel kernel;
} filon_problem;

/* Initialises a problem with the log kernel on [-1, 1]. */
#define FILON_PROBLEM(alpha, k)                                          \
    {                                                                    \
        sizeof(filon_problem), (alpha), (k), -1.0, 1.0, FILON_KERNEL_LOG \
    }

/* The status that any other function would give for this problem. */
FILON_API filon_status filon_problem_check(const filon_problem *problem);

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

/* One integral from the N + 1 values of f at the nodes. Cheaper than a rule that is used once. */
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
} filon_batch;

#define FILON_BATCH(count)                                      \
    {                                                           \
        sizeof(filon_batch), (count), NULL, NULL, NULL, NULL, 1 \
    }

/* The status of the first bad item, which `fault` names. */
FILON_API filon_status filon_batch_check(const filon_problem *problem, const filon_batch *batch,
                                         filon_fault *fault);

/* Fills `count` rows of N + 1 weights. */
FILON_API filon_status filon_batch_weights(const filon_problem *problem, const filon_batch *batch,
                                           size_t N, filon_complex *weights, filon_fault *fault);

/* Fills `count` values and error estimates from `rows` rows of N + 1 samples. `rows` is `count`,
 * or 1 for a row that all items share, which is much the faster. */
FILON_API filon_status filon_batch_integrate(const filon_problem *problem, const filon_batch *batch,
                                             size_t N, const void *samples, filon_dtype dtype,
                                             size_t rows, filon_complex *values,
                                             double *error_estimates, filon_fault *fault);

/* ---- To a tolerance ------------------------------------------------------------------------- */

/* The least max_evaluations, for each piece that `points` cut the interval into. */
#define FILON_MIN_EVALUATIONS 10

typedef struct filon_options {
    size_t size;
    double rtol, atol;      /* the goal: an error of at most max(atol, rtol |I|) */
    size_t max_evaluations; /* of f on one interval; never exceeded */
    const double *points;   /* where f is singular, jumps or peaks, in any order; */
    size_t point_count;     /* those outside the interval are ignored */
    /* Asked before each item, with f's context: a sweep can run for long without calling f.
     * Anything but 0 ends it with FILON_STOPPED. May be NULL. */
    int (*interrupt)(void *context);
} filon_options;

#define FILON_OPTIONS                                            \
    {                                                            \
        sizeof(filon_options), 1e-12, 0.0, 100000, NULL, 0, NULL \
    }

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
 * NaN or infinite at isolated points; over a stretch, that is FILON_NOT_FINITE. */
FILON_API filon_status filon_integrate(const filon_problem *problem, filon_function *f,
                                       void *context, const filon_options *options,
                                       filon_result *result, filon_fault *fault);

/* The same for each item of a batch, on the caller's thread. Items on one interval share their
 * values of f, and each result counts the evaluations that its item added. */
FILON_API filon_status filon_sweep(const filon_problem *problem, const filon_batch *batch,
                                   filon_function *f, void *context, const filon_options *options,
                                   filon_result *results, filon_fault *fault);

/* ---- Resources ------------------------------------------------------------------------------ */

/* The library keeps FFTW plans between calls: every one up to FILON_RESIDENT_DEGREE (3 MB in all),
 * and FILON_PLAN_BYTES of larger ones. It makes FFTW's planner thread-safe for the process. FFTW
 * itself aborts if it runs out of memory. */
#define FILON_RESIDENT_DEGREE 256
#define FILON_PLAN_BYTES 100663296

/* Plans for degree N now, so that a later call need not. */
FILON_API filon_status filon_prepare(size_t N);

/* Frees the kept plans. Unlike the other functions, it must not overlap any other call. */
FILON_API void filon_cleanup(void);

/* Upper bounds in bytes, for callers that budget memory: what a rule holds; what a call at degree
 * N borrows while it runs, its plan included (`count` and `threads` are 1 unless it is a batch);
 * and what filon_integrate or filon_sweep borrows. */
FILON_API size_t filon_rule_bytes(size_t N);
FILON_API size_t filon_scratch_bytes(size_t N, size_t count, unsigned threads);
FILON_API size_t filon_adaptive_bytes(size_t max_evaluations, size_t count);

/* The instructions in use: "avx512", "avx2" or "portable". The environment variable FILON_ISA,
 * read at the first call into the library, can name a narrower set than the processor has. */
FILON_API const char *filon_isa(void);

#ifdef __cplusplus
}
#endif

#endif
