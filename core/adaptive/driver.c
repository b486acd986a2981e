/* The adaptive loop. Each round refines the panels that f alone shows to be inadequate. Only when
 * there are none does it consult the check points, and then the scores, which cost the most. Totals
 * are summed afresh each round, since running sums would keep the rounding of huge early errors.
 *
 * It knows no kernel and no formula. It asks only whether f may hide anything between its
 * samples, and if so is suspicious. */
#include "driver.h"

#include "mesh/policy.h"
#include "mesh/tail.h"
#include "mesh/verify.h"
#include "refine.h"

/* However loose the tolerance, a rough panel of such an f is not accepted until its doubt is this
 * small a part of the integral of |f|, and refining it has this many times revealed nothing larger.
 * A pole never gets there, and neither does the skirt of a narrow peak. */
static const double TRUSTED_DOUBT = 1e-7;
enum { TRUSTED_CALM = 2 };
/* Such a skirt can also lie under a series that still decays, so that is followed down to here. */
static const double TRUSTED_SLACK = 1e-11;
/* A singularity that leaves this much in doubt when the doubles run out may well be divergent. */
static const double DIVERGENT_DOUBT = 1e-3;

typedef struct {
    mesh *mesh;
    const task *task;
    double mass;      /* of f, on all panels */
    double gross;     /* the sum of the sizes of the panels' integrals */
    double threshold; /* the reducible error from which a panel is refined */
} run;

/* Refining is no use on a panel that a deeper search would cut anew. */
static bool awaits_search(const mesh *m, const panel *p)
{
    return p->survey.unsearched && !m->searched_fully &&
           !(is_tail(&p->region) && p->score.irreducible == INFINITY);
}

/* Whether the samples may show only the skirt of a peak. */
static bool may_hide_peak(const mesh *m, const panel *p)
{
    return m->policy->may_hide || (p->survey.marked && !p->survey.unsearched);
}

static bool is_suspect(const run *r, const panel *p)
{
    if (is_tail(&p->region)) {
        double fixed = p->score.irreducible + (p->final ? p->score.reducible : 0);
        return fixed > DIVERGENT_DOUBT * r->gross;
    }
    if (p->final || !may_hide_peak(r->mesh, p))
        return p->diagnosis.unseen > 0 && !(p->diagnosis.doubt <= DIVERGENT_DOUBT * r->mass);
    const lineage *l = &p->lineage;
    bool calm = l->calm >= TRUSTED_CALM && p->diagnosis.worst->roughness <= 2 * l->roughness;
    return !(p->diagnosis.doubt <= (calm ? TRUSTED_DOUBT : DBL_EPSILON) * r->mass);
}

static bool is_untrusted_tail(const run *r, const panel *p)
{
    return is_tail(&p->region) && r->mesh->policy->may_hide && !p->final &&
           p->score.reducible > TRUSTED_DOUBT * r->gross;
}

/* Whether the panel is so far off that no kernel or frequency is likely to save it. */
static bool is_inadequate(const run *r, const panel *p)
{
    const mesh *m = r->mesh;
    if (p->final || is_tail(&p->region) || p->diagnosis.doubt + p->diagnosis.slack == 0 ||
        awaits_search(m, p))
        return false;
    double goal = greater(m->options->rtol, DBL_EPSILON) * r->mass + m->options->atol;
    double slack = may_hide_peak(m, p) ? lesser(4 * goal, TRUSTED_SLACK * r->mass) : 4 * goal;
    if (has_singular_end(p)) /* f may turn over inside the first node */
        slack = DBL_EPSILON * r->mass;
    return p->diagnosis.slack > slack || p->diagnosis.doubt > 32 * goal || is_suspect(r, p);
}

static bool has_large_error(const run *r, const panel *p)
{
    double error = p->score.reducible + p->diagnosis.unseen;
    return !p->final && !awaits_search(r->mesh, p) && error > 0 &&
           (error >= r->threshold || is_untrusted_tail(r, p));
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
            status = filon_refine(m, i, &done);
        *progress |= done;
    }
    return status;
}

static bool verify_all(mesh *m)
{
    bool changed = false;
    for (size_t i = 0; i < m->panel_count; i++)
        if (!m->panels[i].verification.done)
            changed |= filon_verify(m, &m->panels[i]);
    return changed;
}

