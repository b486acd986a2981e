/* A term whose phase is linear is a series against the kernel's exact moments, at the frequency k
 * plus its own. If the phase bends by a few radians, the bend is first folded into the amplitude.
 * Where there are no such moments, on a panel that is spread in the logarithm or under a phase that
 * bends more, the kernel is sampled, and the same is tried with no kernel before Levin's method. */
#include "score.h"

#include "frame.h"
#include "ladder.h"
#include "levin.h"
#include "mesh/policy.h"
#include "rule/problem.h"

/* The fixed rule's estimate is fitted to be tight. Here a wider margin costs only evaluations. */
static const double MARGIN = 4;
/* The most that a phase may leave its chord by, to be folded. Degree 64 then resolves it. */
static const double MILD_BEND = 5;

/* One series that waits for its moments. */
typedef struct {
    panel *panel;
    const series *own;
    series folded; /* if it has coefficients */
    frame frame;
    filon_complex factor;
    double phase_error;
} job;

typedef struct {
    mesh *mesh;
    const task *task;
    job jobs[MAX_LANES];
    size_t count;
} queue;

/* In a real integral, a term stands for its mirror image too. */
static void credit(const task *t, panel *p, const series *s, score part)
{
    double share = t->is_real && has_phase(&s->term) ? 2 : 1;
    score *sum = &p->score;
    if (!(part.reducible + part.irreducible >= 0) || !is_finite(part.value))
        part = (score){.reducible = INFINITY, .advice = part.advice};
    if (share * part.reducible > sum->reducible / 2)
        sum->advice = part.advice;
    sum->value.re += share * part.value.re;
    sum->value.im += t->is_real ? 0 : part.value.im;
    sum->residue.re += share * part.residue.re;
    sum->residue.im += t->is_real ? 0 : part.residue.im;
    sum->reducible += share * part.reducible;
    sum->irreducible += share * part.irreducible;
    sum->residue_error += share * part.residue_error;
    sum->mass += share * part.mass;
}

/* What an amplitude's own series leaves in doubt, under a kernel of this mean size. Oscillation is
 * no help: what it misses may be in step with the wave. So may what lies under the last
 * coefficients, unless f has vouched that nothing does. */
static double doubt_of(const panel *p, const series *s, double kernel)
{
    double error = s->shape == ROUGH                              ? 3 * s->roughness
                   : s->shape == DECAYING && p->form.plan.rippled ? s->spectrum.last
                                                                  : 0;
    return is_left_to_score(p, s) || error == 0 ? 0 : error * extent_of(&p->region) * kernel;
}

/* `piece` has the width and the frequency of the moments, and is centred on 0 unless the nodes were
 * rounded to doubles. */
static score score_series(const series *s, const filon_problem *piece, const filon_complex *moments,
                          const moment_sizes *sizes, double kernel)
{
    const spectrum *c = &s->spectrum;
    double width = piece->b - piece->a;
    score out = {.value = filon_series_sum(c->N, s->coefficients, moments),
                 .mass = s->mass * kernel};
    /* The weights' sizes add up to no more than the root. */
    out.irreducible = filon_rounding_error(c, piece, sizes) +
                      s->known_noise * sqrt(2 * sizes->largest) * sqrt(sizes->sum);
    if (s->shape == ROUGH) {
        out.reducible = 3 * s->roughness * width * kernel;
    } else if (s->shape != RESOLVED) {
        out.reducible = MARGIN * filon_truncation_error(c, piece, sizes);
    } else {
        out.irreducible += MARGIN * c->level * sizes->sum;
        /* Rounding goes with the peak of f times the whole width, so a cut can still reduce it,
         * unless the moments have stopped growing with the width. */
        if (is_lopsided(s, width) && fabs(piece->k) * width < 8) {
            out.reducible = out.irreducible;
            out.irreducible = 0;
        }
    }
    return out;
}

static advice advice_for_folded(const series *folded)
{
    return (advice){folded->shape == RESOLVED ? CUT_NEAR : MORE_NODES, 0};
}

/* The term at an end of the piece, without the kernel. */
static filon_complex value_at_end(const job *j, const series *s, int end)
{
    filon_complex sum = {0, 0};
    for (size_t n = s->spectrum.N + 1; n-- > 0;) {
        double sign = end == LOW && n % 2 ? -1 : 1;
        sum = (filon_complex){sum.re + sign * s->coefficients[n].re,
                              sum.im + sign * s->coefficients[n].im};
    }
    const filon_problem *piece = &j->frame.piece;
    return times(times(j->factor, sum),
                 filon_turn(twofold_exact_product(piece->k, end == LOW ? piece->a : piece->b)));
}

