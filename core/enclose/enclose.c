/* One pass over a tape's steps. Off the axis, a step with a branch or a jump asks what its operand
 * does on the axis, and that pass is made when it is first needed. */
#include "enclose.h"

#include "functions.h"
#include "slopes.h"

typedef struct {
    encloser *encloser;
    const span *span;
    domain domain;
    enclosure *values;
    bool is_on_axis, has_axis, has_break;
    double turn;
} pass;

static const enclosure *run(pass p);

static const enclosure *on_axis(pass *p, step_id id)
{
    if (p->is_on_axis)
        return &p->values[id];
    if (!p->has_axis) /* by the plain form, which leaves the slopes of this pass as they are */
        run((pass){p->encloser, p->span, filon_axis_of(p->span), p->encloser->on_axis,
                   .is_on_axis = true});
    p->has_axis = true;
    return &p->encloser->on_axis[id];
}

static enclosure line(const pass *p, const enclosure *start, const enclosure *rate)
{
    if (start->verdict || rate->verdict)
        return refused(TOO_WIDE);
    if (p->domain.kind == PLAIN) {
        box rise = filon_box_scaled(&p->domain.where, rate->factor.re);
        return plain(is_zero_everywhere(start) ? rise : filon_box_sum(&start->factor, &rise));
    }
    enclosure rise = {real_box(interval_product(rate->factor.re, exactly(p->span->unit))),
                      .power = exactly(p->span->exponent)};
    return filon_scaled_sum(&p->domain, start, &rise);
}

/* The sign that a real step has on all of the axis, short of the point w = 0; or NaN. */
static double sign_on_axis(pass *p, step_id id)
{
    const enclosure *a = &p->values[id];
    if (a->verdict || has_zero(a->factor.re))
        a = on_axis(p, id);
    if (a->verdict)
        return NAN;
    return a->factor.re.lo > 0 ? 1 : a->factor.re.hi < 0 ? -1 : is_zero_everywhere(a) ? 0 : NAN;
}

/* A step function is constant, or else it jumps and is only bounded. */
static enclosure stepped(pass *p, const step *s)
{
    const enclosure *a = &p->values[s->a];
    interval y = {s->operation == OP_SIGN ? -1 : 0, 1};
    if (s->operation == OP_FLOOR) {
        domain axis = filon_axis_of(p->span);
        enclosure z = filon_scaled_plain(&axis, on_axis(p, s->a));
        if (z.verdict)
            return z;
        y = (interval){floor(z.factor.re.lo), floor(z.factor.re.hi)};
    } else {
        double sign = sign_on_axis(p, s->a);
        y = isnan(sign) ? y : exactly(greater(sign, y.lo));
    }
    p->has_break |= y.lo < y.hi && !a->verdict;
    return y.lo == y.hi || (p->is_on_axis && !a->verdict) ? plain(real_box(y)) : refused(TOO_WIDE);
}

static enclosure absolute(pass *p, step_id id)
{
    enclosure y = p->values[id];
    if (p->is_on_axis) {
        p->has_break |= !y.verdict && y.factor.re.lo < 0 && y.factor.re.hi > 0;
        y.factor = real_box(y.factor.size);
        return y;
    }
    double sign = y.verdict ? 1 : sign_on_axis(p, id);
    return isnan(sign) ? refused(TOO_WIDE) : sign < 0 ? filon_scaled_negative(&y) : y;
}

static enclosure choice(pass *p, const step *s)
{
    double sign = sign_on_axis(p, s->a);
    if (!isnan(sign))
        return p->values[sign != 0 ? s->b : s->c];
    if (!p->is_on_axis || p->values[s->a].verdict)
        return refused(TOO_WIDE);
    enclosure yes = filon_scaled_plain(&p->domain, &p->values[s->b]);
    enclosure no = filon_scaled_plain(&p->domain, &p->values[s->c]);
    return yes.verdict || no.verdict ? refused(TOO_WIDE) : plain(box_hull(&yes.factor, &no.factor));
}

/* The angle of the operand of a root, power or logarithm. False if that may be singular, or outside
 * its domain. Without a zero a real operand keeps its sign, and has a power whatever its angle. */
