/* The functions that a formula can call. */
#include "program.h"

#include <math.h>
#include <string.h>

static double identity(double x)
{
    return x;
}

static double no_part(double x)
{
    return isnan(x) ? x : 0;
}

static double sign(double x)
{
    return x == 0 || isnan(x) ? x : copysign(1, x);
}

static double complex complex_sign(double complex z)
{
    return z == 0 ? 0 : z / cabs(z);
}

static double complex modulus(double complex z)
{
    return cabs(z);
}

static double complex real_part(double complex z)
{
    return isnan(cimag(z)) ? NAN : creal(z);
}

static double complex imaginary_part(double complex z)
{
    return isnan(creal(z)) ? NAN : cimag(z);
}

static const function FUNCTIONS[] = {
    {"exp", exp, cexp, DIRECT},
    {"log", log, clog, DIRECT},
    {"ln", log, clog, DIRECT},
    {"sqrt", sqrt, csqrt, DIRECT},
    {"abs", fabs, modulus, REAL_VALUED},
    {"fabs", fabs, modulus, REAL_VALUED},
    {"sign", sign, complex_sign, DIRECT},
    {"real", identity, real_part, REAL_VALUED},
    {"imag", no_part, imaginary_part, REAL_VALUED},
    {"conj", identity, conj, DIRECT},
    {"sin", sin, csin, DIRECT},
    {"cos", cos, ccos, DIRECT},
    {"tan", tan, ctan, DIRECT},
    {"csc", sin, csin, OVER_RESULT},
    {"sec", cos, ccos, OVER_RESULT},
    {"cot", tan, ctan, OVER_RESULT},
    {"sinh", sinh, csinh, DIRECT},
    {"cosh", cosh, ccosh, DIRECT},
    {"tanh", tanh, ctanh, DIRECT},
    {"csch", sinh, csinh, OVER_RESULT},
    {"sech", cosh, ccosh, OVER_RESULT},
    {"coth", tanh, ctanh, OVER_RESULT},
    {"asin", asin, casin, DIRECT},
    {"acos", acos, cacos, DIRECT},
    {"atan", atan, catan, DIRECT},
    {"acsc", asin, casin, OVER_ARGUMENT},
    {"asec", acos, cacos, OVER_ARGUMENT},
    {"acot", atan, catan, OVER_ARGUMENT},
    {"asinh", asinh, casinh, DIRECT},
    {"acosh", acosh, cacosh, DIRECT},
    {"atanh", atanh, catanh, DIRECT},
    {"acsch", asinh, casinh, OVER_ARGUMENT},
    {"asech", acosh, cacosh, OVER_ARGUMENT},
    {"acoth", atanh, catanh, OVER_ARGUMENT},
    {"log10", log10, NULL, DIRECT},
    {"log2", log2, NULL, DIRECT},
    {"log1p", log1p, NULL, DIRECT},
    {"expm1", expm1, NULL, DIRECT},
    {"cbrt", cbrt, NULL, DIRECT},
    {"erf", erf, NULL, DIRECT},
    {"erfc", erfc, NULL, DIRECT},
    {"j0", j0, NULL, DIRECT},
    {"j1", j1, NULL, DIRECT},
    {"y0", y0, NULL, DIRECT},
    {"y1", y1, NULL, DIRECT},
};

const function *filon_formula_function(const char *name)
{
    /* NumPy's arccos is acos, and so on. */
    bool arc = strncmp(name, "arc", 3) == 0 && strcmp(name, "arcbs") != 0;
    for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
        const char *own = FUNCTIONS[i].name;
        if (arc ? own[0] == 'a' && strcmp(name + 3, own + 1) == 0 : strcmp(name, own) == 0)
            return &FUNCTIONS[i];
    }
    return NULL;
}
