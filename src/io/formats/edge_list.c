/* Text tables: a row for each edge, or a dense matrix. io/table/ does the work. */
#include "io/formats/format.h"
#include "io/table/read_table.h"
#include "io/table/write_table.h"

#include <inttypes.h>

/* Text names get a header, so that the first edge is never mistaken for one. */
static bool write_edge_list(const dgc_writer *writer) {
    const dgc_graph *graph = writer->graph;
    char separator = dgc_separator_for(writer->path);
    if (graph->info.isolated > 0) {
        dgc_tell(writer->ctx, DGC_NOTE,
                 "an edge list leaves out the vertices with no edge (%" PRIu64 ")",
                 graph->info.isolated);
    }
    if (separator == ',' || graph->names.text) {
        dgc_output_format(writer->out, "source%ctarget", separator);
        dgc_output_write(writer->out, &separator, graph->info.weighted);
        dgc_output_text(writer->out, graph->info.weighted ? "weight\n" : "\n");
    }
    return dgc_write_edge_rows(writer->ctx, graph, graph, separator, writer->out);
}

const dgc_file_format dgc_edge_list_format = {
    .name = "edges",
    .has_columns = true,
    .read = dgc_read_table,
    .write = write_edge_list,
};

const dgc_file_format dgc_dense_format = {
    .name = "dense",
    .read = dgc_read_table,
};
