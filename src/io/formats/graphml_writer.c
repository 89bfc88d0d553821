#include "io/formats/graphml_writer.h"

#include "io/table/write_table.h"

#include <math.h>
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

/* What a terminal would obey, and line ends that a parser would change, become references. */
static void write_escaped(dgc_output *out, const char *text) {
    static const char special[] = "&<>\"";
    static const char *const escapes[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    const char *written = text;
    const char *end = text + strlen(text);
    for (const char *at = text, *next = NULL; at < end; at = next) {
        next = at + 1;
        if (dgc_is_letter(*at) || dgc_is_digit(*at)) {
            continue;
        }
        size_t length = dgc_utf8_length(at, (size_t)(end - at));
        const char *mark = strchr(special, *at);
        unsigned long code = 0;
        next = at + (length > 0 ? length : 1);
        if (mark || (length > 0 && dgc_is_unseen(at, length, &code))) {
            dgc_output_write(out, written, (size_t)(at - written));
            (void)(mark ? dgc_output_text(out, escapes[mark - special])
                        : dgc_output_format(out, "&#%lu;", code));
            written = next;
        }
    }
    dgc_output_write(out, written, (size_t)(end - written));
}

static void write_id(dgc_output *out, const char *before, const dgc_graph *graph, size_t vertex) {
    dgc_name_buffer buffer;
    dgc_output_text(out, before);
    write_escaped(out, dgc_names_at(&graph->names, vertex, &buffer).text);
}

static bool write_node(const dgc_writer *writer, size_t vertex) {
    const dgc_graph *graph = writer->graph;
    dgc_output *out = writer->out;
    dgc_name_buffer buffer;
    const char *name = dgc_names_at(&graph->names, vertex, &buffer).text;
    const char *title = graph->titles.text ? dgc_names_at(&graph->titles, vertex, NULL).text : "";
    const char *unfit = !suits_xml(name) ? name : !suits_xml(title) ? title : NULL;
    if (unfit) {
        return dgc_fail(writer->ctx, DGC_ERROR_INPUT,
                        "the name %s has a character that XML cannot hold; write another format",
                        dgc_show(unfit, strlen(unfit)).text);
    }
    write_id(out, "    <node id=\"", graph, vertex);
    if (!*title && !writer->labels) {
        return dgc_output_text(out, "\"/>\n");
    }
    dgc_output_text(out, "\">");
    if (*title) {
        dgc_output_text(out, "<data key=\"label\">");
        write_escaped(out, title);
        dgc_output_text(out, "</data>");
    }
    if (writer->labels) {
        dgc_output_text(out, "<data key=\"cluster\">");
        dgc_output_integer(out, writer->labels[vertex]);
        dgc_output_text(out, "</data>");
    }
    if (writer->confidence && isfinite(writer->confidence[vertex])) {
        dgc_output_text(out, "<data key=\"confidence\">");
        dgc_output_double(out, writer->confidence[vertex]);
        dgc_output_text(out, "</data>");
    }
    return dgc_output_text(out, "</node>\n");
}

static void write_key(dgc_output *out, bool is_used, const char *name, const char *domain,
                      const char *type) {
    if (is_used) {
        dgc_output_format(out, "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                          name, domain, name, type);
    }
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
    write_key(out, graph->titles.text, "label", "node", "string");
    write_key(out, writer->labels, "cluster", "node", "int");
    write_key(out, writer->confidence, "confidence", "node", "double");
    write_key(out, graph->info.weighted, "weight", "edge", "double");
    bool ok = dgc_output_text(out, "  <graph edgedefault=\"directed\">\n");
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        ok = write_node(writer, v);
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
