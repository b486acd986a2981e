/* Bounds on the time that moments take, for callers that ration it. The rates are about twice the
 * slowest that were measured without AVX. */
#include "base/environment.h"
#include "moments/pieces.h"
#include "problem.h"

/* In nanoseconds: a fixed part, and a part for each degree. */
typedef struct {
    double start, per_degree;
} rate;

static const rate FORWARD = {300, 20};
/* With alpha outside, the second recurrence runs on for up to 12 N rows. */
static const rate TWO_SIDED = {300, 80};
static const rate POLE = {8000, 250};
static const rate PIECE = {1400, 12};
/* What each power in the integrand adds to a piece. */
static const double POWER = 700;

static double time_at(rate r, size_t N)
{
    return r.start + r.per_degree * (double)N;
}

static double item_time(const filon_problem *item, size_t N)
{
    if (!has_recurrence(item)) {
        int powers = (item->ends[0] != 0) + (item->ends[1] != 0) + (kernel_power(item) != 0);
        return (time_at(PIECE, N) + POWER * powers) *
               (item->a == item->b ? 1 : filon_most_pieces(item, N));
    }
    if (needs_pole(item))
        return time_at(POLE, N);
    bool outside = (item->alpha < item->a && item->alpha < item->b) ||
                   (item->alpha > item->a && item->alpha > item->b);
    return time_at(outside && filon_kernel_has_point(item) ? TWO_SIDED : FORWARD, N);
}

double filon_moments_nanoseconds(const filon_problem *problem, const filon_batch *batch, size_t N)
{
    OWN_ENVIRONMENT;
    batch = batch ? batch : &ONE_ITEM;
    if (filon_batch_check(problem, batch, NULL))
        return 0;
    filon_problem item = whole_problem(problem);
    filon_batch lists = whole_batch(batch);
    if (has_recurrence(&item) && !lists.alpha && !lists.a && !lists.b && !lists.offset)
        return (double)lists.count * item_time(&item, N); /* which k does not change */
    double sum = 0;
    for (size_t i = 0; i < lists.count; i++) {
        take_item(&item, &lists, i);
        sum += item_time(&item, N);
    }
    return sum;
}
