/* The first mesh. */
#include "cover.h"
#include "policy.h"

/* The samples' errors are to take about this share of the tolerance, so as to leave room for an
 * integral that cancels. However loose that is, they must not hide the skirt of a peak. */
static const double SAMPLES_SHARE = 0x1p-7, COARSEST_ACCURACY = 1e-10;

/* If it proves too coarse, the driver asks for the mesh again, and a small budget cannot pay that.
 */
static double first_accuracy(const filon_options *options)
{
    bool can_repeat = options->max_evaluations >= 32 * (size_t)TOP_DEGREE;
    return can_repeat ? lesser(SAMPLES_SHARE * options->rtol, COARSEST_ACCURACY) : 0;
}

/* Edge i of the first mesh: the ends of the interval, with the points between them. */
static void set_end(const mesh *m, const double *points, size_t count, size_t i, region *r, int end)
{
    bool outer = i == 0 || i == count + 1;
    double power = outer ? m->end_powers[i > 0] : 0;
    r->ends[end] = outer ? m->ends[i > 0] : twofold_of(points[i - 1]);
    r->kinds[end] = power < 0 || power != floor(power) ? END_SINGULAR : END_NAMED;
    r->unprobed[end] = r->kinds[end] == END_NAMED;
}

/* An infinite end gets a tail from beyond 1, and beyond twice the other end. */
static filon_status cover_piece(mesh *m, region r, size_t N)
{
    lineage l = {0};
    filon_status status = FILON_OK;
    for (int end = LOW; end <= HIGH && !status; end++) {
        if (isfinite(r.ends[end].hi))
            continue;
        double other = isfinite(r.ends[!end].hi) ? fabs(r.ends[!end].hi) : 0;
        twofold_real start = twofold_of(copysign(greater(1, 2 * other), r.ends[end].hi));
        region tail = {.spread = SPREAD_TO_LIMIT};
        tail.ends[end] = r.ends[end];
        tail.ends[!end] = r.ends[end] = start;
        tail.kinds[end] = END_SINGULAR;
        r.kinds[end] = END_NAMED;
        size_t degree = can_afford(m, cost_of_panel(SPLIT_DEGREE)) ? SPLIT_DEGREE : 0;
        m->promised += cost_of_panel(degree);
        status = filon_cover(m, tail, &(lineage){0}, degree);
    }
    return status ? status : filon_cover(m, r, &l, N);
}

filon_status filon_mesh_start(mesh *m, const double *points, size_t count)
{
    filon_mesh_clear(m);
    if (m->evaluations == 0) /* or else it is made again for the same item */
        m->accuracy = first_accuracy(m->options);
    m->f->spared = false;
    filon_status status = m->policy->check_ends ? m->policy->check_ends(m) : FILON_OK;
    /* A formula that has features will be cut at them. */
    size_t N = m->features.point_count > 0 ? SPLIT_DEGREE : FIRST_DEGREE;
    while (N > 0 && !can_afford(m, (count + 1) * cost_of_panel(N)))
        N = N > LEAST_DEGREE ? N / 2 : 0;
    m->promised = (count + 1) * cost_of_panel(N);
    for (size_t i = 0; i <= count && !status; i++) {
        region r = {.spread = SPREAD_EVENLY};
        set_end(m, points, count, i, &r, LOW);
        set_end(m, points, count, i + 1, &r, HIGH);
        status = cover_piece(m, r, N);
    }
    return status || !m->policy->search_blank ? status : m->policy->search_blank(m);
}
