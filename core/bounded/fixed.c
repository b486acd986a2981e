#include "fixed.h"

#include <string.h>

static size_t length_of(const fixed_values *v, bool varies)
{
    size_t width = v->engine->width;
    return varies ? (v->rows + 2 * width - 2) / width * width : width;
}

static bool make_column(fixed_values *v, const step *s, column *c)
{
    bool varies = s->depends & ON_ITEM;
    size_t length = length_of(v, varies);
    double *re = arena_take(v->memory, (s->is_complex ? 3 : 2) * length * sizeof *re);
    if (re)
        *c = (column){re, s->is_complex ? re + 2 * length : v->zeros, re + length,
                      varies ? SIZE_MAX : 0};
    return re;
}

static ball ball_in(const column *c, size_t at)
{
    at &= c->mask;
    return (ball){c->re[at], c->im[at], c->error[at]};
}

/* A function that has no form in lanes takes the formula's own arithmetic. */
static void apply_precisely(const fixed_values *v, const step *s, const column *y, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        size_t row = i < v->rows ? i : v->rows - 1;
        ball a = ball_in(&v->columns[s->a], row), b = ball_in(&v->columns[s->b], row);
        ball c = ball_in(&v->columns[s->c], row);
        ball z = i == row ? filon_ball_apply(s->node, &a, &b, &c) : ball_in(y, row);
        y->re[i] = (double)z.re;
        if (s->is_complex)
            y->im[i] = (double)z.im;
        y->error[i] = (double)(z.error + ROUNDING * ball_size(&z)) + DBL_MIN;
    }
}

static void fill(const fixed_values *v, step_id id)
{
    const step *s = &v->tape->steps[id];
    const column *y = &v->columns[id];
    size_t length = length_of(v, y->mask);
    if (s->operation == OP_CONSTANT) {
        for (size_t i = 0; i < length; i++) {
            y->re[i] = s->constant.re;
            y->error[i] = s->constant.error;
        }
        for (size_t i = 0; s->is_complex && i < length; i++)
            y->im[i] = s->constant.im;
    } else if (s->operation == OP_INPUT) {
        for (size_t i = 0; i < length; i++)
            y->re[i] = s->list[v->items[i < v->rows ? i : v->rows - 1]];
        memset(y->error, 0, length * sizeof(double));
    } else if (s->operation == OP_OTHER) {
        apply_precisely(v, s, y, length);
    } else {
        v->engine->run(v->tape->steps, &id, 1, v->columns, length / v->engine->width);
    }
}

static bool make_room(fixed_values *v)
{
    if (!v->zeros) {
        size_t bytes = length_of(v, true) * sizeof(double);
        if (!(v->zeros = arena_take(v->memory, bytes)))
            return false;
        memset(v->zeros, 0, bytes);
    }
    if (v->tape->count <= v->room)
        return true;
    v->room = 2 * v->tape->count + 16;
    column *columns = arena_take(v->memory, v->room * sizeof *columns);
    if (columns && v->done)
        memcpy(columns, v->columns, v->done * sizeof *columns);
    v->columns = columns ? columns : v->columns;
    return columns;
}

bool filon_fixed_update(fixed_values *v)
{
    if (v->tape->lacks_memory || !make_room(v))
        return false;
    for (; v->done < v->tape->count; v->done++) {
        const step *s = &v->tape->steps[v->done];
        v->columns[v->done] = (column){0};
        if (!is_fixed(s) || s->operation == OP_GIVEN)
            continue;
        if (!make_column(v, s, &v->columns[v->done]))
            return false;
        fill(v, (step_id)v->done);
    }
    return true;
}

double *filon_fixed_own_step(fixed_values *v, bool varies, step_id *id)
{
    *id = filon_tape_append(v->tape, (step){OP_GIVEN, .depends = varies ? ON_ITEM : 0});
    if (!filon_fixed_update(v) || !make_column(v, &v->tape->steps[*id], &v->columns[*id]))
        return NULL;
    return memset(v->columns[*id].re, 0, 2 * length_of(v, varies) * sizeof(double));
}

/* An error that is NaN or infinite, and so a value that is, makes the sum of the widths so too. */
static bool range_of(const double *values, const double *errors, size_t count, interval *range)
{
    interval x = {INFINITY, -INFINITY};
    double widths = 0, sizes = 0;
    for (size_t i = 0; i < count; i++) {
        double error = ERROR_MARGIN * errors[i];
        x = hull(x, (interval){values[i] - error, values[i] + error});
        widths += error;
        sizes += values[i] * 0;
    }
    *range = widths > 0 ? outward(x.lo, x.hi) : x;
    return isfinite(widths + sizes);
}

enclosure filon_fixed_hull(const fixed_values *v, step_id id, row_range rows)
{
    const column *c = &v->columns[id];
    size_t first = rows.first & c->mask, count = c->mask ? rows.count : 1;
    interval re, im = exactly(0);
    if (!range_of(c->re + first, c->error + first, count, &re) ||
        (c->im != v->zeros && !range_of(c->im + first, c->error + first, count, &im)))
        return refused(TOO_WIDE);
    return plain(is_nil(im) ? real_box(re) : filon_box(re, im));
}
