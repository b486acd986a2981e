/* Adds up the pieces of an integral by harmonics, and gauges what they leave out. */
#include "work.h"

#include "rule/problem.h"

#include <pthread.h>

/* At first each piece may err by this part of the tolerance, so as to leave room for cancelling. */
static const double FIRST_SHARE = 1.0 / 128;
/* All harmonics that are left out add up to at most this many times the nearest. */
static const double LEFT_OUT = 4;
/* The terms that one piece is split into. */
enum { TERMS_AT_ONCE = 56 };
/* The mesh is the quicker if the phase turns by less than this where f counts. */
static const double FEW_TURNS = 500, NEGLIGIBLE = 1e-18;

typedef struct {
    periodic_work *work;
    double rtol, atol; /* of each piece */
    double complex value;
    double error, leak; /* the latter is the part that longer ramps would remove */
    size_t pieces;
    bool failed;
} total;

static double tolerance_of(const total *t)
{
    const filon_options *o = t->work->sweep->options;
    return greater(o->atol, o->rtol * cabs(t->value));
}

static filon_status integrate(total *t, node_id root, const twofold_real *ends, double rtol,
                              double atol, filon_result *r)
{
    periodic_work *w = t->work;
    *r = (filon_result){.convergence = FILON_CONVERGED};
    if (!is_before(ends[LOW], ends[HIGH]) || (root == NODE_ZERO && !program_of(w)->failure))
        return FILON_OK;
    filon_status status = filon_piece_open(w, root, &w->problem, ends);
    return status ? status : filon_piece_integrate(w, w->problem.k, rtol, atol, r);
}

static filon_status add_piece(total *t, node_id root, twofold_real low, twofold_real high)
{
    filon_result r;
    double atol = greater(t->atol, t->rtol * cabs(t->value) / 4);
    filon_status status = integrate(t, root, (twofold_real[]){low, high}, t->rtol, atol, &r);
    t->value += as_complex(r.value);
    t->error += r.error_estimate + DBL_EPSILON * cabs(t->value);
    t->failed |= r.convergence == FILON_NOT_CONVERGED;
    t->pieces++;
    return status;
}

/* The share of the harmonics on one of a zone's ramps, or the share of f. */
static node_id ramp_of(periodic_work *w, const zone *z, int end, bool of_f)
{
    program *p = program_of(w);
    if (isnan(z->inner[end]))
        return NODE_ONE;
    node_id phase = w->parts.phase;
    node_id from = filon_substitute(p, phase, 0, 0, program_number(p, z->ends[end].hi));
    node_id to = filon_substitute(p, phase, 0, 0, program_number(p, z->inner[end]));
    return filon_program_expand(p, "erfc((u-(v+w)/2)*(12/(v-w)))/2", phase, of_f ? to : from,
                                of_f ? from : to);
}

static node_id windowed(periodic_work *w, const zone *z, node_id sum)
{
    node_id out = NODE_ZERO, low = ramp_of(w, z, LOW, false), high = ramp_of(w, z, HIGH, false);
    add_product(program_of(w), &out, filon_program_add(program_of(w), MULTIPLY, low, high), sum);
    return out;
}

static node_id wave_of(periodic_work *w, double order)
{
    program *p = program_of(w);
    const char *text = w->is_real ? "2*exp(i*(u*v))" : "exp(i*(u*v))";
    return order == 0 ? NODE_ONE : written(p, text, program_number(p, order), w->parts.phase);
}

static filon_status add_harmonics(total *t, const zone *z)
{
    periodic_work *w = t->work;
    filon_status status = FILON_OK;
    for (const harmonic *h = w->harmonics, *end = h + w->harmonic_count; h < end && !status;) {
        node_id sum = NODE_ZERO;
        for (size_t terms = 0; h < end && (!terms || terms + w->slow_waves <= TERMS_AT_ONCE); h++)
            if (h->amplitude != NODE_ZERO) {
                add_product(program_of(w), &sum, wave_of(w, h->order), h->amplitude);
                terms += w->slow_waves;
            }
        sum = w->is_real ? written(program_of(w), "real(u)", sum, 0) : sum;
        status = add_piece(t, windowed(w, z, sum), z->ends[LOW], z->ends[HIGH]);
    }
    return status;
}

static filon_status add_ramp(total *t, const zone *z, int end)
{
    periodic_work *w = t->work;
    if (isnan(z->inner[end]))
        return FILON_OK;
    node_id root = filon_program_add(program_of(w), MULTIPLY, w->f, ramp_of(w, z, end, true));
    twofold_real inner = twofold_of(z->inner[end]);
    return end == LOW ? add_piece(t, root, z->ends[LOW], inner)
                      : add_piece(t, root, inner, z->ends[HIGH]);
}

