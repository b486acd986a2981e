/* A chunk's items are put in order, and then taken arrangement by arrangement. */
#include "group.h"
#include "limits.h"
#include "order.h"
#include "turned.h"

#include <pthread.h>
#include <string.h>

/* What most formulas need. Taken in one block, it is not handed back to the system at each call. */
enum { BYTES_PER_ROW = 768 };
/* On the stack, which does for one short formula. */
enum { LASTING_BYTES = 2 << 10, PASSING_BYTES = 30 << 10 };

typedef struct {
    const bounded_sweep *sweep;
    size_t first;
    whole_integrand integrand;
    body body;
    anchor_set anchors;
    size_t lasting_steps; /* those that every arrangement has; 0 before the first */
    arena lasting, passing;
    char *space; /* for the second */
    group_solver solver;
} chunk;

static bool start_rows(chunk *c, fixed_values *v, const item_id *items, size_t rows)
{
    c->lasting_steps = c->lasting_steps ? c->lasting_steps : c->integrand.tape.count;
    arena_reset(&c->passing, BYTES_PER_ROW * rows, c->space, PASSING_BYTES);
    c->integrand.tape.count = c->lasting_steps;
    *v = (fixed_values){&c->integrand.tape, &c->passing, filon_lane_engine(), items, .rows = rows};
    return filon_fixed_update(v);
}

/* Moves the rows that are arranged like the first to the front, and returns their number. */
static size_t gather_alike(const chunk *c, const fixed_values *v, item_id *items, arrangement order)
{
    bool differs = false;
    for (size_t i = 0; i < c->anchors.count; i++)
        differs |= varies(v, c->anchors.anchors[i].place);
    if (!differs)
        return v->rows;
    item_id others[CHUNK_ITEMS];
    size_t alike = 1;
    for (size_t row = 1; row < v->rows; row++)
        if (filon_arrange(&c->anchors, v, row) == order)
            items[alike++] = items[row];
        else
            others[row - alike] = items[row];
    memcpy(items + alike, others, (v->rows - alike) * sizeof *items);
    return alike;
}

static bool open_solver(chunk *c, fixed_values *v, layout *l)
{
    group_solver *g = &c->solver;
    const bounded_sweep *s = c->sweep;
    filon_turn_tails(l, v);
    size_t steps = 0, longest = 0;
    for (const segment *each = l->segments; each < l->segments + l->count; each++) {
        const body *b = each->near.body;
        steps = b->root >= steps ? b->root + 1 : steps;
        longest = b->of_x.count > longest ? b->of_x.count : longest;
    }
    size_t rows = v->rows + v->engine->width;
    enclosure *enclosures = arena_take(v->memory, ENCLOSER_ARRAYS * steps * sizeof *enclosures);
    double *totals = arena_take(v->memory, 4 * rows * sizeof *totals);
    if (!enclosures || !totals)
        return false;
    memset(totals, 0, 4 * rows * sizeof *totals);
    filon_status failure = g->planner.failure;
    *g = (group_solver){s, c->first, &c->integrand, v, l, .plan = g->plan};
    g->planner = (planner){l,
                           v,
                           c->integrand.numerator,
                           .interrupt = s->interrupt,
                           .context = s->context,
                           .failure = failure};
    g->planner.bounder.encloser = encloser_in(enclosures, steps);
    g->totals = (sums){totals, c->body.is_complex ? totals + rows : NULL, totals + 2 * rows,
                       totals + 3 * rows};
    return filon_summer_open(&g->summer, v, longest, (step_id)steps - 1);
}

/* Integrates the items that are arranged like the first, and returns their number. */
static size_t solve_alike(chunk *c, item_id *items, size_t count)
{
    fixed_values v;
    if (!start_rows(c, &v, items, count))
        return count;
    arrangement order = filon_arrange(&c->anchors, &v, 0);
    size_t alike = gather_alike(c, &v, items, order);
    for (size_t i = 0; i < alike && order == EMPTY_ARRANGEMENT; i++)
        c->sweep->results[c->first + items[i]].convergence = FILON_CONVERGED;
    layout l;
    if (order != NO_ARRANGEMENT && order != EMPTY_ARRANGEMENT &&
        (alike == count || start_rows(c, &v, items, alike)) &&
        filon_lay_out(&l, &c->anchors, order, &c->body, &v) && open_solver(c, &v, &l))
        filon_solve_rows(&c->solver, (row_range){0, alike});
    return alike;
}

static filon_status status_of(const chunk *c)
{
    bool lacks_memory =
        c->integrand.tape.lacks_memory || c->lasting.lacks_memory || c->passing.lacks_memory;
    return lacks_memory ? FILON_NO_MEMORY : c->solver.planner.failure;
}

static void solve_alone(void *context, item_id item)
{
    if (!status_of(context))
        solve_alike(context, &item, 1);
}

static filon_status solve_chunk(chunk *c, size_t count)
{
    tape *t = &c->integrand.tape;
    filon_whole_integrand(&c->integrand, c->sweep, c->first, count);
    if (t->lacks_memory || t->lacks_operation ||
        !filon_body_make(&c->body, t, c->integrand.root, &c->lasting))
        return status_of(c);
    filon_find_anchors(&c->anchors, &c->integrand, &c->body);
    item_id items[CHUNK_ITEMS];
    filon_order_items(t, items, count);
    filon_result *results = c->sweep->results + c->first;
    filon_share_limits(
        &(limit_sweep){c->sweep, results, &c->integrand, &c->body, &c->lasting, solve_alone, c},
        items, count);
    size_t left = 0;
    for (size_t i = 0; i < count; i++)
        if (results[items[i]].convergence == LEFT_OVER)
            items[left++] = items[i];
    for (size_t done = 0; done < left && !status_of(c);)
        done += solve_alike(c, items + done, left - done);
    return status_of(c);
}

static void close_chunk(void *argument)
{
    chunk *c = argument;
    free(c->solver.plan.panels);
    arena_free(&c->passing);
    arena_free(&c->lasting);
    filon_tape_free(&c->integrand.tape);
}

filon_status filon_bound_items(const bounded_sweep *s, size_t first, size_t count)
{
    for (size_t i = first; i < first + count; i++)
        s->results[i] = (filon_result){.convergence = LEFT_OVER};
    _Alignas(ALIGNMENT) char space[PASSING_BYTES + LASTING_BYTES];
    chunk c = {s, first, .space = space, .lasting.limit = s->max_bytes / 4,
               .passing.limit = s->max_bytes / 2};
    arena_reset(&c.lasting, 0, space + PASSING_BYTES, LASTING_BYTES);
    filon_status status;
    pthread_cleanup_push(close_chunk, &c);
    status = solve_chunk(&c, count);
    pthread_cleanup_pop(true);
    return status;
}
