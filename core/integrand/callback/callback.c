/* A caller's function, with or without a phase of its own. */
#include "callback.h"

#include "base/environment.h"

#include <string.h>

/* Toward a limit, the slope of the phase comes from a second point this much of the offset away. It
 * need only be rough there. */
static const double STEP = 0x1p-20;

static filon_status choose_form(integrand *f, const sites *s, form *chosen)
{
    (void)s;
    *chosen = (form){.plan.rippled = true, .terms = 1, .curved = f->own_phase};
    return FILON_OK;
}

static filon_status call(const callback_integrand *c, filon_function *f, size_t count,
                         const double *x, filon_complex *values)
{
    memset(values, 0, count * sizeof *values);
    return reclaim_environment(f(c->context, count, x, values)) ? FILON_STOPPED : FILON_OK;
}

static filon_status sample_phase(const callback_integrand *c, const sites *s, const double *x,
                                 term *t)
{
    size_t count = s->at.count;
    filon_complex g[MAX_SITES];
    filon_status status = call(c, c->phase, count, x, g);
    for (size_t j = 0; j < count; j++) {
        t->bends[j] = (bend){twofold_of(g[j].re), 0, DBL_EPSILON * fabs(g[j].re), 0};
        if (!isfinite(g[j].re))
            t->amplitudes[j].re = g[j].re;
    }
    if (status || s->spread != SPREAD_TO_LIMIT)
        return status;

    double beside[MAX_SITES];
    for (size_t j = 0; j < count; j++) {
        double offset = s->at.offsets[j].hi;
        double step = fmax(STEP * fabs(offset), DBL_EPSILON * fabs(x[j]));
        beside[j] = x[j] + (offset + step < s->high ? step : -step);
    }
    status = call(c, c->phase, count, beside, g);
    for (size_t j = 0; j < count; j++) {
        bend *b = &t->bends[j];
        b->slope = ((long double)g[j].re - b->phase.hi) / (beside[j] - x[j]);
        b->slope_blur = b->slope == 0 ? 0 : 2 * b->error / fabs(g[j].re - b->phase.hi) + 8 * STEP;
    }
    return status;
}

static filon_status sample(integrand *f, const sites *s, const form *chosen, term *t)
{
    const callback_integrand *c = (const callback_integrand *)f;
    double x[MAX_SITES];
    for (size_t j = 0; j < s->at.count; j++)
        x[j] = s->at.origin.hi == 0 ? s->at.offsets[j].hi
                                    : twofold_sum(s->at.origin, s->at.offsets[j]).hi;
    t->rate = twofold_of(0);
    t->rate_error = 0;
    t->curved = chosen->curved;
    t->mirrored = false;
    memset(t->errors, 0, s->at.count * sizeof *t->errors);
    filon_status status = call(c, c->f, s->at.count, x, t->amplitudes);
    return status || !chosen->curved ? status : sample_phase(c, s, x, t);
}

callback_integrand filon_callback_integrand(filon_function *f, filon_function *phase, void *context)
{
    return (callback_integrand){
        {choose_form, sample, .takes_doubles = true, .own_phase = phase != NULL},
        f,
        phase,
        context};
}
