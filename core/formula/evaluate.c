/* The order of evaluation, and the choice of precision. columns.h has the arithmetic in doubles. */
#include "columns.h"
#include "cost.h"

#include <stdlib.h>
#include <string.h>

/* A short formula takes this many points at a time, and a long one fewer, to stay in the cache. */
enum { WIDEST = 72, NARROWEST = 4, CELLS = 16384 };

static size_t width_for(size_t steps)
{
    size_t width = CELLS / (steps ? steps : 1);
    return width > WIDEST ? WIDEST : width < NARROWEST ? NARROWEST : width;
}

static size_t cells_for(size_t nodes)
{
    return nodes * WIDEST < CELLS ? nodes * WIDEST : CELLS + nodes * NARROWEST;
}

size_t filon_evaluator_bytes(size_t nodes)
{
    return nodes * (sizeof(ball) + sizeof(linear_node) + 2 * sizeof(node_id) + sizeof(bool)) +
           3 * cells_for(nodes) * sizeof(double);
}

/* Room for all of the program's nodes, so that only its growth takes another block. */
static bool lay_out(evaluator *e)
{
    size_t nodes = e->program->room;
    if (e->room == nodes)
        return true;
    filon_evaluator_free(e);
    e->balls = e->block = malloc(filon_evaluator_bytes(nodes));
    if (!e->block)
        return false;
    e->room = nodes;
    e->lines = (linear_node *)(e->balls + nodes);
    e->columns = (double *)(e->lines + nodes);
    e->steps = (node_id *)(e->columns + 3 * cells_for(nodes));
    e->step_of = e->steps + nodes;
    return true;
}

filon_status filon_evaluator_choose(evaluator *e, const node_id *outputs, size_t count)
{
    if (!lay_out(e))
        return FILON_NO_MEMORY;
    e->outputs = outputs;
    e->output_count = count;
    node_id last = NODE_ZERO;
    for (size_t i = 0; i < count; i++)
        last = outputs[i] > last ? outputs[i] : last;
    bool *needed = memset(e->step_of + e->program->room, 0, last + 1);
    needed[NODE_ZERO] = true;
    for (size_t i = 0; i < count; i++)
        needed[outputs[i]] = true;
    filon_program_trace(e->program, last, needed);

    e->step_count = 0;
    e->cost = e->wide_cost = 0;
    charge(e->program->meter, 2 * (double)last);
    for (node_id id = 0; id <= last; id++)
        if (needed[id]) {
            e->step_of[id] = (node_id)e->step_count;
            e->steps[e->step_count++] = id;
            e->cost += cost_in_doubles(&e->program->nodes[id]);
            e->wide_cost += cost_in_wide(&e->program->nodes[id]);
        }
    e->width = width_for(e->step_count);
    e->origin.hi = NAN;
    return FILON_OK;
}

void filon_evaluator_free(evaluator *e)
{
    free(e->block);
    *e = (evaluator){.program = e->program};
}

/* A linear node at the origin. If the origin is its root, to the precision that an origin has, it
 * is exactly 0: the node is then right at any offset, however small. */
static ball start_of(const node *n, twofold_real origin)
{
    if (origin.hi == 0)
        return n->value;
    wide product = n->slope.re * wide_of(origin), start = product + n->value.re;
    long double size = wide_size(product);
    long double blur = (origin.lo != 0 ? 0x1p-103L : 2 * WIDE_EPSILON) * size + n->value.error +
                       n->slope.error * fabs(origin.hi);
    if (wide_size(start) <= blur)
        return (ball){0, 0, 0};
    return (ball){start, 0, blur};
}

static linear_node line_of(const node *n, twofold_real origin)
{
    linear_node l = {n->shape == FIXED ? n->value : start_of(n, origin), .unit = false};
    const ball *start = &l.precise_start;
    l.start = twofold_from_wide(start->re);
    l.slope = twofold_from_wide(n->shape == FIXED ? start->im : n->slope.re);
    if (n->shape == FIXED) {
        bool underflows = ball_size(start) > 0 && ball_size(start) < DBL_MIN;
        l.start_error =
            (double)start->error + fabs(l.start.lo) + fabs(l.slope.lo) + (underflows ? DBL_MIN : 0);
        return l;
    }
    bool rounded = l.start.lo != 0 || l.slope.lo != 0;
    l.start_error = (double)start->error + (rounded ? 0x1p-104 * fabs(l.start.hi) : 0);
    l.slope_error = (double)n->slope.error + (rounded ? 0x1p-104 * fabs(l.slope.hi) : 0);
    l.unit = fabs(l.slope.hi) == 1 && l.slope.lo == 0;
    return l;
}

