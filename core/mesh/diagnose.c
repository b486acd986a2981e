#include "diagnose.h"

#include "policy.h"

/* Trouble is in one place if this share of it is within three nodes of the worst. */
static const double LOCAL_SHARE = 0.8;

/* Copies the samples, and replaces those that are not finite. A single one gets the value of the
 * polynomial through the others, which is its limit if the singularity is removable. Returns how
 * many there were, and in *where the one farthest from the ends. */
static size_t patch(size_t N, const filon_complex *samples, filon_complex *f, size_t *where)
{
    size_t count = 0;
    for (size_t j = 0; j <= N; j++) {
        f[j] = samples[j];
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

static void locate_trouble(const mesh *m, panel *p, const grid *g)
{
    double size[TOP_DEGREE + 1], all = 0, near = 0;
    size_t N = g->N, worst = filon_high_pass(m->scratch, p->diagnosis.worst, g, size);
    for (size_t j = 0; j <= N; j++) {
        all += size[j];
        near += j + 3 >= worst && j <= worst + 3 ? size[j] : 0;
    }
    p->diagnosis.localised = near >= LOCAL_SHARE * all;
    p->diagnosis.trouble_high = g->cosines[worst > 0 ? worst - 1 : 0];
    p->diagnosis.trouble_low = g->cosines[worst < N ? worst + 1 : N];
}

void filon_take_stock(panel *p)
{
    double extent = extent_of(&p->region), worst = -1;
    p->diagnosis.mass = p->diagnosis.slack = 0;
    p->diagnosis.doubt = p->diagnosis.unseen;
    for (const series *s = p->series; s < p->series + p->form.terms; s++) {
        if (is_left_to_score(p, s))
            continue;
        double error = s->shape == ROUGH      ? 3 * s->roughness * extent
                       : s->shape == RESOLVED ? 0
                                              : s->spectrum.last * extent;
        *(s->shape == ROUGH ? &p->diagnosis.doubt : &p->diagnosis.slack) += error;
        p->diagnosis.mass += s->mass;
        p->diagnosis.worst = error > worst ? s : p->diagnosis.worst;
        worst = greater(error, worst);
    }
    p->scored = false;
}

static double root_mean_square(size_t N, const double *errors)
{
    double largest = 0, sum = 0;
    for (size_t j = 0; j <= N; j++)
        largest = errors[j] < DBL_MAX ? greater(errors[j], largest) : largest;
    double unit = 1 / greater(largest, DBL_MIN);
    for (size_t j = 0; j <= N && largest > 0; j++)
        sum += errors[j] < DBL_MAX ? (errors[j] * unit) * (errors[j] * unit) : 0;
    return greater(largest, DBL_MIN) * sqrt(sum / (double)N);
}

/* Returns how many samples were not finite, and in *bad where. */
static filon_status diagnose_series(const mesh *m, panel *p, series *s, const grid *g,
                                    size_t *bad_count, size_t *bad)
{
    const region *r = &p->region;
    filon_complex patched[TOP_DEGREE + 1];
    bool clean = are_finite(p->N + 1, s->term.amplitudes);
    for (size_t j = 0; j <= p->N && m->f->bounds_errors; j++)
        clean &= s->term.errors[j] < DBL_MAX;
    const filon_complex *f = clean ? s->term.amplitudes : patched;
    size_t count = clean ? 0 : patch(g->N, s->term.amplitudes, patched, bad);
    bool rounded_nodes = has_rounded_nodes(m, r);
    s->known_noise = rounded_nodes && !has_weights(m) ? 0 : root_mean_square(p->N, s->term.errors);
    filon_status status =
        filon_analyse(m->scratch, s, g, f, extent_of(r),
                      rounded_nodes ? 4 / DBL_EPSILON * (resolution_of(r) / width_of(r)) : 1);
    if (misses_nodes(m, r) && !has_power(r) && s->shape >= FAINT)
        m->policy->allow_for_rounding(p, s, f);
    /* An infinite sample is never removable, however smooth the rest looks. */
    bool removable = count == 1 && !is_infinite(s->term.amplitudes[*bad]);
    for (size_t j = 0; j <= p->N && !clean; j++)
        if (!(s->term.errors[j] < DBL_MAX) && is_finite(s->term.amplitudes[j])) {
            removable = false;
            *bad = j;
            count++;
        }
    if (count > 0 && !removable) {
        s->shape = ROUGH;
        s->roughness = s->spectrum.total;
        p->diagnosis.unseen = INFINITY;
    }
    p->diagnosis.patched |= removable;
    *bad_count += count;
    return status;
}

filon_status filon_diagnose(mesh *m, panel *p, const grid *g)
{
    size_t bad = 0, bad_count = 0;
    p->diagnosis.unseen = p->survey.hides ? INFINITY : 0;
    p->diagnosis.patched = p->diagnosis.localised = p->verification.done = false;
    p->verification.before = 0;
    for (series *s = p->series; s < p->series + p->form.terms; s++)
        if (diagnose_series(m, p, s, g, &bad_count, &bad))
            return FILON_OVERFLOW;
    filon_take_stock(p);

    series *s = (series *)p->diagnosis.worst;
    /* Doubling squares a geometric decay, and leaves that of a weak singularity as it was. */
    if (s->shape >= FAINT ||
        (s->shape == DECAYING && decay_of(s) > p->diagnosis.earlier_decay / 2)) {
        if (bad_count > 0) /* the patch would blur the search */
            set_trouble(p, g->cosines[bad]);
        else
            locate_trouble(m, p, g);
    }
    if (s->shape == FAINT && p->N == TOP_DEGREE && !p->diagnosis.localised) {
        s->shape = RESOLVED; /* flat, faint and everywhere: it is noise */
        filon_take_stock(p);
    }
    if (m->f->own_phase)
        m->policy->find_slopes(m, p, g);
    return FILON_OK;
}
