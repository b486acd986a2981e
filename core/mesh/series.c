#include "series.h"

#include <string.h>

/* A flat spectrum, from errors in f below this relative size, is taken for noise. */
static const double FAINT_LEVEL = 1e-12;

/* Rounding of the nodes explains no more than this. Beyond it, the panel is just too narrow. */
static const double WORST_NOISE = 1e-5;

static series_shape shape_of(const series *s)
{
    const spectrum *c = &s->spectrum;
    double root = sqrt((double)c->N);
    if (c->level <= lesser(s->noise / 2, WORST_NOISE * c->total + DBL_MIN) ||
        c->level * root <= 2 * s->known_noise)
        return RESOLVED;
    if (c->top < SLOW_DECAY * c->third)
        return DECAYING;
    return c->level * root <= FAINT_LEVEL * c->total ? FAINT : ROUGH;
}

filon_status filon_analyse(void *work, series *s, const grid *g, const filon_complex *values,
                           double extent, double reach)
{
    const spectrum *c = &s->spectrum;
    if (filon_series_expand(g, values, FILON_COMPLEX, work, s->coefficients, &s->spectrum,
                            &(size_t){0}))
        return FILON_OVERFLOW;
    double mass = 0;
    for (size_t j = 1; j < g->N; j++)
        mass += size_of(values[j]) * (g->cosines[j - 1] - g->cosines[j + 1]);
    s->mass = mass / 4 * extent;
    s->roughness = c->third + c->top;
    s->noise =
        DBL_EPSILON * c->total + reach * (DBL_EPSILON * c->steepness) * (double)g->N + DBL_MIN;
    s->shape = shape_of(s);
    s->noise += s->known_noise;
    return FILON_OK;
}

/* It is faded in smoothly, and peaks where f is least smooth. */
size_t filon_high_pass(void *work, const series *s, const grid *g, double *size)
{
    filon_complex part[TOP_DEGREE + 1];
    size_t N = g->N, worst = 0;
    for (size_t n = 0; n <= N; n++) {
        double fade = 2 * n > N ? (1 - g->cosines[2 * n - N]) / (2 * end_weight(n, N)) : 0;
        part[n] = (filon_complex){fade * s->coefficients[n].re, fade * s->coefficients[n].im};
    }
    filon_grid_transform(g, part, FILON_COMPLEX, work, part);
    for (size_t j = 0; j <= N; j++) {
        size[j] = size_of(part[j]) * (double)N / (2 * end_weight(j, N));
        worst = size[j] > size[worst] ? j : worst;
    }
    return worst;
}

void filon_differentiate(void *work, const grid *g, size_t top, filon_complex *c)
{
    size_t N = g->N;
    filon_complex d[TOP_DEGREE + 2];
    memset(d, 0, (N + 2) * sizeof *d);
    top = top < N ? top : N;
    for (size_t n = top; n > 0; n--)
        d[n - 1] = (filon_complex){d[n + 1].re + 2 * (double)n * c[n].re,
                                   d[n + 1].im + 2 * (double)n * c[n].im};
    filon_grid_transform(g, d, FILON_COMPLEX, work, c);
    for (size_t j = 0; j <= N; j++) {
        double scale = (double)N / (2 * end_weight(j, N));
        c[j] = (filon_complex){scale * c[j].re, scale * c[j].im};
    }
}
