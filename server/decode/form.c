/* A query string or a form body: name=value pairs, percent-encoded. */
#include "decode.h"

#include <ctype.h>
#include <string.h>

static int hex_value(char c)
{
    return isdigit((unsigned char)c) ? c - '0' : tolower((unsigned char)c) - 'a' + 10;
}

/* Decodes in place, and returns the new length. A % without two hex digits stands for itself. */
static size_t unescape(char *text, size_t length)
{
    size_t out = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '%' && length - i > 2 && isxdigit((unsigned char)text[i + 1]) &&
            isxdigit((unsigned char)text[i + 2])) {
            text[out++] = (char)(16 * hex_value(text[i + 1]) + hex_value(text[i + 2]));
            i += 2;
        } else {
            text[out++] = (char)(text[i] == '+' ? ' ' : text[i]);
        }
    }
    return out;
}

static bool decode_pair(task *t, char *pair, size_t length)
{
    if (trimmed(text_value(pair, length)).length == 0)
        return true;
    char *equals = memchr(pair, '=', length), *text = equals ? equals + 1 : pair + length;
    size_t name_length = unescape(pair, equals ? (size_t)(equals - pair) : length);
    value v = text_value(text, unescape(text, (size_t)(pair + length - text)));
    v.from_query = true;
    return task_read_field(t, text_value(pair, name_length), v);
}

bool decode_form(task *t, char *text, size_t length)
{
    for (size_t start = 0, end; start < length; start = end + 1) {
        const char *ampersand = memchr(text + start, '&', length - start);
        end = ampersand ? (size_t)(ampersand - text) : length;
        if (!decode_pair(t, text + start, end - start))
            return false;
    }
    return true;
}
