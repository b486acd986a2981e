/* A formula's waves: the terms must add up to it, and be no more than are needed. */
#include "support.h"

#include "formula/waves.h"

enum { POINTS = 9 };

/* Returns how many terms there are on [low, high], or 0 if a cut is asked for. */
static size_t split_and_check(const char *text, double low, double high)
{
    filon_formula *f = parsed(text);
    program p;
    wave_finder w;
    wave_plan plan;
    twofold_real offsets[POINTS];
    for (int j = 0; j < POINTS; j++)
        offsets[j] = twofold_of(low + (high - low) * j / (POINTS - 1));
    EXPECT_OK(filon_program_for_item(&p, f, 0));
    EXPECT_OK(filon_waves_start(&w, &p, f->root));
    EXPECT_OK(filon_waves_choose(&w, &(abscissae){{0, 0}, POINTS, offsets}, false, &plan));
    EXPECT_OK(filon_waves_split(&w, plan.splitting));

    node_id outputs[MAX_TERMS + MAX_ATOMS];
    for (size_t i = 0; i < w.term_count; i++)
        outputs[i] = w.terms[i].amplitude;
    memcpy(outputs + w.term_count, w.store.atoms, w.store.atom_count * sizeof *outputs);
    evaluator e = {.program = &p};
    EXPECT_OK(filon_evaluator_choose(&e, outputs, w.term_count + w.store.atom_count));
    for (int j = 0; j < POINTS; j++) {
        filon_evaluate_precisely(&e, twofold_of(0), offsets[j].hi);
        double complex sum = 0;
        double size = 0;
        for (size_t i = 0; i < w.term_count; i++) {
            wide phase = w.terms[i].rate * offsets[j].hi;
            for (size_t a = 0; a < w.store.atom_count; a++)
                phase += w.terms[i].of_atom[a] * precise_value(&e, w.term_count + a)->re;
            const ball *amplitude = precise_value(&e, i);
            wide_complex part = filon_wide_product((wide_complex){amplitude->re, amplitude->im},
                                                   filon_wide_exp((wide_complex){0, phase}));
            sum += (double)part.re + (double)part.im * I;
            size += (double)ball_size(amplitude);
        }
        filon_complex value;
        EXPECT_OK(filon_formula_evaluate(f, 0, 1, &offsets[j].hi, &value));
        EXPECT(cabs(sum - z_of(value)) <= 1e-12 * size, "%s: the terms are off", text);
    }
    size_t count = plan.cut ? 0 : w.term_count;
    filon_evaluator_free(&e);
    filon_waves_free(&w);
    filon_program_free(&p);
    filon_formula_free(f);
    return count;
}

START_TEST(terms_add_up_and_equal_phases_merge)
{
    static const struct {
        const char *text;
        double low, high;
        size_t terms;
    } CASES[] = {
        {"sin(x)/x", 1, 3, 1},
        {"sin(100*x+1)/x", 1, 3, 2},
        {"cos(100*x^2)^2", 1, 3, 3},
        {"(1+sin(100*x))^5", 1, 3, 11},
        {"sin(200*x)*cos(100*x)^2", 1, 3, 5},
        {"x/exp(100i*x-x^2)^3", 1, 3, 1},
        {"real(exp((2+100i)*sqrt(x)))-imag(conj(x^(100i)))", 1, 3, 4},
        {"sin(100*x+i)+cosh(x+100i*x)", 1, 3, 2},
        {"where(x<2,sinpi(100*x),cospi(100*x))*sinc(100*x)", 1, 3, 3},
        {"j0(100*x)*j1(100*x)+y0(-100*x)*y1(-100*x)", -3, -1, 3},
        {"besselj(3,100*x)+sinint(100*x)+sinc(x*100/pi)", -3, -1, 3},
        {"hankel2(1.5,100*x)+cosint(100*x)+spherical_jn(2,100*x)", 1, 3, 5},
        {"airyai(x)*airybi(x)", -100, -10, 3},
        {"abs(sin(100*x))", 1, 3, 1},
        {"besselj(60,x)", 0, 200, 0},
        {"cos(100*x)*cos(201*x)*cos(403*x)*cos(807*x)*cos(1615*x)*cos(3231*x)", 1, 2, 64},
        {"cos(100*x)*cos(201*x)*cos(403*x)*cos(807*x)*cos(1615*x)*cos(3231*x)+1", 1, 2, 1}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        size_t terms = split_and_check(CASES[i].text, CASES[i].low, CASES[i].high);
        EXPECT(terms == CASES[i].terms, "%s has %zu terms", CASES[i].text, terms);
    }
}
END_TEST

SUITE(waves, terms_add_up_and_equal_phases_merge)
