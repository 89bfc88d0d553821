#include "cli/commands.h"
#include "cli/console.h"
#include "cli/stop.h"

cli_exit cli_convert(const cli_call *call) {
    dgc_graph_options reading = call->reading;
    dgc_write_options writing = call->writing;
    /* Catch the signals, so that a stop removes the temporary files. */
    reading.monitor.should_stop = writing.monitor.should_stop = cli_should_stop;
    cli_catch_stop_signals();
    dgc_error error;
    return cli_outcome(call->engine->convert(call->graph, &reading, call->output, &writing, &error),
                       &error);
}
