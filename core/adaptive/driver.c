/* The adaptive loop. Each round refines the panels that f alone shows to be inadequate. Only when
 * there are none does it consult the witnesses, and then the moments, which cost the most. Totals
 * are summed afresh each round, since running sums would keep the rounding of huge early errors. */
#include "driver.h"

/* However loose the tolerance, a rough panel is not accepted until its doubt is this small a part
 * of the integral of |f|, and refining it has this many times revealed nothing larger. A pole never
 * gets there, and neither does the skirt of a narrow peak. */
static const double TRUSTED_DOUBT = 1e-7;
enum { TRUSTED_CALM = 2 };
/* A singularity that leaves this much in doubt when the doubles run out may well be divergent. */
static const double DIVERGENT_DOUBT = 1e-3;

typedef struct {
    mesh *mesh;
    const filon_problem *problem;
    const filon_options *options;
    double mass;      /* of all panels */
    double threshold; /* the reducible error from which a panel is refined */
} run;

static bool is_suspect(const run *r, const panel *p)
{
    if (p->shape != ROUGH)
        return false;
    double doubt = lesser(series_doubt(p), filon_law_doubt(p));
    if (p->final)
        return p->unseen > 0 && !(doubt <= DIVERGENT_DOUBT * r->mass);
    bool calm = p->law.fitted ||
                (p->earlier_calm >= TRUSTED_CALM && p->roughness <= 2 * p->earlier_roughness);
    return !(doubt <= (calm ? TRUSTED_DOUBT : DBL_EPSILON) * r->mass);
}

/* Whether the panel is so far off that no kernel or frequency is likely to save it. */
static bool is_inadequate(const run *r, const panel *p)
{
    if (p->final || p->shape == RESOLVED)
        return false;
    double goal = greater(r->options->rtol, DBL_EPSILON) * r->mass + r->options->atol;
    if (p->shape == DECAYING && has_singular_end(p)) /* f may turn over inside the first node */
        goal = DBL_EPSILON * r->mass;
    if (p->shape != ROUGH)
        return p->spectrum.last * width_of(p) > 4 * goal;
    return is_suspect(r, p) || lesser(series_doubt(p), filon_law_doubt(p)) > 32 * goal;
}

static bool has_large_error(const run *r, const panel *p)
{
    return p->reducible > 0 && p->reducible >= r->threshold;
}

/* Refines each panel that is `wanted`, once. *progress says whether any was. */
static filon_status refine_all(const run *r, bool (*wanted)(const run *, const panel *),
                               bool *progress)
{
    mesh *m = r->mesh;
    filon_status status = FILON_OK;
    *progress = false;
    for (size_t i = 0, count = m->panel_count; i < count && !status; i++) {
        bool done = false;
        if (wanted(r, &m->panels[i]))
            status = filon_refine(m, i, landmark_of(r->problem), &done);
        *progress |= done;
    }
    return status;
}

static bool verify_all(mesh *m)
{
    bool changed = false;
    for (size_t i = 0; i < m->panel_count; i++)
        if (!m->panels[i].verified)
            changed |= filon_verify(m, &m->panels[i]);
    return changed;
}

/* Refines until f alone gives no reason to go on, or the evaluations run out. */
static filon_status settle(run *r)
{
    filon_status status = FILON_OK;
    for (bool progress = true; progress && !status;) {
        r->mass = 0;
        for (size_t i = 0; i < r->mesh->panel_count; i++)
            r->mass += r->mesh->panels[i].mass;
        status = refine_all(r, is_inadequate, &progress);
        if (!status && !progress)
            progress = verify_all(r->mesh);
    }
    return status;
}

typedef struct {
    filon_complex value;
    double reducible, irreducible, worst;
    size_t refinable;
    bool suspect;
} totals;

static totals add_up(const run *r)
{
    totals t = {0};
    long double re = 0, im = 0;
    for (size_t i = 0; i < r->mesh->panel_count; i++) {
        const panel *p = &r->mesh->panels[i];
        re += p->value.re;
        im += p->value.im;
        t.reducible += p->reducible;
        t.irreducible += p->irreducible;
        t.worst = greater(t.worst, p->reducible);
        t.refinable += p->reducible > 0;
        t.suspect |= is_suspect(r, p);
    }
    double sign = r->problem->a < r->problem->b ? 1 : -1;
    t.value = (filon_complex){sign * (double)re + 0.0, sign * (double)im + 0.0};
    return t;
}

/* Returns whether the result is final. If not, sets the threshold for the next refinement. */
static bool judge(run *r, const totals *t, filon_result *result)
{
    double error = t->reducible + t->irreducible, size = hypot(t->value.re, t->value.im);
    result->value = t->value;
    result->error_estimate = lesser(error, DBL_MAX);
    result->convergence = FILON_NOT_CONVERGED;
    if (t->suspect || !(t->irreducible < DBL_MAX))
        return true; /* out of evaluations, or divergent */

    /* The true integral may be smaller than the value by the error. */
    double tolerance = greater(r->options->atol, r->options->rtol * greater(size - error, 0));
    if (error <= tolerance) {
        result->convergence = FILON_CONVERGED;
        return true;
    }
    double hoped = greater(r->options->atol, r->options->rtol * size);
    double allowed = hoped > t->irreducible ? hoped - t->irreducible : t->irreducible / 4;
    if (t->refinable == 0 || (hoped <= t->irreducible && t->reducible <= allowed)) {
        result->convergence = FILON_ROUNDOFF_LIMITED;
        return true;
    }
    /* The worst panel always; others if they exceed an equal share and are not far behind it. */
    r->threshold = lesser(t->worst, greater(allowed / (double)t->refinable, t->worst / 1024));
    return false;
}

filon_status filon_drive(mesh *m, const filon_problem *problem, const filon_options *options,
                         filon_result *result)
{
    run r = {m, problem, options, 0, 0};
    for (size_t i = 0; i < m->panel_count; i++)
        m->panels[i].scored = false;
    for (bool progress = true; progress;) {
        filon_status status = settle(&r);
        if (status)
            return status;
        filon_score(m, problem);
        totals t = add_up(&r);
        if (!is_finite(t.value))
            return FILON_OVERFLOW;
        if (judge(&r, &t, result))
            break;
        status = refine_all(&r, has_large_error, &progress);
        if (status)
            return status;
    }
    return FILON_OK;
}
