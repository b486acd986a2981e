#include "config.h"

#include "service/cpus.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

typedef struct {
    char text[80];
} variable_name;

static variable_name twin_of(const flag *f)
{
    variable_name twin;
    (void)snprintf(twin.text, sizeof twin.text, "FILOND_%s", f->name);
    for (char *letter = twin.text; *letter; letter++)
        *letter = (char)(*letter == '-' ? '_' : toupper(*letter));
    return twin;
}

static bool set_from_environment(config *c, const flag *f)
{
    variable_name twin = twin_of(f);
    const char *text = f->kind == ACTION ? NULL : getenv(twin.text);
    text = text && *text ? text : f->fallback;
    return !text || set(c, f, twin.text, text);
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

/* ---- The token. A sign that one was meant, when there is none, never passes in silence. ---- */

static bool read_token(config *c, const char *source, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return COMPLAIN("cannot read %s '%s': %s", source, path, strerror(errno));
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
        return COMPLAIN("%s '%s' must hold one word of 1 to %d ASCII characters", source, path,
                        MAX_TOKEN_LENGTH);
    memcpy(c->token, text + start, end - start);
    return true;
}

/* systemd's LoadCredential=token:PATH needs no second setting, which could be lost. */
static bool read_credential(config *c)
{
    const char *folder = getenv("CREDENTIALS_DIRECTORY");
    if (!folder || !*folder)
        return true;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/token", folder);
    if (access(path, F_OK) == 0 || errno != ENOENT)
        return read_token(c, "the credential", path);
    (void)COMPLAIN("warning: no credential in '%s' is named token, so none is required", folder);
    return true;
}

static bool is_twin(const char *name)
{
    const flag *f = FLAGS;
    while (f < FLAGS_END && (f->kind == ACTION || strcmp(name, twin_of(f).text) != 0))
        f++;
    return f < FLAGS_END;
}

/* Kubernetes describes each service whose name begins with filond, as in FILOND_SERVICE_HOST,
 * FILOND_PORT_8080_TCP_ADDR and FILOND_CANARY_PORT=tcp://10.0.0.1:8080. */
static bool is_service_link(const char *name, const char *text)
{
    const char *port = strstr(name, "_PORT_");
    return strstr(name, "_SERVICE_HOST") || strstr(name, "_SERVICE_PORT") ||
           (port && isdigit((unsigned char)port[strlen("_PORT_")])) ||
           (strstr(name, "_PORT") && strstr(text, "://"));
}

/* A stray variable may be a wrapper script's, so it is fatal only if it is all that stands for a
 * token. Its value may be a secret, and is never printed. */
static bool check_variable(const config *c, const char *entry)
{
    variable_name variable;
    const char *name = variable.text, *equals = strchrnul(entry, '=');
    (void)snprintf(variable.text, sizeof variable.text, "%.*s", (int)(equals - entry), entry);
    if (strncasecmp(name, "FILON", 5) != 0 || is_twin(name) || is_service_link(name, equals))
        return true;
    bool ours = strncasecmp(name, "FILOND_", 7) == 0;
    bool in_place_of_token = !c->token[0] && strcasestr(name, "TOKEN");
    if (ours && in_place_of_token)
        return COMPLAIN("%s is no setting; put the token in a file, and name that in "
                        "FILOND_TOKEN_FILE",
                        name);
    if (ours || in_place_of_token)
        (void)COMPLAIN("warning: %s is no setting of the daemon, and is ignored%s", name,
                       c->token[0] ? "" : "; no token is required");
    return true;
}

bool config_read_token(config *c)
{
    if (!(c->token_file ? read_token(c, "--token-file", c->token_file) : read_credential(c)))
        return false;
    if (!c->token[0] && getenv("FILOND_TOKEN_FILE"))
        return COMPLAIN("%s is empty; name the token's file, or unset it to serve without a token",
                        "FILOND_TOKEN_FILE");
    for (char **entry = environ; *entry; entry++)
        if (!check_variable(c, *entry))
            return false;
    return true;
}

void config_print_help(void)
{
    puts("Usage: filond [flags]\n\n"
         "Serves integrals over HTTP, each with an error estimate: of formulas in one or\n"
         "more variables or along a path, and of samples and tables. In one variable, f\n"
         "may stand beside exp(ikx) and a logarithm, a pole, a power or a Hankel function.\n"
         "/ is a page to try them on, and /openapi.yaml describes the routes. For the same\n"
         "integrals without a daemon, use the filon command.\n");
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
