/* Headers as instruments and people write them, and the columns that a caller chooses. */
#include "support.h"

#include <stdio.h>

/* Its columns are x, then 2 x + 1, then 5 - x. */
static const char ROWS[] = "0.5 2 4.5\n1 3 4\n2 5 3\n";

typedef enum { FIRST_TWO, FIRST_AND_LAST, ALL_THREE } outcome;

static const char *shown(const char *columns)
{
    return columns ? columns : "no choice";
}

static void expect_bytes(const void *bytes, size_t length, const char *columns, outcome expected)
{
    filon_table *table;
    filon_table_error error;
    const char *label = bytes;
    EXPECT(!filon_table_read_columns(bytes, length, columns, &table, &error), "%s with %s: %s",
           label, shown(columns), error.message);
    const filon_data *d = filon_table_data(table);
    EXPECT(d->count == 3 && d->x && d->dtype == (expected == ALL_THREE), "%s", label);
    const double *y = d->samples;
    for (size_t j = 0; j < 3; j++) {
        double x = 0.5 * (1 << j);
        EXPECT(d->x[j] == x &&
                   (expected == ALL_THREE ? y[2 * j] == 2 * x + 1 && y[2 * j + 1] == 5 - x
                                          : y[j] == (expected ? 5 - x : 2 * x + 1)),
               "%s with %s: point %zu", label, shown(columns), j);
    }
    filon_table_free(table);
}

static void expect_text(const char *text, const char *columns, outcome expected)
{
    expect_bytes(text, strlen(text), columns, expected);
}

static void expect_refusal(const char *text, size_t length, const char *columns,
                           filon_status status, const char *words)
{
    filon_table *table;
    filon_table_error error;
    EXPECT(filon_table_read_columns(text, length, columns, &table, &error) == status && !table &&
               strstr(error.message, words),
           "%s with %s: %s", text, shown(columns), error.message);
}

static const char *under(const char *header, char separator)
{
    static char text[400];
    int used = snprintf(text, sizeof text, "%s\n%s", header, ROWS) - (int)strlen(ROWS);
    for (char *at = text + used; (at = strchr(at, ' ')) != NULL; at++)
        *at = separator;
    return text;
}

START_TEST(a_third_column_under_a_header_is_not_imaginary)
{
    static const char *const HEADERS[][2] = {
        {"# t [s]  V [V]  err [V]", "t,err"},
        {"# t [s] V [m / s] dV [m / s]", "T[S],dv [m/s]"},
        {"Q (1/A)  I (1/cm)  dI", "q,di"},
        {"# columns: t signal sigma", "t,sigma"},
        {"## Column names = t, signal, weight", "t,weight"},
        {"#! FIELDS time d1 d2", "time,d2"},
        {"% wl n k", "wl,k"},
        {"wl n k", "1,K"},
        {"# 2theta; counts; esd", "2theta,esd"},
        {"# time of flight   mean counts   dark counts", "time of flight,dark counts"},
        {"# wave number (1/cm) raw signal (V) dark signal (V)", "wave number,dark signal"},
        {"# E / eV mu / cm2 phi / deg", "E,phi"},
        {"# t in s  U in V  I in A", "t,I"},
        {"// t/s | U/V | I/A", "t,i"},
        {"# \"time step\" \"V, rms\" \"phase\"", "\"time step\",phase"},
        {"Run of Monday\nt\tV\tT\ns\tV\tK\n---", "t,T"},
        {"# t V phase\n# [s] [V] [rad]\n#", "t,phase"},
        {"# \xCE\x9B (\xC2\xB5m)  n  \xC9tendue", "\xCE\xBB (\xCE\xBCm),\xC3\xA9tendue"},
        {"# Column 1: t\n# Column 2: V\n# Column 3: phase\n# end", "1,3"},
        {"# time mean signal std dev", "1,3"},
        {"# (1) t (2) V (3) phase", "1,3"},
    };
    for (size_t i = 0; i < COUNT(HEADERS); i++)
        for (const char *separator = " \t,;"; *separator; separator++) {
            const char *text = under(HEADERS[i][0], *separator);
            expect_refusal(text, strlen(text), NULL, FILON_BAD_TABLE, "columns=1,2");
            expect_text(text, HEADERS[i][1], FIRST_AND_LAST);
            expect_text(text, "1,2", FIRST_TWO);
            expect_text(text, " 1, 2, 3 ", ALL_THREE);
        }
}
END_TEST

