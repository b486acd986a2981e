/* The inner integrals aim at a fraction of the tolerance. Their estimates are kept, and the
 * integral of those is added to the mesh's own. If it turns out to matter, because the outer
 * integral cancels, all is done again more finely. */
#include "level.h"

#include "base/room.h"
#include "hunt.h"
#include "sweep/item.h"

#include <pthread.h>

/* The share of the tolerance that the mesh has, and that each inner integral has. */
static const double OUTER_SHARE = 0.75, INNER_SHARE = 0.125;
/* The mesh takes errors above this for roughness, and refining that costs more than avoiding it. */
static const double QUIET = 1e-9;
/* No inner integral does better than this. */
static const double FINEST = 8 * DBL_EPSILON;
/* An absolute error that always does, so that no time goes into what has underflowed. */
static const double NEGLIGIBLE = 1e-250, UNDERFLOWED = 1e-290;
/* An inner integral that has not converged still counts as a value if it has this many digits. */
static const double USABLE = 1e-3;
/* An unbounded range counts as this many times as long as the distance that its nodes have reached.
 */
static const double UNBOUNDED_WIDTHS = 64;

enum { MOST_NODES = FILON_EVALUATIONS_FOR(1), MOST_ROUNDS = 3, FEWEST_FOR_ROW = 256 };

typedef struct {
    double x, error;
} node_error;

typedef struct {
    const level_task *task;
    double rtol, atol; /* for the inner integrals; atol is for the whole range */
    double mass;       /* what the samples so far show of the integral of the size */
    size_t evaluations;
    node_error *errors;
    size_t count, room;
    filon_options options; /* the mesh's, whose budget follows the cost of the rows */
    policy sampling;
    hunter hunter; /* aimed at f, if the range is unbounded */
    worker worker;
    filon_status failure;
    bool is_open, has_unbounded, is_starved;
} sampler;

static double inner_atol(const sampler *s, size_t count, const double *x)
{
    double width = fabs(s->task->limits[1] - s->task->limits[0]), reach = 1;
    for (size_t i = 0; i < count; i++)
        reach = greater(fabs(x[i]), reach);
    double allowed = greater(s->rtol * s->mass, lesser(s->atol, QUIET * s->mass));
    return greater(allowed / (isinf(width) ? UNBOUNDED_WIDTHS * reach : width), NEGLIGIBLE);
}

static bool keep_error(sampler *s, double x, double error)
{
    node_error *errors = with_room(s->errors, s->count, &s->room, sizeof *errors);
    if (errors) {
        s->errors = errors;
        errors[s->count++] = (node_error){x, error};
    }
    return errors;
}

static filon_status take_rows(sampler *s, size_t count, const double *x, const filon_result *rows,
                              double atol, filon_complex *values)
{
    double mass = 0, before = NAN;
    for (size_t i = 0; i < count; i++) {
        const filon_result *r = &rows[i];
        double size = hypot(r->value.re, r->value.im);
        bool is_unbounded = r->convergence == FILON_NOT_CONVERGED &&
                            !(r->error_estimate <= greater(USABLE * size, atol));
        s->evaluations += r->evaluations;
        s->has_unbounded |= is_unbounded;
        s->is_starved |= r->convergence == FILON_NOT_CONVERGED;
        values[i] = is_unbounded ? (filon_complex){NAN, 0} : r->value;
        size = is_unbounded ? NAN : size;
        mass += isfinite(size + before) ? lesser(size, before) * fabs(x[i] - x[i - 1]) : 0;
        before = size;
        if (isfinite(size) && !keep_error(s, x[i], r->error_estimate))
            return FILON_NO_MEMORY;
    }
    s->mass = greater(mass, s->mass);
    return FILON_OK;
}

