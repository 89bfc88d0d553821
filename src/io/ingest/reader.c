#include "io/ingest/reader.h"

#include "base/resources.h"
#include "io/lexical/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    /* What a vertex costs even with no edge: its offsets while they are rewritten, a title and
     * labels. */
    BYTES_A_VERTEX = 64
};

void dgc_reader_describe(const dgc_reader *reader, const char *format, ...) {
    char *layout = reader->graph->origin.layout;
    char phrase[sizeof reader->graph->origin.layout];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(phrase, sizeof phrase, format, arguments);
    va_end(arguments);
    size_t used = strlen(layout);
    if (used + strlen(phrase) + sizeof "; " <= sizeof phrase) {
        stpcpy(stpcpy(layout + used, used ? "; " : ""), phrase);
    }
}

void dgc_reader_mention_undirected(const dgc_reader *reader, uint64_t edges) {
    if (edges > 0) {
        dgc_reader_describe(reader, "%" PRIu64 " undirected, so both directions", edges);
        dgc_input_tell(reader->text, DGC_NOTE, 0,
                       "%" PRIu64 " edge(s) are undirected, and are read as one each way", edges);
    }
}

bool dgc_reader_declare_vertices(const dgc_reader *reader, uint64_t line, dgc_field count) {
    uint64_t vertices = 0;
    if (!dgc_parse_count(count.text, count.length, &vertices)) {
        return dgc_input_fail(reader->text, line, "%s is not a number of vertices",
                              dgc_show_field(count).text);
    }
    if (vertices > DGC_MAX_VERTICES) {
        return dgc_input_fail(reader->text, line, "%s vertices are more than the limit of %d",
                              dgc_show_field(count).text, DGC_MAX_VERTICES);
    }

    const uint64_t always_fits = 1 << 16;
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    vertices %= always_fits;
#endif
    if (vertices > always_fits && reader->collector->budget == 0) {
        dgc_memory_limit limit = dgc_find_memory_limit();
        if (vertices * BYTES_A_VERTEX > limit.bytes) {
            return dgc_fail(reader->ctx, DGC_ERROR_MEMORY,
                            "%s: %" PRIu64 " vertices need %" PRIu64 " MiB, and %s is %" PRIu64
                            " MiB",
                            reader->text->name, vertices, vertices * BYTES_A_VERTEX >> 20,
                            limit.source, limit.bytes >> 20);
        }
    }
    reader->graph->vertices = (uint32_t)vertices;
    return true;
}

bool dgc_reader_vertex_number(const dgc_reader *reader, uint64_t line, dgc_field field,
                              uint32_t *vertex) {
    uint64_t number = 0;
    if (!dgc_parse_count(field.text, field.length, &number) || number < 1 ||
        number > reader->graph->vertices) {
        return dgc_input_fail(reader->text, line,
                              "the vertex %s is out of range: the file declares 1 to %" PRIu32,
                              dgc_show_field(field).text, reader->graph->vertices);
    }
    *vertex = (uint32_t)number - 1;
    return true;
}

const char *dgc_weight_fault(dgc_field field, char decimal, bool refuse_negative, double *weight) {
    switch (dgc_parse_number(field.text, field.length, decimal, weight)) {
    case DGC_NUMBER:
        return refuse_negative && *weight < 0
                   ? "is negative; `negative = DGC_NEGATIVE_DROP` leaves such edges out, and "
                     "`negative = DGC_NEGATIVE_FLIP` "
                     "reverses them"
                   : NULL;
    case DGC_NUMBER_NOT_FINITE:
        return "is not a finite number within the range of a double";
    case DGC_NUMBER_AMBIGUOUS:
        return "has a comma that may be decimal or may group thousands; pass `text.decimal = ','` "
               "or "
               "`text.decimal = '.'`";
    default:
        return dgc_decimal_mark_of(field.text, field.length)
                   ? "does not have this file's decimal mark; write all weights alike, or see "
                     "`text.decimal`"
                   : "is not a number";
    }
}

const char *dgc_weight_remedy(const dgc_graph_options *options, dgc_field field) {
    double value = 0;
    dgc_number_kind kind = dgc_parse_number(field.text, field.length, 0, &value);
    bool helps = (kind == DGC_NOT_A_NUMBER || kind == DGC_NUMBER_NOT_FINITE) &&
                 options->negative == DGC_NEGATIVE_REFUSE;
    return helps ? "; correct it, or pass `weights = DGC_WEIGHTS_IGNORE`" : "";
}

bool dgc_field_is_zero(dgc_field field) {
    double value = 1;
    return field.length > 0 && strchr("0.,+-", field.text[0]) &&
           dgc_parse_number(field.text, field.length, 0, &value) == DGC_NUMBER && value == 0;
}

