/* The weights of a piece, for s in [0, 1]. Each rule interpolates at the Gauss-Legendre nodes and
 * integrates against a weight function whose Legendre moments are known. The lanes hold the nodes.
 */
#ifndef FILON_WEIGHTS_H
#define FILON_WEIGHTS_H

#include "base/elementary.h"
#include "legendre.h"
#include "pieces.h"

enum { NODE_VECTORS = PIECE_NODES / LANES };

/* A number at each node. */
typedef union {
    lanes v[NODE_VECTORS];
    double at[PIECE_NODES];
} nodal;

INLINE lanes load(const double *row, int vector)
{
    lanes x;
    memcpy(&x, row + (size_t)vector * LANES, sizeof x);
    return x;
}

/* The weights from the moments first, first + step, ..., with the rest taken as 0. */
INLINE void weights_from(const legendre_rule *rule, const double *moments, int first, int step,
                         nodal *weights)
{
    for (int v = 0; v < NODE_VECTORS; v++) {
        lanes sum = splat(0);
#pragma GCC unroll 24
        for (int n = first; n < PIECE_NODES; n += step)
            sum = mul_add(splat(moments[n]), load(rule->analysis[n], v), sum);
        weights->v[v] = sum;
    }
}

/* For the moments i^n f_n(kappa), where f is the spherical Bessel function with the given values at
 * orders -1 and 0.
 *
 * Run forward, the recurrence errs by a rounding times y_n(kappa). That meets the amplitude's
 * coefficient n, which falls faster than y_n grows as long as |kappa| is above about 4. */
INLINE void bessel_weights(const legendre_rule *rule, double inverse, double before, double bessel,
                           nodal *re, nodal *im)
{
    double moments[PIECE_NODES];
#pragma GCC unroll 24
    for (int n = 0; n < PIECE_NODES; n++) {
        moments[n] = n & 2 ? -bessel : bessel;
        double next = (2 * n + 1) * inverse * bessel - before;
        before = bessel;
        bessel = next;
    }
    weights_from(rule, moments, 0, 2, re);
    weights_from(rule, moments, 1, 2, im);
}

/* For exp(i kappa (2s - 1)), whose moments are i^n j_n(kappa) (Bakhvalov and Vasil'eva, 1968). The
 * terms at the end and at the start have (j_n + i y_n)/2 and (j_n - i y_n)/2 in place of j_n. */
INLINE void wavy_weights(const legendre_rule *rule, twofold_real kappa, wavy_terms wanted,
                         nodal *re, nodal *im)
{
    clanes wave = cis((twofold){splat(kappa.hi), splat(kappa.lo)});
    double inverse = 1 / kappa.hi;
    double cosine = LANE(wave.re, 0) * inverse, sine = LANE(wave.im, 0) * inverse;
    bessel_weights(rule, inverse, cosine, sine, re, im);
    if (wanted == BOTH_TERMS)
        return;
    nodal y_re, y_im;
    double sign = wanted == END_TERM ? 1 : -1;
    bessel_weights(rule, inverse, sign * sine, -sign * cosine, &y_re, &y_im);
    for (int v = 0; v < NODE_VECTORS; v++) {
        re->v[v] = (re->v[v] - y_im.v[v]) / 2;
        im->v[v] = (im->v[v] + y_re.v[v]) / 2;
    }
}

/* For s^(order - 1). Moment n is moment n - 1 times (order - n)/(order + n), and those with log s
 * are their derivatives in the order. `logarithmic` is what B needs on top of `plain`, once that
 * has been applied to A + B log s. */
INLINE void singular_weights(const legendre_rule *rule, double order, nodal *plain,
                             nodal *logarithmic)
{
    double moments[PIECE_NODES] = {1 / order}, derivatives[PIECE_NODES] = {-1 / (order * order)};
    for (int n = 1; n < PIECE_NODES; n++) {
        double inverse = 1 / (order + n), ratio = (order - n) * inverse;
        moments[n] = moments[n - 1] * ratio;
        derivatives[n] = derivatives[n - 1] * ratio + moments[n - 1] * (2 * n * inverse * inverse);
    }
    weights_from(rule, moments, 0, 1, plain);
    weights_from(rule, derivatives, 0, 1, logarithmic);
    for (int v = 0; v < NODE_VECTORS; v++)
        logarithmic->v[v] -= plain->v[v] * load(rule->log_nodes, v);
}

/* For s^(order - 1) exp(i turn s) along its path of steepest descent from 0, over the integral of
 * that itself. Then s^m has the moment (order)_m (i/turn)^m. With `derived`, it is the derivative
 * of that in the order. The sums for high degrees cancel, where the amplitude has nothing left. */
INLINE void ray_weights(const legendre_rule *rule, double order, double turn, bool derived,
                        nodal *re, nodal *im)
{
    nodal moments[2] = {0};
    double of_power = 1, harmonic = 0, bound = 1; /* of what s^m adds to any moment */
    for (int m = 0; m < PIECE_NODES && bound > 1e-18; m++) {
        lanes factor = splat((m & 2 ? -of_power : of_power) * (derived ? harmonic : 1));
        for (int v = 0; v < NODE_VECTORS; v++)
            moments[m & 1].v[v] = mul_add(factor, load(rule->powers[m], v), moments[m & 1].v[v]);
        double step = (order + m) / turn;
        of_power *= step;
        harmonic += 1 / (order + m);
        bound *= fabs(step) * (PIECE_NODES * PIECE_NODES) / ((m + 1) * (m + 1));
    }
    weights_from(rule, moments[0].at, 0, 1, re);
    weights_from(rule, moments[1].at, 0, 1, im);
}

/* For the finite part with 1/s, where that of 1/s itself is to be `log_length`. */
INLINE void pole_weights(const legendre_rule *rule, double log_length, nodal *weights)
{
    double moments[PIECE_NODES], part = log_length;
    for (int n = 0; n < PIECE_NODES; n++) {
        moments[n] = n & 1 ? -part : part;
        part -= 2.0 / (n + 1);
    }
    weights_from(rule, moments, 0, 1, weights);
}

#endif
