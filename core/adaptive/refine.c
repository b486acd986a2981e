/* Making panels: by doubling the degree on nested nodes, or by splitting toward the trouble. */
#include "mesh.h"

/* The narrowest panel, in units of the spacing of the doubles there. At degree 16 its nodes are
 * still distinct. */
static const double NARROWEST = 200;
/* Grading stops where f has grown this large, before it overflows. */
static const double LARGEST_VALUE = 1e250;

/* Fractions of a panel that are far from every node, and from any simple ratio. */
static const double CHECK_AT[CHECKS] = {0.1796182231, 0.5732917457, 0.8837110293};

static double resolution(double low, double high)
{
    return greater(DBL_EPSILON / 2 * greater(fabs(low), fabs(high)), FILON_MIN_WIDTH);
}

static bool wide_enough(double low, double high)
{
    return high - low >= NARROWEST * resolution(low, high);
}

/* The grid of a degree up to TOP_DEGREE is resident, and needs no release. */
static const grid *nodes_of(const panel *p, size_t N, double *nodes)
{
    const grid *g = filon_grid_acquire(N);
    if (g)
        filon_grid_nodes(g, p->low, p->high, nodes);
    return g;
}

static filon_complex *allocate_series(size_t N)
{
    return malloc(2 * (N + 1) * sizeof(filon_complex));
}

/* Moves the witnesses that lie inside the panel from `list` to it. */
static void adopt_witnesses(mesh *m, panel *p, size_t *list)
{
    while (*list) {
        size_t index = *list;
        witness *w = &m->witnesses[index - 1];
        if (w->x > p->low && w->x < p->high) {
            *list = w->next;
            w->next = p->witnesses;
            p->witnesses = index;
        } else {
            list = &w->next;
        }
    }
}

static size_t cost_of_panel(size_t N)
{
    return N - 1 + CHECKS;
}

/* Samples and diagnoses a panel whose degree and ancestry are set. */
static filon_status fill_panel(mesh *m, panel *p, edge low, edge high, size_t *witnesses)
{
    size_t N = p->N;
    p->low = low.x;
    p->high = high.x;
    double nodes[TOP_DEGREE + 1 + CHECKS];
    const grid *g = nodes_of(p, N, nodes);
    p->samples = allocate_series(N);
    if (!g || !p->samples)
        return FILON_NO_MEMORY;
    p->coefficients = p->samples + N + 1;

    /* One call: the checks take the place of the last node, and spill into the coefficients. */
    for (size_t i = 0; i < CHECKS; i++)
        nodes[N + i] = p->low + CHECK_AT[i] * width_of(p);
    filon_status status = filon_sample(m, cost_of_panel(N), nodes + 1, p->samples + 1, width_of(p));
    for (size_t i = 0; i < CHECKS && !status; i++)
        status =
            filon_add_witness(m, witnesses, (witness){.x = nodes[N + i], .f = p->samples[N + i]});
    if (status)
        return status;
    adopt_witnesses(m, p, witnesses);
    nodes[N] = p->low;
    p->samples[0] = high.below;
    p->samples[N] = low.above;
    return filon_diagnose(m, p, g, nodes);
}

static panel *append_panel(mesh *m, panel start)
{
    panel *grown = with_room(m->panels, m->panel_count, &m->panel_room, sizeof *grown);
    if (!grown)
        return NULL;
    m->panels = grown;
    m->panels[m->panel_count] = start;
    return &m->panels[m->panel_count++];
}

/* An edge at x between two others. It is surveyed if it is special or f is not finite there. */
static filon_status make_edge(mesh *m, edge *e, const double around[3], bool special, size_t *list)
{
    e->x = around[1];
    filon_status status = filon_sample(m, 1, &e->x, &e->below, around[2] - around[0]);
    e->above = e->below;
    if (!status && (special || !is_finite(e->below)))
        status = filon_survey_edge(m, e, around[0], around[2], list);
    return status;
}

