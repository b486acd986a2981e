/* Runs a tape's steps on columns, and adds columns up. The Makefile compiles this once for each
 * instruction set, with LANES and the name ENGINE. */
#include "complex.h"
#include "special.h"

#ifndef ENGINE
#define ENGINE filon_lanes_pair
#endif

#define EACH(put, result)                \
    for (size_t j = 0; j < vectors; j++) \
        put(y, j, result);               \
    return

#define A cell_at(a, j)
#define B cell_at(b, j)
#define C cell_at(c, j)
#define ZA complex_at(a, j)
#define ZB complex_at(b, j)
#define ZC complex_at(c, j)

/* Fixed steps are few, and their exact values can make a singular point exact. */
static void run_fixed(operation op, column a, column b, column y, size_t vectors)
{
    switch (op) {
    case OP_ADD:
        EACH(put_cell, add_closely(A, B));
    case OP_SUBTRACT:
        EACH(put_cell, add_closely(A, negate(B)));
    case OP_MULTIPLY:
        EACH(put_cell, multiply_closely(A, B));
    case OP_SQUARE:
        EACH(put_cell, multiply_closely(A, A));
    default:
        EACH(put_cell, divide_closely(A, B));
    }
}

INLINE void run_arithmetic(const step *steps, const step *s, column a, column b, column c, column y,
                           size_t vectors)
{
    switch (s->operation) {
    case OP_NEGATE:
        EACH(put_cell, negate(A));
    case OP_ADD:
        EACH(put_cell, add(A, B));
    case OP_SUBTRACT:
        EACH(put_cell, add(A, negate(B)));
    case OP_MULTIPLY:
        EACH(put_cell, multiply(A, B));
    case OP_SQUARE:
        EACH(put_cell, multiply(A, A));
    case OP_DIVIDE:
        if (steps[s->b].saturates) {
            EACH(put_cell, divide_by_saturating(A, B));
        }
        EACH(put_cell, divide(A, B));
    case OP_POWER:
        EACH(put_cell, power(A, B, C));
    default:
        EACH(put_cell, where(A, B, C));
    }
}

/* The functions of one argument, each a loop of its own. */
#define FUNCTION(name, result)                           \
    static void name(column a, column y, size_t vectors) \
    {                                                    \
        EACH(put_cell, result);                          \
    }
FUNCTION(run_sqrt, square_root(A))
FUNCTION(run_exp, exp_of(A))
FUNCTION(run_log, logarithm(A))
FUNCTION(run_real, A)
FUNCTION(run_imag, ((cell){ZA.im, ZA.error}))
FUNCTION(run_log_size, logarithm(absolute(A)))
FUNCTION(run_expm1, exponential_less_one(A))
FUNCTION(run_log1p, logarithm_of_one_plus(A))
FUNCTION(run_sin, sine(A))
FUNCTION(run_cos, cosine(A))
FUNCTION(run_sinc, sine_over(A))
FUNCTION(run_sinh, hyperbolic_sine(A))
FUNCTION(run_cosh, hyperbolic_cosine(A))
FUNCTION(run_tanh, hyperbolic_tangent(A))
FUNCTION(run_atan, inverse_tangent(A))
FUNCTION(run_asinh, inverse_hyperbolic_sine(A))
FUNCTION(run_abs, absolute(A))
FUNCTION(run_sign, sign_of(A))
FUNCTION(run_positive, is_positive(A))
FUNCTION(run_floor, whole_part(A))

static void (*const FUNCTIONS[STEP_OPERATIONS])(column a, column y, size_t vectors) = {
    [OP_SQRT] = run_sqrt,         [OP_EXP] = run_exp,     [OP_LOG] = run_log,
    [OP_REAL] = run_real,         [OP_IMAG] = run_imag,   [OP_LOG_SIZE] = run_log_size,
    [OP_EXPM1] = run_expm1,       [OP_LOG1P] = run_log1p, [OP_SIN] = run_sin,
    [OP_COS] = run_cos,           [OP_SINC] = run_sinc,   [OP_SINH] = run_sinh,
    [OP_COSH] = run_cosh,         [OP_TANH] = run_tanh,   [OP_ATAN] = run_atan,
    [OP_ASINH] = run_asinh,       [OP_ABS] = run_abs,     [OP_SIGN] = run_sign,
    [OP_POSITIVE] = run_positive, [OP_FLOOR] = run_floor};

