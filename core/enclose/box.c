/* Arithmetic and the entire functions on boxes. */
#include "box.h"

/* The sum of two squares is safe from overflow and underflow between these. */
static const double TINY = 1e-150, VAST = 1e150;

static inline box clipped(interval re, interval im, interval size)
{
    return (box){meet(re, within(size.hi)), meet(im, within(size.hi)), size};
}

static inline interval modulus_of(interval re, interval im)
{
    if (is_nil(im))
        return sizes_of(re);
    double x = least_of(re), y = least_of(im), lo = greater(x, y);
    if (lesser(x, y) > TINY && lo < VAST)
        lo = sqrt(x * x + y * y) * (1 - 2 * DBL_EPSILON);
    x = most_of(re), y = most_of(im);
    double hi = x + y;
    if (lesser(x, y) > TINY && hi < VAST)
        hi = sqrt(x * x + y * y);
    return (interval){lo, hi * (1 + 2 * DBL_EPSILON)};
}

box filon_box(interval re, interval im)
{
    return (box){re, im, modulus_of(re, im)};
}

/* From the middle of the angle: within r of it, Taylor's series bound cos from below when they stop
 * at r^6, and sin from above when they stop at r^5. */
static inline void cos_and_sin(interval angle, interval *cosine, interval *sine)
{
    double middle = angle.lo / 2 + angle.hi / 2;
    double r = round_up(greater(angle.hi - middle, middle - angle.lo)), square = r * r;
    *cosine = *sine = within(1);
    if (!(r < 2) || isnan(middle))
        return;
    double least = 1 - square / 2 * (1 - square / 12 * (1 - square / 30));
    double most = r < 1.4 ? r * (1 - square / 6 * (1 - square / 20)) * (1 + LIBM_ERROR) : 1;
    interval along = {r > 0 ? least - LIBM_ERROR : 1, 1}, across = within(lesser(most, 1));
    if (middle == 0) {
        *cosine = along, *sine = across;
        return;
    }
    double x = cos(middle), y = sin(middle);
    interval c = outward_of_libm(x, x), s = outward_of_libm(y, y);
    *cosine =
        meet(*cosine, interval_difference(interval_product(c, along), interval_product(s, across)));
    *sine = meet(*sine, interval_sum(interval_product(s, along), interval_product(c, across)));
}

box filon_box_polar(interval size, interval angle)
{
    if (is_nil(angle))
        return real_box(size);
    interval cosine, sine;
    cos_and_sin(angle, &cosine, &sine);
    if (angle.lo >= 0 && angle.hi < 3.14)
        sine.lo = greater(sine.lo, 0);
    return (box){interval_product(size, cosine), interval_product(size, sine), size};
}

box filon_box_sum(const box *z, const box *w)
{
    interval re = interval_sum(z->re, w->re), im = interval_sum(z->im, w->im);
    interval by_triangle =
        outward(greater(z->size.lo - w->size.hi, w->size.lo - z->size.hi), z->size.hi + w->size.hi);
    return clipped(re, im, meet(modulus_of(re, im), by_triangle));
}

box filon_box_plus(const box *z, double x)
{
    box term = real_box(exactly(x));
    return filon_box_sum(z, &term);
}

box filon_box_scaled(const box *z, interval x)
{
    return (box){interval_product(z->re, x), interval_product(z->im, x),
                 product_of_sizes(z->size, sizes_of(x))};
}

box filon_box_product(const box *z, const box *w)
{
    interval size = product_of_sizes(z->size, w->size);
    if (is_real_box(z) || is_real_box(w)) {
        const box *real = is_real_box(z) ? z : w, *other = real == z ? w : z;
        return (box){interval_product(other->re, real->re), interval_product(other->im, real->re),
                     size};
    }
    return clipped(
        interval_difference(interval_product(z->re, w->re), interval_product(z->im, w->im)),
        interval_sum(interval_product(z->re, w->im), interval_product(z->im, w->re)), size);
}

