/* The integral of a spline against K |x - a|^p |x - b|^q exp(ikx), exact but for rounding.
 *
 * The walk descends the tree of blocks until one has a smooth envelope, or else to the pieces. A
 * piece is a stretch, or several that are graded towards an end with an exponent. On a stretch the
 * cubic times the envelope is a short Chebyshev series, and an engine has its moments. Nearly all
 * stretches leave the engine a plain wave, and those go through its lanes together.
 *
 * The estimate is the sum over the stretches of doubt (doubt.c) times exposure, which is the
 * kernel's size on at most 4/k of the stretch. It counts on no cancellation between them, since
 * there is none when the wave has a whole number of periods in a step. */
#include "envelope.h"

typedef struct {
    filon_problem problem; /* with a < b */
    const curve *curve;
    /* Even steps run from `origin` to `finish`, either way. `blur` is the doubt that the rounding
     * of those knots adds, for each unit that the samples change by in a step. */
    bool even, falling;
    double origin, finish, blur;
    void *work;

    /* The plain stretches that wait for the lanes to fill. */
    size_t waiting, degree;
    filon_problem problems[MAX_LANES];
    double complex series[MAX_LANES][STRETCH_DEGREE + 1];

    double complex sum, carry; /* what the sum's roundings have left out */
    double error;
} tally;

static void add(tally *t, double complex term)
{
    twofold_real re = twofold_exact_sum(creal(t->sum), creal(term));
    twofold_real im = twofold_exact_sum(cimag(t->sum), cimag(term));
    t->sum = complex_of(re.hi, im.hi);
    t->carry += complex_of(re.lo, im.lo);
}

static double knot_at(const tally *t, size_t j)
{
    const curve *s = t->curve;
    if (!t->even)
        return s->x[j];
    return j < s->pieces ? t->origin + (t->finish - t->origin) * ((double)j / (double)s->pieces)
                         : t->finish;
}

/* Adds the integrals of some series of one degree. `sizes` may be NULL. */
static void integrate_series(tally *t, const filon_problem *problems, size_t count, size_t N,
                             double complex (*series)[STRETCH_DEGREE + 1], moment_sizes *sizes)
{
    filon_complex moments[MAX_LANES * (STRETCH_DEGREE + 1)];
    const engine *e = filon_engine_of(problems, count, N);
    for (size_t i = 0; i < count; i += e->width)
        e->moments(problems + i, count - i < e->width ? count - i : e->width, N, t->work,
                   moments + i * (N + 1), sizes);
    for (size_t i = 0; i < count; i++) {
        filon_complex coefficients[STRETCH_DEGREE + 1];
        memcpy(coefficients, series[i], (N + 1) * sizeof *coefficients);
        add(t, as_complex(moments_sum(N, coefficients, moments + i * (N + 1))));
    }
}

static void flush(tally *t)
{
    if (t->waiting > 0)
        integrate_series(t, t->problems, t->waiting, t->degree, t->series, NULL);
    for (size_t i = 0; i < t->waiting; i++)
        memset(t->series[i], 0, (t->degree + 1) * sizeof **t->series);
    t->waiting = t->degree = 0;
}

/* Adds the cubic times the envelope to a series of zeros, by 2 T_m T_n = T_(m+n) + T_|m-n|. Returns
 * the size of the envelope. */
static double expand(const tally *t, const envelope *e, const cubic *s, double complex *series)
{
    if (e->nodes == 0) {
        memcpy(series, s->c, sizeof s->c);
        return 1;
    }
    const gauss_grid *g = filon_gauss_grid(e->nodes);
    double complex values[ENVELOPE_NODES];
    double largest = filon_envelope_values(&t->problem, e, values), scale = 1 / (double)e->nodes;
    for (size_t n = 0; n < e->nodes; n++) {
        double complex half = 0;
        for (size_t j = 0; j < e->nodes; j++)
            half += g->T[n][j] * (values[j] - values[0]);
        half = n ? half * scale : (half * scale + values[0]) / 2;
        for (size_t m = 0; m < 4; m++) {
            double complex product = half * s->c[m];
            series[m + n] += product;
            series[m > n ? m - n : n - m] += product;
        }
    }
    return largest;
}

/* A piece, where it lies in the problem. */
typedef struct {
    cubic cubic;
    double low, high, doubt;
} placed_piece;

static double complex derivative_at(const cubic *s, double t)
{
    return s->c[1] + 4 * t * s->c[2] + (12 * t * t - 3) * s->c[3];
}

static cubic restricted(const placed_piece *p, double low, double high)
{
    if (low == p->low && high == p->high)
        return p->cubic;
    const cubic *s = &p->cubic;
    double width = p->high - p->low, share = (high - low) / width;
    double from = 2 * ((low - p->low) / width) - 1, to = 1 - 2 * ((p->high - high) / width);
    return hermite(cubic_at(s, from), share * derivative_at(s, from), cubic_at(s, to),
                   share * derivative_at(s, to));
}

/* At an end of the interval nothing cancels a singularity's own integral, which the moments show.
 */
