/* Formulas in lanes: each value is within its stated error of the one in wide precision. */
#include "bounded/gauss.h"
#include "formula/evaluate.h"
#include "tapes.h"

typedef struct {
    size_t bounded, sharp, all;
} tally;

static void compare_item(taped *t, const filon_formula *f, size_t item, double from,
                         const double *u, const char *text, tally *count)
{
    double sizes[SAMPLES];
    filon_sample_side(&t->summer, &t->side, item, u, SAMPLES, sizes);
    const column *y = &t->summer.columns[t->body.root];
    program own;
    evaluator e = {.program = &own};
    EXPECT_OK(filon_program_for_item(&own, f, item));
    EXPECT_OK(filon_evaluator_choose(&e, &f->root, 1));
    for (size_t j = 0; j < SAMPLES; j++) {
        filon_evaluate_precisely(&e, twofold_of(from), u[j]);
        const ball *exact = precise_value(&e, 0);
        size_t at = j & y->mask;
        double bound = ERROR_MARGIN * y->error[at], size = (double)ball_size(exact);
        count->all += isfinite(size);
        if (!isfinite(bound + sizes[j]) || !(exact->error < INFINITY))
            continue;
        double off = hypot((double)(exact->re - y->re[at]), (double)(exact->im - y->im[at]));
        EXPECT(off <= bound + 2 * exact->error,
               "%s at %g + %.17g, item %zu: %.17g is off by %.2e, with the bound %.2e", text, from,
               u[j], item, y->re[at], off, bound);
        count->bounded++;
        count->sharp += bound <= 1e-13 * size + 1e-300;
    }
    filon_evaluator_free(&e);
    filon_program_free(&own);
}

static void compare(const char *text, uint64_t *seed, double lowest, double highest, tally *count)
{
    const double c[] = {uniform(seed, -3, 3), 2, 0.5};
    filon_formula *f = formula_in_z(text, "x", c, COUNT(c));
    if (!f)
        return;
    double u[SAMPLES], from = (double)pick(seed, 2);
    for (size_t j = 0; j < SAMPLES; j++)
        u[j] = (pick(seed, 4) ? 1 : -1) * pow(10, uniform(seed, lowest, highest));
    taped t;
    for (size_t item = open_taped(&t, f, from) ? 0 : f->items; item < f->items; item++)
        compare_item(&t, f, item, from, u, text, count);
    close_taped(&t);
    filon_formula_free(f);
}

static void compare_fixed(const char *text, const double c[16], tally *count)
{
    filon_formula *f = formula_in_z(text, "x", c, 16);
    taped t;
    EXPECT(open_taped(&t, f, 0), "%s has no tape", text);
    const node *call = &f->program.nodes[f->root];
    for (size_t item = 0; item < f->items; item++) {
        ball argument = {c[item], 0, 0}, zero = {0},
             exact = filon_ball_apply(call, &argument, &zero, &zero);
        double y = value_in(&t.fixed, t.body.root, item),
               bound = error_in(&t.fixed, t.body.root, item);
        EXPECT(!isfinite(y + bound) || wide_size(exact.re - y) <= bound,
               "%s at %.17g is off by %.2Le, with the bound %.2e", text, c[item],
               wide_size(exact.re - y), bound);
        count->sharp += bound <= 8 * DBL_EPSILON * fabs(y);
    }
    close_taped(&t);
    filon_formula_free(f);
}

START_TEST(random_formulas_keep_their_bounds)
{
    static const char *const PATTERNS[] = {ANALYTIC_PATTERNS, ROUGH_PATTERNS};
    uint64_t seed = 1;
    tally count = {0};
    for (int trial = 0; trial < 3000; trial++) {
        char text[TEXT_ROOM] = "";
        random_text(text, &seed, (grammar){PATTERNS, COUNT(PATTERNS)}, 1 + trial % 3);
        compare(text, &seed, trial % 5 ? -2 : -14, trial % 7 ? 1 : 4, &count);
    }
    EXPECT(count.all > 50000 && count.bounded > 0.95 * count.all && count.sharp > 0.85 * count.all,
           "of %zu values, %zu have a bound and %zu a sharp one", count.all, count.bounded,
           count.sharp);
}
END_TEST

/* The argument is exact here, so nothing but a function's own stated accuracy covers its error. */
START_TEST(each_function_has_its_stated_accuracy)
{
    static const char *const NAMES[] = {"exp",  "expm1", "log",  "log1p", "sin",   "cos",
                                        "sinh", "cosh",  "tanh", "atan",  "asinh", "sqrt"};
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        tally count = {0};
        char text[16];
        (void)snprintf(text, sizeof text, "%s(c)", NAMES[i]);
        for (int trial = 0; trial < 1500; trial++) {
            double c[16], range = trial % 3 ? 0.7 : trial % 2 ? 3 : 20;
            for (size_t j = 0; j < COUNT(c); j++)
                c[j] = (j % 2 ? 1 : -1) * pow(10, uniform(&seed, -range, range));
            compare_fixed(text, c, &count);
        }
        EXPECT(count.sharp > 10000, "%s: %zu sharp values", text, count.sharp);
    }
}
END_TEST

START_TEST(an_overflow_under_a_quotient_is_known_to_be_harmless)
{
    static const char *const TEXTS[] = {"1+1/(1+exp(abs(z)))", "2+sech(z)^2", "1+z/(exp(z^2)-1)",
                                        "1+exp(-z^2)", "tanh(z)"};
    for (size_t i = 0; i < COUNT(TEXTS); i++) {
        uint64_t seed = 2;
        tally count = {0};
        compare(TEXTS[i], &seed, 2.7, 3.9, &count);
        EXPECT(count.sharp == SAMPLES, "%s: %zu sharp values", TEXTS[i], count.sharp);
    }
}
END_TEST

START_TEST(gauss_rules_are_exact_for_their_degree)
{
    for (unsigned nodes = 2; nodes <= MOST_NODES; nodes += 2)
        for (unsigned degree = 0; degree < 2 * nodes; degree++) {
            const gauss_pair *rule = filon_gauss_rule(nodes);
            wide sum = 0;
            for (unsigned j = 0; j < nodes; j++) {
                wide gap = wide_of(rule[j / 2].gap), term = wide_of(rule[j / 2].weight);
                for (unsigned k = 0; k < degree; k++)
                    term *= j % 2 ? gap : 1 - gap;
                sum += term;
            }
            EXPECT(wide_size(sum * (degree + 1) - 1) <= GAUSS_ERROR + 256 * WIDE_EPSILON,
                   "%u nodes at degree %u: %Le", nodes, degree, wide_size(sum * (degree + 1) - 1));
        }
}
END_TEST

SUITE(lanes, random_formulas_keep_their_bounds, each_function_has_its_stated_accuracy,
      an_overflow_under_a_quotient_is_known_to_be_harmless, gauss_rules_are_exact_for_their_degree)
