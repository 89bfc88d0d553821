#include "io/arrow/read_arrow.h"

#include "io/arrow/cells.h"
#include "io/ingest/name_checks.h"
#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/table/given_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    SAMPLE_ROWS = 256,
    SAMPLE_CELLS = 1 << 16,
    ROWS_A_POLL = 1 << 16
};

typedef struct arrow_table {
    const dgc_reader *reader;
    struct ArrowArrayStream *stream;
    struct ArrowSchema schema;
    struct ArrowArray batch;
    size_t width;
    dgc_arrow_type *types;
    dgc_row_rules rules;
    uint64_t row; /* among all the batches, from 0 */
    uint64_t missing;
    uint64_t undirected;
    uint64_t unweighted;
} arrow_table;

static bool check_call(const arrow_table *table, int code) {
    const char *reason = code ? table->stream->get_last_error(table->stream) : NULL;
    reason = reason ? reason : "it gives no reason";
    return code == 0 || dgc_fail(table->reader->ctx, DGC_ERROR_IO, "the Arrow stream failed: %.*s",
                                 (int)strcspn(reason, "\n"), reason);
}

static dgc_shown heading_of(const arrow_table *table, size_t column) {
    return dgc_show_field(dgc_field_of(table->schema.children[column]->name));
}

static dgc_cell cell_at(const arrow_table *table, size_t column, int64_t row) {
    const struct ArrowArray *batch = &table->batch;
    int64_t place = batch->offset + row;
    const uint8_t *valid =
        batch->null_count != 0 && batch->n_buffers > 0 ? batch->buffers[0] : NULL;
    return valid && !(valid[place / 8] >> place % 8 & 1)
               ? (dgc_cell){.kind = DGC_CELL_MISSING}
               : dgc_arrow_cell(&table->types[column], batch->children[column], place);
}

/* As a file would have it. A number is written into `buffer`. */
static dgc_field spell(dgc_cell cell, dgc_number_text *buffer) {
    switch (cell.kind) {
    case DGC_CELL_TEXT:
        return cell.text;
    case DGC_CELL_INTEGER:
        (void)snprintf(buffer->text, sizeof buffer->text, "%" PRId64, cell.integer);
        break;
    case DGC_CELL_LARGE:
        (void)snprintf(buffer->text, sizeof buffer->text, "%" PRIu64, cell.large);
        break;
    case DGC_CELL_REAL:
        *buffer = dgc_format_double(cell.real);
        break;
    default:
        return dgc_field_of("");
    }
    return dgc_field_of(buffer->text);
}

/* pandas stores an index that has no name under this one. */
static dgc_field heading_for_choice(const char *name) {
    return dgc_field_of(name && dgc_begins(name, "__index_level_") ? "" : name);
}

static bool choose_columns(arrow_table *table) {
    size_t width = table->width;
    size_t rows = SAMPLE_CELLS / width < SAMPLE_ROWS ? SAMPLE_CELLS / width + 1 : SAMPLE_ROWS;
    rows = (uint64_t)table->batch.length < rows ? (size_t)table->batch.length : rows;
    dgc_pool pool = dgc_pool_open(table->reader->ctx);
    dgc_field *fields = dgc_take(&pool, (rows + 1) * width, sizeof *fields);
    dgc_number_text *numbers = dgc_take(&pool, rows * width, sizeof *numbers);
    for (size_t j = 0; pool.ok && j < width; j++) {
        fields[j] = heading_for_choice(table->schema.children[j]->name);
        for (size_t i = 0; i < rows; i++) {
            dgc_cell cell = cell_at(table, j, (int64_t)i);
            fields[(i + 1) * width + j] = cell.kind == DGC_CELL_OTHER
                                              ? dgc_field_of(table->schema.children[j]->format)
                                              : spell(cell, &numbers[i * width + j]);
        }
    }
    bool ok = pool.ok &&
              dgc_choose_given_columns(
                  table->reader, &(dgc_given_table){fields, width, rows + 1, .has_header = true},
                  &table->rules);
    dgc_pool_close(&pool);
    return ok;
}

