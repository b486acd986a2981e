/* A panel's series, held against its witnesses. */
#include "mesh.h"

enum { AT_ONCE = 8 }; /* witnesses, whose recurrences overlap */

/* Clenshaw's recurrence for one part of the series, whose coefficients are two doubles apart. */
static void evaluate_series(size_t N, const double *c, const double *t, double *out)
{
    double b1[AT_ONCE] = {0}, b2[AT_ONCE] = {0};
    for (size_t n = N; n > 0; n -= 2)
#pragma GCC unroll 8
        for (int i = 0; i < AT_ONCE; i++) {
            b2[i] = (c[2 * n] - b2[i]) + 2 * t[i] * b1[i];
            b1[i] = (c[2 * n - 2] - b1[i]) + 2 * t[i] * b2[i];
        }
    for (int i = 0; i < AT_ONCE; i++)
        out[i] = (c[0] - b2[i]) + t[i] * b1[i];
}

/* A witness close to an end speaks only for the stretch that its neighbours leave to it. */
static double share_of(const panel *p, double x)
{
    return lesser(1, 16 * lesser(x - p->low, p->high - x) / width_of(p));
}

bool filon_verify(const mesh *m, panel *p)
{
    double expected = 4 * (p->shape == ROUGH ? p->roughness : p->spectrum.top) + 32 * noise_in(p);
    double worst = 0, worst_x = 0;
    bool real = all_real(p->N, p->coefficients);
    for (size_t next = p->witnesses; next;) {
        const witness *group[AT_ONCE];
        double t[AT_ONCE] = {0}, re[AT_ONCE], im[AT_ONCE] = {0};
        int count = 0;
        for (; next && count < AT_ONCE; count++) {
            const witness *w = group[count] = &m->witnesses[next - 1];
            t[count] = ((w->x - p->low) - (p->high - w->x)) / width_of(p);
            next = w->next;
        }
        evaluate_series(p->N, (const double *)p->coefficients, t, re);
        if (!real)
            evaluate_series(p->N, (const double *)p->coefficients + 1, t, im);
        for (int i = 0; i < count; i++) {
            double miss = fabs(group[i]->f.re - re[i]) + fabs(group[i]->f.im - im[i]);
            miss -= group[i]->slack * p->spectrum.total;
            if (miss > expected && miss * share_of(p, group[i]->x) > worst) {
                worst = miss * share_of(p, group[i]->x);
                worst_x = group[i]->x;
            }
        }
    }
    p->verified = true;
    if (worst == 0 || (p->shape == ROUGH && worst <= p->roughness))
        return false;
    p->roughness = p->shape == ROUGH ? worst : worst + p->spectrum.top;
    p->shape = ROUGH;
    set_trouble(p, worst_x);
    return true;
}
