/* From a raw request to its fields. The body's own bytes say what it is, since Content-Type is so
 * often wrong; only bare doubles have to be announced. */
#include "decode.h"

#include "service/fields.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const raw_request *raw, const char *mark, size_t length)
{
    return raw->body_length >= length && memcmp(raw->body, mark, length) == 0;
}

/* From the byte-order mark, or from the zeros around the opening brace. NULL for UTF-8. */
static const char *wide_encoding(const raw_request *raw)
{
    if (starts_with(raw, "\xFF\xFE\0\0", 4) || starts_with(raw, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (starts_with(raw, "\xFF\xFE", 2) || starts_with(raw, "\xFE\xFF", 2))
        return "UTF-16";
    if (starts_with(raw, "{\0", 2))
        return "UTF-16LE";
    return starts_with(raw, "\0{", 2) ? "UTF-16BE" : NULL;
}

static bool convert_to_utf8(task *t, raw_request *raw, const char *encoding)
{
    size_t left = raw->body_length, room = left / 2 * 3 + 4;
    char *converted = task_allocate(t, room), *in = raw->body, *out = converted;
    if (!converted)
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool opened = (intptr_t)converter != -1;
    bool whole = opened && iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    if (opened)
        iconv_close(converter);
    size_t at = raw->body_length - left;
    free(raw->body);
    raw->body = converted;
    raw->body_length = (size_t)(out - converted);
    return whole || REFUSE(&t->refusal, 400, NULL,
                           "the body is not JSON: it begins as %s, but byte %zu cannot be read as "
                           "that; send UTF-8",
                           encoding, at);
}

static bool looks_like_form(value text)
{
    size_t i = 0;
    while (i < text.length && (isalnum((unsigned char)text.text[i]) ||
                               (text.text[i] && strchr("_-%& .[]", text.text[i]))))
        i++;
    return i > 0 && i < text.length && text.text[i] == '=';
}

/* Whether the text can only be fields. Any other may be a table, whose title may look like a form.
 */
static bool begins_as_fields(value text)
{
    if (!looks_like_form(text))
        return text.text[0] == '{';
    value name = trimmed(text_value(
        text.text, (size_t)((const char *)memchr(text.text, '=', text.length) - text.text)));
    return field_named(name) || names_parameter(&name) || memchr(name.text, '&', name.length);
}

static bool has_any(value bytes, const char *marks)
{
    while (*marks && !memchr(bytes.text, *marks, bytes.length))
        marks++;
    return *marks;
}

/* Whether text that does not read as a table was meant as one, and not as JSON or a form. */
static bool seems_a_table(value bytes, filon_status status)
{
    if (has_any(bytes, "{") || (bytes.length > 2 && memcmp(bytes.text, "--", 2) == 0))
        return false;
    if (status == FILON_TABLE_ON_ONE_LINE)
        return *bytes.text != '[' && *bytes.text != '"' && has_any(bytes, ",;\t.");
    return has_rows_of_numbers(bytes) || !has_any(bytes, "[:=");
}

static value body_of(const raw_request *raw)
{
    return text_value(raw->body, raw->body_length);
}

static bool decode_text(task *t, raw_request *raw)
{
    const char *encoding = wide_encoding(raw);
    if (encoding && !convert_to_utf8(t, raw, encoding))
        return false;
    size_t mark = starts_with(raw, "\xEF\xBB\xBF", 3) ? 3 : 0, length = raw->body_length - mark;
    char *text = raw->body + mark;
    value content = trimmed(text_value(text, length));
    if (content.length == 0)
        return true;
    file_outcome file =
        begins_as_fields(content) ? NOT_A_FILE : take_file(t, body_of(raw), seems_a_table);
    if (file != NOT_A_FILE)
        return file == FILE_TAKEN;
    return looks_like_form(content) ? decode_form(t, text, length) : decode_json(t, text, length);
}

/* Whether the body is text that holds a JSON object, in any encoding: {" at its start, } at its end
 * and no control characters. Doubles do not look like that. */
static bool looks_like_object(const raw_request *raw)
{
    bool wide = wide_encoding(raw) != NULL;
    unsigned char opening[2] = {0}, last = 0;
    for (size_t i = 0, seen = 0; i < raw->body_length; i++) {
        unsigned char c = (unsigned char)raw->body[i];
        if (isspace(c) || (c == 0 && wide) || (seen == 0 && i < 4 && c >= 0x80))
            continue;
        if (iscntrl(c) || (seen == 0 && c != '{'))
            return false;
        if (seen < 2)
            opening[seen++] = c;
        last = c;
    }
    return opening[0] == '{' && opening[1] == '"' && last == '}';
}

static bool refuse_without_binary(task *t, unsigned fields)
{
    const char *name = field_among(fields)->name;
    return REFUSE(&t->refusal, 422, name,
                  "%s describes a binary body; send one with Content-Type: "
                  "application/octet-stream and %s in the query, or leave it out",
                  name, name);
}

static bool decode_binary(task *t, raw_request *raw)
{
    if ((t->request.given & FIELDS_OF_LISTS) && !take_binary_lists(t, raw))
        return false;
    if (raw->body_length > 0)
        return task_take_bytes(t, body_of(raw), &raw->body);
    return !(t->request.given & FIELD_DTYPE) ||
           REFUSE(&t->refusal, 422, "dtype",
                  "dtype describes binary samples, but none follow the lists");
}

static bool decode_body(task *t, raw_request *raw)
{
    enum { OF_BINARY = FIELD_DTYPE | FIELDS_OF_LISTS };
    request *r = &t->request;
    bool takes_doubles = (t->operation->fields & FIELD_SAMPLES) || (r->given & FIELDS_OF_LISTS);
    if (raw->binary_body && takes_doubles && raw->body_length > 0 && !looks_like_object(raw))
        return decode_binary(t, raw);
    /* A client made from the 1.0.0 specification sends that default with every JSON body. */
    if (r->dtype == FILON_REAL && looks_like_object(raw))
        r->given &= ~(unsigned)FIELD_DTYPE;
    if (!(r->given & OF_BINARY) && raw->body_length > 0 && !decode_text(t, raw))
        return false;
    return !(r->given & OF_BINARY) || refuse_without_binary(t, r->given & OF_BINARY);
}

bool request_decode(task *t, raw_request *raw)
{
    return decode_form(t, raw->query, raw->query_length) && decode_body(t, raw);
}
