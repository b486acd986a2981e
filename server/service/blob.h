/* The bytes of a reply, shared by the cache and by any requests that are sending them. */
#ifndef FILOND_BLOB_H
#define FILOND_BLOB_H

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    atomic_size_t references;
    atomic_size_t senders; /* of those, the requests */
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
