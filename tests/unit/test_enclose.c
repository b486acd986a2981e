/* Enclosures, by property: no value at a random point of a region, for any item, lies outside. */
#include "base/parts.h"
#include "formula/evaluate.h"
#include "tapes.h"

enum { POINTS = 12 };

static const char *const ANALYTIC[] = {ANALYTIC_PATTERNS};
static const char *const ANY[] = {ANALYTIC_PATTERNS, ROUGH_PATTERNS};

/* The reference's argument has been rounded. */
static bool holds(interval x, double value, double size)
{
    double slack = 1e-9 * size + 1e-300;
    return value >= x.lo - slack && value <= x.hi + slack;
}

static bool is_inside(const box *b, double complex z)
{
    double size = cabs(z);
    return holds(b->re, creal(z), size) && holds(b->im, cimag(z), size) &&
           holds(b->size, size, size);
}

/* At a corner or an edge as often as inside. */
static double point_in(uint64_t *seed, interval x)
{
    size_t where = pick(seed, 4);
    return where == 0 ? x.lo : where == 1 ? x.hi : uniform(seed, x.lo, x.hi);
}

/* NaN unless it is good to 1e-12. */
static double complex value_at(const char *text, double c, double complex z)
{
    char variable[64];
    (void)snprintf(variable, sizeof variable, "x+%.17gi", cimag(z));
    filon_formula *f = formula_in_z(text, cimag(z) == 0 ? "x" : variable, &c, 1);
    if (!f)
        return NAN;
    evaluator e = {.program = &f->program};
    EXPECT_OK(filon_evaluator_choose(&e, &f->root, 1));
    filon_evaluate_precisely(&e, twofold_of(0), creal(z));
    ball y = *precise_value(&e, 0);
    filon_evaluator_free(&e);
    filon_formula_free(f);
    return y.error <= 1e-12 * ball_size(&y) ? complex_of((double)y.re, (double)y.im) : NAN;
}

/* The reference takes principal values. Those are the continuation unless they jump on the way up
 * from the axis. */
static bool crosses_cut(const char *text, double c, double complex z)
{
    enum { STEPS = 200 };
    double complex y = value_at(text, c, creal(z));
    double before = NAN;
    for (int j = 1; j <= STEPS && cimag(z) != 0; j++) {
        double complex next = value_at(text, c, creal(z) + I * cimag(z) * j / STEPS);
        double change = cabs(next - y) + 1e-12 * cabs(y);
        if (change > 3 * before || before > 3 * change)
            return true;
        y = next, before = change;
    }
    return false;
}

/* A point w of the domain, and the enclosure there as a plain box. */
static double complex point_of(uint64_t *seed, const span *s, bool on_axis, const enclosure *e,
                               enclosure *there)
{
    domain d = on_axis ? filon_axis_of(s) : s->domain;
    double complex p = point_in(seed, d.where.re) + I * point_in(seed, d.where.im);
    if (d.kind == SLIVER)
        p = -pow(10, uniform(seed, -3, 1.3));
    domain at = {d.kind == SLIVER ? LOGARITHMIC : d.kind,
                 filon_box(exactly(creal(p)), exactly(cimag(p)))};
    enclosure fixed = *e;
    if (!is_nil(e->growth)) {
        interval exponent = interval_product(e->growth, exactly(exp(-e->order * creal(p))));
        fixed =
            (enclosure){filon_box_scaled(&e->factor, interval_exp(exponent)), .power = e->power};
    }
    *there = filon_scaled_plain(&at, &fixed);
    return at.kind == LOGARITHMIC ? cexp(p) : p;
}

/* Returns how many values it has checked. */
static size_t check(const char *text, uint64_t *seed, const span *s, bool on_axis)
{
    double low = uniform(seed, -2, 3),
           c[] = {low, low + (pick(seed, 2) ? 0 : uniform(seed, 0, 0.3))};
    filon_formula *f = formula_in_z(text, "x", c, 2);
    if (!f)
        return 0;
    taped t;
    size_t checked = 0;
    enclosure e = refused(TOO_WIDE), there;
    bool has_tape = open_taped(&t, f, 0);
    t.encloser.is_centred = pick(seed, 2);
    if (has_tape)
        e = (on_axis ? filon_enclose_on_axis : filon_enclose)(&t.encloser, s)[t.body.root];
    for (int j = 0; j < POINTS && !e.verdict; j++) {
        double complex w = point_of(seed, s, on_axis, &e, &there);
        double complex z = s->domain.kind == PLAIN ? w : s->unit * (s->exponent > 0 ? w : 1 / w);
        double item = c[pick(seed, 2)];
        double complex y = value_at(text, item, z);
        if (there.verdict || !(cabs(y) < 1e300) || z == 0 ||
            (y == 0 && cabs(z) > 1e4) /* the reference has underflowed */ ||
            (!is_inside(&there.factor, y) && crosses_cut(text, item, z)))
            continue;
        EXPECT(is_inside(&there.factor, y),
               "%s with c = %.17g at %.17g%+.17gi is %g%+gi, outside [%g, %g] + [%g, %g]i of size "
               "[%g, %g]; kind %d, unit %g",
               text, item, creal(z), cimag(z), creal(y), cimag(y), there.factor.re.lo,
               there.factor.re.hi, there.factor.im.lo, there.factor.im.hi, there.factor.size.lo,
               there.factor.size.hi, s->domain.kind, s->unit);
        checked++;
    }
    close_taped(&t);
    filon_formula_free(f);
    return checked;
}

