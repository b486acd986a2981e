/* Check points for an f without structure. Narrow features like to sit at the ends, at `points`, at
 * 0 and at the kernel's singular point, so probes close in on each of those. A feature there that
 * is as wide as it is distant then has a probe in it, whatever its scale. */
#include "probe.h"

#include "mesh/replace.h"
#include "mesh/sample.h"
#include "mesh/tail.h"
#include "mesh/verify.h"

/* Toward an end, probes start inside the first grid's nearest node, which is 1/415 of the way. */
static const double FIRST_PROBE = 1.0 / 3001, PROBE_RATIO = 16, LAST_PROBE = 1e-15;
/* Toward a landmark, they are for a feature that vanishes at its centre. */
static const double FIRST_AROUND = 1.0 / 53, LAST_AROUND = 1e-7;
/* Where f has been 0 everywhere they are dense, and go on sparsely as far as the doubles do. */
static const double BLANK_RATIO = 1.25, LAST_BLANK = 1e-100;
/* An f that is 0 on a whole ladder gets dense nodes to this depth. */
static const double BLANK_DEPTH = 16;

/* A NaN is usually 0/0, around which a formula cancels. At a distance d it loses about this over
 * d^2, on the scale of 1 that such formulas are written for, and closer than the limit it is all
 * noise. */
static const double CANCELLATION = 64 * DBL_EPSILON, CANCELLATION_LIMIT = 1e-7;

typedef struct {
    const region *region;
    twofold_real *offsets;
    size_t count, most;
} probes;

static void add_probe(probes *p, double x)
{
    if (p->count < p->most)
        p->offsets[p->count++] = offset_of(p->region, twofold_of(x));
}

/* At x + step, x + step/ratio, ... while they are at least `nearest` from x. */
static void close_in(probes *p, double x, double step, double ratio, double nearest)
{
    for (nearest = greater(nearest, 4 * DBL_EPSILON * fabs(x)); fabs(step) >= nearest;
         step /= ratio)
        add_probe(p, x + step);
}

static void surround(probes *p, double x)
{
    double low = end_x(p->region, LOW), high = end_x(p->region, HIGH);
    if (!(x > low && x < high))
        return;
    add_probe(p, x);
    close_in(p, x, (low - x) * FIRST_AROUND, PROBE_RATIO, LAST_AROUND * (high - low));
    close_in(p, x, (high - x) * FIRST_AROUND, PROBE_RATIO, LAST_AROUND * (high - low));
}

static size_t affordable(const mesh *m, size_t reserved, size_t most)
{
    while (most > 0 && !can_afford(m, reserved + most))
        most--;
    return most;
}

size_t filon_plan_probes(const mesh *m, const region *r, size_t reserved, twofold_real *offsets)
{
    probes p = {r, offsets, 0, affordable(m, reserved, MAX_PROBES)};
    double x[] = {end_x(r, LOW), end_x(r, HIGH)};
    /* Where f jumps at a named end, its value there belongs to one side at most. */
    for (int end = LOW; end <= HIGH; end++)
        if (r->kinds[end] == END_NAMED)
            add_probe(&p, x[end] == 0
                              ? copysign(greater(LAST_BLANK * width_of(r), DBL_MIN), x[!end])
                              : nextafter(x[end], x[!end]));
    for (int end = LOW; end <= HIGH; end++)
        if (r->unprobed[end])
            close_in(&p, x[end], (x[!end] - x[end]) * FIRST_PROBE, PROBE_RATIO,
                     LAST_PROBE * width_of(r));
    if (r->unprobed[LOW] && r->unprobed[HIGH]) {
        surround(&p, 0);
        if (m->landmark != 0)
            surround(&p, m->landmark);
    }
    return p.count;
}

static bool is_nan(filon_complex f)
{
    return !is_finite(f) && !is_infinite(f);
}

/* The probes around a landmark follow the one at it. `f` is without the factor |offset|. */
static filon_status add_check_points(mesh *m, panel *p, size_t count, const twofold_real *offsets,
                                     const filon_complex *f)
{
    const region *r = &p->region;
    const filon_complex *at_nodes = p->series->term.amplitudes;
    double holes[] = {is_nan(at_nodes[p->N]) ? end_x(r, LOW) : NAN,
                      is_nan(at_nodes[0]) ? end_x(r, HIGH) : NAN, NAN};
    bool any_hole = !isnan(holes[0]) || !isnan(holes[1]);
    filon_status status = FILON_OK;
    for (size_t j = 0; j < count && !status; j++) {
        double x = place_of(r, offsets[j]).hi, nearest = INFINITY;
        if (!is_finite(f[j]) && (x == 0 || x == m->landmark)) {
            holes[2] = is_nan(f[j]) ? x : NAN;
            any_hole = true;
            status = filon_check_isolated(m, r, offsets[j]);
        }
        for (int i = 0; i < 3 && any_hole; i++)
            nearest = lesser(fabs(x - holes[i]), nearest);
        if (!status && nearest >= CANCELLATION_LIMIT)
            status = add_check_point(
                m, p, (check_point){x, f[j], any_hole ? CANCELLATION / (nearest * nearest) : 0, 0});
    }
    return status;
}

