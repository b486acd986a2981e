/* The formula language. */
#include "support.h"

#include "formula/formula.h"

static double complex value_at(const char *text, double x)
{
    formula *f = parsed(text);
    filon_complex value;
    filon_formula_evaluate(f, 1, &x, &value);
    filon_formula_free(f);
    return z_of(value);
}

START_TEST(values)
{
    const double x = 0.7;
    const struct {
        const char *text;
        double complex value;
    } cases[] = {
        {"-x^2", -x * x},
        {"2^3^2", 512},
        {"2^-x", pow(2, -x)},
        {"1-2-3", -4},
        {"8/4/2", 1},
        {"1+2*x^3", 1 + 2 * x * x * x},
        {"(-x)^2", x * x},
        {"--+x", x},
        {"x**2", x * x},
        {"x.^2 .* 3 ./ 4", 0.75 * x * x},
        {"1./x", 1 / x},
        {"2.^x", pow(2, x)},
        {".5e+1", 5},
        {"1e-1*pi", M_PI / 10},
        {"e", M_E},
        {"e^x^2", exp(x * x)},
        {"2*e^-x", 2 * exp(-x)},
        {"(x*e)^2", x * x * M_E * M_E},
        {"np.exp(x)*math.pi", exp(x) * M_PI},
        {"scipy.special.j0(x)", j0(x)},
        {"Sin(X)", sin(x)},
        {" ln( x )\r\n", log(x)},
        {"arccos(x)", acos(x)},
        {"np.arctanh(x)", atanh(x)},
        {"2j*x", 2 * I * x},
        {"1i+i", 2 * I},
        {"exp(3*i*x)", cexp(3 * I * x)},
        {"(x+i)^2", (x + I) * (x + I)},
        {"(x+i)^-3", cpow(x + I, -3)},
        {"x^i", cpow(x, I)},
        {"(0*i*x)^0.5", 0},
        {"sqrt(-x+0i)", I * sqrt(x)},
        {"sqrt(-(x+0i))", I * sqrt(x)},
        {"log(-1+0i)", I * M_PI},
        {"abs(3+4i)*x", 5 * x},
        {"real(x+2i)+10*imag(x+2i)", x + 20},
        {"conj(x+2i)", x - 2 * I},
        {"imag(x)", 0},
        {"sign(-x)+sign(0)", -1},
        {"sign(3i*x)", I},
        {"j1(abs(i*x))", j1(x)},
        {"y0(x)+2*y1(x)", y0(x) + 2 * y1(x)},
        {"erf(x)", erf(x)},
        {"sec(x)+2*csch(x)+3*cot(x)", 1 / cos(x) + 2 / sinh(x) + 3 / tan(x)},
        {"log10(100)+log2(8)", 5},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        EXPECT(cabs(value_at(cases[i].text, x) - cases[i].value) <=
                   4 * DBL_EPSILON * cabs(cases[i].value),
               "%s is wrong", cases[i].text);
}
END_TEST

START_TEST(inverses_undo_their_functions_for_both_types)
{
    static const char *const NAMES[] = {"sin",  "cos",  "tan",  "csc",  "sec",  "cot",
                                        "sinh", "cosh", "tanh", "csch", "sech", "coth"};
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        char text[64];
        (void)snprintf(text, sizeof text, "a%s(%s(x))", NAMES[i], NAMES[i]);
        EXPECT_NEAR(value_at(text, 0.7), 0.7, 1e-15);
        (void)snprintf(text, sizeof text, "arc%s(%s(x+0.2i))", NAMES[i], NAMES[i]);
        EXPECT_NEAR(value_at(text, 0.7), 0.7 + 0.2 * I, 1e-15);
    }
}
END_TEST

START_TEST(real_functions_are_nan_outside_their_domain)
{
    static const char *const CASES[] = {"sqrt(x)", "log(x)",        "x^0.5",       "acos(x)",
                                        "y0(x)",   "sign(sqrt(x))", "imag(log(x))"};
    for (size_t i = 0; i < COUNT(CASES); i++)
        EXPECT(isnan(creal(value_at(CASES[i], -2))), "%s", CASES[i]);
}
END_TEST