/* Refines until f alone gives no reason to go on, or the evaluations run out. */
static filon_status settle(run *r)
{
    mesh *m = r->mesh;
    filon_status status = FILON_OK;
    for (bool progress = true; progress && !status;) {
        r->mass = 0;
        for (panel *p = m->panels; p < m->panels + m->panel_count; p++) {
            r->mass += is_tail(&p->region) && p->series ? filon_tail_mass(p) : p->diagnosis.mass;
            if (!is_tail(&p->region) && p->scored && m->policy->may_hide && p->diagnosis.doubt > 0)
                p->score.advice.action = AS_DIAGNOSED;
        }
        status = refine_all(r, is_inadequate, &progress);
        if (!status && !progress)
            progress = verify_all(m);
    }
    return status;
}

typedef struct {
    filon_complex value;
    double reducible, irreducible, worst;
    double unsearched; /* what may be wrong where f's structure could not be read */
    size_t refinable;
    bool suspect, dubious_tail, untrusted_tail;
} totals;

static twofold_real pole_of(const run *r, const panel *p)
{
    return is_tail(&p->region) || has_pole(&p->region) ? p->region.origin : r->task->alpha;
}

/* A principal value exists only if the logarithms that the two sides have dropped cancel. */
static bool has_unpaired_pole(const run *r)
{
    const mesh *m = r->mesh;
    const panel *end = m->panels + m->panel_count;
    for (const panel *p = m->panels; p < end; p++) {
        if (p->score.residue_error == 0 || !is_inside(m, pole_of(r, p)))
            continue;
        filon_complex sum = {0, 0};
        double error = 0;
        for (const panel *q = m->panels; q < end; q++)
            if (q->score.residue_error != 0 && is_same_place(pole_of(r, p), pole_of(r, q))) {
                sum = (filon_complex){sum.re + q->score.residue.re, sum.im + q->score.residue.im};
                error += q->score.residue_error;
            }
        if (size_of(sum) > error)
            return true;
    }
    return false;
}

/* Between narrow peaks every sample may have underflowed, so the samples alone cannot say this. */
static double hidden_on(const panel *p)
{
    double kernel = p->diagnosis.mass > 0 ? p->score.mass / p->diagnosis.mass : 1;
    return 2 * greater(p->score.mass * p->survey.spikiness,
                       p->survey.most_mass * (kernel > 0 ? kernel : 1));
}

static totals add_up(run *r)
{
    const mesh *m = r->mesh;
    totals t = {0};
    long double re = 0, im = 0;
    r->gross = 0;
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++) {
        re += p->score.value.re;
        im += p->score.value.im;
        r->gross += size_of(p->score.value);
    }
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++) {
        double error = p->survey.hides ? INFINITY : p->score.reducible;
        if (p->diagnosis.unseen > 0)
            error += p->diagnosis.unseen * greater(p->score.mass / p->diagnosis.mass, 1);
        double hidden = p->survey.unsearched ? hidden_on(p) : 0;
        if (awaits_search(m, p)) {
            t.unsearched += hidden + error + p->score.irreducible;
            continue;
        }
        *(p->final ? &t.irreducible : &t.reducible) += error;
        t.irreducible += p->score.irreducible;
        t.unsearched += hidden;
        t.worst = p->final ? t.worst : greater(t.worst, p->score.reducible + p->diagnosis.unseen);
        t.refinable += !p->final && error > 0;
        t.suspect |= is_suspect(r, p) && !is_tail(&p->region);
        t.dubious_tail |= is_suspect(r, p);
        t.untrusted_tail |= is_untrusted_tail(r, p);
    }
    t.irreducible += t.reducible < DBL_MAX && has_unpaired_pole(r) ? INFINITY : 0;
    t.value = (filon_complex){(double)re, (double)im};
    return t;
}

typedef enum { FINISHED, REFINE, SEARCH } verdict;

/* Where f was not searched, its samples may show only the feet of peaks. If that part stands in the
 * way it gets a wider margin, and if it is much of the whole, no bound. */
