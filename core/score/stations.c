/* A term's whole integrand at a panel's sites, as an amplitude and a phase. The phases of f, of the
 * kernel and of exp(ikx) are added in pairs of doubles, so that they can cancel. */
#include "stations.h"

#include "mesh/tail.h"

/* The relative error of a product of pairs. */
static const double TWOFOLD_ROUNDING = 0x1p-103;
/* Between two nodes, a double zero makes log |y| stray by more than this. */
static const double STRAY = 0.5;

filon_complex filon_turn(twofold_real phase)
{
    if (phase.hi == 0 || !isfinite(phase.hi + phase.lo))
        return (filon_complex){phase.hi == 0, 0};
    filon_complex rest = fabs(phase.lo) < 1e-9 ? (filon_complex){1, phase.lo}
                                               : (filon_complex){cos(phase.lo), sin(phase.lo)};
    return times((filon_complex){cos(phase.hi), sin(phase.hi)}, rest);
}

twofold_real filon_frequency(const mesh *m, const task *t, const term *own)
{
    if (own->rate.hi == 0)
        return twofold_of(m->f->own_phase ? 0 : t->problem.k);
    return twofold_sum(twofold_of(t->problem.k), own->rate);
}

/* What the series makes of a sample that is not finite. */
static filon_complex patched_value(const panel *p, const series *s, size_t j)
{
    const filon_complex *c = s->coefficients;
    filon_complex sum = {0, 0};
    for (size_t n = 0; n <= p->N && !is_tail(&p->region); n++) {
        double T = cos(M_PI * (double)(n * j % (2 * p->N)) / (double)p->N);
        sum = (filon_complex){sum.re + T * c[n].re, sum.im + T * c[n].im};
    }
    return sum;
}

/* These two return the error that they add to the slope. */
static long double add_bend(stations *out, size_t j, const bend *b, double factor)
{
    twofold_real phase = twofold_product(twofold_of(factor), b->phase);
    out->phases[j] = twofold_sum(out->phases[j], phase);
    out->slopes[j] += factor * b->slope;
    out->phase_errors[j] += fabs(factor) * b->error + TWOFOLD_ROUNDING * fabs(phase.hi);
    return fabsl(factor * b->slope) * (b->slope_blur + LDBL_EPSILON);
}

static double add_kernel(stations *out, size_t j, kernel_wave k, bool on_line)
{
    out->values[j] = times(out->values[j], k.amplitude);
    out->errors[j] =
        out->errors[j] * size_of(k.amplitude) + 2 * DBL_EPSILON * size_of(out->values[j]);
    out->largest_kernel = greater(size_of(k.amplitude), out->largest_kernel);
    if (k.phase.hi == 0)
        return 0;
    out->phases[j] = twofold_sum(out->phases[j], k.phase);
    out->slopes[j] += k.slope;
    out->phase_errors[j] += TWOFOLD_ROUNDING * fabs(k.phase.hi);
    return on_line ? 0 : DBL_EPSILON * fabs(k.slope);
}

void filon_stations(const mesh *m, const task *t, const panel *p, const series *s, bool with_kernel,
                    stations *out)
{
    const region *r = &p->region;
    const term *own = &s->term;
    double measured =
        !m->f->bounds_errors && s->shape == RESOLVED ? s->spectrum.level * sqrt((double)p->N) : 0;
    twofold_real frequency = filon_frequency(m, t, own), alpha = offset_of(r, t->alpha);
    double blur = own->rate_error + TWOFOLD_ROUNDING * fabs(frequency.hi);
    with_kernel &= t->has_point;
    charge(m->meter, (double)p->N * (with_kernel && t->problem.wavenumber > 0 ? 600 : 150));
    out->count = p->N + 1;
    out->factor = filon_turn(twofold_product(frequency, r->origin));
    out->largest_kernel = with_kernel ? 0 : 1;
    for (size_t j = 0; j <= p->N; j++) {
        twofold_real offset = p->offsets[j];
        bool known = is_finite(own->amplitudes[j]) && own->errors[j] < DBL_MAX;
        out->values[j] = known ? own->amplitudes[j] : patched_value(p, s, j);
        out->errors[j] = greater(known ? own->errors[j] : 0, measured);
        out->phases[j] = frequency.hi == 0 ? frequency : twofold_product(frequency, offset);
        out->slopes[j] = (long double)frequency.hi + frequency.lo;
        out->phase_errors[j] = blur * (fabs(r->origin.hi) + fabs(offset.hi));
        long double slope_error =
            own->rate_error + (frequency.lo != 0) * LDBL_EPSILON * fabs(frequency.hi);
        if (own->curved)
            slope_error += add_bend(out, j, &own->bends[j], m->f->own_phase ? t->problem.k : 1);
        if (with_kernel)
            slope_error +=
                add_kernel(out, j, filon_kernel_at(&t->problem, twofold_difference(offset, alpha)),
                           t->problem.offset == 0);
        if (is_tail(r) && j >= LEAST_RUNGS && !(size_of(out->values[j]) < DBL_MAX)) {
            out->count = j; /* the kernel has overflowed, and the ladder ends here */
            break;
        }
        out->slope_blurs[j] =
            slope_error == 0 ? 0 : lesser((double)(slope_error / fabsl(out->slopes[j])), 1);
        if (r->spread != SPREAD_EVENLY)
            out->slopes[j] *= fabs(offset.hi);
        if (isinf(out->slopes[j]))
            out->slopes[j] = copysignl(LDBL_MAX, out->slopes[j]);
    }
}

bool filon_kernel_is_near(const task *t, const region *r)
{
    if (!t->has_point)
        return false;
    twofold_real alpha = offset_of(r, t->alpha);
    double gap = 0;
    for (int end = LOW; end <= HIGH; end++)
        if (isfinite(r->ends[end].hi))
            gap = greater((end == LOW ? -1 : 1) * twofold_difference(alpha, r->ends[end]).hi, gap);
    double distance = greater(gap, fabs(t->problem.offset));
    if (r->spread == SPREAD_EVENLY)
        return distance < width_of(r) / 16;
    return distance < fabs(alpha.hi) / (gap == 0 || is_tail(r) ? 1.01 : 16);
}

bool filon_is_steady(size_t count, const double *t, const double *logs, size_t j)
{
    size_t a = j == 0 ? 1 : j - 1, b = j == 0 ? 2 : j + 1 == count ? j - 2 : j + 1;
    return fabs(logs[j] - (logs[a] + (logs[b] - logs[a]) * (t[j] - t[a]) / (t[b] - t[a]))) <= STRAY;
}
