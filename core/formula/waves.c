#include "waves.h"

#include <stdlib.h>

/* A wave is split once it turns by this many radians. Below that, degree 32 resolves it as it is.
 */
static const double SPLIT_TURN = 16;
/* An angle that moves less than this between the last two points has a limit. Waves whose angle has
 * one are not split all the way there, where their halves may each diverge. */
static const double SETTLED = 0.01;
/* Splitting adds no more nodes than this to those that the formula itself would allow. */
enum { SPARE_NODES = 8192 };

/* How a node is used. */
enum { OPEN = 1, ENCLOSED = 2 };

static void add_oscillator(wave_finder *w, node_id id, const function *rule, unsigned use)
{
    w->crowded |= w->count == MAX_OSCILLATORS;
    if (w->crowded)
        return;
    node_id *tests = &w->tests[3 * w->count];
    tests[0] = expand_for(w->program, rule->angle, id);
    if (w->program->nodes[tests[0]].shape == FIXED)
        return;
    for (int i = 0; i < 2; i++)
        tests[1 + i] = rule->waves[i].where ? expand_for(w->program, rule->waves[i].where, id)
                       : rule->waves[i].is  ? NODE_ONE
                                            : NODE_ZERO;
    w->oscillators[w->count++] = (oscillator){id, use & OPEN, use & ENCLOSED, rule, {0, 0}};
}

filon_status filon_waves_start(wave_finder *w, program *p, node_id root)
{
    w->program = p;
    w->root = root;
    w->own_nodes = p->count;
    w->count = 0;
    w->crowded = false;
    w->tester = (evaluator){.program = p};
    w->present = (splitting){{0, 0}};
    w->store = (term_store){.program = p};
    w->whole = (wave_term){.amplitude = root};
    w->terms = &w->whole;
    w->term_count = 1;

    unsigned char *uses = calloc(root + 1, 1);
    if (!uses)
        return FILON_NO_MEMORY;
    uses[root] = OPEN;
    for (node_id id = root; id > NODE_X; id--) {
        const node n = p->nodes[id];
        if (!uses[id] || n.shape != CURVED)
            continue;
        const function *rule = wave_rule_of(p, &n);
        if (rule)
            add_oscillator(w, id, rule, uses[id]);
        unsigned char passed = filon_keeps_waves(p, &n) ? uses[id] : ENCLOSED;
        uses[n.a] |= n.code == WHERE ? ENCLOSED : passed;
        uses[n.b] |= n.code == DIVIDE && !p->nodes[n.b].is_complex ? ENCLOSED : passed;
        uses[n.c] |= passed;
    }
    free(uses);
    w->crowded |= p->failure;
    w->count = p->failure ? 0 : w->count;
    return p->failure == FILON_NO_MEMORY ? p->failure : FILON_OK;
}

void filon_waves_free(wave_finder *w)
{
    filon_evaluator_free(&w->tester);
    free(w->store.terms);
}

/* An angle that has overflowed has turned. */
static double turn_between(filon_complex from, filon_complex to)
{
    double turn = fabs(to.re - from.re);
    return isnan(turn) ? INFINITY : turn;
}

/* The stretch of points on which one rule holds and the angle turns most. */
typedef struct {
    size_t first, last;
    int rule;
    double turn;
} run;

static run longest_run(size_t count, const filon_complex *angle, bool to_limit)
{
    run best = {0}, now = {.rule = -1};
    for (size_t j = 0; j < count; j++) {
        double first = angle[count + j].re, second = angle[2 * count + j].re;
        int rule = first > 0 ? 0 : second > 0 ? 1 : -1;
        if (to_limit && j > 0 && isnan(first)) /* an overflow, far out */
            rule = now.rule;
        if (rule != now.rule)
            now = (run){j, j, rule, 0};
        else if (j > 0)
            now.turn += turn_between(angle[j - 1], angle[j]);
        now.last = j;
        if (rule >= 0 && now.turn >= best.turn)
            best = now;
    }
    return best;
}

