/* An engine computes the moments of several problems at once, one in each SIMD lane. */
#ifndef FILON_ENGINE_H
#define FILON_ENGINE_H

#include "base/scratch.h"
#include "kernels/kernel.h"

enum { MAX_LANES = 8 };

/* What the error estimates need to know of a problem's moments. Sizes are |re| + |im|. */
typedef struct {
    double largest, sum;
    double off_node; /* |sin(N acos(alpha))|: 0 with alpha on a node or outside, 1 midway */
    /* These two are 0 for a real alpha's logarithm and for no kernel, where the rest tell all. */
    double parts; /* moment n has a further error of some 10 + n roundings of this */
    double local; /* about the most that a jump of 1 in f adds to the integral, wherever it is */
} moment_sizes;

/* Both functions take 1 to `width` valid problems of the present size that differ only in alpha, k,
 * a, b, offset and wavenumber, and `work_bytes(N)` of scratch space on an ALIGNMENT boundary. */
typedef struct {
    size_t width;
    size_t (*work_bytes)(size_t N);
    /* Writes a row of N + 1 moments for each problem. `sizes` may be NULL. Returns the index of the
     * first row that overflows, or `count`. */
    size_t (*moments)(const filon_problem *problems, size_t count, size_t N, void *work,
                      filon_complex *rows, moment_sizes *sizes);
    /* Integrates one Chebyshev series against each problem, without storing the moments. */
    void (*integrals)(const filon_problem *problems, size_t count, size_t N, void *work,
                      const filon_complex *coefficients, filon_complex *values,
                      moment_sizes *sizes);
} engine;

/* Whether the moments come from recurrences, or else from the composite rule. */
static inline bool has_recurrence(const filon_problem *problem)
{
    return kernel_of(problem)->recurrence != NO_RECURRENCE && problem->ends[0] == 0 &&
           problem->ends[1] == 0;
}

/* Whether a problem that has a recurrence needs the complex one, of pole.h. */
static inline bool needs_pole(const filon_problem *problem)
{
    return kernel_of(problem)->recurrence == POLE_RECURRENCE || problem->offset != 0;
}

/* The sum of coefficients[n] moments[n]. */
static inline filon_complex moments_sum(size_t N, const filon_complex *coefficients,
                                        const filon_complex *moments)
{
    filon_complex sum = {0, 0};
    for (size_t n = N + 1; n-- > 0;) { /* small terms first */
        sum.re += coefficients[n].re * moments[n].re - coefficients[n].im * moments[n].im;
        sum.im += coefficients[n].re * moments[n].im + coefficients[n].im * moments[n].re;
    }
    return sum;
}

/* The engine for so many problems like this one, of degree N. The composite rule has width 1, since
 * its lanes hold nodes, but it takes any count. */
const engine *filon_engine_of(const filon_problem *problem, size_t count, size_t N);

/* Scratch space that is enough for any engine, up to degree N. */
size_t filon_engine_bytes(size_t N);

/* The best build of the recurrences on this processor for so many problems of degree N. */
const engine *filon_engine_for(size_t count, size_t N);

/* The builds of engine.c. The last three exist on x86-64 only. */
extern const engine filon_engine_scalar, filon_engine_pair;
extern const engine filon_engine_fma, filon_engine_avx2, filon_engine_avx512;

/* The builds of composite.c, likewise. */
extern const engine filon_composite_pair, filon_composite_avx2, filon_composite_avx512;

#endif
