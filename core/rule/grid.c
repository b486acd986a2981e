/* Nodes, and the cosine transform as one complex FFT of the even extension. FFTW's own REDFT00 is
 * ten times slower at awkward N, and would need two passes for complex data. */
#include "grid.h"

#include "base/scratch.h"
#include "planner.h"

#include <math.h>

void filon_grid_free(grid *g)
{
    if (g)
        filon_plan_free(g->plan);
    free(g);
}

/* As sines, which are symmetric and accurate near 0, and in long double, so that 1/2 is exact. */
static void fill_cosines(size_t N, double *cosines)
{
    static const long double HALF_PI = 1.570796326794896619231321691639751442L;
    for (size_t j = 0; 2 * j <= N; j++) {
        double x = (double)sinl(HALF_PI * (long double)(N - 2 * j) / (long double)N);
        cosines[N - j] = -x;
        cosines[j] = x;
    }
}

grid *filon_grid_create(size_t N)
{
    grid *g = malloc(sizeof *g + (N + 1) * sizeof(double));
    if (!g)
        return NULL;
    *g = (grid){.N = N, .users = 1};
    scratch space;
    if (scratch_open(&space, transform_bytes(N))) {
        fftw_complex *in = scratch_take(&space, transform_bytes(N));
        g->plan = filon_plan_create((int)(2 * N), in, transforms_in_place(N) ? in : in + 2 * N);
    }
    scratch_close(&space);
    if (!g->plan) {
        free(g);
        return NULL;
    }
    fill_cosines(N, g->cosines);
    return g;
}

void filon_grid_nodes(const grid *g, double a, double b, double *nodes)
{
    /* The centre keeps its rounding error, which would otherwise shift all the nodes one way. */
    double h = (b - a) / 2, centre = a / 2 + b / 2;
    double lost = fabs(a) > fabs(b) ? (a / 2 - centre) + b / 2 : (b / 2 - centre) + a / 2;
    double low = a < b ? a : b, high = a < b ? b : a;
    for (size_t j = 1; j < g->N; j++) {
        double x = centre + (h * g->cosines[j] + lost);
        x = x > low ? x : low;
        nodes[j] = x < high ? x : high;
    }
    nodes[0] = b;
    nodes[g->N] = a;
}

/* Writes the even extension of scale * in. */
static void extend(size_t N, const void *in, filon_dtype dtype, double scale,
                   filon_complex *extended)
{
    const double *x = in;
    const filon_complex *z = in;
    for (size_t j = 0; j <= N; j++) {
        filon_complex value = dtype == FILON_REAL ? (filon_complex){x[j], 0} : z[j];
        value = (filon_complex){scale * value.re, scale * value.im};
        extended[j] = extended[j > 0 ? 2 * N - j : 0] = value;
    }
}

void filon_grid_transform(const grid *g, const void *in, filon_dtype dtype, filon_complex *buffer,
                          filon_complex *out)
{
    /* Most of 1/N is applied first, as an exact power of two, so that the sums cannot overflow. */
    size_t N = g->N, power = 4;
    while (power < 4 * N)
        power *= 2;
    bool real = dtype == FILON_REAL || all_real(N, in);
    extend(N, in, dtype, 1 / (double)power, buffer);
    filon_complex *sums = transforms_in_place(N) ? buffer : buffer + 2 * N;
    fftw_execute_dft(g->plan, (fftw_complex *)buffer, (fftw_complex *)sums);

    /* Real data has a real transform, where the FFT leaves rounding errors. Adding 0 clears -0. */
    double re = (double)power / (double)N, im = real ? 0 : re;
    for (size_t n = 1; n < N; n++)
        out[n] = (filon_complex){re * sums[n].re + 0.0, im * sums[n].im + 0.0};
    for (size_t n = 0; n <= N; n += N)
        out[n] = (filon_complex){re / 2 * sums[n].re + 0.0, im / 2 * sums[n].im + 0.0};
}
