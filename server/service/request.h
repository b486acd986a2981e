/* The one typed request that the fields become, whichever door they came through. */
#ifndef FILON_SERVICE_REQUEST_H
#define FILON_SERVICE_REQUEST_H

#include "filon.h"
#include "value.h"

#include <stdint.h>

enum { MAX_ITEMS = 1000000, MAX_EVALUATIONS = 10000000, MAX_POINTS = 10000, MAX_SAMPLES = 8388608 };
/* The same limit on evaluations with several variables. */
#define MAX_NESTED_EVALUATIONS ((size_t)(SIZE_MAX > UINT32_MAX ? 1e12 : 4e9))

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
    FIELD_COLUMNS = 1 << 23,
    FIELD_OVER = 1 << 24,
    FIELD_PRINCIPAL = 1 << 25,

    FIELDS_OF_NODES = FIELD_N | FIELD_A | FIELD_B | FIELD_ORDER | FIELD_PARAMETERS,
    FIELDS_OF_KERNEL =
        FIELD_KERNEL | FIELD_ALPHA | FIELD_OFFSET | FIELD_EXPONENT | FIELD_WAVENUMBER,
    FIELDS_OF_WEIGHTS = FIELDS_OF_NODES | FIELDS_OF_KERNEL | FIELD_K | FIELD_ENDS,
    FIELDS_OF_MOMENTS = FIELDS_OF_WEIGHTS & ~FIELD_ORDER,
    FIELDS_ADAPTIVE = FIELD_RTOL | FIELD_ATOL | FIELD_MAX_EVALUATIONS | FIELD_POINTS,
    FIELDS_OF_INTEGRAL = FIELDS_OF_WEIGHTS | FIELD_SAMPLES | FIELD_X | FIELD_INTERPOLATION |
                         FIELD_COLUMNS | FIELD_DTYPE | FIELD_F | FIELDS_ADAPTIVE | FIELD_OVER |
                         FIELD_PRINCIPAL,
    FIELDS_OF_CALLBACK = (FIELDS_OF_MOMENTS & ~FIELD_N) | FIELDS_ADAPTIVE,
    FIELDS_OF_LISTS = FIELD_LISTS | FIELD_COUNT,
    FIELDS_OF_VALUES = FIELD_F | FIELD_X | FIELD_PARAMETERS
};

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
    unsigned seen;         /* the fields met so far, absent ones included */
    number_list alpha, k, a, b, offset, exponent, wavenumber, ends, points, x;
    size_t N; /* 0 if f is to be integrated to a tolerance */
    filon_kernel kernel;
    bool kernel_assumed; /* to be none */
    unsigned ascending, dtype, interpolation;
    sample_rows samples;
    char *columns; /* of a file that is yet to be read */
    formula_text *f_text, *over;
    parameter *parameters; /* in the order in which they came */
    size_t parameter_count;
    value list_names;   /* of the binary lists, while their door reads them */
    size_t list_length; /* of each */

    /* The same, as libfilon takes it. These have passed its checks. */
    filon_formula *f;
    size_t formula_bytes; /* what it was charged, which a further thread needs again */
    filon_data data;      /* if samples have x, whose list is NULL for "uniform" */
    filon_problem problem;
    filon_batch batch;
    filon_options options;
} request;

#endif
