/* What a watched value does on one cell of the scan, judged from seven samples. For scan.c alone.
 *
 * Seven are enough because the values inside it have been judged first: where those are tame it is
 * analytic, with no singularity nearer than the cell is long. */
#ifndef FILON_CELL_H
#define FILON_CELL_H

#include "evaluate.h"

enum { CELL_POINTS = 7 };

/* The offsets from `from` to `to`. They may be spread evenly in their logarithm. */
typedef struct {
    twofold_real origin;
    double from, to;
    double log_length; /* 0 for a linear cell */
    double fractions[CELL_POINTS];
    twofold_real offsets[CELL_POINTS];
} cell;

/* One watched value on a cell. */
typedef struct {
    const filon_complex *values;
    const double *errors;
} trace;

/* log |u| may stray this far from a straight line. Near a zero, that allows a ratio of about 8. */
static const double STRAY = 0.5;
/* In the logarithm, where x + c has a corner that strays by little more than this. */
static const double STRAY_IN_LOG = 0.15;
/* exp(-u) has underflowed well before this. */
static const double SATURATED = 900;

/* Offsets of one sign and in a ratio beyond this make a cell logarithmic. */
static const double LINEAR_RATIO = 4.5;

/* The ends are kept exactly, since a zero may be at one. */
static inline cell cell_between(twofold_real origin, twofold_real first, twofold_real last,
                                bool graded)
{
    double from = first.hi, to = last.hi;
    double ratio = fmax(fabs(to / from), fabs(from / to));
    cell c = {origin, from, to, 0, {0}, {{0, 0}}};
    if (graded && ratio > LINEAR_RATIO) /* which may have overflowed */
        c.log_length = ratio < DBL_MAX ? log(ratio) : fabs(log(fabs(to)) - log(fabs(from)));
    /* A dip at half the distance leaves a long cell's end value as it was: look beside the ends. */
    double near = fmin(0.125, 0.35 / c.log_length);
    const double fractions[] = {0, near, 0.3, 0.5, 0.7, 1 - near, 1};
    for (int j = 0; j < CELL_POINTS; j++) {
        double f = c.fractions[j] = fractions[j];
        double root =
            c.log_length == 0 ? 0 : exp(copysign(f * c.log_length / 2, fabs(to) - fabs(from)));
        c.offsets[j].hi = c.log_length == 0 ? from + f * (to - from) : from * root * root;
    }
    c.offsets[0] = first;
    c.offsets[CELL_POINTS - 1] = last;
    return c;
}

/* The size of sample j, or 0 if it is not finite or is lost in rounding. */
static inline double size_in(trace u, int j)
{
    double size =
        u.values[j].im == 0 ? fabs(u.values[j].re) : hypot(u.values[j].re, u.values[j].im);
    return size < DBL_MAX && size > 8 * u.errors[j] ? size : 0;
}

/* The sample at which the value seems to have a zero, being far smaller than beside it; or -1. */
static inline int vanishing_sample(trace u)
{
    for (int j = 0; j < CELL_POINTS; j++) {
        double beside =
            fmin(size_in(u, j > 0 ? j - 1 : 1), size_in(u, j < CELL_POINTS - 1 ? j + 1 : j - 1));
        double most = fabs(u.values[j].re) + fabs(u.values[j].im) + u.errors[j];
        if (beside > 1e-250 && most < 1e-9 * beside)
            return j;
    }
    return -1;
}

/* A sample after which a real value changes sign, with in *next the one that has; or -1. */
static inline int crossing_sample(trace u, int *next)
{
    for (int j = 0, last = -1; j < CELL_POINTS; j++) {
        if (size_in(u, j) == 0)
            continue;
        if (last >= 0 && (u.values[j].re < 0) != (u.values[last].re < 0)) {
            *next = j;
            return last;
        }
        last = j;
    }
    return -1;
}

/* An inner sample that is smaller than those beside it, or -1. */
static inline int dipping_sample(trace u)
{
    for (int j = 1; j < CELL_POINTS - 1; j++)
        if (size_in(u, j) > 0 && size_in(u, j) <= fmin(size_in(u, j - 1), size_in(u, j + 1)))
            return j;
    return -1;
}

/* Whether log(floor + |u|) is nearly straight, over the samples that are known. */
static inline bool is_straight(const cell *c, trace u, double floor)
{
    double sizes[CELL_POINTS], at[CELL_POINTS], least = INFINITY, most = 0;
    int count = 0;
    for (int j = 0; j < CELL_POINTS; j++)
        if ((sizes[count] = floor + size_in(u, j)) > 0 && !isnan(u.values[j].re) &&
            !isinf(u.values[j].re) && (floor == 0 || u.errors[j] <= sizes[count])) {
            least = fmin(least, sizes[count]);
            most = fmax(most, sizes[count]);
            at[count++] = c->fractions[j];
        }
    double stray = c->log_length > 0 ? STRAY_IN_LOG : STRAY;
    if (count < 3 || most <= (1 + stray) * least)
        return true;
    double first = log(sizes[0]), slope = (log(sizes[count - 1]) - first) / (at[count - 1] - at[0]);
    for (int j = 1; j < count - 1; j++)
        if (fabs(log(sizes[j]) - first - slope * (at[j] - at[0])) > stray)
            return false;
    return true;
}

/* How far the argument of an exponential moves, in a measure whose unit is the width of a Gaussian
 * at its centre, and also that of x^n exp(-x) at its own. */
static inline double growth_in(trace u)
{
    double least = INFINITY, most = -INFINITY;
    for (int j = 0; j < CELL_POINTS; j++) {
        double value = u.values[j].re;
        if (!(u.errors[j] <= 1 + fabs(value) / 8) && !isinf(value))
            continue;
        double measure = copysign(sqrt(1 + fmin(fabs(value), SATURATED)) - 1, value);
        least = fmin(least, measure);
        most = fmax(most, measure);
    }
    return most - least;
}

/* How far an angle turns in all, and in *least between two samples. */
static inline double turn_in(trace u, double *least)
{
    double turn = 0;
    *least = INFINITY;
    for (int j = 1; j < CELL_POINTS; j++) {
        if (isnan(u.values[j].re) && isnan(u.values[j - 1].re))
            continue;
        double step = fabs(u.values[j].re - u.values[j - 1].re);
        step = !isnan(step) ? step : isinf(u.values[j].re) ? INFINITY : 0;
        turn += step;
        *least = fmin(*least, step);
    }
    return turn;
}

#endif
