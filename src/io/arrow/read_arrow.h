/* A graph from a table that arrives as an Arrow C stream, with an edge in each row. */
#ifndef DGC_IO_ARROW_READ_ARROW_H
#define DGC_IO_ARROW_READ_ARROW_H

#include "graph/graph.h"
#include "io/arrow/abi.h"

/* Fills a graph from dgc_graph_new. It does not release the stream. */
bool dgc_read_arrow(dgc_context *ctx, struct ArrowArrayStream *stream,
                    const dgc_graph_options *options, dgc_graph *graph);

#endif
