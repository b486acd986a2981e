/* Media types: what a body is, and which form of reply the client prefers. */
#ifndef FILOND_NEGOTIATION_H
#define FILOND_NEGOTIATION_H

#include "encode/answer.h"

#define OCTET_STREAM "application/octet-stream"

/* Whether `text` begins with this type, whatever parameters follow. */
bool is_media_type(const char *text, const char *type);

/* What the Accept lines of a request have said so far. It starts zeroed. */
typedef struct {
    size_t entries;
    struct preference {
        int precision; /* of the closest media range: 0 for none, up to 3 for the type itself */
        double weight;
        size_t position;
    } json, binary;
} acceptance;

void read_accept(acceptance *a, const char *line);

/* Binary if it outranks JSON: by weight, then by being named more precisely, then by position. */
reply_format wanted_format(const acceptance *a);

#endif
