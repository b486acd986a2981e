#include "integrand.h"

#include "kernels/kernel.h"

/* Radians of exp(ikx) from which moments are the faster, even for one item. */
static const double FAST_WAVE = 64;

/* What the method needs for the shortest formula, its stack included. */
enum { FEWEST_BYTES = 128 << 10 };

typedef struct {
    tape *tape;
    size_t first, count;
} builder;

static bool is_uniform(const double *list, size_t count)
{
    size_t i = 1;
    while (i < count && list[i] == list[0])
        i++;
    return i >= count;
}

/* A field's list, or else its one value. */
static step_id field(builder b, const double *list, double value)
{
    if (list && !is_uniform(list + b.first, b.count))
        return filon_tape_input(b.tape, list + b.first, b.count);
    return tape_number(b.tape, list ? list[b.first] : value);
}

/* An end as it was written: what rounding has left of it counts only beside a finite one. */
static step_id limit(builder b, const double *list, double value, const double *rests)
{
    step_id end = field(b, list, value), rest = field(b, rests, 0);
    if (rest == STEP_ZERO)
        return end;
    const step x = b.tape->steps[end], r = b.tape->steps[rest];
    if (x.operation != OP_CONSTANT || r.operation != OP_CONSTANT)
        return filon_tape_add(b.tape, OP_ADD, end, rest);
    double hi = x.constant.re, lo = r.constant.re;
    return isfinite(hi) && hi + lo / 2 == hi ? filon_tape_twofold(b.tape, (twofold_real){hi, lo})
                                             : end;
}

static step_id from(tape *t, step_id point)
{
    return filon_tape_add(t, OP_SUBTRACT, filon_tape_x(t), point);
}

/* An alpha that is an end's nearest double is at that end. */
static step_id alpha_of(builder b, const bounded_sweep *s, const whole_integrand *w)
{
    step_id alpha = field(b, s->batch->alpha, s->problem->alpha);
    const step *steps = b.tape->steps;
    for (int end = 0; end < 2; end++)
        if (steps[alpha].operation == OP_CONSTANT &&
            steps[w->limits[end]].operation == OP_CONSTANT &&
            steps[alpha].constant.re == steps[w->limits[end]].constant.re)
            return w->limits[end];
    return alpha;
}

static void apply_kernel(builder b, const bounded_sweep *s, whole_integrand *w)
{
    tape *t = b.tape;
    const kernel_row *kernel = kernel_of(s->problem);
    step_id d = from(t, alpha_of(b, s, w)), offset = field(b, s->batch->offset, s->problem->offset);
    if (kernel->odd_pole) {
        if (offset == STEP_ZERO) {
            w->pole = d;
            w->numerator = w->root;
        } else {
            step_id across =
                filon_tape_add(t, OP_MULTIPLY, offset, filon_tape_constant(t, 0, 1, 0));
            d = filon_tape_add(t, OP_SUBTRACT, d, across);
        }
        w->root = filon_tape_add(t, OP_DIVIDE, w->root, d);
        return;
    }
    step_id square = tape_apply(t, OP_SQUARE, d);
    if (offset != STEP_ZERO)
        square = filon_tape_add(t, OP_ADD, square, tape_apply(t, OP_SQUARE, offset));
    step_id factor =
        kernel->form == LOG_FACTOR
            ? tape_apply(t, OP_LOG, square)
            : filon_tape_power(t, square, tape_number(t, kernel_power(s->problem) / 2));
    w->root = filon_tape_add(t, OP_MULTIPLY, w->root, factor);
}

void filon_whole_integrand(whole_integrand *w, const bounded_sweep *s, size_t first, size_t count)
{
    *w = (whole_integrand){0};
    tape *t = &w->tape;
    builder b = {t, first, count};
    const filon_problem *p = s->problem;
    filon_tape_start(t);
    filon_tape_lower(t, s->formula, first, count, &s->formula->root, 1, &w->root);
    step_id f = w->root;
    if (t->lacks_memory || t->lacks_operation)
        return;
    w->limits[0] = limit(b, s->batch->a, p->a, s->options->a_rest);
    w->limits[1] = limit(b, s->batch->b, p->b, s->options->b_rest);
    for (int end = 0; end < 2; end++)
        if (p->ends[end] != 0) {
            step_id distance = tape_apply(t, OP_ABS, from(t, w->limits[end]));
            step_id power = filon_tape_power(t, distance, tape_number(t, p->ends[end]));
            w->root = filon_tape_add(t, OP_MULTIPLY, w->root, power);
        }
    step_id k = field(b, s->batch->k, p->k);
    if (k != STEP_ZERO) {
        step_id phase = filon_tape_add(t, OP_MULTIPLY, filon_tape_x(t), k);
        phase = filon_tape_add(t, OP_MULTIPLY, phase, filon_tape_constant(t, 0, 1, 0));
        w->root = filon_tape_add(t, OP_MULTIPLY, w->root, tape_apply(t, OP_EXP, phase));
    }
    if (filon_kernel_has_point(p))
        apply_kernel(b, s, w);
    w->is_formula = w->root == f;
}

bool filon_bounds_suit(const bounded_sweep *s)
{
    const filon_problem *p = s->problem;
    const filon_batch *lists = s->batch;
    const kernel_row *kernel = kernel_of(p);
    if ((kernel->fields & FILON_FIELD_WAVENUMBER) || s->max_bytes < FEWEST_BYTES)
        return false;
    bool moves = lists->a || lists->b, shares_mesh = s->formula->items == 1 && !moves;
    double width = (lists->b ? lists->b[0] : p->b) - (lists->a ? lists->a[0] : p->a);
    if (!isfinite(width))
        return true;
    if (!lists->k && !moves && fabs(p->k * width) > FAST_WAVE)
        return false;
    return !(shares_mesh && (lists->k || (filon_kernel_has_point(p) && !kernel->odd_pole)));
}