static bool fail_in_cell(const arrow_table *table, size_t column, const char *role, dgc_cell cell,
                         const char *fault) {
    dgc_number_text buffer;
    if (cell.kind == DGC_CELL_OTHER) {
        return dgc_input_fail(
            table->reader->text, 0,
            "the column %s has the Arrow type %s, which cannot be a %s; cast it "
            "to integers, floats or text, or see `columns`",
            heading_of(table, column).text,
            dgc_show_field(dgc_field_of(table->schema.children[column]->format)).text, role);
    }
    if (cell.kind == DGC_CELL_MISSING || (cell.kind == DGC_CELL_TEXT && cell.text.length == 0)) {
        return dgc_input_fail(table->reader->text, 0,
                              "row %" PRIu64 " lacks its %s: the value in the column %s is missing "
                              "(null, NaN or empty); drop such rows, or fill them in",
                              table->row, role, heading_of(table, column).text);
    }
    return dgc_input_fail(table->reader->text, 0,
                          "the %s %s in row %" PRIu64 " of the column %s %s", role,
                          dgc_show_field(spell(cell, &buffer)).text, table->row,
                          heading_of(table, column).text, fault);
}

typedef struct end {
    dgc_name name;
    bool is_missing; /* a text such as NA among numbers */
    dgc_name_buffer digits;
    dgc_number_text number;
} end;

static bool take_end(const arrow_table *table, size_t column, int64_t row, end *found) {
    const char *role = column == table->rules.source ? "source" : "target";
    dgc_cell cell = cell_at(table, column, row);
    found->is_missing = false;
    if (cell.kind == DGC_CELL_REAL) {
        const dgc_arrow_type *type = &table->types[column];
        if (!(fabs(cell.real) <
              dgc_exact_bound(type->layout == DGC_ARROW_FLOAT ? type->size : 8))) {
            return fail_in_cell(table, column, role, cell, DGC_ROUNDED_ID);
        }
        if (cell.real == floor(cell.real)) {
            cell = (dgc_cell){.kind = DGC_CELL_INTEGER, .integer = (int64_t)cell.real};
        }
    }
    if (cell.kind == DGC_CELL_INTEGER) {
        found->name = dgc_name_of_integer(cell.integer, &found->digits);
        return true;
    }
    dgc_field text = spell(cell, &found->number);
    if (text.length == 0 || text.length > DGC_MAX_NAME ||
        dgc_utf8_fault(text.text, text.length) < text.length) {
        return fail_in_cell(table, column, role, cell,
                            "is not UTF-8 without zeros, of at most 65535 bytes");
    }
    found->name = dgc_name_of(text.text, text.length);
    found->is_missing = table->rules.numeric_ends && dgc_is_missing_number(text.text, text.length);
    return true;
}

static bool take_weight(arrow_table *table, int64_t row, double *weight) {
    const dgc_row_rules *rules = &table->rules;
    *weight = 1;
    if (rules->weight == DGC_NO_COLUMN) {
        return true;
    }
    dgc_cell cell = cell_at(table, rules->weight, row);
    if (cell.kind == DGC_CELL_INTEGER || cell.kind == DGC_CELL_LARGE ||
        cell.kind == DGC_CELL_REAL) {
        *weight = cell.kind == DGC_CELL_REAL    ? cell.real
                  : cell.kind == DGC_CELL_LARGE ? (double)cell.large
                                                : (double)cell.integer;
        return dgc_reader_check_weight(table->reader, "row", table->row, weight);
    }
    if (rules->only_zeros) {
        *weight = cell.kind != DGC_CELL_TEXT || !dgc_field_is_zero(cell.text);
        return true;
    }
    if (cell.kind == DGC_CELL_MISSING && !rules->needs_weight) { /* the first rows had none */
        table->unweighted++;
        return true;
    }
    const char *fault =
        cell.kind != DGC_CELL_TEXT
            ? ""
            : dgc_weight_fault(cell.text, rules->decimal,
                               dgc_refuses_negative(table->reader->options), weight);
    return !fault || fail_in_cell(table, rules->weight, "weight", cell, fault);
}

static bool is_undirected(const arrow_table *table, int64_t row) {
    if (table->rules.kind == DGC_NO_COLUMN) {
        return false;
    }
    dgc_cell cell = cell_at(table, table->rules.kind, row);
    return cell.kind == DGC_CELL_TEXT &&
           dgc_field_is_any(cell.text, DGC_WORDS("undirected", "mutual"));
}

