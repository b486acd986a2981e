/* A caller's function as an integrand. Nothing is known of it but its samples, so it is treated
 * with suspicion.
 *
 * A panel's series must reproduce f at points off its grid: three of its own, those that stood out
 * in its ancestors, and the probes. However loose the tolerance, a rough panel, a tail or a
 * decaying series is refined to the levels in adaptive/driver.c, as a formula's panels are where
 * its structure shows something narrow. A trouble that persists is located by bisection, and a
 * removable singularity is interpolated.
 *
 * Where roughness does not shrink, or a tail's deep rungs contradict its shallow ones, f is sampled
 * on a far finer scale. Roughness that is still there is noise, and ends the refinement.
 *
 *     callback.c   calls it
 *     policy.c     what the mesh does for it, and how its tails are sampled
 *     probe.c      where to look for what it may hide
 *     locate.c     finds a singular point by bisection
 *     kink.c       finds the power with which it vanishes there
 *     noise.c      tells noise from roughness
 *     rounding.c   allows for x and a phase that are only doubles */
#ifndef FILON_INTEGRAND_CALLBACK_CALLBACK_H
#define FILON_INTEGRAND_CALLBACK_CALLBACK_H

#include "mesh/policy.h"

typedef struct {
    integrand integrand;
    filon_function *f, *phase;
    void *context;
} callback_integrand;

callback_integrand filon_callback_integrand(filon_function *f, filon_function *phase,
                                            void *context);

extern const policy filon_callback_policy;

#endif
