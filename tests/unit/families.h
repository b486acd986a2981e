/* Seeded families of integrals whose values are formulas too. */
#ifndef FILON_TEST_FAMILIES_H
#define FILON_TEST_FAMILIES_H

#include "outcome.h"

/* In the texts, C and D stand for numbers that are drawn evenly in their logarithms. */
typedef struct {
    const char *f, *a, *b, *value; /* no value if it diverges */
    double c[2], d[2];
} family;

static inline filon_formula *parsed_with(const char *text, double c, double d)
{
    char full[1024];
    size_t length = 0;
    for (; *text && length + 32 < sizeof full; text++)
        if (*text == 'C' || *text == 'D')
            length += (size_t)snprintf(full + length, 32, "%.17g", *text == 'C' ? c : d);
        else
            full[length++] = *text;
    full[length] = 0;
    return parsed(full);
}

static inline double number_with(const char *text, double c, double d, double *rest)
{
    double value = strtod(text, NULL);
    *rest = 0;
    if (!isinf(value)) {
        filon_formula *f = parsed_with(text, c, d);
        EXPECT_OK(filon_formula_number(f, 0, &value, rest));
        filon_formula_free(f);
    }
    return value;
}

static inline double drawn_from(const double *range, uint64_t *seed)
{
    return range[0] > 0 ? exp(uniform(seed, log(range[0]), log(range[1]))) : 0;
}

/* Each draw must meet the tolerance within the evaluations, or have no bound if it diverges. */
static inline void expect_family(const family *t, filon_problem problem, filon_options options,
                                 int draws)
{
    uint64_t seed = 19;
    for (int i = 0; i < draws; i++) {
        double c = drawn_from(t->c, &seed), d = drawn_from(t->d, &seed), rests[3];
        problem.a = number_with(t->a, c, d, &rests[0]);
        problem.b = number_with(t->b, c, d, &rests[1]);
        options.a_rest = &rests[0];
        options.b_rest = &rests[1];
        filon_formula *f = parsed_with(t->f, c, d);
        filon_result r;
        filon_status status = filon_integrate_formula(&problem, f, NULL, &options, &r, NULL);
        filon_formula_free(f);
        EXPECT(status == FILON_OK, "%s at %g, %g: %s", t->f, c, d, filon_status_message(status));
        long double exact = t->value ? number_with(t->value, c, d, &rests[2]) : NAN;
        exact += t->value ? rests[2] : 0;
        EXPECT(t->value ? has_met(r, exact, options.rtol)
                        : r.convergence == FILON_NOT_CONVERGED && r.error_estimate == DBL_MAX,
               "%s at %.17g, %.17g: %s", t->f, c, d, described(r, exact));
    }
}

#endif
