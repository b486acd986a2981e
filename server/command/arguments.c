/* From the command line to fields. Only two dashes begin an option, so that a formula or a limit
 * may begin with a minus sign. What a field holds is the service's to judge. */
#include "command.h"

#include "service/cpus.h"

#include <ctype.h>
#include <stdio.h>

enum { MOST_THREADS = 256 };

typedef struct {
    invocation *call;
    refusal *why;
    char **next, **end;
    const char *bare[4]; /* the arguments without a name: f, two limits, and the first in excess */
    size_t bare_count;
    setting *over;
} reader;

static value text_of(const char *text)
{
    return text_value(text, strlen(text));
}

size_t name_length(const char *text)
{
    size_t length = 0;
    while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
           (length > 0 && isdigit((unsigned char)text[length])))
        length++;
    return length;
}

bool mentions(const char *text, const char *name)
{
    for (size_t length; *text; text += length ? length : 1)
        if ((length = name_length(text)) == strlen(name) && strncmp(text, name, length) == 0)
            return true;
    return false;
}

const setting *setting_named(const invocation *call, const char *name)
{
    for (const setting *s = call->settings; s < call->end; s++)
        if (is_word(text_of(s->name), name))
            return s;
    return NULL;
}

static bool add_setting(const reader *r, const char *prefix, value label, const char *text)
{
    setting *s = r->call->end++;
    s->name = allocate(strlen(prefix) + label.length + 1, 1);
    memcpy(stpcpy(s->name, prefix), label.text, label.length);
    s->content = text_of(text);

    value name = text_of(s->name);
    const field *f = field_named(name);
    unsigned style = names_parameter(&name) ? PER_ITEM : f ? f->style : 0;
    s->label = name.text;
    if (style && !expand_range(s, r->why))
        return false;
    s->is_swept = (style & PER_ITEM) && count_entries(s->content) > 1;
    return true;
}

static bool add_field(const reader *r, const char *name, const char *text)
{
    return add_setting(r, "", text_of(name), text);
}

/* The entries make one text, which lies in room for all the arguments. */
static bool add_variable(reader *r, const char *entry)
{
    if (!r->over) {
        size_t room = strlen(entry) + 1;
        for (char **later = r->next; later < r->end; later++)
            room += strlen(*later) + 2;
        r->over = r->call->end;
        (void)add_field(r, "over", allocate(room, 1));
    }
    value *text = &r->over->content;
    char *start = (char *)text->text;
    text->length =
        (size_t)(stpcpy(stpcpy(start + text->length, *start ? "; " : ""), entry) - start);
    return true;
}

static bool read_threads(const reader *r, const char *source, const char *text)
{
    char *end;
    unsigned long count = strtoul(text, &end, 10);
    r->call->threads = (unsigned)count;
    return (isdigit((unsigned char)*text) && !*end && count >= 1 && count <= MOST_THREADS) ||
           REFUSE(r->why, 422, "threads", "%s must be a whole number from 1 to %d, but got '%s'",
                  source, MOST_THREADS, excerpt_of(text, strlen(text)).text);
}

static bool *own_switch(invocation *call, const char *name)
{
    return strcmp(name, "json") == 0      ? &call->json
           : strcmp(name, "help") == 0    ? &call->help
           : strcmp(name, "version") == 0 ? &call->version
                                          : NULL;
}

static bool is_option(const char *argument)
{
    return strncmp(argument, "--", 2) == 0 && isalpha((unsigned char)argument[2]);
}

