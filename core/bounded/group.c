/* A group is a range of rows, which are in the order of their parameters. It is surveyed, planned
 * and summed. It is split if it has no plan, or if narrower ranges would soon repay plans of their
 * own. An item whose integral turns out smaller than the survey said is done again, more finely. */
#include "group.h"

#include "survey.h"

#include <string.h>

/* A group's values should take about this many times as long as its plan. */
static const double WORK_PER_PLAN = 16;
/* A plan aims this far below the tolerance, which costs few nodes and allows for a poor survey. */
static const double MARGIN = 16;
/* Integrals that differ by more than this factor share no plan. */
static const double UNLIKE = 1e4;
static const double LIKE_LENGTHS = 1.7;
/* A wave of more radians than this is fast: moments then do better than more precision. */
static const double FAST_TURN = 100;
/* An integral this small has lost digits to underflow, or all of them. */
static const double UNDERFLOWED = 1e-280, VANISHED = 1e-303;

enum {
    /* Beyond this many nodes an item, moments and Levin's method are the faster. */
    MOST_EVALUATIONS = 11000,
    MOST_BOXES = 6000,
    BOXES_PER_ITEM = 16,
    SMALLEST_GROUP = 8,
    MOST_ROUNDS = 4
};

typedef struct {
    brief brief;
    double mass; /* as surveyed */
    double turn;
    int round;
} attempt;

static void solve(group_solver *g, attempt a);

static size_t budget_of(const group_solver *g)
{
    size_t half = g->sweep->options->max_evaluations / 2;
    return half < MOST_EVALUATIONS ? half : MOST_EVALUATIONS;
}

/* The evaluations that every one of the rows still has. */
static size_t evaluations_left(const group_solver *g, row_range rows)
{
    size_t spent = 0;
    for (size_t row = rows.first; row < rows.first + rows.count; row++)
        spent = result_of(g, row)->evaluations > spent ? result_of(g, row)->evaluations : spent;
    return spent < budget_of(g) ? budget_of(g) - spent : 0;
}

static row_range part_of(row_range rows, size_t part, size_t parts)
{
    size_t from = rows.count * part / parts, to = rows.count * (part + 1) / parts;
    return (row_range){rows.first + from, to - from};
}

static void split(group_solver *g, row_range rows, size_t parts)
{
    parts = rows.count < SMALLEST_GROUP ? rows.count : parts;
    for (size_t i = 0; i < parts && rows.count > 1; i++)
        filon_solve_rows(g, part_of(rows, i, parts));
}

typedef struct {
    filon_complex value;
    double size, rounding, estimate, goal;
} outcome;

static inline outcome outcome_of(const group_solver *g, size_t row, double truncation)
{
    const filon_options *options = g->sweep->options;
    const sums *t = &g->totals;
    double sign = g->layout->sign;
    outcome o = {.value = {sign * t->re[row] + 0.0, t->im ? sign * t->im[row] + 0.0 : 0}};
    o.size = t->im ? hypot(o.value.re, o.value.im) : fabs(o.value.re);
    o.rounding = isfinite(o.size) ? ERROR_MARGIN * t->error[row] : NAN;
    o.estimate = o.rounding + ERROR_MARGIN * truncation;
    o.goal = greater(options->rtol * (o.size - o.estimate), options->atol);
    return o;
}

static void finish(group_solver *g, size_t row, const outcome *o)
{
    filon_result *r = result_of(g, row);
    *r = (filon_result){o->value, o->estimate, r->evaluations,
                        o->estimate <= o->goal ? FILON_CONVERGED : FILON_ROUNDOFF_LIMITED};
}

/* Rounding is what keeps the item from its goal. It stays so if doubles are nearly as good as any
 * precision, since an integral that cancels is known only to the rounding of its parts. */
