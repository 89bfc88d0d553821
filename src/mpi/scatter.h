/* Scatters a graph that rank 0 has read over all ranks. */
#ifndef DGC_MPI_SCATTER_H
#define DGC_MPI_SCATTER_H

#include "graph/graph.h"

/* Rank 0 has a graph of raw rows (see graph/rows.h), and the others an empty one. Gives each the
 * names, and the rows that it would have read from a .dgc file. */
bool dgc_scatter_graph(dgc_context *ctx, dgc_graph *graph);

#endif
