/* A formula as a sum of products slow(x) periodic(t), where t is to equal its phase. */
#ifndef FILON_PERIODIC_SEPARATE_H
#define FILON_PERIODIC_SEPARATE_H

#include "phase.h"

enum { MAX_PRODUCTS = 32 };

typedef struct {
    node_id slow;     /* it may have waves of its own */
    node_id periodic; /* a function of t, with period 2 pi */
    bool drifts;      /* `periodic` depends on x too, as in 1/(x + cos t) */
} product;

typedef struct {
    size_t count;
    product of[MAX_PRODUCTS];
} products;

typedef struct {
    node_id phase; /* a function of x */
    node_id t;     /* a node that only stands for t */
    products sum;
    bool has_overtone; /* a slow factor has a wave at a high multiple of the phase */
} separation;

/* An overtone is cheaper in a slow factor. But it may have to cancel a pole of a periodic one, as
 * in sin(101*x)/sin(x). */
filon_status filon_separate(program *p, const periodic_form *form, bool with_overtones,
                            separation *out);

#endif
