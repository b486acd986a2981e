/* The cubic spline with not-a-knot ends (de Boor, A Practical Guide to Splines, chapter IV).
 *
 * With d_i the slope of chord i, and l and u the shares of steps i and i - 1 in their sum, a
 * continuous second derivative at knot i asks of the slopes m that
 *
 *     l m_(i-1) + 2 m_i + u m_(i+1) = 3 (l d_(i-1) + u d_i).
 *
 * A continuous third derivative at knot 1 takes m_0 out of the first row, and likewise at the other
 * end. What remains is diagonally dominant. Three points give a parabola, and two a line. */
#include "spline.h"

#include "base/environment.h"
#include "base/pages.h"
#include "rule/problem.h"

/* The two chords at an inner knot, and their shares of the width of both. */
typedef struct {
    double complex chord[2];
    double share[2];
} joint;

static joint joint_at(const curve *s, size_t i)
{
    double width = s->x[s->pieces] - s->x[0];
    double before = s->x[i] - s->x[i - 1], after = s->x[i + 1] - s->x[i];
    const knot *at = &s->knots[i];
    return (joint){{(at->y - at[-1].y) * (width / before), (at[1].y - at->y) * (width / after)},
                   {before / (before + after), after / (before + after)}};
}

/* A row of the system: below m_(i-1) + middle m_i + above m_(i+1) = right. */
typedef struct {
    double below, middle, above;
    double complex right;
} equation;

static equation equation_at(const curve *s, size_t i)
{
    joint j = joint_at(s, i);
    double u = j.share[0], l = j.share[1];
    if (s->pieces == 2)
        return (equation){0, 1, 0, l * j.chord[0] + u * j.chord[1]};
    if (i == 1)
        return (equation){0, 1, u, l * l * j.chord[0] + u * (3 - u) * j.chord[1]};
    if (i == s->pieces - 1)
        return (equation){l, 1, 0, l * (3 - l) * j.chord[0] + u * u * j.chord[1]};
    return (equation){l, 2, u, 3 * (l * j.chord[0] + u * j.chord[1])};
}

/* The slope at the end beside an inner knot, on its side 0 or 1. */
static double complex end_slope(const curve *s, size_t inner, int side)
{
    joint j = joint_at(s, inner);
    double complex m = s->knots[inner].slope, outer = j.chord[side];
    if (s->pieces == 2)
        return 2 * outer - m;
    double own = j.share[side], other = j.share[1 - side];
    return ((own + 2) * other * outer + own * own * j.chord[1 - side] - m) / other;
}

/* Elimination without pivoting. The doubts, not yet measured, hold the multipliers. */
static void solve_slopes(const curve *s)
{
    knot *k = s->knots;
    size_t last = s->pieces;
    for (size_t i = 1; i < last; i++) {
        equation e = equation_at(s, i);
        double inverse = 1 / (e.middle - e.below * k[i - 1].doubt);
        k[i].doubt = e.above * inverse;
        k[i].slope = (e.right - e.below * k[i - 1].slope) * inverse;
    }
    for (size_t i = last - 2; i > 0; i--)
        k[i].slope -= k[i].doubt * k[i + 1].slope;
    k[0].slope = end_slope(s, 1, 0);
    k[last].slope = end_slope(s, last - 1, 1);
}

static filon_status check_knots(const double *x, size_t count, filon_fault *fault)
{
    double direction = x[1] < x[0] ? -1 : 1;
    for (size_t j = 0; j < count; j++) {
        fault->index = j;
        if (!(fabs(x[j]) <= FILON_MAX_COORDINATE))
            return FILON_BAD_X;
        if (j > 0 && !(direction * (x[j] - x[j - 1]) >= FILON_MIN_WIDTH))
            return FILON_X_NOT_MONOTONIC;
    }
    fault->index = 0;
    return FILON_OK;
}

static bool is_known(const filon_data *data)
{
    return data && data->size == sizeof *data && !check_samples(data->samples, data->dtype) &&
           data->rows > 0 &&
           (data->interpolation == FILON_CUBIC || data->interpolation == FILON_LINEAR);
}

static double complex sample_at(const filon_data *data, size_t index)
{
    return data->dtype == FILON_REAL ? ((const double *)data->samples)[index]
                                     : as_complex(((const filon_complex *)data->samples)[index]);
}

filon_status filon_data_check(const filon_data *data, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!is_known(data))
        return FILON_BAD_ARGUMENT;
    if (data->count < 2)
        return FILON_TOO_FEW_POINTS;
    if (!filon_spline_bytes(data->count, data->rows))
        return FILON_NO_MEMORY;
    filon_status status = data->x ? check_knots(data->x, data->count, fault) : FILON_OK;
    for (size_t i = 0; !status && i < data->rows * data->count; i++) {
        double complex y = sample_at(data, i);
        if (!isfinite(creal(y)) || !isfinite(cimag(y))) {
            *fault = (filon_fault){.item = i / data->count, .index = i % data->count};
            status = FILON_NOT_FINITE;
        }
    }
    return status;
}

size_t filon_spline_bytes(size_t count, size_t rows)
{
    /* Even two points take under 256 bytes each, so that nothing below can wrap around. */
    if (count < 2 || rows == 0 || count > SIZE_MAX / 512 / rows)
        return 0;
    return sizeof(filon_spline) + count * sizeof(double) +
           rows * (count * sizeof(knot) + blocks_in_all(count - 1) * sizeof(piece_block));
}

static void fit_row(const filon_spline *spline, const filon_data *data, size_t row, bool falling)
{
    curve s = curve_of(spline, row);
    for (size_t j = 0; j <= s.pieces; j++)
        s.knots[j] = (knot){.y = sample_at(data, row * data->count + (falling ? s.pieces - j : j))};
    if (!s.linear)
        solve_slopes(&s);
    filon_measure_doubt(&s);
    filon_condense_blocks(&s);
}

filon_status filon_spline_create(const filon_data *data, filon_spline **spline, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    if (spline)
        *spline = NULL;
    filon_status status = filon_data_check(data, fault);
    if (status || !spline)
        return status ? status : FILON_BAD_ARGUMENT;
    size_t count = data->count, bytes = filon_spline_bytes(count, data->rows);
    filon_spline *made = bytes ? malloc_paged(bytes) : NULL;
    if (!made)
        return FILON_NO_MEMORY;
    *made = (filon_spline){.count = count,
                           .rows = data->rows,
                           .even = !data->x,
                           .linear = data->interpolation == FILON_LINEAR || count == 2,
                           .x = (double *)(made + 1)};
    made->knots = (knot *)(made->x + count);
    made->blocks = (piece_block *)(made->knots + data->rows * count);
    bool falling = data->x && data->x[1] < data->x[0];
    for (size_t j = 0; j < count; j++)
        made->x[j] = data->x ? data->x[falling ? count - 1 - j : j] : (double)j;
    for (size_t row = 0; row < data->rows; row++)
        fit_row(made, data, row, falling);
    *spline = made;
    return FILON_OK;
}

void filon_spline_free(filon_spline *spline)
{
    free(spline);
}
