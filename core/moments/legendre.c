/* The nodes by Newton's method on P_24, in long double, at first use. */
#include "legendre.h"

#include "base/locks.h"

static legendre_rule rule;

/* Fills P with P_0(t) to P_24(t), and returns the derivative of the last. */
static long double legendre_at(long double t, long double P[PIECE_NODES + 1])
{
    P[0] = 1;
    P[1] = t;
    for (int n = 1; n < PIECE_NODES; n++)
        P[n + 1] = ((2 * n + 1) * t * P[n] - n * P[n - 1]) / (n + 1);
    return PIECE_NODES * (P[PIECE_NODES - 1] - t * P[PIECE_NODES]) / ((1 - t) * (1 + t));
}

static void tabulate(void)
{
    for (int j = 0; j < PIECE_NODES; j++) {
        long double t = -cos(M_PI * (j + 0.75) / (PIECE_NODES + 0.5)), P[PIECE_NODES + 1];
        long double slope = legendre_at(t, P);
        for (int step = 0; step < 5; step++) { /* from three digits, which each step doubles */
            t -= P[PIECE_NODES] / slope;
            slope = legendre_at(t, P);
        }
        rule.nodes[j] = (double)((1 + t) / 2);
        rule.log_nodes[j] = (double)logl((1 + t) / 2);
        for (int n = 0; n < PIECE_NODES; n++)
            rule.analysis[n][j] =
                (double)((2 * n + 1) * P[n] / ((1 - t) * (1 + t) * slope * slope));
    }
    for (int n = 0; n < PIECE_NODES; n++) {
        long double coefficient = n % 2 ? -1 : 1;
        for (int m = 0; m <= n; m++) {
            rule.powers[m][n] = (double)coefficient;
            coefficient = coefficient * (m - n) * (m + n + 1) / ((m + 1) * (m + 1));
        }
    }
}

const legendre_rule *filon_legendre_rule(void)
{
    static atomic_bool done;
    run_once(&done, tabulate);
    return &rule;
}
