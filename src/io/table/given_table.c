#include "io/table/given_table.h"

#include "io/table/header_words.h"
#include "io/table/layout.h"

static dgc_record row_of(const dgc_given_table *given, size_t index) {
    return (dgc_record){.start = "",
                        .count = given->width,
                        .width = given->width,
                        .fields = given->fields + index * given->width};
}

/* Messages show the first row as a line. */
static bool spell_row(dgc_context *ctx, dgc_record *row, dgc_bytes *line) {
    bool ok = true;
    for (size_t i = 0; ok && i < row->count && line->size < sizeof(dgc_shown); i++) {
        ok = dgc_bytes_append(ctx, line, ",", i > 0) &&
             dgc_bytes_append(ctx, line, row->fields[i].text, row->fields[i].length);
    }
    row->start = line->data;
    row->length = line->size;
    return ok;
}

static bool check_columns(const dgc_reader *reader, const dgc_given_table *given,
                          dgc_row_rules *rules) {
    if (!reader->options->columns && rules->weight >= given->width) {
        rules->weight = DGC_NO_COLUMN;
    }
    return (rules->source < given->width && rules->target < given->width &&
            (rules->weight < given->width || rules->weight == DGC_NO_COLUMN)) ||
           dgc_input_fail(reader->text, 0, "it has %zu columns, which `columns` must keep within",
                          given->width);
}

bool dgc_choose_given_columns(const dgc_reader *reader, const dgc_given_table *given,
                              dgc_row_rules *rules) {
    dgc_graph_options options = *reader->options;
    dgc_reader chooser = *reader;
    chooser.options = &options;
    if (!given->has_header) {
        options.text.header = DGC_HEADER_NO;
    }
    dgc_table table = {.reader = &chooser,
                       .dialect = {.separator = ',', .comments = ""},
                       .sample = {.count = given->rows},
                       .has_header = given->has_header};
    dgc_bytes line = {0};
    dgc_record *rows = table.sample.rows = dgc_alloc(reader->ctx, given->rows, sizeof *rows);
    for (size_t i = 0; rows && i < given->rows; i++) {
        rows[i] = row_of(given, i);
    }
    *rules = (dgc_row_rules){0};
    bool ok = rows && (given->rows == 0 || spell_row(reader->ctx, rows, &line)) &&
              dgc_choose_columns(&table, rules) && check_columns(reader, given, rules);
    dgc_free(rules->header.data);
    rules->header = (dgc_bytes){0};
    dgc_free(line.data);
    dgc_free(rows);
    return ok;
}

bool dgc_given_header_names_ends(const dgc_given_table *given) {
    dgc_record header = row_of(given, 0);
    size_t ends[2];
    return given->has_header && (dgc_names_both_ends(dgc_roles_in(&header)) ||
                                 dgc_find_generic_pairs(&header, ends) == 1);
}
