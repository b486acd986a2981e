/* The stack machine. Each instruction runs over a block of x at once. */
#include "program.h"

#include <math.h>
#include <string.h>

/* The parser emits only programs that never pop an empty stack, which static analysis cannot see.
 * NOLINTBEGIN(clang-analyzer-core.*) */

enum { BLOCK = 64 };

typedef struct {
    bool is_complex; /* if not, `im` is unset */
    double re[BLOCK], im[BLOCK];
} column;

/* A zero imaginary part counts as +0, so that a value on a branch cut is the principal one. */
static double complex load(const column *c, size_t j)
{
    filon_complex parts = {c->re[j], c->is_complex ? c->im[j] + 0.0 : 0};
    double complex z;
    memcpy(&z, &parts, sizeof z);
    return z;
}

static void store(column *c, size_t j, double complex z)
{
    c->re[j] = creal(z);
    c->im[j] = cimag(z);
}

/* cpow goes through the logarithm, which loses digits on a whole exponent and fails at 0. */
static double complex complex_power(double complex base, double complex exponent)
{
    double n = creal(exponent);
    if (cimag(exponent) != 0 || !(fabs(n) <= 1024) || n != floor(n))
        return base == 0 && n > 0 ? 0 : cpow(base, exponent);
    double complex power = 1;
    for (unsigned bits = (unsigned)fabs(n); bits > 0; bits /= 2, base *= base)
        if (bits % 2)
            power *= base;
    return n < 0 ? 1 / power : power;
}

static double complex combine(opcode code, double complex a, double complex b)
{
    switch (code) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case DIVIDE:
        return a / b;
    default:
        return complex_power(a, b);
    }
}

static void combine_real(opcode code, size_t count, double *restrict a, const double *restrict b)
{
    switch (code) {
    case ADD:
        for (size_t j = 0; j < count; j++)
            a[j] += b[j];
        break;
    case SUBTRACT:
        for (size_t j = 0; j < count; j++)
            a[j] -= b[j];
        break;
    case MULTIPLY:
        for (size_t j = 0; j < count; j++)
            a[j] *= b[j];
        break;
    case DIVIDE:
        for (size_t j = 0; j < count; j++)
            a[j] /= b[j];
        break;
    default:
        for (size_t j = 0; j < count; j++)
            a[j] = pow(a[j], b[j]);
    }
}

static void apply_binary(opcode code, size_t count, column *a, const column *b)
{
    if (!a->is_complex && !b->is_complex) {
        combine_real(code, count, a->re, b->re);
        return;
    }
    for (size_t j = 0; j < count; j++)
        store(a, j, combine(code, load(a, j), load(b, j)));
}

static void call(const function *f, size_t count, column *a)
{
    bool before = f->form == OVER_ARGUMENT, after = f->form == OVER_RESULT;
    for (size_t j = 0; j < count; j++) {
        if (a->is_complex) {
            double complex z = f->of_complex(before ? 1 / load(a, j) : load(a, j));
            store(a, j, after ? 1 / z : z);
        } else {
            double y = f->real(before ? 1 / a->re[j] : a->re[j]);
            a->re[j] = after ? 1 / y : y;
        }
    }
}

static void apply_unary(const instruction *op, size_t count, column *a)
{
    if (op->code == CALL) {
        call(op->function, count, a);
    } else if (a->is_complex) {
        for (size_t j = 0; j < count; j++)
            store(a, j, op->code == NEGATE ? -load(a, j) : load(a, j) * load(a, j));
    } else {
        for (size_t j = 0; j < count; j++)
            a->re[j] *= op->code == NEGATE ? -1 : a->re[j];
    }
}

static void push(const instruction *op, size_t count, const double *x, column *top)
{
    for (size_t j = 0; j < count; j++)
        top->re[j] = op->code == VARIABLE ? x[j] : op->constant.re;
    for (size_t j = 0; j < count && op->is_complex; j++)
        top->im[j] = op->constant.im;
}

static void run_block(const instruction *program, size_t length, size_t count, const double *x,
                      filon_complex *values)
{
    column stack[STACK_DEPTH];
    size_t depth = 0;
    for (const instruction *op = program; op < program + length; op++) {
        if (op->code <= VARIABLE) {
            push(op, count, x, &stack[depth++]);
        } else if (op->code <= CALL) {
            apply_unary(op, count, &stack[depth - 1]);
        } else {
            depth--;
            apply_binary(op->code, count, &stack[depth - 1], &stack[depth]);
        }
        stack[depth - 1].is_complex = op->is_complex;
    }
    for (size_t j = 0; j < count; j++)
        values[j] = (filon_complex){stack[0].re[j], stack[0].is_complex ? stack[0].im[j] : 0};
}

/* NOLINTEND(clang-analyzer-core.*) */

void filon_formula_run(const instruction *program, size_t length, size_t count, const double *x,
                       filon_complex *values)
{
    for (size_t j = 0; j < count; j += BLOCK)
        run_block(program, length, count - j < BLOCK ? count - j : BLOCK, x + j, values + j);
}

void filon_formula_evaluate(const formula *f, size_t count, const double *x, filon_complex *values)
{
    filon_formula_run(f->program, f->length, count, x, values);
}

double filon_formula_cost(const formula *f)
{
    double cost = 0;
    for (const instruction *op = f->program; op < f->program + f->length; op++)
        cost += (op->code == CALL || op->code == POWER ? 50 : 2) * (op->is_complex ? 4 : 1);
    return cost;
}
