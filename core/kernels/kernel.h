/* What the rest of the library may ask about a kernel K. Each kernel is one file here and one row
 * in table.c, and no code outside this folder knows a kernel by name.
 *
 * Every function takes a valid problem of the present size, and none looks at its `ends`. */
#ifndef FILON_KERNEL_H
#define FILON_KERNEL_H

#include "filon.h"
#include "twofold.h"

#include <stdbool.h>

/* K = amplitude exp(i phase), where the amplitude does not oscillate. */
typedef struct {
    filon_complex amplitude;
    twofold_real phase; /* 0 if K does not oscillate */
    double slope;       /* of the phase, in x */
} kernel_wave;

/* The recurrence in moments/ that gives a kernel's moments exactly. */
typedef enum { PLAIN_RECURRENCE, LOGARITHMIC_RECURRENCE } kernel_recurrence;

typedef struct {
    const char *name;
    bool has_point;
    kernel_recurrence recurrence;
    kernel_wave (*at)(const filon_problem *problem, twofold_real d);
    double (*mean)(const filon_problem *piece);
} kernel_row;

enum { KERNEL_COUNT = 2 };
extern const kernel_row *const filon_kernel_table[KERNEL_COUNT];

static inline const kernel_row *kernel_of(const filon_problem *problem)
{
    return filon_kernel_table[problem->kernel];
}

/* Whether alpha means anything. */
bool filon_kernel_has_point(const filon_problem *problem);

/* Whether K is 1/(x - alpha) on the line, so that integrals are principal values or finite parts.
 */
bool filon_kernel_has_pole(const filon_problem *problem);

/* K at x = alpha + d, for |d| from 1e-280 to 1e280. */
kernel_wave filon_kernel_at(const filon_problem *problem, twofold_real d);

/* A bound on the mean of |K| between a and b, which must differ. A pole has none, and gets what
 * serves as one: the integral of e K is at most about this times |b - a| max |e|, where e is an
 * interpolation error of modest degree. */
double filon_kernel_mean(const filon_problem *piece);

#endif