START_TEST(titles_and_known_names_need_no_choice)
{
    static const char *const COMPLEX[] = {"# measured on the second day",
                                          "# measured on Monday",
                                          "# Impedance of cell (run 2)",
                                          "# sample: thin gold film",
                                          "# T=300 B=1 run=b",
                                          "Created by hand",
                                          "# f [Hz]  Re Z [ohm]  Im Z [ohm]",
                                          "# columns: x re im",
                                          "# t V Im(V)",
                                          "# run 7",
                                          "# name: t\n# rows: 3\n# columns: 3",
                                          "# Cell (old) at 20 C (run 2)",
                                          "# ------ ------ ------"};
    static const char *const REAL[] = {"# x y err", "x y dy", "# x [m]  y [V]  err [V]"};
    for (const char *separator = " \t,;"; *separator; separator++) {
        for (size_t i = 0; i < COUNT(COMPLEX); i++)
            expect_text(under(COMPLEX[i], *separator), NULL, ALL_THREE);
        for (size_t i = 0; i < COUNT(REAL); i++)
            expect_text(under(REAL[i], *separator), NULL, FIRST_TWO);
    }
}
END_TEST

START_TEST(last_columns_of_words_are_passed_over)
{
    static const char *const TEXTS[] = {
        "wavenumber,absorbance,Remarks\n0.5,2,fine\n1,3,\"2nd, odd\"\n2,5,none\n",
        "wavenumber,absorbance,Remarks\n0.5,2,\n1,3\n2,5,odd\n",
        "wavenumber,absorbance,Remarks\n0.5,2,\n1,3,\n2,5,\n",
        "0,5;2;me;y\n1;3;you;n\n2;5;;y\n",
        "# t [s]  V [V]  note\n0.5 2 first try\n1 3\n2 5 last\n",
        "y x note\n2 0.5 a\n3 1 b\n5 2 c\n",
        ",t,V,note\n0,0.5,2,a\n1,1,3,b\n2,2,5,c\n"};
    for (size_t i = 0; i < COUNT(TEXTS); i++)
        expect_text(TEXTS[i], NULL, FIRST_TWO);
    static const char *const DOUBTFUL[] = {
        "t,V,err,note\n0.5,2,1,a\n1,3,1,b\n", "t,V,err\n0.5,2,n.d.\n1,3,0.1\n2,5,bad\n",
        "n,t,V\n1,0.5,2V\n2,1,3V\n", "name,t,V\na,0.5,2\nb,1,3\n", "t,re,im\n0.5,2,a\n1,3,b\n"};
    for (size_t i = 0; i < COUNT(DOUBTFUL); i++)
        expect_refusal(DOUBTFUL[i], strlen(DOUBTFUL[i]), NULL, FILON_BAD_TABLE, "columns=1,2");
}
END_TEST

