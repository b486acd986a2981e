/* Laws for the rungs of a tail, in its depth t:
 *
 *     nothing    the value is 0, and the error the mass
 *     one power  c exp(-lambda t), where lambda is complex for a phase like log(x)
 *     two        a sum of two, by Prony's method. That takes in a power times log(x), a power times
 *                1 + b x, and a power times cos(w log(x))
 *     slow       c (t + t0)^-s, as for 1/(x log(x)^2)
 *
 * A law is fitted to the first rungs, and every deeper rung that departs from it counts as error.
 * What lies beyond the last rung is judged by how the last three fall: if they do not, or fall like
 * 1/t, the integral diverges. */
#include "ladder.h"

/* What happens in a narrower gap than this shows at the rungs beside it. */
static const double WIDE_GAP = 20;
/* A law's own rounding excuses a departure of at most this part. That rounding grows with its rate,
 * and one that is fitted to a linear phase far down has a rate of 1e15: no rung could refute it. */
static const double MOST_EXCUSED = 1e-3;

/* exp(-mean t) (start cosh(spread t) + rise sinh(spread t)/spread); or with an order,
 * start (1 + t/scale)^-order. */
typedef struct {
    double complex mean, spread, start, rise;
    double order, scale;
} law;

/* For numbers of ordinary size, without the care for overflow that makes C's own slow. */
static double complex inverse_of(double complex z)
{
    return conj(z) / (creal(z) * creal(z) + cimag(z) * cimag(z));
}

static double complex law_at(const law *l, double t)
{
    double complex z = l->spread * t;
    if (l->order != 0)
        return l->start * pow(1 + t / l->scale, -l->order);
    if (l->spread == 0 && l->rise == 0)
        return l->start * cexp(-l->mean * t);
    if (taxicab(z) < 1e-3)
        return cexp(-l->mean * t) * (l->start * (1 + z * z / 2 * (1 + z * z / 12)) +
                                     l->rise * t * (1 + z * z / 6 * (1 + z * z / 20)));
    double complex slow = cexp(z - l->mean * t), fast = cexp(-z - l->mean * t);
    return l->start * (slow + fast) / 2 + l->rise * (slow - fast) * inverse_of(2 * l->spread);
}

/* With the ladder's wave put back, by its power series. */
static double complex law_integral(const ladder *d, const law *l)
{
    if (l->order != 0)
        return l->start * l->scale / (l->order - 1);
    double complex sum = 0, factor = d->wave == 0 ? 1 : cexp(-I * d->wave);
    for (int n = 0; taxicab(factor) > DBL_EPSILON / 4; n++) {
        double complex mean = l->mean + n;
        sum += factor * (l->start * mean + l->rise) *
               inverse_of((mean - l->spread) * (mean + l->spread));
        factor *= I * d->wave / (n + 1);
    }
    return sum;
}

static double slowest_rate(const law *l)
{
    return l->order != 0 ? (l->order - 1) / l->scale : creal(l->mean) - fabs(creal(l->spread));
}

/* Through the first rung and rung `far`. G may differ a little from the ladder's own. */
static law one_power(const ladder *d, const double complex *G, size_t far)
{
    double complex unturned = G[far] / G[0] * cexp(-I * d->turned[far]);
    return (law){-(clog(unturned) + I * d->turned[far]) / d->t[far], .start = G[0]};
}

/* Through the even rungs, with one power taken out so that the roots are near 1. */
static law two_powers(const ladder *d, const double complex *G, size_t far)
{
    law base = one_power(d, G, far);
    double step = d->t[far] / 3;
    double complex h[4];
    for (size_t i = 0; i < 4; i++)
        h[i] = G[EVEN_RUNGS[i]] / law_at(&base, d->t[EVEN_RUNGS[i]]);
    double complex determinant = h[1] * h[1] - h[0] * h[2];
    double complex sum = (h[1] * h[2] - h[0] * h[3]) / determinant;
    double complex root = csqrt((h[2] * h[2] - h[1] * h[3]) / determinant);
    root =
        creal(root * conj(sum)) < 0 && modulus_of(root - 1) > modulus_of(root + 1) ? -root : root;
    double complex spread = cacosh(sum / (2 * root)),
                   sine = spread == 0 ? 1 : csinh(spread) / spread;
    return (law){base.mean - clog(root) / step,
                 spread / step,
                 G[0],
                 G[0] * (h[1] / root - sum / (2 * root)) / (sine * step),
                 0,
                 0};
}

