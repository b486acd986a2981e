/* Aligned scratch space. Plain malloc with some slack is several times faster than aligned_alloc,
 * which shows in a call that takes a microsecond. */
#ifndef FILON_SCRATCH_H
#define FILON_SCRATCH_H

#include "pages.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 }; /* of the widest vector */

typedef struct {
    void *block;
    char *next;
} scratch;

/* What a part of this size takes from the scratch space. */
static inline size_t scratch_part(size_t bytes)
{
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

/* `bytes` is the sum of the parts. The space must be closed, whether or not this succeeds. */
static inline bool scratch_open(scratch *space, size_t bytes)
{
    space->block = malloc_paged(bytes + ALIGNMENT);
    if (!space->block)
        return false;
    space->next = (char *)space->block + (ALIGNMENT - (uintptr_t)space->block % ALIGNMENT);
    return true;
}

static inline void *scratch_take(scratch *space, size_t bytes)
{
    void *part = space->next;
    space->next += scratch_part(bytes);
    return part;
}

static inline void scratch_close(scratch *space)
{
    free(space->block);
}

#endif
