/* Writing graphs, and the tables that go with one: labels, texts and meta-graphs.
 *
 * The path "-" is standard input or output. A file that is written appears whole or not at all,
 * and is compressed if its name ends in .gz, .bz2, .xz, .zst or .zip. A table is written with tabs,
 * or with commas if its name ends in .csv. */
#ifndef DIGRAPHCLUST_FILES_H
#define DIGRAPHCLUST_FILES_H

#include "common.h"
#include "graph.h"
#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Finds out, before the work starts, whether `path` could be written. Changes nothing. */
DGC_API dgc_status dgc_check_writable(const char *path, dgc_error *error);

/* Writes a front end's own output as the library writes its files. */
DGC_API dgc_status dgc_write_file(const char *path, const void *bytes, size_t size,
                                  dgc_error *error);

typedef struct dgc_write_options {
    /* Edges, Matrix Market, GraphML or dgc. DGC_FORMAT_AUTO goes by the name, else writes edges. */
    dgc_format format;
    dgc_monitor monitor;

    /* For dgc_convert to a .dgc file. */
    uint64_t memory_budget;     /* in bytes; 0 is none */
    const char *scratch_folder; /* for spilled edges; NULL is beside the output */

    uint64_t reserved[8];
} dgc_write_options;

DGC_API void dgc_write_options_init(dgc_write_options *options);

/* Like dgc_check_writable, and also refuses a format that cannot be written. */
DGC_API dgc_status dgc_write_options_check(const char *path, const dgc_write_options *options,
                                           dgc_error *error);

/* `options` may be NULL. Warns if the format cannot hold the names or the vertices with no edge. */
DGC_API dgc_status dgc_graph_write(const dgc_graph *graph, const char *path,
                                   const dgc_write_options *options, dgc_error *error);

/* Reads a graph and writes it. Within a memory budget the edges wait on disk, and only the names
 * have to fit; the bytes written are the same. Either options may be NULL. */
DGC_API dgc_status dgc_convert(const char *input, const dgc_graph_options *reading,
                               const char *output, const dgc_write_options *writing,
                               dgc_error *error);

/* What a table's row means if the graph has no vertex of its name. */
typedef enum dgc_unknown_rows {
    DGC_UNKNOWN_WARN = 0,   /* it is passed over, with a warning */
    DGC_UNKNOWN_REFUSE = 1, /* it is an error, as among pins */
    DGC_UNKNOWN_EXPECT = 2  /* it is passed over with a note, as among an earlier graph's labels */
} dgc_unknown_rows;

/* For a table with a row a vertex: its name, then values. A header is optional. It is an error if
 * no row names a vertex of the graph. */
typedef struct dgc_table_options {
    const char *column;    /* of the values, by name or number from 1; NULL is the second */
    const char *preferred; /* if `column` is NULL, a name to take where the header has it */
    dgc_text_options text;
    dgc_monitor monitor;
    dgc_unknown_rows unknown;
    uint64_t reserved[7];
} dgc_table_options;

DGC_API void dgc_table_options_init(dgc_table_options *options);

/* Fills `labels`, which has an entry a vertex. Integers below DGC_MAX_CLUSTERS keep their values;
 * if there is any other label, all are numbered from 0 in sorted order. A vertex that is left out,
 * or has a negative or empty label, gets DGC_NO_CLUSTER. `options` may be NULL. */
DGC_API dgc_status dgc_labels_read(const dgc_graph *graph, const char *path,
                                   const dgc_table_options *options, int32_t *labels,
                                   dgc_error *error);

/* Writes the header "vertex", "cluster" and then a row a vertex. */
DGC_API dgc_status dgc_labels_write(const dgc_graph *graph, const int32_t *labels, const char *path,
                                    dgc_error *error);

/* Writes the graph as GraphML, for Gephi and Cytoscape, with the node attributes "cluster" and, if
 * `confidence` is not NULL, "confidence". Each array has an entry a vertex; a NaN is left out. */
DGC_API dgc_status dgc_graphml_write(const dgc_graph *graph, const int32_t *labels,
                                     const double *confidence, const char *path, dgc_error *error);

/* Writes the header "vertex", "cluster", "confidence", "runner_up", "runner_up_probability" and
 * then a row a vertex, with the values of trust.h. `graph` is the one that the result came from. */
DGC_API dgc_status dgc_memberships_write(const dgc_graph *graph, const dgc_result *result,
                                         const char *path, dgc_error *error);

/* Writes the header "vertex", "x1", "x2"... and then `columns` coordinates a vertex. */
DGC_API dgc_status dgc_embedding_write(const dgc_graph *graph, const float *embedding,
                                       size_t columns, const char *path, dgc_error *error);

/* Reads a text for each vertex, such as a display name or a group. `*texts` gets an entry a
 * vertex, in UTF-8, or NULL where there is none. Free it with dgc_texts_free. */
DGC_API dgc_status dgc_texts_read(const dgc_graph *graph, const char *path,
                                  const dgc_table_options *options, const char ***texts,
                                  dgc_error *error);

DGC_API void dgc_texts_free(const char **texts);

/* Reads an edge list on the clusters 0, 1, 2... as a DGC_META_GIVEN family, with its edges sorted.
 * Release it with dgc_meta_free. */
DGC_API dgc_status dgc_meta_read(const char *path, dgc_meta *meta, dgc_error *error);

/* Only for what dgc_meta_read filled. */
DGC_API void dgc_meta_free(dgc_meta *meta);

#ifdef __cplusplus
}
#endif

#endif
