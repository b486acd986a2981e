/* One operation in doubles, on a column of points at once, with a running bound on the error
 * (Wilkinson's). The bounds are cheap and of first order. Where one is large or has no value, the
 * caller turns to wide precision, so they may err on the high side only. For evaluate.c alone. */
#ifndef FILON_COLUMNS_H
#define FILON_COLUMNS_H

#include "elementary.h"
#include "evaluate.h"

static const double ROUNDING = DBL_EPSILON / 2;

typedef struct {
    double *re, *im, *error;
    bool is_complex; /* if not, `im` is unset */
} column;

static inline void fill_constant(const linear_node *l, size_t count, column y)
{
    double re = l->start.hi, im = l->slope.hi, error = l->start_error;
    for (size_t j = 0; j < count; j++) {
        y.re[j] = re;
        y.im[j] = im;
        y.error[j] = error;
    }
}

static inline void fill_line(const linear_node *l, size_t count, const twofold_real *offsets,
                             column y)
{
    const bool unit = l->unit;
    for (size_t j = 0; j < count; j++) {
        twofold_real rise = {l->slope.hi * offsets[j].hi, l->slope.hi * offsets[j].lo};
        if (!unit)
            rise = twofold_product(l->slope, offsets[j]);
        twofold_real sum = l->start.hi == 0 ? rise : twofold_sum(l->start, rise);
        y.re[j] = sum.hi;
        y.error[j] = fabs(sum.lo) + l->start_error + l->slope_error * fabs(offsets[j].hi) +
                     (unit ? 0 : 0x1p-104 * fabs(rise.hi));
    }
}

/* A zero imaginary part counts as +0, so that a value on a branch cut is the principal one. */
static inline double complex load(column c, size_t j)
{
    return complex_of(c.re[j], c.is_complex ? c.im[j] + 0.0 : 0);
}

