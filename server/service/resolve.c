/* The formulas of a request, worked out once all its parameters are known.
 *
 * Entry i of a list for the items sees the parameters of item i alone, so its cost does not grow
 * with the batch. Any other formula sees their whole lists. If it depends on one, its field becomes
 * a list too. */
#include "fields.h"
#include "handlers.h"

#include <math.h>
#include <stdint.h>

/* Nanoseconds: to start a formula; to parse a character and fold it in wide precision; to compare
 * two names, or to check and copy a value. */
static const double COST_OF_START = 1000, COST_OF_CHARACTER = 200, COST_OF_STEP = 5;

/* With over, libfilon parses and holds so many copies of a formula. */
enum { COPIES_WITH_OVER = 4 };

static const size_t ALL_ITEMS = SIZE_MAX;

/* What libfilon goes through for every formula, beside its own text. */
typedef struct {
    size_t characters, values;
} extent;

typedef struct {
    task *task;
    extent shared;
    filon_parameter *view; /* room for all the parameters, and the variables of over */
    excerpt variables[FILON_MAX_VARIABLES];
    size_t variable_count;
} resolver;

static size_t parsed_length(const formula_text *source)
{
    return !source                                     ? 0
           : source->length < FILON_MAX_FORMULA_LENGTH ? source->length
                                                       : FILON_MAX_FORMULA_LENGTH;
}

static extent extent_of_parameters(const request *r)
{
    extent e = {2 * parsed_length(r->over), 0};
    for (const parameter *p = r->parameters; p; p = p->next) {
        size_t longest = 0;
        for (size_t i = 0; i < p->numbers.written; i++)
            if (parsed_length(p->numbers.formulas[i]) > longest)
                longest = parsed_length(p->numbers.formulas[i]);
        e.characters += 1 + longest;
        e.values += p->numbers.values ? p->numbers.count : 0;
    }
    return e;
}

static double cost_of_formula(const request *r, extent shared, const formula_text *source)
{
    double characters = (double)(shared.characters + parsed_length(source));
    return (r->over ? COPIES_WITH_OVER : 1) *
           (COST_OF_START +
            characters * (COST_OF_CHARACTER + COST_OF_STEP * (double)r->parameter_count));
}

static double cost_of_list(const request *r, extent shared, const number_list *list, bool per_item)
{
    double cost = 0,
           times = per_item && !list->values && shared.values ? (double)r->batch.count : 1;
    double scan = per_item && list->values ? 0 : COST_OF_STEP * (double)shared.values;
    for (size_t i = 0; i < list->written; i++)
        cost +=
            list->formulas[i] ? times * cost_of_formula(r, shared, list->formulas[i]) + scan : 0;
    return cost;
}

static double request_nanoseconds(const request *r)
{
    extent shared = extent_of_parameters(r);
    double cost = r->f_text ? cost_of_formula(r, shared, r->f_text) : 0;
    for (const parameter *p = r->parameters; p; p = p->next)
        cost += p->numbers.values ? cost_of_list(r, shared, &p->numbers, true) : 0;
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        cost += f->style ? cost_of_list(r, shared, numbers_of(r, f), f->style & PER_ITEM) : 0;
    return cost;
}

double request_item_nanoseconds(const request *r)
{
    bool varies = r->f && filon_formula_items(r->f) > 1;
    return varies ? cost_of_formula(r, extent_of_parameters(r), r->f_text) : 0;
}

static const formula_text *formula_for(const number_list *list, size_t item)
{
    if (!list->formulas || (list->values && item == ALL_ITEMS))
        return NULL;
    return list->formulas[list->values ? item : 0];
}

static void view_parameters(const resolver *s, size_t item)
{
    filon_parameter *out = s->view;
    for (const parameter *p = s->task->request.parameters; p; p = p->next, out++) {
        const number_list *list = &p->numbers;
        const formula_text *source = formula_for(list, item);
        *out = (filon_parameter){p->name, source ? source->text : NULL, &list->single, 1};
        if (list->values) {
            out->values = list->values + (item == ALL_ITEMS ? 0 : item);
            out->count = item == ALL_ITEMS ? list->count : 1;
        }
    }
}

static bool refuse_formula(task *t, place at, const formula_text *source, size_t item,
                           const filon_formula_error *error)
{
    size_t index = 1;
    for (const parameter *p = t->request.parameters; p; p = p->next)
        if (index++ == error->parameter) {
            at = (place){p->label, p->numbers.values && error->column, {item}};
            source = formula_for(&p->numbers, item);
        }
    if (!error->column || !source)
        return REFUSE_AT(t, at, "is not valid: %s", error->message);
    const char *hint = source->from_query && error->lacks_operator
                           ? ". In a query or a form a plus sign (+) arrives as a space: write it "
                             "as %2B, or send JSON"
                           : "";
    if (source == t->request.over)
        return REFUSE_AT(t, at, "is '%s', which fails at column %zu: %s%s",
                         excerpt_of(source->text, source->length).text, error->column,
                         error->message, hint);
    if (source == t->request.f_text)
        return REFUSE_AT(t, at, "does not parse at column %zu: %s%s", error->column, error->message,
                         hint);
    return REFUSE_AT(t, at, "must be a number or a formula, but '%s' fails at column %zu: %s%s",
                     excerpt_of(source->text, source->length).text, error->column, error->message,
                     hint);
}

static size_t bytes_for(const resolver *s, const formula_text *source)
{
    return (s->task->request.over ? COPIES_WITH_OVER : 1) *
           filon_formula_bytes(s->shared.characters + parsed_length(source), s->shared.values);
}

