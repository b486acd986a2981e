/* A binary tree of blocks over the pieces. Where the rest of the integrand is smooth across a
 * block, its few weights stand for all the pieces in it, as in the fast multipole method with
 * Chebyshev interpolation (Fong and Darve, J. Comput. Phys. 228, 2009). An integral then costs
 * O(log(count) + k (b - a)), and a Kramers-Kronig transform at every knot O(count log(count)).
 *
 * A block gathers the moments of point masses against T_n: Gauss's nodes in its pieces, or the
 * nodes of its two halves. Both are exact. */
#include "spline.h"

#include "base/locks.h"

static gauss_grid grids[ENVELOPE_NODES];

static void tabulate_grids(void)
{
    for (size_t count = 1; count <= ENVELOPE_NODES; count++)
        for (size_t j = 0; j < count; j++) {
            gauss_grid *g = &grids[count - 1];
            long double t = cosl(acosl(0) * (long double)(2 * j + 1) / (long double)count);
            long double T = 1, before = t;
            g->t[j] = (double)t;
            for (size_t n = 0; n < count; n++) {
                long double next = 2 * t * T - before;
                g->T[n][j] = (double)T;
                before = T, T = next;
            }
        }
}

const gauss_grid *filon_gauss_grid(size_t count)
{
    static atomic_bool done;
    run_once(&done, tabulate_grids);
    return &grids[count - 1];
}

/* Gauss-Legendre, exact for a cubic times T_15: the positive nodes, and their weights. */
enum { HALF_RULE = 5 };
static const double LEGENDRE[HALF_RULE][2] = {{0.14887433898163121088, 0.29552422471475287017},
                                              {0.43339539412924719080, 0.26926671930999635509},
                                              {0.67940956829902440623, 0.21908636251598204400},
                                              {0.86506336668898451073, 0.14945134915058059315},
                                              {0.97390652851717172008, 0.06667134430868813759}};

/* A part of a block, in the block's t. `share` is its half-width, and its share of the mean. */
typedef struct {
    double centre, share;
} part;

static part part_of(const double *x, size_t first, size_t end, size_t from, size_t to)
{
    double width = x[end] - x[first], share = (x[to] - x[from]) / width;
    return (part){2 * ((x[from] - x[first]) / width) + share - 1, share};
}

/* The moments, kept apart for each node until the block is done, so that the loops are vectors. */
typedef struct {
    double re[BLOCK_NODES][BLOCK_NODES], im[BLOCK_NODES][BLOCK_NODES]; /* [n][node] */
} moment_sums;

static inline void add_masses(moment_sums *restrict moments, size_t count, const double *t,
                              const double complex *masses)
{
    for (size_t j = 0; j < count; j++) {
        double T = 1, before = t[j], re = creal(masses[j]), im = cimag(masses[j]);
#pragma GCC unroll 16
        for (size_t n = 0; n < BLOCK_NODES; n++) {
            double next = 2 * t[j] * T - before;
            moments->re[n][j] += T * re;
            moments->im[n][j] += T * im;
            before = T, T = next;
        }
    }
}

static void add_piece(moment_sums *moments, const cubic *piece, part p)
{
    double t[2 * HALF_RULE];
    double complex masses[2 * HALF_RULE];
    for (size_t j = 0; j < 2 * (size_t)HALF_RULE; j++) {
        double node = j % 2 ? LEGENDRE[j / 2][0] : -LEGENDRE[j / 2][0];
        t[j] = p.centre + p.share * node;
        masses[j] = p.share * LEGENDRE[j / 2][1] / 2 * cubic_at(piece, node);
    }
    add_masses(moments, 2 * (size_t)HALF_RULE, t, masses);
}

static void add_half(moment_sums *moments, const piece_block *half, part p, const gauss_grid *g)
{
    double t[BLOCK_NODES];
    double complex masses[BLOCK_NODES];
    for (size_t j = 0; j < BLOCK_NODES; j++) {
        t[j] = p.centre + p.share * g->t[j];
        masses[j] = p.share * half->weights[j];
    }
    add_masses(moments, BLOCK_NODES, t, masses);
}

/* The block of this span from piece `first`. `lower` is the level below, unless there is none. */
static piece_block condense(const curve *s, size_t first, size_t span, const piece_block *lower)
{
    const gauss_grid *g = filon_gauss_grid(BLOCK_NODES);
    size_t end = first + span < s->pieces ? first + span : s->pieces, step = lower ? span / 2 : 1;
    moment_sums moments = {{{0}}, {{0}}};
    piece_block made = {{0}, 0};
    for (size_t i = first; i < end; i += step) {
        part p = part_of(s->x, first, end, i, i + step < end ? i + step : end);
        if (lower) {
            add_half(&moments, &lower[i / step], p, g);
        } else {
            cubic piece = piece_of(s, i);
            add_piece(&moments, &piece, p);
        }
        made.doubt += p.share * (lower ? lower[i / step].doubt : s->knots[i].doubt);
    }
    for (size_t n = BLOCK_NODES; n-- > 0;) {
        filon_complex moment = {0, 0};
        for (size_t j = 0; j < BLOCK_NODES; j++)
            moment.re += moments.re[n][j], moment.im += moments.im[n][j];
        double complex coefficient = (n ? 2.0 : 1.0) / BLOCK_NODES * as_complex(moment);
        for (size_t j = 0; j < BLOCK_NODES; j++)
            made.weights[j] += g->T[n][j] * coefficient;
    }
    return made;
}

void filon_condense_blocks(const curve *s)
{
    piece_block *next = s->blocks;
    const piece_block *lower = NULL;
    for (size_t span = BLOCK_PIECES; span <= top_span(s->pieces); span *= 2) {
        const piece_block *level = next;
        for (size_t first = 0; first < s->pieces; first += span)
            *next++ = condense(s, first, span, lower);
        lower = level;
    }
}
