/* Shared bytes: results that a door may keep, or a reply that is cached or being sent. */
#ifndef FILON_SERVICE_BLOB_H
#define FILON_SERVICE_BLOB_H

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    atomic_size_t references;
    atomic_size_t senders; /* of those, the requests that are sending it */
    size_t size;
    char data[];
} blob;

/* With one reference, or NULL. */
static inline blob *blob_create(size_t size)
{
    blob *b = malloc(sizeof *b + size);
    if (b) {
        atomic_init(&b->references, 1);
        atomic_init(&b->senders, 0);
        b->size = size;
    }
    return b;
}

static inline blob *blob_retain(blob *b)
{
    if (b)
        b->references++;
    return b;
}

static inline void blob_release(blob *b)
{
    if (b && --b->references == 0)
        free(b);
}

#endif
