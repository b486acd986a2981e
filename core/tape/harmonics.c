/* Both walks follow a step's operands as a tree, so each has a limit on the steps that it visits.
 */
#include "harmonics.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_VISITS = 200 };

typedef struct {
    tape *tape;
    harmonics *all;
    int visits;
} splitter;

static bool is_smooth(const harmonic *term)
{
    return memcmp(term->multiples, (int[MOST_PHASES]){0}, sizeof term->multiples) == 0;
}

static bool add_term(tape *t, harmonic_sum *sum, harmonic term)
{
    for (harmonic *known = sum->terms; known < sum->terms + sum->count; known++)
        if (memcmp(known->multiples, term.multiples, sizeof term.multiples) == 0) {
            known->amplitude = filon_tape_add(t, OP_ADD, known->amplitude, term.amplitude);
            return true;
        }
    if (sum->count == MOST_HARMONICS)
        return false;
    sum->terms[sum->count++] = term;
    return true;
}

/* amplitude exp(i multiple line) */
static bool add_wave(splitter *s, harmonic_sum *sum, step_id amplitude, int multiple, step_id line)
{
    harmonics *h = s->all;
    size_t at = 0;
    while (at < h->phase_count && h->phases[at] != line)
        at++;
    if (s->tape->steps[line].operation != OP_LINE || at == MOST_PHASES)
        return false;
    h->phases[at] = line;
    h->phase_count += at == h->phase_count;
    harmonic term = {amplitude, {0}};
    term.multiples[at] = multiple;
    return add_term(s->tape, sum, term);
}

/* p, if the step is written as i p with a real p; else STEP_ZERO. */
static step_id over_i(splitter *s, step_id id)
{
    tape *t = s->tape;
    const step z = t->steps[id];
    if (!z.is_complex || ++s->visits > MOST_VISITS)
        return STEP_ZERO;
    if (z.operation == OP_CONSTANT)
        return z.constant.re == 0 && z.constant.error == 0 ? tape_number(t, z.constant.im)
                                                           : STEP_ZERO;
    if (z.operation < OP_NEGATE || z.operation > OP_DIVIDE || z.operation == OP_SQUARE)
        return STEP_ZERO;
    bool is_sum = z.operation == OP_ADD || z.operation == OP_SUBTRACT;
    bool swaps = z.operation == OP_MULTIPLY && t->steps[z.b].is_complex;
    step_id p = over_i(s, swaps ? z.b : z.a), other = is_sum ? over_i(s, z.b) : swaps ? z.a : z.b;
    if (p == STEP_ZERO || t->steps[other].is_complex || (is_sum && other == STEP_ZERO))
        return STEP_ZERO;
    return filon_tape_add(t, z.operation, p, other);
}

static bool multiply(tape *t, const harmonic_sum *a, const harmonic_sum *b, harmonic_sum *y)
{
    bool fits = true;
    for (size_t i = 0; i < a->count * b->count && fits; i++) {
        harmonic term = a->terms[i / b->count];
        const harmonic *other = &b->terms[i % b->count];
        term.amplitude = filon_tape_add(t, OP_MULTIPLY, term.amplitude, other->amplitude);
        for (int j = 0; j < MOST_PHASES; j++)
            fits &= abs(term.multiples[j] += other->multiples[j]) < MOST_HARMONICS;
        fits = fits && add_term(t, y, term);
    }
    return fits;
}

static bool split_wave(splitter *s, step z, harmonic_sum *y)
{
    tape *t = s->tape;
    if (z.operation == OP_EXP)
        return add_wave(s, y, STEP_ONE, 1, over_i(s, z.a));
    step_id half = z.operation == OP_COS ? tape_number(t, 0.5) : filon_tape_constant(t, 0, -0.5, 0);
    half = z.operation == OP_SINC ? filon_tape_add(t, OP_DIVIDE, half, z.a) : half;
    return add_wave(s, y, half, 1, z.a) &&
           add_wave(s, y, z.operation == OP_COS ? half : tape_apply(t, OP_NEGATE, half), -1, z.a);
}

