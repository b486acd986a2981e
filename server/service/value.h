/* A field's value, as a door hands it over: a view of the door's own data, which must last until
 * the field has been read. */
#ifndef FILON_SERVICE_VALUE_H
#define FILON_SERVICE_VALUE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    VALUE_TEXT,   /* without a type, as in a query: commas in it separate the entries of a list */
    VALUE_STRING, /* one entry, whatever it holds */
    VALUE_NUMBER,
    VALUE_LIST,
    VALUE_OBJECT,
    VALUE_TRUE,
    VALUE_FALSE,
    VALUE_NULL
} value_kind;

typedef struct value_reader value_reader;

typedef struct {
    value_kind kind;
    bool from_query; /* so a space in the text may have been a plus sign */
    size_t length;   /* in bytes, entries or members */
    union {
        const char *text; /* in UTF-8, and not terminated */
        double number;
        void *node;            /* of a list or an object, for its reader */
        const double *doubles; /* of a list that has no reader */
    };
    const value_reader *reader;
} value;

/* A place among the members of an object. It starts zeroed. */
typedef struct {
    value name, content;
    size_t index; /* these two are the reader's */
    void *node;
} cursor;

/* How to look into a door's lists and objects. */
struct value_reader {
    value (*entry)(void *list, size_t i);
    bool (*advance)(void *object, cursor *c); /* false after the last member */
};

static inline value text_value(const char *text, size_t length)
{
    return (value){VALUE_TEXT, .length = length, .text = text};
}

static inline value number_value(double x)
{
    return (value){VALUE_NUMBER, .number = x};
}

static inline value doubles_value(const double *x, size_t count)
{
    return (value){VALUE_LIST, .length = count, .doubles = x};
}

static inline bool has_text(value v)
{
    return v.kind == VALUE_TEXT || v.kind == VALUE_STRING;
}

/* 0 for anything but a list. */
static inline size_t list_length(value v)
{
    return v.kind == VALUE_LIST ? v.length : 0;
}

/* Null if there is no such entry. */
static inline value list_entry(value v, size_t i)
{
    if (i >= list_length(v))
        return (value){.kind = VALUE_NULL};
    return v.reader ? v.reader->entry(v.node, i) : number_value(v.doubles[i]);
}

static inline bool next_member(value object, cursor *c)
{
    return object.kind == VALUE_OBJECT && object.reader->advance(object.node, c);
}

/* What a list of one holds; anything else as it is. */
static inline value unboxed(value v)
{
    while (list_length(v) == 1)
        v = list_entry(v, 0);
    return v;
}

/* A text without the white space around it. */
value trimmed(value v);
/* Whether a text is this word, in any letter case. */
bool is_word(value v, const char *word);
/* The kind, in words. */
const char *kind_of(value v);

/* The entries of a list, or of a text with commas, which are taken in turn from its front. Any
 * other value is its own single entry. */
size_t count_entries(value v);
value next_entry(value *v, size_t i);
/* Of a text: up to the first comma that is not between a function's arguments. */
size_t entry_length(value v);

#endif
