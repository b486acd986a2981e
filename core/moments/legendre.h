/* The Gauss-Legendre rule on [0, 1] that every piece of a composite rule uses. */
#ifndef FILON_LEGENDRE_H
#define FILON_LEGENDRE_H

#include "engine.h"

/* A multiple of every number of lanes. */
enum { PIECE_NODES = 24 };

typedef struct {
    _Alignas(ALIGNMENT) double nodes[PIECE_NODES];
    double log_nodes[PIECE_NODES];
    /* (2n + 1) P_n(2 s_j - 1) times the weight of node j. Row n takes values at the nodes to their
     * Legendre coefficient n, so the transpose takes the moments of a weight function to the
     * weights of its product rule. Row 0 has Gauss's weights. */
    double analysis[PIECE_NODES][PIECE_NODES];
    /* Row m has the coefficient of s^m in each P_n(2s - 1). */
    double powers[PIECE_NODES][PIECE_NODES];
} legendre_rule;

const legendre_rule *filon_legendre_rule(void);

#endif
