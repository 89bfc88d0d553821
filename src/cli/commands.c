#include "cli/commands.h"

#define AT(field) offsetof(cli_call, field)

const cli_command cli_commands[] = {
    {
        .name = "cluster",
        .bit = CLI_CLUSTER,
        .run = cli_cluster,
        .operands = {{"GRAPH", AT(graph), false}},
        .default_output = "-",
        .usage = "GRAPH -k K|auto",
        .example = "graph.txt -k 5 -o labels.tsv --report report.html",
        .summary = "find the clusters and the meta-graph between them",
        .details = "Clusters are numbered from 0, from the meta-graph's sources to its sinks, "
                   "unless --pin or --update gives their numbers. A "
                   "vertex with no edge gets -1. On SIGTERM, SIGINT or SIGUSR1 the best labels so "
                   "far are written, and the exit status is 75.",
    },
    {
        .name = "score",
        .bit = CLI_SCORE,
        .run = cli_score,
        .operands = {{"GRAPH", AT(graph), false}, {"LABELS", AT(labels.path), false}},
        .default_output = "-",
        .usage = "GRAPH LABELS",
        .example = "graph.txt labels.tsv --truth truth.tsv",
        .summary = "score a clustering, as JSON",
        .details = "LABELS has a line a vertex: its name, then its cluster.",
    },
    {
        .name = "report",
        .bit = CLI_REPORT,
        .run = cli_report,
        .operands = {{"GRAPH", AT(graph), false}, {"LABELS", AT(labels.path), false}},
        .usage = "GRAPH LABELS -o HTML",
        .example = "graph.txt labels.tsv --names species.csv -o report.html",
        .summary = "draw a clustering, as one HTML page",
        .details = "The page loads nothing, and each of its figures can be saved as SVG.",
    },
    {
        .name = "coarsen",
        .bit = CLI_COARSEN,
        .run = cli_coarsen,
        .operands = {{"GRAPH", AT(graph), false}, {"LABELS", AT(labels.path), false}},
        .default_output = "-",
        .usage = "GRAPH LABELS -k K",
        .example = "graph.txt labels.tsv -k 4 -o groups.tsv",
        .summary = "merge the clusters of a clustering into K groups",
        .details = "It cuts the hierarchy that the summary gives as linkage, so the groups for a "
                   "smaller K are unions of those for a larger. They are numbered from 0, from "
                   "sources to sinks. The other outputs describe the groups.",
    },
    {
        .name = "info",
        .bit = CLI_INFO,
        .run = cli_info,
        .operands = {{"GRAPH", AT(graph), false}},
        .default_output = "-",
        .usage = "GRAPH",
        .example = "graph.csv",
        .summary = "count a graph and say how its file was understood, as JSON",
        .details = "Repeated edges are summed. Loops and zero weights are dropped and counted.",
    },
    {
        .name = "convert",
        .bit = CLI_CONVERT,
        .run = cli_convert,
        .operands = {{"IN", AT(graph), false}, {"OUT", AT(output), true}},
        .usage = "IN OUT",
        .example = "graph.txt.gz graph.dgc",
        .summary = "write a graph in another format",
        .details = "OUT's name gives the format: .dgc, .mtx, .graphml, .csv, or else an edge list. "
                   "A .dgc file loads fastest.",
    },
    {
        .name = "generate",
        .bit = CLI_GENERATE,
        .run = cli_generate,
        .usage = "-k K --size N (--p P | --edges M) -o GRAPH",
        .example = "-k 5 --size 100 --p 0.5 -o graph.txt --truth truth.tsv",
        .summary = "draw a graph with planted clusters",
        .details = "Two vertices of one cluster, or of two that the meta-graph joins, get an edge "
                   "with probability P. It follows the meta-graph with probability E.",
    },
    {0},
};
