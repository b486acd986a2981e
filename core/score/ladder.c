/* The integral over a tail, of G(t) exp(i phase(t)) for t from 0 to infinity.
 *
 * Grading alone cannot get it: x^-0.99 keeps a thousandth of its integral below 1e-300, and
 * sin(x)/x never gets small. So it comes from a law that the rungs follow, or by parts, whichever
 * has the smaller error. By parts gives i G/S at the start, for a phase whose slope S grows and
 * never comes near 0. */
#include "ladder.h"

#include "mesh/policy.h"

/* By parts needs a slope of this many radians for each unit of t. */
static const double FAST = 2;
/* The power series of a wave that turns by less than this loses less than a digit. */
static const double SLOW_WAVE = 2.5;

/* Whether a slope outgrows every power at rung j, as that of cosh(x) does. Its logarithm is then
 * far from straight; but before a stationary point it would bend the other way. */
static bool soars(const ladder *d, const double *logs, size_t j)
{
    size_t b = j == 0 ? 1 : j + 1 == d->count ? j - 1 : j;
    double before = (logs[b] - logs[b - 1]) / (d->t[b] - d->t[b - 1]);
    double after = (logs[b + 1] - logs[b]) / (d->t[b + 1] - d->t[b]);
    return !d->rippled && before > 4 && (after > 1.05 * before || logs[b + 1] > log(DBL_MAX));
}

/* The next term is q'/S, with q = G/S. A gap on which the slope is slow or unsteady may hold a
 * stationary point. */
static score by_parts(const ladder *d, const stations *at, double direction)
{
    const long double *S = at->slopes;
    double log_sizes[MAX_RUNGS], log_slopes[MAX_RUNGS], q[MAX_RUNGS], error = 0, last_part = 0;
    bool good[MAX_RUNGS], fast = false, starts_fast = false;
    for (size_t j = 0; j < d->count; j++) {
        log_sizes[j] = log(d->sizes[j]);
        log_slopes[j] = log_of_size(S[j]);
        q[j] = (double)(d->sizes[j] / fabsl(S[j]));
    }
    for (size_t j = 0; j < d->count; j++)
        good[j] = fabsl(S[j]) >= FAST && at->slope_blurs[j] < 0.5 &&
                  (soars(d, log_slopes, j) || (filon_is_steady(d->count, d->t, log_slopes, j) &&
                                               filon_is_steady(d->count, d->t, log_sizes, j)));
    for (size_t j = 0; j + 1 < d->count; j++) {
        bool was_fast = fast, known = at->slope_blurs[j] + at->slope_blurs[j + 1] < 0.5;
        fast = good[j] && good[j + 1] && (S[j] < 0) == (S[j + 1] < 0);
        starts_fast |= fast && j == 0;
        double twist = carg(as_complex(at->values[j + 1]) / as_complex(at->values[j]));
        double fall = (log_sizes[j] - log_slopes[j]) - (log_sizes[j + 1] - log_slopes[j + 1]);
        double rate = (fabs(fall) + fabs(twist)) / (d->t[j + 1] - d->t[j]);
        last_part =
            fast ? 3 * (1 + rate) * (double)fmaxl(q[j] / fabsl(S[j]), q[j + 1] / fabsl(S[j + 1]))
                 : 2 * mass_between(d, j) * (known ? share_let_through(S[j], S[j + 1]) : 1);
        error += last_part + (j > 0 && fast != was_fast ? 2 * q[j] : 0);
    }
    /* q must fall to 0, at least like t^-0.2. */
    size_t last = d->count - 1, before = rung_near(d, 0.55, last - 1);
    if (!(q[last] <= q[before] * pow(d->t[before] / d->t[last], 0.2)))
        error = INFINITY;
    if (!starts_fast)
        return (score){.reducible = error + (fast ? 0 : last_part)};
    double blur = at->slope_blurs[0] + lesser(at->phase_errors[0], 2) + 4 * DBL_EPSILON;
    double inverse = (double)(direction / S[0]);
    return (score){as_parts(I * d->G[0] * inverse), error + (fast ? 0 : last_part),
                   q[0] * blur + d->size_noise[0] * fabs(inverse), .mass = 0};
}

