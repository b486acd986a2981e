/* The moments take doubles, and a panel's ends and its frequency may not be. A frame is the
 * problem in doubles that comes closest to a panel. For score.c alone. */
#ifndef FILON_SCORE_FRAME_H
#define FILON_SCORE_FRAME_H

#include "mesh/region.h"
#include "task.h"

/* A panel as the moments see it, in the variable x - shift. */
typedef struct {
    filon_problem piece;
    twofold_real shift; /* as an offset */
    double slivers[2];  /* by how much its true ends lie beyond a and b */
    double blur;        /* the error in the kernel's phase, from the rounding of alpha */
} frame;

/* By how much of its width the frame is off. */
static inline double strain_of(const frame *f)
{
    return (fabs(f->slivers[LOW]) + fabs(f->slivers[HIGH])) / (f->piece.b - f->piece.a);
}

static inline bool is_in_range(const filon_problem *piece)
{
    return fabs(piece->k) * greater(fabs(piece->a), fabs(piece->b)) <= FILON_MAX_PHASE &&
           (piece->wavenumber == 0 ||
            piece->wavenumber * filon_greatest_radius(piece) <= FILON_MAX_PHASE);
}

static inline frame frame_about(const task *t, const region *r, double frequency,
                                twofold_real shift)
{
    frame f = {t->problem, shift, {0, 0}, 0};
    bool absolute = shift.hi == -r->origin.hi && shift.lo == -r->origin.lo;
    twofold_real ends[2], alpha = t->alpha;
    for (int end = LOW; end <= HIGH; end++) {
        ends[end] = absolute ? place_of(r, r->ends[end]) : twofold_difference(r->ends[end], shift);
        f.slivers[end] = ends[end].lo;
    }
    if (!absolute && t->has_point)
        alpha = twofold_difference(offset_of(r, alpha), shift);
    f.piece.k = frequency;
    f.piece.a = ends[LOW].hi;
    f.piece.b = ends[HIGH].hi;
    f.piece.alpha = alpha.hi;
    bool near = alpha.hi > 2 * f.piece.a - f.piece.b && alpha.hi < 2 * f.piece.b - f.piece.a;
    if (t->has_point)
        f.blur = fabs(alpha.lo) * ((near ? fabs(frequency) : 0) + t->problem.wavenumber);
    /* Beside an end, what counts is alpha's distance from it. The sliver takes alpha's rounding. */
    for (int end = LOW; end <= HIGH && t->has_point; end++) {
        if (!(fabs(alpha.hi - ends[end].hi) < fabs(alpha.hi) / 4))
            continue;
        double sliver = ends[end].lo - alpha.lo;
        f.slivers[end] = fabs(sliver) > SAME_PLACE * fabs(t->alpha.hi) ? sliver : 0;
        if (!absolute && alpha.hi == ends[end].hi && f.slivers[end] != 0)
            f.blur = 1; /* that distance has been lost */
    }
    return f;
}

/* x itself if that is exact. Or else the best of x and the offset from the panel's own end. */
static inline frame frame_of(const task *t, const region *r, double frequency)
{
    frame f = frame_about(t, r, frequency, twofold_negative(r->origin));
    if (is_in_range(&f.piece) && strain_of(&f) == 0)
        return f;
    bool from_origin = r->origin.hi != 0 && ratio_of(r) > 1.1;
    frame local = frame_about(t, r, frequency, from_origin ? twofold_of(0) : r->ends[LOW]);
    return is_in_range(&f.piece) && strain_of(&f) + f.blur < strain_of(&local) + local.blur ? f
                                                                                            : local;
}

#endif
