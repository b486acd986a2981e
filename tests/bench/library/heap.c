/* The most that a call holds of the heap at once, through the linker's --wrap. Shared libraries,
 * and so FFTW's plans, are not seen. */
#include "bench.h"

#include <malloc.h>
#include <stddef.h>

static bool is_following;
static ptrdiff_t held, peak;

static void *count(void *block, ptrdiff_t sign)
{
    if (is_following) {
        held += sign * (ptrdiff_t)malloc_usable_size(block);
        peak = held > peak ? held : peak;
    }
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t bytes);
void *__real_calloc(size_t items, size_t bytes);
void *__real_realloc(void *block, size_t bytes);
void __real_free(void *block);

void *__wrap_malloc(size_t bytes)
{
    return count(__real_malloc(bytes), 1);
}

void *__wrap_calloc(size_t items, size_t bytes)
{
    return count(__real_calloc(items, bytes), 1);
}

void *__wrap_realloc(void *block, size_t bytes)
{
    return count(__real_realloc(count(block, -1), bytes), 1);
}

void __wrap_free(void *block)
{
    __real_free(count(block, -1));
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

size_t peak_bytes(method *run, trial *t)
{
    held = peak = 0;
    is_following = true;
    run(t);
    is_following = false;
    return (size_t)peak;
}