/* Beside over, a number's parameters may use its variables, and one may be called x. So those
 * variables become parameters too, which depend on a variable of our own. */
static filon_status create_number(const resolver *s, const char *text, filon_formula **out,
                                  filon_formula_error *error)
{
    size_t count = s->task->request.parameter_count;
    for (size_t v = 0; v < s->variable_count; v++) {
        size_t i = 0;
        while (i < count && strcmp(s->view[i].name, s->variables[v].text) != 0)
            i++;
        if (i == count)
            s->view[count++] = (filon_parameter){s->variables[v].text, "_variable", NULL, 0};
    }
    return filon_formula_create_over(text, "_variable=0..1", s->view, count, out, error);
}

/* Charges bytes_for the text. */
static bool compile(const resolver *s, place at, const formula_text *source, size_t item,
                    filon_formula **out)
{
    task *t = s->task;
    if (!task_charge(t, bytes_for(s, source)))
        return false;
    view_parameters(s, item);
    filon_formula_error error;
    const request *r = &t->request;
    filon_status status =
        r->over && source != r->f_text
            ? create_number(s, source->text, out, &error)
            : filon_formula_create_over(source->text, r->over ? r->over->text : NULL, s->view,
                                        r->parameter_count, out, &error);
    if (status == FILON_BAD_OVER)
        return refuse_formula(t, (place){.field = "over"}, r->over, item, &error);
    if (status == FILON_NO_MEMORY)
        return refuse_no_memory(&t->refusal);
    return !status || refuse_formula(t, at, source, item, &error);
}

static bool take_number(const resolver *s, place at, const formula_text *source,
                        const filon_formula *formula, number_list *list, size_t i)
{
    double *out = list->values ? &list->values[i] : &list->single;
    if (task_must_stop(s->task))
        return false;
    filon_status status =
        filon_formula_number(formula, i, out, list->rests ? &list->rests[i] : NULL);
    if (status == FILON_NO_MEMORY)
        return refuse_no_memory(&s->task->refusal);
    if (!status && isfinite(*out))
        return true;
    return REFUSE_AT(s->task, at, "is '%s', which %s%s",
                     excerpt_of(source->text, source->length).text,
                     status        ? "depends on x or is complex; it must be a real number"
                     : isnan(*out) ? "is NaN; it must be a real number"
                                   : "is not finite; for an infinite end, write \"inf\"",
                     status && list->rests
                         ? ". For a complex path, or a limit that depends on a variable, use over"
                         : "");
}

/* A formula that depends on a list of a parameter makes its field a list. */
static bool spread(const resolver *s, place at, const formula_text *source,
                   const filon_formula *formula, number_list *list, unsigned style)
{
    if (!(style & PER_ITEM))
        return REFUSE_AT(s->task, at,
                         "is one for all items, but '%s' depends on a parameter that is a list",
                         excerpt_of(source->text, source->length).text);
    list->count = filon_formula_items(formula);
    list->values = task_allocate(s->task, list->count * sizeof(double));
    bool taken = list->values != NULL;
    for (size_t i = 0; i < list->count && taken; i++)
        taken = take_number(s, place_within(at, i), source, formula, list, i);
    return taken;
}

static bool resolve_entry(const resolver *s, place at, number_list *list, unsigned style, size_t i)
{
    const formula_text *source = list->formulas[i];
    filon_formula *formula = NULL;
    if (!compile(s, at, source, list->values && (style & PER_ITEM) ? i : ALL_ITEMS, &formula))
        return false;
    bool taken = filon_formula_items(formula) > 1 ? spread(s, at, source, formula, list, style)
                                                  : take_number(s, at, source, formula, list, i);
    filon_formula_free(formula);
    task_refund(s->task, bytes_for(s, source));
    return taken;
}

static bool resolve_list(const resolver *s, const char *name, number_list *list, unsigned style)
{
    size_t items = s->task->request.batch.count;
    if (list->written && (style & END)) {
        list->rests = task_allocate(s->task, items * sizeof(double));
        if (!list->rests)
            return false;
        for (size_t i = 0; i < items; i++)
            list->rests[i] = 0;
    }
    for (size_t i = 0; i < list->written; i++)
        if (list->formulas[i] &&
            !resolve_entry(s, (place){name, list->values != NULL, {i}}, list, style, i))
            return false;
    for (size_t i = 1; i < items && list->rests && !list->values; i++)
        list->rests[i] = list->rests[0];
    return true;
}

static bool resolve_all(const resolver *s)
{
    request *r = &s->task->request;
    for (parameter *p = r->parameters; p; p = p->next)
        if (p->numbers.values && !resolve_list(s, p->label, &p->numbers, PER_ITEM))
            return false;
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        if (f->style && !resolve_list(s, f->name, numbers_of(r, f), f->style))
            return false;
    r->formula_bytes = r->f_text ? bytes_for(s, r->f_text) : 0;
    return !r->f_text || compile(s, (place){.field = "f"}, r->f_text, ALL_ITEMS, &r->f);
}

bool task_resolve(task *t)
{
    double cost = request_nanoseconds(&t->request);
    filon_parameter view[FILON_MAX_PARAMETERS + FILON_MAX_VARIABLES];
    resolver s = {t, extent_of_parameters(&t->request), .view = view};
    s.variable_count = name_variables(&t->request, s.variables);
    return (cost == 0 || task_admit(t, cost, 0)) && resolve_all(&s) && check_problem(t);
}