void filon_mesh_clear(mesh *m)
{
    for (size_t i = 0; i < m->panel_count; i++)
        free(m->panels[i].samples);
    m->panel_count = m->witness_count = m->evaluations = m->promised = 0;
}

static filon_status first_panel(mesh *m, size_t N, edge low, edge high, double alpha, size_t *list)
{
    filon_status status = filon_survey_landmark(m, 0, low.x, high.x, list);
    if (!status && alpha != 0)
        status = filon_survey_landmark(m, alpha, low.x, high.x, list);
    if (status)
        return status;
    panel *p = append_panel(m, (panel){.N = N, .earlier_decay = INFINITY});
    return p ? fill_panel(m, p, low, high, list) : FILON_NO_MEMORY;
}

static filon_status double_degree(mesh *m, panel *p);

/* An f that has been 0 at every point so far gets a closer look before that is believed. */
static filon_status search_if_blank(mesh *m)
{
    for (size_t i = 0; i < m->panel_count; i++)
        if (m->panels[i].spectrum.total != 0)
            return FILON_OK;
    filon_status status = FILON_OK;
    for (size_t i = 0; i < m->panel_count && !status; i++) {
        panel *p = &m->panels[i];
        while (!status && p->N < TOP_DEGREE && can_afford(m, p->N))
            status = double_degree(m, p);
        if (!status)
            status = filon_search_panel(m, p);
    }
    return status;
}

filon_status filon_mesh_start(mesh *m, const double *edges, size_t count, double alpha)
{
    filon_mesh_clear(m);
    m->low = edges[0];
    m->high = edges[count - 1];
    size_t N = FIRST_DEGREE, list = 0;
    while (N > LEAST_DEGREE && !can_afford(m, count + (count - 1) * cost_of_panel(N)))
        N /= 2;
    m->promised = count + (count - 1) * cost_of_panel(N);

    edge previous = {0}, next = {0};
    for (size_t i = 0; i < count; i++, previous = next) {
        double around[] = {edges[i > 0 ? i - 1 : i], edges[i], edges[i + 1 < count ? i + 1 : i]};
        filon_status status = make_edge(m, &next, around, true, &list);
        if (!status && i > 0)
            status = first_panel(m, N, previous, next, alpha, &list);
        if (status)
            return status;
    }
    return search_if_blank(m);
}

/* What a panel's successors need to know of it. */
static panel successor_of(const panel *p, size_t N)
{
    bool calm = p->shape == ROUGH && p->roughness <= 2 * p->earlier_roughness;
    return (panel){.N = N,
                   .earlier_roughness = p->roughness,
                   .earlier_calm = calm ? p->earlier_calm + 1 : 0,
                   .earlier_decay = INFINITY};
}

static filon_status double_degree(mesh *m, panel *p)
{
    size_t N = p->N;
    double nodes[TOP_DEGREE + 1], fresh[TOP_DEGREE / 2];
    filon_complex values[TOP_DEGREE / 2];
    const grid *g = nodes_of(p, 2 * N, nodes);
    if (!g)
        return FILON_NO_MEMORY;
    for (size_t j = 0; j < N; j++)
        fresh[j] = nodes[2 * j + 1];
    m->promised = N;
    filon_status status = filon_sample(m, N, fresh, values, width_of(p));
    if (status)
        return status;

    panel next = successor_of(p, 2 * N);
    next.samples = allocate_series(2 * N);
    if (!next.samples)
        return FILON_NO_MEMORY;
    for (size_t j = 0; j <= 2 * N; j++)
        next.samples[j] = j % 2 ? values[j / 2] : p->samples[j / 2];
    next.coefficients = next.samples + 2 * N + 1;
    next.earlier_decay = decay_of(p);
    next.low = p->low;
    next.high = p->high;
    next.witnesses = p->witnesses;
    free(p->samples);
    *p = next;
    return filon_diagnose(m, p, g, nodes);
}

