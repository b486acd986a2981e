#include "verify.h"

#include "base/vectors.h"
#include "diagnose.h"

enum { AT_ONCE = 24 }; /* check points, whose recurrences overlap */

/* Clenshaw's recurrence for one part of the series, whose coefficients are two doubles apart. */
ALWAYS_INLINE void evaluate_series_loops(size_t N, const double *c, const double *t, double *out)
{
    double b1[AT_ONCE] = {0}, b2[AT_ONCE] = {0};
    for (size_t n = N; n > 0; n -= 2)
        for (int i = 0; i < AT_ONCE; i++) {
            b2[i] = (c[2 * n] - b2[i]) + 2 * t[i] * b1[i];
            b1[i] = (c[2 * n - 2] - b1[i]) + 2 * t[i] * b2[i];
        }
    for (int i = 0; i < AT_ONCE; i++)
        out[i] = (c[0] - b2[i]) + t[i] * b1[i];
}

VECTORISED(evaluate_series, (size_t N, const double *c, const double *t, double *out),
           (N, c, t, out))

/* Values that a series should reproduce, and the worst that it has missed one by. */
typedef struct {
    const series *series;
    bool real;
    int count;
    double t[AT_ONCE], slack[AT_ONCE];
    filon_complex f[AT_ONCE];
    double worst, worst_at;
} comparison;

static void compare(comparison *c)
{
    const series *s = c->series;
    double expected = 4 * (s->shape == ROUGH ? s->roughness : s->spectrum.top) + 32 * s->noise;
    double re[AT_ONCE], im[AT_ONCE] = {0};
    /* In a resolved series, the last coefficients are a small part of what is expected. */
    size_t N = s->spectrum.N;
    while (N > 2 && size_of(s->coefficients[N]) + size_of(s->coefficients[N - 1]) < s->noise / 8)
        N -= 2;
    evaluate_series(N, (const double *)s->coefficients, c->t, re);
    if (!c->real)
        evaluate_series(N, (const double *)s->coefficients + 1, c->t, im);
    for (int i = 0; i < c->count; i++) {
        double miss = fabs(c->f[i].re - re[i]) + fabs(c->f[i].im - im[i]) - c->slack[i];
        /* A value close to an end speaks only for the stretch that its neighbours leave to it. */
        double share = lesser(1, 8 * greater(1 - fabs(c->t[i]), 1e-100));
        if (miss > expected && miss < DBL_MAX && miss * share > c->worst) {
            c->worst = miss * share;
            c->worst_at = c->t[i];
        }
    }
    c->count = 0;
}

static void add_value(comparison *c, double t, filon_complex f, double slack)
{
    c->t[c->count] = t;
    c->f[c->count] = f;
    c->slack[c->count] = slack;
    if (++c->count == AT_ONCE)
        compare(c);
}

static bool verify_series(const mesh *m, panel *p, series *s)
{
    const region *r = &p->region;
    comparison c = {.series = s, .real = all_real(p->N, s->coefficients)};
    for (size_t i = 0; i < CHECKS; i++)
        add_value(&c, position_of(r, p->offsets[p->N + 1 + i]), s->term.amplitudes[p->N + 1 + i],
                  s->term.errors[p->N + 1 + i]);
    for (size_t next = p->lineage.check_points; next != p->verification.before;) {
        const check_point *w = &m->check_points[next - 1];
        twofold_real offset = offset_of(r, twofold_of(w->x));
        double factor = r->spread == SPREAD_EVENLY ? 1 : fabs(offset.hi), slack = w->slack;
        if (has_power(r)) { /* which is rounded */
            factor = 1 / power_at(r, offset.hi);
            slack += 64 * DBL_EPSILON * (1 + r->power);
        }
        add_value(&c, position_of(r, offset), (filon_complex){factor * w->f.re, factor * w->f.im},
                  slack * s->spectrum.total);
        next = w->next;
    }
    if (c.count > 0)
        compare(&c);
    if (c.worst == 0 || (s->shape == ROUGH && c.worst <= s->roughness))
        return false;
    s->roughness = s->shape == ROUGH ? c.worst : c.worst + s->spectrum.top;
    s->shape = ROUGH;
    set_trouble(p, c.worst_at);
    return true;
}

bool filon_verify(const mesh *m, panel *p)
{
    bool changed = false;
    for (series *s = p->series; s < p->series + p->form.terms; s++)
        changed |= verify_series(m, p, s);
    p->verification.done = true;
    p->verification.before = p->lineage.check_points;
    if (changed)
        filon_take_stock(p);
    return changed;
}

void filon_adopt_check_points(mesh *m, panel *p, size_t *list)
{
    double low = end_x(&p->region, LOW), high = end_x(&p->region, HIGH);
    p->lineage.check_points = 0;
    while (*list) {
        size_t index = *list;
        check_point *w = &m->check_points[index - 1];
        if (w->x > low && w->x < high) {
            *list = w->next;
            w->next = p->lineage.check_points;
            p->lineage.check_points = index;
        } else {
            list = &w->next;
        }
    }
}