/* `option` is what follows the two dashes. */
static bool read_option(reader *r, const char *option)
{
    const char *equals = strchr(option, '='), *text = equals ? equals + 1 : NULL;
    excerpt name = excerpt_of(option, strcspn(option, "="));
    for (char *dash; (dash = strchr(name.text, '-'));)
        *dash = '_';
    bool *own = own_switch(r->call, name.text), threads = strcmp(name.text, "threads") == 0;
    if (own)
        return (*own = !text) || REFUSE(r->why, 422, NULL, "--%s takes no value", name.text);
    const field *f = field_named(text_of(name.text));
    if (!text && f && is_switch(f))
        text = "true";
    if (!text && r->next < r->end && !is_option(*r->next))
        text = *r->next++;
    if (!text && (threads || f))
        return REFUSE(r->why, 422, name.text, "--%s needs a value", option);
    return threads ? read_threads(r, "--threads", text) : add_field(r, name.text, text ? text : "");
}

static bool read_operand(reader *r, const char *argument)
{
    const char *name = argument + strspn(argument, " "), *equals = name + name_length(name);
    value label = text_value(name, (size_t)(equals - name));
    equals += strspn(equals, " ");
    if (label.length && equals[0] == '=' && equals[1] != '=')
        return strstr(equals, "..") ? add_variable(r, name)
                                    : add_setting(r, "parameters.", label, equals + 1);
    if (r->bare_count < sizeof r->bare / sizeof *r->bare)
        r->bare[r->bare_count++] = argument;
    return true;
}

static bool refuse_limits(const reader *r, const char *const *limits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strstr(limits[i], ".."))
            return REFUSE(r->why, 422, NULL, "a range needs the name of its variable, as in x=%s",
                          excerpt_of(limits[i], strlen(limits[i])).text);
    for (size_t i = 0; i < count; i++)
        if (limits[i][0] == '-' && field_named(text_of(limits[i] + 1)))
            return REFUSE(r->why, 422, NULL, "an option has two dashes: write -%s", limits[i]);
    excerpt last = excerpt_of(limits[count - 1], strlen(limits[count - 1]));
    if (count == 1)
        return REFUSE(r->why, 422, NULL,
                      "'%s' is one limit, and an integral needs two, as in: filon 'exp(-x)' 0 inf",
                      last.text);
    return REFUSE(r->why, 422, NULL,
                  "'%s' comes after a formula and two limits. Put quotes around a formula, and "
                  "write several variables as x=0..1 y=0..1",
                  last.text);
}

static bool place_bare_arguments(const reader *r)
{
    const char *const *limits = r->bare;
    size_t count = r->bare_count;
    if (!setting_named(r->call, "f") && !setting_named(r->call, "samples")) {
        if (count-- == 0)
            return REFUSE(r->why, 422, "f",
                          "a formula or a file is required, as in: filon 'exp(-x)' 0 inf");
        if (means_file(r->call, *limits))
            r->call->path = *limits;
        else
            (void)add_field(r, "f", *limits);
        limits++;
    }
    if (count == 2)
        return add_field(r, "a", limits[0]) && add_field(r, "b", limits[1]);
    return count == 0 || refuse_limits(r, limits, count);
}

bool read_arguments(invocation *call, int count, char **arguments, refusal *why)
{
    reader r = {.call = call, .why = why, .next = arguments, .end = arguments + count};
    refusal later;
    call->end = call->settings = allocate((size_t)count, sizeof(setting));
    /* All are read even after an error, so that --help and --json count wherever they stand. */
    for (bool has_options = true; r.next < r.end; r.why = why->status ? &later : why) {
        const char *argument = *r.next++;
        if (has_options && strcmp(argument, "--") == 0)
            has_options = false;
        else if (has_options && strcmp(argument, "-h") == 0)
            call->help = true;
        else if (has_options && is_option(argument))
            (void)read_option(&r, argument + 2);
        else
            (void)read_operand(&r, argument);
    }
    if (why->status || !place_bare_arguments(&r))
        return false;
    const char *wish = getenv("FILON_THREADS");
    if (!call->threads && wish && *wish)
        return read_threads(&r, "FILON_THREADS", wish);
    call->threads = call->threads ? call->threads : (unsigned)available_cpus();
    return true;
}
