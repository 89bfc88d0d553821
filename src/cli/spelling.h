/* The library's messages name an option as a C caller would set it, between backticks. This spells
 * each as the command's flag. */
#ifndef DGC_CLI_SPELLING_H
#define DGC_CLI_SPELLING_H

#include <stddef.h>

typedef struct cli_flag {
    char text[256];
} cli_flag;

/* Finds the next option that `text` names. Returns where it starts, with
 * its length and its flag, or NULL if there is none. */
const char *cli_find_mention(const char *text, size_t *length, cli_flag *flag);

#endif
