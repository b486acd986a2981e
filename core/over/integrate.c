/* With one variable, each piece is a sweep over all items. With several, each item is an iterated
 * integral for each choice of pieces. */
#include "integrate.h"

#include "iterated.h"
#include "parts.h"
#include "rule/problem.h"

#include <pthread.h>

typedef struct {
    const sweep *sweep;
    const over *over;
    filon_problem problem;
    filon_batch batch;
    bool is_whole;
    size_t item; /* with several variables */
    filon_fault *fault;
    /* What the present part holds. */
    on_pieces pieces;
    double *limits;
} summation;

static void release(void *context)
{
    summation *s = context;
    filon_formula_free(s->pieces.formula);
    free(s->limits);
    s->pieces.formula = NULL;
    s->limits = NULL;
}

static const double *from(const double *list, size_t first)
{
    return list ? list + first : NULL;
}

static filon_status open_pieces(summation *s, piece_order order)
{
    release(s);
    order.count = s->sweep->formula->items > 1 ? order.count : 1;
    order.first = s->sweep->formula->items > 1 ? order.first : 0;
    order.is_whole = s->is_whole;
    return filon_on_pieces(s->over, order, &s->pieces, NULL, &(filon_formula_error){0});
}

static filon_status along_piece(void *context, size_t part, size_t first, size_t count,
                                const filon_options *options, filon_result *results)
{
    summation *s = context;
    filon_status status = open_pieces(s, (piece_order){part, .first = first, .count = count});
    if (status || !(s->limits = malloc(4 * count * sizeof(double))))
        return status ? status : FILON_NO_MEMORY;
    filon_problem problem = s->problem;
    filon_batch batch = s->batch;
    filon_options own = *options;
    const double **lists[] = {&batch.a, &batch.b}, **rests[] = {&own.a_rest, &own.b_rest};
    for (int end = 0; end < 2 && !status; end++) {
        real_limit limit = s->pieces.limits[0][end];
        double *values = s->limits + 2 * (size_t)end * count;
        status = filon_limit_values(s->pieces.formula, limit, count, values, values + count);
        *(end ? &problem.b : &problem.a) = status ? 0 : values[0];
        *lists[end] = s->pieces.formula->program.nodes[limit.node].has_input ? values : NULL;
        *rests[end] = values + count;
    }
    batch.count = count;
    batch.alpha = from(batch.alpha, first), batch.k = from(batch.k, first);
    batch.offset = from(batch.offset, first), batch.wavenumber = from(batch.wavenumber, first);
    if (!status)
        status = filon_sweep_check(&problem, &batch, s->fault, NULL);
    if (!status)
        status = filon_sweep_line(
            (sweep){&problem, &batch, NULL, s->pieces.formula, s->sweep->context, &own, NULL},
            results, s->fault);
    s->fault->item += status ? first : 0;
    return status == FILON_BAD_A || status == FILON_BAD_B ? FILON_BAD_OVER : status;
}

static filon_status over_region(void *context, size_t part, size_t first, size_t count,
                                const filon_options *options, filon_result *results)
{
    (void)first, (void)count;
    const summation *s = context;
    bool has_lists = s->sweep->formula->items > 1;
    iterated whole = {s->over,
                      {part, .first = has_lists ? s->item : 0, .count = 1},
                      options,
                      s->sweep->context,
                      s->batch.threads};
    return filon_integrate_iterated(&whole, results, s->fault);
}

static filon_status add_pieces(summation *s, filon_result *results)
{
    const filon_options *options = s->sweep->options;
    size_t parts = s->is_whole ? 1 : filon_over_choices(s->over);
    if (s->over->variables == 1)
        return filon_add_parts(along_piece, s, parts, s->batch.count, options, results);
    filon_status status = FILON_OK;
    for (s->item = 0; s->item < s->batch.count && !status; s->item++) {
        filon_options own = *options;
        own.rigorous = options->rigorous ? options->rigorous + s->item : NULL;
        status = filon_add_parts(over_region, s, parts, 1, &own, &results[s->item]);
        s->fault->item = status ? s->item : 0;
    }
    return status;
}

filon_status filon_sweep_over(const sweep *s, filon_result *results, filon_fault *fault)
{
    const filon_formula *f = s->formula;
    summation all = {s, f->over, whole_problem(s->problem), whole_batch(s->batch), .fault = fault};
    const filon_problem *p = &all.problem;
    bool joins = p->ends[0] != 0 || p->ends[1] != 0 || s->options->principal;
    bool needs_line = joins || p->kernel != FILON_KERNEL_NONE || p->k != 0 || all.batch.k;
    if (all.batch.a || all.batch.b || s->options->point_count || (needs_line && f->is_beyond_line))
        return FILON_BESIDE_OVER;
    /* The powers at the ends belong to the whole interval, and a pole may lie where two pieces
     * meet. */
    all.is_whole = joins;
    filon_status status;
    pthread_cleanup_push(release, &all);
    status = add_pieces(&all, results);
    pthread_cleanup_pop(true);
    return status;
}
