/* From fields to a request that libfilon accepts.
 *
 *     fields.c     the table of fields
 *     numbers.c    reads numbers and lists of them
 *     samples.c    reads samples in all their shapes
 *     files.c      takes samples and x from a table or a .npy file
 *     parameters.c reads the named values that formulas use
 *     over.c       reads variables and their limits, and checks what stands beside them
 *     resolve.c    works out the formulas
 *     validate.c   checks the fields against each other */
#ifndef FILON_SERVICE_FIELDS_H
#define FILON_SERVICE_FIELDS_H

#include "service.h"

#include <string.h>

/* Where a value stands, as in samples[2][5]. It is put into words only for an error. */
typedef struct {
    const char *field;
    int depth;
    size_t index[2];
} place;

static inline place place_within(place outer, size_t index)
{
    outer.index[outer.depth++] = index;
    return outer;
}

/* Refuses with 422. The detail begins with the place. Always false. */
__attribute__((format(printf, 3, 4))) void set_refusal_at(task *t, place at, const char *format,
                                                          ...);
#define REFUSE_AT(...) (set_refusal_at(__VA_ARGS__), false)

static inline void *copy_of(task *t, const void *numbers, size_t bytes)
{
    void *copy = task_allocate(t, bytes);
    return copy ? memcpy(copy, numbers, bytes) : NULL;
}

/* How a field's numbers may be written. */
enum {
    PER_ITEM = 1,    /* one number, or in a batch one for each item */
    ALWAYS_LIST = 2, /* one number makes a list too */
    FORMULAS = 4,
    END = 8 /* it may be infinite */
};

typedef struct field field;

struct field {
    const char *name;
    unsigned bit;
    bool (*read)(task *t, const field *f, value v, void *target);
    size_t offset;        /* of the target, in a request */
    size_t least, most;   /* of a whole number, or the length of a list */
    const char *words[2]; /* of a choice, by their values */
    unsigned style;       /* not 0 if and only if the target is a number_list */
    unsigned of_kernel;   /* its bit in filon_kernel_fields, if it has one */
    const char *meaning;  /* for when it is required and missing */
    const char *summary;  /* for the command's --help, which leaves out a field without one */
};

extern const field FIELDS[], *const FIELDS_END;

static inline number_list *numbers_of(const request *r, const field *f)
{
    return (number_list *)((const char *)r + f->offset);
}

/* In any letter case. NULL if there is none. */
const field *field_named(value name);
/* The first of these fields. */
const field *field_among(unsigned fields);

/* The names of the kernels that take all of these FILON_FIELD bits. */
typedef struct {
    char text[160];
} phrase;
phrase kernels_taking(unsigned bits);

/* The field of this name, marked as given. NULL if it is repeated, or does not apply. */
const field *claim_field(task *t, value name);

/* Whether a text is a plain number, or an infinity in any of its spellings. */
bool spells_number(value text, double *out);
bool read_number(task *t, place at, value v, double *out);
/* One number or a list, as `style` allows. */
bool read_numbers(task *t, place at, value v, size_t most, unsigned style, number_list *out);
/* As many finite numbers, or at an END infinite ones too. One of them makes no list. */
bool read_doubles(task *t, place at, value v, unsigned style, number_list *out);
void free_numbers(number_list *list);
/* Keeps a copy of a text, for task_resolve. */
bool keep_formula(task *t, place at, value text, formula_text **out);

/* Whether a name is parameters.c or parameters[c]. If so, it becomes c. */
bool names_parameter(value *name);
/* NULL if it is refused. */
parameter *add_parameter(task *t, value name);
bool read_parameter(task *t, value name, value v);
bool read_parameters(task *t, const field *f, value v, void *target);

bool read_over(task *t, const field *f, value v, void *target);
/* To an int. Untyped text that is empty means true. */
bool read_switch(task *t, const field *f, value v, void *target);
/* Those of over, as far as its text shows them; at most FILON_MAX_VARIABLES. */
size_t name_variables(const request *r, excerpt *names);
/* The first needs only the fields, and the second the formula. */
bool check_beside_over(task *t);
bool check_beyond_line(task *t);

bool read_columns(task *t, const field *f, value v, void *target);
/* Refuses columns if no file has been read with them. */
bool check_columns_are_used(task *t);

typedef enum { NOT_A_FILE, FILE_TAKEN, FILE_REFUSED } file_outcome;
/* Text that does not read as a table is refused only beside columns, or if `seems_a_table`, given
 * why it does not. */
file_outcome take_file(task *t, value bytes, bool (*seems_a_table)(value, filon_status));
/* Whether two lines of a text hold a number, in whichever column. */
bool has_rows_of_numbers(value bytes);

bool check_sample_count(task *t, size_t count);
bool read_samples(task *t, value v);
bool take_bare_samples(task *t, value bytes, char **block);

/* Once the formulas are worked out. */
bool check_problem(task *t);
/* For a status that libfilon has found only once it knew the limits of over. */
void refuse_within_over(task *t, filon_status status, size_t item);

#endif