box filon_box_square(const box *z)
{
    interval half = interval_product(z->re, z->im);
    return clipped(interval_difference(interval_square(z->re), interval_square(z->im)),
                   interval_sum(half, half), product_of_sizes(z->size, z->size));
}

/* The direction first, so that nothing is squared. */
box filon_box_inverse(const box *z)
{
    interval size = inverse_of_size(z->size);
    if (is_real_box(z))
        return (box){z->re.lo >= 0   ? size
                     : z->re.hi <= 0 ? negated(size)
                                     : within(size.hi),
                     z->im, size};
    interval re = meet(interval_product(z->re, size), within(1));
    interval im = meet(interval_product(z->im, size), within(1));
    return (box){interval_product(re, size), negated(interval_product(im, size)), size};
}

box filon_box_exp(const box *z)
{
    return filon_box_polar(interval_exp(z->re), z->im);
}

static inline interval sinh_of(double y)
{
    if (!(fabs(y) < 709))
        return y > 0 ? (interval){1e307, INFINITY} : (interval){-INFINITY, -1e307};
    double value = sinh(y);
    return outward_of_libm(value, value);
}

/* cosh(y)^2 = 1 + sinh(y)^2, and |sin(x + iy)|^2 = sin(x)^2 + sinh(y)^2. */
static box circular(const box *z, bool is_sine)
{
    interval cosine, sine;
    cos_and_sin(z->re, &cosine, &sine);
    interval along = is_sine ? sine : cosine, across = is_sine ? cosine : negated(sine);
    if (is_real_box(z))
        return real_box(along);
    double top = sinh_of(z->im.hi).hi;
    interval odd = {z->im.lo == -z->im.hi ? -top : sinh_of(z->im.lo).lo, top};
    interval even = modulus_of(exactly(1), odd);
    interval re = interval_product(along, even), im = interval_product(across, odd);
    return (box){re, im, modulus_of(along, odd)};
}

box filon_box_sin(const box *z)
{
    return circular(z, true);
}

box filon_box_cos(const box *z)
{
    return circular(z, false);
}

box filon_box_sinh(const box *z)
{
    box turned = box_times_i(z), sine = circular(&turned, true), back = box_times_i(&sine);
    return box_negative(&back);
}

box filon_box_cosh(const box *z)
{
    box turned = box_times_i(z);
    return circular(&turned, false);
}

static inline double steepest(double y, interval x)
{
    if (y == 0)
        return 0;
    double slope = y / fabs(y > 0 ? x.lo : x.hi);
    return isnan(slope) ? M_PI_2 : fabs(slope) < DBL_MIN ? (y > 0 ? DBL_MIN : 0) : atan(slope);
}

/* Of x + iy, where x is not negative. */
static interval angle_on_right(interval x, interval y)
{
    double hi = steepest(y.hi, x);
    return outward_of_libm(y.lo == -y.hi ? -hi : -steepest(-y.lo, x), hi);
}

static interval turned_by(interval angle, double quarters)
{
    return interval_sum(angle, outward(quarters * M_PI_2, quarters * M_PI_2));
}

bool filon_box_angle(const box *z, cut_side side, interval *angle)
{
    if (z->re.lo >= 0)
        *angle = angle_on_right(z->re, z->im);
    else if (z->im.lo > 0 || (z->im.lo == 0 && side == FROM_ABOVE))
        *angle = turned_by(angle_on_right(z->im, negated(z->re)), 1);
    else if (z->im.hi < 0 || (z->im.hi == 0 && side == FROM_BELOW))
        *angle = turned_by(angle_on_right(negated(z->im), z->re), -1);
    else if (z->re.hi <= 0 && side != FROM_NEITHER)
        *angle =
            turned_by(angle_on_right(negated(z->re), negated(z->im)), side == FROM_ABOVE ? 2 : -2);
    else
        return false;
    return true;
}
