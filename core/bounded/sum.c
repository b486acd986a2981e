/* The nodes of a side go through in blocks. What is the same for all items is computed once for a
 * block. A few nodes and many items have the items in the lanes, which saves summing across them;
 * otherwise the lanes hold nodes. */
#include "sum.h"

#include "gauss.h"

#include <string.h>

/* A block's columns should stay in the first cache, or for a long formula in the second. */
enum { MOST_VECTORS = 32, CACHE_BYTES = 40 << 10 };

bool filon_summer_open(summer *s, const fixed_values *v, size_t steps, step_id last)
{
    size_t width = v->engine->width, vectors = MOST_VECTORS;
    while (vectors * width > SAMPLES &&
           (steps + 2) * vectors * width * 2 * sizeof(double) >
               (vectors > MOST_VECTORS / 2 ? CACHE_BYTES : 8 * CACHE_BYTES))
        vectors /= 2;
    size_t length = vectors * width;
    /* A fixed step has a vector in each part. A line brings two of those. */
    double *all =
        arena_take(v->memory, ((3 * steps + 5) * length + 3 * width * (last + 1)) * sizeof *all);
    column *columns = arena_take(v->memory, ((size_t)last + STEP_VARIABLE + 1) * sizeof *columns);
    if (!all || !columns)
        return false;
    double *zeros = memset(all + 4 * length, 0, length * sizeof *all);
    *s = (summer){v,
                  columns,
                  all + 5 * length,
                  vectors,
                  {all, zeros, all + length, SIZE_MAX},
                  {all + 2 * length, zeros, all + 3 * length, SIZE_MAX},
                  zeros};
    return true;
}

/* The fixed steps of a side that vary, each with the column that stands for it in the body. */
typedef struct {
    summer *summer;
    const side *side;
    double *spare; /* the cells that no column has yet */
} binding;

static void give_cells(binding *b, step_id id, size_t vectors)
{
    summer *s = b->summer;
    size_t length = vectors * s->fixed->engine->width;
    bool is_complex = s->fixed->tape->steps[id].is_complex;
    s->columns[id] = (column){b->spare, is_complex ? b->spare + 2 * length : s->zeros,
                              b->spare + length, vectors > 1 ? SIZE_MAX : 0};
    b->spare += (is_complex ? 3 : 2) * length;
}

static void splat_row(const fixed_values *v, const column *from, size_t row, const column *to)
{
    for (size_t i = 0; i < v->engine->width; i++) {
        to->re[i] = from->re[row];
        to->error[i] = from->error[row];
    }
    for (size_t i = 0; from->im != v->zeros && i < v->engine->width; i++)
        to->im[i] = from->im[row];
}

static column view_from(const column *c, size_t row)
{
    row &= c->mask;
    return (column){c->re + row, c->im + row, c->error + row, 0};
}

typedef enum {
    PREPARE,   /* gives cells to the steps that vary, and binds the others for good */
    ONE_ROW,   /* puts a row into every lane */
    MANY_ROWS, /* puts a row into each lane, from this one on */
} binding_mode;

static inline void bind_fixed(binding *b, step_id id, step_id source, binding_mode mode, size_t row)
{
    summer *s = b->summer;
    const column *from = &s->fixed->columns[source];
    if (!from->mask) {
        if (mode == PREPARE)
            s->columns[id] = *from;
    } else if (mode == PREPARE) {
        give_cells(b, id, 1);
    } else if (mode == ONE_ROW) {
        splat_row(s->fixed, from, row, &s->columns[id]);
    } else {
        s->columns[id] = view_from(from, row);
    }
}

static inline void bind_all(binding *b, binding_mode mode, size_t row)
{
    const body *parts = b->side->body;
    for (size_t i = 0; i < parts->operands.count; i++)
        bind_fixed(b, parts->operands.ids[i], parts->operands.ids[i], mode, row);
    for (size_t i = 0; i < parts->lines.count; i++) {
        const step *line = &b->summer->fixed->tape->steps[parts->lines.ids[i]];
        bind_fixed(b, line->a, b->side->givens[2 * i], mode, row);
        bind_fixed(b, line->b, b->side->givens[2 * i + 1], mode, row);
    }
}

static binding prepare(summer *s, const side *at, size_t vectors)
{
    binding b = {s, at, s->cells};
    s->columns[STEP_VARIABLE] = s->nodes;
    bind_all(&b, PREPARE, 0);
    for (size_t i = 0; i < at->body->of_x.count; i++)
        give_cells(&b, at->body->of_x.ids[i], vectors);
    return b;
}

static void run(const summer *s, step_list list, size_t vectors)
{
    if (list.count > 0)
        s->fixed->engine->run(s->fixed->tape->steps, list.ids, list.count, s->columns, vectors);
}

typedef struct {
    double u, u_error, weight, weight_error;
} gauss_node;

