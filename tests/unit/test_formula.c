/* The formula language. */
#include "support.h"

static double complex value_at(const char *text, double x)
{
    filon_formula *f = parsed(text);
    filon_complex value;
    filon_formula_evaluate(f, 0, 1, &x, &value);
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
        {"2im*M_PI+im", (2 * M_PI + 1) * I},
        {"re(x+2i)+10*im(x+2i)", x + 20},
        {"(x<1)+2*(x<=0.7)+4*(x>0.7)+8*(x>=0.7)+16*(x.<0)", 11},
        {"1+x<2*x+1", 1},
        {"where(x>1,log(-x),2)+ifelse(x,1i,0)", 2 + I},
        {"min(x,1)+10*np.maximum(x,1)", x + 10},
        {"floor(-x)+10*ceil(x)+mod(7,4)", 12},
        {"heaviside(x)+2*heaviside(-x)+4*heaviside(0)+np.heaviside(0,8)", 11},
        {"pow(x,3)+hypot(3e200,4e200)/1e200", x * x * x + 5},
        {"atan2(-x,-1)", atan2(-x, -1)},
        {"sinc(x)+sinc(0)+sinc(3)", sin(M_PI * x) / (M_PI * x) + 1},
        {"sinpi(1e15)+cospi(1e15+0.5)", 0},
        {"sinpi(x)+i*cospi(x)", sin(M_PI * x) + I * cos(M_PI * x)},
        {"expm1(i*x/1e9)", -x * x / 2e18 + I * x / 1e9},
        {"log1p(i*x/1e9)", x * x / 2e18 + I * x / 1e9},
        {"gamma(5)+lgamma(x)", 24 + lgamma(x)},
        {"abs(gamma(i*x))^2", M_PI / (x * sinh(M_PI * x))},
        {"jv(2,x)+i*scipy.special.yn(2,x)", jn(2, x) + I * yn(2, x)},
        {"hankel1(1,x)+2*besselh(1,2,x)", 3 * j1(x) - I * y1(x)},
        {"besselk(0.5,x)+iv(0.5,x)", sqrt(M_PI / 2 / x) * exp(-x) + sqrt(2 / M_PI / x) * sinh(x)},
        {"spherical_jn(0,-x)+spherical_jn(0,0)+spherical_jn(2,0)", sin(x) / x + 1},
        {"spherical_yn(0,-x)", cos(x) / x},
        {"airyai(0)*sqrt(3)+airybi(0)", 2 * 0.61492662744600073515},
        {"ellipk(0)+ellipe(1)", M_PI / 2 + 1},
        {"sinint(1)+i*cosint(1)", 0.94608307036718301494 + 0.33740392290096813466 * I},
        {"exp1(1)", 0.21938393439552027368},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        EXPECT(cabs(value_at(cases[i].text, x) - cases[i].value) <=
                   4 * DBL_EPSILON * cabs(cases[i].value),
               "%s is wrong", cases[i].text);
}
END_TEST

