/* Adjacency matrices, with an edge from row to column, and names above, beside, both or neither. */
#include "io/lexical/number.h"
#include "io/table/layout.h"

/* Cells are first held by row and column number, since a later row may give a column its name. */
typedef struct matrix {
    const dgc_reader *reader;
    dgc_matrix_shape shape;
    char decimal;
    uint32_t *column_keys;
    uint32_t *row_keys;
    bool *row_seen;       /* by id */
    bool ignores_heading; /* the columns take the rows' names, in order */
    dgc_batch cells;
} matrix;

/* R calls unnamed columns V1, V2... or X1, X2... */
static bool is_generic(const dgc_record *heading, size_t corner) {
    for (size_t i = corner; i < heading->count; i++) {
        dgc_field name = heading->fields[i];
        uint64_t number = 0;
        if (name.length < 2 || !strchr("VX", name.text[0]) ||
            !dgc_parse_count(name.text + 1, name.length - 1, &number) || number != i - corner + 1) {
            return false;
        }
    }
    return true;
}

static size_t skip_punctuation(dgc_field name, size_t at) {
    while (at < name.length && !dgc_is_letter(name.text[at]) && !dgc_is_digit(name.text[at]) &&
           !(name.text[at] & 0x80)) {
        at++;
    }
    return at;
}

/* R turns a column "2 sea-grass" into "X2.sea.grass". */
static bool resembles(dgc_field column, dgc_field row) {
    size_t i = skip_punctuation(column, column.length > 0 && column.text[0] == 'X' &&
                                            row.length > 0 && !dgc_is_letter(row.text[0]));
    size_t j = skip_punctuation(row, 0);
    while (i < column.length && j < row.length &&
           dgc_lower(column.text[i]) == dgc_lower(row.text[j])) {
        i = skip_punctuation(column, i + 1);
        j = skip_punctuation(row, j + 1);
    }
    return i == column.length && j == row.length;
}

/* Whether the heading only spells the rows' names in another way, in their order. */
static bool respells_rows(const dgc_sample *sample, dgc_matrix_shape form) {
    bool differs = false;
    for (size_t i = 0; form.first_row + i < sample->count; i++) {
        dgc_field column = dgc_field_at(form.heading, form.corner + i);
        dgc_field row = sample->rows[form.first_row + i].fields[0];
        if (!resembles(column, row)) {
            return false;
        }
        differs = differs || !dgc_fields_equal(column, row);
    }
    return differs;
}

static bool take_heading(matrix *job, const dgc_sample *sample) {
    const dgc_record *heading = job->shape.heading;
    job->ignores_heading = job->shape.row_names && (is_generic(heading, job->shape.corner) ||
                                                    respells_rows(sample, job->shape));
    for (size_t j = 0; j < job->shape.size && !job->ignores_heading; j++) {
        dgc_field name = heading->fields[j + job->shape.corner];
        uint32_t id = 0;
        if (!dgc_reader_intern(job->reader, heading->line, name, &id)) {
            return false;
        }
        job->column_keys[j] = DGC_TABLE_KEY + id;
        if (id != j) {
            return dgc_input_fail(job->reader->text, heading->line, "the name %s stands twice",
                                  dgc_show_field(name).text);
        }
    }
    return true;
}

static bool take_row_name(matrix *job, const dgc_record *row, size_t i) {
    const dgc_reader *reader = job->reader;
    dgc_field name = row->fields[0];
    bool matches_columns = job->shape.heading && !job->ignores_heading;
    uint32_t id = 0;
    if (!dgc_reader_intern(reader, row->line, name, &id)) {
        return false;
    }
    if (matches_columns && id >= job->shape.size) {
        return dgc_input_fail(reader->text, row->line,
                              "no column is called %s, as this row is; if the columns are in the "
                              "rows' order, pass over their names with `text.skip`",
                              dgc_show_field(name).text);
    }
    if (job->row_seen[id]) {
        return dgc_input_fail(reader->text, row->line, "a second row is called %s",
                              dgc_show_field(name).text);
    }
    job->row_seen[id] = true;
    job->row_keys[i] = DGC_TABLE_KEY + id;
    if (!matches_columns) {
        job->column_keys[i] = job->row_keys[i];
    }
    return true;
}

static bool take_cell(matrix *job, uint64_t line, dgc_field cell, size_t i, size_t j) {
    const dgc_reader *reader = job->reader;
    if (cell.length == 0 || (cell.length == 1 && cell.text[0] == '0') ||
        (job->row_keys[i] == job->column_keys[j] && dgc_is_blank_cell(cell))) {
        return true;
    }
    double weight = 0;
    const char *fault =
        dgc_weight_fault(cell, job->decimal, dgc_refuses_negative(reader->options), &weight);
    if (fault) {
        return dgc_input_fail(reader->text, line, "the weight %s in the matrix's column %zu %s",
                              dgc_show_field(cell).text, j + 1, fault);
    }
    return weight == 0 || dgc_batch_add_keys(reader->ctx, &job->cells, (uint32_t)i, (uint32_t)j,
                                             dgc_reads_weights(reader->options) ? weight : 1);
}

