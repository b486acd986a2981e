#include "final.h"

#include "mesh/diagnose.h"
#include "mesh/sample.h"

/* Exponents this close to -1 count as divergent, coming from three coarse probes. */
static const double PROBE_MARGIN = 0.02;

/* Multiplies *factor up to what the growth of f on one side of the panel calls for. Differences at
 * three distances give the exponent, whatever smooth part lies beneath. */
static filon_status gauge_side(mesh *m, const region *r, double side, double *factor)
{
    static const double RATIO = 16;
    twofold_real centre = offset_at(r, 0), offsets[3];
    for (int i = 0; i < 3; i++)
        offsets[i] = twofold_sum(centre, twofold_of(4 * side * width_of(r) * pow(RATIO, i)));
    double farthest = place_of(r, offsets[2]).hi;
    if (farthest < m->ends[LOW].hi || farthest > m->ends[HIGH].hi || !can_afford(m, 3))
        return FILON_OK;
    filon_complex f[3];
    filon_status status = filon_sample_values(m, r, 3, offsets, f);
    double inner = distance_between(f[0], f[1]), outer = distance_between(f[1], f[2]);
    if (!status && inner > outer && inner > 1e3 * DBL_EPSILON * size_of(f[0])) {
        /* The singularity may be half a width off the centre, which shifts the exponent by 0.05. */
        double integrable = 1 - log(inner / outer) / log(RATIO) - 0.05;
        *factor = greater(*factor, integrable > PROBE_MARGIN ? 1 / integrable : INFINITY);
    }
    return status;
}

filon_status filon_finalise(mesh *m, panel *p)
{
    const series *s = p->diagnosis.worst;
    p->final = true;
    p->scored = false;
    /* At this width a pole swamps all else. Anything milder is a neighbour's, or noise. */
    if (is_tail(&p->region) || s->shape != ROUGH || s->roughness < 0.01 * s->spectrum.total)
        return FILON_OK;
    double factor = 1;
    filon_status status = gauge_side(m, &p->region, -1, &factor);
    if (!status)
        status = gauge_side(m, &p->region, 1, &factor);
    if (factor > 1 && !p->survey.hides)
        p->diagnosis.unseen = factor * 3 * s->roughness * extent_of(&p->region);
    filon_take_stock(p);
    return status;
}