static bool is_cut_at_trouble(const panel *p, double x)
{
    return x >= p->trouble_low && x <= p->trouble_high && wide_enough(p->low, x) &&
           wide_enough(x, p->high);
}

/* Cuts at a suspect point within the trouble if there is one. Otherwise it cuts off the eighth,
 * quarter or half that holds the trouble, which grades the mesh toward a singular end. */
static double choose_cut(const panel *p, const double *nodes, double alpha, bool *special)
{
    double width = width_of(p);
    *special = p->localised;
    if (!p->localised)
        return p->low + width / 2;
    for (size_t j = 1; j < p->N; j++)
        if (!is_finite(p->samples[j]) && is_cut_at_trouble(p, nodes[j]))
            return nodes[j];
    if (is_cut_at_trouble(p, 0))
        return 0;
    if (is_cut_at_trouble(p, alpha))
        return alpha;
    *special = false;
    for (int parts = 8; parts > 2; parts /= 2) {
        double part = width / parts;
        if (p->trouble_high - p->low < 0.7 * part && wide_enough(p->low, p->low + part))
            return p->low + part;
        if (p->high - p->trouble_low < 0.7 * part && wide_enough(p->high - part, p->high))
            return p->high - part;
    }
    return p->low + width / 2;
}

static filon_status split(mesh *m, size_t index, size_t N, double alpha)
{
    panel *p = &m->panels[index];
    double nodes[TOP_DEGREE + 1];
    const grid *g = nodes_of(p, p->N, nodes);
    if (!g)
        return FILON_NO_MEMORY;
    bool special;
    double around[] = {p->low, choose_cut(p, nodes, alpha, &special), p->high};
    edge low = {.x = p->low, .above = p->samples[p->N]},
         high = {.x = p->high, .below = p->samples[0]};
    edge cut;
    m->promised = 1 + 2 * cost_of_panel(N);
    filon_status status = filon_bequeath(m, p, g, nodes);
    if (!status)
        status = make_edge(m, &cut, around, special, &p->witnesses);
    if (status)
        return status;

    size_t witnesses = p->witnesses;
    panel child = successor_of(p, N);
    free(p->samples);
    *p = child;
    status = fill_panel(m, p, low, cut, &witnesses);
    if (status)
        return status;
    p = append_panel(m, child);
    return p ? fill_panel(m, p, cut, high, &witnesses) : FILON_NO_MEMORY;
}

static filon_status double_or_split(mesh *m, size_t index, double alpha, bool *done)
{
    panel *p = &m->panels[index];
    /* After doubling, the nodes at the ends are 0.6/N^2 of the width apart. */
    bool room = width_of(p) > (double)(2 * p->N * p->N) * resolution(p->low, p->high);
    if (p->shape != RESOLVED && !p->localised && p->N < TOP_DEGREE && room) {
        *done = can_afford(m, p->N);
        return *done ? double_degree(m, p) : FILON_OK;
    }
    double middle = p->low + width_of(p) / 2;
    if (!wide_enough(p->low, middle) || !wide_enough(middle, p->high))
        return filon_finalise(m, p);
    /* Where the trouble is everywhere, each half will need half the degree at least. */
    size_t degree = !p->localised && p->N == TOP_DEGREE ? TOP_DEGREE / 2 : SPLIT_DEGREE;
    *done = can_afford(m, 1 + 2 * cost_of_panel(degree));
    return *done ? split(m, index, degree, alpha) : FILON_OK;
}

filon_status filon_refine(mesh *m, size_t index, double alpha, bool *done)
{
    panel *p = &m->panels[index];
    *done = true;
    panel_shape before = p->shape;
    filon_status status = filon_test_for_noise(m, p);
    if (status || p->shape != before)
        return status;
    bool at_limit = p->unseen > 0 && p->spectrum.total > LARGEST_VALUE;
    if (!at_limit)
        status = filon_meets_plateau(m, p, &at_limit);
    if (status)
        return status;
    return at_limit ? filon_finalise(m, p) : double_or_split(m, index, alpha, done);
}
