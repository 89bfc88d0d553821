/* Reads every input file of a call, before the work starts. */
#ifndef DGC_CLI_INPUTS_H
#define DGC_CLI_INPUTS_H

#include "cli/call.h"

/* An input that the call does not name stays NULL. */
typedef struct cli_inputs {
    dgc_graph *graph;
    int32_t *labels, *init, *pin, *update, *truth;
    const char **names, **groups;
} cli_inputs;

/* Release `inputs` whatever the outcome. */
cli_exit cli_read_inputs(const cli_call *call, cli_inputs *inputs);
void cli_release_inputs(cli_inputs *inputs);

/* The family that --meta names. Release it whatever the outcome. */
cli_exit cli_read_meta(const cli_call *call, dgc_meta *meta);
void cli_release_meta(const cli_call *call, dgc_meta *meta);

/* The worst status of all the engine's processes. */
cli_exit cli_agree_on_status(const cli_call *call, cli_exit status);

#endif