static bool angle_of(pass *p, const step *s, interval *angle)
{
    const box *z = &p->values[s->a].factor;
    if (!p->is_on_axis && !(z->size.lo > 0) && z->size.hi > 0)
        return false;
    *angle = WHOLE_LINE;
    if (z->re.lo >= 0 || (s->is_complex && !has_zero(z->im)))
        return filon_box_angle(z, FROM_NEITHER, angle);
    if (!s->is_complex)
        return sign_on_axis(p, s->a) > 0;
    const enclosure *a = on_axis(p, s->a);
    interval im = a->factor.im;
    if (a->verdict)
        return false;
    if (s->avoids_cut && has_zero(im) && !(a->factor.re.lo > 0))
        return p->domain.kind ==
               SLIVER; /* nothing lies beyond, and a size is the same on any branch */
    cut_side side = im.lo >= 0 ? FROM_ABOVE : im.hi < 0 ? FROM_BELOW : FROM_NEITHER;
    if (!filon_box_angle(z, side, angle) && p->is_on_axis)
        *angle = within(round_up(M_PI));
    return p->is_on_axis || side != FROM_NEITHER || a->factor.re.lo > 0;
}

/* A whole power of a real step that may be 0 or negative is bounded by its size. */
static enclosure whole_power(const enclosure *a, interval exponent)
{
    if (exponent.lo == 0)
        return plain(real_box(exactly(1)));
    if (exponent.lo < 0 && !(a->factor.size.lo > 0))
        return refused(TOO_WIDE);
    enclosure y = filon_scaled_power(a, exactly(0), exponent);
    interval angle, size = y.factor.size;
    if (is_real_box(&a->factor) && has_zero(a->factor.re))
        y.factor = real_box((interval){fmod(exponent.lo, 2) == 0 ? 0 : -size.hi, size.hi});
    else if (is_real_box(&a->factor))
        y.factor =
            real_box(a->factor.re.hi < 0 && fmod(exponent.lo, 2) != 0 ? negated(size) : size);
    else if (filon_box_angle(&a->factor, FROM_ABOVE, &angle))
        y.factor = filon_box_polar(size, interval_product(angle, exponent));
    else
        y.factor = ring(size);
    return y;
}

/* The logarithm of a line that is 1 at w = 0 vanishes there. */
static bool is_log_near_one(const pass *p, const step *s)
{
    const step *l = &p->encloser->steps[s->a];
    const enclosure *start = &p->values[l->a];
    return s->operation == OP_LOG && !s->is_complex && l->operation == OP_LINE &&
           p->domain.kind != PLAIN && p->span->exponent > 0 && start->factor.re.lo == 1 &&
           start->factor.re.hi == 1;
}

static enclosure branching(pass *p, const step *s)
{
    const enclosure *a = &p->values[s->a], *b = &p->values[s->b];
    if (a->verdict || b->verdict)
        return a->verdict ? *a : *b;
    if (is_log_near_one(p, s)) {
        enclosure zero = plain(real_box(exactly(0))),
                  rise = line(p, &zero, &p->values[p->encloser->steps[s->a].b]);
        return filon_enclose_function(&p->domain, OP_LOG1P, &rise, exactly(0));
    }
    interval angle, exponent = s->operation == OP_POWER ? b->factor.re : exactly(0.5);
    if (exponent.lo == exponent.hi && exponent.lo == floor(exponent.lo))
        return whole_power(a, exponent);
    if (!angle_of(p, s, &angle))
        return refused(TOO_WIDE);
    if (s->operation != OP_LOG)
        return filon_scaled_power(a, angle, exponent);
    return isinf(angle.hi) ? refused(TOO_WIDE) : filon_scaled_log(&p->domain, a, angle);
}

/* On the axis, real(g) is (g + conj g)/2. Off it, conj g continues as conj(g(conj z)), which lies
 * in the mirror image of g's box, since the region is symmetric. */
static enclosure part_of(const pass *p, operation part, const enclosure *a)
{
    enclosure y = *a;
    const box *z = &a->factor;
    if (part == OP_CONJ) {
        y.factor = box_conjugate(z);
        return y;
    }
    interval along = part == OP_REAL ? z->re : z->im, across = part == OP_REAL ? z->im : z->re;
    y.factor =
        filon_box(along, within(p->is_on_axis ? 0 : round_up(across.hi / 2 - across.lo / 2)));
    y.factor.size.hi = lesser(y.factor.size.hi, z->size.hi);
    return y;
}

