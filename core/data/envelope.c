/* A function with a singularity at a distance D from a stretch of half-width H has Chebyshev
 * coefficients that fall at least like (H/2D)^n. That ratio, summed over the factors, says how many
 * nodes their product needs. A Hankel kernel's phase goes to the engine as far as it is linear. */
#include "envelope.h"

#include "base/elementary.h"

/* The ratio up to which ENVELOPE_NODES reach a rounding, and that for BLOCK_NODES. */
static const double STRETCH_RATIO = 0.15, BLOCK_RATIO = 0.1;
/* exp(i kappa t) has coefficients 2 (kappa/2)^n/n!, under (kappa/12)^n at n = BLOCK_NODES. */
static const double WAVE_RATIO = 1.0 / 12;

/* The binomial coefficients of a power P grow by up to a factor P in a step. */
static double ratio_for(double half, double distance, double power)
{
    return half / (2 * distance) * (1 + fabs(power) / 2);
}

/* An end that the stretch touches stays with the engine. */
static double ratio_of_ends(const filon_problem *problem, filon_problem *rest)
{
    double half = (rest->b - rest->a) / 2, ratio = 0;
    double distances[2] = {rest->a - problem->a, problem->b - rest->b};
    for (int end = 0; end < 2; end++)
        if (problem->ends[end] != 0 && distances[end] > 0) {
            ratio += ratio_for(half, distances[end], problem->ends[end]);
            rest->ends[end] = 0;
        }
    return ratio;
}

static double phase_slope(const filon_problem *problem, double x)
{
    double d = x - problem->alpha;
    if (problem->wavenumber == 0 || d == 0)
        return problem->k;
    return problem->k + problem->wavenumber * (d / hypot(d, problem->offset));
}

/* The ratio for the kernel over the wave exp(i carrier x). What is left of its phase is the bend
 * that an offset gives, and the rounding of the carrier. */
static double ratio_of_kernel(const filon_problem *rest, double *carrier)
{
    double half = (rest->b - rest->a) / 2, r = filon_least_radius(rest);
    double ratio = ratio_for(half, r, kernel_power(rest));
    *carrier = phase_slope(rest, rest->a + half);
    if (rest->wavenumber == 0)
        return ratio;
    if (!(fabs(*carrier) * fmax(fabs(rest->a), fabs(rest->b)) <= FILON_MAX_PHASE))
        return INFINITY;
    double bend = half / r * (fabs(rest->offset) / r) * sqrt(rest->wavenumber * r / 2);
    /* The midpoint is rounded too, which shows on a stretch of a few doubles. */
    double slip =
        2 * DBL_EPSILON *
        ((fabs(rest->k) + rest->wavenumber) * half + bend * bend * (fabs(rest->a) / half));
    return ratio + bend / 2 + slip;
}

static void take_kernel(envelope *e, double carrier)
{
    e->has_kernel = true;
    e->rest.kernel = FILON_KERNEL_NONE;
    e->rest.offset = e->rest.exponent = e->rest.wavenumber = 0;
    e->rest.k = carrier;
}

static envelope empty_envelope(const filon_problem *problem, double low, double high)
{
    envelope e = {.rest = *problem};
    e.rest.a = low, e.rest.b = high;
    return e;
}

envelope filon_envelope_on(const filon_problem *problem, double low, double high)
{
    envelope e = empty_envelope(problem, low, high);
    double ratio = ratio_of_ends(problem, &e.rest), carrier;
    e.resolved = ratio <= STRETCH_RATIO;
    if (filon_kernel_has_point(problem)) {
        double both = ratio + ratio_of_kernel(&e.rest, &carrier);
        if (both <= STRETCH_RATIO) {
            ratio = both;
            take_kernel(&e, carrier);
        }
    }
    if (e.has_kernel || e.rest.ends[0] != problem->ends[0] || e.rest.ends[1] != problem->ends[1])
        for (double term = 1; term > DBL_EPSILON / 4 && e.nodes < ENVELOPE_NODES; term *= ratio)
            e.nodes++;
    return e;
}

