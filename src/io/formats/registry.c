#include "io/formats/registry.h"

#include "io/dgc/binary.h"
#include "io/lexical/chars.h"
#include "io/table/read_table.h"

#include <string.h>

extern const dgc_file_format dgc_edge_list_format, dgc_matrix_market_format, dgc_pajek_format,
    dgc_gml_format, dgc_graphml_format, dgc_dense_format, dgc_binary_format, dgc_npy_format,
    dgc_npz_format, dgc_dot_format, dgc_dimacs_format, dgc_metis_format, dgc_sif_format,
    dgc_adjacency_list_format;

/* The content is tested in this order. */
static const dgc_file_format *const formats[] = {
    [DGC_FORMAT_AUTO] = &(const dgc_file_format){.name = "auto", .read = dgc_read_table},
    [DGC_FORMAT_EDGES] = &dgc_edge_list_format,
    [DGC_FORMAT_MATRIX_MARKET] = &dgc_matrix_market_format,
    [DGC_FORMAT_PAJEK] = &dgc_pajek_format,
    [DGC_FORMAT_GML] = &dgc_gml_format,
    [DGC_FORMAT_GRAPHML] = &dgc_graphml_format,
    [DGC_FORMAT_DENSE] = &dgc_dense_format,
    [DGC_FORMAT_DGC] = &dgc_binary_format,
    [DGC_FORMAT_NPY] = &dgc_npy_format,
    [DGC_FORMAT_NPZ] = &dgc_npz_format,
    [DGC_FORMAT_DOT] = &dgc_dot_format,
    [DGC_FORMAT_DIMACS] = &dgc_dimacs_format,
    [DGC_FORMAT_METIS] = &dgc_metis_format,
    [DGC_FORMAT_SIF] = &dgc_sif_format,
    [DGC_FORMAT_ADJLIST] = &dgc_adjacency_list_format,
};

const dgc_file_format *dgc_file_format_of(dgc_format format) {
    return (size_t)format < sizeof formats / sizeof(void *) ? formats[format] : NULL;
}

dgc_format dgc_format_of_name(const char *path) {
    for (dgc_format format = 0; dgc_file_format_of(format); format++) {
        for (const char *const *each = formats[format]->extensions; *each; each++) {
            if (dgc_has_extension(path, *each)) {
                return format;
            }
        }
    }
    return DGC_FORMAT_AUTO;
}

dgc_format dgc_format_to_write(const char *path) {
    dgc_format named = dgc_format_of_name(path);
    return formats[named]->write || formats[named]->guards_extensions ? named : DGC_FORMAT_EDGES;
}

bool dgc_is_binary(const dgc_source *source, dgc_format stated) {
    size_t size = 0;
    const char *head = dgc_source_head(source, &size);
    return stated == DGC_FORMAT_DGC ||
           (stated == DGC_FORMAT_AUTO &&
            (strncmp(head, DGC_BINARY_MAGIC, strlen("\211DGC")) == 0 ||
             (size > 0 && dgc_format_of_name(dgc_source_name(source)) == DGC_FORMAT_DGC)));
}

dgc_format dgc_byte_format_of(const dgc_source *source, dgc_format stated) {
    for (dgc_format format = 0; dgc_file_format_of(format); format++) {
        bool (*matches)(const dgc_source *) = formats[format]->matches_bytes;
        if (matches && (stated == format || (stated == DGC_FORMAT_AUTO && matches(source)))) {
            return format;
        }
    }
    return DGC_FORMAT_AUTO;
}

static const char *foreign_format(const char *at) {
    const char *second = *at ? at + 1 + strspn(at + 1, DGC_SPACE) : at;
    size_t line = strcspn(at, "\r\n");
    if ((*at == '{' || *at == '[') && *second && strchr("\"{[", *second)) {
        return "JSON";
    }
    if (dgc_begins(at, "dl n=") || dgc_begins(at, "dl n =") ||
        (line == 2 && dgc_begins(at, "dl"))) {
        return "UCINET DL";
    }
    return dgc_begins(at, "nodedef>") ? "GDF" : dgc_begins(at, "```") ? "Markdown" : NULL;
}

/* The first line of an edge list that was written under another format's name. */
static bool has_edge_heading(const char *at) {
    at += dgc_begins(at, "# ") ? 2 : 0;
    return dgc_begins(at, "source\ttarget\n") || dgc_begins(at, "source\ttarget\tweight\n");
}

bool dgc_detect_format(const dgc_input *text, dgc_format *format) {
    const char *name = dgc_source_content_name(text->source);
    if (dgc_format_to_write(name) == DGC_FORMAT_EDGES && dgc_format_of_name(name) &&
        has_edge_heading(text->data)) {
        *format = DGC_FORMAT_AUTO;
        return true;
    }
    for (*format = 0; dgc_file_format_of(*format); ++*format) {
        if (formats[*format]->matches && formats[*format]->matches(text)) {
            return true;
        }
    }
    const char *body = dgc_skip_comments(text->data);
    dgc_format named = dgc_format_of_name(name);
    *format = formats[named]->shares_extensions || !formats[named]->read || !*body ? DGC_FORMAT_AUTO
                                                                                   : named;
    return !foreign_format(body) ||
           dgc_input_fail(text, 0,
                          "this looks like %s, which is not read; export the graph as an edge "
                          "list or GraphML",
                          foreign_format(body));
}