/* Adds what lies between an end of the piece and the true end, and notes a pole that is at one. */
static void mend_end(const task *t, const job *j, const series *s, int end, double kernel,
                     score *out)
{
    const filon_problem *piece = &j->frame.piece;
    double x = end == LOW ? piece->a : piece->b, sliver = j->frame.slivers[end];
    bool at_alpha = t->has_point && piece->alpha == x && piece->offset == 0;
    if (piece->ends[end] != 0 || (sliver == 0 && !(at_alpha && filon_kernel_has_pole(piece))))
        return;
    filon_complex f = scaled(end == LOW ? -1 : 1, value_at_end(j, s, end));
    if (at_alpha && filon_kernel_has_pole(piece)) {
        out->residue = scaled(-1, f);
        out->residue_error = SAME_LIMIT * s->spectrum.total + 4 * (s->spectrum.top + s->noise);
    } else if (at_alpha) {
        out->irreducible += 40 * fabs(sliver) * size_of(f) * kernel;
    } else {
        twofold_real middle =
            twofold_sum(twofold_exact_sum(x, -piece->alpha), twofold_of(sliver / 2));
        kernel_wave k = filon_kernel_at(piece, middle);
        double change = t->has_point ? (1 + fabs(piece->exponent)) * sliver / middle.hi : 0;
        filon_complex part = scaled(sliver, times(times(f, k.amplitude), filon_turn(k.phase)));
        out->value = (filon_complex){out->value.re + part.re, out->value.im + part.im};
        out->irreducible += size_of(part) * ((fabs(piece->k) + fabs(k.slope)) * fabs(sliver) +
                                             lesser(change * change, 1));
    }
}

static void finish_job(const queue *q, const job *j, const filon_complex *moments,
                       const moment_sizes *sizes)
{
    const series *s = j->folded.coefficients ? &j->folded : j->own;
    filon_problem piece = j->frame.piece;
    double kernel = filon_kernel_mean(&piece), width = piece.b - piece.a;
    if (!has_rounded_nodes(q->mesh, &j->panel->region)) {
        piece.b = width / 2;
        piece.a = -piece.b;
    }
    score out = score_series(s, &piece, moments, sizes, kernel);
    /* A patch smooths the noise around it. At a pole, f has declared that noise. */
    if (j->panel->diagnosis.patched && has_pole(&j->panel->region))
        out.irreducible *= 4;
    else if (j->panel->diagnosis.patched && s->shape == RESOLVED)
        out.irreducible = 8 * (out.irreducible + 32 * MARGIN * s->spectrum.level * sizes->sum);
    double doubt = doubt_of(j->panel, j->own, kernel);
    if (s != j->own && out.reducible > doubt)
        out.advice = advice_for_folded(s);
    out.reducible = greater(doubt, out.reducible);

    double strain = strain_of(&j->frame);
    out.irreducible +=
        sizes->largest * (2 * strain * (double)s->spectrum.N * s->spectrum.steepness +
                          s->spectrum.total * lesser(j->phase_error + j->frame.blur, 2));
    out.value = times(j->factor, out.value);
    mend_end(q->task, j, s, LOW, kernel, &out);
    mend_end(q->task, j, s, HIGH, kernel, &out);
    credit(q->task, j->panel, j->own, out);
}

static double work_of_moment(const filon_problem *piece)
{
    return kernel_of(piece)->recurrence == NO_RECURRENCE ? 600 : 50;
}

static void flush(queue *q)
{
    if (q->count == 0)
        return;
    size_t N = q->jobs[0].panel->N;
    filon_problem pieces[MAX_LANES];
    moment_sizes sizes[MAX_LANES];
    for (size_t i = 0; i < q->count; i++)
        pieces[i] = q->jobs[i].frame.piece;
    charge(q->mesh->meter, (double)(q->count * N) * work_of_moment(pieces));
    filon_complex *moments = q->mesh->moments;
    filon_engine_of(pieces, q->count, N)
        ->moments(pieces, q->count, N, q->mesh->scratch, moments, sizes);
    for (size_t i = 0; i < q->count; i++)
        finish_job(q, &q->jobs[i], moments + i * (N + 1), &sizes[i]);
    q->count = 0;
}

/* Folds into the amplitudes what the phases have beyond `line`, which is linear in the panel's own
 * variable, and analyses the result. False if that is too much. */
static bool fold(const mesh *m, const panel *p, const stations *at, const twofold_real *line,
                 series *out, filon_complex *factor)
{
    size_t N = p->N;
    filon_complex values[TOP_DEGREE + 1];
    twofold_real common = twofold_difference(at->phases[N], line[N]);
    double noise = 0;
    for (size_t j = 0; j <= N; j++) {
        twofold_real rest = twofold_difference(twofold_difference(at->phases[j], line[j]), common);
        if (!(fabs(rest.hi) <= MILD_BEND))
            return false;
        values[j] = times(at->values[j], filon_turn(rest));
        double error = lesser(at->phase_errors[j], 2) + (rest.hi != 0 ? DBL_EPSILON : 0);
        noise = hypot(noise, at->errors[j] + error * size_of(values[j]));
    }
    out->known_noise = noise / sqrt((double)N);
    *factor = times(at->factor, filon_turn(common));
    return !filon_analyse(m->scratch, out, filon_grid_acquire(N), values, extent_of(&p->region), 1);
}