static bool take_row(arrow_table *table, int64_t row) {
    end ends[2];
    double weight = 1;
    if (!take_end(table, table->rules.source, row, &ends[0]) ||
        !take_end(table, table->rules.target, row, &ends[1])) {
        return false;
    }
    if (ends[0].is_missing || ends[1].is_missing) {
        table->missing++;
        return true;
    }
    bool both_ways = is_undirected(table, row);
    table->undirected += both_ways;
    return take_weight(table, row, &weight) &&
           dgc_reader_add_named(table->reader, ends[0].name, ends[1].name, weight) &&
           (!both_ways || dgc_reader_add_named(table->reader, ends[1].name, ends[0].name, weight));
}

static bool check_batch(const arrow_table *table) {
    const struct ArrowArray *batch = &table->batch;
    bool fits = batch->n_children == table->schema.n_children && batch->offset >= 0;
    for (size_t j = 0; fits && j < table->width; j++) {
        fits = dgc_arrow_fits(table->types[j], batch->children[j], batch->offset + batch->length);
    }
    return fits || dgc_input_fail(table->reader->text, 0, "a batch does not fit the Arrow schema");
}

static bool take_batch(arrow_table *table) {
    bool ok = check_batch(table) && (table->row > 0 || choose_columns(table));
    for (int64_t row = 0; ok && row < table->batch.length; row++, table->row++) {
        ok = (table->row % ROWS_A_POLL != 0 || dgc_keep_going(table->reader->ctx)) &&
             take_row(table, row);
    }
    return ok;
}

static bool read_schema(arrow_table *table) {
    const struct ArrowSchema *schema = &table->schema;
    if (!check_call(table, table->stream->get_schema(table->stream, &table->schema))) {
        table->schema.release = NULL;
        return false;
    }
    if (strcmp(schema->format, "+s") != 0 || schema->n_children < 2) {
        return dgc_input_fail(table->reader->text, 0,
                              "an edge table needs a column of sources and one of targets");
    }
    table->width = (size_t)schema->n_children;
    table->types = dgc_alloc(table->reader->ctx, table->width, sizeof *table->types);
    for (size_t j = 0; table->types && j < table->width; j++) {
        table->types[j] = dgc_arrow_type_of(schema->children[j]);
    }
    return table->types != NULL;
}

static bool read_batches(arrow_table *table) {
    struct ArrowArray *batch = &table->batch;
    bool ok = true;
    while (ok && (ok = check_call(table, table->stream->get_next(table->stream, batch))) &&
           batch->release) {
        ok = batch->length <= 0 || take_batch(table);
        batch->release(batch);
    }
    return ok && (table->row > table->missing ||
                  dgc_input_fail(table->reader->text, 0,
                                 "it lists no edges; a graph needs a row for each edge"));
}

static void describe(const arrow_table *table) {
    const dgc_row_rules *rules = &table->rules;
    const dgc_reader *reader = table->reader;
    dgc_reader_describe(reader, "Arrow; source in %s; target in %s",
                        heading_of(table, rules->source).text,
                        heading_of(table, rules->target).text);
    if (rules->weight != DGC_NO_COLUMN && !rules->only_zeros) {
        dgc_reader_describe(reader, "weight in %s", heading_of(table, rules->weight).text);
    }
    if (table->unweighted > 0 && table->unweighted < table->row - table->missing) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " of the %" PRIu64 " rows have no weight, and weigh 1",
                       table->unweighted, table->row);
    }
    dgc_reader_mention_undirected(reader, table->undirected);
    dgc_reader_mention_missing(reader, 0, table->missing);
}

bool dgc_read_arrow(dgc_context *ctx, struct ArrowArrayStream *stream,
                    const dgc_graph_options *options, dgc_graph *graph) {
    dgc_input text = dgc_input_without_text(ctx, DGC_GIVEN_TABLE_NAME, NULL);
    dgc_collector collector = {.ctx = ctx, .name = text.name, .store = {.ctx = ctx}};
    dgc_reader reader = {ctx, options, &text, &collector, graph};
    arrow_table table = {.reader = &reader, .stream = stream};
    bool ok = read_schema(&table) && read_batches(&table);
    if (ok) {
        describe(&table);
    }
    ok = ok && dgc_collector_flush(&collector) && dgc_reader_name_vertices(&reader);
    graph->info.format = DGC_FORMAT_EDGES;
    graph->info.listed = collector.store.count;
    graph->csr.rows = graph->vertices;
    ok = ok && dgc_store_build_rows(&collector.store, options, &graph->csr, &graph->info) &&
         dgc_graph_settle(ctx, graph, options);
    if (table.schema.release) {
        table.schema.release(&table.schema);
    }
    dgc_free(table.types);
    dgc_collector_release(&collector);
    return ok;
}
