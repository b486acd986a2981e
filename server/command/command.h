/* The filon command: a door from the shell to the service.
 *
 *     main.c        the steps, and the exit status
 *     arguments.c   turns the command line into fields
 *     ranges.c      spells out FROM:TO:COUNT
 *     file.c        tells a file from a formula, and hands it to a task
 *     work.c        the door: runs the request, and a sweep in parts
 *     progress.c    watches that work, for a terminal and for Ctrl-C
 *     report.c      prints a value or a sweep
 *     digits.c      keeps the digits that an estimate supports
 *     wording.c     puts the service's refusals in the command's terms
 *     help.c        --help, from the table of fields
 *
 * The program serves one request. Its invocation and its job last until it ends. */
#ifndef FILON_COMMAND_H
#define FILON_COMMAND_H

#include "service/fields.h"

#include <stdatomic.h>

enum { EXIT_MET = 0, EXIT_MISSED = 1, EXIT_BAD_INPUT = 2 };

/* One field or parameter, as the service will read it. */
typedef struct {
    char *name;        /* such as "rtol" or "parameters.c" */
    const char *label; /* such as "rtol" or "c" */
    value content;
    bool is_swept; /* it is a list with an entry for each item */
} setting;

typedef struct {
    setting *settings, *end;
    const char *path; /* of a file of samples, "-" for standard input, or NULL */
    value bytes;      /* its contents */
    unsigned threads;
    bool json, help, version;
} invocation;

/* One item's result. */
typedef struct {
    filon_complex value;
    double estimate;
    const char *status; /* NULL if there was no tolerance */
    bool rigorous;
} row;

typedef struct {
    const invocation *call;
    task whole; /* the request, checked; and its refusal */
    row *rows;
    blob *reply;            /* for --json */
    size_t missed;          /* items that are not within their tolerance */
    atomic_size_t finished; /* the first so many rows are complete */
    atomic_size_t progress; /* items worked out, which may be more */
    atomic_bool abandoned;
} job;

static inline bool is_parameter(const setting *s)
{
    return s->label != s->name;
}

static inline bool is_switch(const field *f)
{
    return f->read == read_switch;
}

bool read_arguments(invocation *call, int count, char **arguments, refusal *why);
/* NULL if there is none. */
const setting *setting_named(const invocation *call, const char *name);
/* The length of the name that a text begins with, or 0. */
size_t name_length(const char *text);
/* Whether the name stands in the text as a whole word. */
bool mentions(const char *text, const char *name);

/* Replaces the content by its numbers, if it is a range. */
bool expand_range(setting *s, refusal *why);

/* Whether the first argument stands for a file. All else must have been read. */
bool means_file(const invocation *call, const char *text);
bool read_file(invocation *call, refusal *why);
bool has_several_rows(const invocation *call);
bool hand_over_file(task *t, const invocation *call);

/* If false, the reason is in j->whole.refusal. */
bool job_prepare(job *j, const invocation *call);
void job_run(job *j);
/* The numbers that the items have for a swept setting. */
const double *swept_numbers(const job *j, const setting *s);

/* Runs the job. False if Ctrl-C came first: then only its finished rows may be read. */
bool watch_job(job *j);

void print_value(const row *r);
void print_sweep(const job *j, size_t count);
void explain_misses(const job *j);

/* A value and its estimate, which also covers the digits that were cut. */
typedef struct {
    char re[32], im[32], estimate[16];
} digits;
digits digits_of(filon_complex z, double estimate);

/* Prints a line on standard error, after the command's name. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);
void explain_refusal(const refusal *why);

void print_usage(void);
void print_help(void);

/* Zeroed. It ends the program if memory has run out. */
void *allocate(size_t count, size_t size);

#endif
