/* What the readers of the text formats share. */
#ifndef DGC_IO_INGEST_READER_H
#define DGC_IO_INGEST_READER_H

#include "graph/graph.h"
#include "io/ingest/collector.h"
#include "io/text/record.h"

/* A reader takes all of `text`. It leaves the edges in the collector's store, with vertices for
 * ends, and sets the graph's `vertices`, `names`, any `titles`, and `origin.layout`. */
typedef struct dgc_reader {
    dgc_context *ctx;
    const dgc_graph_options *options;
    dgc_input *text;
    dgc_collector *collector;
    dgc_graph *graph;
} dgc_reader;

/* What to say after "the id X". */
#define DGC_ROUNDED_ID                                                                             \
    "is a float too large to be exact, so different vertices may have become one; export the ids " \
    "again as integers or as text"

/* Adds a phrase to the graph's layout. */
void dgc_reader_describe(const dgc_reader *reader, const char *format, ...) DGC_PRINTF(2);

/* Says that so many of the file's edges, if any, were taken both ways. */
void dgc_reader_mention_undirected(const dgc_reader *reader, uint64_t edges);

/* Sets the number of vertices from a field that declares it, if the limits and the memory allow. */
bool dgc_reader_declare_vertices(const dgc_reader *reader, uint64_t line, dgc_field count);

/* The vertex that a number from 1 stands for, among those declared. */
bool dgc_reader_vertex_number(const dgc_reader *reader, uint64_t line, dgc_field field,
                              uint32_t *vertex);

/* The name that a file would give this id. A long one is text, in `buffer`. */
static inline dgc_name dgc_name_of_integer(int64_t id, dgc_name_buffer *buffer) {
    const int64_t nineteen_digits = 1000000000000000000;
    dgc_name name = dgc_name_of_number(id);
    return id > -nineteen_digits && id < nineteen_digits ? name : dgc_name_spelled(name, buffer);
}

/* Parses a weight. Returns NULL, or what to say after "the weight X". */
const char *dgc_weight_fault(dgc_field field, char decimal, bool refuse_negative, double *weight);

static inline bool dgc_refuses_negative(const dgc_graph_options *options) {
    return dgc_reads_weights(options) && options->negative == DGC_NEGATIVE_REFUSE;
}

/* To go after a fault, where the file is sound but for its weights. Empty if it would not help. */
const char *dgc_weight_remedy(const dgc_graph_options *options, dgc_field field);

/* For a weight that is ignored: a zero still means that there is no edge. */
bool dgc_field_is_zero(dgc_field field);

/* Parses a weight as the options say, or fails. It is 0 or 1 if they say not to read it. */
bool dgc_reader_weight(const dgc_reader *reader, uint64_t line, dgc_field field, double *weight);

/* The same for a weight that is a number already. Messages say that it is in `unit` `place`. */
bool dgc_reader_check_weight(const dgc_reader *reader, const char *unit, uint64_t place,
                             double *weight);

/* Fails if a name is empty or too long. */
bool dgc_reader_check_name(const dgc_reader *reader, uint64_t line, dgc_field name);

/* The id of a name in the collector's table, which it joins if it is new. */
bool dgc_reader_intern(const dgc_reader *reader, uint64_t line, dgc_field name, uint32_t *id);

/* Gives vertex v the title at `titles->data + starts[v] - 1`, or none if `starts[v]` is 0. They are
 * left out if they only repeat the names. */
bool dgc_reader_set_titles(const dgc_reader *reader, const dgc_bytes *titles,
                           const uint64_t *starts);

/* Appends a title, and sets `*start` for dgc_reader_set_titles. */
bool dgc_reader_keep_title(const dgc_reader *reader, uint64_t line, dgc_field title,
                           dgc_bytes *titles, uint64_t *start);

/* How well the name of an edge's attribute suits a weight: 0 is not at all, and more is better. */
int dgc_weight_priority(const dgc_graph_options *options, dgc_field name);

/* Adds an edge by its ends' names. A reader uses either this or keys from the table. */
bool dgc_reader_add_named(const dgc_reader *reader, dgc_name source, dgc_name target,
                          double weight);

/* Adds an edge by its keys, and its reverse too unless it is `directed`. */
bool dgc_reader_add(const dgc_reader *reader, uint32_t source, uint32_t target, double weight,
                    bool directed);

#endif