/* The nearest harmonics that were left out, each as large as any can be. */
static node_id left_out(periodic_work *w)
{
    program *p = program_of(w);
    node_id waves = NODE_ZERO, out = NODE_ZERO;
    const harmonic *h = w->harmonics;
    for (size_t i = 0, count = 0; i < w->harmonic_count; i++) {
        if (i == 0 ? !w->is_real || h->order > 0 : h[i - 1].order < h[i].order - 1)
            add_product(p, &waves, wave_of(w, h[i].order - 1), unlike_others(p, count++));
        if (i + 1 == w->harmonic_count || h[i + 1].order > h[i].order + 1)
            add_product(p, &waves, wave_of(w, h[i].order + 1), unlike_others(p, count++));
    }
    add_product(p, &out, waves, w->envelope);
    return out;
}

/* Counts as error what was left out, and the coefficients that were taken for 0. Where one of those
 * would make the integral diverge, it is 0. The rounding in a gauge is no part of the result. */
static filon_status add_doubts(total *t, const zone *z)
{
    periodic_work *w = t->work;
    double atol = greater(tolerance_of(t) / 32, t->error / 4) / (double)w->zone_count;
    filon_result r;
    filon_status status = integrate(t, windowed(w, z, left_out(w)), z->ends, 0.1, atol, &r);
    t->error += LEFT_OUT * size_of(r.value);
    t->error += r.convergence == FILON_ROUNDOFF_LIMITED ? 0 : r.error_estimate;
    t->leak += LEFT_OUT * greater(size_of(r.value) - r.error_estimate, 0);
    t->failed |= r.convergence == FILON_NOT_CONVERGED;

    node_id sum = NODE_ZERO;
    for (const harmonic *h = w->harmonics; h < w->harmonics + w->harmonic_count; h++)
        if (h->doubt != NODE_ZERO)
            add_product(program_of(w), &sum, wave_of(w, h->order), h->doubt);
    if (!status)
        status = integrate(t, windowed(w, z, sum), z->ends, 0.1, atol, &r);
    t->error += r.error_estimate < DBL_MAX ? size_of(r.value) + r.error_estimate : 0;
    return status;
}

/* The pieces that are likely to be largest come first, since they set the scale for the rest. */
static filon_status add_up(total *t)
{
    periodic_work *w = t->work;
    const zone *zones = w->zones, *last = zones + w->zone_count - 1;
    filon_status status = FILON_OK;
    for (const zone *z = zones; z <= last && !status; z++)
        status = add_piece(t, w->f, z > zones ? z[-1].ends[HIGH] : w->ends[LOW], z->ends[LOW]);
    if (!status)
        status = add_piece(t, w->f, last->ends[HIGH], w->ends[HIGH]);
    for (const zone *z = zones; z <= last && !status; z++) {
        status = add_harmonics(t, z);
        for (int end = LOW; end <= HIGH && !status; end++)
            status = add_ramp(t, z, end);
    }
    for (const zone *z = zones; z <= last && !status && !t->failed; z++)
        status = add_doubts(t, z);
    return status;
}

static filon_result result_of(const total *t)
{
    const filon_options *o = t->work->sweep->options;
    double tolerance = greater(o->atol, o->rtol * (cabs(t->value) - t->error));
    filon_result r = {as_parts(t->value), lesser(t->error, DBL_MAX), 0, FILON_ROUNDOFF_LIMITED};
    if (t->failed || (t->error > tolerance && t->leak > t->error / 2))
        r.convergence = FILON_NOT_CONVERGED;
    else if (t->error <= tolerance)
        r.convergence = FILON_CONVERGED;
    r.error_estimate = t->failed ? DBL_MAX : r.error_estimate;
    return r;
}

static filon_status plan(periodic_work *w, bool cautious)
{
    filon_status status = filon_find_zones(w, cautious);
    if (!status)
        status = filon_choose_orders(w);
    return status ? status : filon_find_amplitudes(w, false);
}

/* Tries again with longer ramps if these leak, and with tighter pieces if they cancel. */
static filon_status solve(periodic_work *w, filon_result *best)
{
    const filon_options *o = w->sweep->options;
    total goal = {w, FIRST_SHARE * o->rtol, FIRST_SHARE * o->atol, 0, 0, 0, 0, false};
    filon_status status = plan(w, false);
    if (status == UNSUITED && w->parts.has_overtone) {
        status = filon_separate(program_of(w), &w->form, true, &w->parts);
        status = status ? status : plan(w, false);
    }
    for (bool cautious = false, tight = false; !status;) {
        total t = goal;
        if ((status = add_up(&t)))
            break;
        filon_result r = result_of(&t);
        *best = r.error_estimate <= best->error_estimate ? r : *best;
        if (r.convergence == FILON_NOT_CONVERGED && !t.failed && !cautious) {
            status = plan(w, cautious = true);
        } else if (r.convergence == FILON_ROUNDOFF_LIMITED && !tight) {
            tight = true;
            goal.rtol = 0;
            goal.atol = tolerance_of(&t) / (double)(4 * t.pieces);
            status = filon_find_amplitudes(w, true);
        } else {
            break;
        }
    }
    return status;
}

