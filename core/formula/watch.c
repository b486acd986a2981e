#include "watch.h"

#include "base/room.h"

/* A power beyond this can be as narrow as an exponential. */
static const double HIGH_POWER = 32;

enum { MOST_WATCHED = 2048 };

typedef struct {
    node_id id;
    watch_kind kind;
} entry;

typedef struct {
    program *program;
    entry *entries;
    size_t count, room;
} collection;

static void add(collection *c, node_id id, watch_kind kind)
{
    if (c->program->nodes[id].shape == FIXED || c->program->failure)
        return;
    for (size_t i = 0; i < c->count; i++)
        if (c->entries[i].id == id && c->entries[i].kind == kind)
            return;
    entry *grown = with_room(c->entries, c->count, &c->room, sizeof *grown);
    c->entries = grown ? grown : c->entries;
    if (!grown || c->count == MOST_WATCHED)
        c->program->failure = grown ? FILON_BAD_FORMULA : FILON_NO_MEMORY;
    else
        c->entries[c->count++] = (entry){id, kind};
}

/* A product is 0 where a factor is, and a factor's zeros are simpler. `steps` bounds the descent.
 */
static void add_zeros(collection *c, node_id id, watch_kind kind, int steps)
{
    const node n = c->program->nodes[id];
    bool is_call = n.code == CALL && !n.has_complex_operand;
    if (n.shape == FIXED ||
        (n.code == CALL && (n.function->real == exp || (is_call && n.function->real == cosh))))
        return;
    if (steps > 0 && n.shape == CURVED &&
        (n.code == NEGATE || n.code == MULTIPLY || n.code == DIVIDE || n.code == POWER ||
         (is_call && (n.function->traits & KEEPS_ZEROS)))) {
        add_zeros(c, n.a, kind, steps - 1);
        if (n.code == MULTIPLY && n.b != n.a)
            add_zeros(c, n.b, kind, steps - 1);
    } else if (is_call && n.function->real == tan) { /* which also changes sign at its poles */
        add(c, filon_program_expand(c->program, "sin(u)", n.a, 0, 0), kind);
        add(c, filon_program_expand(c->program, "cos(u)", n.a, 0, 0), kind);
    } else if (n.is_complex && filon_program_part(c->program, id, true) == NODE_ZERO) {
        add_zeros(c, filon_program_part(c->program, id, false), kind, steps);
    } else {
        add(c, id, kind);
    }
}

static void watch_zeros(collection *c, node_id id, watch_kind kind)
{
    add_zeros(c, id, kind, 8);
}

static bool is_high_power(const program *p, const node *n)
{
    const node *exponent = &p->nodes[n->b];
    return exponent->shape != FIXED || fabs((double)exponent->value.re) > HIGH_POWER;
}

static void watch_power(collection *c, node_id id)
{
    const node n = c->program->nodes[id], exponent = c->program->nodes[n.b];
    bool whole = is_whole(&exponent);
    if (!whole || exponent.value.re < 0 || is_high_power(c->program, &n))
        watch_zeros(c, n.a, whole && exponent.value.re >= 0 ? WATCH_BREAK : WATCH_SINGULAR);
    if (!whole)
        watch_zeros(c, filon_program_part(c->program, n.a, true), WATCH_BREAK);
}

/* The logarithm of a node's size, if exponentials make it; else NODE_ZERO. Where a huge factor
 * meets a tiny one, their product can peak although each is far out of range, so their sum is
 * watched. */
static node_id watch_exponent(collection *c, node_id id, const node_id *exponents)
{
    program *p = c->program;
    const node n = p->nodes[id];
    node_id own = NODE_ZERO, of_a = exponents[n.a], of_b = exponents[n.b];
    if (n.code == CALL && n.function->exponent)
        own = expand_for(p, n.function->exponent, id);
    else if (n.code == POWER && is_high_power(p, &n))
        own = expand_for(p, "_re(v)*log(abs(u))", id);
    else if (n.code == MULTIPLY || n.code == DIVIDE)
        own = filon_program_add(p, n.code == MULTIPLY ? ADD : SUBTRACT, of_a, of_b);
    else if (n.code == NEGATE)
        return of_a;
    bool is_new =
        n.code == CALL ? !(n.function->traits & GROWS) : n.code == POWER || (of_a && of_b);
    if (is_new)
        add(c, own, WATCH_GROWTH);
    return own;
}

