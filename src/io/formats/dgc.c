/* The .dgc format. It holds rows and not edges, so io/read.c loads it without a `read` here. */
#include "io/dgc/binary.h"
#include "io/formats/format.h"

static bool write_binary(const dgc_writer *writer) {
    const dgc_graph *graph = writer->graph;
    dgc_binary_writer *binary = dgc_binary_start(writer->ctx, writer->out);
    bool ok = binary && dgc_binary_add_rows(binary, &graph->csr, graph->vertex_of_row) &&
              dgc_binary_end(binary, graph);
    dgc_binary_writer_free(binary);
    return ok;
}

const dgc_file_format dgc_binary_format = {
    .name = "dgc",
    .extensions = {".dgc"},
    .write = write_binary,
};
