#include "io/table/read_table.h"

#include "io/ingest/name_checks.h"
#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/table/dictionary.h"
#include "io/table/first_row.h"
#include "io/table/layout.h"
#include "io/table/spare_weight.h"

#include <inttypes.h>

enum {
    SAMPLE_ROWS = 512
};

/* What the comments at the top say about the graph. */
typedef struct preamble {
    bool konect;
    bool symmetric;
    bool bipartite;
    uint64_t edges; /* as SNAP declares them, or 0 */
} preamble;

static void read_preamble(const dgc_input *text, preamble *said) {
    const char *first = text->data + strspn(text->data, "% \t");
    size_t word = strcspn(first, DGC_SPACE);
    if (text->data[0] == '%' && dgc_is_blank(first[word])) {
        said->symmetric = word == 3 && strncmp(first, "sym", word) == 0;
        said->bipartite = word == 3 && strncmp(first, "bip", word) == 0;
        said->konect = said->symmetric || said->bipartite || dgc_is_word(first, word, "asym");
    }
    for (const char *at = text->data; *at == '#'; at += strspn(at, "\r\n")) {
        size_t length = strcspn(at, "\r\n");
        const char *count = memmem(at, length, " Edges: ", 8);
        if (count && strncmp(at, "# Nodes: ", 9) == 0) {
            dgc_parse_count(count + 8, strspn(count + 8, "0123456789"), &said->edges);
        } else if (strncmp(at, "# Undirected graph", 18) == 0) {
            dgc_input_tell(
                text, DGC_WARNING, 0,
                "its comments call this graph undirected, so the directions in which its "
                "edges are listed may mean nothing");
        }
        at += length;
    }
}

static bool is_marked(dgc_field field, const char *comments) {
    return field.length > 1 && !field.quoted && strchr(comments, field.text[0]) &&
           !dgc_starts_with_cell_error(field.text, field.length);
}

/* Lines such as "#a #b" are rows if targets begin with the mark too, or if they stand under a
 * header among names that are words. The sample must have been taken with them as rows. */
static bool has_marked_names(const dgc_table *table) {
    const dgc_sample *sample = &table->sample;
    size_t usual = dgc_sample_usual_count(sample, 0);
    bool under_header = false;
    for (size_t i = 0; i < sample->count; i++) {
        const dgc_record *row = &sample->rows[i];
        if (row->count < 2 || (row->count != usual && row->count > 3)) {
            continue;
        }
        bool marked_source = is_marked(row->fields[0], table->dialect.comments);
        dgc_field name = {.text = row->fields[0].text + 1, .length = row->fields[0].length - 1};
        if (is_marked(row->fields[1], table->dialect.comments) ||
            (marked_source && under_header && !dgc_field_is_integer(name) && row->count == usual)) {
            return true;
        }
        under_header =
            under_header || (i < DGC_MOST_TITLE_ROWS && !marked_source &&
                             table->dialect.separator != ' ' && dgc_is_edge_header(sample, i));
    }
    return false;
}

static bool sample_in(dgc_table *table, dgc_dialect dialect) {
    table->dialect = dialect;
    return (dialect.separator || dgc_choose_separator(table)) &&
           dgc_sample_take(table->reader->text, &table->dialect, SAMPLE_ROWS, &table->sample);
}

static bool take_sample(dgc_table *table) {
    const dgc_text_options *options = &table->reader->options->text;
    dgc_input *text = table->reader->text;
    dgc_dialect dialect;
    if (!dgc_sample_prepare(text, options, &dialect)) {
        return false;
    }
    dialect.edge_tails = true;
    if (!options->comments && strpbrk(text->data, dialect.comments)) {
        dialect.marked_names = true;
        if (!sample_in(table, dialect)) {
            return false;
        }
        dialect.marked_names = has_marked_names(table);
    }
    return sample_in(table, dialect);
}

static void describe_column(const dgc_table *table, const char *role, size_t column) {
    if (column == DGC_NO_COLUMN) {
        return;
    }
    const dgc_record *header = table->has_header ? &table->sample.rows[table->top] : NULL;
    bool aligned =
        header && table->top + 1 < table->sample.count && header[1].count <= header->width;
    dgc_reader_describe(table->reader, "%s in column %zu%s%s", role, column + 1, aligned ? " " : "",
                        aligned ? dgc_show_field(dgc_field_at(header, column)).text : "");
}

static void describe_rules(const dgc_table *table, const dgc_row_rules *rules) {
    if (table->has_header) {
        dgc_reader_describe(table->reader, "header on line %" PRIu64,
                            table->sample.rows[table->top].line);
    } else {
        dgc_reader_describe(table->reader, "no header");
    }
    describe_column(table, "source", rules->source);
    describe_column(table, "target", rules->target);
    if (table->has_header && rules->needs_weight) {
        describe_column(table, "weight", rules->weight);
    }
}

