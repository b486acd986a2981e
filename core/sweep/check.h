#ifndef FILON_CHECK_H
#define FILON_CHECK_H

#include "rule/problem.h"

/* Checks a caller's options, which may be NULL or of any released size, and copies them whole. */
filon_status filon_take_options(const filon_options *given, filon_options *whole,
                                filon_fault *fault);

#endif
