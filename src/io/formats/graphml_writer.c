#include "io/formats/graphml_writer.h"

#include "io/table/write_table.h"

#include <string.h>

/* XML cannot hold the other control characters, nor U+FFFE and U+FFFF, even as references. */
static bool suits_xml(const char *text) {
    for (const char *at = text; *at; at++) {
        if ((unsigned char)*at < ' ' && !strchr("\t\r\n", *at)) {
            return false;
        }
    }
    return !strstr(text, "\xef\xbf\xbe") && !strstr(text, "\xef\xbf\xbf");
}

static void write_escaped(dgc_output *out, const char *text) {
    static const char special[] = "&<>\"\t\n\r";
    static const char *const escapes[] = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                          "&#9;",  "&#10;", "&#13;"};
    for (;;) {
        size_t length = strcspn(text, special);
        dgc_output_write(out, text, length);
        if (!text[length]) {
            return;
        }
        dgc_output_text(out, escapes[strchr(special, text[length]) - special]);
        text += length + 1;
    }
}

static void write_id(dgc_output *out, const char *before, const dgc_graph *graph, size_t vertex) {
    dgc_name_buffer buffer;
    dgc_output_text(out, before);
    write_escaped(out, dgc_names_at(&graph->names, vertex, &buffer).text);
}

static bool write_node(dgc_context *ctx, const dgc_graph *graph, size_t vertex, dgc_output *out) {
    dgc_name_buffer buffer;
    const char *name = dgc_names_at(&graph->names, vertex, &buffer).text;
    const char *title = graph->titles.text ? dgc_names_at(&graph->titles, vertex, NULL).text : "";
    const char *unfit = !suits_xml(name) ? name : !suits_xml(title) ? title : NULL;
    if (unfit) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "the name %s has a character that XML cannot hold; write another format",
                        dgc_show(unfit, strlen(unfit)).text);
    }
    write_id(out, "    <node id=\"", graph, vertex);
    if (!*title) {
        return dgc_output_text(out, "\"/>\n");
    }
    dgc_output_text(out, "\"><data key=\"label\">");
    write_escaped(out, title);
    return dgc_output_text(out, "</data></node>\n");
}

static bool write_edge(const dgc_graph *graph, size_t row, uint64_t entry, dgc_output *out) {
    const dgc_csr *csr = &graph->csr;
    write_id(out, "    <edge source=\"", graph, dgc_vertex_of_row(graph, row));
    write_id(out, "\" target=\"", graph, dgc_vertex_of_row(graph, csr->neighbours[entry]));
    if (!graph->info.weighted) {
        return dgc_output_text(out, "\"/>\n");
    }
    dgc_output_text(out, "\"><data key=\"weight\">");
    dgc_output_double(out, csr->unit * dgc_weight_at(csr, entry));
    return dgc_output_text(out, "</data></edge>\n");
}

bool dgc_write_graphml(const dgc_writer *writer) {
    dgc_context *ctx = writer->ctx;
    const dgc_graph *graph = writer->graph;
    dgc_output *out = writer->out;
    dgc_output_text(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    if (graph->titles.text) {
        dgc_output_text(
            out, "  <key id=\"label\" for=\"node\" attr.name=\"label\" attr.type=\"string\"/>\n");
    }
    if (graph->info.weighted) {
        dgc_output_text(
            out, "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n");
    }
    bool ok = dgc_output_text(out, "  <graph edgedefault=\"directed\">\n");
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        ok = write_node(ctx, graph, v, out);
    }
    const dgc_csr *csr = &graph->csr;
    for (size_t row = 0; ok && row < csr->rows; row++) {
        for (uint64_t e = dgc_out_begin(csr, row); ok && e < dgc_in_begin(csr, row); e++) {
            ok = write_edge(graph, row, e, out);
        }
        ok = ok && (row % DGC_ROWS_A_POLL != 0 || dgc_keep_going(ctx));
    }
    return ok && dgc_output_text(out, "  </graph>\n</graphml>\n");
}
