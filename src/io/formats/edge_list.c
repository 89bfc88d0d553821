/* Text tables: a row for each edge, or a dense matrix. io/table/ does the work. */
#include "io/formats/registry.h"
#include "io/table/read_table.h"
#include "io/table/write_table.h"

#include <inttypes.h>

/* Warns if the name is that of a format which is only read. True if the list would then be taken
 * for that format. Pairs without weights mean the same as SIF or as an adjacency list. */
static bool is_misnamed(const dgc_writer *writer) {
    dgc_format named = dgc_format_of_name(writer->path);
    if (!named || dgc_format_to_write(writer->path) != DGC_FORMAT_EDGES) {
        return false;
    }
    const dgc_file_format *format = dgc_file_format_of(named);
    dgc_tell(writer->ctx, DGC_WARNING, "%s will be an edge list: the format %s is only read",
             writer->path, format->name);
    return !format->matches_bytes && (writer->graph->info.weighted || named == DGC_FORMAT_METIS);
}

/* Text names get a header, so that the first edge is never mistaken for one. */
static bool write_edge_list(const dgc_writer *writer) {
    const dgc_graph *graph = writer->graph;
    char separator = dgc_separator_for(writer->path);
    if (graph->info.isolated > 0) {
        dgc_tell(writer->ctx, DGC_NOTE,
                 "an edge list leaves out the vertices with no edge (%" PRIu64 ")",
                 graph->info.isolated);
    }
    bool has_header = separator == ',' || graph->names.text;
    if (is_misnamed(writer) || has_header) {
        dgc_output_format(writer->out, "%ssource%ctarget", has_header ? "" : "# ", separator);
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