/* Through the first rung, rung `far` and the last. The ratio of the two falls rises with the scale.
 */
static law slow_power(const ladder *d, const double complex *G, size_t far)
{
    size_t last = d->count - 1;
    double whole = log(modulus_of(G[0]) / modulus_of(G[last]));
    double ratio = whole / log(modulus_of(G[0]) / modulus_of(G[far])), low = 1e-3, high = 1e6;
    for (int i = 0; i < 64; i++) {
        double scale = sqrt(low * high);
        *(log1p(d->t[last] / scale) < ratio * log1p(d->t[far] / scale) ? &low : &high) = scale;
    }
    return (law){.start = G[0], .order = whole / log1p(d->t[last] / low), .scale = low};
}

/* How |G| fades beyond the last rung. */
typedef struct {
    double depth;   /* its integral there, over its last value; INFINITY if that diverges */
    double surplus; /* the part of that which no exponential would have */
} fading;

/* If |G| goes like t^-s, the depth over which it falls by e grows like t/s. What has sunk into its
 * noise is taken to have ended. */
static fading fading_of(const ladder *d)
{
    const double *y = d->sizes;
    size_t c = d->count - 1, b = rung_near(d, 0.55, c - 1), a = b > 1 ? rung_near(d, 0.3, b) : 0;
    if (y[c] <= 2 * d->size_noise[c])
        return (fading){1, 0};
    double fall = log(y[b] / y[c]), blur = d->size_noise[b] / y[b] + d->size_noise[c] / y[c];
    double earlier = (d->t[b] - d->t[a]) / log(y[a] / y[b]), later = (d->t[c] - d->t[b]) / fall;
    double growth =
        earlier > 0 ? (later * (1 - blur / fall) - earlier) / ((d->t[c] - d->t[a]) / 2) : 0;
    if (!(fall > 2 * blur && later < 1e7 && growth < 0.9))
        return (fading){INFINITY, INFINITY};
    double depth = growth > 0 ? (later + growth * (d->t[c] - d->t[b])) / (1 - growth) : later;
    /* A slower part may have taken over in the last gap. */
    double local = (d->t[c] - d->t[c - 1]) / (fabs(log(y[c - 1] / y[c])) + 4 * blur);
    if (!d->rippled && local > 300 * later)
        return (fading){INFINITY, INFINITY};
    depth = d->rippled ? depth : greater(local, depth);
    return (fading){depth, depth - later};
}

/* Deep down, a peak can lie between two rungs that show only its feet. This is its greatest mass,
 * unless a law with this error has foretold those feet. */
static double mass_of_peaks(const ladder *d, double error)
{
    const double *y = d->sizes, *t = d->t;
    double mass = 0;
    for (size_t j = 1; j + 2 < d->count; j++) {
        double gap = t[j + 1] - t[j];
        if (error < 1e-6 * mass_between(d, j) ||
            !(y[j] > y[j - 1] + d->size_noise[j] && y[j + 2] < y[j + 1]))
            continue;
        double rise = log(y[j] / y[j - 1]) / (t[j] - t[j - 1]);
        double fall = log(y[j + 1] / y[j + 2]) / (t[j + 2] - t[j + 1]);
        if (rise + fall < DBL_MAX)
            mass += gap * y[j] * exp(rise * (log(y[j + 1] / y[j]) + fall * gap) / (rise + fall));
    }
    return mass;
}

