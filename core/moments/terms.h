/* The rule on one piece: its nodes, and at each the weight times all of the integrand but T_n.
 *
 * A node is a step from the piece's origin, and every distance and phase is the origin's plus a
 * change that is formed without cancellation. On a wavy piece with a curved phase, the phase is the
 * variable of integration, so that an error in a node moves the amplitude alone. */
#ifndef FILON_TERMS_H
#define FILON_TERMS_H

#include "far.h"
#include "special/special.h"
#include "weights.h"

typedef struct {
    nodal step; /* x less the origin */
    nodal re, im;
    lanes size; /* that the rounding errors go with, spread over the lanes */
} terms;

/* r(origin + step) = r + cosine step + bend, and the derivative of the bend. */
typedef struct {
    lanes bend, slope;
} bending;

/* With c = d/r, s = offset/r and e = step/r, Lagrange's identity gives the bend as r s^2 e^2 over
 * hypot(c + e, s) + 1 + c e. No piece is so long that 1 + c e is negative. */
INLINE bending bending_at(const cut *origin, double offset, lanes step)
{
    double c = origin->d / origin->r.hi, s = offset / origin->r.hi;
    lanes e = step / origin->r.hi, ratio = root((c + e) * (c + e) + s * s);
    lanes per_step = s * s * e / (ratio + 1 + c * e);
    return (bending){per_step * step, (s * s - c * per_step) * e / ratio};
}

/* The steps where the phase has made the given shares of its turn, by Newton's method. Returns the
 * derivative of the step in the share, in lengths. */
INLINE lanes invert_phase(const filon_problem *problem, const piece *p, lanes share, lanes *step)
{
    /* The slope varies by a factor of 2 at most, so five steps are enough; the error that is left
     * is the square of the last change. */
    lanes change = splat(INFINITY);
    for (int left = 8;; left--) {
        bending b = bending_at(&p->origin, problem->offset, *step);
        lanes slope = p->origin.slope + problem->wavenumber * b.slope;
        if (!left || !any(magnitude(change) > 1e-8 * p->length))
            return p->turn.hi / (slope * p->length);
        change =
            (p->origin.slope * *step + problem->wavenumber * b.bend - share * p->turn.hi) / slope;
        *step -= change;
    }
}

INLINE twofold_real half_turn(const piece *p)
{
    return (twofold_real){p->turn.hi / 2, p->turn.lo / 2};
}

/* exp(i (phase + change)) */
INLINE clanes wave_at(twofold_real phase, lanes change)
{
    twofold sum = exact_sum(splat(phase.hi), change);
    return cis((twofold){sum.hi, sum.lo + phase.lo});
}

INLINE void scale_terms(terms *t, int v, clanes by)
{
    clanes product = c_mul((clanes){t->re.v[v], t->im.v[v]}, by);
    t->re.v[v] = product.re;
    t->im.v[v] = product.im;
}

/* Sets the terms to the wave in the middle, for Filon's weights, and may move the nodes. */
INLINE void start_wavy(const filon_problem *problem, const legendre_rule *rule, const piece *p,
                       terms *t)
{
    clanes middle = wave_at(twofold_sum(p->origin.phase, half_turn(p)), splat(0));
    for (int v = 0; v < NODE_VECTORS; v++) {
        lanes stretch = splat(1);
        if (is_curved(problem))
            stretch = invert_phase(problem, p, load(rule->nodes, v), &t->step.v[v]);
        t->re.v[v] = stretch * middle.re;
        t->im.v[v] = stretch * middle.im;
    }
}

INLINE lanes size_of_terms(const terms *t)
{
    lanes size = splat(0);
    for (int v = 0; v < NODE_VECTORS; v++)
        size += magnitude(t->re.v[v]) + magnitude(t->im.v[v]);
    return size;
}

/* Filon's weights gather at the ends, where the amplitude may vanish. Its roundings do not, so the
 * result is a size for those. */
INLINE lanes finish_wavy(const legendre_rule *rule, const piece *p, terms *t)
{
    lanes size = size_of_terms(t) * (2 / (PIECE_NODES * fabs(p->turn.hi)));
    nodal re, im;
    wavy_weights(rule, half_turn(p), p->wanted, &re, &im);
    for (int v = 0; v < NODE_VECTORS; v++)
        scale_terms(t, v, (clanes){re.v[v], im.v[v]});
    return size;
}

/* Sets the terms to the weights times the wave. */
INLINE void start_direct(const filon_problem *problem, const piece *p, const nodal *weights,
                         const nodal *bend, terms *t)
{
    for (int v = 0; v < NODE_VECTORS; v++) {
        lanes turn = p->origin.slope * t->step.v[v] + problem->wavenumber * bend->v[v];
        clanes term = c_scale(weights->v[v], wave_at(p->origin.phase, turn));
        t->re.v[v] = term.re;
        t->im.v[v] = term.im;
    }
}

/* Sets the terms to the weights of a ray times the wave at its stop. Unless it is NULL,
 * `logarithmic` gets what B needs on top of those, as in singular_weights. */
