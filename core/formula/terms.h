/* A formula as a sum of terms amplitude(x) exp(i phase(x)).
 *
 * A phase is a multiple of x plus multiples of a few real nodes, the atoms. Equal phases are so
 * recognised and merged, and what is left of cos(g) cos(g) has a term with no phase at all. */
#ifndef FILON_TERMS_H
#define FILON_TERMS_H

#include "program.h"

enum { MAX_TERMS = FILON_MAX_WAVES, MAX_ATOMS = 8 };

typedef struct {
    wide rate, of_atom[MAX_ATOMS];
    double rate_error;
    node_id amplitude;
} wave_term;

/* A run of a sum's terms. With a count of 0, the node has no wave and is its own amplitude. */
typedef struct {
    uint32_t first, count;
} term_list;

typedef struct {
    program *program;
    wave_term *terms;
    size_t count, room;
    node_id atoms[MAX_ATOMS];
    size_t atom_count;
    double blur; /* the relative error of the atoms' multiples */
    bool failed; /* a limit was passed, or memory ran out */
} term_store;

/* The terms of a node that was written with _cis. */
term_list filon_terms_of(term_store *s, node_id id);

/* The terms of a node, from those of its operands. None if its operation does not keep waves. */
term_list filon_terms_combine(term_store *s, node_id id, term_list a, term_list b, term_list c);

/* Whether it may. */
bool filon_keeps_waves(const program *p, const node *n);

#endif
