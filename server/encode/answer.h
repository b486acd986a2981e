/* The one encoder. A handler describes its answer, and this turns it into JSON or bare doubles. */
#ifndef FILOND_ANSWER_H
#define FILOND_ANSWER_H

#include "service/door.h"

typedef enum { AS_JSON, AS_BINARY } reply_format;

/* An upper bound on the size of the encoding, and about how long it takes. */
expense answer_expense(const answer *a, reply_format format);

/* NULL if memory has run out. */
blob *answer_encode(const answer *a, reply_format format);

#endif
