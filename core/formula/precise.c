/* One operation in wide precision, with a bound on its error.
 *
 * The operands' errors go through arithmetic by the usual formulas, and through most functions
 * by trial: it is evaluated again with the operand moved by its error. That needs no derivatives,
 * and holds where they do not, as at a step or under a root of 0.
 *
 * An overflow is carried on as an infinity with a lower bound, so 1/cosh(1e5) is known to be 0,
 * and 1/log(cosh(1e5)) is known to be uncertain. An underflow is 0 with an error. */
#include "elementary.h"
#include "program.h"

/* The C library's functions are good to this many roundings. */
enum { LIBM_ROUNDINGS = 4 };

static wide_complex centre_of(const ball *z)
{
    return (wide_complex){z->re, z->im};
}

static long double size_of_wide(wide_complex z)
{
    return ball_size(&(ball){z.re, z.im, 0});
}

static long double distance(wide_complex y, wide_complex z)
{
    return wide_size(y.re - z.re) + (is_zero(y.im) && is_zero(z.im) ? 0 : wide_size(y.im - z.im));
}

/* The relative precision to which a call takes its argument and gives its value. */
static long double precision_of(const node *n)
{
    if (n->code != CALL)
        return WIDE_EPSILON;
    if (is_special(n->function))
        return SPECIAL_ERROR;
    return has_only_doubles(n) ? 4 * DBL_EPSILON : WIDE_EPSILON;
}

static wide_complex call(const function *f, bool of_complex, wide_complex u, wide order)
{
    if (is_special(f)) {
        special_complex y = filon_function_special(f, (long double)order, (long double)u.re);
        return (wide_complex){y.re, y.im};
    }
    if (!of_complex)
        return (wide_complex){f->precise(u.re), 0};
    if (f->precise_complex)
        return f->precise_complex(u);
    double complex y = f->of_complex(complex_of((double)u.re, (double)u.im + 0.0));
    return (wide_complex){creal(y), cimag(y)};
}

static wide_complex operate(const node *n, wide_complex a, wide_complex b)
{
    switch (n->code) {
    case NEGATE:
        return (wide_complex){-a.re, -a.im};
    case ADD:
        return (wide_complex){a.re + b.re, n->is_complex ? a.im + b.im : 0};
    case SUBTRACT:
        return (wide_complex){a.re - b.re, n->is_complex ? a.im - b.im : 0};
    case MULTIPLY:
        return filon_wide_product(a, b);
    case DIVIDE:
        return filon_wide_quotient(a, b);
    case POWER:
        return n->is_complex ? filon_wide_power(a, b)
                             : (wide_complex){filon_wide_real_power(a.re, b.re), 0};
    default:
        return call(n->function, n->has_complex_operand, a, b.re);
    }
}

/* Whether the operand's error reaches a pole or spans a wave, which no trial would show. */
static bool is_out_of_hand(const node *n, const ball *a, const ball *b, wide_complex y)
{
    if (n->code == POWER)
        return b->re < b->error && a->error > ball_size(a) / 2;
    operation which = n->function->operation;
    if (which == OP_LOG || which == OP_LOG2 || which == OP_LOG10)
        return a->error > ball_size(a) / 2;
    if (which == OP_TAN)
        return a->error * (1 + size_of_wide(y)) > 0.25;
    return (which == OP_SINPI || which == OP_COSPI) && a->error > 0.01;
}

/* How far y moves with the operands. A step can lie on either side, and a domain end on one. */
static long double by_trial(const node *n, const ball *a, const ball *b, wide_complex y)
{
    long double size = ball_size(a), precision = precision_of(n), moved = 0;
    long double step = a->error;
    if (!(a->error + b->error < INFINITY) || is_out_of_hand(n, a, b, y))
        return INFINITY;
    if (precision > WIDE_EPSILON) /* near a zero, the error goes with the slope */
        step += precision * fminl(size, 1) +
                size * (n->has_complex_operand ? DBL_EPSILON : LDBL_EPSILON);
    bool both_sides = (n->code == CALL && n->function->sensitivity == BY_STEPS) || step > size / 4;
    for (int side = 1; side >= -1 && step > 0; side -= 2) {
        wide re = a->re + side * (step + WIDE_EPSILON * size);
        long double change = distance(operate(n, (wide_complex){re, a->im}, centre_of(b)), y);
        moved = fmaxl(moved, change);
        if (change <= 1e-3 * size_of_wide(y) && !both_sides) {
            moved *= 1.01; /* for the other side, where it is all but straight */
            break;
        }
    }
    if (b->error > 0 && !(n->code == POWER && a->re < 0 && !n->is_complex)) {
        wide re = b->re + (b->error + precision * ball_size(b));
        moved += fmaxl(0, distance(operate(n, centre_of(a), (wide_complex){re, b->im}), y));
    }
    return moved;
}

/* The same from the derivative, for the commonest functions and an error that is small; or NaN. */
static long double by_derivative(const node *n, const ball *a, const ball *b, long double size)
{
    /* Sizes are up to sqrt(2) times the moduli. */
    static const long double SMALL = 1e-3, MARGIN = 1.5;
    long double part = a->error / ball_size(a);
    if (n->code == POWER)
        return b->error == 0 && !n->is_complex && part * (1 + ball_size(b)) < SMALL
                   ? MARGIN * ball_size(b) * part * size
                   : NAN;
    if (n->function->real == exp)
        return a->error < SMALL ? MARGIN * a->error * size : NAN;
    if (n->function->real == log || n->function->real == sqrt)
        return part < SMALL ? MARGIN * part * (n->function->real == log ? 1 : size / 2) : NAN;
    return NAN;
}