INLINE void start_ray(const legendre_rule *rule, const piece *p, terms *t, terms *logarithmic)
{
    static const double EULER_GAMMA = 0.57721566490153286;
    double order = p->order.hi, turn = p->turn.hi, quarter = copysign(M_PI_2, turn);
    leave_lanes();
    /* The integral of the weight function is Gamma(order) (-i turn)^-order. */
    double log_turn = log(fabs(turn));
    double size = order == 1 ? 1 / fabs(turn) : tgamma(order) * pow(fabs(turn), -order);
    double digamma = order == 1 || !logarithmic ? -EULER_GAMMA : (double)filon_digamma(order);
    size *= 1 - p->order.lo * log_turn - order * p->turn.lo / turn;
    twofold_real angle =
        twofold_product(p->order, (twofold_real){quarter, copysign(6.123233995736766e-17, turn)});
    clanes whole = c_scale(splat(size), wave_at(twofold_sum(p->origin.phase, angle), splat(0)));

    ray_weights(rule, order, turn, false, &t->re, &t->im);
    if (logarithmic)
        ray_weights(rule, order, turn, true, &logarithmic->re, &logarithmic->im);
    for (int v = 0; v < NODE_VECTORS; v++) {
        if (logarithmic) {
            clanes factor = {digamma - log_turn - load(rule->log_nodes, v), splat(quarter)};
            clanes part = c_mul(factor, (clanes){t->re.v[v], t->im.v[v]});
            logarithmic->re.v[v] += part.re;
            logarithmic->im.v[v] += part.im;
            scale_terms(logarithmic, v, whole);
        }
        scale_terms(t, v, whole);
    }
}

/* From r = 0, all of r counts as bend. */
INLINE void find_bends(const filon_problem *problem, const piece *p, const terms *t, nodal *bend)
{
    for (int v = 0; v < NODE_VECTORS; v++)
        bend->v[v] = problem->offset != 0
                         ? bending_at(&p->origin, problem->offset, t->step.v[v]).bend
                     : p->origin.r.hi == 0 ? magnitude(t->step.v[v])
                                           : splat(0);
}

/* The kernel's factor at d = x - alpha. */
INLINE clanes factor_at(const filon_problem *problem, lanes d, twofold r)
{
    const kernel_row *kernel = kernel_of(problem);
    lanes z = problem->wavenumber * r.hi;
    if (kernel->form == UNIT_FACTOR)
        return (clanes){splat(1), splat(0)};
    if (kernel->form == LOG_FACTOR)
        return (clanes){2 * log_abs(r), splat(0)};
    if (kernel->form == HANKEL0_FACTOR && !any(z < FAR_ARGUMENT))
        return far_amplitude(0, z);
    if (kernel->form == HANKEL1_FACTOR && !any(z < FAR_ARGUMENT))
        return c_scale(r.hi, far_amplitude(1, z));
    double at[3][LANES], re[LANES], im[LANES];
    memcpy(at[0], &d, sizeof d);
    memcpy(at[1], &r.hi, sizeof d);
    memcpy(at[2], &r.lo, sizeof d);
    leave_lanes();
    for (int j = 0; j < LANES; j++) {
        filon_complex value = kernel->factor(problem, at[0][j], (twofold_real){at[1][j], at[2][j]});
        re[j] = value.re;
        im[j] = value.im;
    }
    return (clanes){load(re, 0), load(im, 0)};
}

/* Multiplies the terms by the kernel's factor. `rise` gets r less the origin's. */
INLINE void apply_factor(const filon_problem *problem, const cut *origin, const nodal *bend,
                         terms *t, nodal *rise)
{
    double cosine = origin->r.hi == 0 ? 0 : origin->d / origin->r.hi;
    for (int v = 0; v < NODE_VECTORS; v++) {
        rise->v[v] = cosine * t->step.v[v] + bend->v[v];
        twofold r = exact_sum(splat(origin->r.hi), rise->v[v] + origin->r.lo);
        scale_terms(t, v, factor_at(problem, origin->d + t->step.v[v], r));
    }
}

/* Adds B times its weights, which have exp(ikx) in them, on a piece that starts from r = 0. */
INLINE void add_logarithmic_part(const filon_problem *problem, const terms *weights, terms *t)
{
    nodal re, im;
    leave_lanes();
    for (int j = 0; j < PIECE_NODES; j++) {
        filon_complex B = kernel_of(problem)->logarithmic_part(problem, fabs(t->step.at[j]));
        re.at[j] = B.re;
        im.at[j] = B.im;
    }
    for (int v = 0; v < NODE_VECTORS; v++) {
        clanes term =
            c_mul((clanes){re.v[v], im.v[v]}, (clanes){weights->re.v[v], weights->im.v[v]});
        t->re.v[v] += term.re;
        t->im.v[v] += term.im;
    }
}

/* mantissa 2^exponent. A product of powers can be in range where its factors are not. */
typedef struct {
    double mantissa;
    int exponent;
} scale;

