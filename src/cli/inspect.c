/* The commands that inspect a graph or a given clustering: info, score, report and coarsen. */
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/outputs.h"

cli_exit cli_info(const cli_call *call) {
    dgc_settings settings = call->settings;
    settings.k = call->k;
    bool estimates = cli_was_given(call, "--clusters");
    if (!estimates && (cli_was_given(call, "--method") || cli_was_given(call, "--max-k"))) {
        cli_error("--method and --max-k bear only on the estimate of memory, which needs -k");
        return CLI_WRONG_CALL;
    }
    cli_inputs inputs;
    cli_exit status = cli_read_inputs(call, &inputs);
    if (status == CLI_DONE) {
        dgc_error error;
        char *text = NULL;
        dgc_status made = estimates ? dgc_report_estimate(inputs.graph, &settings, &text, &error)
                                    : dgc_report_graph(inputs.graph, &text, &error);
        status = cli_write_text(call->output, made, &text, &error);
    }
    cli_release_inputs(&inputs);
    return status;
}

static cli_exit score_and_write(const cli_call *call, cli_outputs outputs) {
    cli_inputs inputs;
    cli_exit status = cli_read_inputs(call, &inputs);
    if (status == CLI_DONE) {
        dgc_error error;
        dgc_result *result = NULL;
        int32_t pairs = call->settings.pairs == DGC_DEFAULT ? 0 : call->settings.pairs;
        bool merges = call->command->bit == CLI_COARSEN;
        if ((!merges ||
             dgc_coarsen(inputs.graph, inputs.labels, call->k, inputs.labels, &error) == DGC_OK) &&
            dgc_score(inputs.graph, inputs.labels, pairs, &result, &error) == DGC_OK) {
            status = cli_write_result(call, &inputs, result, outputs);
        } else {
            cli_error("%s: %s", call->labels.path, error.message);
            status = CLI_FAILED;
        }
        dgc_result_free(result);
    }
    cli_release_inputs(&inputs);
    return status;
}

cli_exit cli_score(const cli_call *call) {
    return score_and_write(call, (cli_outputs){.json = call->output});
}

cli_exit cli_coarsen(const cli_call *call) {
    return score_and_write(call, (cli_outputs){call->output, call->summary, .readable = true});
}

cli_exit cli_report(const cli_call *call) {
    return score_and_write(call, (cli_outputs){.readable = true});
}
