#include "api/options.h"

#include "digraphclust/files.h"
#include "graph/graph.h"
#include "io/formats/registry.h"
#include "io/lexical/chars.h"

#include <iconv.h>
#include <string.h>

void dgc_graph_options_init(dgc_graph_options *options) {
    memset(options, 0, sizeof *options);
}

void dgc_write_options_init(dgc_write_options *options) {
    memset(options, 0, sizeof *options);
}

void dgc_table_options_init(dgc_table_options *options) {
    memset(options, 0, sizeof *options);
}

const char *dgc_format_name(dgc_format format) {
    return dgc_file_format_of(format) ? dgc_file_format_of(format)->name : NULL;
}

dgc_context dgc_open_with_graph_options(const dgc_graph_options **options) {
    static const dgc_graph_options defaults;
    *options = *options ? *options : &defaults;
    return dgc_context_open((*options)->threads, &(*options)->monitor);
}

static bool expect(dgc_context *ctx, bool holds, const char *message) {
    return holds || dgc_fail(ctx, DGC_ERROR_ARGUMENT, "%s", message);
}

static bool check_encoding(dgc_context *ctx, const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1) {
        return dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                        "`text.encoding` %s is not known; `iconv -l` lists those that are",
                        dgc_show(name, strlen(name)).text);
    }
    iconv_close(converter);
    return true;
}

static bool can_separate(char c) {
    return c == '\t' || (c >= ' ' && c <= '~' && c != '"' && !dgc_is_digit(c) && !dgc_is_letter(c));
}

bool dgc_check_text_options(dgc_context *ctx, const dgc_text_options *options) {
    return expect(ctx, (unsigned)options->header <= DGC_HEADER_NO, "`header` has no such value") &&
           expect(ctx, !options->separator || can_separate(options->separator),
                  "`text.separator` must be a tab, a space, or a punctuation mark other than a "
                  "quote") &&
           expect(ctx, !options->decimal || options->decimal == '.' || options->decimal == ',',
                  "`text.decimal` must be a point or a comma") &&
           (!options->encoding || check_encoding(ctx, options->encoding));
}

static bool check_columns(dgc_context *ctx, const char *columns) {
    size_t count = 0;
    bool valid = true;
    for (const char *at = columns;; at++) {
        size_t length = strcspn(at, ",");
        valid = valid && length > 0 && !(length == 1 && *at == '0');
        count++;
        at += length;
        if (!*at) {
            break;
        }
    }
    return (valid && count >= 2 && count <= 3) ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                    "`columns` %s is not SOURCE,TARGET or SOURCE,TARGET,WEIGHT, as names or as "
                    "numbers from 1",
                    dgc_show(columns, strlen(columns)).text);
}

bool dgc_check_graph_options(dgc_context *ctx, const dgc_graph_options *options) {
    return expect(ctx, (unsigned)options->reciprocal <= DGC_RECIPROCAL_MARGIN,
                  "`reciprocal` has no such value") &&
           expect(ctx, (unsigned)options->weights <= DGC_WEIGHTS_LOG,
                  "`weights` has no such value") &&
           expect(ctx, (unsigned)options->negative <= DGC_NEGATIVE_FLIP,
                  "`negative` has no such value") &&
           expect(ctx, dgc_format_name(options->format) != NULL, "`format` has no such value") &&
           expect(ctx, options->threads >= 0, "the number of threads must not be negative") &&
           (!options->columns || check_columns(ctx, options->columns)) &&
           dgc_check_text_options(ctx, &options->text);
}

dgc_status dgc_graph_options_check(const dgc_graph_options *options, dgc_error *error) {
    dgc_context ctx = dgc_open_with_graph_options(&options);
    dgc_check_graph_options(&ctx, options);
    return dgc_context_close(&ctx, error);
}

bool dgc_require_whole(dgc_context *ctx, const dgc_graph *graph) {
    return !graph->csr.halo ||
           dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                    "this call needs a whole graph, not a rank's share from dgc_mpi_graph_read");
}
