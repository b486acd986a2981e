/* The part of the integral that lies closer to a singularity than any sample.
 *
 * Grading alone cannot get it. Next to x = 1 the doubles end 1e-16 away, which leaves out 1e-8 of
 * 1/sqrt(1 - x); and next to 0, x^-0.99 keeps a thousandth of its integral below 1e-300. So the
 * last panel may be integrated as a power or a logarithm of the distance, with the misfit as its
 * error. The same exponent tells a divergent integral from a convergent one. */
#include "mesh.h"

/* Exponents this close to -1 count as divergent: from a fit, and from three coarse probes. */
static const double FIT_MARGIN = 1e-6, PROBE_MARGIN = 0.02;

/* A logarithm that fits worse than this is a power, perhaps a divergent one. */
static const double LOG_MISFIT = 0.01;

static double size_of_law(const end_law *law)
{
    return size_of(law->at_width) + size_of(law->per_log);
}

/* How far f is from the law at x, relative to the law there. */
static double departure(const panel *p, double x, filon_complex f)
{
    const end_law *law = &p->law;
    double log_u = log(fabs(x - law->end) / width_of(p)), ratio = exp(-law->exponent * log_u);
    filon_complex scaled = {ratio * f.re - log_u * law->per_log.re,
                            ratio * f.im - log_u * law->per_log.im};
    return distance_between(scaled, law->at_width) / size_of_law(law);
}

/* Makes this the panel's law, and returns its doubt.  */
static double try_law(const mesh *m, panel *p, const double *nodes, end_law law)
{
    p->law = law;
    double misfit = 4 * DBL_EPSILON;
    for (size_t j = 1; j < p->N; j++)
        misfit = fmax(misfit, departure(p, nodes[j], p->samples[j]));
    /* A witness counts by the share of the integral around it. */
    for (size_t next = p->witnesses; next; next = m->witnesses[next - 1].next) {
        const witness *w = &m->witnesses[next - 1];
        double share = pow(fabs(w->x - law.end) / width_of(p), 1 + law.exponent);
        misfit = fmax(misfit, share * (departure(p, w->x, w->f) - w->slack));
    }
    p->law.misfit = misfit;
    return filon_law_doubt(p);
}

/* Both laws go through the nearest sample and the farthest. */
void filon_fit_law(const mesh *m, panel *p, const double *nodes)
{
    size_t N = p->N, end = is_finite(p->samples[0]) ? N : 0, nearest = end ? N - 1 : 1;
    filon_complex near = p->samples[nearest], far = p->samples[N - end];
    double reach = fabs(nodes[nearest] - nodes[end]), log_u = log(reach / width_of(p));
    end_law logarithm = {
        true, nodes[end], 0, far, {(near.re - far.re) / log_u, (near.im - far.im) / log_u}, 0};
    end_law power = {true, nodes[end], log(size_of(near) / size_of(far)) / log_u, far, {0, 0}, 0};

    double doubt = size_of_law(&logarithm) > 0 ? try_law(m, p, nodes, logarithm) : INFINITY;
    logarithm = p->law;
    logarithm.fitted = doubt < INFINITY && logarithm.misfit < LOG_MISFIT;
    bool integrable = isfinite(power.exponent) && power.exponent > -1 + FIT_MARGIN;
    if (!integrable || (try_law(m, p, nodes, power) > doubt && logarithm.fitted))
        p->law = logarithm;
    if (p->law.fitted) {
        p->unseen = 4 * size_of(near) * reach / (1 + p->law.exponent);
        p->mass = greater(filon_law_mass(p) - filon_law_doubt(p), p->mass);
    } else if (isfinite(power.exponent)) {
        p->unseen = INFINITY;
    }
}

/* Over u in [0, 1], u^p log(u)^n has the integral n!/(1 + p) (-1/(1 + p))^n. */
filon_complex filon_law_integral(const panel *p, double offset)
{
    const end_law *law = &p->law;
    double depth = 1 / (1 + law->exponent);
    double of_power = width_of(p) * depth * (1 - depth / offset),
           of_log = width_of(p) * (2 / offset - 1);
    return (filon_complex){of_power * law->at_width.re + of_log * law->per_log.re,
                           of_power * law->at_width.im + of_log * law->per_log.im};
}

double filon_law_mass(const panel *p)
{
    return width_of(p) * size_of_law(&p->law) / (1 + p->law.exponent);
}

/* The misfit is a curvature in log(u) over two decades. The mass lies at a depth of
 * 1/(1 + exponent) in log(u), so the error grows with the square of that. */
double filon_law_doubt(const panel *p)
{
    if (!p->law.fitted)
        return INFINITY;
    double depth = 1 / (1 + p->law.exponent);
    return filon_law_mass(p) * p->law.misfit * 8 * (1 + depth * depth);
}

filon_status filon_meets_plateau(mesh *m, const panel *p, bool *meets)
{
    *meets = false;
    if (!p->law.fitted || width_of(p) > 1e-3 * (m->high - m->low) || !can_afford(m, 1))
        return FILON_OK;
    double step = (p->law.end == p->low ? 1e-3 : -1e-3) * width_of(p), x = p->law.end + step;
    filon_complex f;
    filon_status status = filon_sample_extra(m, 1, &x, &f);
    /* A NaN further off than rounding explains is a hole in f's domain, and an error. */
    *meets = is_infinite(f) || (!is_finite(f) && fabs(step) < 1e3 * DBL_EPSILON * fabs(x));
    return status;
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
    /* At this width a pole swamps all else. Anything milder is a neighbour's, or noise. */
    if (p->shape != ROUGH || p->law.fitted || p->roughness < 0.01 * p->spectrum.total)
        return FILON_OK;
    double factor = 1;
    filon_status status = gauge_side(m, p, -1, &factor);
    if (!status)
        status = gauge_side(m, p, 1, &factor);
    if (factor > 1)
        p->unseen += factor * 3 * p->roughness * width_of(p);
    return status;
}