START_TEST(digits_that_cancel_or_overflow_come_back)
{
    const struct {
        const char *text;
        double x;
        double complex value;
    } cases[] = {
        {"(x-sin(x))/x^3", 1e-8, 1.0 / 6},
        {"(exp(x)-1-x)/x^2", 1e-9, 0.5 + 1e-9 / 6},
        {"(exp(i*x)-1)/x", 1e-18, I},
        {"(1-j0(x))/x^2", 1e-8, 0.25},
        {"sin(x-pi)", M_PI, -1.2246467991473532e-16},
        {"1/3-x", 1.0 / 3, 0x1p-54 / 3},
        {"cos(x^2)", 0x1p40 + 1, cos(0x1p80) * cos(0x1p41 + 1) - sin(0x1p80) * sin(0x1p41 + 1)},
        {"(1+x^2)^-0.5", 1e200, 1e-200},
        {"exp(x)/(1+exp(x))", 1e3, 1},
        {"x^9*exp(-x)+sech(x)", 1e100, 0}};
    for (size_t i = 0; i < COUNT(cases); i++)
        EXPECT(cabs(value_at(cases[i].text, cases[i].x) - cases[i].value) <=
                   1e-13 * cabs(cases[i].value),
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
    filon_formula *f = parsed("x*(2+i*x)");
    filon_formula_evaluate(f, 0, COUNT(x), x, got);
    for (size_t j = 0; j < COUNT(x); j++)
        EXPECT(got[j].re == 2 * x[j] && got[j].im == x[j] * x[j], "entry %zu", j);
    filon_formula_free(f);
}
END_TEST

static void expect_error(const char *text, size_t column, const char *part)
{
    filon_formula_error error;
    filon_formula *f;
    EXPECT(filon_formula_create(text, NULL, 0, &f, &error) == FILON_BAD_FORMULA && !f,
           "%.40s parses", text);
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
                 {"ellipk(i*x)", 1, "real argument"},
                 {"1e999", 1, "double precision"},
                 {"2\xC3\x97x", 2, "ASCII"},
                 {"os.system(x)", 1, "unknown name"},
                 {"x^^2", 3, "found '^'"},
                 {"arcbs(x)", 1, "unknown"},
                 {"Sin[x]", 4, "Mathematica"},
                 {"Sinc[x]", 5, "sin(pi x)"},
                 {"exp(-t)", 6, "write x"},
                 {"besselj(x)", 1, "order comes first"},
                 {"log(2,x)", 1, "1 argument"},
                 {"besselj(i,x)", 1, "real argument"},
                 {"atan2(x,i)", 1, "real argument"},
                 {"i*x<1", 4, "real operands"},
                 {"0<x<1", 4, "(a<x)*(x<b)"},
                 {"_cis(x)", 1, "unknown function"},
                 {"_where(x,1,2)", 1, "unknown function"}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        expect_error(CASES[i].text, CASES[i].column, CASES[i].part);
}
END_TEST

static const char *nested(const char *open, int depth, const char *close)
{
    static char text[2 * FILON_MAX_FORMULA_LENGTH];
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
    ck_assert(value_at(nested("x+x*(", FILON_MAX_NESTING, ")"), 1) == FILON_MAX_NESTING + 1);
    ck_assert(value_at(nested("x+x*x^(", FILON_MAX_NESTING / 2, ")"), 1) == 2);
    ck_assert(value_at(nested("x+", FILON_MAX_FORMULA_LENGTH / 2 - 1, ""), 2) ==
              FILON_MAX_FORMULA_LENGTH);
    static const char *const OPENERS[] = {"(", "-", "x^", "cos("};
    for (size_t i = 0; i < COUNT(OPENERS); i++) {
        const char *text = nested(OPENERS[i], FILON_MAX_NESTING + 1, "");
        expect_error(text, strlen(text), "nesting");
    }
    expect_error(nested("x+", FILON_MAX_FORMULA_LENGTH / 2, ""), FILON_MAX_FORMULA_LENGTH + 1,
                 "characters");
    expect_error(nested("1", 200, ""), 1, "characters");
}
END_TEST

START_TEST(parameters_are_named_in_any_order)
{
    const filon_parameter given[] = {{"u", "2*t*gamma", NULL, 0},
                                     {"t", "x", NULL, 0},
                                     {"R", NULL, (double[]){3, 4, 5}, 3},
                                     {"r", "1/2", NULL, 0},
                                     {"gamma", NULL, (double[]){2}, 1}};
    filon_formula *f;
    EXPECT_OK(filon_formula_create("u*R-r+gamma(4)", given, COUNT(given), &f, NULL));
    ck_assert_uint_eq(filon_formula_items(f), 3);
    filon_complex value;
    for (size_t item = 0; item < 3; item++) {
        EXPECT_OK(filon_formula_evaluate(f, item, 1, &(double){10}, &value));
        EXPECT_NEAR(z_of(value), 40 * (3 + (double)item) + 5.5, 1e-13);
    }
    double number, rest;
    ck_assert_int_eq(filon_formula_evaluate(f, 3, 1, &(double){10}, &value), FILON_BAD_ARGUMENT);
    ck_assert_int_eq(filon_formula_number(f, 0, &number, &rest), FILON_NOT_A_NUMBER);
    filon_formula_free(f);
    EXPECT_OK(filon_formula_create("pi*gamma*r", given, COUNT(given), &f, NULL));
    EXPECT_OK(filon_formula_number(f, 7, &number, &rest));
    ck_assert(filon_formula_items(f) == 1 && number == M_PI && rest == 1.2246467991473532e-16);
    filon_formula_free(f);
}
END_TEST

START_TEST(a_chain_of_parameters_is_not_pasted_out)
{
    static char names[FILON_MAX_PARAMETERS][8], texts[FILON_MAX_PARAMETERS][32];
    static filon_parameter chain[FILON_MAX_PARAMETERS];
    double expected = 0.3;
    for (int i = 0; i < FILON_MAX_PARAMETERS; i++) {
        bool last = i + 1 == FILON_MAX_PARAMETERS;
        (void)snprintf(names[i], sizeof *names, "p%d", i);
        (void)snprintf(texts[i], sizeof *texts, "sin(p%d)+cos(p%d)", i + 1, i + 1);
        chain[i] = (filon_parameter){names[i], last ? "x" : texts[i], NULL, 0};
        expected = last ? expected : sin(expected) + cos(expected);
    }
    filon_formula *f;
    filon_complex value;
    EXPECT_OK(filon_formula_create("p0", chain, COUNT(chain), &f, NULL));
    EXPECT_OK(filon_formula_evaluate(f, 0, 1, &(double){0.3}, &value));
    EXPECT_NEAR(z_of(value), expected, 1e-14);
    filon_formula_free(f);
}
END_TEST

START_TEST(a_bad_parameter_is_named)
{
    const struct {
        filon_parameter second;
        const char *part;
    } cases[] = {{{"q", "p+x", NULL, 0}, "circle"},
                 {{"q", "1+", NULL, 0}, "formula ends"},
                 {{"x", "1", NULL, 0}, "variable"},
                 {{"2q", "1", NULL, 0}, "digit"},
                 {{"p", "1", NULL, 0}, "once"},
                 {{"q", NULL, (double[]){NAN}, 1}, "finite"},
                 {{"q", NULL, (double[]){1, 2, 3}, 3}, "1 value or 2"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        filon_parameter given[] = {
            {"c", NULL, (double[]){1, 2}, 2}, {"p", "q", NULL, 0}, cases[i].second};
        filon_formula *f;
        filon_formula_error error;
        EXPECT(filon_formula_create("p", given, 3, &f, &error) && !f, "case %zu passes", i);
        EXPECT(error.parameter == 3 && strstr(error.message, cases[i].part), "%s", error.message);
    }
}
END_TEST

SUITE(formula, parameters_are_named_in_any_order, a_chain_of_parameters_is_not_pasted_out,
      a_bad_parameter_is_named, values, digits_that_cancel_or_overflow_come_back,
      inverses_undo_their_functions_for_both_types, real_functions_are_nan_outside_their_domain,
      vectors_of_any_length, errors_give_the_column_and_the_expectation, limits_are_exact)