static filon_complex plain_value(const panel *p, size_t j)
{
    filon_complex f = p->series->term.amplitudes[j];
    double factor = fabs(p->offsets[j].hi);
    if (has_power(&p->region)) {
        factor = power_at(&p->region, on_doubles(&p->region, p->offsets[j]).hi);
        return (filon_complex){f.re * factor, f.im * factor};
    }
    return p->region.spread == SPREAD_EVENLY ? f : (filon_complex){f.re / factor, f.im / factor};
}

filon_status filon_take_probes(mesh *m, panel *p, size_t first, size_t count)
{
    filon_complex *f = p->series->term.amplitudes, values[MAX_PROBES];
    size_t end = first + count;
    for (int side = LOW; side <= HIGH && first < end; side++) {
        if (p->region.kinds[side] != END_NAMED)
            continue;
        filon_complex *own = &f[side == LOW ? p->N : 0], limit = f[first++];
        double jump = distance_between(limit, *own);
        if (jump > 1e-6 * size_of(*own) && jump < DBL_MAX * DBL_EPSILON)
            *own = limit;
    }
    for (size_t j = first; j < end; j++)
        values[j - first] = plain_value(p, j);
    return add_check_points(m, p, end - first, p->offsets + first, values);
}

static filon_status sample_probes(mesh *m, panel *p, const probes *planned)
{
    filon_complex f[MAX_SITES];
    if (planned->count == 0)
        return FILON_OK;
    filon_status status = filon_sample_values(m, &p->region, planned->count, planned->offsets, f);
    return status ? status : add_check_points(m, p, planned->count, planned->offsets, f);
}

filon_status filon_probe_landmark(mesh *m)
{
    /* A long sweep must not spend on probes what its integrals need. */
    size_t reserved = m->options->max_evaluations / 2;
    filon_status status = FILON_OK;
    for (panel *p = m->panels; p < m->panels + m->panel_count && !status; p++) {
        twofold_real offsets[MAX_PROBES];
        probes planned = {&p->region, offsets, 0,
                          can_afford(m, reserved + MAX_PROBES) ? MAX_PROBES : 0};
        if (p->series && !is_tail(&p->region))
            surround(&planned, m->landmark);
        status = sample_probes(m, p, &planned);
    }
    return status;
}

/* Toward both ends. */
static filon_status probe_blank(mesh *m, panel *p)
{
    filon_status status = FILON_OK;
    for (int end = LOW; end <= HIGH && !status; end++) {
        twofold_real offsets[MAX_SITES];
        probes planned = {&p->region, offsets, 0, affordable(m, 0, MAX_SITES)};
        double x = end_x(&p->region, end), way = end_x(&p->region, !end) - x;
        close_in(&planned, x, way / 2.1, BLANK_RATIO, LAST_PROBE * fabs(way));
        close_in(&planned, x, way * LAST_PROBE, PROBE_RATIO,
                 greater(LAST_BLANK * fabs(way), DBL_MIN));
        status = sample_probes(m, p, &planned);
    }
    return status;
}

static bool is_blank(const mesh *m)
{
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++)
        for (size_t j = 0; p->series && j <= p->N; j++)
            if (size_of(p->series->term.amplitudes[j]) > 0)
                return false;
    return true;
}

/* An f that has been 0 at every point so far gets a closer look before that is believed. */
filon_status filon_search_blank(mesh *m)
{
    if (!is_blank(m))
        return FILON_OK;
    filon_status status = FILON_OK;
    for (size_t i = 0, count = m->panel_count; i < count && !status; i++)
        if (m->panels[i].series && is_tail(&m->panels[i].region) &&
            goes_outward(&m->panels[i].region) && can_afford(m, MAX_RUNGS + TOP_DEGREE))
            status = filon_peel(m, i, BLANK_DEPTH, false);
    for (panel *p = m->panels; p < m->panels + m->panel_count && !status; p++) {
        if (!p->series || is_tail(&p->region))
            continue;
        while (!status && p->N < TOP_DEGREE && can_afford(m, p->N))
            status = filon_double_degree(m, p);
        if (!status && p->region.spread == SPREAD_EVENLY)
            status = probe_blank(m, p);
    }
    return status;
}

filon_status filon_bequeath(mesh *m, panel *p)
{
    if (!is_held_to_doubles(m, &p->region))
        return FILON_OK;
    const grid *g = filon_grid_acquire(p->N);
    double size[TOP_DEGREE + 1] = {0}, noise = 2 * p->series->noise;
    if (!g)
        return FILON_NO_MEMORY;
    filon_high_pass(m->scratch, p->series, g, size);
    filon_status status = FILON_OK;
    for (size_t j = 1; j <= p->N + CHECKS && !status; j++)
        if (j > p->N ||
            (j < p->N && size[j] > noise && size[j] > size[j - 1] && size[j] >= size[j + 1]))
            status = add_check_point(
                m, p,
                (check_point){.x = place_of(&p->region, p->offsets[j]).hi, .f = plain_value(p, j)});
    return status;
}
