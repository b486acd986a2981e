/* Each piece is as long as three things allow.
 *
 * Singularities (an end with an exponent, alpha + i offset, and for Filon's rule a stationary point
 * of the phase) must lie outside an ellipse with the piece's ends as foci. With distances that sum
 * to c lengths, the Legendre coefficients fall like (c + sqrt(c^2 - 1))^-n. So the pieces are
 * graded geometrically, as in Dominguez, Graham and Kim, SIAM J. Numer. Anal. 51 (2013).
 * T_N may turn by some radians, which gives about N/2 pieces more.
 * The phase may turn by some radians too, unless the piece is wavy.
 *
 * Where the wave is fast enough, the terms of two neighbours at their cut are equal and opposite.
 * The walk leaps over such a stretch, and keeps the term at each side of it. That saves the work,
 * and the rounding errors of terms that may be far larger than the integral.
 *
 * With a linear phase and no singularity off the line, a faster wave still leaves only the paths of
 * steepest descent from the stops (Huybrechs and Vandewalle, SIAM J. Numer. Anal. 44, 2006). Each
 * is then one piece, with no grading. */
#include "pieces.h"

typedef struct {
    double clearance, radians; /* of T_N */
} allowance;

/* Gauss's rule is exact to degree 47, and 2.6^-48 = 1e-20 leaves room for the two waves. */
static const allowance SMOOTH = {1.5, 12};
static const double SMOOTH_TURN = 16;
/* The other rules interpolate at degree 23: 5.8^-24 = 4e-19, and J_24(8/2) = 2e-17. */
static const allowance WAVY = {3, 8};
/* Off the line the phase is the variable. It is quadratic about a stationary point, and there a
 * piece of this clearance in x has 3 in the phase. */
static const allowance CURVED = {6, 6};
/* With a turn of 14, the forward recurrence for Filon's moments is stable enough (see weights.h).
 */
static const double WAVY_TURN = 14;
/* From this turn, a term is that of the path of steepest descent from its end to within exp(-48),
 * and its weights are no larger than Filon's. */
static const double FAST_TURN = 48;
/* A singularity that is damped by more adds less than the roundings of the terms beside it. */
static const double LEAST_DAMPING = 40;
/* T_N and the phase share the 8 radians. */
static const allowance SINGULAR = {3, 4};
static const double SINGULAR_TURN = 4;
/* Up to this order, a ray's factor turn^-order is far from underflow. */
static const double HIGHEST_RAY_ORDER = 8;

/* A high power looks like an exponential. The added clearance holds its rate to about 4. */
static double clearance_for(const filon_problem *problem, allowance allowed)
{
    return allowed.clearance + total_power(problem) / 4;
}

static piece_limits limits_for(const filon_problem *problem, size_t N, allowance allowed)
{
    double half_step = fmin(allowed.radians / (double)N, M_PI) / 2, sine = sin(half_step);
    return (piece_limits){clearance_for(problem, allowed), 2 * sine * cos(half_step),
                          2 * sine * sine};
}

static cut cut_at(const walk *w, twofold_real x)
{
    const filon_problem *problem = &w->problem;
    twofold_real d = twofold_plus(x, -problem->alpha), k = twofold_of(problem->k);
    cut c = {.x = x,
             .from_low = (x.hi - problem->a) + x.lo,
             .to_high = (problem->b - x.hi) - x.lo,
             .d = d.hi,
             .r = twofold_hypot(d, problem->offset),
             .phase = twofold_product(k, x),
             .slope = problem->k};
    if (problem->wavenumber == 0)
        return c;
    twofold_real wavenumber = twofold_of(problem->wavenumber);
    c.phase = twofold_sum(c.phase, twofold_product(wavenumber, c.r));
    if (problem->offset != 0) /* the two terms cancel about a stationary point */
        c.slope = twofold_sum(k, twofold_product(wavenumber, twofold_quotient(d, c.r))).hi;
    else if (c.d != 0)
        c.slope += copysign(problem->wavenumber, c.d);
    return c;
}

static cut cut_beyond(const walk *w, const cut *from, double length)
{
    return cut_at(w, twofold_plus(from->x, length));
}

/* `length`, or less if a singularity needs it that is `distance` away, and `ahead` of the start
 * along the piece. One at the start itself is the business of a singular piece. */