bool filon_whole_envelope(const filon_problem *problem, double low, double high, envelope *e)
{
    *e = empty_envelope(problem, low, high);
    double ratio = ratio_of_ends(problem, &e->rest), carrier = problem->k;
    if (filon_kernel_has_point(problem))
        ratio += ratio_of_kernel(&e->rest, &carrier);
    take_kernel(e, 0);
    e->has_kernel = filon_kernel_has_point(problem);
    e->nodes = BLOCK_NODES;
    e->resolved = ratio + WAVE_RATIO * fabs(carrier) * (high - low) / 2 <= BLOCK_RATIO;
    return e->resolved && e->rest.ends[0] == 0 && e->rest.ends[1] == 0;
}

/* At e->rest.a + step, a point that need not be a double. */
static double complex envelope_at(const filon_problem *problem, const envelope *e, double step)
{
    const filon_problem *rest = &e->rest;
    kernel_wave wave = {.amplitude = {1, 0}};
    if (e->has_kernel) {
        twofold_real start = twofold_exact_sum(rest->a, -problem->alpha);
        twofold_real d = twofold_exact_sum(start.hi, step);
        wave = filon_kernel_at(problem, twofold_exact_sum(d.hi, d.lo + start.lo));
    }
    double complex value = as_complex(wave.amplitude);
    if (rest->ends[0] != problem->ends[0])
        value *= pow((rest->a - problem->a) + step, problem->ends[0]);
    if (rest->ends[1] != problem->ends[1])
        value *= pow((problem->b - rest->a) - step, problem->ends[1]);
    if (rest->k != problem->k)
        wave.phase =
            twofold_sum(wave.phase, twofold_product(twofold_exact_sum(problem->k, -rest->k),
                                                    twofold_exact_sum(rest->a, step)));
    if (wave.phase.hi == 0)
        return value;
    clanes turn = cis((twofold){wave.phase.hi, wave.phase.lo});
    return value * complex_of(turn.re, turn.im);
}

double filon_envelope_values(const filon_problem *problem, const envelope *e,
                             double complex *values)
{
    const gauss_grid *g = filon_gauss_grid(e->nodes);
    double half = (e->rest.b - e->rest.a) / 2, largest = 0;
    for (size_t j = 0; j < e->nodes; j++) {
        values[j] = envelope_at(problem, e, half * (1 + g->t[j]));
        largest = taxicab(values[j]) > largest ? taxicab(values[j]) : largest;
    }
    return largest;
}

/* The slope of the phase is monotonic. */
static double least_slope(const filon_problem *rest)
{
    double first = phase_slope(rest, rest->a), last = phase_slope(rest, rest->b);
    if (rest->wavenumber != 0 && rest->offset == 0 && filon_least_radius(rest) == 0)
        return fmax(0, fabs(rest->k) - rest->wavenumber);
    return (first < 0) == (last < 0) ? fmin(fabs(first), fabs(last)) : 0;
}

/* The mean of |K| on the worst window of this width: that nearest to alpha, or the furthest. The
 * two sides of a pole cancel on a scale below that on which the error varies. */
static double worst_mean(const filon_problem *rest, double window, double piece_width)
{
    filon_problem at = *rest;
    if (kernel_of(rest)->odd_pole)
        at.offset = fmax(fabs(at.offset), fmin(piece_width, window) / 8);
    double from = rest->a - rest->alpha, to = rest->b - rest->alpha, mean = 0;
    double starts[] = {from, to - window, fmax(from, fmin(-window / 2, to - window))};
    at.alpha = 0;
    for (int i = 0; i < 3; i++) {
        at.a = starts[i];
        at.b = fmax(at.a + window, nextafter(at.a, INFINITY));
        mean = fmax(mean, filon_kernel_mean(&at));
    }
    return mean;
}

/* Integration by parts bounds the integral of an error that rises and falls once by 4/slope times
 * its size. So no more than a window of that width counts, even where the steps resonate. */
double filon_exposure(const envelope *e, double piece_width)
{
    const filon_problem *rest = &e->rest;
    double width = rest->b - rest->a, slope = least_slope(rest);
    double window = slope * width > 4 ? 4 / slope : width, exposure = window;
    if (filon_kernel_has_point(rest))
        exposure *= worst_mean(rest, window, piece_width);
    for (int end = 0; end < 2; end++) {
        double p = rest->ends[end];
        if (p != 0)
            exposure *= p < 0 ? pow(window, p) / (1 + p > 0 ? 1 + p : 1) : pow(width, p);
    }
    return exposure;
}