static void add_singular(tally *t, const placed_piece *p, const envelope *e, const cubic *s)
{
    double complex series[1][STRETCH_DEGREE + 1] = {{0}};
    double size = expand(t, e, s, series[0]), total = 0;
    moment_sizes sizes;
    integrate_series(t, &e->rest, 1, e->nodes ? e->nodes + 2 : 3, series, &sizes);
    double exposure = filon_exposure(e, p->high - p->low);
    if (e->rest.a == t->problem.a || e->rest.b == t->problem.b)
        exposure = fmax(exposure, sizes.largest);
    for (size_t n = 0; n <= STRETCH_DEGREE; n++)
        total += taxicab(series[0][n]);
    t->error +=
        p->doubt * exposure * size + 16 * DBL_EPSILON * total * (sizes.largest + sizes.parts);
}

static void add_stretch(tally *t, const placed_piece *p, double low, double high)
{
    envelope e = filon_envelope_on(&t->problem, low, high);
    double middle = low + (high - low) / 2;
    if (!e.resolved && fmin(middle - low, high - middle) >= FILON_MIN_WIDTH) {
        add_stretch(t, p, low, middle);
        add_stretch(t, p, middle, high);
        return;
    }
    cubic s = restricted(p, low, high);
    if (filon_kernel_has_point(&e.rest) || !has_recurrence(&e.rest)) {
        add_singular(t, p, &e, &s);
        return;
    }
    double size = expand(t, &e, &s, t->series[t->waiting]);
    size_t degree = e.nodes ? e.nodes + 2 : 3;
    t->error += p->doubt * filon_exposure(&e, p->high - p->low) * size;
    t->degree = degree > t->degree ? degree : t->degree;
    t->problems[t->waiting++] = e.rest;
    if (t->waiting == MAX_LANES)
        flush(t);
}

static void add_piece(tally *t, size_t i)
{
    placed_piece p = {piece_of(t->curve, i), knot_at(t, i + t->falling),
                      knot_at(t, i + !t->falling), t->curve->knots[i].doubt};
    p.doubt += 2 * t->blur * taxicab(p.cubic.c[1]);
    if (t->falling)
        p.cubic.c[1] *= -1, p.cubic.c[3] *= -1;
    /* A sliver that is too thin for the engines goes to its neighbour. */
    double a = t->problem.a, b = t->problem.b;
    double low = p.low - a < FILON_MIN_WIDTH / 2 ? a : b - p.low < FILON_MIN_WIDTH / 2 ? b : p.low;
    double high = b - p.high < FILON_MIN_WIDTH / 2   ? b
                  : p.high - a < FILON_MIN_WIDTH / 2 ? a
                                                     : p.high;
    if (low < high)
        add_stretch(t, &p, low, high);
}

static void add_block(tally *t, const piece_block *b, const envelope *e, size_t pieces)
{
    double complex values[BLOCK_NODES], mean = 0;
    double size = filon_envelope_values(&t->problem, e, values), mass = 0;
    for (size_t j = 0; j < BLOCK_NODES; j++) {
        mean += b->weights[j] * values[t->falling ? BLOCK_NODES - 1 - j : j];
        mass += taxicab(b->weights[j]);
    }
    double width = e->rest.b - e->rest.a;
    add(t, width * mean);
    t->error += (b->doubt + t->blur * mass / (double)pieces) * width * size;
}

/* The block of this span from piece `first`. `level` is the first block of that span. */
static void descend(tally *t, const piece_block *level, size_t span, size_t first)
{
    size_t pieces = t->curve->pieces, end = first + span < pieces ? first + span : pieces;
    double low = knot_at(t, t->falling ? end : first), high = knot_at(t, t->falling ? first : end);
    if (high <= t->problem.a || low >= t->problem.b)
        return;
    bool inside = (low == t->problem.a || low - t->problem.a >= FILON_MIN_WIDTH) &&
                  (high == t->problem.b || t->problem.b - high >= FILON_MIN_WIDTH);
    envelope e;
    if (inside && filon_whole_envelope(&t->problem, low, high, &e)) {
        add_block(t, &level[first / span], &e, end - first);
    } else if (span == BLOCK_PIECES) {
        for (size_t i = first; i < end; i++)
            add_piece(t, i);
    } else {
        for (size_t i = first; i < end; i += span / 2)
            descend(t, level - blocks_across(pieces, span / 2), span / 2, i);
    }
}

filon_integral filon_curve_integral(const curve *s, bool even, const filon_problem *problem,
                                    void *work)
{
    if (problem->a == problem->b)
        return (filon_integral){{0, 0}, 0};
    bool reversed = problem->b < problem->a;
    tally t = {.problem = *problem, .curve = s, .even = even, .work = work};
    if (reversed) {
        t.problem.a = problem->b, t.problem.b = problem->a;
        t.problem.ends[0] = problem->ends[1], t.problem.ends[1] = problem->ends[0];
    }
    if (even) {
        t.falling = reversed, t.origin = problem->a, t.finish = problem->b;
        t.blur = 2 * DBL_EPSILON * (double)s->pieces *
                 (fmax(fabs(problem->a), fabs(problem->b)) / (t.problem.b - t.problem.a));
    }
    descend(&t, s->blocks + blocks_in_all(s->pieces) - 1, top_span(s->pieces), 0);
    flush(&t);
    double complex value = (reversed ? -1 : 1) * (t.sum + t.carry);
    /* Adding zero turns -0 into 0. */
    return (filon_integral){{creal(value) + 0.0, cimag(value) + 0.0},
                            t.error <= DBL_MAX ? t.error : DBL_MAX};
}
