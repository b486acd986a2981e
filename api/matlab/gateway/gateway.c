/* The MEX gateway from private/in_process.m to libfilon, for MATLAB and Octave alike.
 *
 * A call is a command and a struct of fields. Complex numbers travel as re, im pairs of doubles, so
 * the host's way of storing them does not matter, and tables have the layout of the daemon's binary
 * replies. The host may leave any of its functions by an error, so each command makes its outputs
 * first, and frees what libfilon gave it before it refuses. */
#include "jobs.h"
#include "request.h"

#include <string.h>

static double *output(mxArray **out, size_t rows, size_t columns)
{
    *out = mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxREAL);
    return mxGetPr(*out);
}

static double of_item(const double *list, double single, size_t item)
{
    return list ? list[item] : single;
}

/* Checks the request for a rule, before any table is made for it. */
static size_t degree_of(const request *r)
{
    filon_fault fault;
    require(filon_batch_check(&r->problem, &r->batch, &fault), r, &fault);
    double N = number_in(r->fields, "N", 0);
    if (!(N >= 1 && N <= FILON_MAX_DEGREE) || N != (double)(size_t)N)
        REFUSE("N must be a whole number from 1 to %d, but is %g", FILON_MAX_DEGREE, N);
    if (N > (double)filon_max_degree(&r->problem))
        REFUSE("the degree is %.0f, but %s", N, filon_status_message(FILON_DEGREE_PAST_LIMIT));
    return (size_t)N;
}

static void nodes(const request *r, mxArray **out)
{
    size_t N = degree_of(r), count = r->batch.a || r->batch.b ? r->batch.count : 1;
    double *x = output(out, N + 1, count);
    for (size_t i = 0; i < count; i++)
        require(filon_nodes(of_item(r->batch.a, r->problem.a, i),
                            of_item(r->batch.b, r->problem.b, i), N, x + i * (N + 1)),
                r, NULL);
}

static void weights(const request *r, mxArray **out)
{
    size_t N = degree_of(r);
    filon_complex *table = (filon_complex *)output(out, 2 * (N + 1) * r->batch.count, 1);
    filon_fault fault;
    require(filon_batch_weights(&r->problem, &r->batch, N, table, &fault), r, &fault);
}

static void moments(const request *r, mxArray **out)
{
    size_t N = degree_of(r);
    filon_complex *table = (filon_complex *)output(out, 2 * (N + 1) * r->batch.count, 1);
    filon_fault fault;
    require(filon_batch_moments(&r->problem, &r->batch, N, table, &fault), r, &fault);
}

typedef struct {
    const double *values;
    filon_dtype dtype;
    size_t rows;
} sample_rows;

static sample_rows samples_in(const request *r, size_t length)
{
    size_t doubles, parts = number_in(r->fields, "is_complex", 0) != 0 ? 2 : 1;
    sample_rows s = {numbers_in(r->fields, "samples", &doubles),
                     parts == 2 ? FILON_COMPLEX : FILON_REAL, 1};
    if (doubles != parts * length)
        s.rows = r->batch.count;
    if (doubles != parts * length * s.rows)
        REFUSE("samples must be one row of %zu, or such a row for each item", length);
    return s;
}

static void require_finite(filon_status status, const sample_rows *s, const filon_fault *fault)
{
    if (status == FILON_NOT_FINITE)
        REFUSE("samples(%zu, %zu) is NaN or infinite", s->rows > 1 ? fault->item + 1 : 1,
               fault->index + 1);
}

/* The values, and then their estimates. */
static void integrate(const request *r, mxArray **out)
{
    size_t N = degree_of(r), count = r->batch.count;
    sample_rows s = samples_in(r, N + 1);
    double *flat = output(out, 3 * count, 1);
    filon_fault fault;
    filon_status status =
        filon_batch_integrate(&r->problem, &r->batch, N, s.values, s.dtype, s.rows,
                              (filon_complex *)flat, flat + 2 * count, &fault);
    require_finite(status, &s, &fault);
    require(status, r, &fault);
}

/* The same for measured data. An empty x means even steps. */
static void spline(const request *r, mxArray **out)
{
    size_t length = (size_t)number_in(r->fields, "N", 0) + 1, count = r->batch.count, points;
    sample_rows s = samples_in(r, length);
    filon_data data = FILON_DATA(length, numbers_in(r->fields, "x", &points), s.values, s.dtype);
    if (data.x && points != length)
        REFUSE("x must have a point for each sample");
    data.rows = s.rows;
    data.interpolation = number_in(r->fields, "is_linear", 0) != 0 ? FILON_LINEAR : FILON_CUBIC;
    double *flat = output(out, 3 * count, 1);
    filon_spline *curve;
    filon_fault fault;
    filon_status status = filon_spline_create(&data, &curve, &fault);
    require_finite(status, &s, &fault);
    if (status && status != FILON_NO_MEMORY && data.x)
        REFUSE("x(%zu) is %.17g: %s", fault.index + 1, data.x[fault.index],
               filon_status_message(status));
    if (!status)
        status = filon_spline_integrate_batch(curve, &r->problem, &r->batch, (filon_complex *)flat,
                                              flat + 2 * count, &fault);
    filon_spline_free(curve);
    require(status, r, &fault);
}

