#include "answer.h"

#include "shortest.h"

#include <stdio.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "binary bodies are the machine's own doubles");

static size_t at_least_one(size_t n)
{
    return n ? n : 1;
}

static size_t parts_of(const member *m)
{
    return m->type == COMPLEXES ? 2 : 1;
}

static size_t answer_bytes(const answer *a, reply_format format)
{
    size_t bytes = format == AS_JSON ? 4 : 0;
    for (const member *m = a->members; m->name; m++) {
        size_t lists = parts_of(m) * at_least_one(m->rows),
               entries = lists * at_least_one(m->length);
        size_t longest = m->longest ? m->longest + 2 : LONGEST_DOUBLE;
        if (format == AS_JSON)
            bytes += strlen(m->name) + 24 + 3 * lists + (longest + 1) * entries;
        else if (m->binary)
            bytes += member_bytes(m);
    }
    return bytes;
}

expense answer_expense(const answer *a, reply_format format)
{
    size_t bytes = answer_bytes(a, format);
    return (expense){(double)bytes * (format == AS_JSON ? 3 : 1), bytes};
}

static char *write_entry(char *out, const member *m, size_t index, size_t part)
{
    switch (m->type) {
    case COUNTS:
        return out + snprintf(out, LONGEST_DOUBLE, "%zu", ((const size_t *)m->data)[index]);
    case FLAGS:
        return stpcpy(out, ((const unsigned char *)m->data)[index] ? "true" : "false");
    case WORDS:
        return stpcpy(stpcpy(stpcpy(out, "\""), ((const char *const *)m->data)[index]), "\"");
    default:
        return write_shortest(out, ((const double *)m->data)[index * parts_of(m) + part]);
    }
}

static char *write_list(char *out, const member *m, size_t row, size_t part)
{
    for (size_t column = 0; column < m->length; column++) {
        *out++ = column ? ',' : '[';
        out = write_entry(out, m, index_of(m, row, column), part);
    }
    *out++ = ']';
    return out;
}

/* The whole of a real member, or one part of a complex one. */
static char *write_part(char *out, const member *m, size_t part)
{
    if (m->length == 0)
        return write_entry(out, m, 0, part);
    if (m->rows == 0)
        return write_list(out, m, 0, part);
    for (size_t row = 0; row < m->rows; row++) {
        *out++ = row ? ',' : '[';
        out = write_list(out, m, row, part);
    }
    *out++ = ']';
    return out;
}

static char *write_json(char *out, const answer *a)
{
    for (const member *m = a->members; m->name; m++) {
        out = stpcpy(stpcpy(stpcpy(out, m == a->members ? "{\"" : ",\""), m->name), "\":");
        if (m->type == COMPLEXES) {
            out = write_part(stpcpy(out, "{\"re\":"), m, 0);
            out = write_part(stpcpy(out, ",\"im\":"), m, 1);
            *out++ = '}';
        } else {
            out = write_part(out, m, 0);
        }
    }
    return stpcpy(out, "}\n");
}

/* The blob that is the binary form already, since the members fill it in order; or NULL. */
static blob *laid_out(const answer *a)
{
    blob *home = NULL;
    size_t used = 0;
    for (const member *m = a->members; m->name; m++) {
        if (!m->binary)
            continue;
        home = home ? home : m->home;
        if (!home || m->reversed || used >= home->size || m->data != home->data + used)
            return NULL;
        used += member_bytes(m);
    }
    return home && used == home->size ? home : NULL;
}

blob *answer_encode(const answer *a, reply_format format)
{
    blob *ready = format == AS_BINARY ? laid_out(a) : NULL;
    if (ready)
        return blob_retain(ready);
    blob *b = blob_create(answer_bytes(a, format));
    if (!b)
        return NULL;
    if (format == AS_BINARY) {
        char *out = b->data;
        for (const member *m = a->members; m->name; m++)
            out = m->binary ? copy_member(out, m) : out;
        return b;
    }
    /* The size is what gets accounted for, so the slack must really be given back. */
    b->size = (size_t)(write_json(b->data, a) - b->data);
    blob *fitted = realloc(b, sizeof *b + b->size);
    if (!fitted)
        free(b);
    return fitted;
}
