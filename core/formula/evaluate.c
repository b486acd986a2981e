/* The order of evaluation, and the choice of precision. columns.h has the arithmetic in doubles. */
#include "columns.h"
#include "cost.h"
#include "expansion.h"

#include <stdlib.h>
#include <string.h>

/* A short formula takes this many points at a time, and a long one fewer, to stay in the cache. */
enum { WIDEST = 72, NARROWEST = 4, CELLS = 16384 };

/* An evaluator spends this much on cancellation, in steps times the square of their parts. A unit
 * takes about a microsecond. It spends twice as much where it would else have no value at all. */
enum { MOST_EXPANDED = 200000 };
/* A value that need be no better than this is not worth that. */
static const double ROUGH_VALUE = 1e-6;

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

_Static_assert(sizeof(monomial) <= sizeof(double) * 3 * NARROWEST, "a step's column holds a part");

/* Expansions are kept in the place of the columns, with room for the same number of parts each. */
static expansion load_step(const evaluator *e, node_id id, unsigned room)
{
    expansion u;
    u.room = room;
    memcpy(u.parts, (const monomial *)e->columns + (size_t)room * e->step_of[id],
           room * sizeof(monomial));
    for (u.count = 0; u.count < room && u.parts[u.count].level != -INFINITY;)
        u.count++;
    return u;
}

/* A constant such as gamma(5000) has left the range too, and is worked out again from this many
 * levels of its operands. */
enum { CONSTANT_DEPTH = 4 };

static expansion expand_constant(const program *p, const node *n, unsigned room, int depth)
{
    long double size = ball_size(&n->value);
    bool in_range = size < INFINITY && (size > 0 || n->value.error == 0);
    if (in_range || n->code <= VARIABLE || depth == 0)
        return expansion_of(room, filon_monomial(n->value, 0, 0, 0));
    expansion a = expand_constant(p, &p->nodes[n->a], room, depth - 1),
              b = expand_constant(p, &p->nodes[n->b], room, depth - 1),
              c = expand_constant(p, &p->nodes[n->c], room, depth - 1);
    return filon_expansion_apply(n, &a, &b, &c);
}

static expansion expand_step(const evaluator *e, size_t s, wide offset, unsigned room)
{
    const node *n = &e->program->nodes[e->steps[s]];
    if (n->shape == CURVED) {
        expansion a = load_step(e, n->a, room), b = load_step(e, n->b, room),
                  c = load_step(e, n->c, room);
        return filon_expansion_apply(n, &a, &b, &c);
    }
    if (n->shape == FIXED)
        return expand_constant(e->program, n, room, CONSTANT_DEPTH);
    expansion y = expansion_of(room, filon_monomial(e->lines[s].precise_start, 0, 0, 0));
    ball rise = filon_ball_combine(MULTIPLY, n->slope, (ball){offset, 0, 0});
    filon_expansion_include(&y, filon_monomial(rise, 0, 0, 1));
    return y;
}

static bool is_better(const ball *y, const ball *old)
{
    if (isnan(ball_size(y)) || isnan(ball_size(old)))
        return !isnan(ball_size(y)) && y->error <= (isinf(ball_size(y)) ? LDBL_MAX : DBL_MAX);
    if (isinf(ball_size(y)) || isinf(ball_size(old)))
        return isinf(ball_size(y)) ? y->error > DBL_MAX : y->error < INFINITY || !(old->error > 1);
    return y->error < old->error || isnan(old->error);
}

/* Does the point that is in the balls again, and replaces the outputs that it improves. */
static void expand(evaluator *e, wide offset, unsigned room)
{
    charge(e->program->meter, e->wide_cost); /* more parts than one have their own limit */
    for (size_t s = 0; s < e->step_count; s++) {
        expansion y = expand_step(e, s, offset, room);
        if (y.count < room)
            y.parts[y.count++] = (monomial){.level = -INFINITY};
        memcpy((monomial *)e->columns + room * s, y.parts, y.count * sizeof(monomial));
    }
    for (size_t i = 0; i < e->output_count; i++) {
        expansion y = load_step(e, e->outputs[i], room);
        monomial total = filon_expansion_total(&y);
        ball value = filon_monomial_value(&total), *old = &e->balls[e->step_of[e->outputs[i]]];
        *old = is_better(&value, old) ? value : *old;
    }
}

