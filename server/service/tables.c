/* Nodes, weights and moments. */
#include "handlers.h"

enum { MOST_IN_REPLY = 16777216 };

/* The member for a row of N + 1 numbers, or in a batch a row for each item. */
static member rows_of(const task *t, const char *name, bool is_complex)
{
    const request *r = &t->request;
    return (member){name,
                    is_complex ? COMPLEXES : REALS,
                    .length = r->N + 1,
                    .rows = t->operation->batch ? r->batch.count : 0,
                    .reversed = r->ascending,
                    .binary = true};
}

/* Admits an answer, and returns the space for its member `rows`, or NULL. */
static void *admit_rows(task *t, answer *a, member *rows, double cost, size_t scratch)
{
    const request *r = &t->request;
    size_t numbers = r->batch.count * (r->N + 1);
    if (numbers > MOST_IN_REPLY) {
        set_refusal(&t->refusal, 422, "N",
                    "%zu items with N = %zu make %zu numbers, and the limit for one reply is %d; "
                    "send the batch in parts",
                    r->batch.count, r->N, numbers, MOST_IN_REPLY);
        return NULL;
    }
    size_t bytes = numbers * (rows->type == COMPLEXES ? sizeof(filon_complex) : sizeof(double));
    size_t reply = expense_of(t, a).bytes; /* made once the scratch space is free again */
    if (!task_admit(t, cost + expense_of(t, a).nanoseconds,
                    bytes + (reply > scratch ? reply : scratch)))
        return NULL;
    rows->home = blob_create(bytes);
    if (!rows->home) {
        refuse_no_memory(&t->refusal);
        return NULL;
    }
    rows->data = rows->home->data;
    return rows->home->data;
}

void handle_nodes(task *t)
{
    const request *r = &t->request;
    answer a = {.members = {{.name = "count", .type = COUNTS, .data = &r->batch.count}}};
    member *rows = &a.members[t->operation->batch];
    *rows = rows_of(t, "nodes", false);
    double *nodes =
        admit_rows(t, &a, rows, transforms_cost(r->N, 0), filon_scratch_bytes(r->N, 1, 1));
    if (!nodes)
        return;
    filon_status status = FILON_OK;
    for (size_t i = 0; i < r->batch.count && !status; i++)
        status = nodes_of(r, i, nodes + i * (r->N + 1));
    conclude(t, status, NULL, &a);
    blob_release(rows->home);
}

static void serve_batch(task *t, bool weights)
{
    const request *r = &t->request;
    filon_batch batch = batch_of(t);
    answer a = {.members = {{.name = "count", .type = COUNTS, .data = &batch.count},
                            rows_of(t, weights ? "weights" : "moments", true)}};
    double cost = moments_cost(r) + (weights ? transforms_cost(r->N, batch.count) : 0);
    filon_complex *rows = admit_rows(t, &a, &a.members[1], cost, scratch_for(t, &batch));
    if (!rows)
        return;
    filon_fault fault;
    filon_status status = (weights ? filon_batch_weights : filon_batch_moments)(&r->problem, &batch,
                                                                                r->N, rows, &fault);
    conclude(t, status, &fault, &a);
    blob_release(a.members[1].home);
}

void handle_batch_weights(task *t)
{
    serve_batch(t, true);
}

void handle_batch_moments(task *t)
{
    serve_batch(t, false);
}

static answer table_answer(const task *t, bool weights, const filon_rule *rule)
{
    answer a = {.members = {rows_of(t, weights ? "nodes" : "moments", !weights)}};
    if (weights) {
        a.members[0].binary = false;
        a.members[1] = rows_of(t, "weights", true);
    }
    if (rule) {
        a.members[0].data =
            weights ? (const void *)filon_rule_nodes(rule) : filon_rule_moments(rule);
        a.members[1].data = filon_rule_weights(rule);
    }
    return a;
}

static void serve_table(task *t, bool weights)
{
    const request *r = &t->request;
    bool ready = rule_is_ready(t);
    answer a = table_answer(t, weights, NULL);
    expense reply = expense_of(t, &a);
    size_t scratch = ready ? 0 : scratch_for(t, &r->batch);
    double building = ready ? 0 : moments_cost(r) + transforms_cost(r->N, 1);
    if (!task_admit(t, building + reply.nanoseconds,
                    filon_rule_bytes(r->N) + (reply.bytes > scratch ? reply.bytes : scratch)))
        return;
    const filon_rule *rule;
    filon_status status = obtain_rule(t, &rule);
    a = table_answer(t, weights, rule);
    conclude(t, status, NULL, &a);
}

void handle_weights(task *t)
{
    serve_table(t, true);
}

void handle_moments(task *t)
{
    serve_table(t, false);
}