/* Far out in a tail f may underflow in all of a row, which one enclosure shows. */
static filon_status integrate_rows(sampler *s, const level_task *inner, size_t count,
                                   const double *x, filon_result *rows)
{
    double kept[MAX_SITES];
    bool is_void[MAX_SITES];
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        is_void[i] =
            s->hunter.heap && fabs(x[i]) > 1 && filon_hunter_bound(&s->hunter, x[i]) < UNDERFLOWED;
        kept[used] = x[i];
        used += !is_void[i];
    }
    filon_status status = used > 0 ? filon_integrate_rows(inner, used, kept, rows) : FILON_OK;
    for (size_t i = count; i-- > 0 && !status;)
        rows[i] = is_void[i] ? (filon_result){.error_estimate = NEGLIGIBLE} : rows[--used];
    return status;
}

/* The mesh is told how many more nodes it can afford, with room for rows that cost more. */
static int sample(void *context, size_t count, const double *x, filon_complex *values)
{
    sampler *s = context;
    level_task inner = *s->task;
    filon_result rows[MAX_SITES];
    inner.rtol = s->rtol;
    inner.atol = inner_atol(s, count, x);
    inner.max_evaluations -= s->evaluations;
    if (inner.max_evaluations < count * FEWEST_FOR_ROW) {
        s->has_unbounded = true;
        s->failure = FILON_NOT_FINITE;
        return 1;
    }
    s->failure = integrate_rows(s, &inner, count, x, rows);
    if (!s->failure)
        s->failure = take_rows(s, count, x, rows, inner.atol, values);
    size_t each = s->evaluations / (s->count + 1), left = s->task->max_evaluations - s->evaluations;
    size_t nodes = s->worker.mesh.evaluations + left / (2 * each + FEWEST_FOR_ROW);
    s->options.max_evaluations = nodes < MOST_NODES ? nodes : MOST_NODES;
    return s->failure != FILON_OK;
}

static int by_place(const void *left, const void *right)
{
    double a = ((const node_error *)left)->x, b = ((const node_error *)right)->x;
    return (a > b) - (a < b);
}

/* Between two nodes the error is taken as the larger of theirs. Where the nodes thin out sharply,
 * as on the way to a singular point, the larger counts only over a few of the gaps on its own side.
 */
static double integral_of_errors(sampler *s)
{
    const node_error *e = s->errors;
    if (s->count > 1)
        qsort(s->errors, s->count, sizeof *e, by_place);
    double sum = 0;
    for (size_t i = 0; i + 1 < s->count; i++) {
        double gap = e[i + 1].x - e[i].x;
        bool falls = e[i].error > e[i + 1].error;
        double beside = falls ? e[i].x - e[i > 2 ? i - 3 : 0].x
                              : e[i + 4 < s->count ? i + 4 : s->count - 1].x - e[i + 1].x;
        sum += lesser(e[i].error, e[i + 1].error) * gap +
               fabs(e[i].error - e[i + 1].error) * lesser(gap, 4 * beside);
    }
    return sum;
}

static int never(void *context)
{
    (void)context;
    return 0;
}

static void close_sampler(void *context)
{
    sampler *s = context;
    if (s->is_open)
        filon_worker_close(&s->worker);
    filon_hunter_close(&s->hunter);
    free(s->errors);
}

