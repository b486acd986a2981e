/* A panel of a plan: Gauss's rule in a parameter s, on a stretch of a side. */
#ifndef FILON_BOUNDED_PANEL_H
#define FILON_BOUNDED_PANEL_H

#include "side.h"

typedef enum {
    LINEAR_MAP, /* u = s */
    POWER_MAP,  /* u = unit s^exponent for s from 0 to 1, which reaches the anchor or infinity */
    LOG_MAP     /* u = unit exp(exponent s), for s <= 0 */
} panel_map;

typedef struct {
    const side *side;
    panel_map map;
    double from, to; /* in s */
    double unit;
    int exponent;
    unsigned nodes;
} gauss_panel;

#endif
