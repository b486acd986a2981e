/* Files of data: each gives the clean table, or an error that names the row and the cause. */
#include "support.h"

#include <dirent.h>
#include <locale.h>

static const double X[] = {0.5, 1, 1.25, 2}, Y[] = {3, -0.125, 1e-7, 250};

/* The samples are Y, plus i X if they are complex. */
static void expect_table(const char *label, const void *bytes, size_t length, bool has_x,
                         filon_dtype dtype)
{
    filon_table *table;
    filon_table_error error;
    EXPECT(!filon_table_read(bytes, length, &table, &error), "%s: %s", label, error.message);
    const filon_data *d = filon_table_data(table);
    EXPECT(d->count == 4 && d->rows == 1 && d->dtype == dtype && !d->x == !has_x, "%s", label);
    const double *y = d->samples;
    for (size_t j = 0; j < 4; j++)
        EXPECT((!has_x || d->x[j] == X[j]) &&
                   (dtype ? y[2 * j] == Y[j] && y[2 * j + 1] == X[j] : y[j] == Y[j]),
               "%s: point %zu", label, j);
    filon_table_free(table);
}

static void expect_error(const char *label, const void *bytes, size_t length, size_t row,
                         const char *cause)
{
    filon_table *table;
    filon_table_error error;
    EXPECT(filon_table_read(bytes, length, &table, &error) && !table, "%s was read", label);
    EXPECT(error.row == row && strstr(error.message, cause), "%s: %s", label, error.message);
}

static const struct {
    const char *name;
    size_t row;
    const char *cause;
} REFUSED_FILES[] = {
    {"error-numpy.npz", 0, ".npz"},
    {"error-numpy-rows.txt", 1, "transpose"},
    {"error-scipy-v4.mat", 0, ".mat"},
    {"error-pandas-numbered.csv", 1, "pandas"},
    {"error-pandas-index.csv", 1, "row number"},
    {"error-pandas-nan.csv", 2, "no value in column 2"},
    {"error-r.rds", 0, ".rds"},
    {"error-r-na.csv", 2, "'NA' in column 3"},
    {"error-octave-two.txt", 12, "second variable"},
    {"error-octave.mat", 0, ".mat"},
};

static size_t load(const char *name, char *bytes, size_t room)
{
    char path[300];
    (void)snprintf(path, sizeof path, "tests/tables/%s", name);
    FILE *file = fopen(path, "rb");
    EXPECT(file, "cannot open %s", path);
    size_t length = fread(bytes, 1, room, file);
    (void)fclose(file);
    return length;
}

START_TEST(files_as_tools_save_them)
{
    char bytes[4096];
    size_t read = 0;
    DIR *folder = opendir("tests/tables");
    EXPECT(folder, "run the tests from the repository's root");
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        const char *name = entry->d_name;
        bool samples = !strncmp(name, "samples-", 8), is_complex = !strncmp(name, "complex-", 8);
        if (samples || is_complex || !strncmp(name, "real-", 5)) {
            expect_table(name, bytes, load(name, bytes, sizeof bytes), !samples, is_complex);
            read++;
        }
    }
    closedir(folder);
    ck_assert_uint_ge(read, 20);
    for (size_t i = 0; i < COUNT(REFUSED_FILES); i++) {
        const char *name = REFUSED_FILES[i].name;
        expect_error(name, bytes, load(name, bytes, sizeof bytes), REFUSED_FILES[i].row,
                     REFUSED_FILES[i].cause);
    }
}
END_TEST