static bool split(splitter *s, step_id id, harmonic_sum *y)
{
    tape *t = s->tape;
    const step z = t->steps[id];
    *y = (harmonic_sum){{{id, {0}}}, 1};
    if (is_fixed(&z) || z.operation == OP_LINE)
        return true;
    harmonic_sum a, b;
    bool is_wave = z.operation == OP_SIN || z.operation == OP_COS || z.operation == OP_SINC ||
                   z.operation == OP_EXP;
    bool is_branch = z.operation == OP_POWER || z.operation == OP_SQRT || z.operation == OP_LOG ||
                     z.operation == OP_LOG1P;
    if (++s->visits > MOST_VISITS || !(is_wave || is_branch || z.operation <= OP_DIVIDE) ||
        (!is_wave && !(split(s, z.a, &a) && split(s, z.b, &b))))
        return false;
    bool b_is_smooth = !is_wave && b.count == 1 && is_smooth(b.terms);
    if (b_is_smooth && a.count == 1 && is_smooth(a.terms) && a.terms->amplitude == z.a &&
        b.terms->amplitude == z.b)
        return true;
    y->count = 0;
    if (is_wave)
        return split_wave(s, z, y);
    if (z.operation == OP_MULTIPLY || z.operation == OP_SQUARE)
        return multiply(t, &a, z.operation == OP_SQUARE ? &a : &b, y);
    bool fits = !is_branch && (z.operation != OP_DIVIDE || b_is_smooth);
    bool is_sum = z.operation == OP_ADD || z.operation == OP_SUBTRACT;
    for (harmonic *term = a.terms; term < a.terms + a.count && fits; term++) {
        term->amplitude = is_sum
                              ? term->amplitude
                              : filon_tape_add(t, z.operation, term->amplitude, b.terms->amplitude);
        fits = add_term(t, y, *term);
    }
    for (harmonic *term = b.terms; is_sum && term < b.terms + b.count && fits; term++) {
        term->amplitude = filon_tape_add(t, z.operation, STEP_ZERO, term->amplitude);
        fits = add_term(t, y, *term);
    }
    return fits;
}

/* The terms of a real step come in conjugate pairs, and one of each will do. */
static void keep_half(tape *t, harmonic_sum *sum)
{
    size_t kept = 0;
    for (harmonic *term = sum->terms; term < sum->terms + sum->count; term++) {
        int first = 0;
        for (int j = 0; j < MOST_PHASES && first == 0; j++)
            first = term->multiples[j];
        if (first > 0)
            term->amplitude = filon_tape_add(t, OP_MULTIPLY, term->amplitude, tape_number(t, 2));
        if (first >= 0)
            sum->terms[kept++] = *term;
    }
    sum->count = kept;
}

bool filon_split_harmonics(tape *t, step_id root, harmonics *h)
{
    const step z = t->steps[root];
    *h = (harmonics){.is_real_part = !z.is_complex};
    if (!split(&(splitter){t, h, 0}, z.operation == OP_REAL ? z.a : root, &h->sum))
        return false;
    if (!z.is_complex && z.operation != OP_REAL)
        keep_half(t, &h->sum);
    return h->phase_count > 0 && !t->lacks_memory;
}

step_id filon_phase_of(tape *t, const harmonics *h, const harmonic *term)
{
    step_id phase = STEP_ZERO;
    for (size_t j = 0; j < h->phase_count; j++)
        if (term->multiples[j] != 0)
            phase = filon_tape_add(
                t, OP_ADD, phase,
                filon_tape_add(t, OP_MULTIPLY, h->phases[j], tape_number(t, term->multiples[j])));
    return phase;
}

static step_id along(tape *t, step_id id, step_id origin, step_id rise, int *visits)
{
    const step z = t->steps[id];
    t->lacks_operation |= ++*visits > 4 * MOST_VISITS;
    if (is_fixed(&z) || t->lacks_operation)
        return id;
    if (z.operation == OP_LINE)
        return filon_tape_add(t, OP_ADD, filon_line_at(t, id, origin),
                              filon_tape_add(t, OP_MULTIPLY, rise, z.line.slope));
    step_id a = along(t, z.a, origin, rise, visits), b = along(t, z.b, origin, rise, visits);
    if (z.operation <= OP_DIVIDE)
        return filon_tape_add(t, z.operation, a, b);
    a = z.operation == OP_LOG1P ? filon_tape_add(t, OP_ADD, a, STEP_ONE) : a;
    step_id branch = filon_tape_append(t, (step){z.operation == OP_SQRT ? OP_SQRT : OP_LOG, a,
                                                 .is_complex = true, .avoids_cut = true});
    if (z.operation != OP_POWER)
        return branch;
    return filon_tape_append(
        t, (step){OP_POWER, a, b, branch, .is_complex = true, .avoids_cut = true});
}

step_id filon_amplitude_along(tape *t, step_id amplitude, step_id origin, step_id direction)
{
    step_id rise = filon_tape_add(t, OP_MULTIPLY, filon_tape_x(t), direction);
    return along(t, amplitude, origin, rise, &(int){0});
}
