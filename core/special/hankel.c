/* The amplitudes A0 = H1(0, x) exp(-ix) and A1 = H1(1, x) exp(-ix) in doubles, for inner loops.
 *
 * Between 2^-6 and 2^6 each is a Taylor polynomial about the middle of an eighth of an octave. The
 * coefficients are tabulated at first use, in long double, from one value of each and
 *
 *     A0' = -A1 - i A0,    x A1' = x (A0 - i A1) - A1.
 *
 * Above is Hankel's series (DLMF 10.17.5), and below are the power series (DLMF 10.8.1). */
#include "turns.h"

#include "base/locks.h"

/* A piece reaches 1/17 of the way to the singularity at 0, and 17^-TERMS is 6e-18. */
enum { OCTAVES = 12, PIECES = 8, TERMS = 14 };
/* Below LOW the first term left out of the power series is 2e-20, and above HIGH that of Hankel's
 * is 1e-20. */
enum { POWER_TERMS = 4 };
#define LOW 0x1p-6
#define HIGH (LOW * (1 << OCTAVES))

static struct piece {
    double middle;
    filon_complex terms[2][TERMS];
} pieces[OCTAVES * PIECES];

static filon_complex far_terms[2][TERMS];

static filon_complex rounded(special_complex z)
{
    return (filon_complex){(double)z.re, (double)z.im};
}

static void expand(struct piece *piece, double x)
{
    special_complex a = filon_hankel_amplitude(0, x), b = filon_hankel_amplitude(1, x);
    special_complex before = {0, 0}; /* the previous coefficient of A0 - i A1 */
    piece->middle = x;
    for (int n = 0; n < TERMS; n++) {
        piece->terms[0][n] = rounded(a);
        piece->terms[1][n] = rounded(b);
        special_complex mixed = {a.re + b.im, a.im - b.re};
        long double share = 1.0L / (n + 1);
        a = (special_complex){mixed.im * share, -mixed.re * share};
        b = (special_complex){(mixed.re + before.re / x) * share - b.re / x,
                              (mixed.im + before.im / x) * share - b.im / x};
        before = mixed;
    }
}

static void tabulate(void)
{
    for (int j = 0; j < OCTAVES * PIECES; j++)
        expand(&pieces[j], ldexp(LOW * (1 + (j % PIECES + 0.5) / PIECES), j / PIECES));
    for (int order = 0; order < 2; order++) {
        special_complex term = scaled(half_turns(-0.25L - 0.5L * order), sqrtl(2 / PI));
        for (int n = 0; n < TERMS; n++) {
            far_terms[order][n] = rounded(term);
            long double ratio = (4 * order - (2 * n + 1) * (2 * n + 1)) / (8.0L * (n + 1));
            term = product(term, (special_complex){0, ratio});
        }
    }
}

/* Two terms a step, which halves the chain of dependent operations. */
static filon_complex polynomial(const filon_complex *terms, double t)
{
    double square = t * t;
    filon_complex sum = {0, 0};
    for (int n = TERMS - 2; n > 0; n -= 2) {
        sum.re = sum.re * square + (terms[n].re + t * terms[n + 1].re);
        sum.im = sum.im * square + (terms[n].im + t * terms[n + 1].im);
    }
    return (filon_complex){terms[0].re + t * (terms[1].re + t * sum.re),
                           terms[0].im + t * (terms[1].im + t * sum.im)};
}

/* In long double, since a dozen roundings would add up, and Y1 may be beyond a double. */
static filon_complex near_zero(int order, double x)
{
    if (x == 0)
        return (filon_complex){order ? -M_2_PI : 1, -INFINITY};
    long double term = order ? x / 2.0L : 1, j = 0, rest = 0, square = (long double)x * x;
    double harmonic = order / 2.0;
    for (int k = 1; k <= POWER_TERMS; k++) {
        j += term;
        rest += term * harmonic;
        term *= square * (-0.25 / (k * (k + order)));
        harmonic += 0.5 / k + 0.5 / (k + order);
    }
    long double y = 2 / PI * ((log(x) + (EULER - M_LN2)) * j - rest - order / (long double)x);
    return rounded(product((special_complex){j, y}, (special_complex){cos(x), -sin(x)}));
}

static inline filon_complex amplitude(int order, double x)
{
    static atomic_bool done;
    if (!(x >= LOW))
        return near_zero(order, x);
    run_once(&done, tabulate);
    if (x >= HIGH) {
        filon_complex sum = polynomial(far_terms[order], 1 / x);
        double root = sqrt(x);
        return (filon_complex){sum.re / root, sum.im / root};
    }
    int octave;
    double fraction = frexp(x / LOW, &octave);
    const struct piece *piece = &pieces[(octave - 2) * PIECES + (int)(2 * PIECES * fraction)];
    return polynomial(piece->terms[order], x - piece->middle);
}

filon_complex filon_hankel0_amplitude(double x)
{
    return amplitude(0, x);
}

filon_complex filon_hankel1_amplitude(double x)
{
    return amplitude(1, x);
}
