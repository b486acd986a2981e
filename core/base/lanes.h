/* `lanes` is LANES doubles that move in step, one for each problem of a batch.
 *
 * The numerics are written once on this type and compiled for each width and instruction set. The
 * operators + - * / and the comparisons are the compiler's own; all that differs between
 * instruction sets is in this file. With LANES = 1 the type is a plain double. */
#ifndef FILON_LANES_H
#define FILON_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 1
#endif
#ifdef __AVX__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

#if LANES == 1
typedef double lanes;
typedef int64_t lane_ints;
#define LANE(v, i) ((&(v))[i])
#else
typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t lane_ints __attribute__((vector_size(8 * LANES)));
#define LANE(v, i) ((v)[i])
#endif

/* The result of a comparison. Combine with & and |; negate with `== 0`. */
typedef lane_ints mask;

INLINE lanes splat(double x)
{
    return x - (lanes){0};
}

INLINE lane_ints to_bits(lanes x)
{
    lane_ints bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINE lanes from_bits(lane_ints bits)
{
    lanes x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* where ? yes : no. Whatever the other operand holds, NaN included, does no harm. */
INLINE lanes choose(mask where, lanes yes, lanes no)
{
#if LANES == 1
    return where ? yes : no;
#else
    return from_bits((where & to_bits(yes)) | (~where & to_bits(no)));
#endif
}

INLINE bool any(mask where)
{
#if LANES == 8
    return _mm512_test_epi64_mask((__m512i)where, (__m512i)where) != 0;
#elif LANES == 4
    return _mm256_movemask_pd((__m256d)where) != 0;
#elif LANES == 2
    return (where[0] | where[1]) != 0;
#else
    return where != 0;
#endif
}

/* a b + c with one rounding, on every machine. */
INLINE lanes fused(lanes a, lanes b, lanes c)
{
#if LANES == 8
    return _mm512_fmadd_pd(a, b, c);
#elif LANES == 4
    return _mm256_fmadd_pd(a, b, c);
#elif LANES == 2
    return (lanes){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
#else
    return fma(a, b, c);
#endif
}

/* a b + c, fused where the hardware does that. */
INLINE lanes mul_add(lanes a, lanes b, lanes c)
{
#if defined(__FMA__) || defined(FP_FAST_FMA)
    return fused(a, b, c);
#else
    return a * b + c;
#endif
}

INLINE lanes magnitude(lanes x)
{
#if LANES == 1
    return fabs(x);
#else
    return from_bits(to_bits(x) & INT64_MAX);
#endif
}

INLINE lanes larger(lanes a, lanes b)
{
#if LANES == 8
    return _mm512_max_pd(a, b);
#elif LANES == 4
    return _mm256_max_pd(a, b);
#else
    return choose(a > b, a, b);
#endif
}

INLINE lanes root(lanes x)
{
    for (int i = 0; i < LANES; i++)
        LANE(x, i) = sqrt(LANE(x, i));
    return x;
}

INLINE double largest_lane(lanes x)
{
    double largest = LANE(x, 0);
    for (int i = 1; i < LANES; i++)
        largest = LANE(x, i) > largest ? LANE(x, i) : largest;
    return largest;
}

INLINE double smallest_lane(lanes x)
{
    return -largest_lane(-x);
}

/* Call before returning to code without AVX, which runs several times slower while the upper halves
 * of the registers are in use. Compilers should do this themselves, and GCC 12 sometimes does not.
 */
INLINE void leave_lanes(void)
{
#ifdef __AVX__
    _mm256_zeroupper();
#endif
}

/* An unevaluated sum, with twice the precision of a double. */
typedef struct {
    lanes hi, lo;
} twofold;

INLINE twofold exact_sum(lanes a, lanes b)
{
    lanes sum = a + b;
    lanes b_part = sum - a;
    return (twofold){sum, (a - (sum - b_part)) + (b - b_part)};
}

INLINE twofold exact_product(lanes a, lanes b)
{
    lanes product = a * b;
    return (twofold){product, fused(a, b, -product)};
}

/* Complex lanes. */
typedef struct {
    lanes re, im;
} clanes;

INLINE clanes c_zero(void)
{
    return (clanes){splat(0), splat(0)};
}

INLINE clanes c_add(clanes a, clanes b)
{
    return (clanes){a.re + b.re, a.im + b.im};
}

INLINE clanes c_sub(clanes a, clanes b)
{
    return (clanes){a.re - b.re, a.im - b.im};
}

INLINE clanes c_mul(clanes a, clanes b)
{
    return (clanes){mul_add(a.re, b.re, -a.im * b.im), mul_add(a.re, b.im, a.im * b.re)};
}

/* s z */
INLINE clanes c_scale(lanes s, clanes z)
{
    return (clanes){s * z.re, s * z.im};
}

/* s z + w */
INLINE clanes c_scale_add(lanes s, clanes z, clanes w)
{
    return (clanes){mul_add(s, z.re, w.re), mul_add(s, z.im, w.im)};
}

/* i z */
INLINE clanes times_i(clanes z)
{
    return (clanes){-z.im, z.re};
}

INLINE clanes c_choose(mask where, clanes yes, clanes no)
{
    return (clanes){choose(where, yes.re, no.re), choose(where, yes.im, no.im)};
}

#endif
