/* Enclosing a tape's steps on a region of the complex plane, for a whole range of items at once.
 * If a step has an enclosure there, it is analytic there, and nothing can hide in it.
 *
 * A region is symmetric about the real axis of its parameter, and connected.
 *
 *     interval.h, box.c   sets of real and of complex numbers
 *     scaled.c            boxes times powers of the distance from a singular point
 *     functions.c         the analytic functions of a real step; special.h has the rest
 *     slopes.c            narrows sums whose terms cancel
 *     enclose.c           a tape's steps, with their branches and jumps */
#ifndef FILON_ENCLOSE_H
#define FILON_ENCLOSE_H

#include "scaled.h"
#include "tape/tape.h"

/* Where the tape's variable u lies. Unless the domain is PLAIN, u is unit w^exponent. */
typedef struct {
    domain domain;
    /* The part of the real axis that it stands for, in the terms of `where`. A step that has a
     * branch or a jump takes, on all of the region, the form that it has here. */
    interval axis;
    double unit;
    int exponent; /* 1 or 2 toward u = 0, and -1 or -2 toward infinity */
} span;

typedef struct {
    const step *steps;
    const step_id *list; /* the steps that depend on x, in order */
    size_t count;
    /* Each has an entry for every step. The caller sets the fixed ones that the list uses, in both,
     * to plain boxes that hold their values for all items. */
    enclosure *off_axis, *on_axis;
    /* With `is_centred`, sums on a PLAIN domain also take the mean-value form, at about four times
     * the cost. The caller then sets the fixed steps in `centres` too. */
    bool is_centred;
    enclosure *centres, *slopes;
    /* Left by each call: how many radians the fastest wave turns through, along the real parts. */
    double turn;
    bool has_break; /* a jump or a kink may lie there */
} encloser;

enum { ENCLOSER_ARRAYS = 4 };

/* `space` has that many arrays of `steps`. */
static inline encloser encloser_in(enclosure *space, size_t steps)
{
    return (encloser){.off_axis = space,
                      .on_axis = space + steps,
                      .centres = space + 2 * steps,
                      .slopes = space + 3 * steps};
}

/* Both return the array that they have filled. */
const enclosure *filon_enclose(encloser *e, const span *s);
/* On the span's axis alone, where a step need not be analytic. */
const enclosure *filon_enclose_on_axis(encloser *e, const span *s);

/* The domain of that second call. */
domain filon_axis_of(const span *s);

#endif
