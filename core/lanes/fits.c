#include "fits.h"

#include "base/locks.h"
#include "special/turns.h"

#include <stdbool.h>

enum { MOST_TERMS = 40 };

static long double node(int j, int count)
{
    return cosl(PI * (j + 0.5L) / count);
}

/* Replaces values at Chebyshev's nodes, `stride` apart, by the terms of their polynomial. The mean
 * is taken out first, since the powers would magnify its rounding. */
static void interpolate(long double *values, size_t stride, const long double *nodes, int count)
{
    long double series[MOST_TERMS] = {0}, mean = values[count / 2 * stride];
    for (int j = 0; j < count; j++) {
        long double share = 2 * (values[j * stride] - mean) / count, now = 1, before = nodes[j];
        for (int k = 0; k < count; k++) {
            long double next = 2 * nodes[j] * now - before;
            series[k] += share * now;
            before = now, now = next;
        }
        values[j * stride] = 0;
    }
    series[0] = series[0] / 2 + mean;
    for (int k = 0; k < count; k++) {
        long double term = k > 0 ? ldexpl(series[k], k - 1) : series[0];
        for (int power = k, j = 1; power >= 0; power -= 2, j++) {
            values[power * stride] += term;
            term *= power < 2 ? 0 : -power * (power - 1) / (4.0L * j * (k - j));
        }
    }
}

static void fit(double *terms, int count, long double (*f)(long double t))
{
    long double nodes[MOST_TERMS], values[MOST_TERMS];
    for (int j = 0; j < count; j++)
        values[j] = f(nodes[j] = node(j, count));
    interpolate(values, 1, nodes, count);
    for (int k = 0; k < count; k++)
        terms[k] = (double)values[k];
}

static void fit_amplitude(amplitude_fit terms, long double (*f)(long double order, long double t))
{
    long double along[AMPLITUDE_TERMS], across[ORDER_TERMS], values[AMPLITUDE_TERMS * ORDER_TERMS];
    for (int j = 0; j < ORDER_TERMS; j++)
        across[j] = node(j, ORDER_TERMS);
    for (int i = 0; i < AMPLITUDE_TERMS; i++) {
        long double *row = values + (size_t)i * ORDER_TERMS;
        along[i] = node(i, AMPLITUDE_TERMS);
        for (int j = 0; j < ORDER_TERMS; j++)
            row[j] = f(sqrtl(9 * (across[j] + 1) / 8), along[i]);
        interpolate(row, 1, across, ORDER_TERMS);
    }
    for (int j = 0; j < ORDER_TERMS; j++) {
        interpolate(values + j, ORDER_TERMS, along, AMPLITUDE_TERMS);
        for (int i = 0; i < AMPLITUDE_TERMS; i++)
            terms[i][j] = (double)values[i * ORDER_TERMS + j];
    }
}

static gamma_fit of_gamma;
static amplitude_fit of_wave[2], of_decay;

static long double gamma_even(long double t)
{
    long double m = sqrtl((t + 1) / 8);
    return (1 / tgammal(1 - m) + 1 / tgammal(1 + m)) / 2;
}

static long double gamma_odd(long double t)
{
    long double m = sqrtl((t + 1) / 8);
    return (1 / tgammal(1 - m) - 1 / tgammal(1 + m)) / (2 * m);
}

static void fit_gamma(void)
{
    fit(of_gamma.even, GAMMA_TERMS, gamma_even);
    fit(of_gamma.odd, GAMMA_TERMS, gamma_odd);
}

const gamma_fit *filon_gamma_fit(void)
{
    static atomic_bool done;
    run_once(&done, fit_gamma);
    return &of_gamma;
}

static special_complex wave(long double order, long double t)
{
    long double x = WAVE_FROM / sqrtl((t + 1) / 2);
    special_complex z = product(filon_hankel_amplitude(order, x), half_turns(order / 2 + 0.25L));
    z = scaled(z, sqrtl(PI * x / 2));
    return (special_complex){z.re, z.im * x};
}

static long double wave_even(long double order, long double t)
{
    return wave(order, t).re;
}

static long double wave_odd(long double order, long double t)
{
    return wave(order, t).im;
}

static void fit_wave(void)
{
    fit_amplitude(of_wave[0], wave_even);
    fit_amplitude(of_wave[1], wave_odd);
}

const amplitude_fit *filon_wave_fits(void)
{
    static atomic_bool done;
    run_once(&done, fit_wave);
    return (const amplitude_fit *)of_wave;
}

static long double decay(long double order, long double t)
{
    long double x = 2 * DECAY_FROM / (t + 1);
    return filon_bessel_k_scaled(order, x) * sqrtl(2 * x / PI);
}

static void fit_decay(void)
{
    fit_amplitude(of_decay, decay);
}

const amplitude_fit *filon_decay_fit(void)
{
    static atomic_bool done;
    run_once(&done, fit_decay);
    return (const amplitude_fit *)&of_decay;
}

/* -Ei(-x) exp(x), far out by its asymptotic series, since the factors would be out of range. */
static long double scaled_exp1(long double x)
{
    if (fabsl(x) < 500)
        return -filon_exponential_integral_ei(-x) * expl(x);
    long double sum = 1;
    for (int k = 12; k > 0; k--)
        sum = 1 - k * sum / x;
    return sum / x;
}

static long double value_of(fit_kind kind, long double x)
{
    switch (kind) {
    case FIT_ERFCX:
        return filon_erfcx(x);
    case FIT_ERF:
        return erfl(x) / x;
    case FIT_DAWSON:
        return filon_dawson(x) / (x < 1 ? x : 1);
    case FIT_EXP1:
        return x < 1 ? filon_exponential_integral(x) + logl(x) : scaled_exp1(x);
    case FIT_EXPI:
        return x < 1 ? filon_exponential_integral_ei(x) - logl(x) : -scaled_exp1(-x);
    case FIT_COSINT:
        return x < 1 ? filon_cosine_integral(x) - logl(x) : filon_sici_amplitude(x).re;
    default:
        return x < 1 ? filon_sine_integral(x) / x : filon_sici_amplitude(x).im;
    }
}

static piecewise_fit in_pieces[FIT_KINDS];

static void fit_pieces(void)
{
    long double nodes[PIECE_TERMS], values[PIECE_TERMS];
    for (int j = 0; j < PIECE_TERMS; j++)
        nodes[j] = node(j, PIECE_TERMS);
    for (int i = 0; i < FIT_KINDS * FIT_PIECES; i++) {
        int piece = i % FIT_PIECES;
        bool is_last = piece == FIT_PIECES - 1;
        for (int j = 0; j < PIECE_TERMS; j++) {
            long double x = piece == 0 ? (1 + nodes[j]) / 2
                            : is_last  ? 2 * LAST_PIECE_FROM / (1 + nodes[j])
                                       : ldexpl(3 + nodes[j], piece - 2);
            values[j] = value_of(i / FIT_PIECES, x) * (is_last ? x : 1);
        }
        interpolate(values, 1, nodes, PIECE_TERMS);
        for (int k = 0; k < PIECE_TERMS; k++)
            in_pieces[i / FIT_PIECES].terms[piece][k] = (double)values[k];
    }
}

const piecewise_fit *filon_piecewise_fit(fit_kind kind)
{
    static atomic_bool done;
    run_once(&done, fit_pieces);
    return &in_pieces[kind];
}