START_TEST(vectors_of_any_length)
{
    double x[200];
    filon_complex got[200];
    for (size_t j = 0; j < COUNT(x); j++)
        x[j] = (double)j;
    formula *f = parsed("x*(2+i*x)");
    filon_formula_evaluate(f, COUNT(x), x, got);
    for (size_t j = 0; j < COUNT(x); j++)
        EXPECT(got[j].re == 2 * x[j] && got[j].im == x[j] * x[j], "entry %zu", j);
    filon_formula_free(f);
}
END_TEST

static void expect_error(const char *text, size_t length, size_t column, const char *part)
{
    formula_error error;
    EXPECT(!filon_formula_parse(text, length, &error), "%.40s parses", text);
    EXPECT(error.column == column && strstr(error.message, part), "%.40s: column %zu, %s", text,
           error.column, error.message);
}

START_TEST(errors_give_the_column_and_the_expectation)
{
    static const struct {
        const char *text;
        size_t column;
        const char *part;
    } CASES[] = {{"", 1, "expected a number"},
                 {"x +", 4, "formula ends"},
                 {"cos(x", 6, "')'"},
                 {"4x", 2, "4*x"},
                 {"cos(4x)", 6, "4*x"},
                 {"2(x)", 2, "2*("},
                 {"2exp(x)", 2, "2*exp"},
                 {"x)", 2, "found ')'"},
                 {"1+foo(x)", 3, "unknown function 'foo'"},
                 {"k*x", 1, "unknown name 'k'"},
                 {"sin x", 5, "'('"},
                 {"0,5*x", 2, "comma"},
                 {"j0(i*x)", 1, "real argument"},
                 {"1e999", 1, "double precision"},
                 {"2\xC3\x97x", 2, "ASCII"},
                 {"os.system(x)", 1, "unknown name"},
                 {"x^^2", 3, "found '^'"},
                 {"arcbs(x)", 1, "unknown"}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        expect_error(CASES[i].text, strlen(CASES[i].text), CASES[i].column, CASES[i].part);
    expect_error("x\0+1", 4, 2, "0x00");
}
END_TEST

static const char *nested(const char *open, int depth, const char *close)
{
    static char text[2 * FORMULA_MAX_LENGTH];
    char *end = text;
    for (int i = 0; i < depth; i++)
        end = stpcpy(end, open);
    end = stpcpy(end, "x");
    for (int i = 0; i < depth; i++)
        end = stpcpy(end, close);
    return text;
}

START_TEST(limits_are_exact)
{
    ck_assert(value_at(nested("x+x*(", FORMULA_MAX_NESTING, ")"), 1) == FORMULA_MAX_NESTING + 1);
    ck_assert(value_at(nested("x+x*x^(", FORMULA_MAX_NESTING / 2, ")"), 1) == 2);
    ck_assert(value_at(nested("x+", FORMULA_MAX_LENGTH / 2 - 1, ""), 2) == FORMULA_MAX_LENGTH);
    static const char *const OPENERS[] = {"(", "-", "x^", "cos("};
    for (size_t i = 0; i < COUNT(OPENERS); i++) {
        const char *text = nested(OPENERS[i], FORMULA_MAX_NESTING + 1, "");
        expect_error(text, strlen(text), strlen(text), "nesting");
    }
    expect_error(nested("x+", FORMULA_MAX_LENGTH / 2, ""), FORMULA_MAX_LENGTH + 1,
                 FORMULA_MAX_LENGTH + 1, "characters");
    expect_error(nested("1", 200, ""), 200, 1, "characters");
}
END_TEST

SUITE(formula, values, inverses_undo_their_functions_for_both_types,
      real_functions_are_nan_outside_their_domain, vectors_of_any_length,
      errors_give_the_column_and_the_expectation, limits_are_exact)
