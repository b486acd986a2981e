/* The daemon as a door to the service: its budget, lanes, cache and encoder, lent to one exchange.
 */
#include "admission.h"
#include "handlers.h"
#include "routes.h"

#include <stdio.h>

static bool charge(task *t, size_t bytes)
{
    return account_charge(&exchange_of(t)->memory, bytes, 413, &t->refusal);
}

static void refund(task *t, size_t bytes)
{
    account_refund(&exchange_of(t)->memory, bytes);
}

static expense expense_of_encoding(const task *t, const answer *a)
{
    return answer_expense(a, exchange_of(t)->format);
}

static bool has_rule(task *t)
{
    exchange *x = exchange_of(t);
    if (!x->table)
        x->table = cache_find(x->shared->cache, &t->request.problem, t->request.N);
    return x->table != NULL;
}

/* Counts a hit or a miss, and sets X-Cache. */
static filon_status lend_rule(task *t, const filon_rule **rule)
{
    exchange *x = exchange_of(t);
    bool hit;
    filon_status status =
        cache_obtain(x->shared->cache, &t->request.problem, t->request.N, &x->table, &hit);
    x->cache_status = hit && !status ? "HIT" : "MISS";
    *rule = status ? NULL : table_rule(x->table);
    return status;
}

/* Which of a table's replies this exchange wants. */
static unsigned view_of(const exchange *x)
{
    return 4 * (x->task.operation == &OPERATIONS[OP_WEIGHTS]) + 2 * x->task.request.ascending +
           (x->format == AS_BINARY);
}

static void deliver(task *t, const answer *a)
{
    exchange *x = exchange_of(t);
    if (a->tally) {
        (void)snprintf(x->unconverged, sizeof x->unconverged, "%zu", a->tally->unconverged);
        (void)snprintf(x->rigorous, sizeof x->rigorous, "%zu", a->tally->rigorous);
    }
    /* Another request for the same table may have made the reply in the meantime. */
    bool is_view = x->route->handle == handle_table;
    blob *kept = is_view ? table_view(x->table, view_of(x)) : NULL;
    reply_with_encoding(x, kept ? kept : answer_encode(a, x->format));
    if (is_view && !kept && x->blob)
        cache_keep_view(x->shared->cache, x->table, view_of(x), x->blob);
}

static const rationing RATIONING = {charge, refund, admit, move_up, expense_of_encoding};
static const rule_store RULES = {has_rule, lend_rule};
const door DAEMON = {deliver, must_stop, lane_allowance, &RATIONING, &RULES};

void handle_task(exchange *x)
{
    x->task.operation->handle(&x->task);
    table_release(x->table);
    x->table = NULL;
}

void handle_table(exchange *x)
{
    blob *view = has_rule(&x->task) ? table_view(x->table, view_of(x)) : NULL;
    if (!view) {
        handle_task(x);
        return;
    }
    const filon_rule *rule;
    if (task_admit(&x->task, 0, view->senders > 0 ? 0 : view->size) && !lend_rule(&x->task, &rule))
        reply_with_encoding(x, blob_retain(view));
    blob_release(view);
    table_release(x->table);
    x->table = NULL;
}
