/* A file of samples in place of a formula. */
#include "command.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* Ample for the most samples that a request may have. It ends a stream that does not end. */
static const size_t MOST_BYTES = (size_t)1 << 30;

/* Whether the command line gives a meaning to the name, as a parameter or a variable. */
static bool is_defined(const invocation *call, const char *name)
{
    for (const setting *s = call->settings; s < call->end; s++)
        if (is_parameter(s) ? strcmp(s->label, name) == 0
                            : strcmp(s->name, "over") == 0 && mentions(s->content.text, name))
            return true;
    return false;
}

/* Whether the text parses, once each name that the command line defines has become an x. */
static bool is_formula(const invocation *call, const char *text)
{
    char *copy = allocate(strlen(text) + 1, 1), *out = copy;
    for (size_t length; *text; text += length) {
        length = name_length(text) ? name_length(text) : 1;
        bool defined = name_length(text) && is_defined(call, excerpt_of(text, length).text);
        out = defined ? stpcpy(out, "x") : mempcpy(out, text, length);
    }
    filon_formula *formula;
    filon_status status = filon_formula_create(copy, NULL, 0, &formula, NULL);
    filon_formula_free(formula);
    free(copy);
    return !status;
}

/* Such as /dev/fd/63, ./data or run-2/spectrum.csv. */
static bool looks_like_path(const char *text)
{
    const char *dot = strrchr(text, '.');
    size_t extension = dot ? name_length(dot + 1) : 0;
    return *text == '/' || strncmp(text, "./", 2) == 0 || strncmp(text, "../", 3) == 0 ||
           (extension && !dot[1 + extension] && !strpbrk(text, "*^"));
}

/* A file that happens to be called x must not change what filon x 0 1 means. */
bool means_file(const invocation *call, const char *text)
{
    return strcmp(text, "-") == 0 ||
           ((access(text, F_OK) == 0 || looks_like_path(text)) && !is_formula(call, text));
}

/* False if the stream fails, or is too long. */
static bool read_all(FILE *stream, value *bytes)
{
    char *block = NULL;
    for (size_t room = 1 << 16; room <= MOST_BYTES; room *= 2) {
        char *larger = realloc(block, room);
        if (!larger)
            return false;
        bytes->text = block = larger;
        bytes->length += fread(block + bytes->length, 1, room - bytes->length, stream);
        if (bytes->length < room)
            return !ferror(stream);
    }
    errno = EFBIG;
    return false;
}

bool read_file(invocation *call, refusal *why)
{
    bool is_input = strcmp(call->path, "-") == 0;
    const char *name = is_input ? "standard input" : call->path;
    FILE *stream = is_input ? stdin : fopen(call->path, "rb");
    if (!stream || !read_all(stream, &call->bytes))
        set_refusal(why, 422, "samples", "cannot read %s: %s", name, strerror(errno));
    else if (call->bytes.length == 0)
        set_refusal(why, 422, "samples", "%s is empty", name);
    if (stream && !is_input)
        (void)fclose(stream);
    return !why->status;
}

bool has_several_rows(const invocation *call)
{
    value bytes = call->bytes;
    filon_table *table;
    if (!call->path || setting_named(call, "columns") ||
        filon_format_of(bytes.text, bytes.length) != FILON_FORMAT_NPY ||
        filon_table_read(bytes.text, bytes.length, &table, NULL))
        return false;
    bool several = filon_table_data(table)->rows > 1;
    filon_table_free(table);
    return several;
}

static bool any_text(value bytes, filon_status status)
{
    (void)bytes;
    (void)status;
    return true;
}

/* Any bytes would pass for bare doubles, so those must be announced. */
bool hand_over_file(task *t, const invocation *call)
{
    if (t->request.given & FIELD_DTYPE)
        return task_take_bytes(t, call->bytes, NULL);
    file_outcome outcome = take_file(t, call->bytes, any_text);
    if (outcome != NOT_A_FILE)
        return outcome == FILE_TAKEN;
    return REFUSE(&t->refusal, 415, "samples",
                  "%s is neither a text table nor a .npy file; if it holds bare doubles, add "
                  "--dtype float64 or --dtype complex128",
                  call->path);
}
