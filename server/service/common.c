#include "fields.h"
#include "handlers.h"

#include <math.h>
#include <stdio.h>

static bool has_large_factor(size_t N)
{
    for (size_t factor = 2; factor <= 13; factor++)
        while (N % factor == 0)
            N /= factor;
    return N > 1;
}

double transforms_cost(size_t N, size_t count)
{
    if (N <= FILON_RESIDENT_DEGREE)
        return 40 * (double)N * (double)count;
    /* Any other plan may have to wait for FFTW's one planner, which an inline request must not. */
    double each = (has_large_factor(N) ? 200 : 40) * (double)N;
    return 3e5 + each * (1 + (double)count);
}

filon_status sample_formula(task *t, size_t item, size_t count, const double *at,
                            filon_complex *values)
{
    enum { AT_A_TIME = 512 };
    for (size_t j = 0; j < count; j += AT_A_TIME) {
        if (task_must_stop(t))
            return FILON_STOPPED;
        size_t part = count - j < AT_A_TIME ? count - j : AT_A_TIME;
        if (filon_formula_evaluate(t->request.f, item, part, at + j, values + j)) {
            refuse_no_memory(&t->refusal);
            return FILON_STOPPED;
        }
    }
    return FILON_OK;
}

filon_status nodes_of(const request *r, size_t item, double *nodes)
{
    return filon_nodes(r->batch.a ? r->batch.a[item] : r->problem.a,
                       r->batch.b ? r->batch.b[item] : r->problem.b, r->N, nodes);
}

double moments_cost(const request *r)
{
    return filon_moments_nanoseconds(&r->problem, &r->batch, r->N);
}

size_t scratch_for(const task *t, const filon_batch *batch)
{
    return filon_problem_bytes(&t->request.problem, t->request.N, batch->count, batch->threads);
}

filon_batch batch_with_idle_threads(const task *t)
{
    filon_batch batch = t->request.batch;
    batch.threads = allowance_of(t).threads;
    return batch;
}

filon_batch batch_of(const task *t)
{
    filon_batch batch = batch_with_idle_threads(t);
    while (batch.threads > 1 && scratch_for(t, &batch) > allowance_of(t).bytes / 8)
        batch.threads--;
    return batch;
}

static const double *from_item(const double *list, size_t first)
{
    return list ? list + first : NULL;
}

filon_batch part_of_batch(const filon_batch *all, size_t first, size_t count)
{
    return (filon_batch){.size = sizeof *all,
                         .count = count,
                         .alpha = from_item(all->alpha, first),
                         .k = from_item(all->k, first),
                         .a = from_item(all->a, first),
                         .b = from_item(all->b, first),
                         .threads = all->threads,
                         .offset = from_item(all->offset, first),
                         .wavenumber = from_item(all->wavenumber, first)};
}

bool rule_is_ready(task *t)
{
    return t->door->rules && t->door->rules->has(t);
}

filon_status obtain_rule(task *t, const filon_rule **rule)
{
    if (t->door->rules)
        return t->door->rules->lend(t, rule);
    filon_status status = filon_rule_create(&t->request.problem, t->request.N, &t->rule);
    *rule = t->rule;
    return status;
}

void add_remarks(const request *r, answer *a)
{
    static const char *const NONE = "none";
    static const char *const NULL_ENDS[] = {
        "a is null, so it was taken to be -1; if it should be infinite, send the string -inf",
        "b is null, so it was taken to be 1; if it should be infinite, send the string inf"};
    member *next = a->members;
    while (next->name)
        next++;
    if (r->kernel_assumed)
        *next++ = (member){.name = "kernel", .type = WORDS, .data = &NONE};
    size_t null_a = (r->nulls & FIELD_A) != 0, null_b = (r->nulls & FIELD_B) != 0;
    if (!r->N && null_a + null_b > 0)
        *next = (member){"warnings", WORDS, NULL_ENDS + !null_a, .length = null_a + null_b,
                         .longest = 100};
}

#define NEGATIVE_ROOTS                                                                             \
    "A real sqrt, log or power of a negative number is NaN; for the complex value, add 0i to its " \
    "argument"

static void refuse_not_finite(task *t, const filon_fault *fault, const char *item)
{
    double at = fault->x;
    if (t->f) {
        t->undefined_at = at;
        set_refusal(&t->refusal, 422, "f", "f is not finite over a stretch around x = %.17g%s", at,
                    item);
        return;
    }
    excerpt names[FILON_MAX_VARIABLES] = {{"x"}};
    if (name_variables(&t->request, names) > 1 || filon_formula_has_path(t->request.f)) {
        set_refusal(
            &t->refusal, 422, "f",
            "f is NaN or infinite on a part of what over covers%s, or a limit is. " NEGATIVE_ROOTS,
            item);
        return;
    }
    filon_complex f = {0, 0};
    (void)filon_formula_evaluate(t->request.f, fault->item, 1, &at, &f);
    bool infinite = isinf(f.re) || isinf(f.im);
    char blamed[100] = "";
    (void)filon_formula_blame(t->request.f, fault->item, at, blamed, sizeof blamed);
    bool is_root = !strncmp(blamed, "sqrt(-", 6) || !strncmp(blamed, "log(-", 5) ||
                   (!strncmp(blamed, "(-", 2) && strstr(blamed, ")^"));
    const char *advice = infinite  ? "That overflows or has a pole there"
                         : is_root ? NEGATIVE_ROOTS
                                   : "That has no value, or is beyond what can be computed";
    set_refusal(&t->refusal, 422, "f", "f is %s %s %s = %.17g%s%s%s. %s%s",
                infinite ? "infinite" : "NaN",
                t->request.N ? "at the node" : "over a stretch around", names[0].text, at, item,
                blamed[0] ? ", because of " : "", blamed, advice,
                t->request.N ? ". Without N, an isolated singularity is integrated" : "");
}

static void refuse_status(task *t, filon_status status, const filon_fault *fault)
{
    refusal *why = &t->refusal;
    char item[40] = "";
    if (t->operation->batch && fault)
        (void)snprintf(item, sizeof item, " (item %zu)", fault->item);

    if (status == FILON_NO_MEMORY)
        refuse_no_memory(why);
    else if (status == FILON_NOT_FINITE && fault)
        refuse_not_finite(t, fault, item);
    else if (status == FILON_OVERFLOW)
        set_refusal(why, 422, t->request.f || t->f ? "f" : "samples", "%s%s; scale f down",
                    filon_status_message(status), item);
    else if (status == FILON_BAD_BUDGET)
        set_refusal(why, 422, "max_evaluations", "%s", filon_status_message(status));
    else if (status == FILON_MEMORY_LIMIT)
        set_refusal(why, 422, "over",
                    "over makes an integral that needs more memory than one request may have%s; "
                    "ask for less",
                    item);
    else if (t->request.over && fault && status != FILON_BAD_ARGUMENT)
        refuse_within_over(t, status, fault->item);
    else
        set_refusal(why, 500, NULL, "%s", filon_status_message(status));
}

void conclude(task *t, filon_status status, const filon_fault *fault, const answer *a)
{
    if (!status)
        t->door->deliver(t, a);
    else if (status != FILON_STOPPED) /* whoever stopped it has said why */
        refuse_status(t, status, fault);
}