static double error_on_giving_up(const run *r, const totals *t, double error)
{
    return t->unsearched > r->gross / 2 ? DBL_MAX : lesser(error + 3 * t->unsearched, DBL_MAX);
}

/* For REFINE, sets the threshold. */
static verdict judge(run *r, const totals *t, filon_result *result)
{
    const filon_options *options = r->mesh->options;
    double fixed = t->irreducible + t->unsearched, error = t->reducible + fixed;
    double size = hypot(t->value.re, t->value.im);
    result->value = t->value;
    result->error_estimate = error_on_giving_up(r, t, error);
    result->convergence = FILON_NOT_CONVERGED;
    if (t->suspect || !((r->mesh->searched_fully ? fixed : t->irreducible) < DBL_MAX))
        return FINISHED; /* out of evaluations, or divergent */

    /* The true integral may be smaller than the value by the error. */
    double tolerance = greater(options->atol, options->rtol * greater(size - error, 0));
    if (error <= tolerance && !t->untrusted_tail) {
        result->error_estimate = error;
        result->convergence = t->dubious_tail ? FILON_NOT_CONVERGED : FILON_CONVERGED;
        return FINISHED;
    }
    double hoped = greater(options->atol, options->rtol * size);
    bool blinded = t->unsearched > greater(hoped / 2, t->irreducible);
    if (blinded && !r->mesh->searched_fully)
        return SEARCH;
    double allowed = hoped > fixed ? hoped - fixed : fixed / 4;
    if (t->refinable == 0 || (hoped <= fixed && t->reducible <= allowed && !t->untrusted_tail)) {
        result->convergence =
            blinded || t->dubious_tail ? FILON_NOT_CONVERGED : FILON_ROUNDOFF_LIMITED;
        return FINISHED;
    }
    /* The worst panel always; others if they exceed an equal share and are not far behind it. */
    r->threshold = error <= tolerance
                       ? INFINITY
                       : lesser(t->worst, greater(allowed / (double)t->refinable, t->worst / 1024));
    return REFINE;
}

/* Refining cannot be undone, and can make things worse: a tail is peeled into its noise, or the
 * evaluations run out. An earlier result stands if it was better, and nothing has contradicted it.
 */
static void keep_best(const mesh *m, const totals *t, filon_result *result, filon_result *best)
{
    bool spent = !can_afford(m, TOP_DEGREE);
    bool agrees = distance_between(result->value, best->value) <=
                  result->error_estimate + best->error_estimate;
    if (result->convergence != FILON_CONVERGED && best->error_estimate < result->error_estimate &&
        agrees && (spent || result->error_estimate < DBL_MAX)) {
        result->value = best->value;
        result->error_estimate = best->error_estimate;
    } else if (!t->suspect && !t->untrusted_tail) {
        *best = *result;
    }
}

/* Whether values that f was allowed to give cheaply may be what stands in the way. */
static bool needs_best_values(const mesh *m, const totals *t, verdict next,
                              const filon_result *result)
{
    if (!m->f->spared || !can_afford(m, m->evaluations))
        return false;
    if (next == FINISHED)
        return result->convergence != FILON_CONVERGED;
    double most = size_of(t->value) + t->reducible + t->unsearched;
    return t->irreducible > greater(m->options->atol, m->options->rtol * most);
}

filon_status filon_drive(mesh *m, const task *t, filon_result *result, bool *start_again)
{
    filon_result best = *result;
    run r = {m, t, 0, 0, 0};
    for (size_t i = 0; i < m->panel_count; i++)
        m->panels[i].scored = false;
    for (bool progress = true; progress;) {
        filon_status status = settle(&r);
        if (!status)
            status = filon_score(m, t);
        if (status)
            return status;
        totals sums = add_up(&r);
        if (!is_finite(sums.value))
            return FILON_OVERFLOW;
        verdict next = judge(&r, &sums, result);
        keep_best(m, &sums, result, &best);
        *start_again = next == SEARCH;
        if (needs_best_values(m, &sums, next, result)) {
            m->accuracy = 0;
            *start_again = true;
        }
        if (next == FINISHED || *start_again)
            break;
        status = refine_all(&r, has_large_error, &progress);
        if (status)
            return status;
    }
    return FILON_OK;
}
