#include "mass.h"

#include "fit.h"

/* Pieces are even in the logarithm where they can be, since a decaying factor is judged by the
 * start of its piece, and a growing one by the end. A tail has them up to TAIL_REACH times its
 * start. */
enum { PIECES = 24 };
static const double TAIL_REACH = 64;

static double mass_between(bounder *b, double low, double high)
{
    double last = isinf(high) ? TAIL_REACH * greater(low, 1) : high, mass = 0;
    gauss_panel piece = {.map = LINEAR_MAP, .to = low};
    for (int i = 1; i <= PIECES && mass < INFINITY; i++) {
        double part = (double)i / PIECES;
        piece.from = piece.to;
        piece.to = low > 0 ? low * pow(last / low, part) : low + (last - low) * part;
        piece.to = i < PIECES ? lesser(greater(piece.to, piece.from), last) : last;
        mass += filon_outline(b, &piece).mass.hi;
    }
    gauss_panel tail = {.map = POWER_MAP, .to = 1, .unit = last, .exponent = -1};
    return isinf(high) ? mass + filon_outline(b, &tail).mass.hi : mass;
}

static double mass_on_tape(tape *t, step_id root, arena *memory, double low, double high)
{
    bool is_mirrored = high <= 0 || isinf(low);
    fixed_values values = {t, memory, filon_lane_engine(), &(item_id){0}, .rows = 1};
    body steps;
    side from_zero;
    enclosure *space = arena_take(memory, ENCLOSER_ARRAYS * ((size_t)root + 1) * sizeof *space);
    if (!space || !filon_body_make(&steps, t, root, memory) ||
        !filon_side_make(&from_zero, &steps, (anchor){.place = STEP_ZERO},
                         tape_number(t, is_mirrored ? -1 : 1), &values))
        return INFINITY;
    bounder b = {encloser_in(space, (size_t)root + 1), root, 0};
    filon_side_bind(&from_zero, &values, (row_range){0, 1}, &b.encloser);
    return is_mirrored ? mass_between(&b, -high, -low) : mass_between(&b, low, high);
}

filon_status filon_bound_mass(const program *p, node_id root, double low, double high, double *mass)
{
    tape t;
    arena memory = {.limit = SIZE_MAX};
    step_id top;
    filon_tape_start(&t);
    filon_tape_lower(&t, &(filon_formula){*p, root, .items = 1}, 0, 1, &root, 1, &top);
    bool has_tape = !t.lacks_memory && !t.lacks_operation && !(isinf(low) && isinf(high));
    *mass = has_tape ? mass_on_tape(&t, top, &memory, low, high) : INFINITY;
    filon_status status = t.lacks_memory || memory.lacks_memory ? FILON_NO_MEMORY : FILON_OK;
    arena_free(&memory);
    filon_tape_free(&t);
    return status;
}
