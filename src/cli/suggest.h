/* What a mistyped word was probably meant to be. */
#ifndef DGC_CLI_SUGGEST_H
#define DGC_CLI_SUGGEST_H

#include <stddef.h>

/* Start with `typed` and `length`, and offer each candidate. */
typedef struct cli_guess {
    const char *typed;
    size_t length;
    const char *best; /* NULL while nothing is close */
    size_t distance;
} cli_guess;

void cli_consider(cli_guess *guess, const char *candidate);

#endif