static double clear_of(double length, const piece_limits *limits, double ahead, double distance)
{
    double c = limits->clearance, most = 2 * (c * distance - ahead) / (c * c - 1);
    return distance > 0 && most < length ? most : length;
}

/* The longest piece from a cut, upward (1) or downward (-1), that T_N and the ends allow. */
static double reach_within(const walk *w, const cut *from, double direction,
                           const piece_limits *limits)
{
    double behind = direction > 0 ? from->from_low : from->to_high;
    double length = direction > 0 ? from->to_high : from->from_low;
    if (length > (behind + length) / 2 * limits->versine)
        length =
            (length - behind) / 2 * limits->versine + sqrt(behind) * sqrt(length) * limits->sine;
    if (w->problem.ends[0] != 0)
        length = clear_of(length, limits, -direction * from->from_low, from->from_low);
    if (w->problem.ends[1] != 0)
        length = clear_of(length, limits, direction * from->to_high, from->to_high);
    return length;
}

/* The same, with the kernel too. */
static double reach(const walk *w, const cut *from, double direction, const piece_limits *limits)
{
    double length = reach_within(w, from, direction, limits);
    return w->has_point ? clear_of(length, limits, -direction * from->d, from->r.hi) : length;
}

static bool is_singular(const walk *w, const cut *at)
{
    return (at->from_low == 0 && w->problem.ends[0] != 0) ||
           (at->to_high == 0 && w->problem.ends[1] != 0) || (at->r.hi == 0 && w->has_point);
}

/* The signed length of the piece at a singular stop. The next singular one is twice as far. */
static double singular_length(const walk *w, const cut *stop, double direction)
{
    double rate = fabs(w->problem.k) + w->problem.wavenumber;
    double length = reach(w, stop, direction, &w->singular);
    return direction * (rate * length > SINGULAR_TURN ? SINGULAR_TURN / rate : length);
}

static twofold_real order_at(const walk *w, const cut *stop)
{
    double end = stop->from_low == 0  ? w->problem.ends[0]
                 : stop->to_high == 0 ? w->problem.ends[1]
                                      : 0;
    double kernel = stop->r.hi == 0 ? kernel_power(&w->problem) : 0;
    return twofold_sum(twofold_exact_sum(end, kernel), twofold_of(1));
}

static piece singular_piece(const walk *w, const cut *stop, const cut *other)
{
    return (piece){.kind = SINGULAR_PIECE,
                   .origin = *stop,
                   .length = twofold_difference(other->x, stop->x).hi,
                   .order = order_at(w, stop)};
}

static double room_left(const walk *w)
{
    return twofold_difference(w->last.x, w->here.x).hi;
}

/* The next piece that touches no singular stop. */
static piece regular_piece(walk *w)
{
    const cut *from = &w->here;
    double room = room_left(w), slope = fabs(from->slope);
    double length = fmin(room, reach(w, from, 1, &w->wavy));
    if (!isnan(w->stationary)) {
        double ahead = w->stationary - from->d;
        length = ahead == 0 ? 0 : clear_of(length, &w->wavy, ahead, fabs(ahead));
    }
    piece p = {.kind = slope * length >= WAVY_TURN ? WAVY_PIECE : SMOOTH_PIECE, .origin = *from};
    if (p.kind == SMOOTH_PIECE)
        length = fmin(fmin(room, reach(w, from, 1, &w->smooth)), SMOOTH_TURN / slope);
    cut to = length < room ? cut_beyond(w, from, length) : w->last;
    /* The slope is monotonic, so it is steepest at an end. */
    while (p.kind == SMOOTH_PIECE && is_curved(&w->problem) &&
           fabs(to.slope) * length > SMOOTH_TURN) {
        length *= 0.9 * sqrt(SMOOTH_TURN / (fabs(to.slope) * length));
        to = cut_beyond(w, from, length);
    }
    p.length = twofold_difference(to.x, from->x).hi;
    p.turn = twofold_difference(to.phase, from->phase);
    w->here = to;
    return p;
}

static bool is_fast(const piece *p)
{
    return p->kind == WAVY_PIECE && fabs(p->turn.hi) >= FAST_TURN;
}

/* Whether the next piece would be fast but for a singularity that is hidden. */
static bool is_calm(const walk *w)
{
    return w->damping > 0 &&
           fabs(w->here.slope) * reach_within(w, &w->here, 1, &w->wavy) >= FAST_TURN;
}