/* A phase that is linear in the offset, as k x is, needs no fitting. */
static void set_up(ladder *d, const panel *p, const stations *at, bool at_pole)
{
    d->count = at->count;
    d->rippled = p->form.plan.rippled;
    double wave = twofold_difference(at->phases[0], at->phases[d->count - 1]).hi;
    bool linear = fabsl(fabsl(at->slopes[0]) - fabs(wave)) < 0.1 * fabs(wave);
    linear = linear && fabsl(at->slopes[d->count - 1]) < 0.1 * fabs(wave);
    d->too_fast = linear && fabs(wave) > SLOW_WAVE;
    d->wave = linear && !d->too_fast && !at_pole ? wave : 0;
    for (size_t j = 0; j < d->count; j++) {
        twofold_real turn = twofold_difference(at->phases[j], at->phases[0]);
        double complex amplitude = as_complex(at->values[j]);
        d->t[j] = fabs(log(p->offsets[j].hi / p->offsets[0].hi));
        if (d->wave != 0)
            turn = twofold_sum(turn, twofold_of(-d->wave * expm1(-d->t[j])));
        d->sizes[j] = modulus_of(amplitude);
        d->size_noise[j] = at->errors[j] + DBL_EPSILON * d->sizes[j];
        d->noise[j] = d->size_noise[j] + d->sizes[j] * lesser(at->phase_errors[j], 2);
        d->G[j] = amplitude * as_complex(filon_turn(turn));
        d->turned[j] = turn.hi;
    }
}

/* Whether G still moves at the last rung much as 1/t does, whose integral diverges. */
static bool creeps(const ladder *d)
{
    size_t c = d->count - 1, b = rung_near(d, 0.55, c - 1), a = b > 1 ? rung_near(d, 0.3, b) : 0;
    if (a == 0 || a >= b)
        return false;
    double share = (1 / d->t[b] - 1 / d->t[c]) / (1 / d->t[a] - 1 / d->t[b]);
    return modulus_of(d->G[b] - d->G[c]) - 2 * (d->noise[b] + d->noise[c]) >
           0.7 * share * modulus_of(d->G[a] - d->G[b]);
}

/* With a pole at the limit, G tends to a constant. The finite part is the integral of the rest, and
 * that constant times the logarithm of the start. A formula's constant is judged by its own size,
 * so that a faint divergence cannot pass for rounding. */
static score take_out_pole(const mesh *m, ladder *d, const panel *p)
{
    size_t last = d->count - 1;
    while (m->f->bounds_errors && last > FIRST_RUNGS &&
           d->noise[last] > 2 * d->noise[last - 1] + modulus_of(d->G[last - 1] - d->G[last - 2]))
        last--; /* back out of the noise */
    double complex limit = d->G[last];
    double unsettled = modulus_of(limit - d->G[last + 1 < d->count ? last - 1 : last - 2]);
    double largest = 0, noise = d->noise[last];
    for (size_t j = last + 1; j < d->count; j++)
        unsettled = greater(modulus_of(d->G[j] - limit) - d->noise[j] + d->noise[last], unsettled);
    last = d->count - 1;
    for (size_t j = 0; j <= last; j++)
        largest = greater(d->sizes[j], largest);
    double scale = m->f->bounds_errors ? modulus_of(limit) : largest;
    double drift = m->f->bounds_errors ? 1e-4 : lesser(1e-5 * (d->t[last] - d->t[last - 2]), 1e-3);
    if (!(unsettled <= drift * scale) || scale == 0 || (m->f->bounds_errors && creeps(d)))
        return (score){0};
    double tolerance = SAME_LIMIT * scale;
    if (m->f->bounds_errors)
        tolerance = lesser(noise, tolerance);
    unsettled += 2 * DBL_EPSILON * modulus_of(limit);
    for (size_t j = 0; j <= last; j++) {
        d->G[j] -= limit;
        d->size_noise[j] = d->noise[j] += unsettled;
        d->sizes[j] = modulus_of(d->G[j]);
        d->sizes[j] = d->sizes[j] > d->noise[j] ? d->sizes[j] : 0;
        d->turned[j] = 0;
    }
    double length = log(fabs(start_of_tail(&p->region)));
    return (score){as_parts(limit * length), 0,
                   4 * unsettled * (fabs(length) + lesser(d->t[last], 40)),
                   .residue = as_parts(limit), .residue_error = tolerance + 4 * unsettled};
}

