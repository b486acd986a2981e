/* A JSON body, parsed by jansson in memory that is bounded and charged beforehand.
 *
 * A parsed document can take 79 times the size of its text, and jansson does not survive every
 * failed allocation. So one quick pass bounds what it will need, and it then allocates from a
 * single block of that size, which is freed whole. */
#include "decode.h"

#include <ctype.h>
#include <jansson.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

/* No request needs more than four; jansson would recurse through 2048. */
enum { MAX_NESTING = 16 };

typedef struct {
    char *next, *end;
    jmp_buf exhausted;
} arena;

static _Thread_local arena *current_arena;

static void *arena_allocate(size_t bytes)
{
    arena *a = current_arena;
    bytes = (bytes + 7) / 8 * 8;
    if (bytes > (size_t)(a->end - a->next))
        longjmp(a->exhausted,
                1); /* only if the bound is wrong, for some other version of jansson */
    a->next += bytes;
    return a->next - bytes;
}

static void arena_free(void *block)
{
    (void)block;
}

static void set_up_jansson(void)
{
    json_object_seed(0);
    json_set_alloc_funcs(arena_allocate, arena_free);
}

/* The index just past the string that opens at `start`. */
static size_t end_of_string(const char *text, size_t length, size_t start)
{
    size_t i = start + 1;
    while (i < length && text[i] != '"')
        i += text[i] == '\\' ? 2 : 1;
    return i < length ? i + 1 : length;
}

/* What jansson allocates for each mark, with the tables that it outgrows. */
static const unsigned short BYTES_FOR[256] = {
    [','] = 56, ['['] = 160, ['{'] = 224, [':'] = 160, ['"'] = 64, [']'] = 1, ['}'] = 1};

static size_t bound_memory(const char *text, size_t length, size_t *deepest)
{
    size_t bytes = 1024, depth = 0, longest = 0, token = 0;
    *deepest = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (!BYTES_FOR[c])
            continue;
        bytes += BYTES_FOR[c];
        if (c == '"') {
            size_t end = end_of_string(text, length, i);
            bytes += 2 * (end - i);
            i = end - 1;
        } else if (c == '[' || c == '{') {
            *deepest = ++depth > *deepest ? depth : *deepest;
        } else if ((c == ']' || c == '}') && depth > 0) {
            depth--;
        }
        longest = i - token > longest ? i - token : longest;
        token = i;
    }
    return bytes + 4 * (length - token > longest ? length - token : longest);
}

/* The length of a NaN or an Infinity at the start of the text, as any language spells it, or 0. */
static size_t special_number(const char *text, size_t length)
{
    static const char *const SPELLINGS[] = {"-infinity", "infinity", "-inf", "inf", "-nan", "nan"};
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++)
        if (length >= strlen(SPELLINGS[i]) &&
            strncasecmp(text, SPELLINGS[i], strlen(SPELLINGS[i])) == 0)
            return strlen(SPELLINGS[i]);
    return 0;
}

/* The length of a number at the start of the text that may overflow, as 1e999 does, or 0. */
static size_t huge_number(const char *text, size_t length)
{
    size_t end = 0, digits = 0; /* of its exponent */
    for (bool exponent = false; end < length && text[end] && strchr("0123456789+-.eE", text[end]);
         end++) {
        digits += exponent && isdigit((unsigned char)text[end]);
        exponent |= tolower((unsigned char)text[end]) == 'e';
    }
    return digits >= 3 ? end : 0;
}

/* Copies the text with those words and numbers in quotes, or only counts if `out` is NULL. Returns
 * the size. */
static size_t quote_special_numbers(const char *text, size_t length, char *out)
{
    size_t size = 0;
    for (size_t i = 0, run; i < length; i += run) {
        size_t word = 0;
        if (i > 0 && strchr("[,: \t\r\n", text[i - 1]))
            word = special_number(text + i, length - i) + huge_number(text + i, length - i);
        run = text[i] == '"' ? end_of_string(text, length, i) - i : word + !word;
        if (out && word)
            out[size] = out[size + run + 1] = '"';
        if (out)
            memcpy(out + size + (word > 0), text + i, run);
        size += word ? run + 2 : run;
    }
    return size;
}

static const char *hint_for(const char *text, size_t length, size_t position)
{
    size_t i = position < length ? position : length;
    while (i > 0 && isdigit((unsigned char)text[i - 1]))
        i--;
    if (i >= 2 && i < position && text[i - 1] == ',' && isdigit((unsigned char)text[i - 2]))
        return "; if that is a decimal comma, write a point, as in 0.5";
    if (!memchr(text, '"', length) && memchr(text, ':', length))
        return "; JSON needs double quotes around names, and a shell may have removed them";
    if (length > 2 && memcmp(text, "--", 2) == 0)
        return "; multipart forms are not read, so use curl -d and not -F";
    return "";
}

