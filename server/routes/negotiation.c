#include "negotiation.h"

#include <string.h>

bool is_media_type(const char *text, const char *type)
{
    text += strspn(text, " \t");
    return strncasecmp(text, type, strlen(type)) == 0 && strchr(";, \t", text[strlen(type)]);
}

/* Binary if Accept ranks it above JSON, by weight and then by position. */
reply_format wanted_format(const char *accept)
{
    reply_format format = AS_JSON;
    double best = 0;
    for (const char *entry = accept; entry && *entry;) {
        const char *end = strchrnul(entry, ','), *q = memmem(entry, (size_t)(end - entry), "q=", 2);
        bool binary = is_media_type(entry, OCTET_STREAM);
        double weight = q ? strtod(q + 2, NULL) : 1;
        if ((binary || is_media_type(entry, "application/json")) && weight > best) {
            best = weight;
            format = binary ? AS_BINARY : AS_JSON;
        }
        entry = *end ? end + 1 : end;
    }
    return format;
}
