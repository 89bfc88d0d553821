/* One call of the command, as its arguments describe it. */
#ifndef DGC_CLI_CALL_H
#define DGC_CLI_CALL_H

#include "digraphclust/digraphclust.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef enum cli_exit {
    CLI_DONE = 0,
    CLI_FAILED = 1,
    CLI_WRONG_CALL = 2,
    CLI_STOPPED = 75 /* EX_TEMPFAIL: worth running again */
} cli_exit;

enum {
    CLI_MAX_OPTIONS = 128
};

typedef struct cli_command cli_command;

/* The library calls that differ between digraphclust, digraphclust-mpi and pip's command. */
typedef struct cli_engine {
    const char *program;
    bool is_root; /* this process prints the messages and writes the outputs */
    bool only_clusters;
    dgc_status (*read)(const char *path, const dgc_graph_options *options, dgc_graph **graph,
                       dgc_error *error);
    dgc_status (*convert)(const char *input, const dgc_graph_options *reading, const char *output,
                          const dgc_write_options *writing, dgc_error *error);
    dgc_status (*check)(const dgc_settings *settings, dgc_error *error);
    dgc_status (*cluster)(const dgc_graph *graph, const dgc_settings *settings, dgc_result **result,
                          dgc_error *error);
    /* Returns the worst status of all processes. Sets `first` on the lowest rank that had that
     * status, which then prints its error. NULL in a single process. */
    cli_exit (*agree)(cli_exit status, bool *first);
} cli_engine;

/* A file with one row for each vertex, and the column to read from it. */
typedef struct cli_table {
    const char *path;
    const char *column;
} cli_table;

typedef struct cli_call {
    const cli_engine *engine;
    const cli_command *command;
    bool given[CLI_MAX_OPTIONS]; /* indexed like the table of options */

    /* Inputs. */
    const char *graph;
    cli_table labels, truth, names, groups;
    const char *init, *pin, *update; /* read by the column of `labels` */
    const char *meta_file;

    /* Outputs. */
    const char *output, *summary, *html, *svg, *dot, *graphml, *embedding, *memberships,
        *truth_output;

    /* Options of several commands. Each command copies them into its own settings. */
    int32_t k;
    uint64_t seed;
    int32_t threads;
    dgc_meta_shape meta_shape;
    bool quiet;

    dgc_graph_options reading;
    dgc_write_options writing;
    dgc_settings settings;
    dgc_model model;
    dgc_report_options report;
} cli_call;

#endif
