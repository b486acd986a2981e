/* The checks that involve more than one field, and the request as libfilon takes it. */
#include "fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool require(task *t, const field *f)
{
    return !(t->operation->fields & f->bit) || (t->request.given & f->bit) ||
           REFUSE_AT(t, (place){.field = f->name}, "is required: %s", f->meaning);
}

/* The adaptive fields that ask for something. A client made from the 1.0.0 specification fills in
 * these defaults whatever else it sends, so they are no sign that its user wants a tolerance. */
static unsigned adaptive_wishes(const request *r)
{
    unsigned filled_in = (r->options.rtol == 1e-12 ? FIELD_RTOL : 0) |
                         (r->options.atol == 0 ? FIELD_ATOL : 0) |
                         (r->options.max_evaluations == 100000 ? FIELD_MAX_EVALUATIONS : 0) |
                         (r->points.count == 0 ? FIELD_POINTS : 0);
    return r->given & FIELDS_ADAPTIVE & ~filled_in;
}

/* Samples are at the nodes of a rule, unless x says otherwise. */
static bool check_places(task *t)
{
    const request *r = &t->request;
    if (!(r->given & FIELD_X) && (r->given & FIELD_INTERPOLATION))
        return REFUSE(
            &t->refusal, 422, "interpolation",
            "interpolation applies only to samples with x, a list or \"uniform\"; without "
            "x, samples are values at Chebyshev nodes");
    if (!(r->given & FIELD_X))
        return r->samples.length <= FILON_MAX_DEGREE + 1 ||
               REFUSE(&t->refusal, 422, "samples",
                      "samples must hold f at the N + 1 nodes, which is 2 to %d values, but holds "
                      "%zu; if they are not at Chebyshev nodes, send x too",
                      FILON_MAX_DEGREE + 1, r->samples.length);
    if (r->given & FIELD_F)
        return REFUSE(
            &t->refusal, 422, "x",
            "x says where samples were taken, and has no effect on f; for the limits send "
            "a and b, and for the values of f use /v1/evaluate");
    if (r->given & FIELD_ORDER)
        return REFUSE(&t->refusal, 422, "order",
                      "order has no effect beside x, which itself says where each sample lies; "
                      "leave it out");
    return !r->x.values || r->x.count == r->samples.length ||
           REFUSE(&t->refusal, 422, "x",
                  "x has %zu points, but there are %zu samples; they must agree", r->x.count,
                  r->samples.length);
}

static bool check_integrand(task *t)
{
    request *r = &t->request;
    unsigned integrand = r->given & (FIELD_SAMPLES | FIELD_F), adaptive = adaptive_wishes(r);
    if (integrand == 0)
        return REFUSE(&t->refusal, 422, "samples",
                      "samples or f is required: the values of f at the Chebyshev nodes or at x, "
                      "or a formula such "
                      "as \"cos(4*x)\"");
    if (integrand == (FIELD_SAMPLES | FIELD_F))
        return REFUSE(&t->refusal, 422, "f", "f and samples are both given; send one of them");
    if (!check_places(t))
        return false;
    if (integrand == FIELD_SAMPLES) {
        if (r->N && r->N + 1 != r->samples.length)
            return REFUSE(
                &t->refusal, 422, "N",
                "N = %zu needs %zu samples, but there are %zu; leave N out to take it from them",
                r->N, r->N + 1, r->samples.length);
        r->N = r->samples.length - 1;
    }
    return !r->N || !adaptive ||
           REFUSE(
               &t->refusal, 422, field_among(adaptive)->name,
               "%s applies only to a formula f without N; a rule of fixed degree cannot honour it",
               field_among(adaptive)->name);
}

static bool check_kernel(task *t)
{
    request *r = &t->request;
    bool has_kernel = t->operation->fields & FIELD_KERNEL;
    /* Samples at the nodes of a rule are most likely meant for the logarithm, with alpha forgotten.
     */
    bool is_function = r->given & (FIELD_F | FIELD_X);
    r->kernel_assumed = has_kernel && is_function && !(r->given & (FIELD_ALPHA | FIELD_KERNEL));
    if (r->kernel_assumed || !has_kernel)
        r->kernel = FILON_KERNEL_NONE;
    for (const field *f = FIELDS; f < FIELDS_END; f++) {
        bool taken = f->of_kernel & filon_kernel_fields(r->kernel);
        if (taken && f->meaning && !require(t, f))
            return false;
        /* Release 1.0.0 let alpha pass. */
        if (f->of_kernel && !taken && (r->given & f->bit) && f->bit != FIELD_ALPHA)
            return REFUSE_AT(t, (place){.field = f->name},
                             "has no effect on the kernel \"%s\"%s; it is for the kernel %s",
                             filon_kernel_name(r->kernel),
                             r->given & FIELD_KERNEL ? "" : ", which is the default here",
                             kernels_taking(f->of_kernel).text);
    }
    return true;
}

