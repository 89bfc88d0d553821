/* A graph from a file in any format. */
#ifndef DGC_IO_READ_H
#define DGC_IO_READ_H

#include "graph/graph.h"
#include "io/dgc/binary.h"
#include "io/ingest/collector.h"

/* Fills a graph from dgc_graph_new.
 *
 * With a team, the file must be a .dgc file. Each rank then reads and checks only its own rows,
 * shared out by edge count, and all the names. Its neighbours are left as rows' numbers among those
 * of all ranks, for the caller to turn into ghosts. */
bool dgc_read_graph(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                    dgc_graph *graph);

/* The same, but leaves out the last step, dgc_graph_settle. */
bool dgc_read_raw_graph(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                        dgc_graph *graph);

/* Whether dgc_read_graph would take this for a .dgc file. It opens the file, so not for a pipe. */
bool dgc_probe_binary(dgc_context *ctx, const char *path, const dgc_graph_options *options,
                      bool *binary);

/* The first step for every format but .dgc: leaves the edges in the collector, and all else in the
 * graph. */
bool dgc_collect_edges(dgc_source *source, const dgc_graph_options *options,
                       dgc_collector *collector, dgc_graph *graph);

/* The same for a .dgc file, whose rows are left to be loaded. */
bool dgc_read_binary_names(const dgc_binary *file, const dgc_graph_options *options,
                           dgc_graph *graph);

#endif
