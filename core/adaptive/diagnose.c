/* What a panel's samples say of f. */
#include "mesh.h"

/* A flat spectrum, from errors in f below this relative size, is taken for noise. */
static const double FAINT_LEVEL = 1e-12;
/* Rounding of the nodes explains no more than this. Beyond it, the panel is just too narrow. */
static const double WORST_NOISE = 1e-5;
/* Roughness up to this part of f is worth testing for noise. */
static const double NOISY = 1e-3;
/* Trouble is in one place if this share of it is within three nodes of the worst. */
static const double LOCAL_SHARE = 0.8;

static double end_weight(size_t j, size_t N)
{
    return j > 0 && j < N ? 1 : 0.5;
}

/* Copies the samples, and replaces those that are not finite. A single one gets the value of the
 * polynomial through the others, which is its limit if the singularity is removable. Returns how
 * many there were, and in *where the one farthest from the ends. */
static size_t patch(const panel *p, filon_complex *f, size_t *where)
{
    size_t N = p->N, count = 0;
    for (size_t j = 0; j <= N; j++) {
        f[j] = p->samples[j];
        if (!is_finite(f[j])) {
            f[j] = (filon_complex){0, 0};
            if (count++ == 0 || j * (N - j) > *where * (N - *where))
                *where = j;
        }
    }
    if (count != 1)
        return count;
    /* That polynomial has no term in T_N: the alternating sum, with halved ends, is 0. */
    filon_complex sum = {0, 0};
    for (size_t j = 0; j <= N; j++) {
        double weight = ((j + *where) % 2 ? 1 : -1) * end_weight(j, N) / end_weight(*where, N);
        sum.re += weight * f[j].re;
        sum.im += weight * f[j].im;
    }
    f[*where] = sum;
    return count;
}

/* The size at each node of the upper half of the series, faded in smoothly. It peaks where f is
 * least smooth. Returns the index of the largest. */
static size_t high_pass(const mesh *m, const panel *p, const grid *g, double *size)
{
    filon_complex part[TOP_DEGREE + 1];
    size_t N = p->N, worst = 0;
    for (size_t n = 0; n <= N; n++) {
        double fade = 2 * n > N ? (1 - g->cosines[2 * n - N]) / (2 * end_weight(n, N)) : 0;
        part[n] = (filon_complex){fade * p->coefficients[n].re, fade * p->coefficients[n].im};
    }
    filon_grid_transform(g, part, FILON_COMPLEX, m->scratch, part);
    for (size_t j = 0; j <= N; j++) {
        size[j] = size_of(part[j]) * (double)N / (2 * end_weight(j, N));
        worst = size[j] > size[worst] ? j : worst;
    }
    return worst;
}

static void locate_trouble(const mesh *m, panel *p, const grid *g, const double *nodes)
{
    double size[TOP_DEGREE + 1], all = 0, near = 0;
    size_t N = p->N, worst = high_pass(m, p, g, size);
    for (size_t j = 0; j <= N; j++) {
        all += size[j];
        near += j + 3 >= worst && j <= worst + 3 ? size[j] : 0;
    }
    p->localised = near >= LOCAL_SHARE * all;
    p->trouble_high = nodes[worst > 0 ? worst - 1 : 0];
    p->trouble_low = nodes[worst < N ? worst + 1 : N];
}

static panel_shape shape_of(const panel *p)
{
    const spectrum *s = &p->spectrum;
    if (s->level <= lesser(noise_in(p) / 2, WORST_NOISE * s->total + DBL_MIN))
        return RESOLVED;
    double noise = s->level * sqrt((double)p->N);
    if (has_singular_end(p) && !p->patched)
        return ROUGH; /* an infinite end is never removable, however smooth the rest looks */
    if (s->top < SLOW_DECAY * s->third)
        return DECAYING;
    return noise <= FAINT_LEVEL * s->total ? FAINT : ROUGH;
}

