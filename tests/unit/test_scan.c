/* What a formula's structure shows: singular points, breaks and narrow features. */
#include "support.h"

#include "formula/scan.h"

static features scan(const char *text, double low, double high)
{
    filon_formula *f = parsed(text);
    program p;
    features found = {0};
    EXPECT_OK(filon_program_for_item(&p, f, 0));
    EXPECT_OK(filon_scan(&p, f->root, &(search){{low, 0}, {high, 0}, .effort = 160}, &found));
    filon_program_free(&p);
    filon_formula_free(f);
    return found;
}

START_TEST(points_are_found_beyond_the_doubles)
{
    const wide third = (wide)1 / 3, root = WIDE(sqrt)(0.5);
    const struct {
        const char *text;
        wide x;
        double within;
        bool singular;
    } cases[] = {{"abs(x-0.3)^-0.5", 0.3, 0, true},
                 {"x>1/3", third, 1e-32, false},
                 {"max(x^2,0.5)", root, 1e-32, false},
                 {"floor(3*x+1e-3*(x-1/3))*(x<2)+0*x", third, 1e-31, false},
                 {"tan(2*x)", WIDE_PI / 4, 1e-32, true},
                 {"(1+cos(4*x))^-0.3", WIDE_PI / 4, 1e-21, true},
                 {"log(x^2-0.5+0i)", root, 1e-32, true},
                 {"ellipk(1-(x-1/3)^2)", third, 1e-21, true},
                 {"gamma(x-4/3)", third, 1e-31, true},
                 {"1/(x-1/3-sin(x-1/3))", third, 1e-10, true}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        features found = scan(cases[i].text, 0.1, i == 3 ? 0.6 : 0.9);
        EXPECT(found.point_count == 1 && found.unsearched_count == 0, "%s has %zu points",
               cases[i].text, found.point_count);
        double miss = (double)(wide_of(found.points[0].x) - cases[i].x);
        EXPECT(fabs(miss) <= cases[i].within && found.points[0].singular == cases[i].singular,
               "%s: off by %g", cases[i].text, miss);
        filon_features_free(&found);
    }
}
END_TEST

START_TEST(marks_crowd_at_a_narrow_feature)
{
    static const char *const CASES[] = {"1+exp(-(1e6*(x-370))^2)",   "sech(1e6*(x-370))",
                                        "1/(x^2-740*x+370^2+1e-12)", "abs(1/(x-370+1e-6i))",
                                        "atan(1e6*(x-370))",         "erf(1e6*(x-370))",
                                        "(1+(x-370)^2)^-1e12"};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        features found = scan(CASES[i], -INFINITY, INFINITY);
        size_t near = 0;
        for (size_t j = 0; j < found.mark_count; j++)
            near += fabs(found.marks[j] - 370) < 1e-5;
        EXPECT(near >= 2 && found.point_count == 0 && found.unsearched_count == 0, "%s", CASES[i]);
        filon_features_free(&found);
    }
}
END_TEST

START_TEST(the_search_is_bounded_and_says_where_it_stopped)
{
    features found = scan("exp(-x)*abs(sin(x))+exp(-(x-1e6)^2)", 1, INFINITY);
    ck_assert(found.point_count > 8 && found.point_count < 100);
    ck_assert(found.unsearched_count == 1 && found.unsearched[0].high == INFINITY);
    ck_assert(found.marks[found.mark_count - 1] > 1e6);
    filon_features_free(&found);
    found = scan("cos(4*x)/(x^2+x+1)*exp(x)", -1, 1);
    ck_assert(found.point_count + found.mark_count + found.unsearched_count == 0);
    filon_features_free(&found);
}
END_TEST

SUITE(scan, points_are_found_beyond_the_doubles, marks_crowd_at_a_narrow_feature,
      the_search_is_bounded_and_says_where_it_stopped)
