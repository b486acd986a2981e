/* A singular point that nothing has named, found from samples alone.
 *
 * Halving whole panels costs forty evaluations for each bit of its place, and stops 200 roundings
 * short of it. Following the largest second difference costs two, and ends at the very double. */
#include "locate.h"

#include "mesh/replace.h"
#include "mesh/sample.h"

enum { MOST_HALVINGS = 64, SMOOTH_HALVINGS = 4 };
/* Bisection is tried after this many cuts in a row toward one trouble, and then at every eighth. */
enum { INNER_STRIKES = 2 };

static double bend_at(const filon_complex *f)
{
    double kink =
        size_of((filon_complex){f[0].re - 2 * f[1].re + f[2].re, f[0].im - 2 * f[1].im + f[2].im});
    return isnan(kink) ? INFINITY : kink;
}

static filon_status sample_at(mesh *m, const region *r, double x, filon_complex *f)
{
    twofold_real offset = offset_of(r, twofold_of(x));
    return filon_sample_values(m, r, 1, &offset, f);
}

/* The three points become the half of them, left, middle or right, that bends most. */
static filon_status halve(mesh *m, const region *r, double *x, filon_complex *f, double *kink)
{
    double fine[] = {x[0], x[0] / 2 + x[1] / 2, x[1], x[1] / 2 + x[2] / 2, x[2]};
    filon_complex values[] = {f[0], f[0], f[1], f[1], f[2]};
    filon_status status = sample_at(m, r, fine[1], &values[1]);
    if (!status)
        status = sample_at(m, r, fine[3], &values[3]);
    int best = 1;
    for (int i = 0; i < 3; i += 2)
        if (!is_finite(values[i + 1]) || bend_at(values + i) > bend_at(values + best))
            best = i;
    for (int i = 0; i < 3; i++) {
        x[i] = fine[best + i];
        f[i] = values[best + i];
    }
    *kink = bend_at(f);
    return status;
}

/* A smooth f bends a quarter as much at each halving. Where that keeps up, there is no point. */
static filon_status bisect(mesh *m, const panel *p, twofold_real *offset, double *sliver,
                           bool *found)
{
    const region *r = &p->region;
    *found = false;
    if (!can_afford(m, 3 + 2 * MOST_HALVINGS + 8 * cost_of_panel(SPLIT_DEGREE)))
        return FILON_OK;
    /* On a binary grid, so that every halving is exact. */
    double low = place_of(r, offset_at(r, p->diagnosis.trouble_low)).hi;
    double high = place_of(r, offset_at(r, p->diagnosis.trouble_high)).hi;
    double step = exp2(ceil(log2(high - low))), centre = step * round((low / 2 + high / 2) / step);
    double x[] = {centre - step, centre, centre + step}, kink = INFINITY;
    filon_complex f[3];
    filon_status status = FILON_OK;
    if (!(step > 0 && x[0] >= m->ends[LOW].hi && x[2] <= m->ends[HIGH].hi))
        return FILON_OK;
    for (int i = 0; i < 3 && !status; i++)
        status = sample_at(m, r, x[i], &f[i]);

    int smooth = 0;
    for (int i = 0; i < MOST_HALVINGS && !status && smooth < SMOOTH_HALVINGS; i++) {
        if (!is_finite(f[1]) || nextafter(x[1], x[2]) == x[2] ||
            kink <= 16 * DBL_EPSILON * size_of(f[1]))
            break;
        double before = kink;
        status = halve(m, r, x, f, &kink);
        smooth = fabs(before - 4 * kink) < 0.4 * kink ? smooth + 1 : 0;
    }
    *offset = offset_of(r, twofold_of(x[1]));
    *sliver =
        is_finite(f[1]) ? lesser(kink + distance_between(f[0], f[2]), DBL_MAX) * (x[2] - x[1]) : 0;
    *found = !status && smooth < SMOOTH_HALVINGS && holds(r, *offset);
    return status;
}

/* Whether x, a place where f is apt to be singular, lies within the trouble. */
static bool is_suspect(const mesh *m, const panel *p, double x, twofold_real *offset)
{
    const region *r = &p->region;
    *offset = offset_of(r, twofold_of(x));
    if (!holds(r, *offset))
        return false;
    double position = position_of(r, *offset);
    return position >= p->diagnosis.trouble_low && position <= p->diagnosis.trouble_high &&
           filon_can_cut_at(m, r, *offset);
}

filon_status filon_locate(mesh *m, const panel *p, twofold_real *offset, double *sliver,
                          bool *found)
{
    *found = is_suspect(m, p, 0, offset) || is_suspect(m, p, m->landmark, offset);
    bool inner = p->diagnosis.trouble_low > -1 && p->diagnosis.trouble_high < 1;
    if (*found || !inner || p->lineage.strikes % 8 != INNER_STRIKES)
        return FILON_OK;
    return bisect(m, p, offset, sliver, found);
}
