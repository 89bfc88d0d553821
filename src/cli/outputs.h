/* Writing a result in the forms that a call asks for. */
#ifndef DGC_CLI_OUTPUTS_H
#define DGC_CLI_OUTPUTS_H

#include "cli/inputs.h"

/* Each may be NULL. */
typedef struct cli_outputs {
    const char *labels;
    const char *json;
    bool readable; /* on standard error */
} cli_outputs;

/* Writes these, and the call's figures and other tables. One that fails does not stop the others.
 */
cli_exit cli_write_result(const cli_call *call, const cli_inputs *inputs, const dgc_result *result,
                          cli_outputs outputs);

/* Takes the outcome of a dgc_report call: writes its text and frees it, or prints its error. */
cli_exit cli_write_text(const char *path, dgc_status status, char **text, dgc_error *error);

#endif
