/* The one typed request that a query, a form, JSON and binary samples all become. */
#ifndef FILOND_REQUEST_H
#define FILOND_REQUEST_H

#include "filon.h"
#include "runtime/budget.h"

enum { MAX_ITEMS = 1000000, MAX_EVALUATIONS = 10000000, MAX_POINTS = 10000 };

/* Sets of fields are unions of these. */
enum {
    FIELD_ALPHA = 1 << 0,
    FIELD_K = 1 << 1,
    FIELD_A = 1 << 2,
    FIELD_B = 1 << 3,
    FIELD_N = 1 << 4,
    FIELD_KERNEL = 1 << 5,
    FIELD_ORDER = 1 << 6,
    FIELD_SAMPLES = 1 << 7,
    FIELD_DTYPE = 1 << 8,
    FIELD_F = 1 << 9,
    FIELD_RTOL = 1 << 10,
    FIELD_ATOL = 1 << 11,
    FIELD_MAX_EVALUATIONS = 1 << 12,
    FIELD_POINTS = 1 << 13,
    FIELD_X = 1 << 14,

    FIELDS_OF_NODES = FIELD_N | FIELD_A | FIELD_B | FIELD_ORDER,
    FIELDS_OF_WEIGHTS = FIELDS_OF_NODES | FIELD_ALPHA | FIELD_K | FIELD_KERNEL,
    FIELDS_OF_MOMENTS = FIELDS_OF_WEIGHTS & ~FIELD_ORDER,
    FIELDS_ADAPTIVE = FIELD_RTOL | FIELD_ATOL | FIELD_MAX_EVALUATIONS | FIELD_POINTS,
    FIELDS_OF_INTEGRAL = FIELDS_OF_WEIGHTS | FIELD_SAMPLES | FIELD_DTYPE | FIELD_F | FIELDS_ADAPTIVE
};

/* What a route takes. */
typedef struct {
    unsigned fields;
    bool batch;
} request_shape;

/* A request as it arrived. The decoder rewrites the query and the body in place, and may take the
 * body for itself, leaving NULL. */
typedef struct {
    char *query;
    size_t query_length;
    char *body; /* from malloc */
    size_t body_length;
    bool binary_body; /* by its Content-Type */
} raw_request;

typedef struct {
    double *values; /* NULL while the field is not a list */
    size_t count;
    double single;
} number_list;

typedef struct {
    void *values; /* in descending order, whatever the request's */
    size_t rows, length;
    unsigned dtype; /* a filon_dtype */
} sample_rows;

typedef struct {
    unsigned given; /* the fields that have a value */
    number_list alpha, k, a, b, points, x;
    size_t N; /* 0 if f is to be integrated to a tolerance */
    unsigned kernel, ascending, dtype;
    sample_rows samples;
    filon_formula *f;

    /* The same, as libfilon takes it. These have passed its checks. */
    filon_problem problem;
    filon_batch batch;
    filon_options options;
} request;

/* Charges what it allocates to `memory`. The request must be freed, even if this fails. */
bool request_decode(request *r, raw_request *raw, request_shape shape, account *memory,
                    refusal *why);
void request_free(request *r);

#endif
