/* By Jordan's lemma a wave's path may turn at a corner, up or down as its frequency says, if its
 * amplitude is analytic and goes to 0 in the half-plane beyond. One enclosure shows both. */
#include "turned.h"

#include "tape/harmonics.h"

/* The corner is first tried this many radians from the anchor, and then further out. */
static const double FIRST_TURN = 4;
enum { TRIES = 14 };

static step_id frequency_of(const tape *t, step_id phase)
{
    return phase == STEP_ZERO ? STEP_ZERO : t->steps[phase].line.slope;
}

static bool all_vanish(encloser *e, const harmonic_sum *sum, const step_id *phases, double u)
{
    box half_plane = filon_box((interval){-INFINITY, 0}, within(round_up(M_PI_2)));
    const enclosure *steps =
        filon_enclose(e, &(span){{LOGARITHMIC, half_plane}, half_plane.re, u, -1});
    for (size_t i = 0; i < sum->count; i++) {
        const enclosure *a = &steps[sum->terms[i].amplitude];
        if (phases[i] != STEP_ZERO &&
            (a->verdict || !vanishes(a) || !(a->factor.size.hi < INFINITY)))
            return false;
    }
    return true;
}

/* The corner's distance from the anchor, or 0. */
static double find_corner(const side *tail, const harmonic_sum *sum, const step_id *phases,
                          fixed_values *v)
{
    tape *t = v->tape;
    for (size_t i = 0; i < sum->count;
         i++) /* a fixed amplitude does not vanish, and is not enclosed */
        if (phases[i] != STEP_ZERO && is_fixed(&t->steps[sum->terms[i].amplitude]))
            return 0;
    step_id all = STEP_ZERO;
    for (size_t i = 0; i < sum->count; i++)
        all =
            filon_tape_append(t, (step){OP_ADD, all, sum->terms[i].amplitude, .is_complex = true});
    body amplitudes;
    side beyond;
    enclosure *enclosures =
        arena_take(v->memory, ENCLOSER_ARRAYS * ((size_t)all + 1) * sizeof *enclosures);
    if (!enclosures || !filon_body_make(&amplitudes, t, all, v->memory) ||
        !filon_side_make(&beyond, &amplitudes, tail->anchor, tail->length, v))
        return 0;
    encloser e = encloser_in(enclosures, (size_t)all + 1);
    row_range rows = {0, v->rows};
    filon_side_bind(&beyond, v, rows, &e);
    double fastest = 0;
    for (size_t i = 0; i < sum->count; i++)
        fastest =
            greater(filon_fixed_hull(v, frequency_of(t, phases[i]), rows).factor.size.hi, fastest);
    for (int tries = 0; tries < TRIES && fastest > 1e-100 && fastest < 1e100; tries++)
        if (all_vanish(&e, sum, phases, ldexp(FIRST_TURN / fastest, tries)))
            return ldexp(FIRST_TURN / fastest, tries);
    return 0;
}

/* A term's integrand on its ray, in the distance from the corner. A frequency of 0 has no sign, and
 * gives NaN. */
static step_id on_ray(fixed_values *v, step_id amplitude, step_id phase, step_id corner,
                      step_id away)
{
    tape *t = v->tape;
    if (phase == STEP_ZERO)
        return filon_amplitude_along(t, amplitude, corner, away);
    step_id frequency = frequency_of(t, phase), i = filon_tape_constant(t, 0, 1, 0);
    enclosure range = filon_fixed_hull(v, frequency, (row_range){0, v->rows});
    step_id size = tape_apply(t, OP_ABS, frequency);
    step_id sign = range.verdict || has_zero(range.factor.re)
                       ? filon_tape_add(t, OP_DIVIDE, frequency, size)
                       : tape_number(t, copysign(1, range.factor.re.lo));
    step_id direction = filon_tape_add(t, OP_MULTIPLY, sign, i);
    step_id at_corner =
        tape_apply(t, OP_EXP, filon_tape_add(t, OP_MULTIPLY, filon_line_at(t, phase, corner), i));
    step_id factor =
        filon_tape_add(t, OP_MULTIPLY, at_corner, filon_tape_add(t, OP_MULTIPLY, direction, away));
    step_id decay = filon_tape_add(t, OP_MULTIPLY, filon_tape_x(t), tape_apply(t, OP_NEGATE, size));
    step_id moved = filon_tape_add(t, OP_MULTIPLY,
                                   filon_amplitude_along(t, amplitude, corner, direction), factor);
    return filon_tape_add(t, OP_MULTIPLY, moved, tape_apply(t, OP_EXP, decay));
}

static void turn(layout *l, segment *s, const harmonics *h, const step_id *phases, fixed_values *v)
{
    tape *t = v->tape;
    const side tail = s->near;
    double distance = find_corner(&tail, &h->sum, phases, v);
    body *b = distance > 0 ? arena_take(v->memory, sizeof *b) : NULL;
    if (!b)
        return;
    step_id length = filon_tape_add(t, OP_MULTIPLY, tail.length, tape_number(t, distance));
    step_id corner = filon_tape_add(t, OP_ADD, tail.anchor.place, length), root = STEP_ZERO;
    for (size_t i = 0; i < h->sum.count; i++)
        root = filon_tape_add(t, OP_ADD, root,
                              on_ray(v, h->sum.terms[i].amplitude, phases[i], corner, tail.length));
    root = h->is_real_part && t->steps[root].is_complex ? tape_apply(t, OP_REAL, root) : root;
    segment head = {FINITE, .far.anchor.place = corner}, ray = {.kind = UNBOUNDED};
    if (t->lacks_operation || !filon_body_make(b, t, root, v->memory) ||
        !filon_side_make(&ray.near, b, (anchor){.place = STEP_ZERO}, STEP_ONE, v) ||
        !filon_side_make(&head.near, tail.body, tail.anchor, length, v))
        return;
    *s = head;
    l->segments[l->count++] = ray;
    l->is_turned = true;
}

void filon_turn_tails(layout *l, fixed_values *v)
{
    const body *b = l->segments[0].near.body;
    size_t count = l->count, unbounded = 0;
    for (size_t i = 0; i < count; i++)
        unbounded += l->segments[i].kind == UNBOUNDED;
    harmonics h;
    if (!b->has_wave || unbounded == 0 || !filon_split_harmonics(v->tape, b->root, &h))
        return;
    step_id phases[MOST_HARMONICS];
    for (size_t i = 0; i < h.sum.count; i++)
        phases[i] = filon_phase_of(v->tape, &h, &h.sum.terms[i]);
    for (size_t i = 0; i < count && !v->tape->lacks_memory; i++)
        if (l->segments[i].kind == UNBOUNDED)
            turn(l, &l->segments[i], &h, phases, v);
    v->tape->lacks_operation = false;
}
