#include "sample.h"

/* f must be finite this fraction of a region away from a point where it is not. */
static const double ISOLATION = 1e-6;

/* The work of keeping and analysing one term at one site. */
static const double SITE_WORK = 40;

static filon_status call(mesh *m, const sites *s, const form *chosen, term *terms)
{
    m->evaluations += s->at.count;
    charge(m->meter, SITE_WORK * (double)(s->at.count * (chosen->terms + 2)));
    return m->f->sample(m->f, s, chosen, terms);
}

static double weight_at(const mesh *m, const region *r, twofold_real offset)
{
    double weight = 1;
    for (int end = LOW; end <= HIGH; end++)
        if (m->end_powers[end] != 0) {
            double distance = twofold_difference(offset, offset_of(r, m->ends[end])).hi;
            weight *= pow(fabs(distance), m->end_powers[end]);
        }
    return weight;
}

static void weigh_site(const mesh *m, const panel *p, term *terms, size_t j, twofold_real offset)
{
    const region *r = &p->region;
    offset = misses_nodes(m, r) ? on_doubles(r, offset) : offset;
    double weight = weight_at(m, r, offset) * (r->spread == SPREAD_EVENLY ? 1 : fabs(offset.hi));
    double blur = has_weights(m) ? 2 * DBL_EPSILON : 0;
    if (has_power(r)) { /* which is rounded, and that shows at the end's own node */
        weight /= power_at(r, offset.hi);
        blur += DBL_EPSILON * (offset.hi / start_of_tail(r) > 1e-9 ? 1 : 1 + 20 * fabs(r->power));
    }
    for (term *t = terms; t < terms + p->form.terms; t++) {
        filon_complex *f = &t->amplitudes[j];
        *f = (filon_complex){weight * f->re, f->im == 0 ? 0 : weight * f->im};
        t->errors[j] = fabs(weight) * t->errors[j] + blur * size_of(*f);
    }
}

filon_status filon_sample_terms(mesh *m, panel *p, size_t first, size_t count)
{
    term terms[MAX_TERMS];
    for (size_t i = 0; i < p->form.terms; i++) {
        const term *own = &p->series[i].term;
        terms[i] = (term){.amplitudes = own->amplitudes + first,
                          .errors = own->errors + first,
                          .bends = own->bends ? own->bends + first : NULL};
    }
    sites s = sites_in(&p->region, count, p->offsets + first);
    s.accuracy = m->accuracy;
    filon_status status = call(m, &s, &p->form, terms);
    if (status)
        return status;
    if (has_weights(m) || has_power(&p->region) || p->region.spread != SPREAD_EVENLY)
        for (size_t j = 0; j < count; j++)
            weigh_site(m, p, terms, j, p->offsets[first + j]);
    for (size_t i = 0; i < p->form.terms; i++) {
        term *own = &p->series[i].term;
        *own = (term){terms[i].rate,   terms[i].rate_error, terms[i].curved, terms[i].mirrored,
                      own->amplitudes, own->errors,         own->bends};
    }
    return FILON_OK;
}

filon_status filon_sample_values(mesh *m, const region *r, size_t count,
                                 const twofold_real *offsets, filon_complex *f)
{
    double errors[MAX_SITES];
    sites s = sites_in(r, count, offsets);
    s.spread = SPREAD_EVENLY;
    filon_status status =
        call(m, &s, &(form){.terms = 1}, &(term){.amplitudes = f, .errors = errors});
    for (size_t j = 0; j < count && !status && has_weights(m); j++) {
        double weight =
            weight_at(m, r, misses_nodes(m, r) ? on_doubles(r, offsets[j]) : offsets[j]);
        f[j] = (filon_complex){weight * f[j].re, weight * f[j].im};
    }
    return status;
}

filon_status filon_sample_unweighted(mesh *m, twofold_real x, filon_complex *f)
{
    sites s = {{{0, 0}, 1, &x}, SPREAD_EVENLY, m->ends[LOW].hi, m->ends[HIGH].hi, 0};
    return call(m, &s, &(form){.terms = 1}, &(term){.amplitudes = f, .errors = &(double){0}});
}

filon_status filon_check_isolated(mesh *m, const region *r, twofold_real offset)
{
    double step = ISOLATION * (r->spread == SPREAD_EVENLY ? width_of(r) : fabs(offset.hi));
    if (m->f->takes_doubles)
        step = greater(step, DBL_EPSILON * fabs(place_of(r, offset).hi));
    for (int side = -1; side <= 1; side += 2) {
        twofold_real near = twofold_sum(offset, twofold_of(side * step));
        if (!holds(r, near) || !can_afford(m, 1))
            continue;
        filon_complex f;
        sites s = sites_in(r, 1, &near);
        s.spread = SPREAD_EVENLY;
        filon_status status = call(
            m, &s, &(form){.terms = 1, .curved = m->f->own_phase},
            &(term){.amplitudes = &f, .errors = &(double){0}, .bends = &(bend){{0, 0}, 0, 0, 0}});
        if (status)
            return status;
        if (!is_finite(f)) {
            m->fault->x = place_of(r, near).hi;
            return FILON_NOT_FINITE;
        }
    }
    return FILON_OK;
}
