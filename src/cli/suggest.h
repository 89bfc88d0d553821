/* Finds the known word that is nearest to a mistyped one. */
#ifndef DGC_CLI_SUGGEST_H
#define DGC_CLI_SUGGEST_H

#include <stddef.h>

/* Set `typed` and `length`, call cli_try_candidate for each known word, and read `best`. */
typedef struct cli_suggestion {
    const char *typed;
    size_t length;
    const char *best; /* NULL while nothing is close */
    size_t distance;
} cli_suggestion;

void cli_try_candidate(cli_suggestion *guess, const char *candidate);

#endif