/* Whether to split one oscillator by r->rule. If not, *cut may say where it would help to cut. */
static bool should_split(size_t count, const filon_complex *angle, bool to_limit, const run *r,
                         size_t *cut)
{
    bool endless = to_limit && r->last == count - 1 && r->first < r->last &&
                   turn_between(angle[count - 2], angle[count - 1]) > SETTLED;
    if (!endless && r->turn <= SPLIT_TURN)
        return false;
    if (r->first > 0 || r->last < count - 1) {
        *cut = r->first > 0 ? r->first : r->last;
        return false;
    }
    if (to_limit && !endless)
        for (*cut = 1; turn_between(angle[*cut], angle[count - 1]) > SPLIT_TURN / 2;)
            ++*cut;
    return endless || !to_limit;
}

static double whole_turn(size_t count, const filon_complex *angle)
{
    double turn = 0;
    for (size_t j = 1; j < count; j++)
        turn += turn_between(angle[j - 1], angle[j]);
    return turn;
}

filon_status filon_waves_choose(wave_finder *w, const abscissae *at, bool to_limit, wave_plan *plan)
{
    *plan = (wave_plan){.rippled = w->crowded};
    for (size_t i = 0; i < w->count; i++) {
        filon_complex values[3 * MAX_TEST_POINTS];
        double errors[3 * MAX_TEST_POINTS];
        if (filon_evaluator_choose(&w->tester, &w->tests[3 * i], 3))
            return FILON_NO_MEMORY;
        filon_evaluate(&w->tester, at, values, errors);
        const oscillator *o = &w->oscillators[i];
        run r = longest_run(at->count, values, to_limit);
        bool split = o->open && should_split(at->count, values, to_limit, &r, &plan->cut);
        if (split)
            plan->splitting.by_rule[r.rule] |= UINT64_C(1) << i;
        if (o->enclosed || !split)
            plan->ripple = fmax(plan->ripple, whole_turn(at->count, values));
    }
    plan->rippled |= plan->ripple > SPLIT_TURN;
    return FILON_OK;
}

static term_list terms_of_oscillator(wave_finder *w, size_t i)
{
    oscillator *o = &w->oscillators[i];
    for (int rule = 0; rule < 2; rule++)
        if (w->present.by_rule[rule] >> i & 1) {
            if (!o->is[rule])
                o->is[rule] = expand_for(w->program, o->rule->waves[rule].is, o->id);
            return filon_terms_of(&w->store, o->is[rule]);
        }
    return (term_list){0, 0};
}

/* `lists` has room for each node up to the root. The oscillators are in falling order. */
static term_list terms_of_root(wave_finder *w, term_list *lists)
{
    size_t next = w->count;
    for (node_id id = NODE_X + 1; id <= w->root && !w->store.failed; id++) {
        const node *n = &w->program->nodes[id];
        if (next > 0 && w->oscillators[next - 1].id == id)
            lists[id] = terms_of_oscillator(w, --next);
        else
            lists[id] = filon_terms_combine(&w->store, id, lists[n->a], lists[n->b], lists[n->c]);
        w->store.failed |= w->program->count > 4 * w->own_nodes + SPARE_NODES;
    }
    return w->store.failed || w->program->failure ? (term_list){0, 0} : lists[w->root];
}

filon_status filon_waves_split(wave_finder *w, splitting s)
{
    if (s.by_rule[0] == w->present.by_rule[0] && s.by_rule[1] == w->present.by_rule[1])
        return FILON_OK;
    w->present = s;
    w->store = (term_store){.program = w->program, .terms = w->store.terms, .room = w->store.room};
    term_list *lists = calloc(w->root + 1, sizeof *lists);
    if (!lists)
        return FILON_NO_MEMORY;
    term_list list = terms_of_root(w, lists);
    free(lists);
    w->terms = list.count ? w->store.terms + list.first : &w->whole;
    w->term_count = list.count ? list.count : 1;
    w->store.atom_count = list.count ? w->store.atom_count : 0;
    return w->program->failure == FILON_NO_MEMORY ? FILON_NO_MEMORY : FILON_OK;
}