/* Queues a term for the kernel's own moments, if its phase allows that. */
static bool try_moments(queue *q, panel *p, const series *s, stations *at)
{
    const mesh *m = q->mesh;
    const region *r = &p->region;
    job *j = &q->jobs[q->count];
    twofold_real frequency = filon_frequency(m, q->task, &s->term);
    bool linear = !s->term.curved && frequency.lo == 0;
    if (!linear) {
        filon_stations(m, q->task, p, s, false, at);
        frequency.hi = twofold_difference(at->phases[0], at->phases[p->N]).hi / width_of(r);
    }
    j->panel = p;
    j->own = s;
    j->folded.coefficients = NULL;
    j->frame = frame_of(q->task, r, frequency.hi);
    if (!is_in_range(&j->frame.piece))
        return false;
    j->phase_error = s->term.rate_error * reach_of(r);
    if (linear) {
        twofold_real shift = twofold_sum(r->origin, j->frame.shift);
        j->factor = filon_turn(twofold_product(frequency, shift));
    } else {
        twofold_real line[TOP_DEGREE + 1];
        for (size_t i = 0; i <= p->N; i++)
            line[i] = twofold_product(twofold_of(frequency.hi),
                                      twofold_difference(p->offsets[i], j->frame.shift));
        j->folded.coefficients = m->moments + (MAX_LANES + q->count) * (TOP_DEGREE + 1);
        if (!fold(m, p, at, line, &j->folded, &j->factor))
            return false;
    }
    if (++q->count == filon_engine_of(&j->frame.piece, MAX_LANES, p->N)->width)
        flush(q);
    return true;
}

/* With the kernel among the samples. */
static filon_status score_sampled(const mesh *m, const panel *p, const stations *at, score *out)
{
    const grid *g = filon_grid_acquire(p->N);
    double half = extent_of(&p->region) / 2;
    twofold_real line[TOP_DEGREE + 1];
    filon_problem piece = {sizeof piece, .a = -half, .b = half, .kernel = FILON_KERNEL_NONE};
    piece.k = twofold_difference(at->phases[0], at->phases[p->N]).hi / (2 * half);
    for (size_t j = 0; j <= p->N; j++)
        line[j] = twofold_product(twofold_exact_product(piece.k, half), twofold_of(g->cosines[j]));
    filon_complex coefficients[TOP_DEGREE + 1], moments[TOP_DEGREE + 1], factor;
    series folded = {.coefficients = coefficients};
    /* The nodes are rounded, which a fast line would turn into noise. */
    if (!(fabs(piece.k) * half <= 4 * MILD_BEND) || !fold(m, p, at, line, &folded, &factor))
        return filon_score_by_levin(m, p, at, out);
    moment_sizes sizes;
    filon_engine_of(&piece, 1, p->N)->moments(&piece, 1, p->N, m->scratch, moments, &sizes);
    *out = score_series(&folded, &piece, moments, &sizes, 1);
    out->value = times(factor, out->value);
    out->advice = advice_for_folded(&folded);
    return FILON_OK;
}

/* The power goes into the moments. A tail may do better, so all the error is reducible. */
static void score_with_power(queue *q, panel *p, const series *s)
{
    const region *r = &p->region;
    const task *t = q->task;
    twofold_real frequency = filon_frequency(q->mesh, t, &s->term);
    job j = {p, s, .frame = frame_about(t, r, frequency.hi, twofold_of(0))};
    filon_problem *piece = &j.frame.piece;
    piece->ends[limit_end(r)] = r->power;
    bool at_alpha = t->has_point && piece->alpha == 0 && piece->offset == 0;
    double room = integrable_order(r->power, at_alpha ? lesser(kernel_power(piece), 0) : 0);
    if (s->shape != RESOLVED || !(room > 0) || filon_check_rule(piece, p->N)) {
        credit(t, p, s, (score){.reducible = INFINITY});
        return;
    }
    j.factor = filon_turn(twofold_product(frequency, r->origin));
    j.phase_error = s->term.rate_error * reach_of(r) + fabs(frequency.lo) * width_of(r);
    /* The power is known to a rounding, and the integral's derivative by it has a logarithm. */
    j.phase_error += DBL_EPSILON * (fabs(r->power) + 0.1) * (20 + 1 / room);

    filon_complex *moments = q->mesh->moments;
    moment_sizes sizes;
    flush(q);
    size_t top = p->N; /* these moments are dear, and noise needs none */
    while (top > LEAST_DEGREE &&
           size_of(s->coefficients[top]) <= DBL_EPSILON * s->spectrum.total / 2)
        top--;
    charge(q->mesh->meter, 1000 * (double)top);
    filon_engine_of(piece, 1, top)->moments(piece, 1, top, q->mesh->scratch, moments, &sizes);
    double scale = pow(fabs(start_of_tail(r)), -r->power), more = (double)p->N / (double)top;
    for (size_t n = 0; n <= p->N; n++)
        moments[n] = n <= top ? scaled(scale, moments[n]) : (filon_complex){0, 0};
    sizes = (moment_sizes){scale * sizes.largest, scale * more * sizes.sum, sizes.off_node,
                           scale * sizes.parts, scale * sizes.local};
    finish_job(q, &j, moments, &sizes);
    if (room > 0.1 || j.frame.blur >= 1) { /* nearer to divergence, it never does */
        p->score.reducible += p->score.irreducible;
        p->score.irreducible = 0;
    }
}