/* The logarithm of the amplitude over the slope. */
static double log_term(const filon_problem *problem, const cut *at)
{
    filon_complex factor = kernel_of(problem)->factor(problem, at->d, at->r);
    double powers[][2] = {{at->from_low, problem->ends[0]},
                          {at->to_high, problem->ends[1]},
                          {at->r.hi, kernel_power(problem)}};
    double sum = log(fabs(factor.re) + fabs(factor.im)) - log(fabs(at->slope));
    for (int i = 0; i < 3; i++)
        sum += powers[i][1] != 0 ? powers[i][1] * log(powers[i][0]) : 0;
    return sum;
}

/* From the end of a fast piece to that of the last one that follows it with nothing in the way.
 * False if there is none. */
static bool leap(walk *w)
{
    cut landing = w->here;
    while (room_left(w) > 0) {
        bool calm = is_calm(w);
        piece p = regular_piece(w);
        if (!is_fast(&p) && !calm)
            break;
        if (w->measuring)
            w->passed = fmax(w->passed, log_term(&w->problem, &p.origin));
        if (is_fast(&p)) {
            w->pending = p;
            w->pending.wanted = END_TERM;
            landing = w->here;
        }
    }
    w->here = landing;
    return w->pending.wanted == END_TERM;
}

/* False if the wave is too slow. A higher order reaches farther from the piece, where the
 * amplitude's polynomial grows, so it needs a greater turn. */
static bool find_ray(const walk *w, const cut *stop, double direction, piece *p)
{
    twofold_real order = order_at(w, stop);
    double length = direction * reach(w, stop, direction, &w->wavy);
    double least = order.hi > 1 ? FAST_TURN * order.hi * order.hi : FAST_TURN;
    if (!(order.hi > 0 && order.hi <= HIGHEST_RAY_ORDER && fabs(w->problem.k * length) >= least))
        return false;
    *p = (piece){RAY_PIECE, START_TERM, *stop, length, twofold_exact_product(w->problem.k, length),
                 order};
    return true;
}

/* From here to the next stop by their two rays, the second of which is left pending. */
static bool take_rays(walk *w, piece *p)
{
    if (w->problem.wavenumber != 0 || w->problem.offset != 0 || !find_ray(w, &w->here, 1, p) ||
        !find_ray(w, &w->last, -1, &w->pending))
        return false;
    w->pending.wanted = END_TERM;
    if (w->measuring) {
        cut passed[] = {cut_beyond(w, &w->here, p->length / 2),
                        cut_beyond(w, &w->here, room_left(w) / 2),
                        cut_beyond(w, &w->last, w->pending.length / 2)};
        for (int i = 0; i < 3; i++)
            w->passed = fmax(w->passed, log_term(&w->problem, &passed[i]));
    }
    w->here = w->last;
    return true;
}

static void aim_at_next_stop(walk *w)
{
    const filon_problem *problem = &w->problem;
    bool before_alpha = w->has_point && problem->offset == 0 && w->here.d < 0;
    w->stop = before_alpha ? fmin(problem->alpha, problem->b) : problem->b;
    w->last = cut_at(w, twofold_of(w->stop));
}

bool filon_walk_next(walk *w, piece *p)
{
    if (w->pending.wanted == END_TERM) {
        *p = w->pending;
        w->pending.wanted = BOTH_TERMS;
        return true;
    }
    if (w->leaving) {
        cut stop = w->here;
        if (stop.to_high == 0)
            return false;
        aim_at_next_stop(w);
        if (take_rays(w, p))
            return true;
        w->leaving = false;
        if (is_singular(w, &w->last))
            w->last = cut_beyond(w, &w->last, singular_length(w, &w->last, -1));
        if (is_singular(w, &stop)) {
            double length = singular_length(w, &stop, 1);
            w->here = length < room_left(w) ? cut_beyond(w, &stop, length) : w->last;
            *p = singular_piece(w, &stop, &w->here);
            return true;
        }
    }
    if (room_left(w) > 0) {
        *p = regular_piece(w);
        p->wanted = is_fast(p) && leap(w) ? START_TERM : BOTH_TERMS;
        return true;
    }
    w->here = cut_at(w, twofold_of(w->stop));
    w->leaving = true;
    if (!is_singular(w, &w->here))
        return filon_walk_next(w, p);
    *p = singular_piece(w, &w->here, &w->last);
    return true;
}

