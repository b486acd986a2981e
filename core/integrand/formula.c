/* A formula as an integrand. Amplitudes are evaluated in doubles, and again in wide precision at
 * the points where their rounding would show. Phases always take wide precision, since an error of
 * one part in 1e16 is 1e-7 of a radian at 1e9. */
#include "formula.h"

#include <stdlib.h>
#include <string.h>

/* An amplitude may be off by this much of the typical one on its stretch. Running bounds are some
 * ten times the true error, so a smaller figure would only waste time. A long formula gets more,
 * since its bound grows with every step though nothing cancels. */
static const double ACCURACY = 64 * DBL_EPSILON;
/* However small beside the rest, it keeps this many digits: a faint part can be the divergent one.
 */
static const double FAINT_ACCURACY = 1e-6;
/* Slopes come from three points this much of the stretch apart, in wide precision. */
static const double STEP = WIDE_EPSILON < 1e-30 ? 0x1p-32 : 0x1p-21;

/* Sums of phases must not overflow. */
static const double LARGEST_PHASE = 1e290;

static void count_bytes(formula_integrand *f)
{
    f->integrand.bytes = filon_program_bytes(f->program.room) +
                         3 * filon_evaluator_bytes(f->program.room) +
                         f->waves.store.room * sizeof(wave_term) +
                         f->value_room * (sizeof(filon_complex) + sizeof(double));
}

static filon_status choose_form(integrand *self, const sites *s, form *chosen)
{
    formula_integrand *f = (formula_integrand *)self;
    wave_finder *w = &f->waves;
    wave_plan *plan = &chosen->plan;
    filon_status status = filon_waves_choose(w, &s->at, s->spread == SPREAD_TO_LIMIT, plan);
    if (!status)
        status = filon_waves_split(w, plan->splitting);
    if (w->terms == &w->whole && (plan->splitting.by_rule[0] | plan->splitting.by_rule[1]))
        *plan = (wave_plan){.cut = plan->cut, .rippled = true};
    chosen->terms = w->term_count;
    chosen->curved = w->store.atom_count > 0;
    count_bytes(f);
    return status;
}

/* The size of all terms at site j and of their errors, as they count in an integral. */
static void weigh(const formula_integrand *f, const sites *s, const double *errors, size_t j,
                  double *size, double *error)
{
    *size = *error = 0;
    for (size_t at = j; at < f->waves.term_count * s->at.count; at += s->at.count) {
        *size += fabs(f->values[at].re) + fabs(f->values[at].im);
        *error += errors[at] < 64 * DBL_MIN ? 0 : errors[at];
    }
    double weight = s->spread == SPREAD_EVENLY ? 1 : fabs(s->at.offsets[j].hi);
    *size *= weight;
    *error *= weight;
}

static void evaluate_amplitudes(formula_integrand *f, const sites *s, double *errors)
{
    size_t count = s->at.count;
    double sizes[MAX_SITES], doubts[MAX_SITES], typical = 0, share = 1 / (double)count;
    double accuracy = fmax(ACCURACY, DBL_EPSILON * (double)f->amplitudes.step_count / 4);
    filon_evaluate(&f->amplitudes, &s->at, f->values, errors);
    for (size_t j = 0; j < count; j++) {
        weigh(f, s, errors, j, &sizes[j], &doubts[j]);
        if (sizes[j] < DBL_MAX && doubts[j] < sizes[j] / 2)
            typical += share * sizes[j];
    }
    for (size_t j = 0; j < count; j++) {
        double allowed = accuracy * (typical > sizes[j] ? typical : sizes[j]);
        if (!(sizes[j] < DBL_MAX && doubts[j] <= allowed && doubts[j] <= FAINT_ACCURACY * sizes[j]))
            filon_evaluate_again(&f->amplitudes, &s->at, j, f->values, errors);
    }
}

/* Each atom's value and slope at site j. The slope is one-sided, since f may end or break there. */
static void evaluate_atoms(formula_integrand *f, const sites *s, size_t j, ball *values,
                           ball *slopes)
{
    double offset = s->at.offsets[j].hi;
    double step = STEP * (s->spread == SPREAD_EVENLY ? s->high - s->low : fabs(offset));
    step = offset + 4 * step < s->high ? step : -step;
    wide at = wide_of(s->at.offsets[j]), stride = step, inverse = 0.5 / stride;
    size_t atoms = f->waves.store.atom_count;
    /* (4 (g1 - g0) - (g2 - g0))/(2 step) */
    for (int i = 0; i < 3; i++, at += stride) {
        filon_evaluate_precisely(&f->atoms, s->at.origin, at);
        for (size_t a = 0; a < atoms; a++) {
            const ball *value = precise_value(&f->atoms, a);
            if (i == 0)
                values[a] = *value;
            else if (i == 1)
                slopes[a].re = 4 * (value->re - values[a].re);
            else
                slopes[a] = (ball){(slopes[a].re - (value->re - values[a].re)) * inverse, 0,
                                   4 * fmaxl(value->error, values[a].error) / fabs(step)};
        }
    }
}

