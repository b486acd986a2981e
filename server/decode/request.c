/* From a raw request to its fields. The body's own bytes say what it is, since Content-Type is so
 * often wrong; only bare doubles have to be announced. */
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

static bool convert_to_utf8(decoder *d, raw_request *raw, const char *encoding)
{
    size_t left = raw->body_length, room = left / 2 * 3 + 4;
    char *converted = decoder_allocate(d, room), *in = raw->body, *out = converted;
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
    return whole || REFUSE(d->why, 400, NULL,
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

static bool decode_text(decoder *d, raw_request *raw)
{
    const char *encoding = wide_encoding(raw);
    if (encoding && !convert_to_utf8(d, raw, encoding))
        return false;
    size_t mark = starts_with(raw, "\xEF\xBB\xBF", 3) ? 3 : 0, length = raw->body_length - mark;
    char *text = raw->body + mark;
    value content = trimmed(text_value(text, length));
    if (content.length == 0)
        return true;
    file_outcome file = begins_as_fields(content) ? NOT_A_FILE : take_file(d, raw);
    if (file != NOT_A_FILE)
        return file == FILE_TAKEN;
    return looks_like_form(content) ? decode_form(d, text, length) : decode_json(d, text, length);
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

static bool refuse_without_binary(decoder *d, unsigned fields)
{
    const char *name = field_among(fields)->name;
    return REFUSE(d->why, 422, name,
                  "%s describes a binary body; send one with Content-Type: "
                  "application/octet-stream and %s in the query, or leave it out",
                  name, name);
}

static bool decode_binary(decoder *d, raw_request *raw)
{
    if ((d->request->given & FIELDS_OF_LISTS) && !take_binary_lists(d, raw))
        return false;
    if (raw->body_length > 0) {
        file_outcome file = take_file(d, raw);
        return file == NOT_A_FILE ? take_binary_samples(d, raw) : file == FILE_TAKEN;
    }
    return !(d->request->given & FIELD_DTYPE) ||
           REFUSE(d->why, 422, "dtype",
                  "dtype describes binary samples, but none follow the lists");
}

static bool decode_body(decoder *d, raw_request *raw)
{
    enum { OF_BINARY = FIELD_DTYPE | FIELDS_OF_LISTS };
    request *r = d->request;
    bool takes_doubles = (d->shape.fields & FIELD_SAMPLES) || (r->given & FIELDS_OF_LISTS);
    if (raw->binary_body && takes_doubles && raw->body_length > 0 && !looks_like_object(raw))
        return decode_binary(d, raw);
    /* A client made from the 1.0.0 specification sends that default with every JSON body. */
    if (r->dtype == FILON_REAL && looks_like_object(raw))
        r->given &= ~(unsigned)FIELD_DTYPE;
    if (!(r->given & OF_BINARY) && raw->body_length > 0 && !decode_text(d, raw))
        return false;
    return !(r->given & OF_BINARY) || refuse_without_binary(d, r->given & OF_BINARY);
}

bool request_decode(request *r, raw_request *raw, request_shape shape, account *memory,
                    refusal *why)
{
    *r = (request){.a.single = -1, .b.single = 1, .options = FILON_OPTIONS};
    decoder d = {r, shape, .memory = memory, .why = why};
    return decode_form(&d, raw->query, raw->query_length) && decode_body(&d, raw) &&
           check_fields(&d);
}

void request_free(request *r)
{
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        if (f->style && (r->given & f->bit))
            free_numbers(numbers_of(r, f));
    for (parameter *p = r->parameters, *next; p; p = next) {
        next = p->next;
        free_numbers(&p->numbers);
        free(p);
    }
    free(r->samples.values);
    free(r->f_text);
    filon_formula_free(r->f);
}
