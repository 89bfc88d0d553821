#include "io/table/write_table.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/text/record.h"

#include <math.h>

char dgc_separator_for(const char *path) {
    return dgc_has_extension(path, ".csv") ? ',' : '\t';
}

/* What the reader would trim, or take for a comment or a byte-order mark. */
static bool has_fragile_ends(dgc_name name) {
    const char *end = name.text + name.length;
    return strchr(" #%\x1a", name.text[0]) || end[-1] == ' ' ||
           dgc_starts_with(name.text, name.length, "\xc2\xa0") ||
           dgc_starts_with(name.text, name.length, "\xef\xbb\xbf") ||
           (name.length >= 2 && memcmp(end - 2, "\xc2\xa0", 2) == 0);
}

static void write_quoted(dgc_output *out, const char *text, bool guarded) {
    dgc_output_text(out, guarded ? "\"'" : "\"");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        dgc_output_write(out, text, (size_t)(quote - text));
        dgc_output_text(out, "\"\"");
    }
    dgc_output_text(out, text);
    dgc_output_text(out, "\"");
}

static bool is_negative_integer(dgc_name name) {
    uint64_t size = 0;
    return name.text[0] == '-' && dgc_parse_count(name.text + 1, name.length - 1, &size);
}

/* A terminal would obey the controls and the marks of direction in a name. */
static bool write_if_unseen(dgc_output *out, dgc_name name) {
    bool found = false;
    size_t written = 0;
    for (size_t at = 0, length = 0; at < name.length; at += length) {
        unsigned long code = 0;
        length = dgc_utf8_length(name.text + at, name.length - at);
        if (length == 0 || dgc_is_unseen(name.text + at, length, &code)) {
            length += length == 0;
            dgc_output_write(out, name.text + written, at - written);
            dgc_output_format(out, length == 1 ? "\\x%02lx" : "\\u%04lx", code);
            written = at + length;
            found = true;
        }
    }
    dgc_output_write(out, name.text + written, found ? name.length - written : 0);
    return found;
}

/* Writes a vertex's name as a field that reads back the same: in quotes where it must be, and in
 * CSV after an apostrophe if a spreadsheet would take it for a formula. Among edges, a bare
 * NA could be taken for a missing end. */
static void write_name(dgc_output *out, const dgc_graph *graph, size_t vertex, char separator,
                       bool among_edges) {
    dgc_name_buffer buffer;
    dgc_name name = dgc_names_at(&graph->names, vertex, &buffer);
    if (graph->names.text) {
        if (dgc_output_is_terminal(out) && write_if_unseen(out, name)) {
            return;
        }
        bool is_csv = separator == ',';
        bool guarded =
            is_csv && dgc_needs_guard(name.text, name.length) && !is_negative_integer(name);
        /* A spreadsheet may split CSV at semicolons, and would then find a formula after one. */
        if (strpbrk(name.text, is_csv ? "\"\t\r\n,;" : "\"\t\r\n") || has_fragile_ends(name) ||
            (among_edges && dgc_is_missing_number(name.text, name.length))) {
            write_quoted(out, name.text, guarded);
            return;
        }
        dgc_output_write(out, "'", guarded);
    }
    dgc_output_write(out, name.text, name.length);
}

static void write_named_labels(dgc_output *out, const dgc_graph *graph, const int32_t *labels,
                               char separator) {
    bool ok = true;
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        write_name(out, graph, v, separator, false);
        dgc_output_write(out, &separator, 1);
        dgc_output_integer(out, labels[v]);
        ok = dgc_output_write(out, "\n", 1);
    }
}

/* Division gives a number's last digit first, so each batch of lines is built from its end. */
static void write_numbered_labels(dgc_output *out, const dgc_graph *graph, const int32_t *labels,
                                  char separator) {
    enum {
        BATCH = 128
    };
    char text[BATCH * sizeof "-9223372036854775808,-2147483648\n"];
    bool ok = true;
    for (size_t first = 0; ok && first < graph->vertices; first += BATCH) {
        char *at = text + sizeof text;
        for (size_t v = first + BATCH < graph->vertices ? first + BATCH : graph->vertices;
             v-- > first;) {
            *--at = '\n';
            at = dgc_spell_before(at, labels[v]);
            *--at = separator;
            at = dgc_spell_before(at, dgc_number_at(&graph->names, v));
        }
        ok = dgc_output_write(out, at, (size_t)(text + sizeof text - at));
    }
}

