/* The one encoder. A handler describes its answer, and this turns it into JSON or bare doubles. */
#ifndef FILOND_ANSWER_H
#define FILOND_ANSWER_H

#include "service/blob.h"

#include <stdbool.h>

typedef enum { AS_JSON, AS_BINARY } reply_format;

typedef struct {
    const char *name;                              /* NULL after the last member */
    enum { REALS, COMPLEXES, COUNTS, WORDS } type; /* double, filon_complex, size_t, const char * */
    const void *data;                              /* may be set after answer_bytes is asked */
    size_t length;                                 /* 0 for a scalar */
    size_t rows;                                   /* 0 for a scalar or a flat list */
    bool reversed;                                 /* each row */
    bool binary;                                   /* whether it is part of the binary form */
    size_t longest; /* of WORDS that may be longer than a double. Words are not escaped */
    blob *home; /* that `data` lies in, or NULL. It may become the binary form, without a copy */
} member;

typedef struct {
    member members[8];
} answer;

/* An upper bound on the size of the encoding, and about how many nanoseconds it takes. */
size_t answer_bytes(const answer *a, reply_format format);
double answer_cost(const answer *a, reply_format format);

/* NULL if memory has run out. */
blob *answer_encode(const answer *a, reply_format format);

#endif
