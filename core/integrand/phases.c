/* An error of one part in 1e16 is 1e-7 of a radian at 1e9. So a phase and its slope are taken in
 * doubles only where their bounds allow, and else in wide precision. */
#include "phases.h"

#include "formula/derivative.h"

enum { AT_ONCE = 48 }; /* sites */

/* Where the amplitude is 0, a slope need only tell a fast wave from a slow one. */
static const double ROUGHEST_SLOPE = 1e-6;
/* Slopes come from three points this much of the stretch apart, in wide precision. */
static const double STEP = WIDE_EPSILON < 1e-30 ? 0x1p-32 : 0x1p-21;

/* Sums of phases must not overflow. */
static const double LARGEST_PHASE = 1e290;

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

filon_status filon_prepare_slopes(formula_integrand *f)
{
    const term_store *store = &f->waves.store;
    bool same = f->derived_count == store->atom_count && f->slopes.room == f->program.room;
    for (size_t a = 0; a < store->atom_count; a++) {
        if (a < f->derived_count && f->derived[a][0] == store->atoms[a])
            continue;
        same = false;
        f->derived[a][0] = store->atoms[a];
        if (filon_program_derivative(&f->program, store->atoms[a], &f->derived[a][1]))
            return FILON_NO_MEMORY;
    }
    f->derived_count = store->atom_count;
    return same ? FILON_OK
                : filon_evaluator_choose(&f->slopes, (const node_id *)f->derived,
                                         2 * f->derived_count);
}

static bool has_slopes(const formula_integrand *f)
{
    for (size_t a = 0; a < f->derived_count; a++)
        if (f->derived[a][1] == NODE_ZERO)
            return false;
    return true;
}

/* The atoms and their slopes in doubles, at some of the sites: a row of `count` for each. */
typedef struct {
    size_t count;
    filon_complex values[2 * MAX_ATOMS * AT_ONCE];
    double errors[2 * MAX_ATOMS * AT_ONCE];
} atom_rows;

/* Sets the bends at site j from column `at`, and returns whether they will do. */
static bool bend_in_doubles(const formula_integrand *f, const atom_rows *rows, size_t at,
                            double leeway, size_t j, term *terms)
{
    const term_store *store = &f->waves.store;
    for (size_t i = 0; i < f->waves.term_count; i++) {
        double sums[2] = {0, 0}, errors[2] = {0, 0}; /* of the phase and of its slope */
        for (size_t a = 0; a < store->atom_count; a++) {
            double times = (double)f->waves.terms[i].of_atom[a];
            for (size_t row = 0; row < 2 && times != 0; row++) {
                size_t cell = (2 * a + row) * rows->count + at;
                double part = times * rows->values[cell].re;
                sums[row] += part;
                errors[row] += fabs(times) * rows->errors[cell] +
                               (store->blur + DBL_EPSILON) * fabs(part) +
                               DBL_EPSILON / 2 * fabs(sums[row]);
            }
        }
        double blur = errors[1] == 0 ? 0 : errors[1] / fabs(sums[1]);
        if (!(errors[0] <= leeway && blur <= lesser(leeway, ROUGHEST_SLOPE) &&
              fabs(sums[0]) <= LARGEST_PHASE))
            return false;
        terms[i].bends[j] = (bend){twofold_of(sums[0]), sums[1], errors[0], blur};
    }
    return true;
}

static void bend_precisely(formula_integrand *f, const sites *s, size_t j, term *terms)
{
    const wave_finder *w = &f->waves;
    ball values[MAX_ATOMS], slopes[MAX_ATOMS];
    evaluate_atoms(f, s, j, values, slopes);
    for (size_t i = 0; i < w->term_count; i++) {
        bend *b = &terms[i].bends[j];
        if (i > 0 && is_opposite(&w->store, &w->terms[i], &w->terms[i - 1])) {
            *b = terms[i - 1].bends[j];
            *b = (bend){twofold_negative(b->phase), -b->slope, b->error, b->slope_blur};
        } else {
            *b = bend_of(&w->store, &w->terms[i], values, slopes);
        }
        if (isnan(b->phase.hi + b->slope))
            terms[i].amplitudes[j].re = NAN;
    }
}

void filon_sample_phases(formula_integrand *f, const sites *s, const double *leeway, term *terms)
{
    bool cheaply = s->accuracy > 0 && has_slopes(f);
    atom_rows rows;
    for (size_t j = 0; j < s->at.count; j++) {
        if (cheaply && j % AT_ONCE == 0) {
            rows.count = s->at.count - j < AT_ONCE ? s->at.count - j : AT_ONCE;
            filon_evaluate(&f->slopes, &(abscissae){s->at.origin, rows.count, s->at.offsets + j},
                           rows.values, rows.errors);
        }
        if (cheaply && bend_in_doubles(f, &rows, j % AT_ONCE, leeway[j], j, terms))
            f->integrand.spared = true;
        else
            bend_precisely(f, s, j, terms);
    }
}