static double mass_of(const ladder *d, double rest)
{
    double last = d->sizes[d->count - 1], mass = last > 0 ? 2 * last * rest : 0;
    for (size_t j = 0; j + 1 < d->count; j++)
        mass += mass_between(d, j);
    return mass;
}

/* The error that the rungs show. *deep is the part of it that comes from well below the start. */
static double departure_from(const ladder *d, const law *l, fading rest, double *deep)
{
    double size = modulus_of(law_integral(d, l)), rate = modulus_of(l->mean);
    double sum = 0, nearest = 0, latest = 0;
    size_t last = d->count - 1;
    double seen = d->t[last];
    *deep = 0;
    for (size_t j = 1; j <= last; j++) {
        double complex expected = law_at(l, d->t[j]);
        double rounding = lesser(4 * DBL_EPSILON * (1 + l->order + rate * d->t[j]), MOST_EXCUSED);
        double miss =
            modulus_of(d->G[j] - expected) - d->noise[j] - rounding * modulus_of(expected);
        if (miss <= 0)
            continue;
        double part = 2 * miss * (d->t[j < last ? j + 1 : j] - d->t[j - 1]);
        if (d->t[j] - d->t[j - 1] > WIDE_GAP && miss > modulus_of(expected) / 10)
            part += 2 * d->sizes[j - 1] / slowest_rate(l); /* it may fail just past the last rung */
        sum += part;
        *deep += j > FIRST_RUNGS + 1 ? part : 0;
        if (j <= FIRST_RUNGS)
            nearest = greater(miss / greater(d->sizes[j], modulus_of(expected)), nearest);
        if (l->order != 0) {
            latest = greater(miss / d->sizes[j] * d->sizes[last], latest);
        } else if (j + 2 > last || d->noise[last] > miss) { /* which could hide it further down */
            latest = miss;
            seen = d->t[j];
        }
    }
    /* Four rungs were fitted, so a departure can go on growing like t^4. */
    double depth = greater(rest.depth, 1 / slowest_rate(l)), reach = 1 + 2 * depth / seen;
    double beyond = latest > 0 ? latest * greater(1 / SLOWEST_RATE, 4 * depth * pow(reach, 4)) : 0;
    beyond += l->order != 0 ? 0 : 2 * d->sizes[last] * rest.surplus;
    *deep += beyond;
    return sum + 2 * nearest * size + beyond;
}

typedef law fit(const ladder *d, const double complex *G, size_t far);

static size_t rungs_of(fit *fitted)
{
    return fitted == two_powers ? 4 : fitted == slow_power ? 3 : 2;
}

/* What the noise in the rungs of a fit can do to its integral. */
static double noise_of_law(const ladder *d, fit *fitted, size_t far, double complex value)
{
    size_t own[] = {0, far, d->count - 1};
    double complex moved[MAX_RUNGS];
    memcpy(moved, d->G, d->count * sizeof *moved);
    double noise = 4 * DBL_EPSILON * modulus_of(value);
    for (size_t i = 0; i < rungs_of(fitted); i++) {
        size_t j = fitted == two_powers ? EVEN_RUNGS[i] : own[i];
        moved[j] *= 1 + d->noise[j] / d->sizes[j];
        law other = fitted(d, moved, far);
        noise += modulus_of(law_integral(d, &other) - value);
        moved[j] = d->G[j];
    }
    return noise;
}

/* The share of the integral that a departure could have, if noise hid it at every rung. It starts
 * like t^fitted, for a law through that many rungs. */
static double hidden_by_noise(const ladder *d, const law *l, size_t fitted)
{
    double least = 1, depth = 1 / slowest_rate(l);
    for (size_t j = FIRST_RUNGS; j < d->count; j++) {
        double growth = fitted == 2 ? 16 : 1; /* a parabola stays this near to its chord */
        for (size_t i = 0; i < fitted; i++)
            growth *= 1 + depth / d->t[j];
        least = d->sizes[j] > 0 ? lesser(d->noise[j] / d->sizes[j] * growth, least) : 0;
    }
    return least;
}