static void polish(group_solver *g, const attempt *a, size_t row)
{
    outcome o = outcome_of(g, row, g->plan.truncation);
    double floor = ROUNDING * g->totals.mass[row];
    if (o.size + o.estimate < VANISHED && g->integrand->is_formula)
        finish(g, row, &o);
    if (a->turn > FAST_TURN || floor < ROUNDING * UNDERFLOWED)
        return;
    bool is_hopeless = o.goal < floor / 4 && o.rounding < 64 * floor;
    if (!is_hopeless || !g->integrand->is_formula || g->layout->is_turned) {
        if (evaluations_left(g, (row_range){row, 1}) < 2 * g->plan.nodes ||
            !filon_polish_row(g, row,
                              isnan(o.rounding) ? g->sweep->options->rtol * a->mass : o.goal))
            return;
        result_of(g, row)->evaluations += 2 * g->plan.nodes;
        o = outcome_of(g, row, g->plan.truncation);
    }
    floor = ROUNDING * g->totals.mass[row];
    if (o.estimate <= o.goal || (o.goal < 4 * floor && o.estimate < 128 * floor))
        finish(g, row, &o);
}

/* The tolerance for another round, or 0 if a finer plan would not help. */
static double finer_tolerance(const group_solver *g, const outcome *o, size_t row,
                              double truncation)
{
    const filon_options *options = g->sweep->options;
    double floor = ROUNDING * g->totals.mass[row] / 16;
    double size = o->size > 2 * o->estimate ? o->size / 2 : greater(o->size, 1e-3 * truncation);
    double goal = greater(options->rtol * size, options->atol);
    double tolerance = greater(goal / 8, floor);
    bool is_enough = truncation <= 4 * tolerance && !(o->rounding < goal / 2 && truncation > floor);
    return is_enough || isnan(o->rounding) ? 0 : lesser(tolerance, truncation / 8);
}

/* Those that miss their goal are done again in runs, once the plan is no longer needed. */
static void judge(group_solver *g, const attempt *a)
{
    row_range rows = a->brief.rows;
    double truncation = g->plan.truncation, least = INFINITY, *tolerances = g->totals.mass;
    size_t nodes = g->plan.nodes, end = rows.first + rows.count, unmet = 0;
    for (size_t row = rows.first; row < end; row++) {
        outcome o = outcome_of(g, row, truncation);
        result_of(g, row)->evaluations += nodes;
        least = lesser(o.size, least);
        double finer = 0;
        if (o.estimate <= o.goal)
            finish(g, row, &o);
        else if ((finer = finer_tolerance(g, &o, row, truncation)) == 0)
            polish(g, a, row);
        tolerances[row] = finer;
        unmet += finer > 0;
    }
    if (a->round == 0 && a->mass > 0)
        g->cancellation = greater(lesser(least / a->mass, 1), 1e-8);
    for (size_t row = end; unmet > 0 && a->round + 1 < MOST_ROUNDS && row > rows.first;) {
        attempt again = *a;
        size_t last = row;
        again.brief.tolerance = INFINITY;
        for (; row > rows.first && tolerances[row - 1] > 0; row--)
            again.brief.tolerance = lesser(again.brief.tolerance, tolerances[row - 1]);
        again.brief.rows = (row_range){row, last - row};
        again.brief.rtol = 0;
        again.round++;
        if (row < last)
            solve(g, again);
        row -= row > rows.first;
    }
}

static void sum_up(group_solver *g, row_range rows)
{
    double *const arrays[] = {g->totals.re, g->totals.im, g->totals.error, g->totals.mass};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        if (arrays[i])
            memset(arrays[i] + rows.first, 0, rows.count * sizeof(double));
    filon_sum_panels(&g->summer, g->plan.panels, g->plan.count, rows, g->totals);
}

