/* Whether f is u^p (1 + b u + ...) at a distance u from a point, with p > 0. One panel then takes
 * it, with the power in its moments, and probes hold it to that down to the last doubles.
 *
 * A negative power is left to a tail. Much of its integral can lie nearer than any sample, and only
 * a tail's law says how far that may be trusted. */
#include "kink.h"

#include "mesh/sample.h"

enum { SAMPLES = 3 };
/* The samples lie in these ratios: beside a point that is not 0, and where there is more room. */
static const double CRAMPED_RATIO = 0x1p10, WIDE_RATIO = 0x1p75, WIDE_DEPTH = 0x1p-250;
/* The most that b may be, over the width; and the farthest that a sample may lie, in widths. */
static const double STEEPEST = 100, FARTHEST = 1e-6;
/* A lower power is too like a jump, and a higher one is so nearly smooth that cuts are as quick. */
static const double LOWEST_POWER = 0.01, HIGHEST_POWER = 4;

/* The exponents are taken apart, so that the logarithms lose nothing to their size. */
static double power_between(const twofold_real *offsets, const filon_complex *f)
{
    int of_f, of_u;
    double rise = frexp(size_of(f[1]) / size_of(f[0]), &of_f);
    double run = frexp(offsets[1].hi / offsets[0].hi, &of_u);
    return (of_f + log2(rise)) / (of_u + log2(run));
}

filon_status filon_find_kink(mesh *m, const region *r, double *power)
{
    double start = start_of_tail(r), ratio = misses_nodes(m, r) ? CRAMPED_RATIO : WIDE_RATIO;
    double u = misses_nodes(m, r) ? nearest_offset(r) : WIDE_DEPTH * start;
    twofold_real offsets[SAMPLES];
    filon_complex f[SAMPLES];
    for (int j = 0; j < SAMPLES; j++, u *= ratio)
        offsets[j] = misses_nodes(m, r) ? on_doubles(r, twofold_of(u)) : twofold_of(u);
    double reach = offsets[SAMPLES - 1].hi / start;
    if (m->f->own_phase || !(reach <= FARTHEST) || fabs(offsets[0].hi) < FILON_MIN_WIDTH)
        return FILON_OK;
    filon_status status = filon_sample_values(m, r, SAMPLES, offsets, f);
    if (status || !(size_of(f[0]) > DBL_MIN / DBL_EPSILON))
        return status;

    /* b shows `ratio` times as much in the outer pair as in the inner, and so can be taken out. */
    double inner = power_between(offsets, f), outer = power_between(offsets + 1, f + 1);
    double found = inner - (outer - inner) / (ratio - 1);
    if (fabs(outer - inner) <= STEEPEST * reach + 16 * DBL_EPSILON && found >= LOWEST_POWER &&
        found <= HIGHEST_POWER && fabs(found - round(found)) > 1e-6)
        *power = found;
    return FILON_OK;
}