static void watch_call(collection *c, node_id id)
{
    program *p = c->program;
    const node n = p->nodes[id];
    unsigned traits = n.function->traits;
    if (n.function->singular)
        watch_zeros(c, expand_for(p, n.function->singular, id),
                    (traits & BREAKS) && !n.has_complex_operand ? WATCH_BREAK : WATCH_SINGULAR);
    if (n.has_complex_operand && (traits & (CUT_ON_REAL | CUT_ON_IMAGINARY)))
        watch_zeros(c, filon_program_part(p, n.a, traits & CUT_ON_REAL), WATCH_BREAK);
    if (traits & GROWS)
        add(c, filon_program_part(p, n.a, false), WATCH_GROWTH);
    if (traits & TURNS)
        add(c, filon_program_part(p, n.a, true), WATCH_GROWTH);
}

static filon_status watch_operations(collection *c, node_id root)
{
    node_id *exponents = calloc(root + 1, sizeof(node_id) + sizeof(bool));
    if (!exponents)
        return FILON_NO_MEMORY;
    bool *used = (bool *)(exponents + root + 1);
    used[root] = true;
    filon_program_trace(c->program, root, used);
    for (node_id id = NODE_X + 1; id <= root; id++) {
        const node *n = &c->program->nodes[id];
        if (!used[id] || n->shape != CURVED)
            continue;
        if (n->code == DIVIDE)
            watch_zeros(c, n->b, WATCH_SINGULAR);
        else if (n->code == POWER)
            watch_power(c, id);
        else if (n->code == CALL)
            watch_call(c, id);
        exponents[id] = watch_exponent(c, id, exponents);
    }
    free(exponents);
    return c->program->failure;
}

/* Watches the angle of each oscillation within a watched value. angles[n] gets the bits of those
 * within node n; the 64th bit stands for all the rest. */
static filon_status watch_angles(collection *c, size_t nodes, uint64_t *angles)
{
    program *p = c->program;
    bool *used = (bool *)(angles + nodes);
    for (size_t i = 0; i < c->count; i++)
        used[c->entries[i].id] = true;
    filon_program_trace(p, (node_id)nodes - 1, used);
    for (node_id id = NODE_X + 1; id < nodes; id++) {
        const node *n = &p->nodes[id];
        const function *rule = used[id] ? wave_rule_of(p, n) : NULL;
        angles[id] = angles[n->a] | angles[n->b] | angles[n->c];
        if (!rule)
            continue;
        node_id angle = expand_for(p, rule->angle, id);
        add(c, angle, WATCH_ANGLE);
        for (size_t i = 0, bit = 0; i < c->count; bit += c->entries[i++].kind == WATCH_ANGLE)
            if (c->entries[i].id == angle && c->entries[i].kind == WATCH_ANGLE)
                angles[id] |= UINT64_C(1) << (bit < 63 ? bit : 63);
    }
    return p->failure;
}

static filon_status fill(watch_list *list, const collection *c, const uint64_t *angles)
{
    list->watches = malloc(c->count * (sizeof(watch) + sizeof(node_id)));
    if (!list->watches)
        return FILON_NO_MEMORY;
    list->nodes = (node_id *)(list->watches + c->count);
    list->count = c->count;
    for (size_t i = 0, bit = 0; i < c->count; bit += c->entries[i++].kind == WATCH_ANGLE) {
        entry e = c->entries[i];
        uint64_t own = UINT64_C(1) << (bit < 63 ? bit : 63);
        list->nodes[i] = e.id;
        list->watches[i] = (watch){e.kind, e.kind == WATCH_ANGLE ? own : angles[e.id], NAN};
    }
    return FILON_OK;
}

filon_status filon_watch_list(watch_list *list, program *p, node_id root)
{
    *list = (watch_list){0};
    collection c = {.program = p};
    filon_status status = watch_operations(&c, root);
    if (!status && c.count > 0) {
        size_t nodes = p->count;
        uint64_t *angles = calloc(nodes, sizeof(uint64_t) + sizeof(bool));
        status = angles ? watch_angles(&c, nodes, angles) : FILON_NO_MEMORY;
        status = status ? status : fill(list, &c, angles);
        free(angles);
    }
    free(c.entries);
    return status;
}

void filon_watch_free(watch_list *list)
{
    free(list->watches);
    *list = (watch_list){0};
}
