/* The one typed request that a query, a form, JSON and binary samples all become. */
#ifndef FILOND_REQUEST_H
#define FILOND_REQUEST_H

#include "filon.h"
#include "runtime/budget.h"

enum { MAX_ITEMS = 1000000, MAX_EVALUATIONS = 10000000, MAX_POINTS = 10000, MAX_SAMPLES = 8388608 };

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
    FIELD_OFFSET = 1 << 15,
    FIELD_EXPONENT = 1 << 16,
    FIELD_WAVENUMBER = 1 << 17,
    FIELD_ENDS = 1 << 18,
    FIELD_PARAMETERS = 1 << 19,
    FIELD_LISTS = 1 << 20,
    FIELD_COUNT = 1 << 21,
    FIELD_INTERPOLATION = 1 << 22,

    FIELDS_OF_NODES = FIELD_N | FIELD_A | FIELD_B | FIELD_ORDER | FIELD_PARAMETERS,
    FIELDS_OF_KERNEL =
        FIELD_KERNEL | FIELD_ALPHA | FIELD_OFFSET | FIELD_EXPONENT | FIELD_WAVENUMBER,
    FIELDS_OF_WEIGHTS = FIELDS_OF_NODES | FIELDS_OF_KERNEL | FIELD_K | FIELD_ENDS,
    FIELDS_OF_MOMENTS = FIELDS_OF_WEIGHTS & ~FIELD_ORDER,
    FIELDS_ADAPTIVE = FIELD_RTOL | FIELD_ATOL | FIELD_MAX_EVALUATIONS | FIELD_POINTS,
    FIELDS_OF_INTEGRAL = FIELDS_OF_WEIGHTS | FIELD_SAMPLES | FIELD_X | FIELD_INTERPOLATION |
                         FIELD_DTYPE | FIELD_F | FIELDS_ADAPTIVE,
    FIELDS_OF_LISTS = FIELD_LISTS | FIELD_COUNT,
    FIELDS_OF_VALUES = FIELD_F | FIELD_X | FIELD_PARAMETERS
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
    bool gzip;        /* by its Content-Encoding */
} raw_request;

/* Replaces a gzip body by its contents, of at most `limit` bytes, in about that many nanoseconds.
 */
bool request_inflate(raw_request *raw, size_t limit, account *memory, refusal *why);
double inflation_nanoseconds(const raw_request *raw, size_t limit);

/* A formula as it came. It waits for the parameters, which may come later. */
typedef struct {
    bool from_query;
    size_t length;
    char text[];
} formula_text;

typedef struct {
    double *values; /* NULL while the field is not a list */
    size_t count;
    double single;
    formula_text **formulas; /* NULL, or `written` entries, each NULL if it came as a number */
    size_t written;
    double *rests; /* of an end with formulas: what rounding left of it, for each item */
} number_list;

typedef struct parameter {
    struct parameter *next;
    char label[sizeof "parameters." + sizeof(excerpt)];
    const char *name; /* within the label */
    number_list numbers;
} parameter;

typedef struct {
    void *values; /* at the nodes in descending order, whatever the request's; or at x */
    size_t rows, length;
    unsigned dtype; /* a filon_dtype */
} sample_rows;

typedef struct {
    unsigned given, nulls; /* the fields that have a value, and those that came as null */
    number_list alpha, k, a, b, offset, exponent, wavenumber, ends, points, x;
    size_t N; /* 0 if f is to be integrated to a tolerance */
    filon_kernel kernel;
    bool kernel_assumed; /* to be none */
    unsigned ascending, dtype, interpolation;
    sample_rows samples;
    formula_text *f_text;
    parameter *parameters; /* in the order in which they came */
    size_t parameter_count;
    size_t list_length; /* of each binary list */

    /* The same, as libfilon takes it. These have passed its checks. */
    filon_formula *f;
    size_t formula_bytes; /* what it was charged, which a further thread needs again */
    filon_data data;      /* if samples have x, whose list is NULL for "uniform" */
    filon_problem problem;
    filon_batch batch;
    filon_options options;
} request;

/* A request is made in two steps, because a short text can hold long work: a formula as a limit,
 * say, for each of a million values of a parameter. Both charge what they allocate to `memory`.
 * The request must be freed, even if they fail. */
bool request_decode(request *r, raw_request *raw, request_shape shape, account *memory,
                    refusal *why);

/* Asked during long work. It sets the refusal if it says yes. */
typedef struct {
    bool (*must_stop)(void *context);
    void *context;
} supervisor;

/* Works out the formulas, in about request_nanoseconds, and checks the problem. */
bool request_resolve(request *r, request_shape shape, supervisor boss, account *memory,
                     refusal *why);
double request_nanoseconds(const request *r);

/* What it takes to set f up for one more item of a sweep over parameters, or 0. */
double request_item_nanoseconds(const request *r);

void request_free(request *r);

#endif
