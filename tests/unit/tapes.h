/* What the suites of lanes and enclosures share: random formulas, and a formula's tape on a side.
 */
#ifndef FILON_TEST_TAPES_H
#define FILON_TEST_TAPES_H

#include "bounded/integrand.h"
#include "bounded/sum.h"
#include "support.h"

enum { TEXT_ROOM = 2000 };

static inline size_t pick(uint64_t *seed, size_t count)
{
    return (size_t)uniform(seed, 0, (double)count - 1e-9);
}

/* Patterns, in which each @ stands for a smaller formula. */
typedef struct {
    const char *const *patterns;
    size_t count;
} grammar;

/* Appends a formula in z and c. */
static inline void random_text(char *text, uint64_t *seed, grammar g, int depth)
{
    static const char *const LEAVES[] = {"z",     "z",         "z", "(c*z)", "(z-c)",
                                         "(1-z)", "(2*z+0.3)", "c", "1.7",   "(z/3)"};
    const char *pattern =
        depth > 0 ? g.patterns[pick(seed, g.count)] : LEAVES[pick(seed, COUNT(LEAVES))];
    for (; *pattern; pattern++)
        if (*pattern == '@')
            random_text(text, seed, g, depth - 1 - (pick(seed, 4) == 0));
        else
            strncat(text, pattern, 1);
}

/* `variable` is what z stands for. */
static inline filon_formula *formula_in_z(const char *text, const char *variable, const double *c,
                                          size_t items)
{
    filon_parameter parameters[] = {{"z", variable, NULL, 0}, {"c", NULL, c, items}};
    filon_formula *f;
    return filon_formula_create(text, parameters, 2, &f, NULL) ? NULL : f;
}

/* A formula's tape, with x = anchor + u. It must not move. */
typedef struct {
    whole_integrand integrand;
    arena memory;
    item_id items[16];
    fixed_values fixed;
    body body;
    side side;
    summer summer;
    encloser encloser;
} taped;

/* False if the formula has no tape. It must be closed in any case. */
static inline bool open_taped(taped *t, const filon_formula *f, double from)
{
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_batch batch = FILON_BATCH(f->items);
    filon_options options = FILON_OPTIONS;
    *t = (taped){.memory.limit = SIZE_MAX,
                 .items = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
    filon_whole_integrand(&t->integrand, &(bounded_sweep){&problem, &batch, f, .options = &options},
                          0, f->items);
    tape *steps = &t->integrand.tape;
    if (steps->lacks_operation)
        return false;
    step_id root = t->integrand.root;
    t->fixed = (fixed_values){steps, &t->memory, filon_lane_engine(), t->items, .rows = f->items};
    EXPECT(filon_body_make(&t->body, steps, root, &t->memory) &&
               filon_side_make(&t->side, &t->body, (anchor){.place = tape_number(steps, from)},
                               STEP_ONE, &t->fixed) &&
               filon_summer_open(&t->summer, &t->fixed, t->body.of_x.count, root),
           "no memory");
    t->encloser = encloser_in(
        arena_take(&t->memory, ENCLOSER_ARRAYS * (root + (size_t)1) * sizeof(enclosure)), root + 1);
    filon_side_bind(&t->side, &t->fixed, (row_range){0, f->items}, &t->encloser);
    return true;
}

static inline void close_taped(taped *t)
{
    arena_free(&t->memory);
    filon_tape_free(&t->integrand.tape);
}

/* Every function that has a complex form, and so can be checked off the axis. */
#define ANALYTIC_PATTERNS                                                                       \
    "(@+@)", "(@-@)", "(@*@)", "(@/@)", "(@+@)", "(@*@)", "(-@)", "(1+@^2)", "(@)^3", "(@)^-2", \
        "(@)^1.5", "(@)^0.3", "(@)^c", "(@)^70", "(@)^(@)", "sqrt(@)", "exp(@)", "exp(-@)",     \
        "(exp(@)-1)", "(1-cos(@))", "expm1(@)", "log(@)", "log(1+@)", "log1p(@)", "sin(@)",     \
        "cos(@)", "tan(@)", "sinpi(@)", "cospi(@)", "sinc(@)", "sinh(@)", "cosh(@)", "tanh(@)", \
        "sech(@)", "asin(@)", "acos(@)", "atan(@)", "asinh(@)", "acosh(@)", "atanh(@)",         \
        "(@+0.7i)", "(@*(1-2i))", "exp(i*@)", "(@)^(0.4+i)"

#define ROUGH_PATTERNS                                                                    \
    "abs(@)", "sign(@)", "floor(@)", "(@<@)", "max(@,@)", "mod(@,@)", "where(@>0.5,@,@)", \
        "real(@)", "imag(@)", "conj(@)", "angle(@)", "atan2(@,@)", "cbrt(@)", "log2(@)",  \
        "log10(@)", "sqrt(@+0i)", "log(@+0i)", "hypot(@,@)"

#endif
