#include "problem.h"

#include <stdio.h>
#include <string.h>

const char *status_title(unsigned status)
{
    switch (status) {
    case 400:
        return "Bad Request";
    case 401:
        return "Unauthorized";
    case 404:
        return "Not Found";
    case 405:
        return "Method Not Allowed";
    case 413:
        return "Content Too Large";
    case 414:
        return "URI Too Long";
    case 415:
        return "Unsupported Media Type";
    case 422:
        return "Unprocessable Content";
    case 431:
        return "Request Header Fields Too Large";
    case 503:
        return "Service Unavailable";
    default:
        return "Internal Server Error";
    }
}

/* The length of the well-formed UTF-8 character of two to four bytes at `s`, or 0. */
static size_t multibyte_length(const unsigned char *s)
{
    static const unsigned LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (s[0] < 0xC2 || s[0] > 0xF4)
        return 0;
    size_t length = 2 + (s[0] >= 0xE0) + (s[0] >= 0xF0);
    unsigned code = s[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((s[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (s[i] & 0x3FU);
    }
    return code >= LEAST[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length
                                                                                         : 0;
}

/* Any bytes become a valid JSON string, with nothing in it that a terminal would act on. */
static char *write_string(char *out, const char *text)
{
    *out++ = '"';
    for (const unsigned char *s = (const unsigned char *)text; *s;) {
        size_t length = multibyte_length(s);
        if (length > 0 && !(s[0] == 0xC2 && s[1] < 0xA0)) {
            out = mempcpy(out, s, length);
            s += length;
            continue;
        }
        unsigned c = *s++;
        if (c == '"' || c == '\\')
            *out++ = '\\';
        if (c >= ' ' && c <= '~' && c != '<')
            *out++ = (char)c;
        else
            out += snprintf(out, 7, "\\u%04x", c < 0x80 ? c : 0xFFFD);
    }
    *out++ = '"';
    return out;
}

size_t write_problem(char out[PROBLEM_BYTES], const refusal *why)
{
    char *end = out + snprintf(out, 96, "{\"title\":\"%s\",\"status\":%u,\"detail\":",
                               status_title(why->status), why->status);
    end = write_string(end, why->detail);
    if (why->field[0])
        end = write_string(stpcpy(end, ",\"field\":"), why->field);
    return (size_t)(stpcpy(end, "}\n") - out);
}
