#include "findings.h"

#include "base/room.h"

/* Points this close, relative to their size, are one point found twice; or else are an end. Roots
 * are good to about 1e-31, and least sizes to 1e-22. */
static const double SAME_POINT = 0x1p-98, AT_END = 0x1p-70;

bool filon_features_add_point(features *f, twofold_real x, bool singular)
{
    feature_point *grown = with_room(f->points, f->point_count, &f->point_room, sizeof *grown);
    if (grown) {
        f->points = grown;
        f->points[f->point_count++] = (feature_point){x, singular};
    }
    return grown;
}

bool filon_features_add_mark(features *f, double x)
{
    double *grown = with_room(f->marks, f->mark_count, &f->mark_room, sizeof *grown);
    if (grown) {
        f->marks = grown;
        f->marks[f->mark_count++] = x;
    }
    return grown;
}

bool filon_features_add_unsearched(features *f, double from, double to)
{
    stretch *grown =
        with_room(f->unsearched, f->unsearched_count, &f->unsearched_room, sizeof *grown);
    if (grown) {
        f->unsearched = grown;
        f->unsearched[f->unsearched_count++] = (stretch){fmin(from, to), fmax(from, to)};
    }
    return grown;
}

/* By the double that each item begins with. */
static int compare_first(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static int compare_points(const void *left, const void *right)
{
    const feature_point *a = left, *b = right;
    return is_before(b->x, a->x) - is_before(a->x, b->x);
}

static bool is_near(twofold_real x, twofold_real y, double part)
{
    return fabs(twofold_difference(x, y).hi) <= part * fabs(x.hi);
}

static void merge_unsearched(features *f)
{
    qsort(f->unsearched, f->unsearched_count, sizeof *f->unsearched, compare_first);
    size_t kept = 1;
    for (size_t i = 1; i < f->unsearched_count; i++) {
        stretch *last = &f->unsearched[kept - 1], next = f->unsearched[i];
        if (next.low <= last->high + 0x1p-40 * fabs(last->high))
            last->high = fmax(last->high, next.high);
        else
            f->unsearched[kept++] = next;
    }
    f->unsearched_count = kept;
}

static void merge_points(features *f, twofold_real low, twofold_real high)
{
    for (feature_point *p = f->points; p < f->points + f->point_count; p++)
        p->x = is_near(p->x, low, AT_END) ? low : is_near(p->x, high, AT_END) ? high : p->x;
    qsort(f->points, f->point_count, sizeof *f->points, compare_points);
    size_t kept = 1;
    for (size_t i = 1; i < f->point_count; i++) {
        feature_point *last = &f->points[kept - 1], next = f->points[i];
        if (is_near(last->x, next.x, SAME_POINT))
            *last =
                (feature_point){next.x.lo == 0 ? next.x : last->x, last->singular || next.singular};
        else
            f->points[kept++] = next;
    }
    f->point_count = kept;
}

bool filon_features_settle(features *f, twofold_real low, twofold_real high)
{
    if (f->mark_count > 0)
        qsort(f->marks, f->mark_count, sizeof *f->marks, compare_first);
    if (f->unsearched_count > 0)
        merge_unsearched(f);
    for (size_t i = 0; i < 2 * f->unsearched_count; i++) {
        double x = i % 2 ? f->unsearched[i / 2].high : f->unsearched[i / 2].low;
        if (x > low.hi && x < high.hi && !filon_features_add_point(f, twofold_of(x), false))
            return false;
    }
    if (f->point_count > 0)
        merge_points(f, low, high);
    return true;
}

void filon_features_free(features *f)
{
    free(f->points);
    free(f->marks);
    free(f->unsearched);
    *f = (features){0};
}

size_t filon_features_bytes(const features *f)
{
    return f->point_room * sizeof *f->points + f->mark_room * sizeof *f->marks +
           f->unsearched_room * sizeof *f->unsearched;
}