static filon_status run_mesh(sampler *s, const landmarks *found, filon_result *result,
                             filon_fault *fault)
{
    const level_task *t = s->task;
    size_t nodes = (t->max_evaluations - s->evaluations) / FEWEST_FOR_ROW;
    filon_problem problem = {sizeof problem, .k = t->nest->k[t->level], .a = t->limits[0],
                             .b = t->limits[1], .kernel = FILON_KERNEL_NONE};
    s->options =
        (filon_options){sizeof s->options,           OUTER_SHARE * t->rtol,
                        OUTER_SHARE * t->atol,       nodes < MOST_NODES ? nodes : MOST_NODES,
                        .point_count = found->count, .max_bytes = t->nest->max_bytes};
    const filon_batch one = FILON_BATCH(1);
    filon_status status = filon_sweep_check(&problem, &one, NULL, NULL);
    if (status)
        return status == FILON_BAD_K ? FILON_NOT_FINITE : FILON_BAD_OVER;
    const sweep outer = {&problem, &one, sample, NULL, s, &s->options, found->points};
    if (s->is_open)
        filon_worker_close(&s->worker);
    s->is_open = true;
    s->count = 0;
    status = filon_worker_open(&s->worker, &outer, t->interrupt ? t->interrupt : never, t->context,
                               fault);
    s->sampling = filon_callback_policy;
    s->sampling.search_blank = NULL; /* the landmarks say where else to look */
    s->worker.mesh.policy = &s->sampling;
    if (!status)
        status = filon_integrate_item(&s->worker, 0, result);
    status = s->failure ? s->failure : status;
    if (status == FILON_BAD_BUDGET || (status == FILON_NOT_FINITE && s->has_unbounded)) {
        *result = (filon_result){.error_estimate = DBL_MAX, .convergence = FILON_NOT_CONVERGED};
        return FILON_OK;
    }
    return status;
}

static filon_status refine(sampler *s, const landmarks *found, filon_result *best,
                           filon_fault *fault)
{
    const level_task *t = s->task;
    const landscape *l = t->nest->landscape;
    interval range = {lesser(t->limits[0], t->limits[1]), greater(t->limits[0], t->limits[1])};
    if (isinf(most_of(range)) && !l->tape.lacks_operation) {
        if (!filon_hunter_open(&s->hunter, l, t->level, t->outer, range))
            return FILON_NO_MEMORY;
        filon_hunter_aim(&s->hunter, l->root, BY_SIZE, 1);
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
        filon_result r;
        filon_status status = run_mesh(s, found, &r, fault);
        if (status)
            return status;
        double inner = integral_of_errors(s), size = hypot(r.value.re, r.value.im);
        r.error_estimate = lesser(r.error_estimate + inner, DBL_MAX);
        double goal = greater(t->rtol * (size - r.error_estimate), t->atol);
        if (r.convergence != FILON_NOT_CONVERGED)
            r.convergence = r.error_estimate <= goal ? FILON_CONVERGED
                            : s->is_starved          ? FILON_NOT_CONVERGED
                                                     : FILON_ROUNDOFF_LIMITED;
        if (round == 0 || r.error_estimate < best->error_estimate)
            *best = r;
        if (r.convergence == FILON_CONVERGED || r.error_estimate == DBL_MAX || s->rtol <= FINEST ||
            inner < goal * INNER_SHARE || inner < 4 * FINEST * s->mass)
            break;
        double finer = lesser(goal * INNER_SHARE / greater(inner, s->rtol * s->mass), 0.1);
        s->rtol = greater(s->rtol * finer, FINEST);
        s->atol *= finer;
    }
    return FILON_OK;
}

filon_status filon_integrate_level(const level_task *t, filon_result *result, filon_fault *fault)
{
    if (t->limits[0] == t->limits[1] || fabs(t->limits[1] - t->limits[0]) < FILON_MIN_WIDTH) {
        *result = (filon_result){.convergence = FILON_CONVERGED};
        return FILON_OK;
    }
    if (isnan(t->limits[0]) || isnan(t->limits[1]))
        return FILON_BAD_OVER;
    landmarks found;
    filon_status status =
        filon_find_landmarks(t->nest->landscape, t->level, t->outer, t->limits, &found);
    if (status)
        return status;
    sampler s = {t, greater(lesser(INNER_SHARE * t->rtol, QUIET), FINEST),
                 .atol = INNER_SHARE * t->atol};
    s.rtol = t->rtol == 0 && t->atol > 0 ? QUIET : s.rtol;
    pthread_cleanup_push(close_sampler, &s);
    status = refine(&s, &found, result, fault);
    if (found.count == MOST_LANDMARKS) /* so there may be more */
        *result = (filon_result){result->value, DBL_MAX, .convergence = FILON_NOT_CONVERGED};
    result->evaluations = s.evaluations;
    pthread_cleanup_pop(true);
    return status;
}
