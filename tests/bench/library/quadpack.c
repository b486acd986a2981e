/* The calls into GSL's QUADPACK. The workspaces are made once, and so are the tables that do not
 * depend on k. An interval is split at a singular point, as the manual advises. */
#include "bench.h"

#include <math.h>

enum { INTERVALS = 20000, MOST_LEVELS = 64 };

gsl_integration_workspace *workspace(int which)
{
    static gsl_integration_workspace *made[2];
    if (!made[which])
        made[which] = gsl_integration_workspace_alloc(INTERVALS);
    return made[which];
}

static void note(trial *t, int status)
{
    t->warning = status ? status : t->warning;
}

static trial outcome(method *run, trial t, size_t setting)
{
    t.setting = setting;
    run(&t);
    return t;
}

/* The least that does all the work of the largest. QAWF is silent if its table is too small. */
void enter_with_least_table(const char *name, method *run, trial t)
{
    if (!is_wanted(&t, name))
        return;
    trial ample = outcome(run, t, MOST_LEVELS);
    for (t.setting = 1; outcome(run, t, t.setting).evaluations != ample.evaluations;)
        t.setting++;
    enter(name, run, t);
}

void enter_with_best_rule(const char *name, method *run, trial t)
{
    size_t fewest = (size_t)-1;
    for (size_t key = GSL_INTEG_GAUSS15; key <= GSL_INTEG_GAUSS61; key++) {
        trial attempt = outcome(run, t, key);
        if (attempt.evaluations < fewest)
            fewest = attempt.evaluations, t.setting = key;
    }
    enter(name, run, t);
}

/* ---- Real integrals, each by the routine that was made for it ---- */

static double plain(double x, void *context)
{
    trial *t = context;
    t->evaluations++;
    return t->f(x, t->c);
}

static double with_cosine(double x, void *context)
{
    const trial *t = context;
    return plain(x, context) * cos(t->problem.k * x);
}

static gsl_function real_part(trial *t)
{
    return (gsl_function){t->problem.k ? with_cosine : plain, t};
}

void by_qag(trial *t)
{
    gsl_function f = real_part(t);
    double estimate;
    note(t, gsl_integration_qag(&f, t->problem.a, t->problem.b, 0, t->tolerance, INTERVALS,
                                (int)t->setting, workspace(0), &t->values[0].re, &estimate));
}

void by_qagi(trial *t)
{
    gsl_function f = real_part(t);
    double *value = &t->values[0].re, estimate;
    if (isinf(t->problem.a))
        note(t,
             gsl_integration_qagi(&f, 0, t->tolerance, INTERVALS, workspace(0), value, &estimate));
    else
        note(t, gsl_integration_qagiu(&f, t->problem.a, 0, t->tolerance, INTERVALS, workspace(0),
                                      value, &estimate));
}

void by_qawc(trial *t)
{
    gsl_function f = real_part(t);
    double estimate;
    note(t, gsl_integration_qawc(&f, t->problem.a, t->problem.b, t->problem.alpha, 0, t->tolerance,
                                 INTERVALS, workspace(0), &t->values[0].re, &estimate));
}

/* t->data is the table. */
void by_qaws(trial *t)
{
    gsl_function f = real_part(t);
    double estimate;
    note(t, gsl_integration_qaws(&f, t->problem.a, t->problem.b, t->data, 0, t->tolerance,
                                 INTERVALS, workspace(0), &t->values[0].re, &estimate));
}

/* Its tolerance is absolute. */
void by_qawf(trial *t)
{
    gsl_function f = {plain, t};
    gsl_integration_qawo_table *table =
        gsl_integration_qawo_table_alloc(t->problem.k, 1, GSL_INTEG_COSINE, t->setting);
    double estimate;
    note(t, gsl_integration_qawf(&f, t->problem.a, t->tolerance, INTERVALS, workspace(0),
                                 workspace(1), table, &t->values[0].re, &estimate));
    gsl_integration_qawo_table_free(table);
}

/* ---- Complex integrals, in four parts: real and imaginary, on each side of alpha ---- */

typedef struct {
    trial *t;
    double alpha;
    bool is_imaginary;
} part;

static void add(filon_complex *sum, const part *p, double value)
{
    *(p->is_imaginary ? &sum->im : &sum->re) += value;
}

/* QAWO samples the ends of its intervals, so the singular point needs some finite value. */
static double with_logarithm(double x, void *context)
{
    const part *p = context;
    return plain(x, p->t) * (x == p->alpha ? 0 : 2 * log(fabs(x - p->alpha)));
}

static void add_by_qawo(trial *t, double start, gsl_integration_qawo_table *table,
                        filon_complex *sum)
{
    for (int sine = 0; sine < 2; sine++) {
        part p = {t, t->problem.alpha, sine};
        gsl_function f = {with_logarithm, &p};
        double value, estimate;
        table->sine = sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
        note(t, gsl_integration_qawo(&f, start, 0, t->tolerance, INTERVALS, workspace(0), table,
                                     &value, &estimate));
        add(sum, &p, value);
    }
}

/* Each side has one table, for both of its parts and for all the items, which differ in c. */
void logarithms_by_qawo(trial *t)
{
    double ends[] = {t->problem.a, t->problem.alpha, t->problem.b};
    for (int side = 0; side < 2; side++) {
        gsl_integration_qawo_table *table = gsl_integration_qawo_table_alloc(
            t->problem.k, ends[side + 1] - ends[side], GSL_INTEG_COSINE, t->setting);
        for (size_t i = 0; i < (t->items ? t->items : 1); i++) {
            t->c = t->items ? t->list[i] : t->c;
            add_by_qawo(t, ends[side], table, &t->values[i]);
        }
        gsl_integration_qawo_table_free(table);
    }
}

static double with_wave(double x, void *context)
{
    const part *p = context;
    double phase = p->t->problem.k * x;
    return 2 * plain(x, p->t) * (p->is_imaginary ? sin(phase) : cos(phase));
}

void logarithm_by_qaws(trial *t)
{
    static gsl_integration_qaws_table *tables[2];
    double ends[] = {t->problem.a, t->problem.alpha, t->problem.b};
    for (int i = 0; i < 4; i++) {
        int side = i / 2;
        if (!tables[side])
            tables[side] = gsl_integration_qaws_table_alloc(0, 0, side, !side);
        part p = {t, t->problem.alpha, i % 2};
        gsl_function f = {with_wave, &p};
        double value, estimate;
        note(t, gsl_integration_qaws(&f, ends[side], ends[side + 1], tables[side], 0, t->tolerance,
                                     INTERVALS, workspace(0), &value, &estimate));
        add(&t->values[0], &p, value);
    }
}

static double with_hankel(double x, void *context)
{
    const part *p = context;
    double z = p->t->problem.wavenumber * fabs(x - p->alpha), phase = p->t->problem.k * x;
    double J = j0(z), Y = y0(z), cosine = cos(phase), sine = sin(phase);
    return plain(x, p->t) * (p->is_imaginary ? J * sine + Y * cosine : J * cosine - Y * sine);
}

/* The items differ in alpha. */
void hankels_by_qags(trial *t)
{
    for (size_t item = 0; item < t->items; item++)
        for (int i = 0; i < 4; i++) {
            part p = {t, t->list[item], i % 2};
            gsl_function f = {with_hankel, &p};
            double ends[] = {t->problem.a, p.alpha, t->problem.b}, value, estimate;
            note(t, gsl_integration_qags(&f, ends[i / 2], ends[i / 2 + 1], 0, t->tolerance,
                                         INTERVALS, workspace(0), &value, &estimate));
            add(&t->values[item], &p, value);
        }
}
