/* The amplitude of each harmonic: the sum of the slow factors, each times a Fourier coefficient. A
 * coefficient is an integral over one period at k = -n, so the mesh finds the factor's jumps, peaks
 * and singular points, and one mesh serves every n. */
#include "work.h"

static double mass_of(const mesh *m)
{
    double mass = 0;
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++)
        mass += p->score.mass;
    return mass;
}

/* A coefficient that may be 0 is taken for 0. Or else its rounding would make the integral of
 * sign(sin(x))/x diverge. */
static void set_coefficient(program *p, ball integral, coefficients *c, size_t i)
{
    const wide period = 2 * WIDE_PI;
    ball mean = {integral.re / period, integral.im / period, integral.error / (long double)period};
    if (hypotl(wide_size(mean.re), wide_size(mean.im)) > mean.error)
        c->of[i] = filon_program_constant(p, mean, !is_zero(mean.im));
    else if (mean.error > 0)
        c->doubts[i] = program_number(p, 2 * (double)mean.error);
}

static filon_status steady_coefficients(periodic_work *w, node_id periodic, bool sharply,
                                        coefficients *c)
{
    program *p = program_of(w);
    const filon_problem plain = {sizeof plain, .kernel = FILON_KERNEL_NONE};
    const twofold_real ends[] = {period_end(LOW), period_end(HIGH)};
    node_id root = filon_substitute(p, periodic, w->parts.t, NODE_X, NODE_X);
    filon_result r;
    filon_status status = filon_piece_open(w, root, &plain, ends);
    if (!status)
        status = filon_piece_integrate(w, 0, DBL_EPSILON, 0, &r);
    if (status || r.convergence == FILON_NOT_CONVERGED)
        return status ? status : UNSUITED;
    double mass = mass_of(&w->worker.mesh);
    c->size = program_number(p, mass / ends[HIGH].hi);
    for (size_t i = 0; i < w->harmonic_count && !status; i++) {
        status = filon_piece_integrate(w, -w->harmonics[i].order, 0, DBL_EPSILON * mass, &r);
        if (status || r.convergence == FILON_NOT_CONVERGED)
            return status ? status : UNSUITED;
        ball integral = {r.value.re, r.value.im, r.error_estimate};
        if (sharply && w->harmonics[i].resonant)
            status = filon_sharpen(w, root, w->harmonics[i].order, &integral);
        set_coefficient(p, integral, c, i);
    }
    return status;
}

filon_status filon_find_amplitudes(periodic_work *w, bool sharply)
{
    program *p = program_of(w);
    const products *sum = &w->parts.sum;
    w->envelope = NODE_ZERO;
    for (harmonic *h = w->harmonics; h < w->harmonics + w->harmonic_count; h++)
        h->amplitude = h->doubt = NODE_ZERO;
    for (size_t j = 0; j < sum->count; j++) {
        const product *u = &sum->of[j];
        coefficients c = {{0}, {0}, NODE_ZERO};
        filon_status status = FILON_OK;
        if (p->nodes[u->periodic].shape == FIXED)
            for (size_t i = 0; i < w->harmonic_count; i++)
                c.of[i] = w->harmonics[i].order == 0 ? u->periodic : NODE_ZERO;
        else if (u->drifts)
            status = filon_drifting_coefficients(w, u->periodic, &c);
        else
            status = steady_coefficients(w, u->periodic, sharply, &c);
        if (status)
            return status;
        node_id turned = filon_program_add(p, MULTIPLY, u->slow, unlike_others(p, j));
        add_product(p, &w->envelope, turned, c.size);
        for (size_t i = 0; i < w->harmonic_count; i++) {
            harmonic *h = &w->harmonics[i];
            add_product(p, &h->amplitude, u->slow, c.of[i]);
            add_product(p, &h->doubt, turned, h->resonant ? c.doubts[i] : NODE_ZERO);
        }
    }
    return p->failure;
}
