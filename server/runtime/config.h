/* The daemon's settings, from its flags and their FILOND_* twins. */
#ifndef FILOND_CONFIG_H
#define FILOND_CONFIG_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_TOKEN_LENGTH = 1024, MAX_CONNECTIONS = 2048 };

typedef struct {
    const char *host, *token_file;
    size_t port, threads;
    size_t cache_mb, max_body_mb, max_memory_mb, max_queue;
    size_t timeout_seconds, shutdown_seconds;
    bool access_log;
    bool help, version, health_check;
    char token[MAX_TOKEN_LENGTH + 1]; /* empty if there is none */
} config;

/* On failure, these print one line to stderr. */
bool config_read(config *c, int argc, char **argv);
bool config_read_token(config *c);

void config_print_help(void);

#endif
