/* What the programs of all releases share: their checks, and memory that ends at an unreadable
 * page. */
#ifndef FENCE_H
#define FENCE_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int failures;
static const char *rubbish;

static void expect(int holds, int line, const char *claim)
{
    if (!holds)
        printf("line %d: %s\n", line, claim);
    failures += !holds;
}

#define EXPECT(claim) expect(claim, __LINE__, #claim)
#define EXPECT_OK(call) EXPECT((call) == FILON_OK)

/* ---- Memory with nothing behind it ---- */

static void *fenced(const void *content, size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (size / page + 1) * page;
    char *start =
        mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED || mprotect(start + room, page, PROT_NONE) != 0)
        abort();
    memset(start, 0xA5, room);
    return content ? memcpy(start + room - size, content, size) : start + room - size;
}

#define NEW(type, count) ((type *)fenced(NULL, (count) * sizeof(type)))

static void *padded(const void *content, size_t size, size_t used)
{
    char *copy = fenced(content, size);
    uint32_t word = rubbish ? (uint32_t)strtoul(rubbish, NULL, 0) : 0;
    for (size_t at = used; rubbish && at < size; at += sizeof word)
        memcpy(copy + at, &word, sizeof word);
    return copy;
}

#define PADDED(type, value, last) \
    ((type *)padded(&(value), sizeof(type), offsetof(type, last) + sizeof(value).last))

#endif
