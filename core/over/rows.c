/* The innermost integrals of a batch are one sweep, on a view of the formula whose lists hold the
 * outer values. Any others are levels of their own, which the threads share. */
#include "level.h"

#include "sweep/line.h"

#include <pthread.h>

/* No one integral on a line takes more than it would by itself. */
enum { MOST_ON_LINE = FILON_EVALUATIONS_FOR(1) };

static const filon_result NO_VALUE = {{NAN, 0}, 0, 0, FILON_ROUNDOFF_LIMITED};

/* `lists` has room for a row of `count` for each outer variable. */
static filon_formula view_of(const level_task *t, size_t count, const double *x, double *lists)
{
    const on_pieces *p = t->nest->pieces;
    filon_formula view = *p->formula;
    view.root = t->nest->root;
    view.items = count;
    view.lists = lists;
    view.is_view = true;
    for (size_t level = 0; level + 1 < p->variables; level++) {
        double *list = lists + view.program.nodes[p->nodes[level]].input * count;
        for (size_t i = 0; i < count; i++)
            list[i] = level < t->level ? t->outer[level] : x[i];
    }
    return view;
}

filon_status filon_find_limits(level_task *t)
{
    double lists[FILON_MAX_VARIABLES], rests[2];
    filon_formula view = view_of(t, 1, &(double){0}, lists);
    filon_status status = FILON_OK;
    for (int end = 0; end < 2 && !status; end++)
        status = filon_limit_values(&view, t->nest->pieces->limits[t->level][end], 1,
                                    &t->limits[end], &rests[end]);
    /* They are rounded inward, since the next limits may have no value beyond them. */
    for (int end = 0; end < 2 && !status; end++)
        if (rests[end] != 0 && (rests[end] > 0) == (t->limits[!end] > t->limits[end]))
            t->limits[end] = nextafter(t->limits[end], t->limits[!end]);
    return status;
}

/* These spoil a row, and the outer mesh decides whether that matters. */
static bool is_local(filon_status status)
{
    return status == FILON_NOT_FINITE || status == FILON_OVERFLOW || status == FILON_BAD_A ||
           status == FILON_BAD_B || status == FILON_BAD_OVER;
}

static filon_status sweep_rows(const level_task *t, size_t count, const double *x, double *space,
                               filon_result *rows)
{
    if (count == 0)
        return FILON_OK;
    const on_pieces *p = t->nest->pieces;
    filon_formula view = view_of(t, count, x, space + 4 * count);
    double *a = space, *b = space + 2 * count;
    filon_status status =
        filon_limit_values(&view, p->limits[t->level + 1][0], count, a, a + count);
    if (status ||
        (status = filon_limit_values(&view, p->limits[t->level + 1][1], count, b, b + count)))
        return status;
    for (size_t i = 0; i < count; i++)
        if (fabs(b[i] - a[i]) < FILON_MIN_WIDTH)
            b[i] = a[i], b[count + i] = a[count + i] = 0;
    filon_problem problem = {sizeof problem, .b = 1, .kernel = FILON_KERNEL_NONE};
    filon_batch batch = {sizeof batch, count, .a = a, .b = b, .threads = t->threads};
    size_t each = t->max_evaluations / count;
    filon_options options = {sizeof options,
                             t->rtol,
                             t->atol,
                             each < MOST_ON_LINE ? each : MOST_ON_LINE,
                             .interrupt = t->interrupt,
                             .a_rest = a + count,
                             .b_rest = b + count,
                             .max_bytes = t->nest->max_bytes};
    status = filon_sweep_check(&problem, &batch, NULL, NULL);
    return status ? status
                  : filon_sweep_line(
                        (sweep){&problem, &batch, NULL, &view, t->context, &options, NULL}, rows,
                        &(filon_fault){0});
}

/* One row can fail a sweep, so then each half is tried by itself. */
static filon_status sweep_or_split(level_task t, size_t count, const double *x, double *space,
                                   filon_result *rows)
{
    filon_status status = sweep_rows(&t, count, x, space, rows);
    if (!is_local(status))
        return status;
    if (count <= 1) {
        *rows = NO_VALUE;
        return FILON_OK;
    }
    size_t half = count / 2, each = t.max_evaluations / count;
    t.max_evaluations = each * half;
    status = sweep_or_split(t, half, x, space, rows);
    t.max_evaluations = each * (count - half);
    return status ? status : sweep_or_split(t, count - half, x + half, space, rows + half);
}

typedef struct {
    const level_task *task;
    size_t count;
    const double *x;
    filon_result *rows;
} batch_of_levels;

static void integrate_levels(void *context, pool *p, interrupter *interrupt)
{
    const batch_of_levels *all = context;
    for (size_t row, end; filon_pool_take(p, &row, &end);) {
        level_task t = *all->task;
        t.outer[t.level++] = all->x[row];
        t.max_evaluations /= all->count;
        t.threads = 1, t.interrupt = interrupt, t.context = p;
        filon_status status = filon_find_limits(&t);
        all->rows[row] = NO_VALUE;
        if (!status)
            status = filon_integrate_level(&t, &all->rows[row], &(filon_fault){0});
        if (is_local(status))
            all->rows[row].value = NO_VALUE.value;
        else if (status)
            filon_pool_report(p, row, status, (filon_fault){0});
    }
}

filon_status filon_integrate_rows(const level_task *inner, size_t count, const double *x,
                                  filon_result *rows)
{
    size_t variables = inner->nest->pieces->variables;
    if (inner->level + 2 < variables) {
        job levels = {count,
                      &(batch_of_levels){inner, count, x, rows},
                      NULL,
                      integrate_levels,
                      inner->threads,
                      1,
                      inner->interrupt,
                      inner->context};
        return filon_pool_run(&levels, &(filon_fault){0});
    }
    double *space = malloc((4 + variables) * count * sizeof *space);
    if (!space)
        return FILON_NO_MEMORY;
    filon_status status;
    pthread_cleanup_push(free, space);
    status = sweep_or_split(*inner, count, x, space, rows);
    pthread_cleanup_pop(true);
    return status;
}