/* No enclosure has seen a fixed step, whose imaginary part may only have rounded to 0. */
static void run_complex(const step *steps, const step *s, column a, column b, column c, column y,
                        size_t vectors)
{
    bool avoids_cut = s->avoids_cut || (is_fixed(s) && steps[s->a].is_complex);
    switch (s->operation) {
    case OP_NEGATE:
        EACH(put_complex, complex_negate(ZA));
    case OP_ADD:
        EACH(put_complex, complex_add(ZA, ZB));
    case OP_SUBTRACT:
        EACH(put_complex, complex_add(ZA, complex_negate(ZB)));
    case OP_MULTIPLY:
        EACH(put_complex, complex_multiply(ZA, ZB));
    case OP_SQUARE:
        EACH(put_complex, complex_multiply(ZA, ZA));
    case OP_DIVIDE:
        EACH(put_complex, complex_divide(ZA, ZB));
    case OP_POWER:
        EACH(put_complex, complex_exponential(complex_multiply(ZB, ZC)));
    case OP_WHERE:
        EACH(put_complex, complex_where(A, ZB, ZC));
    case OP_SQRT:
        EACH(put_complex, complex_root(ZA, avoids_cut));
    case OP_EXP:
        EACH(put_complex, complex_exponential(ZA));
    case OP_ERFCX:
        EACH(put_complex, complex_erfcx(ZA));
    case OP_LOG:
        EACH(put_complex, complex_logarithm(ZA, avoids_cut));
    default:
        EACH(put_complex, ((complex_cell){ZA.re, -ZA.im, ZA.error}));
    }
}

INLINE void run_step(const step *steps, const step *s, const column *columns, size_t vectors)
{
    const column a = columns[s->a], b = columns[s->b], c = columns[s->c], y = columns[s - steps];
    operation op = s->operation;
    if (op == OP_LINE) {
        EACH(put_cell, line(A, B, C));
    }
    if (s->is_complex)
        run_complex(steps, s, a, b, c, y, vectors);
    else if (FUNCTIONS[op])
        FUNCTIONS[op](a, y, vectors);
    else if (SPECIAL[op])
        SPECIAL[op](a, b, y, vectors);
    else if (is_fixed(s) && op >= OP_ADD && op <= OP_DIVIDE && !steps[s->b].saturates)
        run_fixed(op, a, b, y, vectors);
    else
        run_arithmetic(steps, s, a, b, c, y, vectors);
}

static void run(const step *steps, const step_id *list, size_t count, const column *columns,
                size_t vectors)
{
    for (size_t i = 0; i < count; i++)
        run_step(steps, &steps[list[i]], columns, vectors);
    leave_lanes();
}

typedef struct {
    lanes re, im, error, mass;
} total;

/* Each sum keeps what its additions lose, so that its rounding does not grow with its length. */
INLINE total sum_down(column values, column weights, size_t vectors, bool is_complex)
{
    twofold re = {splat(0), splat(0)}, im = re;
    lanes error = splat(0), mass = splat(0);
    for (size_t j = 0; j < vectors; j++) {
        complex_cell y = complex_at(values, j);
        cell w = cell_at(weights, j);
        lanes size = is_complex ? size_of_parts(y.re, y.im) : magnitude(y.re);
        twofold next = exact_sum(re.hi, w.value * y.re);
        re = (twofold){next.hi, re.lo + next.lo};
        if (is_complex) {
            next = exact_sum(im.hi, w.value * y.im);
            im = (twofold){next.hi, im.lo + next.lo};
        }
        error += mul_add(w.value, y.error, w.error * size);
        mass = mul_add(w.value, size, mass);
    }
    error += (2 * ROUNDING) * mass + (double)vectors * 2 * DBL_MIN;
    return (total){re.hi + re.lo, im.hi + im.lo, error, mass};
}

/* Weights are not negative, and `to` has an `im` only if the values are complex. */
INLINE total scaled_sum(const column *values, const column *weights, size_t vectors, cell f,
                        bool is_complex)
{
    total t = is_complex ? sum_down(*values, *weights, vectors, true)
                         : sum_down(*values, *weights, vectors, false);
    lanes size = magnitude(f.value);
    lanes error =
        product_error(size, f.error + ROUNDING * size, size_of_parts(t.re, t.im), t.error);
    return (total){t.re * size, t.im * size, error + DBL_MIN, t.mass * size};
}

static void add_down(const column *values, const column *weights, size_t vectors,
                     const column *factor, sums to)
{
    total t = scaled_sum(values, weights, vectors, cell_at(*factor, 0), to.im);
    lanes re = load(to.re) + t.re, im = to.im ? load(to.im) + t.im : splat(0);
    store(to.re, re);
    if (to.im)
        store(to.im, im);
    store(to.error, load(to.error) + t.error + ROUNDING * size_of_parts(re, im));
    store(to.mass, load(to.mass) + t.mass);
    leave_lanes();
}

static void add_across(const column *values, const column *weights, size_t vectors,
                       const column *factor, sums to)
{
    cell f = {splat(factor->re[0]), splat(factor->error[0])};
    total t = scaled_sum(values, weights, vectors, f, to.im);
    double re = 0, im = 0, error = 0, mass = 0, partial = 0;
    for (int i = 0; i < LANES; i++) {
        re += t.re[i];
        im += t.im[i];
        error += t.error[i];
        mass += t.mass[i];
        partial += i > 0 ? fabs(re) + fabs(im) : 0;
    }
    *to.re += re;
    if (to.im)
        *to.im += im;
    *to.error += error + ROUNDING * (partial + fabs(*to.re) + (to.im ? fabs(*to.im) : 0));
    *to.mass += mass;
    leave_lanes();
}

const lane_engine ENGINE = {LANES, run, add_down, add_across};