/* Node j of the rule, counted from the panel's start. */
static inline gauss_node node_of(const gauss_panel *p, const gauss_pair *rule, unsigned j)
{
    bool is_upper = j >= p->nodes / 2;
    const gauss_pair *pair = &rule[is_upper ? p->nodes - 1 - j : j];
    double width = p->to - p->from, gap = width * pair->gap.hi, weight = width * pair->weight.hi;
    double s = is_upper ? p->to - gap : p->from + gap;
    if (p->map == LINEAR_MAP)
        return (gauss_node){s, ROUNDING * (3 * gap + fabs(s)), weight, 3 * ROUNDING * weight};
    if (p->map == LOG_MAP) {
        double u = p->unit * exp(p->exponent * s), error = ROUNDING * (3 * gap + fabs(s) + 3);
        return (gauss_node){u, u * error, weight * u, weight * u * (error + 4 * ROUNDING)};
    }
    /* The width is 1, so s has at most two roundings. */
    if (p->exponent == 1)
        return (gauss_node){p->unit * s, 3 * ROUNDING * p->unit * s, p->unit * weight,
                            2 * ROUNDING * p->unit * weight};
    double power = abs(p->exponent) == 2 ? s * s : s,
           u = p->exponent > 0 ? p->unit * power : p->unit / power;
    weight *= abs(p->exponent) * u / s;
    return (gauss_node){u, 6 * ROUNDING * u, weight, 12 * ROUNDING * weight};
}

static inline void put_node(summer *s, size_t at, size_t copies, gauss_node n)
{
    for (size_t i = at; i < at + copies; i++) {
        s->nodes.re[i] = n.u;
        s->nodes.error[i] = n.u_error;
        s->weights.re[i] = n.weight;
        s->weights.error[i] = n.weight_error;
    }
}

static sums from_row(sums all, size_t row)
{
    return (sums){all.re + row, all.im ? all.im + row : NULL, all.error + row, all.mass + row};
}

/* The factor is the size of the side's length. */
static void add_block(binding *b, size_t filled, bool items_in_lanes, row_range rows, sums to)
{
    summer *s = b->summer;
    const lane_engine *engine = s->fixed->engine;
    size_t width = engine->width, vectors = (filled + width - 1) / width;
    const column *values = &s->columns[b->side->body->root],
                 *length = &s->fixed->columns[b->side->length];
    put_node(s, filled, vectors * width - filled,
             (gauss_node){s->nodes.re[0], s->nodes.error[0], 0, 0});
    run(s, b->side->shared, vectors);
    for (size_t row = rows.first; row < rows.first + rows.count;
         row += items_in_lanes ? width : 1) {
        bind_all(b, items_in_lanes ? MANY_ROWS : ONE_ROW, row);
        run(s, b->side->own, vectors);
        column factor = view_from(length, row);
        (items_in_lanes ? engine->add_down : engine->add_across)(values, &s->weights, vectors,
                                                                 &factor, from_row(to, row));
    }
}

static void sum_side(summer *s, const gauss_panel *panels, size_t count, row_range rows, sums to)
{
    size_t width = s->fixed->engine->width, nodes = 0;
    for (size_t i = 0; i < count; i++)
        nodes += panels[i].nodes;
    /* With items in the lanes, the shared steps are computed `width` times over. */
    double shared = 1 - panels->side->own_share;
    bool items_in_lanes = rows.count >= 2 * width && nodes <= 2 * s->vectors &&
                          shared * (double)width < panels->side->own_share * (double)rows.count / 4;
    size_t copies = items_in_lanes ? width : 1, room = s->vectors * width, filled = 0;
    size_t needed = (nodes * copies + width - 1) / width;
    binding b = prepare(s, panels->side,
                        needed < 2            ? 2
                        : needed < s->vectors ? needed
                                              : s->vectors);
    for (const gauss_panel *p = panels; p < panels + count; p++) {
        const gauss_pair *rule = filon_gauss_rule(p->nodes);
        for (unsigned j = 0; j < p->nodes; j++) {
            put_node(s, filled, copies, node_of(p, rule, j));
            filled += copies;
            if (filled == room) {
                add_block(&b, filled, items_in_lanes, rows, to);
                filled = 0;
            }
        }
    }
    if (filled > 0)
        add_block(&b, filled, items_in_lanes, rows, to);
}

void filon_sum_panels(summer *s, const gauss_panel *panels, size_t count, row_range rows, sums to)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && panels[end].side == panels[first].side)
            end++;
        sum_side(s, panels + first, end - first, rows, to);
    }
}

const column *filon_values_on_side(summer *s, const side *at, size_t row, const double *u,
                                   double error, size_t count)
{
    size_t width = s->fixed->engine->width, vectors = (count + width - 1) / width;
    binding b = prepare(s, at, vectors < 2 ? 2 : vectors);
    for (size_t j = 0; j < vectors * width; j++)
        put_node(s, j, 1, (gauss_node){u[j < count ? j : 0], error, 0, 0});
    bind_all(&b, ONE_ROW, row);
    run(s, at->body->of_x, vectors);
    return &s->columns[at->body->root];
}

void filon_sample_side(summer *s, const side *at, size_t row, const double *u, size_t count,
                       double *sizes)
{
    const column *y = filon_values_on_side(s, at, row, u, 0, count);
    for (size_t j = 0; j < count; j++)
        sizes[j] = fabs(y->re[j & y->mask]) + fabs(y->im[j & y->mask]);
}
