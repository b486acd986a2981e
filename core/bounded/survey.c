/* Samples are spread evenly over a finite segment, or else in a ratio of 4 from the anchor. */
#include "survey.h"

enum { EVEN_SAMPLES = 8 };
/* Even samples that differ by more than this factor may have missed a peak at an anchor. */
static const double UNEVEN = 1e6;

typedef struct {
    summer *summer;
    size_t row;
    size_t evaluations;
} look;

typedef struct {
    double mass, reach;
    int peak; /* the sample with the largest share, or -1 */
} ladder_view;

static ladder_view by_ratios(look *l, const side *s, double first)
{
    double u[SAMPLES], shares[SAMPLES];
    for (int j = 0; j < SAMPLES; j++)
        u[j] = j > 0 ? 4 * u[j - 1] : first;
    filon_sample_side(l->summer, s, l->row, u, SAMPLES, shares);
    l->evaluations += SAMPLES;
    ladder_view view = {0, first, -1};
    for (int j = 0; j < SAMPLES; j++) {
        shares[j] = isfinite(shares[j] * u[j]) ? shares[j] * u[j] : 0;
        view.mass += shares[j];
        view.peak = shares[j] > (view.peak < 0 ? 0 : shares[view.peak]) ? j : view.peak;
    }
    for (int j = 0; j < SAMPLES; j++)
        view.reach = shares[j] > view.mass / 8 ? 4 * u[j] : view.reach;
    return view;
}

/* The samples start around u = 1, and move while the largest share is at their edge. */
static ladder_view of_unbounded(look *l, const side *s)
{
    double first = 0x1p-14;
    ladder_view view = by_ratios(l, s, first);
    int edge = view.peak == SAMPLES - 1 ? SAMPLES - 1 : 0;
    for (int moves = 1; moves < SURVEY_SAMPLES / SAMPLES && (view.peak == edge || view.peak < 0);
         moves++) {
        first *= edge ? 0x1p28 : 0x1p-28;
        ladder_view next = by_ratios(l, s, first);
        if (next.peak == edge && next.mass < 16 * view.mass)
            break;
        view = next;
    }
    return view;
}

static double of_finite(look *l, segment *s, fixed_values *v)
{
    static const double U[EVEN_SAMPLES] = {0.031, 0.167, 0.302, 0.439, 0.571, 0.707, 0.841, 0.973};
    double sizes[EVEN_SAMPLES], sum = 0;
    filon_sample_side(l->summer, &s->near, l->row, U, EVEN_SAMPLES, sizes);
    l->evaluations += EVEN_SAMPLES;
    for (int j = 0; j < EVEN_SAMPLES; j++) {
        sum += isfinite(sizes[j]) ? sizes[j] / EVEN_SAMPLES : 0;
    }
    double rim = greater(sizes[0], sizes[EVEN_SAMPLES - 1]);
    bool is_at_rim = !(rim < UNEVEN * greater(sizes[1], sizes[EVEN_SAMPLES - 2]));
    if (s->kind == POLE || !is_at_rim || !filon_open_far_side(s, v))
        return sum;
    return sum + by_ratios(l, &s->near, 0x1p-36).mass + by_ratios(l, &s->far, 0x1p-36).mass;
}

double filon_survey(summer *s, fixed_values *v, layout *l, size_t row, double *reach,
                    size_t *evaluations)
{
    look at = {s, row, 0};
    double mass = 0;
    for (size_t i = 0; i < l->count; i++) {
        segment *each = &l->segments[i];
        if (each->kind == UNBOUNDED) {
            ladder_view view = of_unbounded(&at, &each->near);
            mass += view.mass;
            reach[i] = greater(reach[i], view.peak < 0 ? 1 : view.reach);
        } else {
            mass += of_finite(&at, each, v) * fabs(value_in(v, each->near.length, row));
        }
    }
    *evaluations += at.evaluations;
    return mass;
}