bool dgc_write_labels(dgc_context *ctx, const dgc_graph *graph, const int32_t *labels,
                      const char *path) {
    char separator = dgc_separator_for(path);
    dgc_output *out = dgc_output_open(ctx, path);
    if (out && dgc_output_format(out, "vertex%ccluster\n", separator)) {
        (graph->names.text ? write_named_labels : write_numbered_labels)(out, graph, labels,
                                                                         separator);
    }
    return dgc_output_close(out, true);
}

bool dgc_write_embedding(dgc_context *ctx, const dgc_graph *graph, const float *embedding,
                         size_t columns, const char *path) {
    char separator = dgc_separator_for(path);
    dgc_output *out = dgc_output_open(ctx, path);
    bool ok = out && dgc_output_text(out, "vertex");
    for (size_t j = 0; ok && j < columns; j++) {
        ok = dgc_output_format(out, "%cx%zu", separator, j + 1);
    }
    ok = ok && dgc_output_write(out, "\n", 1);
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        write_name(out, graph, v, separator, false);
        for (size_t j = 0; j < columns; j++) {
            dgc_output_write(out, &separator, 1);
            dgc_output_text(out, dgc_format_float(embedding[v * columns + j]).text);
        }
        ok = dgc_output_write(out, "\n", 1);
    }
    return dgc_output_close(out, ok);
}

/* With six decimals, whatever the locale. */
static void write_probability(dgc_output *out, double probability) {
    if (isnan(probability)) {
        dgc_output_text(out, "NaN");
        return;
    }
    char text[] = "0.000000";
    long millionths = lround(1e6 * probability);
    for (size_t place = sizeof text - 1; place-- > 0;) {
        if (text[place] != '.') {
            text[place] = (char)('0' + millionths % 10);
            millionths /= 10;
        }
    }
    dgc_output_text(out, text);
}

static void write_choice(dgc_output *out, int32_t cluster, double probability, char separator) {
    dgc_output_write(out, &separator, 1);
    dgc_output_integer(out, cluster);
    dgc_output_write(out, &separator, 1);
    write_probability(out, probability);
}

bool dgc_write_memberships(dgc_context *ctx, const dgc_graph *graph, dgc_membership_source *source,
                           const void *data, const char *path) {
    char separator = dgc_separator_for(path);
    dgc_output *out = dgc_output_open(ctx, path);
    bool ok = out && dgc_output_format(out,
                                       "vertex%ccluster%cconfidence%crunner_up%c"
                                       "runner_up_probability\n",
                                       separator, separator, separator, separator);
    for (size_t v = 0; ok && v < graph->vertices; v++) {
        dgc_membership row = source(data, v);
        write_name(out, graph, v, separator, false);
        write_choice(out, row.cluster, row.confidence, separator);
        write_choice(out, row.runner_up, row.runner_up_probability, separator);
        ok = dgc_output_write(out, "\n", 1);
    }
    return dgc_output_close(out, ok);
}

static bool is_called(const dgc_graph *graph, size_t vertex, const char *name) {
    return graph->names.text && strcmp(dgc_names_at(&graph->names, vertex, NULL).text, name) == 0;
}

static void write_ends(dgc_output *out, const dgc_graph *graph, size_t source, size_t target,
                       char separator) {
    /* Without quotes, this edge would be taken for the header again. */
    if (is_called(graph, source, "source") && is_called(graph, target, "target")) {
        dgc_output_text(out, "\"source\"");
    } else {
        write_name(out, graph, source, separator, true);
    }
    dgc_output_write(out, &separator, 1);
    write_name(out, graph, target, separator, true);
}

bool dgc_write_edge_rows(dgc_context *ctx, const dgc_graph *graph, const dgc_graph *named,
                         char separator, dgc_output *out) {
    const dgc_csr *csr = &graph->csr;
    bool ok = true;
    for (size_t row = 0; ok && row < csr->rows; row++) {
        for (uint64_t e = dgc_out_begin(csr, row); ok && e < dgc_in_begin(csr, row); e++) {
            write_ends(out, named, dgc_vertex_of_row(graph, row),
                       dgc_vertex_of_row(graph, csr->neighbours[e]), separator);
            if (graph->info.weighted) {
                dgc_output_write(out, &separator, 1);
                dgc_output_double(out, csr->unit * dgc_weight_at(csr, e));
            }
            ok = dgc_output_write(out, "\n", 1);
        }
        ok = ok && (row % DGC_ROWS_A_POLL != 0 || dgc_keep_going(ctx));
    }
    return ok;
}
