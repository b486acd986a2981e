/* What is done otherwise for one kind of integrand than for another. A formula vouches for what
 * lies between its samples and bounds their errors. A callback does neither, so it needs probes,
 * tests for noise and a search for its singular points. All of that is in integrand/callback/, and
 * is reached only through this table. */
#ifndef FILON_MESH_POLICY_H
#define FILON_MESH_POLICY_H

#include "mesh.h"

enum { MAX_PROBES = 48 }; /* for one panel */

struct policy {
    bool may_hide;      /* anything may lie between the samples */
    double dense_depth; /* down to which a tail's rungs lie close together */
    double least_depth; /* at which a tail toward a singular point starts */

    /* The last offset that a tail may be sampled at, if it began at `first` before any peeling. */
    double (*horizon)(const mesh *m, const region *r, double first);
    /* Whether rung j can be believed, where all terms together have this size and error. */
    bool (*is_of_use)(const mesh *m, const panel *tail, size_t j, double size, double error);
    /* Whether a tail's amplitude is surely not in step with a wave of this slope. */
    bool (*is_free_of_ripple)(const mesh *m, const panel *tail, double slope);
    /* On a region that ends at its origin. *power is left as it is if there is none. */
    filon_status (*find_power)(mesh *m, const region *r, double *power);

    /* Any of the rest may be NULL, where there is nothing to do. */

    /* Before the first mesh, after it, and when a sweep moves the landmark. */
    filon_status (*check_ends)(mesh *m);
    filon_status (*search_blank)(mesh *m);
    filon_status (*follow_landmark)(mesh *m);

    /* Sets *dropped if a region lies outside f's domain only by the rounding of an end. */
    filon_status (*check_sliver)(mesh *m, const region *r, bool *dropped);

    /* More sites for a new panel, as far as the evaluations allow, and the use of their values. */
    size_t (*plan_probes)(const mesh *m, const region *r, size_t reserved, twofold_real *offsets);
    filon_status (*take_probes)(mesh *m, panel *p, size_t first, size_t count);
    /* Before a panel is replaced: check points for what it has seen. */
    filon_status (*bequeath)(mesh *m, panel *p);
    /* A point within a panel's trouble to cut at, and the sliver of the regions that end there. */
    filon_status (*locate)(mesh *m, const panel *p, twofold_real *offset, double *sliver,
                           bool *found);
    /* Marks a panel RESOLVED if its roughness is only noise. */
    filon_status (*test_for_noise)(mesh *m, panel *p);

    /* Whether rung j, the first that is of no use, shows a hole in f's domain. */
    bool (*is_hole)(const panel *tail, size_t j);
    /* Moves a tail's horizon to where f dissolves into noise; and adds that to the rungs' errors.
     */
    filon_status (*seek_noise)(mesh *m, panel *tail);
    void (*declare_noise)(panel *tail);

    /* Where misses_nodes: corrects every `stride`th sample from `first`; and allows for the rest.
     */
    void (*move_to_nodes)(const mesh *m, panel *p, const grid *g, size_t first, size_t stride);
    void (*allow_for_rounding)(const panel *p, series *s, const filon_complex *values);
    /* Where f has its own phase: the slopes of that at the nodes. */
    void (*find_slopes)(const mesh *m, panel *p, const grid *g);
};

#endif
