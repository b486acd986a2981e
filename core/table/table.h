/* Reading the files that data comes in.
 *
 *     table.c    the public functions, and errors
 *     formats.c  signatures, and the encodings of text
 *     npy.c      NumPy's arrays
 *     number.c   one number, real or complex
 *     cells.c    lines and their cells
 *     layout.c   where a text's numbers begin
 *     names.c    the names in its header
 *     body.c     what its last rows show, where they also hold words
 *     choice.c   the columns that the caller has chosen
 *     roles.c    what its columns mean
 *     text.c     its rows */
#ifndef FILON_TABLE_H
#define FILON_TABLE_H

#include "filon.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct filon_table {
    filon_data data;
    double numbers[]; /* the samples, then x */
};

typedef struct {
    const char *start, *end;
} span;

static inline size_t length_of(span s)
{
    return (size_t)(s.end - s.start);
}

static inline bool begins_with(span s, const char *prefix)
{
    return length_of(s) >= strlen(prefix) && memcmp(s.start, prefix, strlen(prefix)) == 0;
}

/* Steps over the prefix, if it is there. */
static inline bool skip(span *s, const char *prefix)
{
    bool there = begins_with(*s, prefix);
    s->start += there ? strlen(prefix) : 0;
    return there;
}

/* Those of <ctype.h> depend on the locale. */
static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

static inline bool is_capital(char c)
{
    return c != lower_case(c);
}

/* Saturates far above any size that a file can have. */
static inline size_t take_size(span *s)
{
    size_t size = 0;
    for (; s->start < s->end && is_digit(*s->start); s->start++)
        size = size < SIZE_MAX / 1024 ? 10 * size + (size_t)(*s->start - '0') : size;
    return size;
}

/* Whether it is one of these lower-case words, in any case. They end with '|'. */
bool filon_is_among(span s, const char *words);

/* Without spaces around it, no-break ones included. */
span filon_trimmed(span s);

/* Fills in the error, and is false. A row other than 0 begins the message. */
__attribute__((format(printf, 3, 4))) void filon_table_fault(filon_table_error *error, size_t row,
                                                             const char *format, ...);
#define FAIL(...) (filon_table_fault(__VA_ARGS__), false)

/* The start of some text, in printable ASCII. */
typedef struct {
    char text[44];
} quotation;

quotation filon_quote(span s);

/* With room for the numbers, which are not set. NULL if there is no memory. */
filon_table *filon_table_allocate(size_t count, size_t rows, filon_dtype dtype, bool has_x);

/* What a foreign format is, and what to do about it; NULL for any other. */
const char *filon_foreign_format(span file);

/* How text is encoded. Anything with units of one byte is read as it is. */
typedef struct {
    size_t unit;
    bool big_endian;
} encoding;

encoding filon_encoding_of(span file);

/* Writes at most 3 bytes for each unit, and returns their number. */
size_t filon_to_utf8(span file, encoding from, char *out);

/* The cells that are kept of a line. A table has fewer columns, unless some are chosen. */
enum { MAX_CELLS = 32, MOST_CHOSEN = 3 };

/* The columns for x and y, or for x, re and im. There are none if the count is 0. */
typedef struct {
    size_t count;
    size_t column[MOST_CHOSEN]; /* from 0 */
    span name[MOST_CHOSEN];     /* empty if a number was given */
} choice;

bool filon_parse_choice(const char *columns, choice *c, filon_table_error *error);

/* Once the names have their numbers: whether all differ, and the table has so many columns. */
bool filon_check_choice(const choice *c, size_t columns, filon_table_error *error);

filon_status filon_read_npy(span file, const choice *c, filon_table **table,
                            filon_table_error *error);
size_t filon_npy_bytes(span file);

/* The text has units of one byte. */
filon_status filon_read_text(span text, const choice *c, filon_table **table,
                             filon_table_error *error);

/* What the spelling of numbers shows. A mark is unsure in 1,234 and 1.234, where it may group
 * thousands. */
enum { POINT = 1, SURE_POINT = 2, COMMA = 4, SURE_COMMA = 8, IMAGINARY = 16, POINT_ZERO = 32 };

/* A real or complex number with either decimal mark; it may overflow. Adds to *signs. With a NULL
 * value it only checks the spelling, which is much the faster. */
bool filon_scan_number(span s, filon_complex *value, unsigned *signs);

#endif
