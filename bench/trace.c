/* Prints the labels of the start and of each iteration, a line each. See paper.py. */
#include "digraphclust/digraphclust.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    GRAPH = 1,
    K,
    METHOD,
    ARGUMENTS
};

static bool print_labels(const dgc_progress *progress, void *graph) {
    for (size_t vertex = 0; vertex < dgc_graph_vertices(graph); vertex++) {
        printf("%d ", progress->labels[vertex]);
    }
    return putchar('\n') != EOF;
}

int main(int argc, char **argv) {
    if (argc != ARGUMENTS) {
        fputs("usage: bench-trace GRAPH K METHOD\n", stderr);
        return 2;
    }
    dgc_error error;
    dgc_graph *graph = NULL;
    dgc_result *result = NULL;
    if (dgc_graph_read(argv[GRAPH], NULL, &graph, &error) == DGC_OK) {
        dgc_settings settings;
        dgc_settings_init(&settings);
        settings.k = (int32_t)strtol(argv[K], NULL, 10);
        settings.method = (dgc_method)strtol(argv[METHOD], NULL, 10);
        settings.progress = print_labels;
        settings.monitor.data = graph;
        dgc_cluster(graph, &settings, &result, &error);
    }
    if (error.status != DGC_OK) {
        fprintf(stderr, "bench-trace: %s\n", error.message);
    }
    dgc_result_free(result);
    dgc_graph_free(graph);
    return error.status != DGC_OK;
}
