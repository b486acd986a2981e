/* The tokens of a formula. */
#ifndef FILON_LEXER_H
#define FILON_LEXER_H

#include <stdbool.h>
#include <stddef.h>

enum { LONGEST_NAME = 31, LONGEST_NUMBER = 127 };

typedef struct {
    enum { END, NUMBER, NAME, SYMBOL, LONG_NUMBER } kind;
    size_t start, end; /* in the text */
    char symbol;       /* any other character; `**` and `.^` are '^', and so on */
    double number;
    bool imaginary;
    char name[LONGEST_NAME + 1]; /* in lower case, without a module's prefix; cut if too long */
} token;

/* The first token at or after `at`. */
token filon_formula_token(const char *text, size_t length, size_t at);

#endif