static inline double size_of_complex(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* The error of a value over its size. First-order bounds fail as that nears 1. */
static inline double relative(double error, double size)
{
    return error == 0 ? 0 : 8 * error <= size ? 1.2 * error / size : INFINITY;
}

/* A result that may have underflowed has lost up to this much. */
static inline double rounding_in(double size, double roundings)
{
    return size < DBL_MIN ? DBL_MIN : roundings * ROUNDING * size;
}

static inline double arithmetic_error(opcode code, double a, double error_a, double b,
                                      double error_b, double y, double roundings)
{
    if (code == MULTIPLY)
        return error_a * (b + error_b) + error_b * a + rounding_in(y, roundings);
    if (code == DIVIDE)
        return 1.2 * error_a / b + y * relative(error_b, b) + rounding_in(y, roundings);
    return error_a + error_b + ROUNDING * y;
}

static inline double power_error(double a, double error_a, double b, double error_b, double y)
{
    double of_base = b * relative(error_a, a);
    double of_exponent = error_b > 0 && a > 0 ? error_b * (0.7 * fabs(logb(a)) + 0.7) : 0;
    return y * relative(of_base + of_exponent, 1) + rounding_in(y, 1.5);
}

static inline void real_arithmetic(opcode code, size_t count, column a, column b, column y)
{
    for (size_t j = 0; j < count; j++) {
        double u = a.re[j], v = b.re[j];
        y.re[j] = code == ADD ? u + v : code == SUBTRACT ? u - v : code == MULTIPLY ? u * v : u / v;
        y.error[j] =
            arithmetic_error(code, fabs(u), a.error[j], fabs(v), b.error[j], fabs(y.re[j]), 1);
    }
}

static inline void real_power(size_t count, column a, column b, column y)
{
    for (size_t j = 0; j < count; j++) {
        y.re[j] = b.re[j] == 0.5 && a.re[j] > 0 ? sqrt(a.re[j]) : pow(a.re[j], b.re[j]);
        y.error[j] =
            power_error(fabs(a.re[j]), a.error[j], fabs(b.re[j]), b.error[j], fabs(y.re[j]));
    }
}

/* *roundings is how many of them the result may be off by. */
static inline double complex complex_power(double complex base, double complex exponent,
                                           double *roundings)
{
    double n = creal(exponent);
    *roundings = 4 * size_of_complex(exponent);
    if (cimag(exponent) != 0 || !(fabs(n) <= LARGEST_SQUARING) || n != floor(n)) {
        *roundings *= base == 0 ? 0 : 2 + 0.7 * fabs(logb(size_of_complex(base)));
        return base == 0 && n > 0 ? 0 : cpow(base, exponent);
    }
    double complex power = 1;
    for (unsigned bits = (unsigned)fabs(n); bits > 0; bits /= 2, base *= base)
        if (bits % 2)
            power *= base;
    return n < 0 ? 1 / power : power;
}

static inline void complex_arithmetic(opcode code, size_t count, column a, column b, column y)
{
    for (size_t j = 0; j < count; j++) {
        double complex u = load(a, j), v = load(b, j), z;
        double size_u = size_of_complex(u), size_v = size_of_complex(v), roundings;
        if (code == POWER) {
            z = complex_power(u, v, &roundings);
            y.error[j] =
                2 * power_error(size_u, a.error[j], size_v, b.error[j], size_of_complex(z)) +
                (roundings * ROUNDING + 4 * b.error[j]) * size_of_complex(z);
        } else {
            z = code == ADD ? u + v : code == SUBTRACT ? u - v : code == MULTIPLY ? u * v : u / v;
            y.error[j] = arithmetic_error(code, size_u, a.error[j], size_v, b.error[j],
                                          size_of_complex(z), a.is_complex && b.is_complex ? 3 : 1);
        }
        y.re[j] = creal(z);
        y.im[j] = cimag(z);
    }
}

static inline double complex call(const function *f, bool of_complex, double complex u,
                                  double order)
{
    if (f->real && !of_complex)
        return f->real(creal(u));
    if (of_complex)
        return f->of_complex(u);
    special_complex y = filon_function_special(f, order, creal(u));
    return complex_of((double)y.re, (double)y.im);
}

/* How much the errors of the arguments can change y. */
static inline double carried_error(const function *f, bool of_complex, double complex u,
                                   double error, double order, double order_error, double complex y)
{
    double size = size_of_complex(u);
    /* Off the real axis sin grows, and atan has poles. */
    bool as_on_axis = !of_complex || (f->traits & REAL_VALUED) || f->sensitivity == LIKE_LOG;
    switch (as_on_axis ? f->sensitivity : BY_TRIAL) {
    case AT_MOST_ONE:
        return error;
    case LIKE_LOG:
        return 1.25 * relative(error, size);
    case BY_STEPS:
        return error == 0 ? 0
                          : fabs(f->real(creal(u) + (error + DBL_EPSILON * size)) -
                                 f->real(creal(u) - (error + DBL_EPSILON * size)));
    default:
        break;
    }
    if (!(8 * error <= size || error <= 1e-9))
        return INFINITY;
    /* Near a zero, a function's own error goes with its slope, so even an exact u is moved. */
    double step = error + DBL_EPSILON * size + (is_special(f) ? SPECIAL_ERROR * fmin(size, 1) : 0);
    double moved = size_of_complex(call(f, of_complex, u + step, order) - y);
    if (order_error > 0)
        moved +=
            size_of_complex(call(f, false, u, order + DBL_EPSILON * fabs(order) + order_error) - y);
    return (f->traits & (TURNS | GROWS)) && step > 0.1 ? fmax(moved, 2 * size_of_complex(y))
                                                       : moved;
}

/* The commonest calls, of libm on a real argument with a simple bound. */
static inline void plain_calls(const function *f, size_t count, column a, column y)
{
    for (size_t j = 0; j < count; j++)
        y.re[j] = f->real(a.re[j]);
    for (size_t j = 0; j < count; j++) {
        double size = fabs(a.re[j]), error = a.error[j], value = fabs(y.re[j]);
        double carried = f->sensitivity == AT_MOST_ONE ? error
                         : f->sensitivity == LIKE_EXP
                             ? value * (error < 0.1 ? 1.1 * error : exp(error))
                         : f->sensitivity == LIKE_ROOT ? value * relative(error, size)
                                                       : 1.25 * relative(error, size);
        y.error[j] = size <= DBL_MAX ? carried + rounding_in(value, 2) : INFINITY;
    }
}

static inline void calls(const function *f, size_t count, column a, column order, column y)
{
    double roundings = is_special(f)                ? SPECIAL_ERROR / ROUNDING
                       : a.is_complex               ? 4
                       : f->sensitivity == BY_TRIAL ? 4
                       : f->sensitivity == BY_STEPS ? 0
                                                    : 2;
    for (size_t j = 0; j < count; j++) {
        double complex u = load(a, j), z = call(f, a.is_complex, u, order.re[j]);
        y.re[j] = creal(z);
        y.im[j] = cimag(z);
        y.error[j] = carried_error(f, a.is_complex, u, a.error[j], order.re[j], order.error[j], z);
        /* An infinite argument may be an overflow that wide precision would not have. */
        y.error[j] += isinf(size_of_complex(u)) ? INFINITY
                      : roundings > 0           ? rounding_in(size_of_complex(z), roundings)
                                                : 0;
    }
}

static inline ball ball_at(column c, size_t j)
{
    return (ball){c.re[j], c.is_complex ? c.im[j] : 0, c.error[j]};
}

/* An infinite operand may be an overflow that wide precision would not have. */
static inline void arb_calls(const node *n, size_t count, column a, column b, column c, column y)
{
    for (size_t j = 0; j < count; j++) {
        ball u = ball_at(a, j), v = ball_at(b, j), w = ball_at(c, j), z = {NAN, NAN, NAN};
        if (isfinite(ball_size(&u) + u.error + v.error + w.error))
            z = filon_ball_from_arb(n, &u, &v, &w);
        y.re[j] = (double)z.re;
        y.im[j] = (double)z.im;
        y.error[j] = (double)z.error + rounding_in((double)ball_size(&z), 1);
    }
}

static inline void choices(size_t count, column condition, column yes, column no, column y)
{
    for (size_t j = 0; j < count; j++) {
        double c = condition.re[j], doubt = condition.error[j];
        column chosen = isnan(c) ? condition : c != 0 ? yes : no;
        y.re[j] = chosen.re[j];
        y.im[j] = chosen.is_complex ? chosen.im[j] : 0;
        y.error[j] = doubt == 0 || doubt < fabs(c) ? chosen.error[j] : INFINITY;
    }
}

static inline void apply(const node *n, size_t count, column a, column b, column c, column y)
{
    if (n->code == CALL && n->function->arb)
        arb_calls(n, count, a, b, c, y);
    else if (n->code == CALL && !a.is_complex && n->function->sensitivity != BY_TRIAL &&
             n->function->sensitivity != BY_STEPS)
        plain_calls(n->function, count, a, y);
    else if (n->code == CALL)
        calls(n->function, count, a, b, y);
    else if (n->code == WHERE)
        choices(count, a, b, c, y);
    else if (n->code == NEGATE) /* as 0 - a */
        apply(&(node){.code = SUBTRACT}, count, b, a, c, y);
    else if (y.is_complex)
        complex_arithmetic(n->code, count, a, b, y);
    else if (n->code == POWER)
        real_power(count, a, b, y);
    else if (n->code == ADD) /* each with a loop of its own, for the compiler to vectorise */
        real_arithmetic(ADD, count, a, b, y);
    else if (n->code == SUBTRACT)
        real_arithmetic(SUBTRACT, count, a, b, y);
    else if (n->code == MULTIPLY)
        real_arithmetic(MULTIPLY, count, a, b, y);
    else
        real_arithmetic(DIVIDE, count, a, b, y);
}

#endif
