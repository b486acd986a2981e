/* Telling a callback's noise from its roughness, by differences on a fine scale. These are members
 * of its policy. */
#ifndef FILON_INTEGRAND_CALLBACK_NOISE_H
#define FILON_INTEGRAND_CALLBACK_NOISE_H

#include "mesh/mesh.h"

/* Roughness up to this part of f is worth testing for noise. */
static const double NOISY = 1e-3;

filon_status filon_test_for_noise(mesh *m, panel *p);
filon_status filon_seek_noise(mesh *m, panel *p);
void filon_declare_noise(panel *p);

#endif
