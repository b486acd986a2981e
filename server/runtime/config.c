#include "config.h"

#include "cpus.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    enum { TEXT, WHOLE, SWITCH, ACTION } kind; /* an action is a switch without a twin */
    size_t offset;
    size_t least, most;
    const char *fallback, *meaning;
} flag;

#define AT(member) offsetof(config, member)

static const flag FLAGS[] = {
    {"host", TEXT, AT(host), 0, 0, "127.0.0.1", "the address to listen on; :: is IPv6 and IPv4"},
    {"port", WHOLE, AT(port), 0, 65535, "8080", "the port; 0 picks a free one"},
    {"threads", WHOLE, AT(threads), 1, 256, NULL, "threads in each pool (the CPUs available)"},
    {"cache-mb", WHOLE, AT(cache_mb), 0, 1 << 20, "256", "the cache of tables; 0 turns it off"},
    {"max-body-mb", WHOLE, AT(max_body_mb), 1, 1 << 20, "64", "the largest request body"},
    {"max-memory-mb", WHOLE, AT(max_memory_mb), 1, 1 << 20, "1024",
     "all requests in flight together"},
    {"max-queue", WHOLE, AT(max_queue), 1, MAX_CONNECTIONS, "128", "costly requests that may wait"},
    {"timeout-seconds", WHOLE, AT(timeout_seconds), 1, 86400, "30", "how long a client may stall"},
    {"shutdown-seconds", WHOLE, AT(shutdown_seconds), 0, 86400, "8",
     "the time to finish after SIGTERM"},
    {"token-file", TEXT, AT(token_file), 0, 0, NULL, "a bearer token for /v1/* and /metrics"},
    {"access-log", SWITCH, AT(access_log), 0, 0, NULL, "print one line for each request"},
    {"health-check", ACTION, AT(health_check), 0, 0, NULL,
     "exit 0 if the daemon at this address is well"},
    {"version", ACTION, AT(version), 0, 0, NULL, "print the version"},
    {"help", ACTION, AT(help), 0, 0, NULL, "print this"},
};
static const flag *const FLAGS_END = FLAGS + sizeof FLAGS / sizeof *FLAGS;

#define COMPLAIN(format, ...) ((void)fprintf(stderr, "filond: " format "\n", __VA_ARGS__), false)

static bool set_whole(size_t *target, const flag *f, const char *source, const char *text)
{
    char *end;
    unsigned long long value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || value < f->least || value > f->most)
        return COMPLAIN("%s takes a whole number from %zu to %zu, not '%s'", source, f->least,
                        f->most, text);
    *target = (size_t)value;
    return true;
}

static bool set_switch(bool *target, const char *source, const char *text)
{
    *target = strcmp(text, "1") == 0 || strcasecmp(text, "true") == 0;
    return *target || strcmp(text, "0") == 0 || strcasecmp(text, "false") == 0 ||
           COMPLAIN("%s takes 1 or 0, not '%s'", source, text);
}

static bool set(config *c, const flag *f, const char *source, const char *text)
{
    void *target = (char *)c + f->offset;
    if (f->kind == WHOLE)
        return set_whole(target, f, source, text);
    if (f->kind != TEXT)
        return set_switch(target, source, text);
    *(const char **)target = text;
    return true;
}

static bool set_from_environment(config *c, const flag *f)
{
    char twin[40];
    (void)snprintf(twin, sizeof twin, "FILOND_%s", f->name);
    for (char *letter = twin; *letter; letter++)
        *letter = (char)(*letter == '-' ? '_' : toupper(*letter));
    const char *text = f->kind == ACTION ? NULL : getenv(twin);
    text = text && *text ? text : f->fallback;
    return !text || set(c, f, twin, text);
}

static const flag *find_flag(const char *argument)
{
    if (strcmp(argument, "-h") == 0)
        argument = "--help";
    if (strncmp(argument, "--", 2) != 0)
        return NULL;
    size_t length = strcspn(argument + 2, "=");
    for (const flag *f = FLAGS; f < FLAGS_END; f++)
        if (strlen(f->name) == length && strncmp(argument + 2, f->name, length) == 0)
            return f;
    return NULL;
}

bool config_read(config *c, int argc, char **argv)
{
    *c = (config){.threads = available_cpus()};
    bool given[sizeof FLAGS / sizeof *FLAGS] = {false};
    for (int i = 1; i < argc; i++) {
        const flag *f = find_flag(argv[i]);
        if (!f)
            return COMPLAIN("unknown flag '%s'; --help lists them", argv[i]);
        char source[40];
        (void)snprintf(source, sizeof source, "--%s", f->name);
        const char *equals = strchr(argv[i], '='), *text = equals ? equals + 1 : "1";
        if (!equals && f->kind < SWITCH && (text = argv[++i]) == NULL)
            return COMPLAIN("%s needs a value", source);
        if (!set(c, f, source, text))
            return false;
        given[f - FLAGS] = true;
    }
    for (const flag *f = FLAGS; f < FLAGS_END; f++)
        if (!given[f - FLAGS] && !set_from_environment(c, f))
            return false;
    return true;
}

bool config_read_token(config *c)
{
    if (!c->token_file)
        return true;
    FILE *file = fopen(c->token_file, "r");
    if (!file)
        return COMPLAIN("cannot read --token-file '%s': %s", c->token_file, strerror(errno));
    char text[2 * MAX_TOKEN_LENGTH];
    size_t end = fread(text, 1, sizeof text, file);
    (void)fclose(file);

    size_t start = end >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    while (start < end && isspace((unsigned char)text[start]))
        start++;
    while (end > start && isspace((unsigned char)text[end - 1]))
        end--;
    bool usable = end > start && end - start <= MAX_TOKEN_LENGTH;
    for (size_t i = start; i < end && usable; i++)
        usable = isgraph((unsigned char)text[i]);
    if (!usable)
        return COMPLAIN("--token-file '%s' must hold one word of 1 to %d ASCII characters",
                        c->token_file, MAX_TOKEN_LENGTH);
    memcpy(c->token, text + start, end - start);
    return true;
}

void config_print_help(void)
{
    puts("Usage: filond [flags]\n\n"
         "Serves integrals of f(x) log((x - alpha)^2) exp(ikx) over HTTP.\n");
    for (const flag *f = FLAGS; f < FLAGS_END; f++) {
        static const char *const VALUE[] = {
            [TEXT] = "TEXT", [WHOLE] = "N", [SWITCH] = "", [ACTION] = ""};
        printf("  --%s %-*s %s", f->name, 19 - (int)strlen(f->name), VALUE[f->kind], f->meaning);
        if (f->fallback)
            printf(" (%s)", f->fallback);
        putchar('\n');
    }
    puts("\nA setting can also come from the environment: FILOND_CACHE_MB for --cache-mb, and so "
         "on.");
}