static void note_turn(pass *p, const enclosure *a, bool is_imaginary)
{
    enclosure z = filon_scaled_plain(&p->domain, a);
    interval angle = is_imaginary ? z.factor.im : z.factor.re;
    p->turn = greater(z.verdict ? 0 : angle.hi - angle.lo, p->turn);
}

static enclosure function_of(pass *p, const step *s)
{
    const enclosure *a = &p->values[s->a], *order = &p->values[s->b];
    if (a->verdict || order->verdict)
        return a->verdict ? *a : *order;
    if (p->is_on_axis &&
        (s->is_complex ? s->operation == OP_EXP : filon_function_turns(s->operation)))
        note_turn(p, a, s->is_complex);
    if (s->operation == OP_EXP)
        return filon_scaled_exp(&p->domain, a);
    enclosure y = filon_enclose_function(&p->domain, s->operation, a, order->factor.re);
    y.climb = 0;
    return y;
}

static enclosure enclose_step(pass *p, const step *s)
{
    const enclosure *a = &p->values[s->a], *b = &p->values[s->b];
    enclosure other;
    switch (s->operation) {
    case OP_LINE:
        return line(p, a, b);
    case OP_NEGATE:
        return filon_scaled_negative(a);
    case OP_ADD:
        return filon_scaled_sum(&p->domain, a, b);
    case OP_SUBTRACT:
        other = filon_scaled_negative(b);
        return filon_scaled_sum(&p->domain, a, &other);
    case OP_MULTIPLY:
        return filon_scaled_product(a, b);
    case OP_SQUARE:
        return filon_scaled_square(a);
    case OP_DIVIDE:
        other = filon_scaled_inverse(b);
        return s->a == STEP_ONE ? other : filon_scaled_product(a, &other);
    case OP_POWER:
    case OP_SQRT:
    case OP_LOG:
        return branching(p, s);
    case OP_WHERE:
        return choice(p, s);
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
        return part_of(p, s->operation, a);
    case OP_ABS:
        return absolute(p, s->a);
    case OP_SIGN:
    case OP_POSITIVE:
    case OP_FLOOR:
        return stepped(p, s);
    case OP_LOG_SIZE: /* which only lanes use */
        return refused(TOO_WIDE);
    default:
        return function_of(p, s);
    }
}

static const enclosure *run(pass p)
{
    encloser *e = p.encloser;
    for (size_t i = 0; i < e->count; i++)
        p.values[e->list[i]] = enclose_step(&p, &e->steps[e->list[i]]);
    e->turn = p.turn;
    e->has_break = p.has_break;
    return p.values;
}

static const enclosure *run_centred(pass p)
{
    encloser *e = p.encloser;
    if (!e->is_centred || p.domain.kind != PLAIN)
        return run(p);
    double middle = p.span->axis.lo / 2 + p.span->axis.hi / 2;
    span point = {{PLAIN, real_box(exactly(middle))}, .axis = exactly(middle)};
    run((pass){e, &point, point.domain, e->centres, .is_on_axis = true});
    box offsets = filon_box_plus(&p.domain.where, -middle);
    for (const step_id *id = e->list; id < e->list + e->count; id++) {
        const step *s = &e->steps[*id];
        p.values[*id] = enclose_step(&p, s);
        e->slopes[*id] = filon_slope_of(e->steps, *id, p.values, e->slopes);
        if (!is_fixed(&e->steps[s->a]) && !is_fixed(&e->steps[s->b]))
            filon_narrow(&p.values[*id], &e->centres[*id], &e->slopes[*id], &offsets);
    }
    e->turn = p.turn;
    e->has_break = p.has_break;
    return p.values;
}

domain filon_axis_of(const span *s)
{
    region_kind kind = s->domain.kind;
    bool reaches_zero = kind == AROUND_ZERO || (kind == LOGARITHMIC && isinf(s->axis.lo));
    return (domain){reaches_zero ? SLIVER : kind, real_box(s->axis)};
}

const enclosure *filon_enclose_on_axis(encloser *e, const span *s)
{
    return run_centred((pass){e, s, filon_axis_of(s), e->on_axis, .is_on_axis = true});
}

const enclosure *filon_enclose(encloser *e, const span *s)
{
    return run_centred((pass){e, s, s->domain, e->off_axis, .is_on_axis = false});
}
