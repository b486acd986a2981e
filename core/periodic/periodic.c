/* An item's evaluations and work go in turn to a small mesh if that is promising, to the harmonics,
 * and to the mesh again. */
#include "periodic.h"

#include "work.h"

/* The part of them that may be spent by the end of the first step, and of the second. */
static const double FIRST_MESH = 0.125, HARMONICS = 0.8;
/* With fewer evaluations the pieces cannot be paid for. */
enum { LEAST_BUDGET = 2000 };

typedef struct {
    worker *worker;
    size_t index;
    size_t evaluations; /* that have been spent */
    meter work;
} effort;

/* Each step has a meter of its own. Returns its evaluations. */
static size_t begin_step(effort *e, double part)
{
    size_t most = (size_t)(part * (double)e->worker->sweep->options->max_evaluations);
    double left = greater(part * e->work.allowed - e->work.spent, FIRST_MESH * e->work.allowed);
    e->worker->meter = (meter){0, left};
    return most - e->evaluations;
}

static void end_step(effort *e, const filon_result *r)
{
    e->evaluations += r->evaluations;
    charge(&e->work, e->worker->meter.spent);
}

/* A ripple that the nodes cannot follow passes for noise if it is faint. But unlike noise it may be
 * in step with a wave, and then nothing of it cancels. */
static double hidden_in(const mesh *m)
{
    double hidden = 0;
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++) {
        if (is_tail(&p->region) || !(p->form.plan.ripple > 2 * (double)p->N))
            continue;
        double noise = 0, total = DBL_MIN;
        for (const series *s = p->series; s < p->series + p->form.terms; s++) {
            noise += s->shape == ROUGH ? 0 : s->spectrum.level * sqrt((double)p->N);
            total += s->spectrum.total;
        }
        hidden += 4 * (noise / total + DBL_EPSILON) * p->score.mass;
    }
    return hidden;
}

static filon_status try_mesh(effort *e, double part, filon_result *r)
{
    worker *w = e->worker;
    filon_options options = *w->sweep->options;
    options.max_evaluations = begin_step(e, part);
    w->mesh.options = &options;
    filon_status status = filon_integrate_item(w, e->index, r);
    w->mesh.options = w->sweep->options;
    end_step(e, r);
    double hidden = status ? 0 : hidden_in(&w->mesh);
    double tolerance = greater(options.atol, options.rtol * hypot(r->value.re, r->value.im));
    if (hidden > r->error_estimate && hidden + r->error_estimate > tolerance)
        r->convergence = FILON_NOT_CONVERGED;
    r->error_estimate = lesser(r->error_estimate + hidden, DBL_MAX);
    if (hidden > 0 && r->error_estimate > tolerance && r->convergence == FILON_CONVERGED)
        r->convergence = FILON_ROUNDOFF_LIMITED;
    return status;
}

static filon_status try_harmonics(effort *e, bool *deferred, filon_result *r)
{
    filon_status status =
        filon_integrate_by_harmonics(e->worker, e->index, begin_step(e, HARMONICS), deferred, r);
    end_step(e, r);
    return status;
}

/* Items that share a mesh are quicker on it, for as long as a small one serves them. */
static filon_status try_all(effort *e, filon_result *r)
{
    worker *w = e->worker;
    const sweep *s = w->sweep;
    bool shared = s->formula->items < s->batch->count && !s->batch->a && !s->batch->b;
    bool mesh_first = shared && !w->outgrown;
    filon_status status = FILON_OK;
    if (!mesh_first)
        status = try_harmonics(e, shared ? NULL : &mesh_first, r);
    if (!status && mesh_first) {
        status = try_mesh(e, FIRST_MESH, r);
        if (status || r->convergence == FILON_CONVERGED)
            return status;
        w->outgrown = shared;
        filon_mesh_clear(&w->mesh);
        status = try_harmonics(e, NULL, r);
    }
    if (status || r->convergence != FILON_NOT_CONVERGED)
        return status;
    filon_result last;
    status = try_mesh(e, 1, &last);
    *r = last.error_estimate <= r->error_estimate ? last : *r;
    return status;
}

filon_status filon_integrate_by_any_means(worker *w, size_t index, filon_result *result)
{
    const sweep *s = w->sweep;
    if (!s->formula || !filon_may_be_periodic(&s->formula->program, s->formula->root))
        return filon_integrate_item(w, index, result);
    effort e = {w, index, 0, w->meter};
    bool small = s->options->max_evaluations / (s->options->point_count + 1) < LEAST_BUDGET;
    filon_status status = small ? try_mesh(&e, 1, result) : try_all(&e, result);
    result->evaluations = e.evaluations;
    return status;
}
