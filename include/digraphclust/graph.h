/* Graphs: from arrays or from a file. A graph never changes once it is made. */
#ifndef DIGRAPHCLUST_GRAPH_H
#define DIGRAPHCLUST_GRAPH_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The longest name of a vertex, in bytes of UTF-8. */
#define DGC_MAX_NAME 65535

typedef struct dgc_graph dgc_graph;

/* What to do with a pair of vertices joined both ways, by weights a >= b. */
typedef enum dgc_reciprocal {
    DGC_RECIPROCAL_KEEP = 0,  /* both edges */
    DGC_RECIPROCAL_NET = 1,   /* one edge of a - b */
    DGC_RECIPROCAL_DROP = 2,  /* neither */
    DGC_RECIPROCAL_MARGIN = 3 /* one edge of (a - b) / (a + b), so a one-way edge weighs 1 */
} dgc_reciprocal;

typedef enum dgc_weights {
    DGC_WEIGHTS_KEEP = 0,
    DGC_WEIGHTS_IGNORE = 1, /* every edge weighs 1, however often it is listed */
    DGC_WEIGHTS_LOG = 2     /* log(1 + w) */
} dgc_weights;

typedef enum dgc_negative {
    DGC_NEGATIVE_REFUSE = 0,
    DGC_NEGATIVE_DROP = 1,
    DGC_NEGATIVE_FLIP = 2 /* u -> v of weight -w is v -> u of weight w */
} dgc_negative;

typedef enum dgc_format {
    DGC_FORMAT_AUTO = 0, /* by the content and the name */
    DGC_FORMAT_EDGES = 1,
    DGC_FORMAT_MATRIX_MARKET = 2,
    DGC_FORMAT_PAJEK = 3,
    DGC_FORMAT_GML = 4,
    DGC_FORMAT_GRAPHML = 5,
    DGC_FORMAT_DENSE = 6,
    DGC_FORMAT_DGC = 7,
    DGC_FORMAT_NPY = 8,
    DGC_FORMAT_NPZ = 9,
    DGC_FORMAT_DOT = 10,
    DGC_FORMAT_DIMACS = 11,
    DGC_FORMAT_METIS = 12,
    DGC_FORMAT_SIF = 13,
    DGC_FORMAT_ADJLIST = 14
} dgc_format;

typedef enum dgc_header {
    DGC_HEADER_AUTO = 0,
    DGC_HEADER_YES = 1,
    DGC_HEADER_NO = 2
} dgc_header;

/* What settles an ambiguous text file. Zero or NULL leaves a choice to the reader. */
typedef struct dgc_text_options {
    const char *encoding; /* a name that iconv knows */
    const char *comments; /* the characters that start a comment line, or "none" */
    dgc_header header;
    uint32_t skip;  /* lines to pass over at the top */
    char separator; /* ' ' stands for any run of spaces and tabs */
    char decimal;   /* '.' or ',' */
    uint64_t reserved[4];
} dgc_text_options;

/* In order: negative weights are dealt with, loops and zero weights dropped, repeats summed,
 * `weights` applied, and then `reciprocal`. */
typedef struct dgc_graph_options {
    dgc_reciprocal reciprocal;
    dgc_weights weights;
    dgc_negative negative;
    int32_t threads; /* 0: as many as the environment allows */
    dgc_monitor monitor;

    /* For files alone. */
    dgc_format format;
    const char *columns; /* "SOURCE,TARGET[,WEIGHT]", as names or numbers from 1 */
    bool use_titles;     /* name the vertices by dgc_graph_vertex_title */
    dgc_text_options text;
    /* Which graph of a Pajek or .npz file that has several, by name or number from 1. */
    const char *network;

    uint64_t reserved[15];
} dgc_graph_options;

DGC_API void dgc_graph_options_init(dgc_graph_options *options);

/* Finds what is wrong with the options whatever the data. Every call that takes them checks too. */
DGC_API dgc_status dgc_graph_options_check(const dgc_graph_options *options, dgc_error *error);

/* The name that the command uses ("auto", "edges", "mtx", "pajek"...), or NULL past the last. */
DGC_API const char *dgc_format_name(dgc_format format);

/* Makes a graph on the vertices 0 to vertices-1 with an edge from each sources[e] to targets[e].
 * `weights` and `options` may be NULL. Repeated edges are summed; loops and zero weights are
 * dropped. The arrays are not kept. Free the graph with dgc_graph_free. */
DGC_API dgc_status dgc_graph_from_edges(size_t vertices, size_t edges, const uint32_t *sources,
                                        const uint32_t *targets, const double *weights,
                                        const dgc_graph_options *options, dgc_graph **graph,
                                        dgc_error *error);

/* The same, with a name for each vertex: UTF-8, not empty, and no two alike. The vertices keep the
 * order given. `names` may be NULL. */