static bool report_comments(const dgc_table *table, const dgc_row_tally *tally) {
    const dgc_input *text = table->reader->text;
    uint64_t line = tally->first_line[DGC_ROWS_COMMENTED_OUT];
    if (tally->count[DGC_ROWS_COMMENTED_OUT] == 0 || table->reader->options->text.comments) {
        return true;
    }
    if (tally->count[DGC_ROWS_WITH_MARKED_NAME] > 0) {
        return dgc_input_fail(text, line,
                              "this may be a comment or an edge, since a name on line %" PRIu64
                              " begins with # or %% too; pass `text.comments = \"none\"` or "
                              "`text.comments = \"#%%\"`",
                              tally->first_line[DGC_ROWS_WITH_MARKED_NAME]);
    }
    /* Among small integers, such a line is an edge that was commented out. */
    bool has_words = table->reader->collector->table.count > 0;
    dgc_input_tell(text, has_words ? DGC_WARNING : DGC_NOTE, line,
                   "%" PRIu64 " line(s) that could be edges are passed over as comments; "
                   "`text.comments = \"none\"` reads them",
                   tally->count[DGC_ROWS_COMMENTED_OUT]);
    return true;
}

static void report_weights(const dgc_table *table, const dgc_row_rules *rules, const preamble *said,
                           const dgc_row_tally *tally) {
    const dgc_reader *reader = table->reader;
    const uint64_t *count = tally->count;
    if (count[DGC_ROWS_WITH_IGNORED_ZERO] > 0 && rules->weight_is_guessed) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " edge(s) are left out for a 0 in column %zu; if that is no "
                       "weight, `columns = \"%zu,%zu\"` keeps them",
                       count[DGC_ROWS_WITH_IGNORED_ZERO], rules->weight + 1, rules->source + 1,
                       rules->target + 1);
    }
    if (count[DGC_ROWS_WEIGHTED] == 0 || rules->only_zeros) {
        dgc_reader_describe(reader,
                            dgc_reads_weights(reader->options) ? "no weights" : "weights not read");
        return;
    }
    if (!table->has_header || !rules->needs_weight) {
        dgc_reader_describe(reader, "weight in column %zu", rules->weight + 1);
    }
    if (rules->decimal == ',') {
        dgc_reader_describe(reader, "decimal commas");
    }
    if (count[DGC_ROWS_UNWEIGHTED] > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " of the %" PRIu64 " rows have no weight, and weigh 1",
                       count[DGC_ROWS_UNWEIGHTED], count[DGC_ROWS_ALL]);
    }
    if (count[DGC_ROWS_WITH_MORE_FIELDS] > 0 && !table->has_header && !reader->options->columns) {
        dgc_input_tell(reader->text, said->konect ? DGC_NOTE : DGC_WARNING,
                       tally->first_line[DGC_ROWS_WITH_MORE_FIELDS],
                       "column %zu is read as the weight, and later ones are ignored; `columns` "
                       "chooses others",
                       rules->weight + 1);
    }
}

static void report_rows(const dgc_reader *reader, const preamble *said,
                        const dgc_row_tally *tally) {
    const uint64_t *count = tally->count;
    dgc_reader_mention_undirected(reader, count[DGC_ROWS_UNDIRECTED]);
    dgc_reader_mention_missing(reader, tally->first_line[DGC_ROWS_WITH_MISSING_END],
                               count[DGC_ROWS_WITH_MISSING_END]);
    if (said->bipartite) {
        dgc_reader_describe(reader, "bipartite");
        dgc_input_tell(reader->text, DGC_NOTE, 0,
                       "KONECT marks this graph as bipartite, so its columns number different "
                       "vertices; edges go from L1, L2... to R1, R2...");
    }
    if (count[DGC_ROWS_REPEATING_HEADER] > 0 &&
        dgc_source_openings(reader->text->source)->parts == 0) {
        dgc_input_tell(reader->text, DGC_NOTE, tally->first_line[DGC_ROWS_REPEATING_HEADER],
                       "the header stands here again, and is passed over");
    }
    if (count[DGC_ROWS_WITH_BROKEN_NAME] > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, tally->first_line[DGC_ROWS_WITH_BROKEN_NAME],
                       "a quoted name runs over several lines; is a quote missing?");
    }
    if (said->edges > 0 && said->edges != count[DGC_ROWS_ALL]) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "its comments declare %" PRIu64 " edges, but it lists %" PRIu64, said->edges,
                       count[DGC_ROWS_ALL]);
    }
}

static dgc_spare_weight find_spare_attribute(const dgc_table *table, const dgc_row_rules *rules) {
    dgc_spare_weight spare = {0};
    for (size_t i = table->top; i < table->sample.count; i++) {
        dgc_field field = dgc_field_at(&table->sample.rows[i], rules->weight);
        dgc_field key;
        dgc_field value;
        for (const char *at = NULL;
             dgc_is_dictionary(field) && dgc_dictionary_next(field, &at, &key, &value);) {
            dgc_offer_weight(&spare, key, value);
        }
    }
    return spare;
}

