/* Bounds on the time that a spline takes, for callers that ration it. They take no credit for the
 * blocks. The rates are about twice the slowest that were measured without AVX. */
#include "spline.h"

#include "base/environment.h"
#include "rule/problem.h"

/* In nanoseconds: to fit a point; to integrate a piece, and what each factor of its envelope adds;
 * and for a stretch near a singularity, whose envelope is long or which an engine takes whole. */
static const double FIT = 800, PIECE = 300, FACTOR = 600, NEAR = 20000;

static double least_step(const filon_data *data)
{
    double least = INFINITY;
    for (size_t j = 1; data->x && j < data->count; j++)
        least = fmin(least, fabs(data->x[j] - data->x[j - 1]));
    return least;
}

/* From an end of the interval to the nearest knot that is not the end itself. */
static double gap_at(const filon_data *data, double end)
{
    const double *x = data->x;
    size_t low = 0, high = data->count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *((x[middle] < end) == (x[0] < x[1]) ? &low : &high) = middle;
    }
    double gap = fmin(fabs(x[low] - end), fabs(x[high] - end));
    return gap > 0 ? fmax(gap, FILON_MIN_WIDTH) : INFINITY;
}

/* A stretch is near while it is longer than about a quarter of its distance, or less for a high
 * power. So their number is a multiple of the logarithm of the range of distances. */
static double graded(double width, double finest, double power)
{
    return (4 + 2 * fabs(power)) * (1 + fmax(0, log(width) - log(finest)));
}

/* The pieces on which the kernel stays with the engine. A bent phase adds its Fresnel zones. */
static double near_kernel(const filon_problem *item, double step)
{
    double reach = fmax(fabs(item->a), fabs(item->b));
    if ((fabs(item->k) + item->wavenumber) * reach > FILON_MAX_PHASE / 16 && item->wavenumber != 0)
        return INFINITY;
    return 2 * graded(fabs(item->b - item->a), step, kernel_power(item)) +
           30 * sqrt(item->wavenumber) * sqrt(fabs(item->offset));
}

static double item_time(const filon_data *data, const filon_problem *item, double step)
{
    double pieces = (double)(data->count - 1), width = fabs(item->b - item->a), near = 0;
    int factors = filon_kernel_has_point(item) + (item->wavenumber != 0);
    if (width == 0)
        return PIECE;
    step = data->x ? step : width / pieces;
    if (filon_kernel_has_point(item))
        near += fmin(pieces, near_kernel(item, step));
    for (int end = 0; end < 2; end++)
        if (item->ends[end] != 0) {
            double gap = data->x ? gap_at(data, end ? item->b : item->a) : step;
            near += graded(width, fmin(gap, step), item->ends[end]);
            factors++;
        }
    /* Alpha may lie between two stretches, and each end has one. */
    return pieces * (PIECE + FACTOR * factors) + near * NEAR +
           4 * filon_moments_nanoseconds(item, NULL, STRETCH_DEGREE);
}

double filon_spline_nanoseconds(const filon_data *data, const filon_problem *problem,
                                const filon_batch *batch)
{
    OWN_ENVIRONMENT;
    batch = batch ? batch : &ONE_ITEM;
    if (filon_data_covers(data, problem, batch, NULL))
        return 0;
    double step = least_step(data), sum = FIT * (double)data->count * (double)data->rows;
    for (size_t i = 0; i < batch->count; i++) {
        filon_problem item = batch_item(problem, batch, i);
        sum += item_time(data, &item, step);
    }
    return sum;
}