/* Replaces *best if the law has the smaller error. */
static void try_law(const ladder *d, fit *fitted, size_t far, fading rest, score *best,
                    double *deep)
{
    law l = fitted(d, d->G, far);
    if (!(slowest_rate(&l) > 0))
        return;
    double own_deep, error = departure_from(d, &l, rest, &own_deep);
    if (!(error < best->reducible + best->irreducible))
        return;
    double complex value = law_integral(d, &l);
    double noise = noise_of_law(d, fitted, far, value) +
                   hidden_by_noise(d, &l, rungs_of(fitted)) * modulus_of(value);
    if (error + noise < best->reducible + best->irreducible) {
        *best = (score){as_parts(value), error, noise, .mass = best->mass};
        *deep = own_deep;
    }
}

/* The rungs of an f that oscillates are as good as random, and the first few may all be small. The
 * deeper ones then tell its size, and its rate of decay is plain from afar. */
static double mass_under_envelope(const ladder *d)
{
    size_t last = d->count - 1, erratic = 0;
    while (last > 0 && d->sizes[last] == 0)
        last--;
    for (size_t j = 1; j < last; j++)
        erratic += d->sizes[j] * d->sizes[j] > 0 &&
                   log(d->sizes[j + 1] / d->sizes[j]) / (d->t[j + 1] - d->t[j]) >
                       log(d->sizes[j] / d->sizes[j - 1]) / (d->t[j] - d->t[j - 1]) + 0.3;
    size_t middle = last / 2;
    double rate = log(d->sizes[middle] / d->sizes[last]) / (d->t[last] - d->t[middle]), start = 0;
    for (size_t j = 0; j <= middle && erratic > 0 && rate > 0; j++)
        start = greater(d->sizes[j] * exp(lesser(rate * d->t[j], 30)), start);
    return start > 0 ? start * (1 + 1 / rate) : 0;
}

score filon_score_by_laws(const ladder *d, bool noisy, bool *contradicted)
{
    fading rest = fading_of(d);
    double mass = mass_of(d, rest.depth), deep = 0;
    for (size_t j = FIRST_RUNGS; j + 1 < d->count; j++)
        deep += 2 * mass_between(d, j);
    deep = mass < DBL_MAX ? deep : mass;
    score best = {.reducible = 2 * mass, .mass = mass};
    if (mass < DBL_MAX && d->sizes[0] > 0 && !d->too_fast) {
        /* The longest baseline on which the tail still has weight, and little noise. */
        size_t far = EVEN_RUNGS[2];
        while (far + 3 < d->count && d->sizes[far + 1] > d->sizes[0] / 20 &&
               d->noise[far + 1] / d->sizes[far + 1] < 4 * d->noise[0] / d->sizes[0])
            far++;
        try_law(d, one_power, far, rest, &best, &deep);
        if (best.reducible > best.irreducible)
            try_law(d, two_powers, EVEN_RUNGS[3], rest, &best, &deep);
        if (rest.surplus > rest.depth / 50 && d->wave == 0)
            try_law(d, slow_power, rung_near(d, 0.3, d->count - 2), rest, &best, &deep);
    }
    if (d->rippled && best.reducible > 1e-3 * size_of(best.value)) {
        double envelope = mass_under_envelope(d);
        best.reducible = greater(2 * envelope, best.reducible);
        best.mass = greater(envelope, best.mass);
    }
    best.reducible += mass_of_peaks(d, best.reducible);
    double error = best.reducible + best.irreducible;
    double fixed = noisy ? (error <= 9 * best.irreducible ? error : best.irreducible)
                         : lesser(best.irreducible, 64 * DBL_EPSILON * size_of(best.value));
    best.reducible = error - fixed;
    best.irreducible = fixed;
    *contradicted = !(deep < 0.2 * best.reducible) && best.reducible > 0;
    return best;
}