static void draw_lines(evaluator *e, twofold_real origin)
{
    if (origin.hi == e->origin.hi && origin.lo == e->origin.lo)
        return;
    for (size_t s = 0; s < e->step_count; s++) {
        const node *n = &e->program->nodes[e->steps[s]];
        if (n->shape == LINEAR || (n->shape == FIXED && isnan(e->origin.hi)))
            e->lines[s] = line_of(n, origin);
    }
    e->origin = origin;
}

static column column_of(const evaluator *e, node_id id)
{
    double *re = e->columns + 3 * e->width * e->step_of[id];
    return (column){re, re + e->width, re + 2 * e->width, e->program->nodes[id].is_complex};
}

static void run_block(evaluator *e, size_t count, const twofold_real *offsets, bool first)
{
    for (size_t s = 0; s < e->step_count; s++) {
        const node *n = &e->program->nodes[e->steps[s]];
        column y = column_of(e, e->steps[s]);
        if (n->shape == LINEAR)
            fill_line(&e->lines[s], count, offsets, y);
        else if (n->shape == CURVED)
            apply(n, count, column_of(e, n->a), column_of(e, n->b), column_of(e, n->c), y);
        else if (first)
            fill_constant(&e->lines[s], count, y);
    }
}

void filon_evaluate(evaluator *e, const abscissae *at, filon_complex *values, double *errors)
{
    charge(e->program->meter, e->cost * (double)(at->count + 2));
    draw_lines(e, at->origin);
    for (size_t first = 0; first < at->count; first += e->width) {
        size_t count = at->count - first < e->width ? at->count - first : e->width;
        run_block(e, count, at->offsets + first, first == 0);
        for (size_t i = 0; i < e->output_count; i++) {
            column y = column_of(e, e->outputs[i]);
            for (size_t j = 0, out = i * at->count + first; j < count; j++, out++) {
                values[out] = (filon_complex){y.re[j], y.is_complex ? y.im[j] : 0};
                errors[out] = y.error[j];
            }
        }
    }
}

void filon_evaluate_precisely(evaluator *e, twofold_real origin, wide offset)
{
    charge(e->program->meter, e->wide_cost);
    draw_lines(e, origin);
    for (size_t s = 0; s < e->step_count; s++) {
        const node *n = &e->program->nodes[e->steps[s]];
        ball *y = &e->balls[s];
        if (n->shape == CURVED) {
            *y = filon_ball_apply(n, &e->balls[e->step_of[n->a]], &e->balls[e->step_of[n->b]],
                                  &e->balls[e->step_of[n->c]]);
        } else if (n->shape == FIXED) {
            *y = n->value;
        } else {
            const linear_node *l = &e->lines[s];
            wide rise = !l->unit ? n->slope.re * offset : l->slope.hi > 0 ? offset : -offset;
            *y = l->precise_start;
            y->re = l->start.hi == 0 ? rise : y->re + rise;
            y->error += n->slope.error * wide_size(offset);
            if (!l->unit || (l->start.hi != 0 && y->re - l->precise_start.re != rise))
                y->error += WIDE_EPSILON * (ball_size(y) + wide_size(rise));
        }
    }
}

void filon_evaluate_again(evaluator *e, const abscissae *at, size_t j, filon_complex *values,
                          double *errors)
{
    filon_evaluate_precisely(e, at->origin, wide_of(at->offsets[j]));
    for (size_t i = 0; i < e->output_count; i++) {
        const ball *y = precise_value(e, i);
        long double size = ball_size(y), lost = size > 0 && size < DBL_MIN ? DBL_MIN : 0;
        values[i * at->count + j] = (filon_complex){(double)y->re, (double)y->im};
        errors[i * at->count + j] = (double)(y->error + DBL_EPSILON / 2 * size + lost);
    }
}

void filon_evaluate_to(evaluator *e, const abscissae *at, double accuracy, filon_complex *values,
                       double *errors)
{
    filon_evaluate(e, at, values, errors);
    for (size_t j = 0; j < at->count; j++) {
        bool good = true;
        for (size_t out = j; out < e->output_count * at->count && good; out += at->count)
            good = is_within(values[out], errors[out], accuracy);
        if (!good)
            filon_evaluate_again(e, at, j, values, errors);
    }
}
