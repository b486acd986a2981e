/* The tokens of a formula. */
#ifndef FILON_LEXER_H
#define FILON_LEXER_H

#include <stdbool.h>
#include <stddef.h>

enum { LONGEST_NAME = 63, LONGEST_NUMBER = 127 };

typedef struct {
    enum { END, NUMBER, NAME, SYMBOL, LONG_NUMBER } kind;
    size_t start, end; /* in the text */
    char symbol;       /* any other character; `**` and `.^` are '^', and so on */
    bool or_equal;     /* after '<', '>', '=', '!' or '~' */
    bool is_doubled;   /* && or || */
    double number;
    bool imaginary;
    char name[LONGEST_NAME + 1]; /* in lower case, without a module's prefix; cut if too long */
} token;

/* Whether the text is one name, as a parameter's must be. */
bool filon_formula_is_name(const char *text);

/* The first token at or after `at`. */
void filon_formula_read(const char *text, size_t length, size_t at, token *t);

static inline token filon_formula_token(const char *text, size_t length, size_t at)
{
    token t = {.number = 0};
    filon_formula_read(text, length, at, &t);
    return t;
}

#endif
