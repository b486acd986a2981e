/* The integrals that the method is made of go to the adaptive mesh, and share one budget. */
#include "work.h"

#include "rule/problem.h"

/* Enough for some hundreds of zeros. */
enum { SCAN_EFFORT = 4096 };
/* The work that each node of the program adds to a piece, needed or not. */
static const double NODE_WORK = 200;

void filon_piece_close(periodic_work *w)
{
    if (w->worker_is_open)
        filon_worker_close(&w->worker);
    w->worker_is_open = false;
}

filon_status filon_piece_open(periodic_work *w, node_id root, const filon_problem *problem,
                              const twofold_real *ends)
{
    filon_piece_close(w);
    if (program_of(w)->failure)
        return program_of(w)->failure;
    if (w->evaluations + FILON_MIN_EVALUATIONS > w->budget || has_spent(&w->meter, 1))
        return UNSUITED;
    w->formula.root = root;
    w->piece_problem = *problem;
    w->piece_problem.a = ends[LOW].hi;
    w->piece_problem.b = ends[HIGH].hi;
    w->rests[LOW] = ends[LOW].lo;
    w->rests[HIGH] = ends[HIGH].lo;
    w->options = *w->sweep->options;
    w->options.max_evaluations = w->budget - w->evaluations;
    w->options.a_rest = &w->rests[LOW];
    w->options.b_rest = &w->rests[HIGH];
    w->options.point_count = root == w->f ? w->options.point_count : 0;
    w->piece = (sweep){&w->piece_problem, &ONE_ITEM,       NULL, &w->formula, w->context,
                       &w->options,       w->sweep->points};
    w->worker_is_open = true;
    filon_status status =
        filon_worker_open(&w->worker, &w->piece, w->interrupt, w->context, &w->fault);
    w->worker.mesh.meter = &w->meter;
    charge(&w->meter, NODE_WORK * (double)program_of(w)->count);
    return status;
}

filon_status filon_piece_integrate(periodic_work *w, double k, double rtol, double atol,
                                   filon_result *result)
{
    w->piece_problem.k = k;
    w->options.rtol = rtol;
    w->options.atol = atol;
    size_t before = w->worker.mesh.evaluations;
    filon_status status = filon_integrate_item(&w->worker, 0, result);
    w->evaluations += w->worker.mesh.evaluations - before;
    return status;
}

filon_status filon_piece_scan(periodic_work *w, node_id root, const twofold_real *ends)
{
    program *p = program_of(w);
    search s = {ends[LOW], ends[HIGH], SCAN_EFFORT, w->interrupt, w->context};
    filon_status status = p->failure ? p->failure : filon_scan(p, root, &s, &w->features);
    return !status && w->features.unsearched_count > 0 ? UNSUITED : status;
}