/* Whether a real sum has lost nothing. Constants such as 1 + 1/2 then stay exact. */
static bool is_exact_sum(const node *n, const ball *a, const ball *b, wide_complex y)
{
    wide term = n->code == ADD ? b->re : -b->re;
    return !n->is_complex && a->error + b->error == 0 && y.re - a->re == term &&
           y.re - term == a->re;
}

static bool is_double(const ball *z)
{
    return z->error == 0 && is_zero(z->im) && (wide)(double)wide_size(z->re) == WIDE(fabs)(z->re);
}

static bool is_power_of_two(const ball *z)
{
    return is_double(z) && frexp((double)wide_size(z->re), &(int){0}) == 0.5;
}

static bool is_exact_product(const ball *a, const ball *b)
{
    return (WIDE_EPSILON < 0x1p-106L && is_double(a) && is_double(b)) || is_power_of_two(a) ||
           is_power_of_two(b);
}

static long double error_of(const node *n, const ball *a, const ball *b, wide_complex y)
{
    long double size = size_of_wide(y), rounding = (n->is_complex ? 2 : 0.5) * WIDE_EPSILON * size;
    long double size_a = ball_size(a), size_b = ball_size(b);
    switch (n->code) {
    case NEGATE:
        return a->error;
    case ADD:
    case SUBTRACT:
        return a->error + b->error + (is_exact_sum(n, a, b, y) ? 0 : rounding);
    case MULTIPLY:
        if (n->shape != CURVED && is_exact_product(a, b))
            rounding = 0;
        return a->error * (size_b + b->error) + b->error * size_a + rounding;
    case DIVIDE:
        if (b->error > size_b / 4)
            return INFINITY;
        if (is_double(a) && is_double(b) && is_double(&(ball){y.re, y.im, 0}) &&
            y.re * b->re == a->re)
            return WIDE_EPSILON < 0x1p-106L ? 0 : rounding; /* as in floor(floor(x)/3) */
        return 2 * (a->error + size * b->error) / size_b + rounding;
    default:
        if (n->code == CALL && n->function->sensitivity == BY_STEPS)
            return by_trial(n, a, b, y);
        if (n->code == CALL && n->function->sensitivity == AT_MOST_ONE && !n->has_complex_operand)
            return a->error + LIBM_ROUNDINGS * WIDE_EPSILON * size;
        long double moved = by_derivative(n, a, b, size);
        return (isnan(moved) ? by_trial(n, a, b, y) : moved) +
               fmaxl(precision_of(n), LIBM_ROUNDINGS * WIDE_EPSILON) * size;
    }
}

/* An infinite operand gives way to its lower bound, and a finite one moves by its error. */
static wide_complex moved_to(const ball *z, int side)
{
    if (isinf(ball_size(z)))
        return (wide_complex){z->re < 0 ? -z->error : z->error, 0};
    return (wide_complex){z->re + side * z->error, z->im};
}

/* For a result that is infinite, or that comes from an infinity: the least that it can be, or how
 * far it can move. NaN if even the sign of an infinity is in doubt. */
static long double beyond_range(const node *n, const ball *a, const ball *b, wide_complex y)
{
    bool overflows = isinf(size_of_wide(y));
    long double bound = !overflows ? 0 : has_only_doubles(n) ? DBL_MAX : LDBL_MAX;
    if (!(a->error < INFINITY && b->error < INFINITY))
        return NAN;
    ball own = *a; /* a special function rounds its argument, perhaps onto a pole */
    if (n->code == CALL && is_special(n->function) && a->error > 0 && !isinf(ball_size(a)))
        own.error += LDBL_EPSILON * ball_size(a);
    for (int corner = 0; corner < 4; corner++) {
        if ((corner % 2 && a->error == 0) || (corner / 2 && b->error == 0))
            continue;
        wide_complex other =
            operate(n, moved_to(&own, corner % 2 ? -1 : 1), moved_to(b, corner / 2 ? -1 : 1));
        long double size = size_of_wide(other);
        if (isnan(size) ? corner == 0 : overflows && (other.re < 0) != (y.re < 0))
            return NAN;
        bound = overflows ? fminl(size, bound) : fmaxl(distance(y, other), bound);
    }
    return bound;
}

/* Whether a result that is all but 0 has surely not underflowed. */
static bool is_truly_zero(const node *n, const ball *a, const ball *b)
{
    if (n->code <= SUBTRACT || ball_size(a) + a->error == 0)
        return true;
    if (n->code != CALL)
        return n->code == MULTIPLY && ball_size(b) + b->error == 0;
    return !(n->function->traits & GROWS) && !n->function->exponent && !is_special(n->function);
}

static ball choose(const ball *condition, const ball *yes, const ball *no)
{
    if (isnan((double)condition->re))
        return *condition;
    ball y = condition->re != 0 ? *yes : *no;
    if (condition->error != 0 && !(condition->error < ball_size(condition)))
        y.error += fmaxl(0, distance(centre_of(yes), centre_of(no)) + yes->error + no->error);
    return y;
}

ball filon_ball_apply(const node *n, const ball *a, const ball *b, const ball *c)
{
    if (n->code == WHERE)
        return choose(a, b, c);
    if (n->code == CALL && n->function->arb)
        return filon_ball_from_arb(n, a, b, c);
    wide_complex y = operate(n, centre_of(a), centre_of(b));
    long double size = size_of_wide(y);
    bool in_range = !isinf(size) && !isinf(ball_size(a)) && !isinf(ball_size(b));
    long double error = in_range ? error_of(n, a, b, y) : beyond_range(n, a, b, y);
    long double least = has_only_doubles(n) ? DBL_MIN : LEAST_IN_RANGE;
    if (size < least && error < least && !is_truly_zero(n, a, b))
        error = least;
    return (ball){y.re, y.im, error};
}
