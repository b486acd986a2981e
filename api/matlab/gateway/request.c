#include "request.h"

#include <stdio.h>

static const mxArray *member(const mxArray *fields, const char *name)
{
    if (!mxIsStruct(fields) || mxGetNumberOfElements(fields) != 1)
        REFUSE("the gateway takes one struct; call filon instead");
    return mxGetField(fields, 0, name);
}

static const double *numbers_of(const mxArray *array, const char *name, size_t *count)
{
    if (!array || !mxIsDouble(array) || mxIsComplex(array) || mxIsSparse(array))
        REFUSE("%s must hold real numbers", name);
    *count = mxGetNumberOfElements(array);
    return *count ? mxGetPr(array) : NULL;
}

const double *numbers_in(const mxArray *fields, const char *name, size_t *count)
{
    const mxArray *array = member(fields, name);
    *count = 0;
    return array ? numbers_of(array, name, count) : NULL;
}

double number_in(const mxArray *fields, const char *name, double fallback)
{
    size_t count;
    const double *values = numbers_in(fields, name, &count);
    if (count > 1)
        REFUSE("%s must be one number, but has %zu", name, count);
    return values ? values[0] : fallback;
}

/* In the host's memory, which it frees when the gateway returns. */
static const char *text_of(const mxArray *array, const char *name)
{
    if (!array || !mxIsChar(array))
        REFUSE("%s must be text", name);
    size_t size = 4 * mxGetNumberOfElements(array) + 1; /* a character has up to four bytes */
    char *text = mxCalloc(size, 1);
    (void)mxGetString(array, text, (mwSize)size);
    return text;
}

/* Returns a list for the items, or else NULL and puts the one value in *single. */
static const double *per_item(const request *r, const char *name, double *single)
{
    size_t count;
    const double *values = numbers_in(r->fields, name, &count);
    if (count > 1 && count != r->batch.count)
        REFUSE("%s is for %zu items, but there are %zu", name, count, r->batch.count);
    if (count == 1)
        *single = values[0];
    return count > 1 ? values : NULL;
}

static const double *rests_in(const request *r, const char *name)
{
    size_t count;
    const double *values = numbers_in(r->fields, name, &count);
    return count == r->batch.count ? values : NULL;
}

/* A kernel's own fields are required, but for the offset. Those of other kernels are refused, but
 * for alpha, which release 1.0.0 let pass. */
static filon_kernel kernel_in(const mxArray *fields)
{
    static const struct {
        const char *name;
        unsigned bit;
    } OWN[] = {{"alpha", FILON_FIELD_ALPHA},
               {"offset", FILON_FIELD_OFFSET},
               {"exponent", FILON_FIELD_EXPONENT},
               {"wavenumber", FILON_FIELD_WAVENUMBER}};
    const char *name = text_of(member(fields, "kernel"), "kernel");
    filon_kernel kernel = FILON_KERNEL_NONE;
    if (filon_kernel_from_name(name, &kernel)) {
        char names[200];
        size_t used = 0;
        for (filon_kernel k = 0; filon_kernel_name(k) && used < sizeof names; k++)
            used +=
                (size_t)snprintf(names + used, sizeof names - used, " %s", filon_kernel_name(k));
        REFUSE("kernel is '%s', but must be one of:%s", name, names);
    }
    for (size_t i = 0; i < sizeof OWN / sizeof *OWN; i++) {
        bool taken = filon_kernel_fields(kernel) & OWN[i].bit, given = member(fields, OWN[i].name);
        if (taken && !given && OWN[i].bit != FILON_FIELD_OFFSET)
            REFUSE("%s is required by the kernel '%s'; for no kernel, give 'kernel', 'none'",
                   OWN[i].name, name);
        if (given && !taken && OWN[i].bit != FILON_FIELD_ALPHA)
            REFUSE("%s has no effect on the kernel '%s'", OWN[i].name, name);
    }
    return kernel;
}

request request_from(const mxArray *fields)
{
    request r = {fields, FILON_PROBLEM(0, 0), FILON_BATCH(1), FILON_OPTIONS};
    r.batch.count = (size_t)number_in(fields, "count", 1);
    r.batch.threads = (unsigned)number_in(fields, "threads", 1);
    r.batch.alpha = per_item(&r, "alpha", &r.problem.alpha);
    r.batch.k = per_item(&r, "k", &r.problem.k);
    r.batch.a = per_item(&r, "a", &r.problem.a);
    r.batch.b = per_item(&r, "b", &r.problem.b);
    r.batch.offset = per_item(&r, "offset", &r.problem.offset);
    r.batch.wavenumber = per_item(&r, "wavenumber", &r.problem.wavenumber);
    r.problem.kernel = kernel_in(fields);
    r.problem.exponent = number_in(fields, "exponent", 0);

    size_t count;
    const double *ends = numbers_in(fields, "ends", &count);
    if (ends && count != 2)
        REFUSE("ends must be two exponents, [p q], but has %zu", count);
    for (size_t i = 0; ends && i < 2; i++)
        r.problem.ends[i] = ends[i];

    r.options.rtol = number_in(fields, "rtol", r.options.rtol);
    r.options.atol = number_in(fields, "atol", r.options.atol);
    r.options.max_evaluations =
        (size_t)number_in(fields, "max_evaluations", (double)r.options.max_evaluations);
    r.options.principal = number_in(fields, "principal", 0) != 0;
    r.options.points = numbers_in(fields, "points", &r.options.point_count);
    r.options.a_rest = rests_in(&r, "a_rest");
    r.options.b_rest = rests_in(&r, "b_rest");
    return r;
}

filon_formula *formula_in(const mxArray *fields)
{
    if (!member(fields, "f"))
        return NULL;
    const char *text = text_of(member(fields, "f"), "f");
    const mxArray *given = member(fields, "parameters");
    int count = given && mxIsStruct(given) ? mxGetNumberOfFields(given) : 0;
    filon_parameter *parameters = mxCalloc((size_t)count + 1, sizeof *parameters);
    for (int i = 0; i < count; i++) {
        filon_parameter *p = &parameters[i];
        p->name = mxGetFieldNameByNumber(given, i);
        const mxArray *value = member(given, p->name);
        if (value && mxIsChar(value))
            p->formula = text_of(value, p->name);
        else
            p->values = numbers_of(value, p->name, &p->count);
    }
    filon_formula *formula;
    filon_formula_error error;
    const char *over = member(fields, "over") ? text_of(member(fields, "over"), "over") : NULL;
    filon_status status =
        filon_formula_create_over(text, over, parameters, (size_t)count, &formula, &error);
    if (status == FILON_BAD_OVER)
        REFUSE("over is '%.60s', which fails at column %zu: %s", over, error.column, error.message);
    if (status != FILON_BAD_FORMULA && status != FILON_BAD_PARAMETER) {
        require(status, NULL, NULL);
        return formula;
    }
    const char *culprit = error.parameter ? parameters[error.parameter - 1].name : text;
    const char *kind = error.parameter ? "the parameter" : "the formula";
    if (error.column)
        REFUSE("%s '%.60s' does not parse at column %zu: %s", kind, culprit, error.column,
               error.message);
    REFUSE("%s '%.60s' is not valid: %s", kind, culprit, error.message);
    return NULL;
}

void require(filon_status status, const request *r, const filon_fault *fault)
{
    if (status == FILON_OK)
        return;
    char item[48] = "";
    if (fault && r && r->batch.count > 1)
        (void)snprintf(item, sizeof item, " (item %zu)", fault->item + 1);
    REFUSE("%s%s", filon_status_message(status), item);
}
