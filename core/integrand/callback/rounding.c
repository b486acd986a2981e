#include "rounding.h"

#include "mesh/sample.h"
#include "noise.h"

filon_status filon_check_ends(mesh *m)
{
    filon_status status = FILON_OK;
    for (int end = LOW; end <= HIGH; end++) {
        filon_complex f = {NAN, 0};
        if (!status && m->end_powers[end] != 0)
            status = filon_sample_unweighted(m, m->ends[end], &f);
        m->regular[end] = is_finite(f);
    }
    return status;
}

/* Moves the samples from the doubles that they were taken at to the nodes, every `stride`th from
 * `first`, along the slope of their own series. */
void filon_move_to_nodes(const mesh *m, panel *p, const grid *g, size_t first, size_t stride)
{
    const region *r = &p->region;
    term *t = &p->series->term;
    filon_complex slopes[TOP_DEGREE + 1];
    filon_grid_transform(g, t->amplitudes, FILON_COMPLEX, m->scratch, slopes);
    filon_differentiate(m->scratch, g, p->N, slopes);
    for (size_t j = first; j <= p->N && is_finite(slopes[j]); j += stride) {
        double step = twofold_difference(p->offsets[j], on_doubles(r, p->offsets[j])).hi;
        double scale = r->spread == SPREAD_EVENLY ? 1 : fabs(p->offsets[j].hi);
        step *= 2 / (extent_of(r) * scale);
        t->amplitudes[j].re += step * slopes[j].re;
        t->amplitudes[j].im += step * slopes[j].im;
        t->errors[j] += (double)(p->N * p->N) * step * step * size_of(slopes[j]);
    }
}

/* Near a singular point, an f that rounds x again inside has noise of this size. */
static double rounding_inside(const panel *p, size_t N, const filon_complex *f)
{
    double sum = 0;
    for (size_t j = 0; j <= N; j++)
        sum = hypot(sum, size_of(f[j]) / p->offsets[j].hi);
    return DBL_EPSILON * fabs(p->region.origin.hi) * sum / sqrt((double)N);
}

void filon_allow_for_rounding(const panel *p, series *s, const filon_complex *values)
{
    double noise = lesser(rounding_inside(p, p->N, values), NOISY * s->spectrum.total);
    if (s->spectrum.level * sqrt((double)p->N) <= 2 * noise) {
        s->shape = RESOLVED;
        s->noise += noise;
    }
}

/* The slope of a phase that is only sampled: the derivative of its series, cut off at the noise. */
void filon_find_slopes(const mesh *m, panel *p, const grid *g)
{
    const region *r = &p->region;
    size_t N = p->N, top = N;
    bend *bends = p->series->term.bends;
    filon_complex c[TOP_DEGREE + 1];
    double noise = 0, rise = 0;
    for (size_t j = 0; j <= N; j++) {
        double phase = bends[j].phase.hi - bends[N / 2].phase.hi;
        c[j] = (filon_complex){isfinite(phase) ? phase : 0, 0};
        noise = isfinite(phase) ? greater(DBL_EPSILON * fabs(bends[j].phase.hi), noise) : noise;
        rise = greater(fabs(c[j].re), rise);
    }
    noise = (noise + 2 * rise * (resolution_of(r) / width_of(r))) / sqrt((double)N);
    filon_grid_transform(g, c, FILON_COMPLEX, m->scratch, c);
    while (top > 1 && fabs(c[top].re) <= 2 * noise)
        top--;
    filon_differentiate(m->scratch, g, top, c);
    /* T_n has the slope n^2 at the ends. */
    double error = noise * pow((double)top + 1, 2.5) / 2;
    for (size_t j = 0; j <= N; j++) {
        double scale = extent_of(r) / 2 * (r->spread == SPREAD_EVENLY ? 1 : fabs(p->offsets[j].hi));
        bends[j].slope = c[j].re / scale;
        bends[j].slope_blur = c[j].re == 0 ? 0 : error / fabs(c[j].re);
        bends[j].error = DBL_EPSILON * fabs(bends[j].phase.hi) +
                         fabs(c[j].re / scale * place_of(r, p->offsets[j]).lo);
    }
}
