/* From the query and the body of an HTTP request to the fields of a task.
 *
 *     request.c    tells what kind of body has come
 *     form.c       splits a query or a form into fields
 *     json.c       splits a JSON object into fields, in bounded memory
 *     lists.c      takes lists from the front of a binary body
 *     gzip.c       inflates a body */
#ifndef FILOND_DECODE_H
#define FILOND_DECODE_H

#include "runtime/budget.h"
#include "service/service.h"

/* A request as it arrived. Decoding rewrites the query and the body in place, and the task may take
 * the body for itself, leaving NULL. */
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

bool request_decode(task *t, raw_request *raw);

bool decode_form(task *t, char *text, size_t length);
bool decode_json(task *t, const char *text, size_t length);
/* Leaves in the body what follows the lists. */
bool take_binary_lists(task *t, raw_request *raw);

#endif
