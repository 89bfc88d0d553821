#include "io/table/vertex_table.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/table/heading.h"
#include "io/text/sample.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    SAMPLE_ROWS = 256,
    MOST_SINGLETONS = 4, /* that a tiny graph's labels may well be */
    MOST_COLUMNS = 64    /* that are searched for the vertices */
};

/* For a vertex whose row has no value. */
#define BLANK (DGC_NO_ID - 1)

typedef struct table {
    const dgc_graph *graph;
    const dgc_table_options *options;
    bool as_labels;
    dgc_input text;
    dgc_dialect dialect;
    dgc_sample sample;
    dgc_name_table index; /* of the graph's names, if they are text */
    dgc_name_table values;
    size_t name_column;
    size_t value_column;
    bool takes_rest; /* the value runs to the end of the line */
    bool has_numeric_values;
    uint64_t missing_words; /* values such as NA among labels that are words */
    uint32_t *ids;
    uint64_t known;
    uint64_t unknown;
    uint64_t first_unknown_line;
    dgc_shown first_unknown;
} table;

static uint32_t find_number(const dgc_graph *graph, int64_t number) {
    const dgc_names *names = &graph->names;
    if (!names->numbers) {
        uint64_t vertex = (uint64_t)(number - names->first);
        return vertex < graph->vertices ? (uint32_t)vertex : DGC_NO_ID;
    }
    uint32_t low = 0;
    for (uint32_t high = graph->vertices; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (names->numbers[middle] < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < graph->vertices && names->numbers[low] == number ? low : DGC_NO_ID;
}

/* pandas writes 7.0 for 7 once a column has a gap, and NumPy 7.000e+00. */
static dgc_name whole_number_or_text(dgc_field field) {
    dgc_name name = dgc_name_of(field.text, field.length);
    double value = 0;
    bool whole = name.text && memchr(field.text, '.', field.length) &&
                 dgc_parse_number(field.text, field.length, '.', &value) == DGC_NUMBER &&
                 fabs(value) < 1e15 && value == floor(value);
    return whole ? dgc_name_of_number((int64_t)value) : name;
}

static uint32_t find_vertex(const table *file, dgc_field field) {
    if (file->graph->names.text) {
        return dgc_name_table_find(&file->index, dgc_name_of(field.text, field.length));
    }
    dgc_name name = whole_number_or_text(field);
    return name.text ? DGC_NO_ID : find_number(file->graph, name.number);
}

static bool is_vertex_word(dgc_field field) {
    return dgc_field_is_any(field,
                            DGC_WORDS("vertex", "node", "id", "node_id", "nodeid", "vertex_id"));
}

/* How well a heading suits a column of labels: 0 is not at all. In Gephi's tables and many others,
 * "label" is the vertex's name. */
static int label_rank(dgc_field field) {
    static const char *const words[] = {"cluster",    "clusters",   "community", "communities",
                                        "group",      "class",      "block",     "module",
                                        "membership", "partition",  "truth",     "leiden",
                                        "louvain",    "assignment", NULL};
    dgc_heading heading = dgc_heading_of(field);
    if (dgc_heading_count(&heading, DGC_WORDS("size", "count", "score", "probability")) > 0) {
        return 0;
    }
    return dgc_heading_count(&heading, words) > 0 ? 3
           : dgc_heading_count(&heading, DGC_WORDS("category", "type", "department")) > 0
               ? 2
               : dgc_heading_count(&heading, DGC_WORDS("label", "labels")) > 0;
}

static bool is_label_word(dgc_field field) {
    return dgc_field_is_any(field,
                            DGC_WORDS("cluster", "label", "group", "community", "class", "block"));
}

/* The separator under which the most rows have a vertex and something more. */
static bool choose_separator(table *file) {
    dgc_dialect dialect = file->dialect;
    size_t most = 0;
    for (const char *candidate = DGC_SEPARATORS; *candidate; candidate++) {
        dialect.separator = *candidate;
        if (!dgc_sample_take(&file->text, &dialect, SAMPLE_ROWS, &file->sample)) {
            return false;
        }
        size_t score = 1;
        for (size_t i = 0; i < file->sample.count; i++) {
            const dgc_record *row = &file->sample.rows[i];
            bool known = false;
            for (size_t j = 0; j < row->count && j < MOST_COLUMNS && row->width >= 2 && !known;
                 j++) {
                known =
                    (j == 0 || *candidate != ' ') && find_vertex(file, row->fields[j]) != DGC_NO_ID;
            }
            score += known ? SAMPLE_ROWS + 1 : row->width >= 2 && *candidate != ' ';
        }
        if (score > most || (score == 1 && most == 1 && *candidate == ' ')) {
            most = score;
            file->dialect.separator = *candidate;
        }
    }
    return true;
}

static bool is_header(const table *file, const dgc_record *row) {
    const char *wanted = file->options->column;
    bool has_word = wanted && dgc_find_column(NULL, wanted, strlen(wanted)) == SIZE_MAX &&
                    dgc_find_column(row, wanted, strlen(wanted)) != SIZE_MAX;
    for (size_t j = 0; j < row->count; j++) {
        has_word = has_word || is_vertex_word(row->fields[j]) ||
                   (row == file->sample.rows && is_label_word(row->fields[j]));
    }
    return row->count >= 2 &&
           (find_vertex(file, row->fields[0]) == DGC_NO_ID
                ? has_word
                : is_vertex_word(row->fields[0]) && is_label_word(row->fields[1]));
}

/* Returns the first row of data, and points `*header` at any header. */
static size_t find_body(const table *file, const dgc_record **header) {
    const dgc_sample *sample = &file->sample;
    dgc_header stated = file->options->text.header;
    size_t top = 0;
    for (; top < sample->count && top < DGC_MOST_TITLE_ROWS && stated != DGC_HEADER_NO; top++) {
        const dgc_record *row = &sample->rows[top];
        if (is_header(file, row) || (stated == DGC_HEADER_YES && row->count >= 2)) {
            *header = row;
            return top + 1;
        }
        if (find_vertex(file, row->fields[0]) != DGC_NO_ID || dgc_field_is_number(row->fields[0]) ||
            (dgc_field_is_number(row->fields[row->count - 1]) && row->fields[0].length > 0)) {
            break;
        }
        *header = row->count >= 2 ? row : *header;
    }
    return top;
}

static size_t count_vertices(const table *file, size_t body, size_t column) {
    size_t count = 0;
    for (size_t i = body; i < file->sample.count; i++) {
        count += find_vertex(file, dgc_field_at(&file->sample.rows[i], column)) != DGC_NO_ID;
    }
    return count;
}

/* The first column that holds vertices and is headed as such, or else the first that holds some and
 * is neither an index nor the labels. */
static size_t find_name_column(const table *file, const dgc_record *header, size_t body,
                               size_t shift) {
    size_t best = 0;
    int best_rank = 0;
    for (size_t i = 0; i < header->count && i < MOST_COLUMNS; i++) {
        dgc_field field = header->fields[i];
        dgc_heading heading = dgc_heading_of(field);
        bool is_plain = field.length > 0 && label_rank(field) == 0;
        bool is_id = is_plain && dgc_heading_count(&heading, DGC_WORDS("id", "node", "vertex")) > 0;
        bool leads_names = i == 0 && is_plain && file->graph->names.text;
        int rank = is_vertex_word(field) || leads_names ? 4
                   : is_id                              ? 3
                   : is_plain && i == 0                 ? 2
                                                        : 1;
        rank += rank == 1 && is_plain && label_rank(header->fields[0]) > 0;
        if (rank > best_rank && count_vertices(file, body, i + shift) > 0) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

static bool settle_unknown_labels(const table *file, const dgc_record *header, size_t column) {
    if (file->options->text.header != DGC_HEADER_YES) {
        return dgc_input_fail(&file->text, header->line,
                              "the headings %s do not say which column holds the labels; name it "
                              "with `column`, or head it \"cluster\"",
                              dgc_show_record(header).text);
    }
    dgc_input_tell(&file->text, DGC_WARNING, header->line,
                   "the labels are taken from the column %s; `column` names another",
                   dgc_show_field(header->fields[column]).text);
    return true;
}

/* Leaves `*column` as it is where the headings say nothing. */
static bool find_label_column(const table *file, const dgc_record *header, size_t name,
                              size_t *column) {
    size_t others = 0;
    size_t rival = SIZE_MAX;
    int best_rank = 0;
    for (size_t i = 0; i < header->count; i++) {
        int rank = i == name ? 0 : label_rank(header->fields[i]);
        others += i != name && header->fields[i].length > 0;
        if (rank > best_rank) {
            rival = best_rank == 1 && rank == 2 ? *column : SIZE_MAX;
            best_rank = rank;
            *column = i;
        } else if (rank > 0 && (rank == best_rank || best_rank == 2) && rival == SIZE_MAX) {
            rival = i;
        }
    }
    if (rival != SIZE_MAX) {
        dgc_input_tell(&file->text, DGC_WARNING, header->line,
                       "the labels are taken from the column %s, and not from %s; `column` names "
                       "another",
                       dgc_show_field(header->fields[*column]).text,
                       dgc_show_field(header->fields[rival]).text);
    }
    return best_rank > 0 || others < 2 || settle_unknown_labels(file, header, *column);
}

static bool apply_header(table *file, const dgc_record *header, size_t body, size_t shift) {
    const char *preferred = file->options->preferred;
    size_t name = find_name_column(file, header, body, shift);
    size_t value = name + 1 < header->count ? name + 1 : name - 1;
    size_t column = preferred ? dgc_find_column(header, preferred, strlen(preferred)) : SIZE_MAX;
    bool is_grouping = preferred && is_label_word(dgc_field_of(preferred));
    if (column != SIZE_MAX && column != name) {
        value = column;
    } else if (!file->options->column && file->as_labels) {
        if (!find_label_column(file, header, name, &value)) {
            return false;
        }
    } else if (is_grouping && label_rank(header->fields[value]) < 2) {
        for (size_t i = header->count; i-- > 0;) {
            value = i != name && label_rank(header->fields[i]) == 3 ? i : value;
        }
    }
    file->name_column = name + shift;
    file->value_column = value + shift;
    return true;
}

/* A misspelt vertex on the first line looks like a heading, and would escape its refusal. */
static void warn_of_guessed_header(const table *file, const dgc_record *header, size_t body) {
    const dgc_table_options *options = file->options;
    if (options->unknown != DGC_UNKNOWN_REFUSE || options->text.header == DGC_HEADER_YES) {
        return;
    }
    for (const dgc_record *row = file->sample.rows; row < file->sample.rows + body; row++) {
        if (row != header || !is_header(file, row)) {
            dgc_input_tell(&file->text, DGC_WARNING, row->line,
                           "%s is not a vertex of the graph, so this line is taken for a header",
                           dgc_show_field(row->fields[0]).text);
        }
    }
}

static bool choose_columns(table *file) {
    const dgc_sample *sample = &file->sample;
    const dgc_record *header = NULL;
    size_t body = find_body(file, &header);
    const dgc_record *first = body < sample->count ? &sample->rows[body] : NULL;
    warn_of_guessed_header(file, header, body);
    /* R's row names. */
    size_t shift = header && first && first->count == header->count + 1 &&
                   first->fields[0].quoted && find_vertex(file, first->fields[1]) != DGC_NO_ID;
    file->value_column = 1;
    if (header && !apply_header(file, header, body, shift)) {
        return false;
    }
    const char *wanted = file->options->column;
    if (wanted) {
        file->value_column = dgc_find_column(header, wanted, strlen(wanted));
        if (file->value_column == SIZE_MAX) {
            return dgc_input_fail(&file->text, header ? header->line : 0,
                                  "there is no column %s; give its name in the header, or its "
                                  "number from 1",
                                  dgc_show(wanted, strlen(wanted)).text);
        }
        file->value_column += dgc_find_column(NULL, wanted, strlen(wanted)) == SIZE_MAX ? shift : 0;
    }
    file->takes_rest = file->dialect.separator == ' ' && !wanted && file->value_column == 1 &&
                       (!header || header->count == 2);
    file->has_numeric_values = dgc_sample_has_numbers(sample, body, file->value_column);
    dgc_sample_skip_to(&file->text, sample, body);
    return true;
}

static dgc_field value_in(const table *file, const dgc_record *row) {
    dgc_field value = dgc_field_at(row, file->value_column);
    bool complete = value.quoted || (file->as_labels && dgc_field_is_number(value));
    if (file->takes_rest && row->count > 2 && !complete) {
        value.length = (size_t)(row->start + row->length - value.text);
        while (dgc_is_blank(value.text[value.length - 1])) {
            value.length--;
        }
    }
    return value;
}

/* "None" is as often the name of a class. */
static bool is_missing_word(dgc_field field) {
    return dgc_field_is_any(field, DGC_WORDS("nan", "n/a")) ||
           (dgc_is_missing_mark(field.text, field.length) && !dgc_field_is(field, "None"));
}

static bool enter_value(table *file, const dgc_record *row, uint32_t *id) {
    dgc_field field = value_in(file, row);
    if (field.length > DGC_MAX_NAME) {
        return dgc_input_fail(&file->text, row->line, "%s is longer than the limit of %d bytes",
                              dgc_show_field(field).text, DGC_MAX_NAME);
    }
    dgc_name value =
        file->as_labels ? whole_number_or_text(field) : dgc_name_of(field.text, field.length);
    bool missing = !value.text                ? value.number < 0
                   : file->has_numeric_values ? dgc_is_missing_number(field.text, field.length)
                                              : is_missing_word(field);
    file->missing_words += file->as_labels && missing && value.text && !file->has_numeric_values;
    *id = BLANK;
    return field.length == 0 || (file->as_labels && missing) ||
           dgc_name_table_intern(file->text.ctx, &file->values, value, id);
}

static bool take_row(table *file, const dgc_record *row) {
    dgc_field name = dgc_field_at(row, file->name_column);
    uint32_t vertex = find_vertex(file, name);
    if (vertex == DGC_NO_ID && !row->fields[0].quoted &&
        strchr(file->dialect.comments, *row->start)) {
        return true;
    }
    if (row->width <= file->value_column &&
        (file->as_labels || row->width > 1 || vertex == DGC_NO_ID)) {
        return dgc_input_fail(
            &file->text, row->line,
            "%s has no column %zu, when split at %s; each line needs a vertex and "
            "its value",
            dgc_show_record(row).text, file->value_column + 1,
            dgc_separator_name(file->dialect.separator).text);
    }
    if (vertex == DGC_NO_ID && file->options->unknown == DGC_UNKNOWN_REFUSE) {
        return dgc_input_fail(&file->text, row->line,
                              "%s is not a vertex of the graph; correct this line or remove it",
                              dgc_show_field(name).text);
    }
    if (vertex == DGC_NO_ID) {
        if (file->unknown++ == 0) {
            file->first_unknown = dgc_show_field(name);
            file->first_unknown_line = row->line;
        }
        return true;
    }
    uint32_t id = 0;
    if (!enter_value(file, row, &id)) {
        return false;
    }
    if (file->ids[vertex] != DGC_NO_ID && file->ids[vertex] != id) {
        return dgc_input_fail(&file->text, row->line,
                              "the vertex %s has another value on an earlier line; keep one",
                              dgc_show_field(name).text);
    }
    file->ids[vertex] = id;
    file->known++;
    return true;
}

static bool take_rows(table *file) {
    dgc_record row = {0};
    bool ok = true;
    while (ok && (ok = dgc_next_record(&file->text, &file->dialect, &row)) && row.count > 0) {
        ok = take_row(file, &row);
    }
    dgc_record_release(&row);
    if (ok && file->known == 0) {
        dgc_name_buffer buffer;
        dgc_name example = file->graph->vertices ? dgc_names_at(&file->graph->names, 0, &buffer)
                                                 : (dgc_name){.text = ""};
        return dgc_input_fail(&file->text, file->first_unknown_line,
                              "%s%sno line names a vertex of the graph, such as %s",
                              file->first_unknown.text,
                              file->unknown ? " is not a vertex, and " : "",
                              dgc_show(example.text, example.length).text);
    }
    if (ok && file->missing_words > 0) {
        dgc_input_tell(&file->text, DGC_WARNING, 0,
                       "%" PRIu64 " label(s) such as NA are read as missing, and not as a cluster",
                       file->missing_words);
    }
    if (ok && file->as_labels && file->values.count == file->known &&
        file->known > MOST_SINGLETONS && file->options->unknown != DGC_UNKNOWN_REFUSE) {
        dgc_input_tell(&file->text, DGC_WARNING, 0,
                       "every vertex has a label of its own, so column %zu may hold names; "
                       "`column` names another",
                       file->value_column + 1);
    }
    if (ok && file->unknown > 0) {
        bool expected = file->options->unknown == DGC_UNKNOWN_EXPECT;
        dgc_input_tell(&file->text, expected ? DGC_NOTE : DGC_WARNING, file->first_unknown_line,
                       "%s is not a vertex of the graph; %" PRIu64 " such line(s) are passed over",
                       file->first_unknown.text, file->unknown);
    }
    return ok;
}

static bool rank_values(const table *file, dgc_column *column) {
    dgc_context *ctx = file->text.ctx;
    column->count = file->values.count;
    uint32_t *rank_of_id = dgc_alloc(ctx, column->count, sizeof *rank_of_id);
    bool ok = rank_of_id && dgc_name_table_sort(ctx, &file->values, &column->values, rank_of_id);
    for (size_t v = 0; ok && v < file->graph->vertices; v++) {
        column->ranks[v] = file->ids[v] >= BLANK ? DGC_NO_ID : rank_of_id[file->ids[v]];
    }
    dgc_free(rank_of_id);
    return ok;
}

static bool read_table(table *file, dgc_column *column) {
    dgc_context *ctx = file->text.ctx;
    const dgc_graph *graph = file->graph;
    uint32_t bad = DGC_NO_ID;
    file->ids = column->ranks = dgc_alloc(ctx, graph->vertices, sizeof *column->ranks);
    if (!file->ids || !dgc_sample_prepare(&file->text, &file->options->text, &file->dialect) ||
        (graph->names.text &&
         !dgc_name_table_index(ctx, &file->index, &graph->names, graph->vertices, &bad))) {
        return false;
    }
    memset(file->ids, 0xff, graph->vertices * sizeof *file->ids);
    file->dialect.marked_names = graph->names.text && !file->options->text.comments;
    return (file->dialect.separator || choose_separator(file)) &&
           dgc_sample_take(&file->text, &file->dialect, SAMPLE_ROWS, &file->sample) &&
           choose_columns(file) && take_rows(file) && rank_values(file, column);
}

bool dgc_read_column(dgc_context *ctx, const dgc_graph *graph, const char *path,
                     const dgc_table_options *options, bool as_labels, dgc_column *column) {
    *column = (dgc_column){0};
    table file = {.graph = graph, .options = options, .as_labels = as_labels};
    dgc_source *source = dgc_source_open(ctx, path);
    bool ok = source && dgc_input_open(ctx, source, &options->text, &file.text) &&
              read_table(&file, column);
    dgc_name_table_release(&file.index);
    dgc_name_table_release(&file.values);
    dgc_sample_release(&file.sample);
    dgc_input_close(&file.text);
    dgc_source_close(source);
    return ok;
}

void dgc_column_release(dgc_column *column) {
    dgc_free(column->ranks);
    dgc_names_release(&column->values);
}