/* The problem with a < b. An alpha on the line that is too close to an end to put nodes between
 * them moves there; a check refuses that, but a panel of a valid problem can have it. */
static filon_problem ascending(const filon_problem *problem)
{
    filon_problem up = *problem;
    if (problem->b < problem->a) {
        up.a = problem->b, up.b = problem->a;
        up.ends[0] = problem->ends[1], up.ends[1] = problem->ends[0];
    }
    if (!filon_kernel_has_point(problem) ||
        (up.offset == 0 && fabs(up.alpha - up.a) < FILON_MIN_GAP))
        up.alpha = up.a;
    else if (up.offset == 0 && fabs(up.alpha - up.b) < FILON_MIN_GAP)
        up.alpha = up.b;
    return up;
}

/* Where d/r = -k/wavenumber. For a larger k the roots lie beyond the branch points of r. */
static double stationary_point(const filon_problem *problem)
{
    double k = problem->k, w = problem->wavenumber;
    if (!is_curved(problem) || !(fabs(k) < w))
        return NAN;
    return -k / (sqrt(w - k) * sqrt(w + k)) * fabs(problem->offset);
}

/* The path around alpha + i offset has its saddle where the wave is down by offset sqrt(k^2 - w^2).
 * T_N takes its own frequency from k, and a high power makes up for some of the rest. */
static double damping_of(const filon_problem *up, size_t N)
{
    if (!(up->offset != 0 && up->alpha > up->a && up->alpha < up->b))
        return 0;
    double k = fabs(up->k) - (double)N / (sqrt(up->alpha - up->a) * sqrt(up->b - up->alpha));
    if (!(k > up->wavenumber))
        return 0;
    double damping = fabs(up->offset) * sqrt(k - up->wavenumber) * sqrt(k + up->wavenumber) -
                     1.5 * total_power(up);
    return damping >= LEAST_DAMPING ? damping : 0;
}

bool filon_walk_start(walk *w, const filon_problem *problem, size_t N, bool measuring)
{
    w->problem = ascending(problem);
    w->has_point = filon_kernel_has_point(problem);
    w->damping = damping_of(&w->problem, N);
    w->pending.wanted = BOTH_TERMS;
    w->passed = -INFINITY;
    w->measuring = measuring;
    w->stationary = stationary_point(problem);
    w->smooth = limits_for(problem, N, SMOOTH);
    w->wavy = limits_for(problem, N, is_curved(problem) ? CURVED : WAVY);
    w->singular = limits_for(problem, N, SINGULAR);
    w->here = cut_at(w, twofold_of(w->problem.a));
    w->leaving = true;
    return problem->wavenumber * filon_greatest_radius(&w->problem) <= 2 * FILON_MAX_PHASE;
}

/* Every piece but a few is at least as long as a wavy one may be, which takes it from a distance u
 * from a singularity to (1 + 2/(c + 1)) u or more, or back. The grading ends at the singular pieces
 * or at the offset, and at a stationary point where the phase has stopped turning. */
double filon_most_pieces(const filon_problem *problem, size_t N)
{
    filon_problem up = ascending(problem);
    allowance allowed = is_curved(&up) ? CURVED : WAVY;
    double c = clearance_for(&up, allowed), width = up.b - up.a;
    double rate = fabs(up.k) + up.wavenumber, squared = (double)N * (double)N;
    double finest = fmin(width / squared, 1 / rate), folds = 0;
    int end_sides = (up.ends[0] != 0) + (up.ends[1] != 0);
    if (filon_kernel_has_point(&up)) {
        double to_a = hypot(up.alpha - up.a, up.offset), to_b = hypot(up.alpha - up.b, up.offset);
        finest = fmin(finest, fmin(to_a > 0 ? to_a : width, to_b > 0 ? to_b : width));
        folds = 2 * fmax(0, log(width) - log(up.offset != 0 ? fabs(up.offset) : finest));
    }
    folds += end_sides * (log(width) - log(finest));
    if (!isnan(stationary_point(&up)))
        folds += log1p(rate * width);
    return 8 + M_PI * (double)N / allowed.radians + (folds + 4 * log(c)) / log1p(2 / (c + 1));
}
