#include "answer.h"

#include <string.h>

static size_t size_of_entry(const member *m)
{
    if (m->type == FLAGS)
        return 1;
    return m->type == COUNTS ? sizeof(size_t) : (m->type == COMPLEXES ? 2 : 1) * sizeof(double);
}

size_t member_bytes(const member *m)
{
    return (m->rows ? m->rows : 1) * (m->length ? m->length : 1) * size_of_entry(m);
}

char *copy_member(char *out, const member *m)
{
    size_t size = size_of_entry(m), rows = m->rows ? m->rows : 1;
    if (!m->reversed)
        return mempcpy(out, m->data, member_bytes(m));
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < m->length; column++)
            out = mempcpy(out, (const char *)m->data + index_of(m, row, column) * size, size);
    return out;
}
