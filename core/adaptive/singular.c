/* The part of the integral that lies closer to a singularity than any sample.
 *
 * Grading alone cannot get it. Next to x = 1 the doubles end 1e-16 away, which leaves out 1e-8 of
 * 1/sqrt(1 - x); and next to 0, x^-0.99 keeps a thousandth of its integral below 1e-300. So the
 * last panel may be integrated as a power of the distance, with the misfit as its error. The same
 * exponent tells a divergent integral from a convergent one. */
#include "mesh.h"

#include <float.h>

/* Exponents this close to -1 count as divergent: from a fit, and from three coarse probes. */
static const double FIT_MARGIN = 1e-6, PROBE_MARGIN = 0.02;

/* How far f is from the law at x, relative to the law there. */
static double departure(const panel *p, double x, filon_complex f)
{
    const power_law *law = &p->law;
    double ratio = pow(fabs(x - law->end) / width_of(p), -law->exponent);
    filon_complex miss = {f.re * ratio - law->at_width.re, f.im * ratio - law->at_width.im};
    return size_of(miss) / size_of(law->at_width);
}

void filon_fit_power_law(const mesh *m, panel *p, const double *nodes)
{
    size_t N = p->N, end = is_finite(p->samples[0]) ? N : 0, nearest = end ? N - 1 : 1;
    filon_complex near = p->samples[nearest], far = p->samples[N - end];
    double distance = fabs(nodes[nearest] - nodes[end]);
    double exponent = log(size_of(near) / size_of(far)) / log(distance / width_of(p));
    if (!isfinite(exponent))
        return;
    if (exponent <= -1 + FIT_MARGIN) {
        p->unseen = INFINITY;
        return;
    }
    p->unseen = 4 * size_of(near) * distance / (1 + exponent);

    p->law = (power_law){true, nodes[end], exponent, far, 4 * DBL_EPSILON};
    for (size_t j = 1; j < N; j++)
        p->law.misfit = fmax(p->law.misfit, departure(p, nodes[j], p->samples[j]));
    /* A witness nearer than every node counts by the share of the integral around it. */
    for (size_t next = p->witnesses; next; next = m->witnesses[next - 1].next) {
        const witness *w = &m->witnesses[next - 1];
        double share = lesser(1, pow(fabs(w->x - nodes[end]) / distance, 1 + exponent));
        p->law.misfit = fmax(p->law.misfit, share * departure(p, w->x, w->f));
    }
    p->mass = greater(size_of(filon_law_integral(p)) - filon_law_doubt(p), p->mass);
}

filon_complex filon_law_integral(const panel *p)
{
    double factor = width_of(p) / (1 + p->law.exponent);
    return (filon_complex){factor * p->law.at_width.re, factor * p->law.at_width.im};
}

/* The misfit is the curvature of log f against log d over two decades. The mass lies 1/(1 +
 * exponent) units of log d beyond them, so the error grows with the square of that. */
double filon_law_doubt(const panel *p)
{
    if (!p->law.fitted)
        return INFINITY;
    double reach = 1 / (1 + p->law.exponent);
    return size_of(filon_law_integral(p)) * p->law.misfit * 8 * (1 + reach * reach);
}

/* Multiplies *factor up to what the growth of f on one side of the panel calls for. Differences at
 * three distances give the exponent, whatever smooth part lies beneath. */
static filon_status gauge_side(mesh *m, const panel *p, double side, double *factor)
{
    static const double RATIO = 16;
    double step = 4 * side * width_of(p), centre = p->low / 2 + p->high / 2;
    double x[] = {centre + step, centre + RATIO * step, centre + RATIO * RATIO * step};
    if (x[2] < m->low || x[2] > m->high || !can_afford(m, 3))
        return FILON_OK;
    filon_complex f[3];
    filon_status status = filon_sample_extra(m, 3, x, f);
    double inner = distance_between(f[0], f[1]);
    double outer = distance_between(f[1], f[2]);
    if (!status && inner > outer && inner > 1e3 * DBL_EPSILON * size_of(f[0])) {
        /* The singularity may be half a width off the centre, which shifts the exponent by 0.05. */
        double integrable = 1 - log(inner / outer) / log(RATIO) - 0.05;
        *factor = greater(*factor, integrable > PROBE_MARGIN ? 1 / integrable : INFINITY);
    }
    return status;
}

filon_status filon_finalise(mesh *m, panel *p)
{
    p->final = true;
    p->scored = false;
    if (p->shape != ROUGH || p->law.fitted)
        return FILON_OK;
    double factor = 1;
    filon_status status = gauge_side(m, p, -1, &factor);
    if (!status)
        status = gauge_side(m, p, 1, &factor);
    if (factor > 1)
        p->unseen += factor * 3 * p->roughness * width_of(p);
    return status;
}
