/* Roots by regula falsi in the Illinois form, and least sizes by golden section, in wide precision.
 * Where the result is as good at a double, or at 0, it is that: x - 0.3 has its root at a double,
 * and an exact origin keeps every digit of an offset. */
#include "roots.h"

/* A dip that is still a point at this relative width is taken for a zero. */
static const double POINTED = 0x1p-38;

static const double GOLDEN = 0.3819660112501051;

enum { MOST_STEPS = 240 };

typedef struct {
    evaluator *evaluator;
    wide spread; /* if not 0, the function is |u(x + spread)| - |u(x - spread)| */
} target;

static const ball *value_at(evaluator *e, wide x)
{
    filon_evaluate_precisely(e, twofold_of(0), x);
    return precise_value(e, 0);
}

static wide size_at(evaluator *e, wide x)
{
    const ball *u = value_at(e, x);
    return u->im == 0 ? WIDE(fabs)(u->re) : WIDE(hypot)(u->re, u->im);
}

static bool vanishes_at(evaluator *e, wide x)
{
    const ball *u = value_at(e, x);
    return ball_size(u) <= u->error && isfinite(u->error);
}

static wide target_at(const target *t, wide x)
{
    if (t->spread == 0)
        return value_at(t->evaluator, x)->re;
    return size_at(t->evaluator, x + t->spread) - size_at(t->evaluator, x - t->spread);
}

/* Every fourth step bisects, so that a multiple root or a jump is reached too. */
static wide solve(const target *t, wide a, wide b)
{
    wide at_a = target_at(t, a), at_b = target_at(t, b);
    for (int step = 1; step <= MOST_STEPS && at_b != 0; step++) {
        wide x = b - at_b * (b - a) / (at_b - at_a);
        if (step > 2 && WIDE(fabs)(x - b) <= WIDE_EPSILON * WIDE(fabs)(b))
            break;
        if (step % 4 == 0 || !((x - a) * (x - b) < 0))
            x = a / 2 + b / 2;
        wide at_x = target_at(t, x);
        if ((at_x < 0) == (at_b < 0)) {
            at_a /= 2;
        } else {
            a = b;
            at_a = at_b;
        }
        b = x;
        at_b = at_x;
    }
    return b;
}

/* A multiple root is lost in rounding over a stretch, and the shortest number there is meant.
 * Another root is not, so the node must vanish between the two as well. */
static twofold_real simplest(evaluator *e, wide x)
{
    double near = (double)x;
    if (!vanishes_at(e, near))
        return twofold_from_wide(x);
    for (int bits = 8; bits <= 40 && near != 0; bits += 8) {
        double unit = exp2(logb(near) - bits), shorter = unit * round(near / unit);
        if (shorter == near ||
            (fabs(shorter - near) < 1e-4 * fabs(near) && vanishes_at(e, shorter) &&
             vanishes_at(e, near + (wide)GOLDEN * (shorter - near))))
            return twofold_of(shorter);
    }
    bool as_good = fabs((double)(x - near)) <= 0x1p-98 * fabs(near) || size_at(e, near) == 0;
    return as_good ? twofold_of(near) : twofold_from_wide(x);
}

twofold_real filon_root_between(evaluator *e, twofold_real origin, double low, double high)
{
    const node *n = &e->program->nodes[e->outputs[0]];
    if (n->shape == LINEAR)
        return simplest(e, 0 - n->value.re / n->slope.re);
    wide a = wide_of(origin) + low, b = wide_of(origin) + high;
    if (a * b < 0 && vanishes_at(e, 0))
        return twofold_of(0);
    return simplest(e, solve(&(target){e, 0}, a, b));
}

bool filon_least_between(evaluator *e, twofold_real origin, double low, double middle, double high,
                         twofold_real *x)
{
    wide at[] = {wide_of(origin) + low, wide_of(origin) + middle, wide_of(origin) + high};
    wide size[] = {size_at(e, at[0]), size_at(e, at[1]), size_at(e, at[2])};
    wide narrowest = POINTED * fmax(fabs((double)at[0]), fabs((double)at[2]));
    while (at[2] - at[0] > narrowest && size[0] + size[2] > 2.5 * size[1]) {
        int side = at[2] - at[1] > at[1] - at[0] ? 2 : 0;
        wide trial = at[1] + GOLDEN * (at[side] - at[1]), at_trial = size_at(e, trial);
        int replaced = side;
        if (at_trial < size[1]) {
            at[2 - side] = at[1];
            size[2 - side] = size[1];
            replaced = 1;
        }
        at[replaced] = trial;
        size[replaced] = at_trial;
    }
    *x = twofold_from_wide(at[1]);
    /* A zero of high order is lost in rounding long before the search is narrow. */
    if (at[2] - at[0] > narrowest && !vanishes_at(e, at[1]) &&
        size[1] > 1e3 * precise_value(e, 0)->error)
        return false;
    if (at[0] * at[2] <= 0 || (origin.hi + low) * (origin.hi + high) < 0) {
        if (vanishes_at(e, 0) || at[0] * at[2] <= 0) {
            *x = twofold_of(0);
            return true;
        }
    }
    wide spread = at[2] - at[0];
    *x = simplest(e, solve(&(target){e, spread}, at[0], at[2]));
    return true;
}
