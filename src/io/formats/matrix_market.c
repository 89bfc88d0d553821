/* Matrix Market files (Boisvert, Pozo and Remington 1996). Entry (i, j) is an edge from i to j, and
 * the vertices keep their numbers. */
#include "io/formats/format.h"
#include "io/lexical/number.h"
#include "io/table/edge_rows.h"
#include "io/table/write_table.h"

#include <inttypes.h>
#include <math.h>

typedef struct banner {
    bool present;
    bool array;
    bool pattern;
    dgc_symmetry symmetry;
} banner;

static const dgc_dialect body_dialect = {.separator = ' ', .comments = "%"};

static bool take_banner_word(const dgc_reader *reader, uint64_t line, dgc_field word,
                             banner *said) {
    static const char *const plain[] = {"matrix",  "coordinate",       "real",   "double",
                                        "integer", "unsigned-integer", "general"};
    for (size_t i = 0; i < sizeof plain / sizeof *plain; i++) {
        if (dgc_field_is(word, plain[i])) {
            return true;
        }
    }
    if (dgc_field_is(word, "array")) {
        said->array = true;
    } else if (dgc_field_is(word, "pattern")) {
        said->pattern = true;
    } else if (dgc_field_is(word, "symmetric") || dgc_field_is(word, "hermitian")) {
        said->symmetry = DGC_SYMMETRIC;
    } else if (dgc_field_is(word, "skew-symmetric")) {
        said->symmetry = DGC_SKEW_SYMMETRIC;
    } else {
        return dgc_input_fail(reader->text, line,
                              "the banner says %s; a graph is a pattern, integer or real matrix "
                              "that is general, symmetric, Hermitian or skew-symmetric",
                              dgc_show_field(word).text);
    }
    return true;
}

static bool read_banner(const dgc_reader *reader, dgc_record *record, banner *said) {
    dgc_input *text = reader->text;
    size_t lead = strspn(text->data, "% \t\r\n");
    said->present = dgc_starts_with(text->data + lead, text->size - lead, "MatrixMarket");
    if (!said->present) {
        dgc_input_tell(text, DGC_WARNING, 0,
                       "there is no banner, so the matrix is read as general");
        return true;
    }
    dgc_input_consume(text, lead, dgc_count_lines(text->data, lead));
    bool ok = dgc_next_record(text, &body_dialect, record) &&
              (record->count >= 4 ||
               dgc_input_fail(text, record->line,
                              "the banner %s should go on as in \"matrix coordinate real general\"",
                              dgc_show_record(record).text));
    for (size_t i = 1; ok && i < record->count; i++) {
        ok = take_banner_word(reader, record->line, record->fields[i], said);
    }
    return ok && (!said->pattern || (!said->array && said->symmetry != DGC_SKEW_SYMMETRIC) ||
                  dgc_input_fail(text, record->line, "%s is not a kind of matrix: it needs values",
                                 dgc_show_record(record).text));
}

static bool read_size(const dgc_reader *reader, dgc_record *record, banner said,
                      uint64_t *entries) {
    if (!dgc_next_record(reader->text, &body_dialect, record)) {
        return false;
    }
    uint64_t sizes[3] = {0};
    bool sound = record->count == (said.array ? 2U : 3U);
    for (size_t i = 0; sound && i < record->count; i++) {
        sound = dgc_parse_count(record->fields[i].text, record->fields[i].length, &sizes[i]);
    }
    const char *remedy =
        said.present ? "" : "; if this is an edge list, pass `format = DGC_FORMAT_EDGES`";
    if (!sound || sizes[0] != sizes[1]) {
        return dgc_input_fail(reader->text, record->line,
                              "%s is not the size of a square matrix (%s)%s",
                              dgc_show_record(record).text,
                              said.array ? "rows, columns" : "rows, columns, entries", remedy);
    }
    *entries = sizes[2];
    return dgc_reader_declare_vertices(reader, record->line, record->fields[0]);
}

static bool read_coordinates(const dgc_reader *reader, banner said, uint64_t *found) {
    bool weighs = !said.pattern &&
                  (dgc_reads_weights(reader->options) || said.symmetry == DGC_SKEW_SYMMETRIC);
    dgc_row_rules rules = {
        .dialect = body_dialect,
        .target = 1,
        .weight = said.pattern ? DGC_NO_COLUMN : 2,
        .only_zeros = !said.pattern && !weighs,
        .kind = DGC_NO_COLUMN,
        .most_fields = said.pattern ? 2 : 3,
        .needs_weight = weighs && said.present,
        .decimal = reader->options->text.decimal,
        .symmetry = said.symmetry,
        .numbered = true,
    };
    dgc_row_tally tally;
    bool ok = dgc_read_edge_rows(reader, &rules, &tally);
    *found = tally.count[DGC_ROWS_ALL];
    return ok;
}

