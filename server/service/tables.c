/* Nodes, weights and moments. */
#include "routes/handlers.h"
#include "routes/routes.h"

enum { MOST_IN_REPLY = 16777216 };

/* The member for a row of N + 1 numbers, or in a batch a row for each item. */
static member rows_of(const exchange *x, const char *name, bool is_complex)
{
    const request *r = &x->request;
    return (member){name,
                    is_complex ? COMPLEXES : REALS,
                    .length = r->N + 1,
                    .rows = x->route->shape.batch ? r->batch.count : 0,
                    .reversed = r->ascending,
                    .binary = true};
}

/* Admits an answer, and returns the space for its member `rows`, or NULL. */
static void *admit_rows(exchange *x, answer *a, member *rows, double cost, size_t scratch)
{
    const request *r = &x->request;
    size_t numbers = r->batch.count * (r->N + 1);
    if (numbers > MOST_IN_REPLY) {
        set_refusal(&x->refusal, 422, "N",
                    "%zu items with N = %zu make %zu numbers, and the limit for one reply is %d; "
                    "send the batch in parts",
                    r->batch.count, r->N, numbers, MOST_IN_REPLY);
        return NULL;
    }
    size_t bytes = numbers * (rows->type == COMPLEXES ? sizeof(filon_complex) : sizeof(double));
    size_t reply = answer_bytes(a, x->format); /* made once the scratch space is free again */
    if (!admit(x, cost + answer_cost(a, x->format), bytes + (reply > scratch ? reply : scratch)))
        return NULL;
    rows->home = blob_create(bytes);
    if (!rows->home) {
        refuse_no_memory(&x->refusal);
        return NULL;
    }
    rows->data = rows->home->data;
    return rows->home->data;
}

void handle_nodes(exchange *x)
{
    const request *r = &x->request;
    answer a = {{{.name = "count", .type = COUNTS, .data = &r->batch.count}}};
    member *rows = &a.members[x->route->shape.batch];
    *rows = rows_of(x, "nodes", false);
    double *nodes =
        admit_rows(x, &a, rows, transforms_cost(r->N, 0), filon_scratch_bytes(r->N, 1, 1));
    if (!nodes)
        return;
    filon_status status = FILON_OK;
    for (size_t i = 0; i < r->batch.count && !status; i++)
        status = nodes_of(r, i, nodes + i * (r->N + 1));
    conclude(x, status, NULL, &a);
    blob_release(rows->home);
}

static void serve_batch(exchange *x, bool weights)
{
    const request *r = &x->request;
    filon_batch batch = batch_of(x);
    answer a = {{{.name = "count", .type = COUNTS, .data = &batch.count},
                 rows_of(x, weights ? "weights" : "moments", true)}};
    double cost = moments_cost(r) + (weights ? transforms_cost(r->N, batch.count) : 0);
    filon_complex *rows = admit_rows(x, &a, &a.members[1], cost, scratch_for(x, &batch));
    if (!rows)
        return;
    filon_fault fault;
    filon_status status = (weights ? filon_batch_weights : filon_batch_moments)(&r->problem, &batch,
                                                                                r->N, rows, &fault);
    conclude(x, status, &fault, &a);
    blob_release(a.members[1].home);
}

void handle_batch_weights(exchange *x)
{
    serve_batch(x, true);
}

void handle_batch_moments(exchange *x)
{
    serve_batch(x, false);
}

static answer table_answer(const exchange *x, bool weights, const filon_rule *rule)
{
    answer a = {{rows_of(x, weights ? "nodes" : "moments", !weights)}};
    if (weights) {
        a.members[0].binary = false;
        a.members[1] = rows_of(x, "weights", true);
    }
    if (rule) {
        a.members[0].data =
            weights ? (const void *)filon_rule_nodes(rule) : filon_rule_moments(rule);
        a.members[1].data = filon_rule_weights(rule);
    }
    return a;
}

static bool admit_table(exchange *x, bool weights, const table *found, const blob *view)
{
    if (view)
        return admit(x, 0, view->senders > 0 ? 0 : view->size);
    const request *r = &x->request;
    answer a = table_answer(x, weights, NULL);
    size_t reply = answer_bytes(&a, x->format), scratch = found ? 0 : scratch_for(x, &r->batch);
    double building = found ? 0 : moments_cost(r) + transforms_cost(r->N, 1);
    return admit(x, building + answer_cost(&a, x->format),
                 filon_rule_bytes(r->N) + (reply > scratch ? reply : scratch));
}

static void serve_table(exchange *x, bool weights)
{
    const request *r = &x->request;
    unsigned index = 4 * weights + 2 * r->ascending + (x->format == AS_BINARY);
    table *t = cache_find(x->shared->cache, &r->problem, r->N);
    blob *view = t ? table_view(t, index) : NULL;
    if (admit_table(x, weights, t, view)) {
        filon_status status = obtain_table(x, &t);
        if (!status && !view)
            view = table_view(t, index);
        if (view) {
            reply_with_encoding(x, blob_retain(view));
        } else {
            answer a = table_answer(x, weights, status ? NULL : table_rule(t));
            conclude(x, status, NULL, &a);
            if (x->blob)
                cache_keep_view(x->shared->cache, t, index, x->blob);
        }
    }
    blob_release(view);
    table_release(t);
}

void handle_weights(exchange *x)
{
    serve_table(x, true);
}

void handle_moments(exchange *x)
{
    serve_table(x, false);
}
