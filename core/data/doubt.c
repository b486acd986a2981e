/* An estimate of |f - spline| on each piece, from the eight samples around it. It has two parts.
 *
 * The gap between the spline and the polynomial through those samples is the error itself, to
 * leading order, where f is smooth and the steps resolve it, however uneven they are.
 *
 * The roughness is the least that the samples must move, in the maximum norm, to lie on a
 * polynomial of one degree less. By de la Vallee Poussin's theorem it is their divided difference
 * over that of 1, -1, 1, ... It is negligible for such an f, and takes over where the gap fails:
 * at noise, kinks, jumps and steps that are too coarse.
 *
 * The factors were fitted on random functions and tables; docs/data.md has the measured coverage.
 */
#include "spline.h"

/* Five samples are the fewest that can differ from a cubic. */
enum { WINDOW = 8, LEAST_WINDOW = 5 };

/* Where steps grow fast, the polynomial magnifies the samples' errors far more than the spline
 * does. Beyond this factor, the window shrinks. */
static const double MOST_GAIN = 1000;

static const double GAP_FACTOR = 3;
/* The roughness of normal noise is 0.4 standard deviations on average. */
static const double ROUGHNESS_FACTOR = 8;
/* Of the samples, and of the sums that integrate a piece. */
static const double ROUNDINGS = 16;

/* Samples, with their barycentric weights, where the piece is [-1, 1]. */
typedef struct {
    size_t count;
    double t[WINDOW], weight[WINDOW];
    double complex y[WINDOW]; /* less the piece's mean, which would only add rounding errors */
} window;

/* A short table gets two windows, since symmetry can hide all the roughness from one. */
static size_t window_size(const curve *s)
{
    return s->pieces < WINDOW ? s->pieces : WINDOW;
}

static inline void open_window(window *w, const curve *s, size_t i, double complex level)
{
    size_t count = w->count, reach = (count - 1) / 2, first = i > reach ? i - reach : 0;
    first = first + count > s->pieces + 1 ? s->pieces + 1 - count : first;
    double scale = 2 / (s->x[i + 1] - s->x[i]);
    for (size_t j = 0; j < count; j++) {
        w->t[j] = (s->x[first + j] - s->x[i]) * scale - 1;
        w->y[j] = s->knots[first + j].y - level;
        w->weight[j] = 1;
    }
    for (size_t j = 1; j < count; j++)
        for (size_t l = 0; l < j; l++) {
            double distance = (s->x[first + j] - s->x[first + l]) * scale;
            w->weight[j] *= distance;
            w->weight[l] *= -distance;
        }
    for (size_t j = 0; j < count; j++)
        w->weight[j] = 1 / w->weight[j];
}

static inline double roughness_of(const window *w)
{
    double complex difference = 0;
    double alternating = 0;
    for (size_t j = 0; j < w->count; j++) {
        difference += w->weight[j] * w->y[j];
        alternating += fabs(w->weight[j]);
    }
    return taxicab(difference) / alternating;
}

/* Adds Lebesgue's function to *gain. */
static inline double complex polynomial_at(const window *w, double t, double *gain)
{
    double complex sum = 0;
    double product = 1, size = 0;
    for (size_t j = 0; j < w->count; j++) {
        double share = w->weight[j] / (t - w->t[j]);
        sum += share * w->y[j];
        size += fabs(share);
        product *= t - w->t[j];
    }
    *gain += fabs(product) * size;
    return product * sum;
}

/* The parts of one piece's estimate. */
typedef struct {
    double gap, roughness, size, gain;
} findings;

static inline findings examine(const curve *s, size_t i, size_t count)
{
    /* An even error peaks at 0 and an odd one near 0.5. This sees most of both. */
    static const double PROBE = 0.4;
    cubic piece = piece_of(s, i);
    double size = 0;
    for (int n = 0; n < 4; n++)
        size += taxicab(piece.c[n]);
    if (count == 1) /* two points say nothing of what lies between them */
        return (findings){size, 0, size, 1};
    window w;
    w.count = count;
    open_window(&w, s, i, piece.c[0]);
    piece.c[0] = 0;
    double gain = 0;
    double gap = taxicab(polynomial_at(&w, -PROBE, &gain) - cubic_at(&piece, -PROBE)) +
                 taxicab(polynomial_at(&w, PROBE, &gain) - cubic_at(&piece, PROBE));
    return (findings){gap, roughness_of(&w), size, gain / 2};
}

/* Any difference may vanish by chance, so a piece answers for its neighbours' roughness too. In a
 * short table they are all neighbours. */
void filon_measure_doubt(const curve *s)
{
    size_t count = window_size(s), reach = s->pieces < 2 * (size_t)WINDOW ? s->pieces : WINDOW / 2;
    double recent[2 * WINDOW] = {0}, pending[2 * WINDOW];
    const size_t ring = sizeof recent / sizeof *recent;
    for (size_t i = 0; i < s->pieces + reach; i++) {
        if (i < s->pieces) {
            /* The compiler unrolls the usual case. */
            findings f = count == WINDOW ? examine(s, i, WINDOW) : examine(s, i, count);
            for (size_t fewer = count; fewer > LEAST_WINDOW && !(f.gain <= MOST_GAIN);)
                f = examine(s, i, --fewer);
            recent[i % ring] = f.roughness;
            pending[i % ring] = GAP_FACTOR * f.gap + ROUNDINGS * DBL_EPSILON * f.size;
        }
        if (i < reach)
            continue;
        size_t at = i - reach, end = i < s->pieces ? i + 1 : s->pieces;
        double roughness = 0;
        for (size_t j = at > reach ? at - reach : 0; j < end; j++)
            roughness = recent[j % ring] > roughness ? recent[j % ring] : roughness;
        double doubt = pending[at % ring] + ROUGHNESS_FACTOR * roughness;
        /* Steps that differ by eighty decades put the weights out of range. */
        s->knots[at].doubt = doubt <= DBL_MAX ? doubt : DBL_MAX;
    }
}