static bool shares_a_field(const dgc_record *a, const dgc_record *b) {
    for (size_t i = 0; i < a->count * b->count; i++) {
        if (a->fields[i / b->count].length > 0 &&
            dgc_fields_equal(a->fields[i / b->count], b->fields[i % b->count])) {
            return true;
        }
    }
    return false;
}

/* A part with another header would be read with its columns mixed up. */
static bool check_parts(const dgc_table *table) {
    const dgc_input *text = table->reader->text;
    const dgc_part_openings *seen = dgc_source_openings(text->source);
    dgc_record rows[2] = {{0}, {0}};
    bool ok = true;
    for (size_t i = 0; ok && i < 2; i++) {
        const char *line = i == 0 ? seen->first_line : seen->other_line;
        ok = dgc_split(text->ctx, &table->dialect, line, line + strlen(line), true, &rows[i]);
    }
    if (ok && seen->other_part && rows[0].kind == DGC_RECORD_FIELDS &&
        rows[1].kind == DGC_RECORD_FIELDS &&
        (table->has_header || dgc_names_both_ends(dgc_roles_in(&rows[0]))) &&
        shares_a_field(&rows[0], &rows[1])) {
        ok = dgc_input_fail(text, 0, "%.300s has the header %s, but the first part has %s",
                            seen->other_part, dgc_show_record(&rows[1]).text,
                            dgc_show_record(&rows[0]).text);
    } else if (ok && !table->has_header && seen->parts > 1 && !seen->other_part &&
               rows[0].kind == DGC_RECORD_FIELDS &&
               table->reader->options->text.header == DGC_HEADER_AUTO) {
        dgc_input_tell(text, DGC_WARNING, 0,
                       "every part begins with %s, which is read as an edge; pass "
                       "`text.header = DGC_HEADER_YES` if it is a header",
                       dgc_show_record(&rows[0]).text);
    }
    dgc_record_release(&rows[0]);
    dgc_record_release(&rows[1]);
    return ok;
}

static bool read_rows(const dgc_table *table, const preamble *said, const dgc_row_rules *rules) {
    const dgc_reader *reader = table->reader;
    dgc_first_row first = dgc_remember_first_row(table, rules);
    dgc_spare_weight spare = find_spare_attribute(table, rules);
    dgc_row_tally tally;
    describe_rules(table, rules);
    dgc_sample_skip_to(reader->text, &table->sample, table->top + table->has_header);
    if (!dgc_read_edge_rows(reader, rules, &tally) || !check_parts(table) ||
        !report_comments(table, &tally)) {
        return false;
    }
    if (rules->doubt && reader->options->format == DGC_FORMAT_AUTO) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "each line is read as one edge, from column 1 to column 2; %s",
                       rules->doubt);
    }
    report_weights(table, rules, said, &tally);
    if (tally.count[DGC_ROWS_WEIGHTED] == 0) {
        dgc_mention_spare_weight(reader, &spare, "1,2");
    }
    report_rows(reader, said, &tally);
    bool ok = dgc_check_lone_first_row(reader, &first) && dgc_reader_name_vertices(reader);
    if (ok) {
        dgc_check_size_row(reader, &first, tally.count[DGC_ROWS_ALL]);
    }
    return ok;
}

static bool read_edges(const dgc_table *table, const preamble *said) {
    dgc_row_rules rules;
    bool ok = dgc_choose_columns(table, &rules);
    rules.symmetry = said->symmetric ? DGC_SYMMETRIC : DGC_DIRECTED;
    rules.two_mode = said->bipartite;
    ok = ok && read_rows(table, said, &rules);
    dgc_free(rules.header.data);
    return ok;
}

static bool read_sampled(dgc_table *table, const preamble *said) {
    const dgc_reader *reader = table->reader;
    dgc_format *format = &reader->graph->info.format;
    dgc_find_header(table);
    dgc_reader_describe(reader, "separated by %s",
                        dgc_separator_name(table->dialect.separator).text);
    if (table->top > 0) {
        dgc_reader_describe(reader, "%zu title row(s)", table->top);
        dgc_input_tell(reader->text, table->has_header ? DGC_NOTE : DGC_WARNING,
                       table->sample.rows[0].line, "%s%s is passed over as a title",
                       dgc_show_record(&table->sample.rows[0]).text,
                       table->top > 1 ? ", with the rows that follow it," : "");
    }
    bool dense = *format == DGC_FORMAT_DENSE;
    if (*format == DGC_FORMAT_AUTO && !said->konect && !reader->options->columns &&
        !dgc_looks_dense(table, &dense)) {
        return false;
    }
    *format = dense ? DGC_FORMAT_DENSE : DGC_FORMAT_EDGES;
    return dense ? dgc_read_dense(table) : read_edges(table, said);
}

bool dgc_read_table(dgc_reader *reader) {
    dgc_table table = {.reader = reader};
    preamble said = {0};
    read_preamble(reader->text, &said);
    bool ok = take_sample(&table) && read_sampled(&table, &said);
    dgc_sample_release(&table.sample);
    return ok;
}
