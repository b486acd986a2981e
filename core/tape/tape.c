/* Adding steps to a tape. Arithmetic that keeps a value linear in x makes a new line. */
#include "tape.h"

#include "base/room.h"

#include <string.h>

static bool is_constant(const step *s, double x)
{
    return is_exact_constant(s) && s->constant.re == x;
}

static bool is_modest(const step *s)
{
    return s->operation == OP_CONSTANT && fabs(s->constant.re) < SATURATED_STEP;
}

/* An overflow of exp(u) + 1 or of cosh(u)^2 still says something, which a quotient can use. */
static bool saturates(const tape *t, const step *s)
{
    const step *a = &t->steps[s->a], *b = &t->steps[s->b];
    switch (s->is_complex ? OP_OTHER : s->operation) {
    case OP_EXP:
    case OP_EXPM1:
    case OP_SINH:
    case OP_COSH:
    case OP_GAMMA:
        return true;
    case OP_NEGATE:
    case OP_SQUARE:
        return a->saturates;
    case OP_ADD:
    case OP_SUBTRACT:
        return (a->saturates && is_modest(b)) || (b->saturates && is_modest(a));
    default:
        return false;
    }
}

/* A step is filled in where it lies: a copy of one that has just been written stalls the processor.
 */
static inline step *push(tape *t, operation op, step_id a, step_id b, step_id c, bool is_complex)
{
    if (t->lacks_memory || t->lacks_operation)
        return NULL;
    step *steps = with_room(t->steps, t->count, &t->room, sizeof *steps);
    t->lacks_memory = !steps;
    if (!steps)
        return NULL;
    t->steps = steps;
    step *s = &steps[t->count++];
    s->operation = op, s->a = a, s->b = b, s->c = c;
    s->is_complex = is_complex, s->avoids_cut = false, s->depends = 0;
    s->depends = steps[a].depends | steps[b].depends | steps[c].depends;
    s->saturates = saturates(t, s);
    return s;
}

static inline step_id id_of(const tape *t, const step *s)
{
    return s ? (step_id)(s - t->steps) : STEP_ZERO;
}

step_id filon_tape_append(tape *t, step s)
{
    step *own = push(t, s.operation, s.a, s.b, s.c, s.is_complex);
    if (own) {
        s.depends |= own->depends;
        s.saturates = own->saturates;
        *own = s;
    }
    return id_of(t, own);
}

static inline step_id add_constant(tape *t, double re, double im, double error, double rest)
{
    step *s = push(t, OP_CONSTANT, STEP_ZERO, STEP_ZERO, STEP_ZERO, im != 0);
    if (s)
        s->constant.re = re, s->constant.im = im, s->constant.error = error,
        s->constant.rest = rest;
    return id_of(t, s);
}

static inline step_id add_given(tape *t)
{
    return id_of(t, push(t, OP_GIVEN, STEP_ZERO, STEP_ZERO, STEP_ZERO, false));
}

void filon_tape_start(tape *t)
{
    *t = (tape){0};
    add_constant(t, 0, 0, 0, 0);
    add_constant(t, 1, 0, 0, 0);
    if (add_given(t) == STEP_VARIABLE)
        t->steps[STEP_VARIABLE].depends = ON_X;
}

void filon_tape_free(tape *t)
{
    free(t->steps);
    *t = (tape){0};
}

step_id filon_tape_constant(tape *t, double re, double im, double error)
{
    if (im == 0 && error == 0 && (re == 0 || re == 1))
        return re == 0 ? STEP_ZERO : STEP_ONE;
    return add_constant(t, re, im, error, 0);
}

step_id filon_tape_twofold(tape *t, twofold_real x)
{
    if (x.lo == 0)
        return tape_number(t, x.hi);
    return add_constant(t, x.hi, 0, 1.01 * fabs(x.lo), x.lo);
}

step_id filon_tape_input(tape *t, const double *list, size_t count)
{
    for (step_id id = 0; id < t->count; id++)
        if (t->steps[id].operation == OP_INPUT &&
            memcmp(t->steps[id].list, list, count * sizeof *list) == 0)
            return id;
    return filon_tape_append(t, (step){OP_INPUT, .depends = ON_ITEM, .list = list});
}