filon_status filon_diagnose(mesh *m, panel *p, const grid *g, const double *nodes)
{
    filon_complex f[TOP_DEGREE + 1];
    size_t N = p->N, bad = 0, bad_count = patch(p, f, &bad);
    if (filon_series_expand(g, f, FILON_COMPLEX, m->scratch, p->coefficients, &p->spectrum,
                            &(size_t){0}))
        return FILON_OVERFLOW;

    double mass = 0;
    for (size_t j = 1; j < N; j++)
        mass += size_of(f[j]) * ((nodes[j - 1] - nodes[j + 1]) / 2);
    p->mass = mass;
    p->lopsided = 8 * mass < p->spectrum.total * width_of(p);
    p->patched = bad_count == 1 && !is_infinite(p->samples[bad]);
    p->roughness = p->spectrum.third + p->spectrum.top;
    p->shape = shape_of(p);
    p->unseen = 0;
    p->localised = p->verified = p->scored = p->law.fitted = false;
    /* Doubling squares a geometric decay, and leaves that of a weak singularity as it was. */
    if (p->shape >= FAINT || (p->shape == DECAYING && decay_of(p) > p->earlier_decay / 2)) {
        if (bad_count > 0) /* the patch would blur the search */
            set_trouble(p, nodes[bad]);
        else
            locate_trouble(m, p, g, nodes);
    }
    if (p->shape == FAINT && N == TOP_DEGREE && !p->localised)
        p->shape = RESOLVED; /* flat, faint and everywhere: it is noise */

    bool inside = bad > 0 && bad < N;
    if (bad_count > 1 || (inside && !p->patched)) {
        p->shape = ROUGH;
        set_trouble(p, inside ? nodes[bad] : nodes[N / 2]);
        p->roughness = p->spectrum.total;
    } else if (bad_count == 1 && !inside && p->shape == ROUGH) {
        filon_fit_law(m, p, nodes);
    }
    return FILON_OK;
}

/* Over so short a stretch, sixth differences remove any oscillation that the budget could resolve,
 * and multiply noise by 30. */
filon_status filon_test_for_noise(mesh *m, panel *p)
{
    enum { POINTS = 10, ORDER = 6 };
    double spacing = 2.71828e-5 * width_of(p);
    bool stalled = p->earlier_roughness > 0 && p->roughness > p->earlier_roughness / 2;
    bool candidate = p->patched ? p->localised && p->shape != RESOLVED
                                : p->shape >= FAINT && !has_singular_end(p);
    /* Roughness that a witness raised is not the series' own. */
    if (!candidate || !stalled || p->roughness > NOISY * p->spectrum.total ||
        p->roughness > p->spectrum.third + p->spectrum.top || !can_afford(m, POINTS))
        return FILON_OK;
    double x[POINTS], centre = p->trouble_low / 2 + p->trouble_high / 2;
    double inward = centre - p->low < p->high - centre ? 1 : -1;
    /* By a patch's nearest node; but well clear of other trouble, which may be a pole. */
    double start = (p->patched ? 0.005 : 0.1) * width_of(p);
    filon_complex f[POINTS];
    for (int j = 0; j < POINTS; j++)
        x[j] = centre + inward * (start + j * spacing);
    filon_status status = filon_sample_extra(m, POINTS, x, f);
    for (int order = 1; order <= ORDER; order++)
        for (int j = 0; j + order < POINTS; j++)
            f[j] = (filon_complex){f[j + 1].re - f[j].re, f[j + 1].im - f[j].im};
    double noise = 0;
    for (int j = 0; j + ORDER < POINTS; j++)
        noise += size_of(f[j]) / (30 * (POINTS - ORDER));

    double shown = p->spectrum.level * sqrt((double)p->N);
    if (noise > shown / 8 && isfinite(noise)) {
        p->shape = RESOLVED;
        p->scored = p->lopsided = false;
    }
    return status;
}

filon_status filon_bequeath(mesh *m, panel *p, const grid *g, const double *nodes)
{
    double size[TOP_DEGREE + 1] = {0}, noise = 2 * noise_in(p);
    high_pass(m, p, g, size);
    filon_status status = FILON_OK;
    for (size_t j = 1; j < p->N && !status; j++)
        if (size[j] > noise && size[j] > size[j - 1] && size[j] >= size[j + 1])
            status =
                filon_add_witness(m, &p->witnesses, (witness){.x = nodes[j], .f = p->samples[j]});
    return status;
}