/* What is too large for a double needs no digits. */
static bool is_settled(const evaluator *e, double accuracy)
{
    for (size_t i = 0; i < e->output_count; i++) {
        const ball *y = precise_value(e, i);
        long double size = ball_size(y);
        if (!(isinf(size) ? y->error >= LDBL_MAX / 2 : y->error <= accuracy * size + DBL_MIN))
            return false;
    }
    return true;
}

static bool has_values(const evaluator *e)
{
    for (size_t i = 0; i < e->output_count; i++)
        if (!(ball_size(precise_value(e, i)) + precise_value(e, i)->error < INFINITY))
            return false;
    return true;
}

/* Whether a step has fewer digits than a double, and has lost them itself. */
static bool cancels(const node *n, const ball *a, const ball *y)
{
    long double size = ball_size(y), operand = ball_size(a);
    if (n->shape != CURVED || y->error <= DBL_EPSILON / 8 * size)
        return false;
    if (n->code == POWER)
        return a->error <= DBL_EPSILON / 8 * operand && size > 0;
    if (n->code != CALL)
        return (n->code == ADD || n->code == SUBTRACT) && size < 1e-3 * operand;
    return n->function->operation != OP_OTHER && !is_special(n->function) &&
           a->error <= DBL_EPSILON / 8 * operand && operand < 1 / DBL_EPSILON &&
           y->error > 16 * DBL_EPSILON * n->has_complex_operand * size;
}

enum { OUT_OF_RANGE = 1, CANCELLED = 2 };

static unsigned troubles_of(const evaluator *e)
{
    unsigned troubles = 0;
    for (size_t s = 0; s < e->step_count; s++) {
        const node *n = &e->program->nodes[e->steps[s]];
        const ball *y = &e->balls[s];
        long double size = ball_size(y);
        long double least = has_only_doubles(n) ? 4 * DBL_MIN : sqrtl(LDBL_MIN);
        if (isinf(size) || (y->error > 0 && size + y->error < least))
            troubles |= OUT_OF_RANGE;
        if (cancels(n, &e->balls[n->shape == CURVED ? e->step_of[n->a] : s], y))
            troubles |= CANCELLED;
    }
    return troubles;
}

/* In wide precision, and if that falls short of the accuracy, with expansions. */
static void evaluate_fully(evaluator *e, twofold_real origin, wide offset, double accuracy)
{
    filon_evaluate_precisely(e, origin, offset);
    unsigned troubles = is_settled(e, accuracy) ? 0 : troubles_of(e);
    size_t most = 3 * cells_for(e->room) * sizeof(double) / sizeof(monomial) / e->step_count;
    if (troubles & OUT_OF_RANGE)
        expand(e, offset, 1);
    if (troubles == OUT_OF_RANGE) /* exponents may have cancelled, but only if much is lost */
        accuracy = fmax(accuracy, 1e-12);
    for (unsigned room = MOST_PARTS / 2; room <= MOST_PARTS && room <= most; room = 2 * room + 1) {
        if (!troubles || accuracy > ROUGH_VALUE ||
            e->expanded > (size_t)(has_values(e) ? 1 : 2) * MOST_EXPANDED ||
            is_settled(e, accuracy))
            break;
        e->expanded += e->step_count * room * room;
        expand(e, offset, room);
    }
}

void filon_evaluate_again(evaluator *e, const abscissae *at, size_t j, double accuracy,
                          filon_complex *values, double *errors)
{
    evaluate_fully(e, at->origin, wide_of(at->offsets[j]), accuracy);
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
            filon_evaluate_again(e, at, j, accuracy, values, errors);
    }
}
