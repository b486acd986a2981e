/* What the mesh can ask of f. A callback gives values and nothing else. A formula also knows its
 * waves, its features and the rounding in its values.
 *
 * On a stretch, f is a sum of terms amplitude(x) exp(i (rate x + phase(x))), whose amplitudes do
 * not oscillate unless they must. With nothing known, there is one term, and its amplitude is f. */
#ifndef FILON_INTEGRAND_H
#define FILON_INTEGRAND_H

#include "formula/scan.h"
#include "formula/waves.h"

typedef enum {
    SPREAD_EVENLY,
    SPREAD_IN_LOG,  /* of the offsets, which have one sign */
    SPREAD_TO_LIMIT /* likewise, and they close in on the origin or on infinity */
} spread_kind;

/* Points at which f is wanted. Only offsets between `low` and `high` may be looked at. */
typedef struct {
    abscissae at;
    spread_kind spread;
    double low, high;
    /* An error of this part of the typical value, or of a radian, will do. 0 asks for the best. */
    double accuracy;
} sites;

/* The part of a phase that is not linear, at one point. A phase such as cosh(x) soon leaves the
 * doubles, and is then 0 with an infinite error. Its slope still tells how little it lets through.
 */
typedef struct {
    twofold_real phase;
    long double slope;
    double error, slope_blur; /* the latter relative */
} bend;

typedef struct {
    twofold_real rate;
    double rate_error;
    bool curved;   /* it has bends */
    bool mirrored; /* f is real, and this term is the conjugate of another */
    /* One for each site, in the mesh's memory. The errors are bounds, or 0 where none is known. */
    filon_complex *amplitudes;
    double *errors;
    bend *bends;
} term;

/* How f is to be split on a stretch. */
typedef struct {
    wave_plan plan; /* what f cannot vouch for counts as rippled */
    size_t terms;
    bool curved; /* any of them */
} form;

typedef struct integrand integrand;

struct integrand {
    /* The sites are in order, and at most MAX_TEST_POINTS. */
    filon_status (*choose_form)(integrand *f, const sites *s, form *chosen);
    /* Fills in each term of the form. */
    filon_status (*sample)(integrand *f, const sites *s, const form *chosen, term *terms);
    /* NULL if f has no structure. */
    filon_status (*search)(integrand *f, const search *s, features *found);
    /* Beside `search`: a bound on the integral of |f| over a stretch, or infinity. */
    filon_status (*bound_mass)(integrand *f, double low, double high, double *mass);
    size_t bytes;       /* that it has allocated */
    bool spared;        /* it sets this when `accuracy` has let it give less than its best */
    bool takes_doubles; /* it is sampled at the doubles nearest to the sites */
    bool bounds_errors; /* or else the errors of its terms are left 0 */
    bool is_real;       /* for certain */
    bool own_phase;     /* its phase, times k, takes the place of k x. The slopes of that come only
                         * with sites that go to a limit */
};

/* The most sites in one call of `sample`. */
enum { MAX_SITES = 400 };

#endif