static bool check_presence(task *t)
{
    if (t->operation->fields & FIELD_SAMPLES)
        return check_integrand(t);
    return require(t, field_among(FIELD_N)) && require(t, field_among(FIELD_F)) &&
           require(t, field_among(FIELD_X));
}

static bool check_parameters_are_used(task *t)
{
    const request *r = &t->request;
    bool used = !r->parameters || r->f_text;
    for (const field *f = FIELDS; f < FIELDS_END && !used; f++)
        used = f->style && numbers_of(r, f)->formulas;
    return used || REFUSE(&t->refusal, 422, "parameters",
                          "parameters have no effect, since no field holds a formula; leave them "
                          "out, or use them in one");
}

/* `first` is the name of the list that set the number of items, or NULL. */
static bool count_list(task *t, const char *name, size_t count, const char **first)
{
    size_t *items = &t->request.batch.count;
    if (count <= 1)
        return true;
    if (*first)
        return count == *items ||
               REFUSE(&t->refusal, 422, name,
                      "%s is for %zu items, but %s is for %zu; give each of them one entry, or one "
                      "for every item",
                      name, count, *first, *items);
    *first = name;
    *items = count;
    return count <= MAX_ITEMS ||
           REFUSE(&t->refusal, 422, name, "%s is for %zu items; the limit is %d", name, count,
                  MAX_ITEMS);
}

static bool count_items(task *t)
{
    request *r = &t->request;
    const char *first = NULL;
    r->batch = (filon_batch)FILON_BATCH(1);
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        if ((f->style & PER_ITEM) && !count_list(t, f->name, numbers_of(r, f)->count, &first))
            return false;
    for (const parameter *p = r->parameters; p; p = p->next)
        if (!count_list(t, p->label, p->numbers.count, &first))
            return false;
    return count_list(t, "samples", r->samples.rows, &first);
}

bool task_check(task *t)
{
    /* Whether over leaves room for a kernel is known only from the formula. */
    return check_columns_are_used(t) && check_beside_over(t) &&
           (t->request.over || check_kernel(t)) && check_presence(t) &&
           check_parameters_are_used(t) && count_items(t);
}

static bool refuse_range(task *t, filon_status status, const char *name, size_t item)
{
    const request *r = &t->request;
    const char *message = filon_status_message(status);
    const field *f = name ? field_named(text_value(name, strlen(name))) : NULL;
    if (!f || !f->style)
        return REFUSE(&t->refusal, 422, name, "%s", message);
    const number_list *list = numbers_of(r, f);
    place at = {name, list->values && (f->style & PER_ITEM), {item}};
    char which[40] = "";
    if (!at.depth && r->batch.count > 1)
        (void)snprintf(which, sizeof which, " for item %zu", item);
    if (f->bit == FIELD_ENDS)
        return REFUSE_AT(t, at, "is [%g, %g], which is out of range%s: %s", r->problem.ends[0],
                         r->problem.ends[1], which, message);
    double got = at.depth ? list->values[item] : list->single;
    if (isinf(got) && r->N)
        return REFUSE_AT(t, at,
                         "is %sInfinity, but a rule of fixed degree needs finite ends; to "
                         "integrate that far, send a formula f without N to /v1/integrate",
                         got < 0 ? "-" : "");
    return REFUSE_AT(t, at, "is %g, which is out of range%s: %s", got, which, message);
}

static bool check_x(task *t)
{
    request *r = &t->request;
    const double *x = r->x.values;
    r->data = (filon_data)FILON_DATA(r->samples.length, x, r->samples.values, r->samples.dtype);
    r->data.rows = r->samples.rows;
    r->data.interpolation = r->interpolation;
    if (!x)
        return true;
    filon_fault fault;
    filon_status status = filon_data_check(&r->data, &fault);
    place at = {"x", 1, {fault.index}};
    if (status == FILON_X_NOT_MONOTONIC)
        return REFUSE_AT(t, at, "is %.15g, after %.15g: %s", x[fault.index], x[fault.index - 1],
                         filon_status_message(status));
    if (status)
        return REFUSE_AT(t, at, "is %g: %s", x[fault.index], filon_status_message(status));
    if (!(r->given & FIELD_A))
        r->a.single = fmin(x[0], x[r->x.count - 1]);
    if (!(r->given & FIELD_B))
        r->b.single = fmax(x[0], x[r->x.count - 1]);
    return true;
}

