/* Parses an option's value and stores it in its field of the call. */
#ifndef DGC_CLI_VALUES_H
#define DGC_CLI_VALUES_H

#include "cli/options.h"

/* `text` is NULL for an option that takes none. Says what is wrong, if it returns false. */
bool cli_set_option(cli_call *call, const cli_option *option, const char *text);

typedef struct cli_phrase {
    char text[128];
} cli_phrase;

/* The option's words, with `separator` between them. */
cli_phrase cli_join_words(const cli_option *option, const char *separator);

#endif