static bool hand_over_cells(matrix *job) {
    dgc_batch *cells = &job->cells;
    bool ok =
        dgc_check_read_budget(job->reader->collector, 24 * (uint64_t)cells->capacity, "the matrix");
    for (size_t e = 0; ok && e < cells->count; e++) {
        ok = dgc_collector_add(job->reader->collector, job->row_keys[cells->sources[e]],
                               job->column_keys[cells->targets[e]], cells->weights[e]);
    }
    dgc_batch_clear(cells);
    return ok;
}

static bool take_row(matrix *job, const dgc_record *row, size_t i) {
    const dgc_matrix_shape *form = &job->shape;
    size_t width = form->size + form->row_names;
    if (i == form->size) {
        return dgc_input_fail(job->reader->text, row->line,
                              "the matrix has %zu columns, so the row %s is one too many",
                              form->size, dgc_show_record(row).text);
    }
    if (row->count > width || row->width < width) {
        return dgc_input_fail(job->reader->text, row->line,
                              "the row %s has %zu fields, where the matrix has %zu",
                              dgc_show_record(row).text, row->count, width);
    }
    job->row_keys[i] = job->column_keys[i];
    bool ok = !form->row_names || take_row_name(job, row, i);
    for (size_t j = 0; ok && j < form->size; j++) {
        ok = take_cell(job, row->line, dgc_field_at(row, j + form->row_names), i, j);
    }
    bool columns_known = !form->row_names || (form->heading && !job->ignores_heading);
    return ok && ((!columns_known && i + 1 < form->size) || hand_over_cells(job));
}

static bool take_rows(matrix *job, const dgc_dialect *dialect) {
    dgc_input *text = job->reader->text;
    dgc_record row = {0};
    size_t rows = 0;
    bool ok = true;
    while (ok && (ok = dgc_next_record(text, dialect, &row)) && row.kind == DGC_RECORD_FIELDS) {
        ok = take_row(job, &row, rows++);
    }
    dgc_record_release(&row);
    return ok &&
           (rows == job->shape.size ||
            dgc_input_fail(text, text->line, "the matrix has %zu columns, but ends after %zu rows",
                           job->shape.size, rows));
}

static void describe(const dgc_reader *reader, dgc_matrix_shape form) {
    if (!form.heading && form.size <= DGC_MOST_EDGE_COLUMNS &&
        reader->options->format != DGC_FORMAT_DENSE) {
        dgc_input_tell(reader->text, DGC_NOTE, 0,
                       "it is square, and is read as an adjacency matrix; if it lists edges, pass "
                       "`format = DGC_FORMAT_EDGES`");
    }
    dgc_reader_describe(reader, "an edge goes from row to column");
    dgc_reader_describe(reader, form.heading && form.row_names ? "names above and beside"
                                : form.heading                 ? "names above"
                                : form.row_names               ? "names beside"
                                                               : "vertices numbered from 0");
}

bool dgc_read_dense(const dgc_table *table) {
    const dgc_reader *reader = table->reader;
    if (table->top == table->sample.count) {
        return dgc_input_fail(reader->text, 0, "it has no well-formed row of a matrix");
    }
    dgc_matrix_shape form = dgc_find_matrix_shape(table);
    matrix job = {.reader = reader, .shape = form};
    job.decimal = dgc_sample_decimal_mark(&table->sample, form.first_row, form.row_names, SIZE_MAX,
                                          &reader->options->text, table->dialect.separator);
    dgc_pool pool = dgc_pool_open(reader->ctx);
    job.column_keys = dgc_take(&pool, form.size, sizeof *job.column_keys);
    job.row_keys = dgc_take(&pool, form.size, sizeof *job.row_keys);
    job.row_seen = dgc_take_zero(&pool, form.size, sizeof *job.row_seen);
    for (size_t j = 0; pool.ok && j < form.size; j++) {
        job.column_keys[j] = (uint32_t)j;
    }
    bool ok = pool.ok && (!form.heading || take_heading(&job, &table->sample));
    if (ok) {
        describe(reader, form);
        dgc_sample_skip_to(reader->text, &table->sample, form.first_row);
        reader->graph->vertices = (uint32_t)form.size;
        ok = take_rows(&job, &table->dialect) && dgc_collector_flush(reader->collector) &&
             (!(form.heading || form.row_names) ||
              dgc_collector_name_vertices(reader->collector, &reader->graph->names,
                                          &reader->graph->vertices, NULL));
    }
    dgc_batch_release(&job.cells);
    dgc_pool_close(&pool);
    return ok;
}