static step_id add_line(tape *t, step_id slope, step_id shift, step_id offset)
{
    step_id start = add_given(t), rate = add_given(t);
    step *s = push(t, OP_LINE, start, rate, STEP_VARIABLE, false);
    if (s)
        s->line = (line_form){slope, shift, offset};
    return id_of(t, s);
}

step_id filon_tape_x(tape *t)
{
    return add_line(t, STEP_ONE, STEP_ZERO, STEP_ZERO);
}

/* The step of which a slope is the reciprocal, where the text shows one; else STEP_ZERO. */
static step_id run_of(tape *t, step_id slope)
{
    const step s = t->steps[slope];
    if (is_constant(&s, 1) || is_constant(&s, -1))
        return slope;
    if (s.operation == OP_DIVIDE && (s.a == STEP_ONE || is_constant(&t->steps[s.a], -1)))
        return filon_tape_add(t, OP_MULTIPLY, s.a, s.b);
    step_id run = s.operation == OP_NEGATE ? run_of(t, s.a) : STEP_ZERO;
    return run == STEP_ZERO ? run : tape_apply(t, OP_NEGATE, run);
}

/* x - c and 1 - x/c get c itself as their shift, so that they are exactly 0 there. */
static step_id moved_line(tape *t, operation op, line_form l, step_id by)
{
    bool is_bare = l.shift == STEP_ZERO && l.offset == STEP_ZERO;
    step_id run = is_bare ? run_of(t, l.slope) : STEP_ZERO;
    if (run == STEP_ZERO)
        return add_line(t, l.slope, l.shift, filon_tape_add(t, op, l.offset, by));
    run = op == OP_ADD ? tape_apply(t, OP_NEGATE, run) : run;
    return add_line(t, l.slope, filon_tape_add(t, OP_MULTIPLY, by, run), STEP_ZERO);
}

static step_id sum_of_lines(tape *t, operation op, line_form l, line_form m)
{
    step_id gap = l.shift == m.shift ? STEP_ZERO : filon_tape_add(t, OP_SUBTRACT, l.shift, m.shift);
    step_id rise = gap == STEP_ZERO ? gap : filon_tape_add(t, OP_MULTIPLY, m.slope, gap);
    step_id offset = filon_tape_add(t, op, l.offset, filon_tape_add(t, OP_ADD, rise, m.offset));
    return add_line(t, filon_tape_add(t, op, l.slope, m.slope), l.shift, offset);
}

static step_id scaled_line(tape *t, operation op, line_form l, step_id by)
{
    step_id slope = filon_tape_add(t, op, l.slope, by), offset = l.offset;
    return add_line(t, slope, l.shift,
                    offset == STEP_ZERO ? offset : filon_tape_add(t, op, offset, by));
}

/* The line that an operation gives, or STEP_ZERO if it gives none. */
static step_id as_line(tape *t, operation op, step_id a, step_id b)
{
    const step *first = &t->steps[a], *second = &t->steps[b];
    bool a_is_line = first->operation == OP_LINE, b_is_line = second->operation == OP_LINE;
    if (first->is_complex || second->is_complex || !(a_is_line || b_is_line) ||
        !(a_is_line || is_fixed(first)) || !(b_is_line || is_fixed(second)))
        return STEP_ZERO;
    switch (op) {
    case OP_NEGATE:
        return scaled_line(t, op, first->line, STEP_ZERO);
    case OP_ADD:
    case OP_SUBTRACT:
        if (a_is_line)
            return b_is_line ? sum_of_lines(t, op, first->line, second->line)
                             : moved_line(t, op, first->line, b);
        return filon_tape_add(t, OP_ADD, op == OP_ADD ? b : tape_apply(t, OP_NEGATE, b), a);
    case OP_MULTIPLY:
        return a_is_line == b_is_line
                   ? STEP_ZERO
                   : scaled_line(t, op, a_is_line ? first->line : second->line, a_is_line ? b : a);
    case OP_DIVIDE:
        return b_is_line ? STEP_ZERO : scaled_line(t, op, first->line, b);
    default:
        return STEP_ZERO;
    }
}

