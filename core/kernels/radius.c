/* Bounds on the distance r from the singular point to an interval, and on the means of its powers.
 */
#include "kernel.h"

double filon_least_radius(const filon_problem *piece)
{
    double to_a = piece->a - piece->alpha, to_b = piece->b - piece->alpha;
    return hypot((to_a < 0) == (to_b < 0) ? fmin(fabs(to_a), fabs(to_b)) : 0, piece->offset);
}

double filon_greatest_radius(const filon_problem *piece)
{
    return hypot(fmax(fabs(piece->a - piece->alpha), fabs(piece->b - piece->alpha)), piece->offset);
}

/* At a distance u from the interval's nearest point, r is at least max(near, u). A negative power
 * of that has its greatest mean with the point in the middle, where it integrates in closed form.
 */
double filon_mean_power(const filon_problem *piece, double scale, double power)
{
    if (power >= 0)
        return pow(scale * filon_greatest_radius(piece), power);
    double near = filon_least_radius(piece), half = fabs(piece->b - piece->a) / 2;
    if (near >= half)
        return pow(scale * near, power);
    double order = power + 1, depth = log(half) - log(near);
    double within = pow(scale * near, order), edge = pow(scale * half, order);
    double beyond =
        order == 0 ? depth : fmax(within, edge) * -expm1(-fabs(order) * depth) / fabs(order);
    return (within + beyond) / (scale * half);
}
