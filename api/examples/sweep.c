/* One integrand at ten frequencies, to twelve digits, from one set of its values.
 *
 *     cc sweep.c $(pkg-config --cflags --libs filon) -lm -o sweep */
#include <filon.h>

#include <math.h>
#include <stdio.h>

enum { COUNT = 10 };

static int f(void *context, size_t count, const double *x, filon_complex *values)
{
    (void)context;
    for (size_t j = 0; j < count; j++)
        values[j].re = cos(4 * x[j]) / (x[j] * x[j] + x[j] + 1);
    return 0;
}

int main(void)
{
    double k[COUNT];
    for (int i = 0; i < COUNT; i++)
        k[i] = pow(10, i);
    filon_problem problem = FILON_PROBLEM(0.0, 0.0); /* alpha, and a k that the batch replaces */
    filon_batch batch = FILON_BATCH(COUNT);
    batch.k = k;

    filon_result results[COUNT];
    filon_status status = filon_sweep(&problem, &batch, f, NULL, NULL, results, NULL);
    if (status != FILON_OK) {
        (void)fprintf(stderr, "sweep: %s\n", filon_status_message(status));
        return 1;
    }
    printf("%6s %23s %23s %8s %11s\n", "k", "re", "im", "error", "evaluations");
    for (int i = 0; i < COUNT; i++)
        printf("%6g %23.15e %23.15e %8.1e %11zu%s\n", k[i], results[i].value.re,
               results[i].value.im, results[i].error_estimate, results[i].evaluations,
               results[i].convergence == FILON_CONVERGED ? "" : " (not within tolerance)");
    return 0;
}