static step_id negated_constant(tape *t, step s)
{
    s.constant.re = -s.constant.re;
    s.constant.im = -s.constant.im;
    s.constant.rest = -s.constant.rest;
    return is_constant(&s, 1) ? STEP_ONE : is_constant(&s, 0) ? STEP_ZERO : filon_tape_append(t, s);
}

/* The forms that cancel at u = 0 are written so that they do not: exp(u) - 1, 1 - cos(u) and
 * log(1 + u), and the first two negated. So is 1 ± erf(u), which cancels far out.
 * STEP_ZERO if the operation is none of these. */
static step_id without_cancelling(tape *t, operation op, step_id a, step_id b)
{
    if (op != OP_LOG && op != OP_SUBTRACT && (op != OP_ADD || (a != STEP_ONE && b != STEP_ONE)))
        return STEP_ZERO;
    const step other = t->steps[a == STEP_ONE ? b : a];
    if (other.is_complex)
        return STEP_ZERO;
    if (op == OP_LOG && other.operation == OP_ADD && (other.a == STEP_ONE || other.b == STEP_ONE))
        return tape_apply(t, OP_LOG1P, other.a == STEP_ONE ? other.b : other.a);
    if (other.operation == OP_ERF && op == OP_ADD && (a == STEP_ONE || b == STEP_ONE))
        return tape_apply(t, OP_ERFC, tape_apply(t, OP_NEGATE, other.a));
    if (other.operation == OP_ERF && op == OP_SUBTRACT && a == STEP_ONE)
        return tape_apply(t, OP_ERFC, other.a);
    if (op != OP_SUBTRACT || (a != STEP_ONE && b != STEP_ONE))
        return STEP_ZERO;
    if (other.operation == OP_EXP) {
        step_id less_one = tape_apply(t, OP_EXPM1, other.a);
        return a == STEP_ONE ? tape_apply(t, OP_NEGATE, less_one) : less_one;
    }
    if (other.operation != OP_COS)
        return STEP_ZERO;
    step_id sine =
        tape_apply(t, OP_SIN, filon_tape_add(t, OP_MULTIPLY, other.a, tape_number(t, 0.5)));
    step_id square = tape_apply(t, OP_SQUARE, sine);
    return filon_tape_add(t, OP_MULTIPLY, square, tape_number(t, a == STEP_ONE ? 2 : -2));
}

step_id filon_tape_add(tape *t, operation op, step_id a, step_id b)
{
    if (t->lacks_memory || t->lacks_operation)
        return STEP_ZERO;
    bool is_sum = op == OP_ADD || op == OP_SUBTRACT;
    if ((is_sum && b == STEP_ZERO) || ((op == OP_MULTIPLY || op == OP_DIVIDE) && b == STEP_ONE))
        return a;
    if ((op == OP_MULTIPLY && a == STEP_ONE) || (op == OP_ADD && a == STEP_ZERO))
        return b;
    if (op == OP_SUBTRACT && a == STEP_ZERO)
        return tape_apply(t, OP_NEGATE, b);
    if (op == OP_MULTIPLY && (is_constant(&t->steps[a], -1) || is_constant(&t->steps[b], -1)))
        return tape_apply(t, OP_NEGATE, is_constant(&t->steps[a], -1) ? b : a);
    if (op == OP_NEGATE && t->steps[a].operation == OP_NEGATE)
        return t->steps[a].a;
    if (op == OP_MULTIPLY && a == b)
        return tape_apply(t, OP_SQUARE, a);
    if (op == OP_NEGATE && t->steps[a].operation == OP_CONSTANT)
        return negated_constant(t, t->steps[a]);

    step_id other = as_line(t, op, a, b);
    if (other == STEP_ZERO)
        other = without_cancelling(t, op, a, b);
    if (other != STEP_ZERO)
        return other;
    bool is_complex =
        (t->steps[a].is_complex || t->steps[b].is_complex) && op != OP_REAL && op != OP_IMAG;
    return id_of(t, push(t, op, a, b, STEP_ZERO, is_complex));
}

step_id filon_line_at(tape *t, step_id line, step_id x)
{
    const step l = t->steps[line];
    step_id distance = filon_tape_add(t, OP_SUBTRACT, x, l.line.shift);
    return filon_tape_add(t, OP_ADD, filon_tape_add(t, OP_MULTIPLY, l.line.slope, distance),
                          l.line.offset);
}