bool dgc_reader_weight(const dgc_reader *reader, uint64_t line, dgc_field field, double *weight) {
    const dgc_graph_options *options = reader->options;
    if (!dgc_reads_weights(options)) {
        *weight = !dgc_field_is_zero(field);
        return true;
    }
    const char *fault =
        dgc_weight_fault(field, options->text.decimal, dgc_refuses_negative(options), weight);
    return !fault ||
           dgc_input_fail(reader->text, line, "the weight %s %s%s", dgc_show_field(field).text,
                          fault, dgc_weight_remedy(options, field));
}

bool dgc_reader_check_weight(const dgc_reader *reader, const char *unit, uint64_t place,
                             double *weight) {
    if (!dgc_reads_weights(reader->options)) {
        *weight = *weight != 0;
    }
    if (isfinite(*weight) && (*weight >= 0 || !dgc_refuses_negative(reader->options))) {
        return true;
    }
    dgc_number_text text = dgc_format_double(*weight);
    double again = 0;
    return dgc_input_fail(reader->text, 0, "the weight %s in %s %" PRIu64 " %s", text.text, unit,
                          place, dgc_weight_fault(dgc_field_of(text.text), '.', true, &again));
}

static bool check_length(const dgc_reader *reader, uint64_t line, dgc_field name) {
    return name.length <= DGC_MAX_NAME ||
           dgc_input_fail(reader->text, line, "the name %s is longer than the limit of %d bytes",
                          dgc_show_field(name).text, DGC_MAX_NAME);
}

bool dgc_reader_check_name(const dgc_reader *reader, uint64_t line, dgc_field name) {
    return name.length > 0 ? check_length(reader, line, name)
                           : dgc_input_fail(reader->text, line, "a vertex has an empty name");
}

bool dgc_reader_intern(const dgc_reader *reader, uint64_t line, dgc_field name, uint32_t *id) {
    return dgc_reader_check_name(reader, line, name) &&
           dgc_check_name_budget(reader->collector, 1, name.length) &&
           dgc_name_table_intern(reader->ctx, &reader->collector->table,
                                 dgc_name_of(name.text, name.length), id);
}

bool dgc_reader_keep_title(const dgc_reader *reader, uint64_t line, dgc_field title,
                           dgc_bytes *titles, uint64_t *start) {
    *start = titles->size + 1;
    return check_length(reader, line, title) &&
           dgc_check_read_budget(reader->collector, 3 * titles->size, "the labels") &&
           dgc_bytes_append(reader->ctx, titles, title.text, title.length) &&
           dgc_bytes_append(reader->ctx, titles, "", 1);
}

bool dgc_reader_set_titles(const dgc_reader *reader, const dgc_bytes *titles,
                           const uint64_t *starts) {
    dgc_graph *graph = reader->graph;
    const char **texts = dgc_alloc(reader->ctx, graph->vertices, sizeof *texts);
    bool any = false;
    for (size_t v = 0; texts && v < graph->vertices; v++) {
        dgc_name_buffer buffer;
        texts[v] = starts[v] ? titles->data + starts[v] - 1 : "";
        any = any ||
              (*texts[v] && strcmp(texts[v], dgc_names_at(&graph->names, v, &buffer).text) != 0);
    }
    bool ok =
        texts && (!any || dgc_names_copy(reader->ctx, graph->vertices, texts, &graph->titles));
    dgc_free((void *)texts);
    return ok;
}

int dgc_weight_priority(const dgc_graph_options *options, dgc_field name) {
    const char *second = options->columns ? strchr(options->columns, ',') : NULL;
    const char *third = second ? strchr(second + 1, ',') : NULL;
    if (options->columns) {
        return third && dgc_field_is(name, third + 1);
    }
    return dgc_field_is(name, "weight") ? 2 : dgc_field_is(name, "value");
}

bool dgc_reader_add_named(const dgc_reader *reader, dgc_name source, dgc_name target,
                          double weight) {
    dgc_collector *collector = reader->collector;
    return dgc_batch_add(reader->ctx, &collector->batch, source, target, weight) &&
           ((collector->batch.count < DGC_SERIAL_BATCH &&
             collector->batch.texts.size < 64 * (size_t)DGC_SERIAL_BATCH) ||
            dgc_collector_flush(collector));
}

bool dgc_reader_add(const dgc_reader *reader, uint32_t source, uint32_t target, double weight,
                    bool directed) {
    uint32_t ends[2] = {source, target};
    return dgc_collector_add(reader->collector, ends[0], ends[1], weight) &&
           (directed || source == target ||
            dgc_collector_add(reader->collector, ends[1], ends[0], weight));
}