START_TEST(other_columns_may_hold_anything)
{
    static const char *const CASES[][3] = {
        {"day,t,note,V\n2024-01-01 12:00,0.5,,2\n,1,\"a, b\",3\nx,2,1e999,5,more\n", "t,V", "2,4"},
        {"Points;3;4\nid;t;ok;V\na;0,5;1.5;2\nb;1;NA;3\nc;2;;5\n", "t,v", "t,4"},
        {"V\tnote\tt\n2\t\t0.5\n3\t\t1\n5\t\t2\n", "t,V", "3,1"},
        {"t\t\tn\t\tV\n0.5\t\t9\t\t2\n1\t\t9\t\t3\n2\t\t9\t\t5\n", "t,V", "1,3"},
        {"t V err note\n0.5 2 0.1 first try\n1 3 NA\n2 5 0.1 try 2\n", "t,V", "1,2"},
        {"# t n V\n0,5 a 2,0\n1,0 b 3,0\n2,0 c 5,0\n", "t,V", "1,3"},
        {"\"t\" \"n\" \"V\"\n\"1\" 0.5 9 2\n\"2\" 1 9 3\n\"3\" 2 9 5\n", "t,V", "2,4"},
        {",0,1,2\n0,0.5,9,2\n1,1,9,3\n2,2,9,5\n", "2,4", "2,4"},
        {"| t | n | V |\n|---|---|---|\n| 0.5 | a | 2 |\n| 1 | b | 3 |\n| 2 | c | 5 |\n", "t,V",
         "1,3"},
        {"wl,300,310\n0.5,9,2\n1,9,3\n2,9,5\n", "wl,\"310\"", "wl,3"},
        {"V [mV],V [V],t\n9,2,0.5\n9,3,1\n9,5,2\n", "t,V [V]", "3,2"}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        for (size_t j = 1; j < 3; j++)
            expect_text(CASES[i][0], CASES[i][j], FIRST_TWO);

    char wide[2000];
    int used = 0;
    for (int row = 0; row < 4; row++)
        for (int j = 1; j <= 60; j++)
            used += row ? sprintf(wide + used, "%g%c",
                                  j == 50 ? (1 << row) / 4.0 : (1 << row) / 2.0 + 1, ",\n"[j / 60])
                        : sprintf(wide + used, "c%d%c", j, ",\n"[j / 60]);
    expect_text(wide, "c50,60", FIRST_TWO);
    expect_refusal(wide, strlen(wide), "c50,c61", FILON_BAD_COLUMNS, "and more");
}
END_TEST

START_TEST(a_bad_choice_is_refused)
{
    static const char TABLE[] = "Run 4\nwl,n [1],n [2],Remarks\nnm,1/m,1/s,-\n1,2,3,a\n2,3,4,b\n";
    static const char *const CASES[][2] = {{"wl,eps", "1 'wl', 2 'n [1]', 3 'n [2]', 4 'Remarks'"},
                                           {"a,b", "'Remarks'"},
                                           {"wl,n", "several"},
                                           {"1,5", "has 4"},
                                           {"wl,1", "twice"},
                                           {"0,1", "from 1"},
                                           {"wl", "two"},
                                           {"", "two"},
                                           {"1,2,", "two"},
                                           {"1,,2", "two"},
                                           {"1,2,3,4", "three"}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        expect_refusal(TABLE, strlen(TABLE), CASES[i][0], FILON_BAD_COLUMNS, CASES[i][1]);
    expect_refusal(ROWS, strlen(ROWS), "t,V", FILON_BAD_COLUMNS, "no header");
    expect_refusal("t V\n0 1 2\n1 2 3\n", 16, "t,V", FILON_BAD_COLUMNS, "no header");
    expect_refusal("0,5;3,2\n1,5;4,2\n", 16, "1,3", FILON_BAD_COLUMNS, "has 2");
    expect_refusal("1\n2\n3\n", 6, "1,2", FILON_BAD_COLUMNS, "has one");
}
END_TEST

START_TEST(no_point_is_lost_or_moved)
{
    static const char *const CASES[][3] = {
        {"t,n,V\n0,9,NA\n1,9,2\n2,9,3\n", "t,V", "row 2 has 'NA' in column 3"},
        {"0,9,\n1,9,2\n2,9,3\n", "1,3", "row 1 has no value in column 3"},
        {"t,n,V\n0,9,1\n1,9,2\nt,n,V\n2,9,3\n3,9,4\n", "t,V", "row 4"},
        {"0,9,1\n1,9,2\nt,n,V\n2,9,3\n3,9,4\n", "1,3", "row 3"},
        {"t,n,V\n0,9,a\n1,9,b\n", "t,V", "'b' in column 3"},
        {"0 1 0.1\n1   0.1\n2 3 0.1\n", "1,2", "row 2 has 2 columns"},
        {"0   0.1\n1 2 0.1\n2 3 0.1\n", "1,2", "row 2 has 3 columns"},
        {"t,V\n0,1\n1,2,5\n2,3\n", "t,V", "decimal commas"},
        {"t,V\n0,1,5\n1,2,5\n", "1,2", "decimal commas"},
        {"wl,300,310\n1,400,2\n2,500,3\n", "2,3", "may be a header"},
        {"0,1,2\n0.5,2.0,9\n1.0,3.0,9\n", "1,2", "pandas"},
        {"a,1,2\nb,2,3\nTotal,3,5\n", "2,3", "no point"},
        {"w,A,note\n1,NA,a\n2,3,b\n3,4,c\n", NULL, "row 2 has 'NA'"},
        {"a,1,2\nb,1,3\n", "2,3", "repeats"},
        {"a,1,2\nb,2,1e999\n", "2,3", "column 3, which overflows"}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        expect_refusal(CASES[i][0], strlen(CASES[i][0]), CASES[i][1], FILON_BAD_TABLE, CASES[i][2]);
}
END_TEST

START_TEST(an_array_has_columns_by_number)
{
    const double BY_ROWS[] = {2, NAN, 0.5, 4.5, 3, 0, 1, 4, 5, 0, 2, 3};
    for (int by_columns = 0; by_columns < 2; by_columns++) {
        char file[200] = "\x93NUMPY\x01";
        size_t length =
            (size_t)sprintf(file + 10, "{'descr': '<f8', 'fortran_order': %s, 'shape': (3, 4)}",
                            by_columns ? "True" : "False");
        file[8] = (char)length;
        length += 10;
        for (size_t i = 0; i < 12; i++, length += sizeof(double))
            memcpy(file + length, &BY_ROWS[by_columns ? i % 3 * 4 + i / 3 : i], sizeof(double));
        expect_bytes(file, length, "3,1", FIRST_TWO);
        expect_bytes(file, length, "3,1,4", ALL_THREE);
        expect_refusal(file, length, "3,2", FILON_BAD_TABLE, "[0, 1]");
        expect_refusal(file, length, "3,5", FILON_BAD_COLUMNS, "has 4");
        expect_refusal(file, length, "x,y", FILON_BAD_COLUMNS, "only numbers");
    }
}
END_TEST

SUITE(columns, a_third_column_under_a_header_is_not_imaginary,
      titles_and_known_names_need_no_choice, last_columns_of_words_are_passed_over,
      other_columns_may_hold_anything, a_bad_choice_is_refused, no_point_is_lost_or_moved,
      an_array_has_columns_by_number)
