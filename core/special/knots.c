/* GSL's Si and Ci, tabulated at first use. Calling them for each problem would take longer than all
 * its moments do. On this range they cannot raise an error, so GSL's handler never runs. */
#include "knots.h"

#include "base/locks.h"

#include <gsl/gsl_sf_expint.h>
#include <math.h>

enum { KNOT_COUNT = (LAST_KNOT - FIRST_KNOT) * KNOTS_PER_UNIT + 1 };

static filon_complex knots[KNOT_COUNT];

static void tabulate(void)
{
    for (int j = 0; j < KNOT_COUNT; j++) {
        double z = FIRST_KNOT + (double)j / KNOTS_PER_UNIT;
        double ci = gsl_sf_Ci(z), rest = M_PI_2 - gsl_sf_Si(z);
        knots[j] = (filon_complex){rest * sin(z) - ci * cos(z), rest * cos(z) + ci * sin(z)};
    }
}

const filon_complex *filon_auxiliary_knots(void)
{
    static atomic_bool done;
    run_once(&done, tabulate);
    return knots;
}
