/* The mesh's policy for a formula, which vouches for itself. */
#include "formula.h"

#include "mesh/sample.h"
#include "power.h"

/* A rung is of no use once its error is this part of it. */
static const double USELESS = 1e-3;
/* Where f is NaN for up to this many roundings at an end, that end was rounded outward. */
static const double SLIVER = 16;

static filon_status check_sliver(mesh *m, const region *r, bool *dropped)
{
    bool at_end = fabs(end_x(r, LOW) - m->ends[LOW].hi) <= SLIVER * resolution_of(r) ||
                  fabs(end_x(r, HIGH) - m->ends[HIGH].hi) <= SLIVER * resolution_of(r);
    if (r->spread != SPREAD_EVENLY || !at_end || r->origin.hi != 0 ||
        width_of(r) > SLIVER * resolution_of(r) ||
        m->ends[HIGH].hi - m->ends[LOW].hi < 1e3 * width_of(r) || !can_afford(m, 1))
        return FILON_OK;
    twofold_real middle = offset_at(r, 0);
    filon_complex f;
    filon_status status = filon_sample_values(m, r, 1, &middle, &f);
    *dropped = !status && isnan(f.re);
    return status;
}

static double horizon(const mesh *m, const region *r, double first)
{
    (void)m;
    return goes_outward(r) ? greater(FARTHEST_OFFSET, first * 1e20)
                           : greater(lesser(NEAREST_OFFSET, first / 1e20), DBL_MIN);
}

static bool is_of_use(const mesh *m, const panel *tail, size_t j, double size, double error)
{
    if (error <= USELESS * size)
        return true;
    /* An f that has underflowed is 0, whatever it has been multiplied by since. */
    double power = 1 + greater(m->end_powers[LOW] + m->end_powers[HIGH], 0);
    return error <= 1e3 * DBL_MIN * pow(1 + fabs(tail->offsets[j].hi), power);
}

static bool is_free_of_ripple(const mesh *m, const panel *tail, double slope)
{
    (void)m;
    (void)slope;
    return !tail->form.plan.rippled;
}

const policy filon_formula_policy = {
    .horizon = horizon,
    .is_of_use = is_of_use,
    .is_free_of_ripple = is_free_of_ripple,
    .find_power = filon_find_power,
    .check_sliver = check_sliver,
};
