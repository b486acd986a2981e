/* Accept, as in RFC 9110, section 12.5.1. A client that accepts neither form gets JSON. */
#include "negotiation.h"

#include <stdlib.h>
#include <string.h>

bool is_media_type(const char *text, const char *type)
{
    text += strspn(text, " \t");
    return strncasecmp(text, type, strlen(type)) == 0 && strchr(";, \t", text[strlen(type)]);
}

/* The next comma or semicolon outside a quoted string, or the end. */
static const char *next_separator(const char *text)
{
    for (bool quoted = false; *text && (quoted || !strchr(",;", *text)); text++) {
        if (quoted && text[0] == '\\' && text[1])
            text++;
        else if (*text == '"')
            quoted = !quoted;
    }
    return text;
}

/* Returns the end of the entry. */
static const char *read_weight(const char *entry, double *weight)
{
    const char *at = next_separator(entry);
    for (*weight = 1; *at == ';'; at = next_separator(at)) {
        at += 1 + strspn(at + 1, " \t");
        if (strncasecmp(at, "q=", 2) == 0)
            *weight = strtod(at + 2, NULL);
    }
    return at;
}

static void consider(struct preference *best, struct preference entry, const char *range,
                     const char *type)
{
    entry.precision = is_media_type(range, type)              ? 3
                      : is_media_type(range, "application/*") ? 2
                                                              : is_media_type(range, "*/*");
    if (entry.precision > best->precision ||
        (entry.precision > 0 && entry.precision == best->precision && entry.weight > best->weight))
        *best = entry;
}

void read_accept(acceptance *a, const char *line)
{
    while (*line) {
        struct preference entry = {.position = a->entries++};
        const char *end = read_weight(line, &entry.weight);
        consider(&a->json, entry, line, "application/json");
        consider(&a->binary, entry, line, OCTET_STREAM);
        line = *end ? end + 1 : end;
    }
}

reply_format wanted_format(const acceptance *a)
{
    struct preference json = a->json, binary = a->binary;
    bool outranks = binary.weight != json.weight         ? binary.weight > json.weight
                    : binary.precision != json.precision ? binary.precision > json.precision
                                                         : binary.position < json.position;
    return outranks && binary.weight > 0 ? AS_BINARY : AS_JSON;
}
