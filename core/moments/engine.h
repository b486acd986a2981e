/* An engine computes the moments of several problems at once, one in each SIMD lane. */
#ifndef FILON_ENGINE_H
#define FILON_ENGINE_H

#include "kernels/kernel.h"

enum { MAX_LANES = 8, ALIGNMENT = 64 };

/* What the error estimates need to know of a problem's moments. Sizes are |re| + |im|. */
typedef struct {
    double largest, sum;
    double off_node; /* |sin(N acos(alpha))|: 0 with alpha on a node or outside, 1 midway */
} moment_sizes;

/* Both functions take 1 to `width` valid problems that have one kernel, and `work_bytes(N)` of
 * scratch space on an ALIGNMENT boundary. */
typedef struct {
    size_t width;
    size_t (*work_bytes)(size_t N);
    /* Writes a row of N + 1 moments for each problem. `sizes` may be NULL. */
    void (*moments)(const filon_problem *problems, size_t count, size_t N, void *work,
                    filon_complex *rows, moment_sizes *sizes);
    /* Integrates one Chebyshev series against each problem, without storing the moments. */
    void (*integrals)(const filon_problem *problems, size_t count, size_t N, void *work,
                      const filon_complex *coefficients, filon_complex *values,
                      moment_sizes *sizes);
} engine;

/* The engine for so many problems of degree N that differ from this one only in their numbers,
 * `ends` aside. */
const engine *filon_engine_of(const filon_problem *problem, size_t count, size_t N);

/* Scratch space that is enough for any engine, up to degree N. */
size_t filon_engine_bytes(size_t N);

/* The best build of the recurrences on this processor for so many problems of degree N. */
const engine *filon_engine_for(size_t count, size_t N);

/* The builds of engine.c. The last three exist on x86-64 only. */
extern const engine filon_engine_scalar, filon_engine_pair;
extern const engine filon_engine_fma, filon_engine_avx2, filon_engine_avx512;

#endif
