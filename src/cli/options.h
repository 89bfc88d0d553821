/* The table of options: the one source for parsing, help, the manual page and completion. */
#ifndef DGC_CLI_OPTIONS_H
#define DGC_CLI_OPTIONS_H

#include "cli/commands.h"

/* What an option takes, and the type of its field. */
typedef enum cli_kind {
    CLI_HEADING,   /* no option: it starts a section of the help */
    CLI_FLAG,      /* bool */
    CLI_CONSTANT,  /* an enum, set to `least` */
    CLI_INT32,     /* int32_t, or one of the words */
    CLI_UINT64,    /* uint64_t */
    CLI_BYTES,     /* uint64_t, written as 512M or 4G */
    CLI_REAL,      /* double */
    CLI_CHOICE,    /* an enum: one of the words */
    CLI_CHARACTER, /* char, or one of the words */
    CLI_TEXT,      /* const char *, as are the rest */
    CLI_FOLDER,
    CLI_INPUT,
    CLI_OUTPUT,
    CLI_META /* an input, or one of the words, which sets meta_shape */
} cli_kind;

typedef struct cli_word {
    const char *text; /* NULL past the last */
    int value;
} cli_word;

typedef struct cli_option {
    const char *name; /* with its dashes */
    const char *value_name;
    cli_kind kind;
    size_t field; /* in a cli_call */
    unsigned commands;
    const char *help;

    const char *letter; /* the short form, with its dash */
    const cli_word *words;
    double least;
    double most;   /* 0 means the largest value of the field's type */
    bool positive; /* 0 is refused, since the library would take it for "unset" */
    bool required;
    const char *unless; /* an option that makes a required one optional */
} cli_option;

/* Iterates over a command's options: pass NULL for the first, and get NULL after the last. */
const cli_option *cli_next_option(const cli_command *command, const cli_option *previous);

const char *cli_option_heading(const cli_option *option);

/* Finds the option whose long or short form is the first `length` characters of `name`, or returns
 * NULL. */
const cli_option *cli_find_option(const cli_command *command, const char *name, size_t length);

void cli_mark_given(cli_call *call, const cli_option *option);
bool cli_was_given(const cli_call *call, const char *name);

/* The form that usage lines and messages show. */
static inline const char *cli_option_title(const cli_option *option) {
    return option->letter ? option->letter : option->name;
}

#endif
