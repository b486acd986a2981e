/* A formula as an integrand. Amplitudes are evaluated in doubles, and again in wide precision at
 * the points where their rounding would show at the accuracy that is asked for. */
#include "formula.h"

#include "bounded/mass.h"
#include "phases.h"

#include <stdlib.h>
#include <string.h>

/* An amplitude may be off by this much of the typical one on its stretch. Running bounds are some
 * ten times the true error, so a smaller figure would only waste time. A long formula gets more,
 * since its bound grows with every step though nothing cancels. */
static const double ACCURACY = 64 * DBL_EPSILON;
/* However small beside the rest, it keeps this many digits: a faint part can be the divergent one.
 */
static const double FAINT_ACCURACY = 1e-6;

/* The work of bounding a mass, for each node. */
static const double BOUND_WORK = 100;

static void count_bytes(formula_integrand *f)
{
    f->integrand.bytes = filon_program_bytes(f->program.room) +
                         4 * filon_evaluator_bytes(f->program.room) +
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

/* leeway[j] gets the relative error that will do at site j; it is infinite where f is 0. */
static void evaluate_amplitudes(formula_integrand *f, const sites *s, double *errors,
                                double *leeway)
{
    size_t count = s->at.count;
    double sizes[MAX_SITES], doubts[MAX_SITES], typical = 0, share = 1 / (double)count;
    double accuracy = fmax(ACCURACY, DBL_EPSILON * (double)f->amplitudes.step_count / 4);
    filon_evaluate(&f->amplitudes, &s->at, f->values, errors);
    for (size_t j = 0; j < count; j++) {
        weigh(f, s, errors, j, &sizes[j], &doubts[j]);
        double offset = fabs(s->at.offsets[j].hi); /* a node beside a pole is not typical */
        bool at_origin =
            s->spread == SPREAD_EVENLY && offset > 0 && offset < 1e-20 * (s->high - s->low);
        if (sizes[j] < DBL_MAX && doubts[j] < sizes[j] / 2 && !at_origin)
            typical += share * sizes[j];
    }
    for (size_t j = 0; j < count; j++) {
        double scale = greater(typical, sizes[j]);
        bool good = sizes[j] < DBL_MAX && doubts[j] <= greater(accuracy, s->accuracy) * scale &&
                    doubts[j] <= FAINT_ACCURACY * sizes[j];
        if (!good)
            filon_evaluate_again(&f->amplitudes, &s->at, j, DBL_EPSILON, f->values, errors);
        f->integrand.spared |= good && doubts[j] > accuracy * scale;
        leeway[j] = !good           ? s->accuracy
                    : sizes[j] == 0 ? INFINITY
                                    : lesser(s->accuracy * scale / sizes[j], FAINT_ACCURACY);
    }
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

static filon_status prepare(formula_integrand *f, const sites *s, const form *chosen)
{
    size_t count = s->at.count;
    wave_finder *w = &f->waves;
    filon_status status = filon_waves_split(w, chosen->plan.splitting);
    if (!status && chosen->curved && s->accuracy > 0) /* first, since it adds nodes */
        status = filon_prepare_slopes(f);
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
    filon_status status = f->interrupt(f->context) ? FILON_STOPPED : prepare(f, s, chosen);
    if (status)
        return status;
    double *errors = (double *)(f->values + f->value_room);
    double leeway[MAX_SITES];
    evaluate_amplitudes(f, s, errors, leeway);
    for (size_t i = 0; i < chosen->terms; i++) {
        describe(f, &f->waves.terms[i], &terms[i]);
        memcpy(terms[i].amplitudes, f->values + i * count, count * sizeof *f->values);
        memcpy(terms[i].errors, errors + i * count, count * sizeof *errors);
    }
    if (chosen->curved)
        filon_sample_phases(f, s, leeway, terms);
    return FILON_OK;
}

static filon_status search_formula(integrand *self, const search *s, features *found)
{
    formula_integrand *f = (formula_integrand *)self;
    return filon_scan(&f->program, f->waves.root, s, found);
}

static filon_status bound_mass(integrand *self, double low, double high, double *mass)
{
    formula_integrand *f = (formula_integrand *)self;
    charge(f->program.meter, BOUND_WORK * (double)f->waves.root);
    return filon_bound_mass(&f->program, f->waves.root, low, high, mass);
}

filon_status filon_formula_integrand_open(formula_integrand *f, const filon_formula *formula,
                                          size_t item, int (*interrupt)(void *), void *context)
{
    bool is_real = !formula->program.nodes[formula->root].is_complex;
    f->integrand = (integrand){
        choose_form, sample, search_formula, bound_mass, .bounds_errors = true, .is_real = is_real};
    f->interrupt = interrupt;
    f->context = context;
    f->derived_count = 0;
    f->amplitudes = f->atoms = f->slopes = (evaluator){.program = &f->program};
    f->values = NULL;
    f->value_room = 0;
    f->waves.tester = f->atoms;
    f->waves.store = (term_store){0};
    filon_status status = filon_program_for_item(&f->program, formula, item);
    node_id root = formula->root;
    if (!status)
        status = filon_program_reflect(&f->program, &root);
    return status ? status : filon_waves_start(&f->waves, &f->program, root);
}

void filon_formula_integrand_close(formula_integrand *f)
{
    free(f->values);
    filon_evaluator_free(&f->amplitudes);
    filon_evaluator_free(&f->atoms);
    filon_evaluator_free(&f->slopes);
    filon_waves_free(&f->waves);
    filon_program_free(&f->program);
}
