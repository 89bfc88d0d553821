#include "io/table/read_table.h"

#include "io/lexical/number.h"
#include "io/table/layout.h"

#include <inttypes.h>

enum {
    SAMPLE_ROWS = 512
};

/* What the comments at the top say about the graph. */
typedef struct preamble {
    bool konect;
    bool symmetric;
    uint64_t edges; /* as SNAP declares them, or 0 */
} preamble;

static bool read_preamble(const dgc_input *text, preamble *said) {
    const char *first = text->data + strspn(text->data, "% ");
    if (text->data[0] == '%') {
        said->symmetric = strncmp(first, "sym ", 4) == 0;
        said->konect = said->symmetric || strncmp(first, "asym ", 5) == 0;
        if (strncmp(first, "bip ", 4) == 0) {
            return dgc_input_fail(
                text, text->line,
                "KONECT marks this graph as bipartite, so equal numbers in its "
                "two columns are different vertices; `text.skip = 1` reads them as one");
        }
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
    return true;
}

static bool is_marked(dgc_field field, const char *comments) {
    return field.length > 1 && !field.quoted && strchr(comments, field.text[0]);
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

static void report_weights(const dgc_table *table, const dgc_row_rules *rules,
                           const dgc_row_tally *tally) {
    const dgc_reader *reader = table->reader;
    const uint64_t *count = tally->count;
    if (count[DGC_ROWS_WEIGHTED] == 0) {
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
        dgc_input_tell(reader->text, DGC_NOTE, tally->first_line[DGC_ROWS_WITH_MORE_FIELDS],
                       "column %zu is read as the weight, and later ones are ignored; `columns` "
                       "chooses others",
                       rules->weight + 1);
    }
}

static void report_rows(const dgc_reader *reader, const preamble *said,
                        const dgc_row_tally *tally) {
    const uint64_t *count = tally->count;
    dgc_reader_mention_undirected(reader, count[DGC_ROWS_UNDIRECTED]);
    if (count[DGC_ROWS_REPEATING_HEADER] > 0) {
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

/* Names are text, so 7.0 is not 7, and NA is a vertex. Among integers, that is seldom meant. */
static void report_odd_names(const dgc_reader *reader) {
    const dgc_graph *graph = reader->graph;
    size_t others = 0;
    dgc_field odd = {0};
    for (size_t v = 0; graph->names.text && v < graph->vertices; v++) {
        dgc_name name = dgc_names_at(&graph->names, v, NULL);
        dgc_field field = {.text = name.text, .length = name.length};
        if (!dgc_field_is_integer(field) && others++ == 0) {
            odd = field;
        }
    }
    /* A stray header gives two such names, and gaps in the data seldom reach one in a hundred. */
    bool few = others <= 2 + graph->vertices / 100 && 2 * others < graph->vertices;
    if (others > 0 && others < graph->vertices && (few || dgc_field_is_number(odd))) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%zu of the names are integers, but %s is not; it is a vertex of its own",
                       graph->vertices - others, dgc_show_field(odd).text);
    }
}

static bool read_edges(const dgc_table *table, const preamble *said) {
    const dgc_reader *reader = table->reader;
    dgc_row_rules rules;
    dgc_row_tally tally;
    bool ok = dgc_choose_columns(table, &rules);
    if (ok) {
        rules.symmetry = said->symmetric ? DGC_SYMMETRIC : DGC_DIRECTED;
        describe_rules(table, &rules);
        dgc_sample_skip_to(reader->text, &table->sample, table->top + table->has_header);
        ok = dgc_read_edge_rows(reader, &rules, &tally) && report_comments(table, &tally);
    }
    if (ok) {
        report_weights(table, &rules, &tally);
        report_rows(reader, said, &tally);
    }
    dgc_free(rules.header.data);
    ok = ok && dgc_collector_name_vertices(reader->collector, &reader->graph->names,
                                           &reader->graph->vertices, NULL);
    if (ok) {
        report_odd_names(reader);
    }
    return ok;
}

static bool read_sampled(dgc_table *table) {
    const dgc_reader *reader = table->reader;
    dgc_format *format = &reader->graph->info.format;
    preamble said = {0};
    if (!read_preamble(reader->text, &said)) {
        return false;
    }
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
    if (*format == DGC_FORMAT_AUTO && !said.konect && !reader->options->columns &&
        !dgc_looks_dense(table, &dense)) {
        return false;
    }
    *format = dense ? DGC_FORMAT_DENSE : DGC_FORMAT_EDGES;
    return dense ? dgc_read_dense(table) : read_edges(table, &said);
}

bool dgc_read_table(dgc_reader *reader) {
    dgc_table table = {.reader = reader};
    bool ok = take_sample(&table) && read_sampled(&table);
    dgc_sample_release(&table.sample);
    return ok;
}
