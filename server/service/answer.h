/* What a handler has found: named numbers, words and arrays, for its door to put into form. */
#ifndef FILON_SERVICE_ANSWER_H
#define FILON_SERVICE_ANSWER_H

#include "blob.h"

#include <stdbool.h>

/* Entries are double, filon_complex, size_t, const char * or unsigned char. */
typedef enum { REALS, COMPLEXES, COUNTS, WORDS, FLAGS } member_type;

typedef struct {
    const char *name; /* NULL after the last member */
    member_type type;
    const void *data; /* may be set after its expense is asked */
    size_t length;    /* 0 for a scalar */
    size_t rows;      /* 0 for a scalar or a flat list */
    bool reversed;    /* each row */
    bool binary;      /* whether it is part of the binary form */
    size_t longest;   /* of WORDS that may be longer than a double. Words need no escaping */
    blob *home;       /* that `data` lies in, or NULL. A door may keep it, and so save a copy */
} member;

/* How many items missed their tolerance, and how many have a rigorous estimate. */
typedef struct {
    size_t unconverged, rigorous;
} tally;

typedef struct {
    member members[9];
    const tally *tally; /* NULL if the items had no tolerance */
} answer;

/* Where an entry of a member lies in its data. */
static inline size_t index_of(const member *m, size_t row, size_t column)
{
    return row * m->length + (m->reversed ? m->length - 1 - column : column);
}

/* The size of a member's numbers. */
size_t member_bytes(const member *m);
/* Copies them in their order, and returns the end of the copy. */
char *copy_member(char *out, const member *m);

#endif
