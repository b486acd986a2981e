/* Every call of f by the adaptive integrator, within the budget of evaluations. */
#include "mesh.h"

#include <float.h>
#include <string.h>

enum { MAX_PROBES = 160 };

/* Probes close in on an edge by this factor, down to this fraction of the panel. A feature at the
 * edge that is as wide as it is distant then has a probe in it, whatever its scale. */
static const double PROBE_RATIO = 16, SEARCH_RATIO = 1.25, LAST_PROBE = 1e-15;

/* A NaN at an edge is usually 0/0, around which a formula cancels to noise. Such formulas are
 * written on a scale of about 1, and probes stay this far off. */
static const double CANCELLATION_ZONE = 1.0 / 64;

/* f must be finite this fraction of a panel away from a point where it is not. */
static const double ISOLATION = 1e-6;

filon_status filon_sample_extra(mesh *m, size_t count, const double *x, filon_complex *f)
{
    m->evaluations += count;
    m->work += count;
    return m->f(m->context, count, x, memset(f, 0, count * sizeof *f)) ? FILON_STOPPED : FILON_OK;
}

/* x + step, or the next double on that side if the step is too small to leave x. */
static double step_from(double x, double step)
{
    return x + step != x ? x + step : nextafter(x, copysign(INFINITY, step));
}

static filon_status check_isolated(mesh *m, double x, double width)
{
    for (int side = -1; side <= 1; side += 2) {
        double near = step_from(x, side * ISOLATION * width);
        if (near < m->low || near > m->high || !can_afford(m, 1))
            continue;
        filon_complex f;
        filon_status status = filon_sample_extra(m, 1, &near, &f);
        if (status)
            return status;
        if (!is_finite(f)) {
            m->fault->x = near;
            return FILON_NOT_FINITE;
        }
    }
    return FILON_OK;
}

filon_status filon_sample(mesh *m, size_t count, const double *x, filon_complex *f, double width)
{
    m->promised -= count;
    filon_status status = filon_sample_extra(m, count, x, f);
    for (size_t j = 0; j < count && !status; j++)
        if (!is_finite(f[j]))
            status = check_isolated(m, x[j], width);
    return status;
}

filon_status filon_add_witness(mesh *m, size_t *list, double x, filon_complex f)
{
    if (!is_finite(f))
        return FILON_OK;
    witness *grown = with_room(m->witnesses, m->witness_count, &m->witness_room, sizeof *grown);
    if (!grown)
        return FILON_NO_MEMORY;
    m->witnesses = grown;
    m->witnesses[m->witness_count++] = (witness){x, f, *list};
    *list = m->witness_count;
    return FILON_OK;
}

/* Witnesses at x + step, x + step/ratio, ... while they are at least `nearest` from x. */
static filon_status probe(mesh *m, double x, double step, double ratio, double nearest,
                          size_t *list)
{
    double at[MAX_PROBES];
    filon_complex f[MAX_PROBES];
    size_t count = 0;
    nearest = greater(nearest, 4 * DBL_EPSILON * fabs(x));
    for (; fabs(step) >= nearest && count < MAX_PROBES && can_afford(m, count + 1); step /= ratio)
        at[count++] = x + step;
    filon_status status = count > 0 ? filon_sample_extra(m, count, at, f) : FILON_OK;
    for (size_t j = 0; j < count && !status; j++)
        status = filon_add_witness(m, list, at[j], f[j]);
    return status;
}

/* Where f jumps at x, its value there belongs to one side at most. Replaces *f by the limit. */
static filon_status take_limit(mesh *m, double x, double side, filon_complex *f)
{
    if (!is_finite(*f) || !can_afford(m, 1))
        return FILON_OK;
    double near = step_from(x, copysign(DBL_MIN, side));
    filon_complex limit;
    filon_status status = filon_sample_extra(m, 1, &near, &limit);
    double jump = distance_between(limit, *f);
    if (!status && is_finite(limit) && jump > 1e-6 * size_of(*f) && jump < DBL_MAX * DBL_EPSILON)
        *f = limit;
    return status;
}

static filon_status survey_side(mesh *m, double x, double from, filon_complex *f, size_t *list)
{
    if (from == x)
        return FILON_OK;
    double nearest = LAST_PROBE * fabs(from - x);
    if (!is_finite(*f) && !is_infinite(*f))
        nearest = greater(nearest, CANCELLATION_ZONE);
    filon_status status = take_limit(m, x, from - x, f);
    /* The first grid's nearest node is 1/415 of the way. */
    return status ? status : probe(m, x, (from - x) / 3001, PROBE_RATIO, nearest, list);
}

filon_status filon_survey_edge(mesh *m, edge *e, double from_below, double from_above, size_t *list)
{
    filon_status status = survey_side(m, e->x, from_below, &e->below, list);
    return status ? status : survey_side(m, e->x, from_above, &e->above, list);
}

filon_status filon_search_panel(mesh *m, panel *p)
{
    double step = width_of(p) / 2.1, nearest = LAST_PROBE * width_of(p);
    filon_status status = probe(m, p->low, step, SEARCH_RATIO, nearest, &p->witnesses);
    return status ? status : probe(m, p->high, -step, SEARCH_RATIO, nearest, &p->witnesses);
}