INLINE void scale_by_power(scale *s, double x, double power)
{
    int exponent;
    double mantissa = frexp(x, &exponent);
    twofold_real binades = twofold_exact_product(exponent, power);
    double whole = floor(binades.hi);
    s->mantissa *= pow(mantissa, power) * exp2((binades.hi - whole) + binades.lo);
    s->exponent += (int)whole;
}

/* (distance + sign change)^power: the constant part goes to `s`, and the logarithm of the rest is
 * added to `growth`. At distance 0 the weights have that rest already. */
INLINE void gather_power(const piece *p, double power, double distance, double sign,
                         const nodal *change, nodal *growth, scale *s)
{
    if (power == 0)
        return;
    leave_lanes();
    scale_by_power(s, distance > 0 ? distance : fabs(p->length), power);
    for (int v = 0; distance > 0 && v < NODE_VECTORS; v++)
        growth->v[v] += power * log_abs(exact_sum(splat(1), sign * change->v[v] / distance));
}

/* Multiplies the terms by the length and by the three powers. */
INLINE void apply_powers(const filon_problem *problem, const piece *p, const nodal *rise, terms *t)
{
    scale s = {fabs(p->length), 0};
    if (problem->ends[0] != 0 || problem->ends[1] != 0 || kernel_power(problem) != 0) {
        nodal growth = {0}; /* a few units at most, by the clearance of a piece */
        s.mantissa = frexp(s.mantissa, &s.exponent);
        gather_power(p, problem->ends[0], p->origin.from_low, 1, &t->step, &growth, &s);
        gather_power(p, problem->ends[1], p->origin.to_high, -1, &t->step, &growth, &s);
        gather_power(p, kernel_power(problem), p->origin.r.hi, 1, rise, &growth, &s);
        s.mantissa = ldexp(s.mantissa, s.exponent / 2);
        for (int v = 0; v < NODE_VECTORS; v++) {
            lanes factor = exponential(growth.v[v]);
            t->re.v[v] *= factor;
            t->im.v[v] *= factor;
        }
    }
    double rest = s.exponent ? ldexp(1, s.exponent - s.exponent / 2) : 1;
    for (int v = 0; v < NODE_VECTORS; v++) {
        t->re.v[v] = t->re.v[v] * s.mantissa * rest;
        t->im.v[v] = t->im.v[v] * s.mantissa * rest;
    }
}

/* The finite part of the integral of 1/u over a piece at a pole. Between the ends, the two sides
 * cancel in any unit of length, and one of their own size costs no digits. */
INLINE double log_length(const piece *p)
{
    double unit = fmin(p->origin.from_low, p->origin.to_high);
    return log(fabs(p->length) / (unit > 0 ? unit : 1));
}

/* Sets the terms to Gauss's weights, or a product rule's, times the wave. `logarithmic` is as for a
 * ray. */
INLINE void start_slow(const filon_problem *problem, const legendre_rule *rule, const piece *p,
                       const nodal *bend, terms *t, terms *logarithmic)
{
    nodal weights, for_logarithm;
    for (int v = 0; v < NODE_VECTORS; v++) {
        weights.v[v] = load(rule->analysis[0], v);
        for_logarithm.v[v] = splat(0);
    }
    if (p->kind == SINGULAR_PIECE && p->order.hi == 0)
        pole_weights(rule, log_length(p), &weights);
    else if (p->kind == SINGULAR_PIECE)
        singular_weights(rule, p->order.hi, &weights, &for_logarithm);
    start_direct(problem, p, &weights, bend, t);
    for (int v = 0; logarithmic && v < NODE_VECTORS; v++) {
        clanes term =
            c_scale(for_logarithm.v[v], wave_at(p->origin.phase, problem->k * t->step.v[v]));
        logarithmic->re.v[v] = term.re;
        logarithmic->im.v[v] = term.im;
    }
}

/* `problem` is the walk's. */
INLINE void terms_of(const filon_problem *problem, const legendre_rule *rule, const piece *p,
                     terms *t)
{
    nodal bend, rise;
    terms of_logarithm;
    terms *logarithmic =
        p->kind != WAVY_PIECE && p->origin.r.hi == 0 && kernel_of(problem)->logarithmic_part
            ? &of_logarithm
            : NULL;
    for (int v = 0; v < NODE_VECTORS; v++)
        t->step.v[v] = p->length * load(rule->nodes, v);
    if (p->kind == WAVY_PIECE)
        start_wavy(problem, rule, p, t);
    find_bends(problem, p, t, &bend);
    if (p->kind == RAY_PIECE)
        start_ray(rule, p, t, logarithmic);
    else if (p->kind != WAVY_PIECE)
        start_slow(problem, rule, p, &bend, t, logarithmic);
    apply_factor(problem, &p->origin, &bend, t, &rise);
    if (logarithmic)
        add_logarithmic_part(problem, logarithmic, t);
    apply_powers(problem, p, &rise, t);
    t->size = p->kind == WAVY_PIECE ? finish_wavy(rule, p, t) : splat(0);
    t->size += size_of_terms(t);
}

#endif
