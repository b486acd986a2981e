/* Every call of f by the adaptive integrator, within the budget of evaluations. */
#include "mesh.h"

#include <string.h>

enum { MAX_PROBES = 160 };

/* Probes close in on an edge by this factor, down to this fraction of the panel. A feature at the
 * edge that is as wide as it is distant then has a probe in it, whatever its scale. */
static const double PROBE_RATIO = 16, SEARCH_RATIO = 1.25, LAST_PROBE = 1e-15;

/* A NaN is usually 0/0, around which a formula cancels. At a distance d it loses about this over
 * d^2, on the scale of 1 that such formulas are written for, and closer than the limit it is all
 * noise. */
static const double CANCELLATION = 64 * DBL_EPSILON, CANCELLATION_LIMIT = 1e-7;

/* f must be finite this fraction of a panel away from a point where it is not. */
static const double ISOLATION = 1e-6;

filon_status filon_sample_extra(mesh *m, size_t count, const double *x, filon_complex *f)
{
    m->evaluations += count;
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

filon_status filon_add_witness(mesh *m, size_t *list, witness w)
{
    if (!is_finite(w.f))
        return FILON_OK;
    witness *grown = with_room(m->witnesses, m->witness_count, &m->witness_room, sizeof *grown);
    if (!grown)
        return FILON_NO_MEMORY;
    m->witnesses = grown;
    w.next = *list;
    m->witnesses[m->witness_count++] = w;
    *list = m->witness_count;
    return FILON_OK;
}

/* Witnesses at x + step, x + step/ratio, ... while they are at least `nearest` from x. */
static filon_status probe(mesh *m, double x, filon_complex at_x, double step, double ratio,
                          double nearest, size_t *list)
{
    double at[MAX_PROBES];
    filon_complex f[MAX_PROBES];
    size_t count = 0;
    bool cancels = !is_finite(at_x) && !is_infinite(at_x);
    nearest =
        greater(nearest, greater(4 * DBL_EPSILON * fabs(x), cancels ? CANCELLATION_LIMIT : 0));
    for (; fabs(step) >= nearest && count < MAX_PROBES && can_afford(m, count + 1); step /= ratio)
        at[count++] = x + step;
    filon_status status = count > 0 ? filon_sample_extra(m, count, at, f) : FILON_OK;
    for (size_t j = 0; j < count && !status; j++)
        status = filon_add_witness(
            m, list, (witness){at[j], f[j], cancels ? CANCELLATION / pow(at[j] - x, 2) : 0, 0});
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

    filon_status status = take_limit(m, x, from - x, f);
    /* The first grid's nearest node is 1/415 of the way. */
    return status ? status : probe(m, x, *f, (from - x) / 3001, PROBE_RATIO, nearest, list);
}

filon_status filon_survey_edge(mesh *m, edge *e, double from_below, double from_above, size_t *list)
{
    filon_status status = survey_side(m, e->x, from_below, &e->below, list);
    return status ? status : survey_side(m, e->x, from_above, &e->above, list);
}

filon_status filon_survey_landmark(mesh *m, double x, double low, double high, size_t *list)
{
    if (!(x > low && x < high) || !can_afford(m, 1))
        return FILON_OK;
    witness w = {.x = x};
    m->promised++;
    filon_status status = filon_sample(m, 1, &x, &w.f, high - low);
    if (!status)
        status = filon_add_witness(m, list, w);
    /* For a feature that vanishes at its centre. */
    for (int side = 0; side < 2 && !status; side++)
        status = probe(m, x, w.f, ((side ? high : low) - x) / 53, PROBE_RATIO, 1e-7 * (high - low),
                       list);
    return status;
}

filon_status filon_search_panel(mesh *m, panel *p)
{
    double step = width_of(p) / 2.1, nearest = LAST_PROBE * width_of(p);
    filon_status status =
        probe(m, p->low, p->samples[p->N], step, SEARCH_RATIO, nearest, &p->witnesses);
    return status ? status
                  : probe(m, p->high, p->samples[0], -step, SEARCH_RATIO, nearest, &p->witnesses);
}
