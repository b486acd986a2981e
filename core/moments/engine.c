/* The moments in lanes. This file is compiled once for each ENGINE, with its LANES and flags. */
#include "engine.h"

#include "pole.h"

#ifndef ENGINE
#define ENGINE filon_engine_scalar
#endif

static size_t work_bytes(size_t N)
{
    return work_rows(N) * (2 * sizeof(clanes) + sizeof(lanes)) + 2 * sizeof(clanes);
}

/* The sizes that only the moments of pole.h have, in each lane. */
typedef struct {
    bool present;
    lanes parts, local;
} pole_sizes;

INLINE lanes size_of(clanes z)
{
    return magnitude(z.re) + magnitude(z.im);
}

/* Oscillation leaves a window of width 2/k to count, which may be the one nearest to the pole. */
INLINE void measure_pole(const frame *fr, const pole *z, const filon_problem *problems,
                         size_t count, bool logarithmic, pole_sizes *sizes)
{
    lanes share = 1 / larger(magnitude(fr->kappa), splat(1));
    lanes C = size_of(z->C0[0]) + size_of(z->C0[1]) + 4 * z->decay * z->shrink * share;
    /* The rounding of r turns the wave at the pole, for as many rows as r^n lasts. */
    lanes rows = 1 / larger(share, 1 - z->decay);
    C *= choose(z->two_sided, 1 + rows / 4, splat(1));
    lanes L = magnitude(z->L_top) + magnitude(z->L_bottom);
    lanes window = magnitude(fr->top.x - fr->bottom.x) * share;
    *sizes = (pole_sizes){true, logarithmic ? (L + C) * window / 2 : C, splat(0)};
    leave_lanes();
    for (size_t i = 0; i < count && i < LANES; i++) {
        double width = LANE(window, i), r = fmax(filon_least_radius(&problems[i]), width / 4);
        LANE(sizes->local, i) =
            logarithmic ? width * fmax(LANE(L, i) / 2, 2 * fabs(log(r))) : width / r;
    }
    sizes->local = choose(fr->scale == 0, splat(0), sizes->local);
}

/* Out of line, to leave the registers to the plain logarithm. */
__attribute__((noinline)) static void moments_by_pole(frame *fr, recurrence *rec,
                                                      const filon_problem *problems, size_t count,
                                                      size_t N, clanes *x, pole_sizes *sizes)
{
    pole z;
    bool logarithmic = kernel_of(problems)->recurrence == LOGARITHMIC_RECURRENCE;
    pole_load(&z, fr, problems, count, N, logarithmic);
    measure_pole(fr, &z, problems, count, logarithmic, sizes);
    if (logarithmic) {
        offset_logarithmic_moments(fr, rec, &z, N, x);
    } else {
        pole_moments(fr, rec, &z, N, x);
        fr->scale = choose(fr->scale == 0, splat(0), fr->parity); /* dx/(x - z) = dt/(t - s) */
    }
}

/* Returns the moments of the frame, which live in `work`. */
static const clanes *frame_moments(frame *fr, const filon_problem *problems, size_t count, size_t N,
                                   void *work, pole_sizes *sizes)
{
    frame_load(fr, problems, count);
    size_t rows = work_rows(N);
    clanes *x = work;
    recurrence rec = {.kappa = fr->kappa, .y = x + rows + 2, .r = (lanes *)(x + 2 * rows + 2)};
    kernel_recurrence kind = kernel_of(problems)->recurrence;
    sizes->present = false;
    if (kind == POLE_RECURRENCE || fr->off_line) {
        moments_by_pole(fr, &rec, problems, count, N, x, sizes);
    } else if (kind == LOGARITHMIC_RECURRENCE) {
        logarithmic_moments(fr, &rec, N, x);
    } else {
        recurrence_plan(&rec, 0, (ptrdiff_t)N);
        plain_moments(fr, &rec, x);
    }
    return x;
}

/* |sin(N theta)| for tau = cos(theta), by repeated squaring of exp(i theta). */
INLINE lanes off_node(const frame *fr, size_t N)
{
    mask inside = fr->gap > 0;
    clanes power = {splat(1), splat(0)};
    clanes base =
        c_choose(inside, (clanes){fr->tau, root(magnitude(fr->gap * (2 - fr->gap)))}, power);
    for (; N > 0; N /= 2, base = c_mul(base, base))
        if (N % 2)
            power = c_mul(power, base);
    return magnitude(power.im);
}

INLINE void measure(const frame *fr, const clanes *x, const pole_sizes *more, size_t count,
                    size_t N, moment_sizes *sizes)
{
    lanes largest = N % 2 ? splat(0) : size_of(x[N]), sum = largest;
    for (size_t n = 0; n < N; n += 2) {
        lanes even = size_of(x[n]), odd = size_of(x[n + 1]);
        largest = larger(largest, larger(even, odd));
        sum += even + odd;
    }
    largest *= magnitude(fr->scale);
    sum *= magnitude(fr->scale);
    lanes off = off_node(fr, N);
    for (size_t i = 0; i < count && i < LANES; i++)
        sizes[i] = (moment_sizes){LANE(largest, i), LANE(sum, i), LANE(off, i), 0, 0};
    for (size_t i = 0; more->present && i < count && i < LANES; i++) {
        sizes[i].parts = LANE(more->parts, i);
        sizes[i].local = LANE(more->local, i);
    }
}

static size_t moments(const filon_problem *problems, size_t count, size_t N, void *work,
                      filon_complex *rows, moment_sizes *sizes)
{
    frame fr;
    pole_sizes more;
    const clanes *x = frame_moments(&fr, problems, count, N, work, &more);
    lanes odd_scale = fr.scale * fr.parity;
    for (size_t n = 0; n <= N; n++) {
        /* Adding zero turns -0 into 0. */
        clanes moment = c_scale_add(n & 1 ? odd_scale : fr.scale, x[n], c_zero());
        for (size_t i = 0; i < count && i < LANES; i++)
            rows[i * (N + 1) + n] = (filon_complex){LANE(moment.re, i), LANE(moment.im, i)};
    }
    if (sizes)
        measure(&fr, x, &more, count, N, sizes);
    leave_lanes();
    return count;
}

INLINE clanes add_term(clanes sum, filon_complex c, clanes x)
{
    return c_add(sum, c_mul((clanes){splat(c.re), splat(c.im)}, x));
}

static void integrals(const filon_problem *problems, size_t count, size_t N, void *work,
                      const filon_complex *coefficients, filon_complex *values, moment_sizes *sizes)
{
    frame fr;
    pole_sizes more;
    const clanes *x = frame_moments(&fr, problems, count, N, work, &more);
    clanes even = N % 2 ? c_zero() : add_term(c_zero(), coefficients[N], x[N]), odd = c_zero();
    for (size_t n = N + N % 2; n > 0; n -= 2) { /* small terms first */
        odd = add_term(odd, coefficients[n - 1], x[n - 1]);
        even = add_term(even, coefficients[n - 2], x[n - 2]);
    }
    clanes sum = c_scale_add(fr.scale, c_scale_add(fr.parity, odd, even), c_zero());
    for (size_t i = 0; i < count && i < LANES; i++)
        values[i] = (filon_complex){LANE(sum.re, i), LANE(sum.im, i)};
    measure(&fr, x, &more, count, N, sizes);
    leave_lanes();
}

const engine ENGINE = {LANES, work_bytes, moments, integrals};