/* Whether a pole at a tail's limit is to be given its finite part. */
static bool may_take_pole(const mesh *m, const task *t, const region *r)
{
    if (goes_outward(r))
        return false;
    if (filon_kernel_has_pole(&t->problem) && offset_of(r, t->alpha).hi == 0)
        return true;
    return m->options->principal && m->f->search && is_inside(m, r->origin);
}

/* Even panels suit a linear phase that turns, since they have exact moments. */
static advice how_to_peel(const mesh *m, const task *t, const panel *p, const term *own)
{
    double frequency = fabs(filon_frequency(m, t, own).hi), start = fabs(start_of_tail(&p->region));
    double turn = (frequency + t->problem.wavenumber) * start;
    if (own->curved || turn < 2 || (goes_outward(&p->region) && frequency * start > 1e13))
        return (advice){PEEL, 0};
    bool resonant = fabs(frequency - t->problem.wavenumber) * start < 2;
    return goes_outward(&p->region) ? (advice){resonant ? PEEL : PEEL_EVENLY, 0}
                                    : (advice){PEEL_EVENLY, greater(log(turn), 1)};
}

score filon_score_tail(const mesh *m, const task *t, const panel *p, const series *s)
{
    const region *r = &p->region;
    const term *own = &s->term;
    if (filon_kernel_is_near(t, r))
        return (score){.reducible = INFINITY, .advice = how_to_peel(m, t, p, own)};
    stations at;
    ladder d;
    filon_stations(m, t, p, s, true, &at);
    bool at_pole = may_take_pole(m, t, r);
    set_up(&d, p, &at, at_pole);
    if (d.count < LEAST_RUNGS) { /* f is of no use here, which matters unless it has died out */
        bool ended =
            d.count > 0 && is_finite(own->amplitudes[0]) && d.sizes[0] <= 1e3 * d.size_noise[0];
        return (score){.irreducible = ended ? (d.sizes[0] + d.noise[0]) / SLOWEST_RATE : INFINITY};
    }
    score pole = at_pole ? take_out_pole(m, &d, p) : (score){0};
    if (at_pole && pole.residue_error == 0)
        set_up(&d, p, &at, false);

    bool contradicted;
    score out = filon_score_by_laws(&d, p->lineage.horizon_noise > 0, &contradicted);
    bool diverges = !(out.reducible < DBL_MAX);
    if (fabsl(at.slopes[d.count - 1]) >= FAST && at.slope_blurs[d.count - 1] < 0.5 &&
        pole.residue_error == 0) {
        /* The slopes are for rising x. */
        score other = by_parts(&d, &at, limit_end(r) == HIGH ? 1 : -1);
        bool credible = m->policy->is_free_of_ripple(m, p, (double)at.slopes[0]);
        diverges &= !(other.reducible < DBL_MAX) || (!credible && !m->policy->may_hide);
        other.mass = out.mass;
        if (credible && other.reducible + other.irreducible < out.reducible + out.irreducible)
            out = other;
        contradicted &= !(other.reducible < DBL_MAX);
    }
    out.advice = how_to_peel(m, t, p, own);
    if (m->policy->seek_noise && contradicted && !p->lineage.noise_sought)
        out.advice.action = SEEK_NOISE;
    else if (diverges)
        out = (score){.irreducible = INFINITY};

    filon_complex factor = times(at.factor, filon_turn(at.phases[0]));
    out.value =
        times(factor, (filon_complex){out.value.re + pole.value.re, out.value.im + pole.value.im});
    if (all_real(d.count - 1, at.values) && factor.im == 0 && at.slopes[0] == 0)
        out.value.im = 0;
    out.irreducible += pole.irreducible;
    out.residue = times(factor, pole.residue);
    out.residue_error = pole.residue_error;
    return out;
}
