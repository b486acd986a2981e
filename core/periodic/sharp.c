/* A Fourier coefficient in wide precision. The integral of a wave of mean 0 falls with its
 * frequency, and the rounding of that mean does not. The mesh has cut the period at whatever is
 * rough, so the tanh-sinh rule (Takahasi and Mori, Publ. RIMS 9, 1974) serves on each panel. */
#include "work.h"

/* The first step is 1, and is halved so many times at the least and at the most. */
enum { FEWEST_HALVINGS = 3, MOST_HALVINGS = 6 };
/* The rule's variable goes this far: at a singular end, to 1e-275 of the panel. */
static const double REACH = 4, SINGULAR_REACH = 6;
static const long double ENOUGH = 1e-27L;

typedef struct {
    periodic_work *work;
    const region *region;
    wide half; /* of its width */
    ball sum;
    long double mass, last; /* the latter is the size of the outermost terms */
} rule;

static void add_node(rule *r, int end, double s, bool outermost)
{
    wide grown = WIDE(exp)(s), fall = WIDE(exp)(-WIDE_PI / 2 * (grown - 1 / grown));
    wide distance = 2 * r->half * fall / (1 + fall);
    wide weight = WIDE_PI / 2 * (grown + 1 / grown) * distance / (1 + fall);
    wide offset = wide_of(r->region->ends[end]) + (end == LOW ? distance : -distance);
    filon_evaluate_precisely(&r->work->evaluator, r->region->origin, offset);
    const ball *y = precise_value(&r->work->evaluator, 0);
    long double size = wide_size(weight) * ball_size(y);
    r->work->evaluations++;
    r->sum = (ball){r->sum.re + weight * y->re, r->sum.im + weight * y->im,
                    r->sum.error + wide_size(weight) * y->error + 64 * WIDE_EPSILON * size};
    r->mass += size;
    r->last += outermost ? size : 0;
}

static ball integrate_region(periodic_work *w, const region *own)
{
    rule r = {w, own, (wide_of(own->ends[HIGH]) - wide_of(own->ends[LOW])) / 2, {0, 0, 0}, 0, 0};
    ball value = {0, 0, 0};
    add_node(&r, LOW, 0, false);
    for (int level = 0; level <= MOST_HALVINGS; level++) {
        double step = ldexp(1, -level);
        for (int end = LOW; end <= HIGH; end++) {
            bool singular = own->kinds[end] == END_SINGULAR || own->kinds[end] == END_POWER;
            int count = (int)((singular ? SINGULAR_REACH : REACH) / step);
            for (int j = 1; j <= count; j += level ? 2 : 1)
                add_node(&r, end, j * step, j == count);
        }
        ball next = {step * r.sum.re, step * r.sum.im, step * r.sum.error + r.last};
        long double change = ball_size(&(ball){next.re - value.re, next.im - value.im, 0});
        value = (ball){next.re, next.im, next.error + change};
        if (level >= FEWEST_HALVINGS && !(change > ENOUGH * step * r.mass + next.error))
            break;
    }
    return value;
}

filon_status filon_sharpen(periodic_work *w, node_id root, double order, ball *integral)
{
    const mesh *m = &w->worker.mesh;
    size_t most = m->panel_count * (2 * (size_t)SINGULAR_REACH + 1) << MOST_HALVINGS;
    if (w->evaluations + 2 * most > w->budget || fabs(order) > 2 * LARGEST_MULTIPLE)
        return FILON_OK;
    program *p = program_of(w);
    node_id angle = filon_program_add(p, MULTIPLY, program_number(p, -order), NODE_X);
    root = order == 0 ? root : written(p, "u*exp(i*v)", root, angle);
    if (filon_evaluator_choose(&w->evaluator, &root, 1))
        return FILON_NO_MEMORY;
    ball sum = {0, 0, 0};
    for (const panel *own = m->panels; own < m->panels + m->panel_count; own++) {
        ball part = integrate_region(w, &own->region);
        sum = (ball){sum.re + part.re, sum.im + part.im, sum.error + part.error};
        sum.error += 0x1p-96 * own->score.mass; /* for the rounding of its ends */
    }
    w->evaluator.outputs = NULL;
    long double moved = ball_size(&(ball){sum.re - integral->re, sum.im - integral->im, 0});
    if (sum.error < integral->error && moved <= 2 * integral->error)
        *integral = sum;
    return FILON_OK;
}
