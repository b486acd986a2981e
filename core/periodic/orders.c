/* Which harmonics are kept. Harmonic n resonates with a wave of phase g where n = -g'/phase'. Those
 * within GAP of that are kept, for each wave of the slow factors, with k and the kernel's own. */
#include "work.h"

#include "formula/derivative.h"
#include "formula/waves.h"

/* A buried wave that does not share the period passes for slow below this part of its frequency. */
static const double SLOW = 1.0 / 16;
static const double SOME_T = 2.2147;

/* The derivative of a node at the spots. */
static filon_status slopes_at(periodic_work *w, node_id id, const double *x, filon_complex *slopes)
{
    node_id slope;
    filon_status status = filon_program_derivative(program_of(w), id, &slope);
    if (status || slope == NODE_ZERO)
        return status ? status : UNSUITED;
    return filon_values_at(&w->evaluator, slope, SPOTS, x, slopes) ? FILON_OK : FILON_NO_MEMORY;
}

static bool keep(periodic_work *w, double order, bool resonant)
{
    order = w->is_real ? fabs(order) : order;
    harmonic *h = w->harmonics, *end = h + w->harmonic_count;
    while (h < end && h->order < order)
        h++;
    if (h == end || h->order != order) {
        if (w->harmonic_count == MAX_HARMONICS)
            return false;
        memmove(h + 1, h, (size_t)(end - h) * sizeof *h);
        *h = (harmonic){.order = order};
        w->harmonic_count++;
    }
    h->resonant |= resonant;
    return true;
}

static bool keep_around(periodic_work *w, double least, double most)
{
    double first = floor(least - GAP) + 1, count = ceil(most + GAP) - first;
    bool kept = count <= MAX_HARMONICS && fabs(first) < FILON_MAX_PHASE / 8;
    for (int i = 0; i < count && kept; i++)
        kept = keep(w, first + i, first + i >= least - 0.5 && first + i <= most + 0.5);
    return kept;
}

static double kernel_slope(const filon_problem *problem, double x)
{
    double d = x - problem->alpha;
    return problem->wavenumber == 0 ? 0 : problem->wavenumber * (d / hypot(d, problem->offset));
}

static filon_status keep_for_zone(periodic_work *w, const wave_finder *waves, const zone *z)
{
    double x[SPOTS];
    filon_complex pace[SPOTS], slopes[MAX_ATOMS][SPOTS];
    filon_place_spots(z->ends[LOW].hi, z->ends[HIGH].hi, x);
    filon_status status = slopes_at(w, w->parts.phase, x, pace);
    for (size_t i = 0; i < waves->count && !status; i++) {
        if (!waves->oscillators[i].enclosed)
            continue;
        status = slopes_at(w, waves->tests[3 * i], x, slopes[0]);
        for (size_t j = 0; j < SPOTS && !status; j++)
            status = fabs(slopes[0][j].re) > SLOW * fabs(pace[j].re) ? UNSUITED : FILON_OK;
    }
    for (size_t a = 0; a < waves->store.atom_count && !status; a++)
        status = slopes_at(w, waves->store.atoms[a], x, slopes[a]);
    for (const wave_term *t = waves->terms; t < waves->terms + waves->term_count && !status; t++) {
        double least = INFINITY, most = -INFINITY;
        for (size_t j = 0; j < SPOTS; j++) {
            double slope = w->problem.k + (double)t->rate + kernel_slope(&w->problem, x[j]);
            for (size_t a = 0; a < waves->store.atom_count; a++)
                slope += (double)t->of_atom[a] * slopes[a][j].re;
            least = fmin(least, -slope / pace[j].re);
            most = fmax(most, -slope / pace[j].re);
        }
        status = least <= most && keep_around(w, least, most) ? FILON_OK : UNSUITED;
    }
    return status;
}

/* Splits every wave that can be. */
static filon_status split_all(wave_finder *waves)
{
    splitting all = {{0, 0}};
    for (size_t i = 0; i < waves->count; i++)
        all.by_rule[0] |= (uint64_t)waves->oscillators[i].open << i;
    filon_status status = filon_waves_split(waves, all);
    return !status && (waves->crowded || waves->store.failed) ? UNSUITED : status;
}

filon_status filon_choose_orders(periodic_work *w)
{
    wave_finder waves;
    w->harmonic_count = 0;
    filon_status status = filon_waves_start(&waves, program_of(w), filon_slow_sample(w, SOME_T));
    if (!status)
        status = split_all(&waves);
    w->slow_waves = (w->is_real ? 2 : 1) * waves.term_count;
    for (size_t i = 0; i < w->zone_count && !status; i++)
        status = keep_for_zone(w, &waves, &w->zones[i]);
    filon_waves_free(&waves);
    return status;
}
