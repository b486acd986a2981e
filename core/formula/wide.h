/* `wide` is IEEE quadruple precision: 34 digits, and a range to 1e4932. It is software on most
 * processors, some 50 times slower than a double. Where the C library has no functions for it, wide
 * is long double, and the error bounds grow to match. */
#ifndef FILON_WIDE_H
#define FILON_WIDE_H

#include "base/twofold.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if LDBL_MANT_DIG < 113 && defined(__GLIBC__) && defined(__SIZEOF_FLOAT128__)
typedef __float128 wide;
#define WIDE(function) function##f128
#define WIDE_EPSILON 0x1p-112L
#define wide_lgamma_r lgammaf128_r

#if !__HAVE_FLOAT128 /* glibc has them, but declares them to GCC only */
wide expf128(wide), expm1f128(wide), logf128(wide), log1pf128(wide), log2f128(wide),
    log10f128(wide), sqrtf128(wide), cbrtf128(wide), sinf128(wide), cosf128(wide), tanf128(wide),
    asinf128(wide), acosf128(wide), atanf128(wide), sinhf128(wide), coshf128(wide), tanhf128(wide),
    asinhf128(wide), acoshf128(wide), atanhf128(wide), erff128(wide), erfcf128(wide),
    tgammaf128(wide), j0f128(wide), j1f128(wide), y0f128(wide), y1f128(wide), fabsf128(wide),
    floorf128(wide), roundf128(wide), powf128(wide, wide), atan2f128(wide, wide),
    hypotf128(wide, wide), fmodf128(wide, wide), lgammaf128_r(wide, int *);
#endif

#else
typedef long double wide;
#define WIDE(function) function##l
#define WIDE_EPSILON LDBL_EPSILON
#define wide_lgamma_r lgammal_r
#endif

#define WIDE_PI ((wide)0x1.921fb54442d18p+1 + 0x1.1a62633145c07p-53 - 0x1.f1976b7ed8fbcp-109)

typedef struct {
    wide re, im;
} wide_complex;

/* Error bounds take the size of every operand, and a comparison or a conversion in software costs
 * as much as a product. So the leading bits are copied into a double, where they fit. */
#if defined(__x86_64__) && LDBL_MANT_DIG == 64 && defined(__GLIBC__)
static inline long double wide_size(wide x)
{
    uint64_t bits[2];
    memcpy(bits, &x, sizeof bits);
    uint64_t exponent = bits[1] >> 48 & 0x7FFF;
    if (exponent > 16383 - 1000 && exponent < 16383 + 1000) {
        uint64_t leading = (exponent - 16383 + 1023) << 52 | (bits[1] << 16 >> 12) | bits[0] >> 60;
        double size;
        memcpy(&size, &leading, sizeof size);
        return size;
    }
    return (bits[1] << 1 | bits[0]) == 0 ? 0 : fabsl((long double)x);
}
#else
static inline long double wide_size(wide x)
{
    return fabsl((long double)x);
}
#endif

static inline bool is_zero(wide x)
{
    return wide_size(x) == 0;
}

static inline wide wide_of(twofold_real x)
{
    return x.lo == 0 ? (wide)x.hi : (wide)x.hi + x.lo;
}

static inline twofold_real twofold_from_wide(wide x)
{
    if (is_zero(x))
        return twofold_of(0);
    double hi = (double)x;
#if defined(__x86_64__) && LDBL_MANT_DIG == 64 && defined(__GLIBC__)
    uint64_t low; /* most numbers are doubles, which their last 60 bits show */
    memcpy(&low, &x, sizeof low);
    if (low << 4 == 0 && fabs(hi) >= DBL_MIN)
        return twofold_of(hi);
#endif
    return (twofold_real){hi, isfinite(hi) ? (double)(x - hi) : 0};
}

/* wide.c: the principal values. A zero imaginary part counts as +0. */
wide_complex filon_wide_product(wide_complex a, wide_complex b);
wide_complex filon_wide_quotient(wide_complex a, wide_complex b);
wide_complex filon_wide_power(wide_complex base, wide_complex exponent);
wide filon_wide_real_power(wide base, wide exponent);
wide_complex filon_wide_exp(wide_complex z);
wide_complex filon_wide_log(wide_complex z);
wide_complex filon_wide_sqrt(wide_complex z);
wide_complex filon_wide_sin(wide_complex z);
wide_complex filon_wide_cos(wide_complex z);
wide_complex filon_wide_sinh(wide_complex z);
wide_complex filon_wide_cosh(wide_complex z);
wide_complex filon_wide_abs(wide_complex z);

/* Complex powers are taken by squaring up to this whole exponent: the way through the logarithm
 * loses digits, and fails at 0. */
enum { LARGEST_SQUARING = 1024 };

#endif