START_TEST(tables_as_people_write_them)
{
    static const char *const REAL[] = {
        "\xEF\xBB\xBFRun 4\r\n\r\nx;y\r\n0,5;3\r\n1;-0,125\r\n;\r\n1,25;1E-07\r\n2;250\r\n;\r\n",
        "sep=,\rPoints,4\r\xB5m,\"V, rms\"\r.5,+3.\r1,-.125\r1.25,1D-7\r2,250\r\x1A",
        "% note\n  0,5   3\n 1 \t\342\210\2220,125 # odd\n! note\n1,25 1e-7\n\n2 250",
        ",,\n,x,y,\n,s,V,\n,\"0,5\",3,\n,1,\"-0,125\",\n,\"1,25\",1e-7,\n,2,250,\n",
        "x,y,error,note\n0.5,3,0.1,first try\n1,-0.125\n1.25,1e-7,NA\n2,250,,\"a, b\"\n",
        "y | x\n3 | 0.5\n-0.125 | 1\n1e-7 | 1.25\n250\xC2\xA0| 2\n",
    };
    static const char *const COMPLEX[] = {
        "0.5,3,0.5\n1,-0.125,1\n1.25,1e-7,1.25\n2,250,2\n",
        "# Im(Z), x, abs, z_real\n0.5 0.5 9 3\n1 1 9 -0.125\n1.25 1.25 9 1e-7\n2 2 9 250\n",
        "0.5,3 + 0.5im\n1,-0.125+1i\n1.25,(1e-7+1.25j)\n2,250+2*I\n",
    };
    static const char PARTS[] = "re,im\n3,0.5\n-0.125,1\n1e-7,1.25\n250,2\n";
    /* Where it is installed, this has a decimal comma. */
    (void)setlocale(LC_ALL, "de_DE.UTF-8");
    for (size_t i = 0; i < COUNT(REAL); i++)
        expect_table(REAL[i], REAL[i], strlen(REAL[i]), true, FILON_REAL);
    for (size_t i = 0; i < COUNT(COMPLEX); i++)
        expect_table(COMPLEX[i], COMPLEX[i], strlen(COMPLEX[i]), true, FILON_COMPLEX);
    expect_table(PARTS, PARTS, strlen(PARTS), false, FILON_COMPLEX);
    (void)setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(doubtful_text_is_refused)
{
    static const struct {
        const char *text;
        size_t row;
        const char *cause;
    } CASES[] = {
        {"", 0, "empty"},
        {"0,1.51,2.52,3", 0, "one line"},
        {"x,y\n1,2\n", 2, "only row"},
        {"x,y\n1,2\n2,#DIV/0!\n3,4\n", 3, "missing"},
        {"x,y\n1,2\n#N/A,3\n3,4\n", 3, "missing"},
        {"1,2x\n2,3\n3,4\n", 1, "'2x' in column 2"},
        {"x,y\nO.5,2\n2,3\n3,4\n", 2, "'O.5' in column 1"},
        {"x,y\n1,\n2,3\n3,4\n", 2, "no value"},
        {"y\nNaN\n2\n3\n", 2, "missing"},
        {"1\n2\n\n3\n", 3, "missing sample"},
        {"1,2\n2,3\nTotal,5\n", 3, "'Total'"},
        {"1,2\n2,3,5\n", 2, "3 columns"},
        {"x,y\n1,5,9\n2,5,3\n3,5,4\n", 2, "header"},
        {"x,re,im\n1,2\n2,3\n", 2, "header"},
        {"1\t1,234\n2\t2,500\n", 1, "thousands"},
        {"1;1.234\n2;2,5\n", 2, "mixes"},
        {"t,y,error\n1,2,0.1\n2,1,0.1\n3,5,0.1\n", 1, "re and im"},
        {"x,y,note\n1,2,a\n2,1,250.5,b\n", 3, "4 columns"},
        {"1,2\n2,3\n2,4\n", 3, "repeats"},
        {"1,2\n2,3\n1.5,4\n", 3, "turns back"},
        {"1,2\n2,1e999\n", 2, "overflows"},
        {"1,2\n2+1i,3\n", 2, "must be real"},
        {"1,2\n2,(3)\n", 2, "not a number"},
        {"day,y\n2024-01-01,2\n2024-01-02,3\n", 2, "'2024-01-01'"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++)
        expect_error(CASES[i].text, CASES[i].text, strlen(CASES[i].text), CASES[i].row,
                     CASES[i].cause);
}
END_TEST

START_TEST(numbers_are_rounded_correctly)
{
    uint64_t seed = 1;
    char text[1200];
    filon_complex z;
    for (int i = 0; i < 100000; i++) {
        double value =
            uniform(&seed, -1, 1) * pow(10, uniform(&seed, -323, 308) / (i % 8 ? 16 : 1));
        int length = snprintf(text, sizeof text, i % 3 ? "%.*e" : "%.*f", i % 25, value);
        EXPECT_OK(filon_complex_from_text(text, (size_t)length, &z));
        EXPECT(z.re == strtod(text, NULL) && z.im == 0, "%s", text);
    }
    /* Halfway between two doubles, but for the last digit. */
    int length = snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    EXPECT_OK(filon_complex_from_text(text, (size_t)length, &z));
    ck_assert(z.re == 9007199254740994.0);
    ck_assert(!filon_complex_from_text("(1+-2j)", 7, &z) && z_of(z) == 1 - 2 * I);
    ck_assert(filon_complex_from_text("1,5", 3, &z) && filon_complex_from_text("1+2", 3, &z));
}
END_TEST

static size_t npy(char *file, const char *descr, const char *rest, const char *elements,
                  size_t size)
{
    memcpy(file, "\x93NUMPY\x01\0\0", 10);
    size_t length = (size_t)sprintf(file + 10, "{'descr': '%s', %s, }\n", descr, rest);
    file[8] = (char)length;
    memcpy(file + 10 + length, elements, size);
    return 10 + length + size;
}

START_TEST(arrays_have_their_type_and_order)
{
    static const struct {
        const char *descr, *elements;
        size_t size;
    } TYPES[] = {{"|i1", "\1\3\xFE\4", 4},
                 {">i2", "\0\1\0\3\xFF\xFE\0\4", 8},
                 {"<f2", "\0\x3C\0\x42\0\xC0\0\x44", 8},
                 {">f4", "\x3F\x80\0\0\x40\x40\0\0\xC0\0\0\0\x40\x80\0\0", 16}};
    const char *square = "'fortran_order': True, 'shape': (2, 2)";
    char file[200];
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        size_t length = npy(file, TYPES[i].descr, square, TYPES[i].elements, TYPES[i].size);
        filon_table *table;
        EXPECT_OK(filon_table_read(file, length, &table, NULL));
        const double *y = filon_table_data(table)->samples;
        ck_assert(filon_table_data(table)->rows == 2 && y[0] == 1 && y[1] == -2 && y[2] == 3);
        filon_table_free(table);
        expect_error("short", file, length - 1, 0, "cut short");
    }
    expect_error("objects", file, npy(file, "|O", square, "", 0), 0, "'|O'");
    expect_error("NaN", file, npy(file, "<f2", square, "\0\0\1\x7E\0\0\0\0", 8), 0, "[1, 0]");
    expect_error("header", file, 20, 0, "within its header");
}
END_TEST

SUITE(table, files_as_tools_save_them, tables_as_people_write_them, doubtful_text_is_refused,
      numbers_are_rounded_correctly, arrays_have_their_type_and_order)
