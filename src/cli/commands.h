/* The table of commands. */
#ifndef DGC_CLI_COMMANDS_H
#define DGC_CLI_COMMANDS_H

#include "cli/call.h"

/* Bits, so that an option can name the commands that take it. */
enum {
    CLI_CLUSTER = 1 << 0,
    CLI_SCORE = 1 << 1,
    CLI_REPORT = 1 << 2,
    CLI_INFO = 1 << 3,
    CLI_CONVERT = 1 << 4,
    CLI_GENERATE = 1 << 5,
    CLI_COARSEN = 1 << 6
};

typedef struct cli_operand {
    const char *name; /* NULL past the last */
    size_t field;     /* where its path goes in a cli_call */
    bool written;
} cli_operand;

struct cli_command {
    const char *name; /* NULL past the last */
    unsigned bit;
    cli_exit (*run)(const cli_call *call);
    cli_operand operands[3];
    const char *default_output; /* "-", or NULL */
    const char *usage;
    const char *example;
    const char *summary;
    const char *details;
};

extern const cli_command cli_commands[];

cli_exit cli_cluster(const cli_call *call);
cli_exit cli_score(const cli_call *call);
cli_exit cli_report(const cli_call *call);
cli_exit cli_coarsen(const cli_call *call);
cli_exit cli_info(const cli_call *call);
cli_exit cli_convert(const cli_call *call);
cli_exit cli_generate(const cli_call *call);

#endif
