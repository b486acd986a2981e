#include "noise.h"

#include "mesh/diagnose.h"
#include "mesh/policy.h"
#include "mesh/sample.h"
#include "mesh/tail.h"

/* Replaces `count` values by their differences of this order, and returns their mean size. */
static double differences(int count, int order, filon_complex *f)
{
    for (int n = 1; n <= order; n++)
        for (int j = 0; j + n < count; j++)
            f[j] = (filon_complex){f[j + 1].re - f[j].re, f[j + 1].im - f[j].im};
    double sum = 0;
    for (int j = 0; j + order < count; j++)
        sum += size_of(f[j]);
    return sum / (count - order);
}

/* Over so short a stretch, sixth differences remove any oscillation that the budget could resolve,
 * and multiply noise by 30. */
filon_status filon_test_for_noise(mesh *m, panel *p)
{
    enum { POINTS = 10, ORDER = 6 };
    series *s = p->series;
    const spectrum *c = &s->spectrum;
    bool stalled = p->diagnosis.patched ||
                   (p->lineage.roughness > 0 && s->roughness > p->lineage.roughness / 2);
    bool candidate = p->diagnosis.patched ? p->diagnosis.localised && s->shape != RESOLVED
                                          : s->shape >= FAINT && !has_singular_end(p);
    /* Roughness that a check point raised is not the series' own. */
    if (!candidate || !stalled || s->roughness > NOISY * c->total ||
        s->roughness > c->third + c->top || !can_afford(m, POINTS))
        return FILON_OK;
    /* By a patch's nearest node; but well clear of other trouble, which may be a pole. */
    double centre = p->diagnosis.trouble_low / 2 + p->diagnosis.trouble_high / 2,
           inward = centre < 0 ? 1 : -1;
    double start = offset_at(&p->region, centre + inward * (p->diagnosis.patched ? 0.01 : 0.2)).hi;
    double scale = p->region.spread == SPREAD_EVENLY ? 1 : fabs(start);
    double spacing =
        2.71828e-5 * (p->region.spread == SPREAD_EVENLY ? width_of(&p->region) : scale);
    twofold_real offsets[POINTS];
    filon_complex f[POINTS];
    for (int j = 0; j < POINTS; j++)
        offsets[j] = twofold_of(start + inward * j * spacing);
    filon_status status = filon_sample_values(m, &p->region, POINTS, offsets, f);
    double noise = scale * differences(POINTS, ORDER, f) / 30;
    if (!status && noise > c->level * sqrt((double)p->N) / 8 && isfinite(noise)) {
        s->shape = RESOLVED;
        s->mass = greater(s->mass, c->total * extent_of(&p->region) / 8); /* so not lopsided */
        filon_take_stock(p);
    }
    return status;
}

/* Cancellation in f shows as noise that grows with the depth, and ends in zeros or in nonsense that
 * would contradict any law. It is caught while it is still small: noise has larger sixth
 * differences than third ones, and an oscillation that the points resolve has smaller. */
filon_status filon_seek_noise(mesh *m, panel *p)
{
    enum { POINTS = 9 };
    static const double STRIDE = 2, SPACING = 0x1p-12, FAINTEST = 1e-8, LOUDEST = 1e-2;
    const region *r = &p->region;
    double room = lesser(filon_tail_room(m, r, &p->lineage), 2 * m->policy->dense_depth);
    p->lineage.noise_sought = true;
    for (int step = 1; step * STRIDE < room && can_afford(m, POINTS + MAX_RUNGS); step++) {
        /* On a binary grid, so that the spacing is exact. */
        double offset = offset_at_depth(r, step * STRIDE), x = place_of(r, twofold_of(offset)).hi;
        double unit = exp2(logb(x) - 52),
               spacing = unit * (2 * floor(SPACING * fabs(offset) / unit / 2) + 1);
        twofold_real offsets[POINTS];
        filon_complex f[POINTS];
        if (spacing * POINTS > fabs(offset) / 100)
            break;
        for (int j = 0; j < POINTS; j++)
            offsets[j] = offset_of(r, twofold_of(x + j * spacing));
        filon_status status = filon_sample_values(m, r, POINTS, offsets, f);
        if (status)
            return status;
        double size = size_of(f[POINTS / 2]), third = differences(POINTS, 3, f);
        double sixth = differences(POINTS - 3, 3, f), noise = sixth / 30 / size;
        if (noise > FAINTEST && noise < LOUDEST && sixth > third / 2) {
            p->lineage.horizon = fabs(offset);
            p->lineage.horizon_noise = noise;
        }
        if (!(noise <= FAINTEST))
            break;
    }
    return FILON_OK;
}

/* The noise that was measured at the horizon falls toward the start, at least like the distance. */
void filon_declare_noise(panel *p)
{
    term *t = &p->series->term;
    for (size_t j = 0; j <= p->N; j++) {
        double ratio = fabs(p->offsets[j].hi) / p->lineage.horizon;
        t->errors[j] +=
            4 * p->lineage.horizon_noise * lesser(ratio, 1 / ratio) * size_of(t->amplitudes[j]);
    }
}