static bool check_coverage(task *t)
{
    const request *r = &t->request;
    filon_fault fault;
    filon_status status = filon_data_covers(&r->data, &r->problem, &r->batch, &fault);
    if (!status || !r->data.x)
        return !status || refuse_range(t, status, "b", fault.item);
    const number_list *end = status == FILON_A_OUTSIDE_TABLE ? &r->a : &r->b;
    return REFUSE_AT(t, (place){end == &r->a ? "a" : "b", end->values != NULL, {fault.item}},
                     "is %.17g, but x runs from %.17g to %.17g; a table is not extrapolated",
                     end->values ? end->values[fault.item] : end->single, r->data.x[0],
                     r->data.x[r->data.count - 1]);
}

static bool check_ranges(task *t)
{
    request *r = &t->request;
    filon_fault fault;
    const char *name = NULL;
    filon_status status = r->N ? filon_batch_check(&r->problem, &r->batch, &fault)
                               : filon_sweep_check(&r->problem, &r->batch, &fault, &name);
    if (status && r->N)
        name = filon_field_at_fault(&r->problem, &r->batch, fault.item);
    if (status)
        return refuse_range(t, status, name, fault.item);
    if (r->data.count)
        return check_coverage(t);
    return r->N <= filon_max_degree(&r->problem) ||
           REFUSE(&t->refusal, 422, r->given & FIELD_N ? "N" : "samples",
                  "the degree is %zu, but %s", r->N, filon_status_message(FILON_DEGREE_PAST_LIMIT));
}

void refuse_within_over(task *t, filon_status status, size_t item)
{
    const request *r = &t->request;
    const char *name = NULL;
    filon_fault fault;
    char which[40] = "";
    if (r->batch.count > 1)
        (void)snprintf(which, sizeof which, " (item %zu)", item);
    if (filon_sweep_check(&r->problem, &r->batch, &fault, &name) == status)
        refuse_range(t, status, name, fault.item);
    else
        set_refusal(&t->refusal, 422, "over", "over has limits that will not do%s: %s", which,
                    filon_status_message(status));
}

static bool check_evaluations(task *t)
{
    request *r = &t->request;
    size_t variables = r->f ? filon_formula_variables(r->f) : 1;
    if (!(r->given & FIELD_MAX_EVALUATIONS))
        r->options.max_evaluations = FILON_EVALUATIONS_FOR(variables);
    return variables > 1 || r->options.max_evaluations <= MAX_EVALUATIONS ||
           REFUSE_AT(t, (place){.field = "max_evaluations"},
                     "must be a whole number from %d to %d for one variable, but got %zu",
                     FILON_MIN_EVALUATIONS, MAX_EVALUATIONS, r->options.max_evaluations);
}

static void reverse_rows(const sample_rows *s)
{
    size_t parts = s->dtype == FILON_COMPLEX ? 2 : 1, width = s->length * parts;
    for (size_t row = 0; row < s->rows; row++) {
        double *low = (double *)s->values + row * width, *high = low + width - parts;
        for (; low < high; low += parts, high -= parts)
            for (size_t part = 0; part < parts; part++) {
                double kept = low[part];
                low[part] = high[part];
                high[part] = kept;
            }
    }
}

bool check_problem(task *t)
{
    request *r = &t->request;
    if (!check_evaluations(t) || (r->over && !(check_beyond_line(t) && check_kernel(t))))
        return false;
    if ((r->given & FIELD_SAMPLES) && (r->given & FIELD_X) && !check_x(t))
        return false;
    const double *ends = r->ends.values ? r->ends.values : (const double[]){0, 0};
    /* Adding 0 turns -0 into 0, so that requests with one cache key have one reply. */
    r->problem = (filon_problem){.size = sizeof r->problem,
                                 .alpha = r->alpha.single + 0.0,
                                 .k = r->k.single + 0.0,
                                 .a = r->a.single + 0.0,
                                 .b = r->b.single + 0.0,
                                 .kernel = r->kernel,
                                 .offset = r->offset.single + 0.0,
                                 .exponent = r->exponent.single + 0.0,
                                 .wavenumber = r->wavenumber.single + 0.0,
                                 .ends = {ends[0] + 0.0, ends[1] + 0.0}};
    r->batch.alpha = r->alpha.values;
    r->batch.k = r->k.values;
    r->batch.a = r->a.values;
    r->batch.b = r->b.values;
    r->batch.offset = r->offset.values;
    r->batch.wavenumber = r->wavenumber.values;
    r->options.a_rest = r->a.rests;
    r->options.b_rest = r->b.rests;
    r->options.points = r->points.values;
    r->options.point_count = r->points.count;
    if (!r->over && !check_ranges(t))
        return false;
    if (r->ascending)
        reverse_rows(&r->samples);
    return true;
}
