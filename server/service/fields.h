/* The parts of the decoder.
 *
 *     request.c    tells what kind of body has come
 *     form.c       splits a query or a form into fields
 *     json.c       splits a JSON object into fields, in bounded memory
 *     fields.c     the table of fields
 *     numbers.c    reads numbers and lists of them
 *     samples.c    reads samples in all their shapes
 *     files.c      takes samples and x from a table or a .npy file
 *     gzip.c       inflates a body
 *     lists.c      takes lists from the front of a binary body
 *     parameters.c reads the named values that formulas use
 *     resolve.c    works out the formulas
 *     validate.c   checks the fields against each other */
#ifndef FILOND_DECODER_H
#define FILOND_DECODER_H

#include "request.h"
#include "value.h"

typedef struct {
    request *request;
    request_shape shape;
    unsigned seen; /* the fields met so far, null ones included */
    account *memory;
    refusal *why;
    value lists; /* the names of the binary lists, within the query */
} decoder;

/* Where a value stands, as in samples[2][5]. It is put into words only for an error. */
typedef struct {
    const char *field;
    int depth;
    size_t index[2];
} place;

static inline place place_within(place outer, size_t index)
{
    outer.index[outer.depth++] = index;
    return outer;
}

/* Refuses with 422. The detail begins with the place. Always false. */
__attribute__((format(printf, 3, 4))) void set_refusal_at(decoder *d, place at, const char *format,
                                                          ...);
#define REFUSE_AT(...) (set_refusal_at(__VA_ARGS__), false)

static inline void *decoder_allocate(decoder *d, size_t bytes)
{
    return account_allocate(d->memory, bytes, 413, d->why);
}

/* How a field's numbers may be written. */
enum {
    PER_ITEM = 1,    /* one number, or in a batch one for each item */
    ALWAYS_LIST = 2, /* one number makes a list too */
    FORMULAS = 4,
    END = 8 /* it may be infinite */
};

typedef struct field field;

struct field {
    const char *name;
    unsigned bit;
    bool (*read)(decoder *d, const field *f, value v, void *target);
    size_t offset;        /* of the target, in a request */
    size_t least, most;   /* of a whole number, or the length of a list */
    const char *words[2]; /* of a choice, by their values */
    unsigned style;       /* not 0 if and only if the target is a number_list */
    unsigned of_kernel;   /* its bit in filon_kernel_fields, if it has one */
    const char *meaning;  /* for when it is required and missing */
};

extern const field FIELDS[], *const FIELDS_END;

static inline number_list *numbers_of(const request *r, const field *f)
{
    return (number_list *)((const char *)r + f->offset);
}

/* In any letter case. NULL if there is none. */
const field *field_named(value name);
/* The first of these fields. */
const field *field_among(unsigned fields);

/* The names of the kernels that take all of these FILON_FIELD bits. */
typedef struct {
    char text[160];
} phrase;
phrase kernels_taking(unsigned bits);

bool decode_form(decoder *d, char *text, size_t length);
bool decode_json(decoder *d, const char *text, size_t length);
/* The field of this name, marked as given. NULL if the route does not take it, or it is repeated.
 */
const field *claim_field(decoder *d, value name);
bool decode_field(decoder *d, value name, value v);

bool read_number(decoder *d, place at, value v, double *out);
/* One number or a list, as `style` allows. */
bool read_numbers(decoder *d, place at, value v, size_t most, unsigned style, number_list *out);
/* As many finite numbers, or at an END infinite ones too. One of them makes no list. */
bool read_doubles(decoder *d, place at, value v, unsigned style, number_list *out);
void free_numbers(number_list *list);
/* Keeps a copy of a text, for request_resolve. */
bool keep_formula(decoder *d, place at, value text, formula_text **out);

/* Whether a name is parameters.c or parameters[c]. If so, it becomes c. */
bool names_parameter(value *name);
/* NULL if it is refused. */
parameter *add_parameter(decoder *d, value name);
bool read_parameter(decoder *d, value name, value v);
bool read_parameters(decoder *d, const field *f, value v, void *target);

bool read_list_names(decoder *d, const field *f, value v, void *target);
/* Leaves in the body what follows the lists. */
bool take_binary_lists(decoder *d, raw_request *raw);

typedef enum { NOT_A_FILE, FILE_TAKEN, FILE_REFUSED } file_outcome;
file_outcome take_file(decoder *d, const raw_request *raw);

bool check_sample_count(decoder *d, size_t count);
bool read_samples(decoder *d, value v);
bool take_binary_samples(decoder *d, raw_request *raw);

/* Before the formulas are worked out, and after. */
bool check_fields(decoder *d);
bool check_problem(decoder *d);

#endif