static void solve(group_solver *g, attempt a)
{
    row_range rows = a.brief.rows;
    a.brief.max_nodes = evaluations_left(g, rows);
    size_t boxes = 128 + BOXES_PER_ITEM * rows.count;
    a.brief.max_boxes = rows.count > 1 && boxes < MOST_BOXES ? boxes : MOST_BOXES;
    if (!filon_plan(&g->planner, &a.brief, &g->plan)) {
        for (size_t i = 0; i < 2 && a.round > 0 && rows.count > 1; i++) {
            a.brief.rows = part_of(rows, i, 2);
            solve(g, a);
        }
        if (a.round == 0)
            split(g, rows, 2);
        return;
    }
    double work = g->plan.item_cost * (double)rows.count / (double)(g->plan.boxes + 8);
    double parts = lesser(work / WORK_PER_PLAN, (double)rows.count / (SMALLEST_GROUP));
    if (a.round == 0 && parts >= 2) {
        split(g, rows, (size_t)parts);
        return;
    }
    sum_up(g, rows);
    judge(g, &a);
}

/* Each node of a wave is off by a rounding of its phase, and the integral is smaller than its mass
 * by about the root of the turn, or more. */
static double most_turn(const filon_options *options)
{
    return options->atol > 0
               ? 2 * MOST_EVALUATIONS
               : greater(lesser(cbrt(4 * pow(options->rtol / ROUNDING, 2)), 2 * MOST_EVALUATIONS),
                         2 * FAST_TURN);
}

/* Between anchors that move, x is their place plus a part of their distance, and an enclosure takes
 * the two for unrelated. That is of no use once the distance varies by much. */
static size_t parts_by_length(const group_solver *g, row_range rows)
{
    double ratio = 1;
    for (const segment *s = g->layout->segments; s < g->layout->segments + g->layout->count; s++)
        if (g->layout->count > 1 && rows.count >= (size_t)2 * SMALLEST_GROUP &&
            varies(g->fixed, s->near.length)) {
            interval length = filon_fixed_hull(g->fixed, s->near.length, rows).factor.size;
            ratio = greater(length.hi / length.lo, ratio);
        }
    return (size_t)lesser(ceil(log(ratio) / log(LIKE_LENGTHS)),
                          (double)rows.count / (SMALLEST_GROUP));
}

void filon_solve_rows(group_solver *g, row_range rows)
{
    const filon_options *options = g->sweep->options;
    planner *p = &g->planner;
    if (!p->failure && p->interrupt(p->context))
        p->failure = FILON_STOPPED;
    if (p->failure || g->fixed->memory->lacks_memory || g->fixed->memory->is_full)
        return;
    size_t parts = rows.count > 1 ? parts_by_length(g, rows) : 1;
    if (parts > 1) {
        split(g, rows, parts);
        return;
    }
    bool has_wave = g->layout->segments[0].near.body->has_wave, is_bounded = true;
    attempt a = {.brief = {rows, .max_turn = has_wave ? most_turn(options) : 0}};
    for (size_t i = 0; i < g->layout->count; i++)
        is_bounded &= g->layout->segments[i].kind != UNBOUNDED;
    a.turn = has_wave && is_bounded ? filon_plan_turn(p, &a.brief) : 0;
    size_t last = rows.first + rows.count - 1,
           needed = (size_t)2 * SURVEY_SAMPLES * g->layout->count;
    if (a.turn > a.brief.max_turn || evaluations_left(g, (row_range){rows.first, 1}) < needed ||
        evaluations_left(g, (row_range){last, 1}) < needed) {
        split(g, rows, 2);
        return;
    }
    double masses[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        size_t row = i ? last : rows.first;
        masses[i] = i && rows.count == 1
                        ? masses[0]
                        : filon_survey(&g->summer, g->fixed, g->layout, row, a.brief.reach,
                                       &result_of(g, row)->evaluations);
    }
    a.mass = lesser(masses[0], masses[1]);
    a.turn = has_wave && !is_bounded ? filon_plan_turn(p, &a.brief) : a.turn;
    if (greater(masses[0], masses[1]) > UNLIKE * a.mass || a.turn > a.brief.max_turn) {
        split(g, rows, 2);
        return;
    }
    double cancellation = lesser(g->cancellation > 0 ? g->cancellation : 1, 1 / (1 + a.turn / 4));
    a.brief.rtol = greater(options->rtol * cancellation / MARGIN, ROUNDING / 16);
    a.brief.tolerance = greater(a.brief.rtol * a.mass, options->atol / MARGIN);
    solve(g, a);
}
