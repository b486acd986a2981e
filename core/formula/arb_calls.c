/* A call of one of Arb's functions on balls. Arb's own balls would swell where its series cancel,
 * so it gets their middles, and one more call with all of them moved shows what their errors do. */
#include "program.h"

/* A parameter is not moved by less than this part, since Arb is slow next to whole numbers. */
static const long double LEAST_MOVE = 1e-26L;

static arb_operand operand_of(const ball *z, long double move)
{
    wide re = z->re + move;
    special_complex value = {(long double)re, (long double)z->im};
    return (arb_operand){value, {(long double)(re - value.re), (long double)(z->im - value.im)}};
}

static long double move_of(const ball *parameter)
{
    return parameter->error > LEAST_MOVE * ball_size(parameter) ? parameter->error : 0;
}

static long double distance(special_complex y, special_complex z)
{
    return fabsl(y.re - z.re) + fabsl(y.im - z.im);
}

/* A domain may end on one side. */
static long double by_trial(arb_call call, const ball *a, const ball *b, const ball *c,
                            special_complex y)
{
    long double step = a->error > 0 ? a->error + WIDE_EPSILON * ball_size(a) : 0, moved = NAN;
    if (step + move_of(b) + move_of(c) == 0)
        return 0;
    for (int side = 1; side >= -1 && isnan(moved); side -= 2) {
        call.z = operand_of(a, side * step);
        call.p = operand_of(b, side * move_of(b));
        call.q = operand_of(c, side * move_of(c));
        if (call.function == ARB_GAUSS)
            call.q.rest.im -= side * move_of(c) / 2;
        moved = distance(filon_arb(&call), y);
    }
    return isnan(moved) ? INFINITY : 2 * moved;
}

ball filon_ball_from_arb(const node *n, const ball *a, const ball *b, const ball *c)
{
    /* An argument that has overflowed is tried at its lower bound, and beyond. */
    bool is_vast = isinf(ball_size(a)) && a->im == 0;
    long double least = fminl(a->error, LDBL_MAX / 16);
    ball z = is_vast ? (ball){a->re < 0 ? -least : least, 0, least / 2} : *a;
    arb_call call = {n->function->arb, operand_of(&z, 0), operand_of(b, 0), operand_of(c, 0),
                     !n->is_complex};
    special_complex y = filon_arb(&call);
    long double size = fabsl(y.re) + fabsl(y.im);
    if (!isfinite(size))
        return (ball){y.re, y.im, isinf(size) ? LDBL_MAX : NAN};
    long double moved = by_trial(call, &z, b, c, y);
    if (size < LEAST_IN_RANGE && ball_size(a) + a->error > 0)
        moved += LEAST_IN_RANGE;
    return (ball){y.re, y.im, is_vast && moved > 0 ? INFINITY : moved + ARB_ERROR * size};
}
