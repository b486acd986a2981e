/* Why a request is not served: the content of an RFC 9457 problem. */
#ifndef FILON_SERVICE_REFUSAL_H
#define FILON_SERVICE_REFUSAL_H

#include <stdbool.h>
#include <stddef.h>

/* The texts may quote the user, and need not be UTF-8: the writer sees to that. */
typedef struct {
    unsigned status; /* 0 while there is no refusal */
    char field[96];  /* empty if no field is at fault */
    char detail[600];
} refusal;

/* Fills in the refusal. `field` may be NULL. */
__attribute__((format(printf, 4, 5))) void set_refusal(refusal *why, unsigned status,
                                                       const char *field, const char *format, ...);

/* The same, as an expression that is false, for `return REFUSE(...)`. */
#define REFUSE(...) (set_refusal(__VA_ARGS__), false)

static inline bool refuse_no_memory(refusal *why)
{
    return REFUSE(why, 503, NULL, "the server has run out of memory; try again shortly");
}

/* A short, terminated copy of a user's text, to quote in a message. */
typedef struct {
    char text[68];
} excerpt;

excerpt excerpt_of(const char *text, size_t length);

#endif
