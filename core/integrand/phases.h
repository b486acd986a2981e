/* The bends of a formula's terms, for its present splitting. */
#ifndef FILON_INTEGRAND_PHASES_H
#define FILON_INTEGRAND_PHASES_H

#include "formula.h"

/* Adds the atoms' derivatives to the program, for sites whose accuracy is not 0. */
filon_status filon_prepare_slopes(formula_integrand *f);
/* leeway[j] is the error that will do at site j, in a phase and as a part of its slope. */
void filon_sample_phases(formula_integrand *f, const sites *s, const double *leeway, term *terms);

#endif
