/* What a file format provides. Each file of this folder defines one, and registry.c lists them. */
#ifndef DGC_IO_FORMATS_FORMAT_H
#define DGC_IO_FORMATS_FORMAT_H

#include "io/ingest/reader.h"
#include "io/stream/output.h"

typedef struct dgc_writer {
    dgc_context *ctx;
    const dgc_graph *graph;
    const char *path;
    dgc_output *out;
    /* NULL, or a value for each vertex. Only GraphML holds them. */
    const int32_t *labels;
    const double *confidence;
} dgc_writer;

typedef struct dgc_file_format {
    const char *name; /* as the front ends spell it */
    /* A file with such a name has this format, unless its content shows another. */
    const char *extensions[4];
    bool shares_extensions; /* edge lists have them too, so the name alone proves nothing */
    bool guards_extensions; /* an output of such a name is refused, and not made an edge list */
    bool has_columns;       /* the option `columns` applies */
    bool has_networks;      /* the option `network` applies */

    /* Each of these may be NULL. `matches` looks at the window, and moves nothing. A format with
     * `matches_bytes` is not text, and its `read` takes the bytes from `text->source`. */
    bool (*matches)(const dgc_input *text);
    bool (*matches_bytes)(const dgc_source *source);
    bool (*read)(dgc_reader *reader);
    bool (*write)(const dgc_writer *writer);
} dgc_file_format;

#endif
