/* Memory that is taken piece by piece, and freed all at once. */
#ifndef FILON_ARENA_H
#define FILON_ARENA_H

#include "scratch.h"

enum { ARENA_BLOCK = 48 << 10 };

/* It starts as {limit}. */
typedef struct {
    size_t limit, bytes;
    size_t block;  /* the size of its blocks, if that is above ARENA_BLOCK */
    void **newest; /* a block begins with a pointer to the one before it */
    char *next;
    size_t left;
    bool lacks_memory, is_full;
} arena;

/* Aligned for any vector. NULL once memory has run out or the limit is reached. */
static inline void *arena_take(arena *a, size_t bytes)
{
    bytes = scratch_part(bytes ? bytes : 1);
    if (bytes > a->left) {
        size_t usual = a->block > ARENA_BLOCK ? a->block : ARENA_BLOCK,
               size = bytes > usual ? bytes : usual;
        a->is_full |= size > a->limit - a->bytes;
        void **block = a->is_full || a->lacks_memory ? NULL : malloc(size + ALIGNMENT);
        if (!block) {
            a->lacks_memory |= !a->is_full;
            return NULL;
        }
        *block = a->newest;
        a->newest = block;
        a->next = (char *)block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
        a->left = size;
        a->bytes += size;
    }
    void *part = a->next;
    a->next += bytes;
    a->left -= bytes;
    return part;
}

static inline void arena_free(arena *a)
{
    while (a->newest) {
        void **block = a->newest;
        a->newest = *block;
        free(block);
    }
    *a = (arena){.limit = a->limit};
}

/* Frees all that was taken. About `expected` bytes will be taken next, the first of them from the
 * caller's own aligned space. */
static inline void arena_reset(arena *a, size_t expected, char *space, size_t bytes)
{
    arena_free(a);
    a->block = expected < a->limit / 2 ? expected : 0;
    a->next = space;
    a->left = bytes;
}

#endif
