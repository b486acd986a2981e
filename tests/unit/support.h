/* What the Check suites share. */
#ifndef FILON_TEST_SUPPORT_H
#define FILON_TEST_SUPPORT_H

#include "filon.h"

#include <check.h>
#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Check's own assertions report every success to the parent process, which is slow in a loop. */
#define EXPECT(condition, ...)         \
    do {                               \
        if (!(condition))              \
            ck_abort_msg(__VA_ARGS__); \
    } while (0)

#define EXPECT_OK(call) EXPECT((call) == FILON_OK, "%s failed", #call)

static inline void expect_near(double complex difference, double tolerance, const char *file,
                               int line)
{
    EXPECT(cabs(difference) <= tolerance, "%s:%d: off by %.2e, allowed %.2e", file, line,
           cabs(difference), tolerance);
}

/* NaN fails. */
#define EXPECT_NEAR(got, expected, tolerance) \
    expect_near((got) - (expected), tolerance, __FILE__, __LINE__)

static inline double complex z_of(filon_complex z)
{
    return z.re + z.im * I;
}

static inline filon_problem problem_on(double alpha, double k, double a, double b)
{
    return (filon_problem){.size = sizeof(filon_problem),
                           .alpha = alpha,
                           .k = k,
                           .a = a,
                           .b = b,
                           .kernel = isnan(alpha) ? FILON_KERNEL_NONE : FILON_KERNEL_LOG};
}

/* In place of alpha, for problem_on. */
#define NO_KERNEL NAN

/* Tables in tests/reference. Each line begins with a problem. */
FILE *open_reference(const char *name);
bool read_problem(FILE *file, filon_problem *problem);
double read_double(FILE *file);
double complex read_complex(FILE *file);

/* Seeded, and the same everywhere. */
double uniform(uint64_t *seed, double low, double high);
/* k over many decades and both signs, and alpha inside, near an end or outside. */
filon_problem random_problem(uint64_t *seed, size_t N);

/* Never NULL. The caller frees. */
void *allocate(size_t count, size_t size);
filon_complex *moments_of(const filon_problem *problem, size_t N);
double largest_of(const filon_complex *z, size_t N);
/* The promised accuracy of the moments, relative to the largest. */
double moment_tolerance(const filon_problem *problem, size_t N);

double median_of(double *values, size_t count);

/* A filon_function whose context is a formula. */
int evaluate_formula(void *context, size_t count, const double *x, filon_complex *values);
filon_formula *parsed(const char *text);

/* Runs the function on `count` threads at once. */
void run_threads(size_t count, void *(*function)(void *), void *argument);

Suite *suite_of(const char *name, const TTest *const *tests);
void register_suite(Suite *(*make)(void));
#define SUITE(name, ...)                                                   \
    static Suite *name##_suite(void)                                       \
    {                                                                      \
        return suite_of(#name, (const TTest *const[]){__VA_ARGS__, NULL}); \
    }                                                                      \
    __attribute__((constructor)) static void register_##name(void)         \
    {                                                                      \
        register_suite(name##_suite);                                      \
    }

#endif
