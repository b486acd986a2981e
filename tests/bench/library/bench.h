/* bench-library times libfilon and its peers on the same integrals, and prints a JSON object for
 * each trial, which run.py turns into tables.
 *
 *     main.c         chooses trials by name, times and prints them
 *     heap.c         follows the heap's size
 *     ours.c         the calls into libfilon
 *     quadpack.c     the calls into GSL
 *     jobs.c         the everyday jobs
 *     everyday.c     trials: those jobs, as sweeps and as single calls
 *     logarithm.c    trials: the logarithm, at a fixed degree and to a tolerance
 *     waves.c        trials: Hankel kernels and chirps
 *     classics.c     trials: what QUADPACK has a routine of its own for
 *     cubature.c     trials: two and three variables, beside libcubature
 *     growth.c       trials: large jobs */
#ifndef BENCH_H
#define BENCH_H

#include "filon.h"

#include <gsl/gsl_integration.h>
#include <stdbool.h>

/* Of a batch, this many items are checked, evenly spread. A slow peer is timed on those alone. */
enum { CHECKED = 9 };

typedef struct trial trial;
typedef void method(trial *);

struct trial {
    const char *row; /* the table, or its line */
    char label[80];  /* the integral */
    filon_problem problem;
    double tolerance;
    double (*f)(double x, double c), c; /* for callbacks */
    const filon_formula *formula;
    const void *job; /* a row of the trial's own table */
    size_t N;
    size_t items;       /* of a batch, or 0 */
    const double *list; /* what varies among them */
    void *data;         /* whatever else was made beforehand */
    size_t setting;     /* the peer's: levels of a table, or a rule */

    filon_complex values[CHECKED];
    size_t evaluations;
    int warning; /* GSL's status, or a filon_convergence */
};

/* Whether the command line asks for this trial; and if it does, enters it. */
bool is_wanted(const trial *t, const char *name);
void enter(const char *name, method *run, trial t);

void label(trial *t, const char *format, ...) __attribute__((format(printf, 2, 3)));
void require(filon_status status);

/* What these return is kept until the program ends. */
void *allocate(size_t bytes);
double *even_steps(double first, double last, size_t count);
double *even_ratios(double first, double last, size_t count);
double *samples_of(const trial *t);
/* The same trial, on its checked items alone. */
trial checked_part(trial t);
/* The parameter c has `count` values. */
const filon_formula *formula_of(const char *text, const double *c, size_t count);

static inline size_t checked_item(const trial *t, size_t i)
{
    return i * (t->items - 1) / (CHECKED - 1);
}

size_t peak_bytes(method *run, trial *t);

filon_options options_of(const trial *t);
/* Of a batch: its checked values, its evaluations, and whether any item fell short. */
void keep_results(trial *t, const filon_result *results);

method by_fixed_rule, by_samples, by_callback, by_formula;
method batch_over_k, batch_over_alpha, batch_of_formulas;

/* 0 or 1. */
gsl_integration_workspace *workspace(int which);

method by_qag, by_qagi, by_qawc, by_qaws, by_qawf;
method logarithm_by_qaws, logarithms_by_qawo, hankels_by_qags;
/* Enters a peer with the `setting` that turns out best, which a user could not know. */
void enter_with_least_table(const char *name, method *run, trial t);
void enter_with_best_rule(const char *name, method *run, trial t);

double smooth(double x, double c);
double exponential(double x, double c);

void enter_everyday(void);
void enter_logarithms(void);
void enter_waves(void);
void enter_classics(void);
void enter_cubature(void);
void enter_growth(void);

#endif
