/* Adjacency matrices, with an edge from row to column, and names above, beside, both or neither. */
#include "io/lexical/number.h"
#include "io/table/layout.h"
#include "io/table/margins.h"

#include <inttypes.h>

enum {
    /* Under a budget, past this many cells only a margin that is named as one is worth the memory
     * to find. */
    MOST_CELLS_HELD = 1 << 18,
    MOST_NAMES_COMPARED = 512
};

/* A row or a column. */
typedef struct line {
    size_t name; /* where it starts in its side's `text` */
    uint32_t key;
    bool has_key;
    bool is_matched; /* the other side has its name too */
} line;

/* The rows or the columns. A name becomes a vertex only once it is known not to be a margin's. */
typedef struct side {
    line *lines;
    size_t count;
    size_t capacity;
    dgc_bytes text;
    dgc_name_table places;
} side;

/* Cells are first held by row and column number, since a later row may give a column its name. */
typedef struct matrix {
    const dgc_reader *reader;
    dgc_matrix_shape shape;
    char decimal;
    side rows;
    side columns;
    bool by_name;      /* both sides have names of their own; else it is square, in one order */
    bool names_margin; /* some row or column does */
    bool is_whole;     /* no cell has been handed over */
    uint64_t missing_cells;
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

static dgc_field name_at(const side *lines, size_t index) {
    return dgc_field_of(lines->text.data + lines->lines[index].name);
}

static bool add_line(matrix *job, side *lines, uint64_t file_line, dgc_field name) {
    const dgc_reader *reader = job->reader;
    uint32_t place = 0;
    if (!dgc_reader_check_name(reader, file_line, name) ||
        !dgc_grow(reader->ctx, &lines->lines, &lines->capacity, lines->count + 1, sizeof(line)) ||
        !dgc_name_table_intern(reader->ctx, &lines->places, dgc_name_of(name.text, name.length),
                               &place)) {
        return false;
    }
    if (place < lines->count) {
        return dgc_input_fail(reader->text, file_line, "a second %s is called %s",
                              lines == &job->rows ? "row" : "column", dgc_show_field(name).text);
    }
    lines->lines[lines->count++] = (line){.name = lines->text.size};
    job->names_margin = job->names_margin || dgc_is_margin_name(name);
    return dgc_bytes_append(reader->ctx, &lines->text, name.text, name.length) &&
           dgc_bytes_append(reader->ctx, &lines->text, "", 1);
}

static void release_side(side *lines) {
    dgc_free(lines->lines);
    dgc_free(lines->text.data);
    dgc_name_table_release(&lines->places);
}

/* A side with no names takes the other's. */
static side *namer_of(matrix *job, side *lines) {
    return job->by_name ? lines : job->shape.row_names ? &job->rows : &job->columns;
}

static bool find_key(matrix *job, side *lines, uint32_t index, uint32_t *key) {
    *key = index;
    if (!job->shape.heading && !job->shape.row_names) {
        return true;
    }
    lines = namer_of(job, lines);
    line *named = &lines->lines[index];
    if (!named->has_key) {
        named->has_key = dgc_reader_intern(job->reader, 0, name_at(lines, index), &named->key);
    }
    *key = DGC_TABLE_KEY + named->key;
    return named->has_key;
}

static bool take_heading(matrix *job, const dgc_sample *sample) {
    const dgc_record *heading = job->shape.heading;
    bool is_ignored = job->shape.row_names &&
                      (is_generic(heading, job->shape.corner) || respells_rows(sample, job->shape));
    job->by_name = job->shape.row_names && !is_ignored;
    bool ok = true;
    for (size_t j = 0; ok && j < job->shape.size && !is_ignored; j++) {
        ok = add_line(job, &job->columns, heading->line, heading->fields[j + job->shape.corner]);
    }
    return ok;
}

static bool take_cell(matrix *job, uint64_t file_line, dgc_field cell, size_t i, size_t j,
                      bool is_loop) {
    const dgc_reader *reader = job->reader;
    if (cell.length == 0 || (cell.length == 1 && cell.text[0] == '0')) {
        return true;
    }
    if (!dgc_is_digit(cell.text[0]) && (is_loop || job->by_name) && dgc_is_blank_cell(cell)) {
        job->missing_cells += !is_loop;
        return true;
    }
    double weight = 0;
    const char *fault =
        dgc_weight_fault(cell, job->decimal, dgc_refuses_negative(reader->options), &weight);
    if (fault) {
        return dgc_input_fail(reader->text, file_line,
                              "the weight %s in the matrix's column %zu %s",
                              dgc_show_field(cell).text, j + 1, fault);
    }
    return weight == 0 ||
           dgc_batch_add_keys(reader->ctx, &job->cells, (uint32_t)i, (uint32_t)j, weight);
}

static bool hand_over_cells(matrix *job, dgc_margins margins) {
    const dgc_reader *reader = job->reader;
    dgc_batch *cells = &job->cells;
    bool ok = true;
    for (size_t e = 0; ok && e < cells->count; e++) {
        uint32_t keys[2];
        ok = cells->sources[e] == margins.row || cells->targets[e] == margins.column ||
             (find_key(job, &job->rows, cells->sources[e], &keys[0]) &&
              find_key(job, &job->columns, cells->targets[e], &keys[1]) &&
              dgc_collector_add(reader->collector, keys[0], keys[1],
                                dgc_reads_weights(reader->options) ? cells->weights[e] : 1));
    }
    dgc_batch_clear(cells);
    job->is_whole = false;
    return ok;
}

static bool must_hold_cells(const matrix *job) {
    if (job->shape.row_names && !job->by_name) {
        return true;
    }
    return (job->shape.heading || job->shape.row_names) && job->is_whole &&
           (!job->reader->collector->budget || job->names_margin ||
            job->cells.count < MOST_CELLS_HELD);
}

/* pandas writes the ids of one side as 2.0 once their column has had a gap. */
static dgc_field as_columns_spell(const matrix *job, dgc_field name) {
    const dgc_name_table *columns = &job->columns.places;
    char other[32];
    if (name.length == 0 || name.length + 2 >= sizeof other || !dgc_is_digit(name.text[0]) ||
        dgc_name_table_find(columns, dgc_name_of(name.text, name.length)) != DGC_NO_ID) {
        return name;
    }
    bool has_point = name.length > 2 && memcmp(name.text + name.length - 2, ".0", 2) == 0;
    memcpy(other, name.text, name.length);
    memcpy(other + name.length, ".0", sizeof ".0");
    size_t length = has_point ? name.length - 2 : name.length + 2;
    uint32_t place = dgc_name_table_find(columns, dgc_name_of(other, length));
    return place == DGC_NO_ID ? name : name_at(&job->columns, place);
}

static bool take_row(matrix *job, const dgc_record *row, size_t i) {
    const dgc_matrix_shape *form = &job->shape;
    size_t width = form->size + form->row_names;
    if (i == form->size && !job->by_name) {
        return dgc_input_fail(job->reader->text, row->line,
                              "the matrix has %zu columns, so the row %s is one too many",
                              form->size, dgc_show_record(row).text);
    }
    if (row->count > width || row->width < width) {
        return dgc_input_fail(job->reader->text, row->line,
                              "the row %s has %zu fields, where the matrix has %zu",
                              dgc_show_record(row).text, row->count, width);
    }
    dgc_field name = job->by_name ? as_columns_spell(job, row->fields[0]) : row->fields[0];
    bool ok = !form->row_names || add_line(job, &job->rows, row->line, name);
    size_t loop = i;
    if (ok && job->by_name) {
        loop = dgc_name_table_find(&job->columns.places, dgc_name_of(name.text, name.length));
        if (loop != DGC_NO_ID) {
            job->rows.lines[i].is_matched = job->columns.lines[loop].is_matched = true;
        }
    }
    for (size_t j = 0; ok && j < form->size; j++) {
        ok = take_cell(job, row->line, dgc_field_at(row, j + form->row_names), i, j, j == loop);
    }
    return ok &&
           dgc_check_read_budget(job->reader->collector, 24 * (uint64_t)job->cells.capacity,
                                 "the matrix") &&
           (must_hold_cells(job) || hand_over_cells(job, DGC_NO_MARGINS));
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
           (rows == job->shape.size || (job->by_name && rows > 0) ||
            dgc_input_fail(text, text->line, "the matrix has %zu columns, but ends after %zu rows",
                           job->shape.size, rows));
}

/* The last line of a side that is named as a margin. */
static uint32_t find_margin_name(const side *lines) {
    size_t index = lines->count;
    while (index > 0 && !dgc_is_margin_name(name_at(lines, index - 1))) {
        index--;
    }
    return index > 0 ? (uint32_t)index - 1 : DGC_NO_ID;
}

static void mention_margin(const matrix *job, const char *kind, const side *lines, uint32_t named,
                           uint32_t found) {
    if (found != DGC_NO_ID) {
        dgc_input_tell(job->reader->text, DGC_WARNING, 0,
                       "the %s %s sums up the others, so it is left out", kind,
                       dgc_show_field(name_at(lines, found)).text);
    } else if (named != DGC_NO_ID) {
        dgc_input_tell(job->reader->text, DGC_WARNING, 0,
                       "the %s %s is read as a vertex; if it sums up the others, remove it", kind,
                       dgc_show_field(name_at(lines, named)).text);
    }
}

static bool find_margins(matrix *job, dgc_margins *found) {
    const side *rows = namer_of(job, &job->rows);
    const side *columns = namer_of(job, &job->columns);
    dgc_margins named = {find_margin_name(rows), find_margin_name(columns)};
    *found = DGC_NO_MARGINS;
    if (job->is_whole && rows->count > 0 &&
        !dgc_find_margins(job->reader->ctx, &job->cells, rows->count, columns->count, named,
                          found)) {
        return false;
    }
    mention_margin(job, "row", rows, named.row, found->row);
    mention_margin(job, "column", columns, named.column, found->column);
    return true;
}

static bool name_lines(matrix *job, side *lines, uint32_t margin) {
    bool ok = true;
    for (uint32_t i = 0, key = 0; ok && i < namer_of(job, lines)->count; i++) {
        ok = i == margin || find_key(job, lines, i, &key);
    }
    return ok;
}

typedef struct strays {
    size_t lines; /* of the side, without its margin */
    size_t count;
    uint32_t first[MOST_NAMES_COMPARED];
} strays;

static strays find_strays(const side *lines, uint32_t margin) {
    strays found = {.lines = lines->count - (margin != DGC_NO_ID)};
    for (uint32_t i = 0; i < lines->count; i++) {
        if (i != margin && !lines->lines[i].is_matched && found.count++ < MOST_NAMES_COMPARED) {
            found.first[found.count - 1] = i;
        }
    }
    return found;
}

static bool is_respelling(dgc_field column, dgc_field row) {
    double values[2];
    bool are_numbers = dgc_parse_number(column.text, column.length, 0, &values[0]) == DGC_NUMBER &&
                       dgc_parse_number(row.text, row.length, 0, &values[1]) == DGC_NUMBER;
    return are_numbers ? values[0] == values[1] && values[0] < dgc_exact_bound(sizeof *values)
                       : resembles(column, row);
}

/* A row and a column that differ only in spelling are probably one vertex. */
static bool mention_respelling(const matrix *job, const strays *rows, const strays *columns) {
    for (size_t i = 0; i < rows->count && i < MOST_NAMES_COMPARED; i++) {
        dgc_field row = name_at(&job->rows, rows->first[i]);
        for (size_t j = 0; j < columns->count && j < MOST_NAMES_COMPARED; j++) {
            dgc_field column = name_at(&job->columns, columns->first[j]);
            if (is_respelling(column, row)) {
                dgc_input_tell(job->reader->text, DGC_WARNING, 0,
                               "the row %s and the column %s are read as two vertices; if they are "
                               "one, spell them alike",
                               dgc_show_field(row).text, dgc_show_field(column).text);
                return true;
            }
        }
    }
    return false;
}

static void mention_sides(const matrix *job, dgc_margins margins) {
    const dgc_input *text = job->reader->text;
    strays rows = find_strays(&job->rows, margins.row);
    strays columns = find_strays(&job->columns, margins.column);
    if (rows.count + columns.count == 0 || mention_respelling(job, &rows, &columns)) {
        return;
    }
    if (rows.lines == columns.lines && rows.count > 0) {
        dgc_input_tell(text, DGC_WARNING, 0,
                       "the matrix is square, but no column is called %s, as a row is; each name "
                       "is read as a vertex. If the columns are the rows in order, pass over their "
                       "names with `text.skip`",
                       dgc_show_field(name_at(&job->rows, rows.first[0])).text);
    } else if (rows.count == 0 && columns.first[0] == rows.lines) {
        dgc_input_tell(text, DGC_WARNING, 0,
                       "the matrix has %zu columns, but ends after %zu rows; it may be cut off",
                       columns.lines, rows.lines);
    } else {
        dgc_input_tell(text, DGC_NOTE, 0,
                       "the matrix has %zu rows and %zu columns, and each name is a vertex",
                       rows.lines, columns.lines);
    }
}

static bool finish(matrix *job) {
    const dgc_reader *reader = job->reader;
    if (!job->shape.heading && !job->shape.row_names) {
        reader->graph->vertices = (uint32_t)job->shape.size;
        return dgc_collector_flush(reader->collector);
    }
    dgc_margins margins;
    if (!find_margins(job, &margins)) {
        return false;
    }
    if (job->by_name) {
        mention_sides(job, margins);
    }
    if (job->missing_cells > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " cell(s) hold a missing value such as NA, and are read as 0",
                       job->missing_cells);
    }
    return hand_over_cells(job, margins) && name_lines(job, &job->rows, margins.row) &&
           name_lines(job, &job->columns, margins.column) &&
           dgc_collector_flush(reader->collector) &&
           dgc_collector_name_vertices(reader->collector, &reader->graph->names,
                                       &reader->graph->vertices, NULL);
}

static void describe(const dgc_reader *reader, dgc_matrix_shape form) {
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
    matrix job = {.reader = reader, .shape = form, .is_whole = true};
    job.decimal = dgc_sample_decimal_mark(&table->sample, form.first_row, form.row_names, SIZE_MAX,
                                          &reader->options->text, table->dialect.separator);
    bool ok = !form.heading || take_heading(&job, &table->sample);
    if (ok) {
        describe(reader, form);
        dgc_sample_skip_to(reader->text, &table->sample, form.first_row);
        ok = take_rows(&job, &table->dialect) && finish(&job);
    }
    dgc_batch_release(&job.cells);
    release_side(&job.rows);
    release_side(&job.columns);
    return ok;
}
