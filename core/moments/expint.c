/* With zeta = -ik (x - z), an antiderivative of exp(ikx)/(x - z) is
 *
 *     -exp(ikx) F(zeta),    F = exp(zeta) E1(zeta),    E1 = Ein(zeta) - gamma - log(zeta),
 *
 * but for a residue where zeta crosses the negative axis. F comes from the series of Ein, from a
 * continued fraction or from its asymptotic series (Abramowitz and Stegun 5.1.11, 5.1.22, 5.1.51),
 * to a few roundings. If both ends are close to z, log k is cancelled beforehand. */
#include "expint.h"

#include "base/parts.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* From here the least term of the asymptotic series is under 1e-18. */
static const double ASYMPTOTIC_SIZE = 45;
/* The series of Ein cancels by exp(|zeta| + Re zeta), and the fraction converges by that sum. */
static const double SERIES_DEPTH = 1.5;

/* For a z whose square is in range. */
static double complex reciprocal(double complex z)
{
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

static double complex entire_part(double complex zeta)
{
    double complex term = zeta, sum = zeta;
    for (int n = 2; taxicab(term) > 0x1p-54 * n * taxicab(sum); n++) {
        double inverse = 1.0 / n;
        term *= zeta * -inverse;
        sum += term * inverse;
    }
    return sum;
}

static double complex by_asymptotic_series(double complex zeta)
{
    double complex inverse = reciprocal(zeta), term = 1, sum = 0;
    for (int n = 1; taxicab(term) > 0x1p-56; n++) {
        term *= inverse * -n;
        sum += term;
    }
    return (1 + sum) * inverse;
}

/* n terms leave exp(-sqrt(8 n depth)) while n is above |zeta|, and the rest covers smaller n. */
static double complex by_continued_fraction(double complex zeta, double depth)
{
    double complex tail = 0;
    for (int n = 8 + (int)(200 / depth); n > 0; n--)
        tail = n * n * reciprocal(zeta + (2 * n + 1) - tail);
    return reciprocal(zeta + 1 - tail);
}

typedef struct {
    double complex zeta;
    /* x - z. At x = z, a unit step into the interval, which makes the logarithm a finite part. */
    double d, height, r;
} pole_end;

static pole_end end_at(double x, double other, double alpha, double offset, double k)
{
    double d = (x - alpha) + 0.0; /* never -0, so alpha at an end counts as below it */
    pole_end end = {complex_of(-k * offset, -k * d), d, -offset, hypot(d, offset)};
    if (end.r == 0)
        end.d = other > x ? 1 : -1, end.r = 1;
    return end;
}

static double complex scaled_integral(const pole_end *end, double k)
{
    static const double EULER_GAMMA = 0.57721566490153286061;
    double size = cabs(end->zeta), depth = size + creal(end->zeta);
    if (size >= ASYMPTOTIC_SIZE)
        return by_asymptotic_series(end->zeta);
    if (depth > SERIES_DEPTH)
        return by_continued_fraction(end->zeta, depth);
    double sign = k > 0 ? 1 : -1;
    double complex log_zeta = complex_of(size >= DBL_MIN ? log(size) : log(fabs(k)) + log(end->r),
                                         atan2(-sign * end->d, sign * end->height));
    return cexp(end->zeta) * (entire_part(end->zeta) - EULER_GAMMA - log_zeta);
}

/* log((to - z)/(from - z)) along the line. A principal value has no imaginary part. */
static double complex log_ratio(const pole_end *from, const pole_end *to)
{
    double ratio = to->r / from->r;
    return complex_of(isnormal(ratio) ? log(ratio) : log(to->r) - log(from->r),
                      to->height == 0 ? 0
                                      : atan2(to->height, to->d) - atan2(from->height, from->d));
}

static double complex z_of(filon_complex z)
{
    return complex_of(z.re, z.im);
}

filon_complex filon_pole_integral(double from, double to, double alpha, double offset, double k,
                                  const pole_waves *waves)
{
    pole_end start = end_at(from, to, alpha, offset, k), end = end_at(to, from, alpha, offset, k);
    double complex value;
    if (taxicab(start.zeta) <= 1 && taxicab(end.zeta) <= 1) {
        value = z_of(waves->alpha) * exp(-k * offset) *
                (log_ratio(&start, &end) + entire_part(start.zeta) - entire_part(end.zeta));
    } else {
        value = z_of(waves->from) * scaled_integral(&start, k) -
                z_of(waves->to) * scaled_integral(&end, k);
        bool wave_decays_toward_z = offset == 0 || (k > 0) == (offset > 0);
        if ((start.d < 0) != (end.d < 0) && wave_decays_toward_z) {
            double turns =
                (offset == 0 ? 0.5 : exp(-k * offset)) * ((k > 0) == (to > from) ? 1 : -1);
            value += complex_of(0, 2 * M_PI * turns) * z_of(waves->alpha);
        }
    }
    return (filon_complex){creal(value), cimag(value)};
}