DGC_API dgc_status dgc_graph_from_named_edges(size_t vertices, const char *const *names,
                                              size_t edges, const uint32_t *sources,
                                              const uint32_t *targets, const double *weights,
                                              const dgc_graph_options *options, dgc_graph **graph,
                                              dgc_error *error);

/* Sets order[i] to the index of the name that a file's reader would put i-th: in numeric order if
 * every name is an integer, else bytewise. A graph made in that order clusters as its file does. */
DGC_API dgc_status dgc_order_names(size_t count, const char *const *names, uint32_t *order,
                                   dgc_error *error);

/* Apache Arrow's C stream interface defines it. */
struct ArrowArrayStream;

/* Makes a graph from a table with an edge in each row, as dgc_graph_read would from its CSV file.
 * Ends may be integers, whole floats or text, also from a dictionary; a null end is an
 * error. Of the options for files, `columns`, `text.header` and `text.decimal` apply. It holds one
 * batch at a time, and releases the stream, also on failure. */
DGC_API dgc_status dgc_graph_from_arrow(struct ArrowArrayStream *stream,
                                        const dgc_graph_options *options, dgc_graph **graph,
                                        dgc_error *error);

#define DGC_NO_COLUMN SIZE_MAX

/* Places from 0. The last two may be DGC_NO_COLUMN. */
typedef struct dgc_edge_columns {
    size_t source;
    size_t target;
    size_t weight; /* given also if weights are ignored, since a 0 still means no edge */
    size_t kind;   /* Gephi's Type, where "Undirected" means an edge each way */
    bool named;    /* the headings say which columns are the ends */
    uint64_t reserved[4];
} dgc_edge_columns;

/* For a table of the caller's own: finds the columns that the reader would take from its file, with
 * the same warnings and refusals. `cells` has the first rows as text, row by row, with NULL for a
 * missing value; a few hundred are enough. `headings` and `options` may be NULL. */
DGC_API dgc_status dgc_find_edge_columns(size_t width, const char *const *headings, size_t rows,
                                         const char *const *cells, const dgc_graph_options *options,
                                         dgc_edge_columns *columns, dgc_error *error);

/* Reads a graph from a file, a folder of part files, or standard input if `path` is "-". `options`
 * may be NULL. A file that lists no edge and no vertex is an error. */
DGC_API dgc_status dgc_graph_read(const char *path, const dgc_graph_options *options,
                                  dgc_graph **graph, dgc_error *error);

DGC_API void dgc_graph_free(dgc_graph *graph);

/* Vertices with no edge count too. */
DGC_API size_t dgc_graph_vertices(const dgc_graph *graph);
DGC_API uint64_t dgc_graph_edges(const dgc_graph *graph);
DGC_API double dgc_graph_weight(const dgc_graph *graph);

/* Room for a name that is kept as a number. */
typedef struct dgc_name_buffer {
    char text[24];
} dgc_name_buffer;

/* A vertex's name in UTF-8, which may hold control characters. It lies in the graph or in
 * `buffer`. NULL if there is no such vertex. */
DGC_API const char *dgc_graph_vertex_name(const dgc_graph *graph, size_t vertex,
                                          dgc_name_buffer *buffer);

/* The label that a Pajek, GML, GraphML or DOT file gives a vertex beside its id, or NULL. */
DGC_API const char *dgc_graph_vertex_title(const dgc_graph *graph, size_t vertex);

/* Fills arrays of dgc_graph_edges entries, in order of source and then target. Any may be NULL. */
DGC_API void dgc_graph_copy_edges(const dgc_graph *graph, uint32_t *sources, uint32_t *targets,
                                  double *weights);

typedef struct dgc_graph_info {
    /* The graph as it is. */
    uint64_t vertices;
    uint64_t isolated; /* vertices with no edge */
    uint64_t edges;
    double weight;
    double reciprocated; /* the share of the weight that is matched by weight the other way */
    bool weighted;       /* some edge does not weigh 1 */

    /* What became of the edges that were given. An undirected one counts as two. */
    uint64_t listed;
    uint64_t loops;            /* dropped */
    uint64_t zero_weights;     /* dropped */
    uint64_t negative_weights; /* dropped or flipped */
    uint64_t repeats;          /* added to an earlier edge */
    uint64_t reciprocal_pairs; /* joined both ways, before `reciprocal` was applied */

    /* How the file was understood. No text is NULL; all are empty for a graph from arrays. */
    dgc_format format;
    const char *compression; /* "none", "gzip", "bzip2", "xz", "zstd", "zip"... */
    const char *encoding;    /* such as "UTF-8" */
    const char *layout;      /* in words: separator, header, columns, symmetry */
    double seconds;          /* taken to read and build it */
} dgc_graph_info;

/* Lives as long as the graph. */
DGC_API const dgc_graph_info *dgc_graph_describe(const dgc_graph *graph);

#ifdef __cplusplus
}
#endif

#endif
