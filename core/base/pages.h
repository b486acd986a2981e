/* malloc for blocks whose size grows with N. A large block comes fresh from the kernel each time,
 * and faulting it in by 4 kB pages can cost more than the transform that it is for. */
#ifndef FILON_PAGES_H
#define FILON_PAGES_H

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Freed with free. The advice covers only huge pages that lie wholly inside the block, so that no
 * more than the block becomes resident. A kernel that refuses it loses us only time. */
static inline void *malloc_paged(size_t bytes)
{
    char *block = malloc(bytes);
#ifdef MADV_HUGEPAGE
    const size_t huge = (size_t)2 << 20;
    if (block && bytes >= 2 * huge) {
        size_t skipped = -(uintptr_t)block % huge;
        (void)madvise(block + skipped, (bytes - skipped) / huge * huge, MADV_HUGEPAGE);
    }
#endif
    return block;
}

#endif