static bend bend_of(const term_store *store, const wave_term *t, const ball *values,
                    const ball *slopes)
{
    wide phase = 0, slope = 0;
    long double error = 0, slope_error = 0;
    for (size_t a = 0; a < store->atom_count; a++) {
        if (is_zero(t->of_atom[a]))
            continue;
        long double times = wide_size(t->of_atom[a]);
        phase += t->of_atom[a] * values[a].re;
        slope += t->of_atom[a] * slopes[a].re;
        error += times * (values[a].error + (store->blur + 0x1p-104) * ball_size(&values[a]));
        slope_error += times * (slopes[a].error + 64 * STEP * STEP * ball_size(&slopes[a]));
    }
    bend b = {twofold_from_wide(phase), (long double)slope, (double)error, 0};
    if (isinf(b.phase.hi) && !isfinite(b.slope))
        b.slope = copysignl(LDBL_MAX / 2, b.phase.hi);
    else if (b.slope != 0)
        b.slope_blur = (double)(slope_error / fabsl(b.slope));
    if (fabs(b.phase.hi) > LARGEST_PHASE)
        b = (bend){{0, 0}, b.slope, INFINITY, b.slope_blur};
    return b;
}

static bool is_opposite(const term_store *store, const wave_term *t, const wave_term *u)
{
    size_t a = 0;
    while (a < store->atom_count && t->of_atom[a] == -u->of_atom[a])
        a++;
    return a == store->atom_count;
}

static void describe(const formula_integrand *f, const wave_term *own, term *t)
{
    t->rate = twofold_from_wide(own->rate);
    t->rate_error = own->rate_error + (t->rate.lo != 0 ? 0x1p-104 * fabs(t->rate.hi) : 0);
    wide leading = own->rate;
    t->curved = false;
    for (size_t a = 0; a < f->waves.store.atom_count; a++) {
        t->curved |= !is_zero(own->of_atom[a]);
        leading = is_zero(leading) ? own->of_atom[a] : leading;
    }
    t->mirrored = f->integrand.is_real && !is_zero(leading) && leading < 0;
}

static filon_status prepare(formula_integrand *f, size_t count, const form *chosen)
{
    wave_finder *w = &f->waves;
    filon_status status = filon_waves_split(w, chosen->plan.splitting);
    if (status || w->term_count != chosen->terms) /* its nodes were made once, so they fit again */
        return FILON_NO_MEMORY;
    if (f->value_room < count * w->term_count) {
        free(f->values);
        f->values = malloc(2 * count * w->term_count * (sizeof(filon_complex) + sizeof(double)));
        f->value_room = f->values ? 2 * count * w->term_count : 0;
    }
    bool same =
        f->amplitudes.output_count == w->term_count && f->amplitudes.room == f->program.room;
    for (size_t i = 0; i < w->term_count; i++) {
        same = same && f->outputs[i] == w->terms[i].amplitude;
        f->outputs[i] = w->terms[i].amplitude;
    }
    if (!f->values || (!same && filon_evaluator_choose(&f->amplitudes, f->outputs, w->term_count)))
        return FILON_NO_MEMORY;
    return chosen->curved ? filon_evaluator_choose(&f->atoms, w->store.atoms, w->store.atom_count)
                          : FILON_OK;
}

static filon_status sample(integrand *self, const sites *s, const form *chosen, term *terms)
{
    formula_integrand *f = (formula_integrand *)self;
    size_t count = s->at.count;
    filon_status status = f->interrupt(f->context) ? FILON_STOPPED : prepare(f, count, chosen);
    if (status)
        return status;
    double *errors = (double *)(f->values + f->value_room);
    evaluate_amplitudes(f, s, errors);
    for (size_t i = 0; i < chosen->terms; i++) {
        describe(f, &f->waves.terms[i], &terms[i]);
        memcpy(terms[i].amplitudes, f->values + i * count, count * sizeof *f->values);
        memcpy(terms[i].errors, errors + i * count, count * sizeof *errors);
    }
    for (size_t j = 0; j < count && chosen->curved; j++) {
        ball values[MAX_ATOMS], slopes[MAX_ATOMS];
        evaluate_atoms(f, s, j, values, slopes);
        for (size_t i = 0; i < chosen->terms; i++) {
            bend *b = &terms[i].bends[j];
            if (i > 0 && is_opposite(&f->waves.store, &f->waves.terms[i], &f->waves.terms[i - 1])) {
                *b = terms[i - 1].bends[j];
                *b = (bend){twofold_negative(b->phase), -b->slope, b->error, b->slope_blur};
            } else {
                *b = bend_of(&f->waves.store, &f->waves.terms[i], values, slopes);
            }
            if (isnan(b->phase.hi + b->slope))
                terms[i].amplitudes[j].re = NAN;
        }
    }
    return FILON_OK;
}

static filon_status search_formula(integrand *self, const search *s, features *found)
{
    formula_integrand *f = (formula_integrand *)self;
    return filon_scan(&f->program, f->waves.root, s, found);
}

filon_status filon_formula_integrand_open(formula_integrand *f, const filon_formula *formula,
                                          size_t item, int (*interrupt)(void *), void *context)
{
    bool is_real = !formula->program.nodes[formula->root].is_complex;
    f->integrand =
        (integrand){choose_form, sample, search_formula, .bounds_errors = true, .is_real = is_real};
    f->interrupt = interrupt;
    f->context = context;
    f->amplitudes = f->atoms = (evaluator){.program = &f->program};
    f->values = NULL;
    f->value_room = 0;
    f->waves.tester = f->atoms;
    f->waves.store = (term_store){0};
    filon_status status = filon_program_for_item(&f->program, formula, item);
    return status ? status : filon_waves_start(&f->waves, &f->program, formula->root);
}

void filon_formula_integrand_close(formula_integrand *f)
{
    free(f->values);
    filon_evaluator_free(&f->amplitudes);
    filon_evaluator_free(&f->atoms);
    filon_waves_free(&f->waves);
    filon_program_free(&f->program);
}
