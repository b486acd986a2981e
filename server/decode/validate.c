/* The checks that involve more than one field, and the request as libfilon takes it. */
#include "decoder.h"

#include <string.h>

static bool require(decoder *d, unsigned field, const char *meaning)
{
    return !(d->shape.fields & field) || (d->request->given & field) ||
           REFUSE(d->why, 422, field_name(field), "%s is required: %s", field_name(field), meaning);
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

static bool check_integrand(decoder *d)
{
    request *r = d->request;
    unsigned integrand = r->given & (FIELD_SAMPLES | FIELD_F), adaptive = adaptive_wishes(r);
    if (integrand == 0)
        return REFUSE(d->why, 422, "samples",
                      "samples or f is required: the values of f at the nodes, or a formula such "
                      "as \"cos(4*x)\"");
    if (integrand == (FIELD_SAMPLES | FIELD_F))
        return REFUSE(d->why, 422, "f", "f and samples are both given; send one of them");
    if (integrand == FIELD_SAMPLES) {
        if (r->N && r->N + 1 != r->samples.length)
            return REFUSE(
                d->why, 422, "N",
                "N = %zu needs %zu samples, but there are %zu; leave N out to take it from them",
                r->N, r->N + 1, r->samples.length);
        r->N = r->samples.length - 1;
    }
    return !r->N || !adaptive ||
           REFUSE(
               d->why, 422, field_name(adaptive),
               "%s applies only to a formula f without N; a rule of fixed degree cannot honour it",
               field_name(adaptive));
}

static bool check_presence(decoder *d)
{
    if (d->request->kernel == FILON_KERNEL_LOG &&
        !require(d, FIELD_ALPHA,
                 "the point where log((x - alpha)^2) is singular. For no logarithm, send "
                 "\"kernel\": \"none\""))
        return false;
    if (d->shape.fields & FIELD_SAMPLES)
        return check_integrand(d);
    return require(d, FIELD_N, "the degree of the rule, from 1 to 1048576") &&
           require(d, FIELD_F, "a formula such as \"cos(4*x)\"") &&
           require(d, FIELD_X, "the points at which to evaluate f");
}

static bool count_items(decoder *d)
{
    request *r = d->request;
    const struct {
        const char *name;
        size_t count;
    } lists[] = {{"alpha", r->alpha.count},
                 {"k", r->k.count},
                 {"a", r->a.count},
                 {"b", r->b.count},
                 {"samples", r->samples.rows}};
    const char *longest = NULL;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (lists[i].count <= 1)
            continue;
        if (longest && lists[i].count != r->batch.count)
            return REFUSE(d->why, 422, lists[i].name,
                          "%s is for %zu items, but %s is for %zu; give each of them one entry, or "
                          "one for every item",
                          lists[i].name, lists[i].count, longest, r->batch.count);
        longest = lists[i].name;
        r->batch.count = lists[i].count;
    }
    return r->batch.count <= MAX_ITEMS ||
           REFUSE(d->why, 422, longest, "%s is for %zu items; the limit is %d", longest,
                  r->batch.count, MAX_ITEMS);
}

static bool check_ranges(decoder *d)
{
    request *r = d->request;
    filon_fault fault;
    filon_status status = filon_batch_check(&r->problem, &r->batch, &fault);
    if (status == FILON_OK)
        return true;
    const number_list *list = &r->b;
    place at = {"b", 0, {fault.item}};
    if (status == FILON_BAD_ALPHA || status == FILON_BAD_K) {
        list = status == FILON_BAD_K ? &r->k : &r->alpha;
        at.field = status == FILON_BAD_K ? "k" : "alpha";
    } else if (status == FILON_BAD_A) {
        list = &r->a;
        at.field = "a";
    }
    at.depth = list->values != NULL;
    double got = list->values ? list->values[fault.item] : list->single;
    if (!list->values && r->batch.count > 1)
        return REFUSE_AT(d, at, "is %g, which is out of range for item %zu: %s", got, fault.item,
                         filon_status_message(status));
    return REFUSE_AT(d, at, "is %g, which is out of range: %s", got, filon_status_message(status));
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

bool validate_request(decoder *d)
{
    request *r = d->request;
    /* Adding 0 turns -0 into 0, so that requests with one cache key have one reply. */
    bool logarithmic = (d->shape.fields & FIELD_KERNEL) && r->kernel == FILON_KERNEL_LOG;
    r->problem = (filon_problem){.size = sizeof r->problem,
                                 .alpha = r->alpha.single + 0.0,
                                 .k = r->k.single + 0.0,
                                 .a = r->a.single + 0.0,
                                 .b = r->b.single + 0.0,
                                 .kernel = logarithmic ? FILON_KERNEL_LOG : FILON_KERNEL_NONE};
    r->batch = (filon_batch){.size = sizeof r->batch,
                             .count = 1,
                             .alpha = r->alpha.values,
                             .k = r->k.values,
                             .a = r->a.values,
                             .b = r->b.values,
                             .threads = 1};
    r->options.points = r->points.values;
    r->options.point_count = r->points.count;
    if (!check_presence(d) || !count_items(d) || !check_ranges(d))
        return false;
    if (r->ascending)
        reverse_rows(&r->samples);
    return true;
}