/* The pole is Cauchy's kernel, with alpha at the origin. */
static void score_with_pole(queue *q, panel *p, const series *s)
{
    const task *own = q->task;
    task cauchy = {own->problem, p->region.origin, true, own->is_real};
    cauchy.problem.kernel = FILON_KERNEL_CAUCHY;
    cauchy.problem.alpha = cauchy.alpha.hi;
    cauchy.problem.offset = cauchy.problem.wavenumber = cauchy.problem.exponent = 0;
    stations at;
    flush(q);
    q->task = &cauchy;
    if ((s->shape != RESOLVED && !p->survey.unsearched) || !try_moments(q, p, s, &at))
        credit(own, p, s, (score){.reducible = INFINITY});
    flush(q);
    q->task = own;
}

static filon_status score_term(queue *q, panel *p, const series *s)
{
    const region *r = &p->region;
    stations at;
    if (r->spread == SPREAD_EVENLY && try_moments(q, p, s, &at))
        return FILON_OK;
    score out = {.reducible = INFINITY, .advice.action = CUT_NEAR};
    filon_status status = FILON_OK;
    if (!filon_kernel_is_near(q->task, r)) {
        filon_stations(q->mesh, q->task, p, s, true, &at);
        status = score_sampled(q->mesh, p, &at, &out);
        double doubt = doubt_of(p, s, at.largest_kernel);
        bool plain = !has_phase(&s->term) && s->shape == ROUGH;
        if (doubt >= out.reducible || plain)
            out.advice.action = doubt > 0 ? AS_DIAGNOSED : out.advice.action;
        out.reducible = greater(doubt, out.reducible);
    } else if (r->spread == SPREAD_EVENLY) {
        out.advice.at = lesser(greater(position_of(r, offset_of(r, q->task->alpha)), -1), 1);
    }
    credit(q->task, p, s, out);
    return status;
}

static double error_of_sliver(const task *t, const region *r, int end)
{
    filon_problem piece = t->problem;
    piece.a = end_x(r, end);
    piece.b = nextafter(piece.a, INFINITY);
    return r->slivers[end] * filon_kernel_mean(&piece);
}

static filon_status score_panel(queue *q, panel *p)
{
    filon_status status = FILON_OK;
    p->score = (score){0};
    p->scored = true;
    for (int end = LOW; end <= HIGH; end++)
        if (p->region.slivers[end] > 0)
            p->score.irreducible += error_of_sliver(q->task, &p->region, end);
    for (const series *s = p->series; s && s < p->series + p->form.terms && !status; s++)
        if (q->task->is_real && s->term.mirrored)
            continue;
        else if (is_tail(&p->region))
            credit(q->task, p, s, filon_score_tail(q->mesh, q->task, p, s));
        else if (has_pole(&p->region))
            score_with_pole(q, p, s);
        else if (has_power(&p->region))
            score_with_power(q, p, s);
        else
            status = score_term(q, p, s);
    return status;
}

filon_status filon_score(mesh *m, const task *t)
{
    queue q;
    q.mesh = m;
    q.task = t;
    q.count = 0;
    filon_status status = FILON_OK;
    /* Degree by degree, since the lanes of an engine share one. */
    for (panel *first = m->panels; first < m->panels + m->panel_count && !status; first++) {
        /* Where anything may hide, a tail is judged by its neighbour too, which may be new. */
        if (is_tail(&first->region) && (m->policy->may_hide || !first->scored))
            status = score_panel(&q, first);
        if (first->scored)
            continue;
        for (panel *p = first; p < m->panels + m->panel_count && !status; p++)
            if (!p->scored && p->N == first->N && !is_tail(&p->region))
                status = score_panel(&q, p);
        flush(&q);
    }
    return status;
}
