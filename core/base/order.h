/* The greater and the lesser of two doubles. */
#ifndef FILON_ORDER_H
#define FILON_ORDER_H

/* Unlike fmax and fmin, these compile to one instruction. With a NaN they return b. */
static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

#endif