/* The pieces have other ends, so the powers at the item's go into the formula. */
static node_id weighted(periodic_work *w, node_id root, const double *powers)
{
    program *p = program_of(w);
    for (int end = LOW; end <= HIGH; end++)
        if (powers[end] != 0) {
            node_id x = wide_number(p, wide_of(w->ends[end]));
            node_id distance = written(p, end == LOW ? "u-v" : "v-u", NODE_X, x);
            root = filon_program_expand(p, "u*v^w", root, distance, program_number(p, powers[end]));
        }
    return root;
}

static filon_status start(periodic_work *w, size_t index)
{
    const filon_formula *f = w->sweep->formula;
    program *p = program_of(w);
    double powers[2];
    filon_ends_of_item(w->sweep, index, w->ends, powers);
    w->problem.ends[0] = w->problem.ends[1] = 0;
    filon_status status = filon_program_for_item(p, f, index);
    if (status)
        return status;
    p->meter = &w->meter;
    w->is_real = !p->nodes[f->root].is_complex && filon_keeps_real(&w->problem);
    w->f = weighted(w, f->root, powers);
    status = filon_find_phase(p, &w->evaluator, w->f, w->ends[LOW].hi, w->ends[HIGH].hi, LEAST_TURN,
                              &w->form);
    return status ? status : filon_separate(p, &w->form, false, &w->parts);
}

/* Whether the mesh is likely to be quicker: f dies out soon, or its harmonics are dear. */
static filon_status weigh_up(periodic_work *w, bool *mesh_first)
{
    double x[SPOTS], most = 0, turn = 0;
    filon_complex f[SPOTS], phase[SPOTS];
    filon_place_spots(w->ends[LOW].hi, w->ends[HIGH].hi, x);
    if (!filon_values_at(&w->evaluator, w->f, SPOTS, x, f) ||
        !filon_values_at(&w->evaluator, w->parts.phase, SPOTS, x, phase))
        return FILON_NO_MEMORY;
    double masses[SPOTS];
    for (size_t j = 1; j < SPOTS; j++) {
        masses[j] = fmax(size_of(f[j - 1]), size_of(f[j])) * (x[j] - x[j - 1]);
        most = fmax(most, masses[j]);
    }
    for (size_t j = 1; j < SPOTS; j++)
        turn += masses[j] >= NEGLIGIBLE * most ? fabs(phase[j].re - phase[j - 1].re) : 0;
    *mesh_first = turn < FEW_TURNS;
    for (size_t i = 0; i < w->parts.sum.count; i++)
        *mesh_first |= w->parts.sum.of[i].drifts;
    return FILON_OK;
}

static void free_work(void *argument)
{
    periodic_work *w = argument;
    filon_piece_close(w);
    filon_features_free(&w->features);
    filon_evaluator_free(&w->evaluator);
    filon_program_free(program_of(w));
    free(w);
}

filon_status filon_integrate_by_harmonics(worker *owner, size_t index, size_t budget,
                                          bool *deferred, filon_result *result)
{
    const sweep *s = owner->sweep;
    *result = (filon_result){.error_estimate = DBL_MAX, .convergence = FILON_NOT_CONVERGED};
    periodic_work *w = calloc(1, sizeof *w);
    if (!w)
        return FILON_NO_MEMORY;
    w->sweep = s;
    w->interrupt = owner->mesh.interrupt;
    w->context = owner->mesh.context;
    w->problem = batch_item(s->problem, s->batch, index);
    w->budget = budget;
    w->meter.allowed = owner->meter.allowed;
    w->formula.items = 1;
    w->evaluator.program = program_of(w);
    filon_status status;
    pthread_cleanup_push(free_work, w); /* `interrupt` may end the thread */
    status = start(w, index);
    if (!status && deferred)
        status = weigh_up(w, deferred);
    if (!status && !(deferred && *deferred))
        status = solve(w, result);
    double sign = w->problem.a < w->problem.b ? 1 : -1;
    result->value.re = sign * result->value.re + 0.0;
    result->value.im = w->is_real ? 0 : sign * result->value.im + 0.0;
    result->evaluations = w->evaluations;
    charge(&owner->meter, w->meter.spent);
    pthread_cleanup_pop(true);
    return status == FILON_NO_MEMORY || status == FILON_STOPPED ? status : FILON_OK;
}
