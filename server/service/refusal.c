#include "refusal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void set_refusal(refusal *why, unsigned status, const char *field, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why->detail, sizeof why->detail, format, arguments);
    va_end(arguments);
    (void)snprintf(why->field, sizeof why->field, "%s", field ? field : "");
    why->status = status;
}

excerpt excerpt_of(const char *text, size_t length)
{
    excerpt e = {{0}};
    size_t kept = length < sizeof e.text - 4 ? length : sizeof e.text - 4;
    while (kept > 0 && kept < length && (text[kept] & 0xC0) == 0x80) /* not inside a character */
        kept--;
    for (size_t i = 0; i < kept; i++)
        e.text[i] = (char)(text[i] ? text[i] : '?');
    if (kept < length)
        memcpy(e.text + kept, "...", 4);
    return e;
}
