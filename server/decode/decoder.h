/* The parts of the decoder.
 *
 *     request.c    tells what kind of body has come
 *     form.c       splits a query or a form into fields
 *     json.c       splits a JSON object into fields, in bounded memory
 *     fields.c     the table of fields
 *     numbers.c    reads numbers and lists of them
 *     samples.c    reads samples in all their shapes
 *     validate.c   checks the fields against each other */
#ifndef FILOND_DECODER_H
#define FILOND_DECODER_H

#include "request.h"

#include <jansson.h>

typedef struct {
    request *request;
    request_shape shape;
    unsigned seen; /* the fields met so far, null ones included */
    account *memory;
    refusal *why;
} decoder;

/* A field's value: JSON, or else text from a query or a form. */
typedef struct {
    json_t *json;
    const char *text;
    size_t length;
} value;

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

bool decode_form(decoder *d, char *text, size_t length);
bool decode_json(decoder *d, const char *text, size_t length);
bool decode_field(decoder *d, const char *name, size_t name_length, value v);
/* The name of the first of these fields. */
const char *field_name(unsigned fields);

/* What a list of one holds; anything else as it is. */
json_t *unboxed(json_t *json);
/* Without the white space around it. */
value trimmed(value v);
/* The kind of a JSON value, in words. */
const char *kind_of(const json_t *json);

bool read_number(decoder *d, place at, value v, double *out);
/* One number or a list. With `always_list`, one number makes a list too. */
bool read_numbers(decoder *d, place at, value v, size_t most, bool always_list, number_list *out);

bool read_samples(decoder *d, value v);
bool take_binary_samples(decoder *d, raw_request *raw);

bool validate_request(decoder *d);

#endif