static bool refuse_syntax(task *t, const char *text, size_t length, const json_error_t *error)
{
    size_t position = (size_t)error->position;
    if (json_error_code(error) == json_error_duplicate_key && position >= 2 && position <= length) {
        const char *end = text + position - 1, *quote = memrchr(text, '"', position - 1);
        excerpt name = quote ? excerpt_of(quote + 1, (size_t)(end - quote - 1)) : (excerpt){""};
        return REFUSE(&t->refusal, 422, name.text,
                      "%s is repeated at line %d, column %d; send each field once", name.text,
                      error->line, error->column);
    }

    return REFUSE(&t->refusal, 400, NULL, "the body is not JSON: %s, at line %d, column %d%s",
                  error->text, error->line, error->column, hint_for(text, length, position));
}

static value value_of(json_t *json);

static value entry_of(void *list, size_t i)
{
    return value_of(json_array_get(list, i));
}

static bool advance(void *object, cursor *c)
{
    c->node = c->node ? json_object_iter_next(object, c->node) : json_object_iter(object);
    if (!c->node)
        return false;
    const char *name = json_object_iter_key(c->node);
    c->name = text_value(name, strlen(name));
    c->content = value_of(json_object_iter_value(c->node));
    return true;
}

static value value_of(json_t *json)
{
    static const value_reader READER = {entry_of, advance};
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return (value){VALUE_OBJECT, .length = json_object_size(json), .node = json, &READER};
    case JSON_ARRAY:
        return (value){VALUE_LIST, .length = json_array_size(json), .node = json, &READER};
    case JSON_STRING:
        return (value){VALUE_STRING, .length = json_string_length(json),
                       .text = json_string_value(json)};
    case JSON_TRUE:
        return (value){.kind = VALUE_TRUE};
    case JSON_FALSE:
        return (value){.kind = VALUE_FALSE};
    case JSON_NULL:
        return (value){.kind = VALUE_NULL};
    default:
        return number_value(json_number_value(json));
    }
}

static bool decode_members(task *t, value root)
{
    root = unboxed(root);
    if (root.kind != VALUE_OBJECT)
        return REFUSE(&t->refusal, 422, NULL,
                      "the body must be a JSON object of fields such as {\"alpha\": 0, \"k\": 10, "
                      "\"N\": 8}, but it is %s",
                      kind_of(root));
    for (cursor c = {0}; next_member(root, &c);)
        if (!task_read_field(t, c.name, c.content))
            return false;
    return true;
}

static bool parse_within(task *t, const char *text, size_t length, arena *a)
{
    if (setjmp(a->exhausted))
        return REFUSE(
            &t->refusal, 413, NULL,
            "the JSON body takes more memory to parse than was set aside; send samples in binary");
    json_error_t error;
    json_t *root = json_loadb(text, length,
                              JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES |
                                  JSON_ALLOW_NUL,
                              &error);
    return root ? decode_members(t, value_of(root)) : refuse_syntax(t, text, length, &error);
}

static bool parse(task *t, const char *text, size_t length)
{
    size_t deepest, bytes = bound_memory(text, length, &deepest);
    if (deepest > MAX_NESTING)
        return REFUSE(&t->refusal, 422, NULL,
                      "the body nests lists and objects %zu deep; the limit is %d", deepest,
                      MAX_NESTING);
    char *block = task_allocate(t, bytes);
    if (!block)
        return false;
    arena a = {.next = block, .end = block + bytes};
    current_arena = &a;
    bool decoded = parse_within(t, text, length, &a);
    current_arena = NULL;
    free(block);
    task_refund(t, bytes);
    return decoded;
}

bool decode_json(task *t, const char *text, size_t length)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up_jansson);
    if (parse(t, text, length))
        return true;

    /* NaN and Infinity are not JSON, but Python writes them. As strings they get as far as their
     * field, which takes them or says which entry it refuses. */
    size_t size = t->refusal.status == 400 ? quote_special_numbers(text, length, NULL) : length;
    if (size == length)
        return false;
    refusal first = t->refusal;
    t->refusal.status = 0;
    char *quoted = task_allocate(t, size);
    bool decoded = quoted && parse(t, quoted, quote_special_numbers(text, length, quoted));
    if (t->refusal.status == 400)
        t->refusal = first;
    free(quoted);
    return decoded;
}
