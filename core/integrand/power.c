/* Whether f is a pure power of the distance from a singular end, deep down. If it is that power
 * times a smooth function, one panel takes it, with the power in its moments. */
#include "power.h"

#include "mesh/sample.h"

/* A higher power is so nearly smooth that a tail is as quick. */
static const double HIGHEST_POWER = 4;
/* The most that the deeper samples may depart from the power by. */
static const double DEPARTURE = 1e-13;

/* Its panel's series is the real test. The deep samples, which are only noise beside a zero of a
 * special function, must just not show anything stronger than a pole. If the two sides
 * differ there, they are left to tails, which know their noise. */
static filon_status find_pole(mesh *m, const region *r, double *power)
{
    double start = start_of_tail(r), residues[3];
    twofold_real offsets[] = {twofold_of(0x1p-24 * start), twofold_of(0x1p-30 * start),
                              twofold_of(copysign(NEAREST_OFFSET, start)),
                              twofold_of(copysign(NEAREST_OFFSET, -start))};
    filon_complex f[4];
    filon_status status = filon_sample_values(m, r, 4, offsets, f);
    for (size_t j = 0; j < 3 && !status; j++)
        residues[j] = size_of(f[j]) * fabs(offsets[j].hi);
    if (status || (residues[2] > 0.999 * residues[1] &&
                   distance_between(f[2], (filon_complex){-f[3].re, -f[3].im}) >
                       8 * DBL_EPSILON * size_of(f[2])))
        return status;
    if (fabs(residues[1] - residues[0]) < 1e-3 * residues[1] &&
        (residues[2] < 1.001 * residues[1] || !is_finite(f[2])) &&
        fabs(start) * POWER_DEPTH > NEAREST_OFFSET)
        *power = -1;
    return status;
}

static filon_status find_integrable(mesh *m, const region *r, double *power)
{
    /* As parts of the width. The power comes from the first two; the last is at the horizon. */
    const double DEPTHS[POWER_SAMPLES] = {POWER_DEPTH, 0x1p-228, 0x1p-164, 0x1p-400, 0};
    double start = start_of_tail(r);
    twofold_real offsets[POWER_SAMPLES];
    filon_complex f[POWER_SAMPLES];
    if (fabs(start) * DEPTHS[POWER_SAMPLES - 2] < NEAREST_OFFSET)
        return FILON_OK;
    for (size_t j = 0; j < POWER_SAMPLES; j++)
        offsets[j] =
            twofold_of(DEPTHS[j] > 0 ? start * DEPTHS[j] : copysign(NEAREST_OFFSET, start));
    filon_status status = filon_sample_values(m, r, POWER_SAMPLES, offsets, f);
    if (status || !(size_of(f[1]) > DBL_MIN / DBL_EPSILON))
        return status;

    int whole;
    double ratio = frexp(size_of(f[1]) / size_of(f[0]), &whole);
    double found = (whole + log2(ratio)) / log2(DEPTHS[1] / DEPTHS[0]);
    if (!(found > -1 + DEPARTURE && found <= HIGHEST_POWER))
        return FILON_OK;
    for (size_t j = 1; j < POWER_SAMPLES; j++) {
        double fall = pow(offsets[j].hi / offsets[0].hi, found);
        filon_complex law = {fall * f[0].re, fall * f[0].im};
        if (!(distance_between(f[j], law) <= DEPARTURE * size_of(law) + DBL_MIN / DBL_EPSILON))
            return FILON_OK;
    }
    *power = found;
    return FILON_OK;
}

/* A pole goes into the moments in the place of a kernel, so beside a kernel it is left to a tail.
 */
filon_status filon_find_power(mesh *m, const region *r, double *power)
{
    bool takes_pole = m->options->principal && isnan(m->landmark) && is_inside(m, r->origin);
    filon_status status = takes_pole ? find_pole(m, r, power) : FILON_OK;
    return status || *power == -1 ? status : find_integrable(m, r, power);
}