/* f at the nodes of each item; or one column, if all share their nodes and `varies` is 0. */
static void evaluate(const request *r, mxArray **out)
{
    size_t length = degree_of(r) + 1, points;
    const double *x = numbers_in(r->fields, "nodes", &points);
    size_t stride = points == length ? 0 : length;
    if (stride && points != length * r->batch.count)
        REFUSE("nodes must be those of one item, or of each");
    size_t count = stride || number_in(r->fields, "varies", 0) != 0 ? r->batch.count : 1;
    filon_complex *values = (filon_complex *)output(out, 2 * length, count);
    filon_formula *f = formula_in(r->fields);
    filon_status status = FILON_OK;
    for (size_t i = 0; i < count && !status; i++)
        status = filon_formula_evaluate(f, i, length, x + i * stride, values + i * length);
    filon_formula_free(f);
    require(status, r, NULL);
}

/* For a formula without x, a column for each item: its value, what rounding left, and the number of
 * items that it tells apart. */
static void number(const request *r, mxArray **out)
{
    double *column = output(out, 3, r->batch.count);
    filon_formula *f = formula_in(r->fields);
    filon_status status = f ? FILON_OK : FILON_BAD_ARGUMENT;
    for (size_t i = 0; i < r->batch.count && !status; i++, column += 3) {
        status = filon_formula_number(f, i, &column[0], &column[1]);
        column[2] = (double)filon_formula_items(f);
    }
    filon_formula_free(f);
    require(status, r, NULL);
}

static const char *bytes_in(const request *r, const char *name, size_t *length)
{
    const mxArray *member = mxGetField(r->fields, 0, name);
    *length = member && mxIsUint8(member) ? mxGetNumberOfElements(member) : 0;
    return *length > 0 ? mxGetData(member) : NULL;
}

/* The numbers of a file: five that describe it, then x and the samples, and then room to spare. */
static void table(const request *r, mxArray **out)
{
    size_t length, letters;
    const char *file = bytes_in(r, "file", &length), *columns = bytes_in(r, "columns", &letters);
    if (columns && columns[letters - 1] != 0)
        REFUSE("columns must end with a zero");
    double *flat = output(out, 5 + filon_table_bytes(file, length) / sizeof(double), 1);
    filon_table *contents;
    filon_table_error error;
    filon_status status = filon_table_read_columns(file, length, columns, &contents, &error);
    if (status)
        REFUSE("%s", error.message[0] ? error.message : filon_status_message(status));
    const filon_data *data = filon_table_data(contents);
    size_t parts = data->dtype == FILON_COMPLEX ? 2 : 1, points = data->x ? data->count : 0;
    const double head[5] = {(double)data->count, (double)data->rows, (double)parts, (double)points,
                            filon_format_of(file, length) == FILON_FORMAT_TEXT};
    memcpy(flat, head, sizeof head);
    if (data->x)
        memcpy(flat + 5, data->x, points * sizeof(double));
    memcpy(flat + 5 + points, data->samples, parts * data->count * data->rows * sizeof(double));
    filon_table_free(contents);
}

static bool run_command(const char *name, const mxArray *fields, mxArray **out)
{
    static const struct {
        const char *name;
        void (*run)(const request *r, mxArray **out);
    } COMMANDS[] = {{"nodes", nodes},         {"weights", weights},   {"moments", moments},
                    {"integrate", integrate}, {"evaluate", evaluate}, {"number", number},
                    {"spline", spline},       {"table", table}};
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++)
        if (strcmp(name, COMMANDS[i].name) == 0) {
            request r = request_from(fields);
            COMMANDS[i].run(&r, out);
            return true;
        }
    return false;
}

void mexFunction(int outputs, mxArray *out[], int inputs, const mxArray *in[])
{
    /* A job's thread runs this code, and FFTW keeps calling libfilon's lock. */
    if (!mexIsLocked())
        mexLock();
    char name[16] = "";
    if (inputs > 0 && mxIsChar(in[0]))
        (void)mxGetString(in[0], name, sizeof name);
    bool has_ticket = inputs > 1 && mxIsDouble(in[1]) && mxGetNumberOfElements(in[1]) == 1;
    if (strcmp(name, "ticket") == 0) {
        out[0] = mxCreateDoubleScalar(job_ticket());
    } else if (strcmp(name, "start") == 0 && has_ticket && inputs == 3) {
        job_start(mxGetScalar(in[1]), in[2]);
    } else if (strcmp(name, "step") == 0 && has_ticket && inputs == 3 && outputs == 2) {
        const char *state = "";
        out[1] = job_step(mxGetScalar(in[1]), in[2], &state);
        out[0] = mxCreateString(state);
    } else if (strcmp(name, "close") == 0 && has_ticket) {
        job_close(mxGetScalar(in[1]));
    } else if (inputs != 2 || !run_command(name, in[1], out)) {
        REFUSE("the gateway has no such command; call filon instead");
    }
}
