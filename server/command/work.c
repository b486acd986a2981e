/* The door. The whole request is checked first. A sweep to a tolerance then goes in parts, each a
 * task of its own, so that there is progress to show and rows to keep after Ctrl-C. The parts
 * depend on the number of items alone, and so results depend on neither time nor threads. */
#include "command.h"

#include "encode/answer.h"
#include "encode/shortest.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

/* Smaller parts would leave threads idle, and share less among their items. In several variables
 * one item is work enough. */
enum { MOST_PARTS = 50, LEAST_ITEMS = 16 };

/* The job that this program serves, and the item that its present task starts at. */
static job *present;
static size_t first_item;

static bool is_named(const member *m, const char *one, const char *several)
{
    return strcmp(m->name, one) == 0 || strcmp(m->name, several) == 0;
}

static void keep_member(row *rows, size_t count, const member *m)
{
    if (is_named(m, "value", "values"))
        for (size_t i = 0; i < count; i++)
            rows[i].value = ((const filon_complex *)m->data)[i];
    if (is_named(m, "error_estimate", "error_estimates"))
        for (size_t i = 0; i < count; i++)
            rows[i].estimate = ((const double *)m->data)[i];
    if (is_named(m, "status", "statuses"))
        for (size_t i = 0; i < count; i++)
            rows[i].status = ((const char *const *)m->data)[i];
    if (strcmp(m->name, "rigorous") == 0)
        for (size_t i = 0; i < count; i++)
            rows[i].rigorous = ((const unsigned char *)m->data)[i];
}

static void deliver(task *t, const answer *a)
{
    size_t count = t->request.batch.count;
    if (present->call->json && !(present->reply = answer_encode(a, AS_JSON))) {
        refuse_no_memory(&t->refusal);
        return;
    }
    for (const member *m = a->members; m->name; m++)
        keep_member(present->rows + first_item, count, m);
    present->missed += a->tally ? a->tally->unconverged : 0;
    present->progress = present->finished = first_item + count;
}

static bool must_stop(task *t, double time)
{
    (void)time;
    atomic_store_explicit(&present->progress, first_item + t->done, memory_order_relaxed);
    return present->abandoned && !REFUSE(&t->refusal, 503, NULL, "a signal has ended the work");
}

static allowance whole_machine(const task *t)
{
    (void)t;
    return (allowance){present->call->threads, INFINITY, SIZE_MAX};
}

/* `count` entries of a list, from `first`. */
static value part_of_list(value list, size_t first, size_t count)
{
    if (list.kind == VALUE_LIST)
        return doubles_value(list.doubles + first, count);
    for (size_t i = 0; i < first; i++)
        next_entry(&list, i);
    value rest = list, last = list;
    for (size_t i = 0; i < count; i++)
        last = next_entry(&rest, i);
    return text_value(list.text, (size_t)(last.text + last.length - list.text));
}

/* A task for `count` items from first_item, or for all if that is 0. */
static bool open_task(task *t, const operation *op, size_t count)
{
    static const door SHELL = {deliver, must_stop, whole_machine, NULL, NULL};
    const invocation *call = present->call;
    task_open(t, &SHELL, op);
    for (const setting *s = call->settings; s < call->end; s++) {
        value v = s->is_swept && count ? part_of_list(s->content, first_item, count) : s->content;
        if (!task_read_field(t, text_value(s->name, strlen(s->name)), v))
            return false;
    }
    return !call->path || hand_over_file(t, call);
}

static bool is_used(const invocation *call, const setting *p)
{
    for (const setting *s = call->settings; s < call->end; s++)
        if (s != p && has_text(s->content) && mentions(s->content.text, p->label))
            return true;
    return false;
}

/* k=10 is a parameter. If no formula has a k, the frequency was meant, and would be lost. */
static bool check_parameters(const invocation *call, refusal *why)
{
    for (const setting *s = call->settings; s < call->end; s++) {
        if (!is_parameter(s) || is_used(call, s))
            continue;
        const char *name = s->label;
        if (field_named(text_value(name, strlen(name))))
            return REFUSE(why, 422, s->name,
                          "%s= makes a parameter, but no formula has %s in it; for the option, "
                          "write --%s",
                          name, name, name);
        return REFUSE(why, 422, s->name, "%s= makes a parameter, but no formula has %s in it", name,
                      name);
    }
    return true;
}

static bool check_dtype(task *t, const invocation *call)
{
    return call->path || !(t->request.given & FIELD_DTYPE) ||
           REFUSE(&t->refusal, 422, "dtype",
                  "--dtype describes a file of bare doubles, but there is no file");
}

bool job_prepare(job *j, const invocation *call)
{
    present = j;
    j->call = call;
    bool is_sweep = has_several_rows(call);
    for (const setting *s = call->settings; s < call->end; s++)
        is_sweep |= s->is_swept;
    task *t = &j->whole;
    if (!open_task(t, &OPERATIONS[is_sweep ? OP_BATCH_INTEGRATE : OP_INTEGRATE], 0))
        return false;
    /* A slip in a formula comes before a parameter that it has left unused. */
    bool valid = check_dtype(t, call) && task_check(t) && task_resolve(t);
    if ((valid || strcmp(t->refusal.field, "parameters") == 0) &&
        !check_parameters(call, &t->refusal))
        return false;
    j->rows = valid ? allocate(t->request.batch.count, sizeof *j->rows) : NULL;
    return valid;
}

const double *swept_numbers(const job *j, const setting *s)
{
    const request *r = &j->whole.request;
    for (const parameter *p = r->parameters; p && is_parameter(s); p = p->next)
        if (strcmp(p->name, s->label) == 0)
            return p->numbers.values;
    return numbers_of(r, field_named(text_value(s->name, strlen(s->name))))->values;
}

/* The service counts an item within its part. The user knows it by its numbers. */
static void name_item(const job *j, refusal *why)
{
    char *start = strstr(why->detail, "(item "), *end, rest[sizeof why->detail];
    if (!start)
        return;
    size_t item = first_item + strtoul(start + strlen("(item "), &end, 10);
    (void)snprintf(rest, sizeof rest, "%s", end);
    FILE *out = fmemopen(start, (size_t)(why->detail + sizeof why->detail - 1 - start), "w");
    if (!out)
        return;
    (void)fprintf(out, "(item %zu", item);
    for (const setting *s = j->call->settings; s < j->call->end; s++) {
        char number[LONGEST_DOUBLE + 1] = "";
        if (s->is_swept && write_shortest(number, swept_numbers(j, s)[item]))
            (void)fprintf(out, ", %s = %s", s->label, number);
    }
    (void)fputs(rest, out);
    (void)fclose(out);
}

static void run_in_parts(job *j, size_t size)
{
    size_t count = j->whole.request.batch.count;
    for (; first_item < count; first_item += size) {
        task part;
        bool served = open_task(&part, j->whole.operation,
                                count - first_item < size ? count - first_item : size) &&
                      task_run(&part);
        task_close(&part);
        if (!served) {
            j->whole.refusal = part.refusal;
            return;
        }
    }
}

void job_run(job *j)
{
    const request *r = &j->whole.request;
    size_t size = (r->batch.count + MOST_PARTS - 1) / MOST_PARTS;
    if (size < LEAST_ITEMS && !(r->f && filon_formula_variables(r->f) > 1))
        size = LEAST_ITEMS;
    if (r->N || j->call->json || r->batch.count <= size)
        j->whole.operation->handle(&j->whole);
    else
        run_in_parts(j, size);
    name_item(j, &j->whole.refusal);
}