static span random_span(uint64_t *seed, region_kind kind)
{
    double from = kind == PLAIN         ? uniform(seed, -2, 4)
                  : kind == LOGARITHMIC ? uniform(seed, -6, -1)
                                        : 0;
    double width = kind == AROUND_ZERO ? 1 : pow(10, uniform(seed, -3, 0)),
           height = width * uniform(seed, 0.1, 1);
    int toward = kind == PLAIN || pick(seed, 2) ? 1 : -1;
    box where = filon_box((interval){from - height / 4, from + width + height / 4}, within(height));
    return (span){
        {kind, where}, {from, from + width}, pow(10, toward * uniform(seed, -2.5, 0)), toward};
}

static void check_kind(uint64_t seed, region_kind kind, bool on_axis, size_t least)
{
    size_t checked = 0;
    for (int trial = 0; trial < 2500; trial++) {
        char text[TEXT_ROOM] = "";
        random_text(text, &seed,
                    on_axis ? (grammar){ANY, COUNT(ANY)} : (grammar){ANALYTIC, COUNT(ANALYTIC)},
                    1 + trial % 3);
        span s = random_span(&seed, kind);
        checked += check(text, &seed, &s, on_axis);
    }
    EXPECT(checked >= least, "only %zu values were checked", checked);
}

START_TEST(boxes_hold_every_value)
{
    check_kind(1, PLAIN, false, 15000);
}
END_TEST

START_TEST(intervals_hold_every_value)
{
    check_kind(2, PLAIN, true, 15000);
}
END_TEST

START_TEST(slivers_and_tails_hold_every_value)
{
    check_kind(3, AROUND_ZERO, true, 12000);
}
END_TEST

START_TEST(logarithmic_boxes_hold_every_value)
{
    check_kind(4, LOGARITHMIC, false, 10000);
}
END_TEST

static enclosure enclosure_of(const char *text, span s, bool on_axis)
{
    filon_formula *f = formula_in_z(text, "x", &(double){1}, 1);
    taped t;
    EXPECT(f && open_taped(&t, f, 0), "%s has no tape", text);
    enclosure e = (on_axis ? filon_enclose_on_axis : filon_enclose)(&t.encloser, &s)[t.body.root];
    domain d = on_axis ? filon_axis_of(&s) : s.domain;
    e = on_axis ? filon_scaled_algebraic(&e) : filon_scaled_plain(&d, &e);
    close_taped(&t);
    filon_formula_free(f);
    return e;
}

/* The box about [0, 1] reaches to 0.4i. */
START_TEST(what_is_not_analytic_is_refused)
{
    static const struct {
        const char *text;
        verdict expected;
    } CASES[] = {{"z^3/(exp(z)-1)", ENCLOSED},     {"sin(z)/z", ENCLOSED},
                 {"(1-cos(z))/z^2", ENCLOSED},     {"abs(z)", ENCLOSED},
                 {"log(z-3+0.01i)", ENCLOSED},     {"real(exp(i*z))", ENCLOSED},
                 {"sqrt(z)", WANTS_SQUARE},        {"1/z", WANTS_LOG},
                 {"z*log(z)", WANTS_LOG},          {"z^0.3", WANTS_LOG},
                 {"exp(-1/z)", WANTS_LOG},         {"1/(z^2+0.1)", TOO_WIDE},
                 {"1e-300/(z-0.3)", TOO_WIDE},     {"abs(z^2-0.3)", TOO_WIDE},
                 {"floor(3*z)", TOO_WIDE},         {"tanh(5*z)", TOO_WIDE},
                 {"atan(3*z)", TOO_WIDE},          {"asinh(3*z)", TOO_WIDE},
                 {"tan(2*z)", TOO_WIDE},           {"log(-2+i*(z-0.5))", TOO_WIDE},
                 {"sqrt(-2+i*(z-0.5))", TOO_WIDE}, {"sqrt(z-3)", TOO_WIDE},
                 {"abs(z-0.5+0.1i)", TOO_WIDE},    {"log1p(-z)", TOO_WIDE}};
    span s = {{AROUND_ZERO, filon_box((interval){-0.125, 1.125}, within(0.4))}, {0, 1}, 1, 1};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        verdict got = enclosure_of(CASES[i].text, s, false).verdict;
        EXPECT(got == CASES[i].expected, "%s: verdict %d", CASES[i].text, got);
    }
}
END_TEST

START_TEST(a_tail_shows_how_fast_it_falls)
{
    static const struct {
        const char *text;
        double least, most;
    } CASES[] = {{"1/(1+z^2)", 2, 2},
                 {"log(z)/z^2", 1.7, 2},
                 {"sin(z)/z", 1, 1},
                 {"z^3/(exp(z)-1)", 90, 100},
                 {"exp(z)/(1+exp(z))^2", 90, 100},
                 {"cosh(z/2)/cosh(z)", 45, 50},
                 {"log1p(exp(-z))", 90, 100}};
    span s = {{AROUND_ZERO, real_box(UNIT_INTERVAL)}, {0, 1}, 100, -1};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        enclosure e = enclosure_of(CASES[i].text, s, true);
        EXPECT(!e.verdict && e.factor.size.hi < INFINITY && e.power.lo >= CASES[i].least &&
                   e.power.lo <= CASES[i].most,
               "%s: verdict %d, power %g", CASES[i].text, e.verdict, e.power.lo);
    }
}
END_TEST

SUITE(enclose, boxes_hold_every_value, intervals_hold_every_value,
      slivers_and_tails_hold_every_value, logarithmic_boxes_hold_every_value,
      what_is_not_analytic_is_refused, a_tail_shows_how_fast_it_falls)