static bool take_cell(const dgc_reader *reader, const dgc_record *record, dgc_field cell,
                      dgc_symmetry symmetry, const uint32_t ends[2]) {
    bool skew = symmetry == DGC_SKEW_SYMMETRIC;
    double weight = 0;
    const char *fault = dgc_weight_fault(cell, reader->options->text.decimal,
                                         !skew && dgc_refuses_negative(reader->options), &weight);
    if (fault) {
        return dgc_input_fail(reader->text, record->line, "the weight %s %s",
                              dgc_show_field(cell).text, fault);
    }
    bool reversed = skew && weight < 0;
    bool signs_matter = !skew && dgc_reads_weights(reader->options);
    return weight == 0 ||
           dgc_reader_add(reader, ends[reversed], ends[!reversed],
                          signs_matter ? weight : fabs(weight), symmetry != DGC_SYMMETRIC);
}

/* An array lists its entries column by column, and only the lower triangle if it has a symmetry. */
static bool read_array(const dgc_reader *reader, dgc_record *record, dgc_symmetry symmetry,
                       uint64_t declared, uint64_t *found) {
    uint32_t below = symmetry == DGC_SKEW_SYMMETRIC;
    uint32_t ends[2] = {below, 0};
    dgc_dialect dialect = body_dialect;
    dialect.in_pieces = true;
    bool ok = true;
    while (ok && (ok = dgc_next_record(reader->text, &dialect, record)) && record->count > 0) {
        for (size_t i = 0; ok && i < record->count; i++) {
            ok =
                ++*found > declared || take_cell(reader, record, record->fields[i], symmetry, ends);
            if (++ends[0] == reader->graph->vertices) {
                ends[1]++;
                ends[0] = symmetry == DGC_DIRECTED ? 0 : ends[1] + below;
            }
        }
    }
    return ok && dgc_collector_flush(reader->collector);
}

static uint64_t cells_in(uint64_t n, dgc_symmetry symmetry) {
    return symmetry == DGC_DIRECTED ? n * n
                                    : (symmetry == DGC_SYMMETRIC ? n * n + n : n * n - n) / 2;
}

static bool read_matrix_market(dgc_reader *reader) {
    static const char *const symmetries[] = {"general", "symmetric, so both directions",
                                             "skew-symmetric, so its positive side"};
    dgc_record record = {0};
    banner said = {0};
    uint64_t declared = 0;
    uint64_t found = 0;
    bool ok = read_banner(reader, &record, &said) && read_size(reader, &record, said, &declared);
    uint64_t size_line = record.line;
    if (ok && said.array) {
        declared = cells_in(reader->graph->vertices, said.symmetry);
        ok = read_array(reader, &record, said.symmetry, declared, &found);
    } else if (ok) {
        ok = read_coordinates(reader, said, &found);
    }
    dgc_record_release(&record);
    reader->graph->names.first = 1;
    dgc_reader_describe(reader, "%s; %s; an edge goes from row to column",
                        said.array     ? "array"
                        : said.pattern ? "pattern"
                                       : "coordinates",
                        symmetries[said.symmetry]);
    return ok &&
           (found == declared ||
            dgc_input_fail(reader->text, size_line,
                           "%" PRIu64 " entries are declared, but the file has %" PRIu64 "; %s",
                           declared, found,
                           found < declared ? "it may be cut off" : "correct the count"));
}

static bool write_matrix_market(const dgc_writer *writer) {
    const dgc_graph *graph = writer->graph;
    const dgc_graph numbered = {.names = {.first = 1}};
    if (graph->names.text || graph->names.numbers || graph->names.first != 1) {
        dgc_tell(writer->ctx, DGC_NOTE,
                 "Matrix Market has no names, so the vertices are numbered from 1 in their order");
    }
    return dgc_output_format(writer->out,
                             "%%%%MatrixMarket matrix coordinate %s general\n%" PRIu32 " %" PRIu32
                             " %" PRIu64 "\n",
                             graph->info.weighted ? "real" : "pattern", graph->vertices,
                             graph->vertices, graph->csr.total_edges) &&
           dgc_write_edge_rows(writer->ctx, graph, &numbered, ' ', writer->out);
}

static bool has_banner(const dgc_input *text) {
    const char *at = text->data + strspn(text->data, DGC_SPACE);
    return *at == '%' && dgc_begins(at + strspn(at, "% \t"), "MatrixMarket");
}

const dgc_file_format dgc_matrix_market_format = {
    .name = "mtx",
    .extensions = {".mtx", ".mm"},
    .matches = has_banner,
    .read = read_matrix_market,
    .write = write_matrix_market,
};
