/* Whether a table is an adjacency matrix, and where its names stand. */
#include "io/lexical/number.h"
#include "io/table/header_words.h"
#include "io/table/heading.h"
#include "io/table/layout.h"

static bool is_cell(dgc_field field) {
    return field.length == 0 || dgc_field_is_number(field) || dgc_is_blank_cell(field);
}

static bool has_cells_from(const dgc_record *row, size_t column) {
    while (column < row->count && is_cell(row->fields[column])) {
        column++;
    }
    return column >= row->count;
}

static bool is_among(dgc_field name, const dgc_record *row, size_t from) {
    while (from < row->count && !dgc_fields_equal(name, row->fields[from])) {
        from++;
    }
    return from < row->count;
}

/* As pandas names the columns of a matrix: 0, 1, 2... */
static bool counts_up(const dgc_record *row) {
    uint64_t first = 0;
    for (size_t i = 0; i < row->count; i++) {
        uint64_t number = 0;
        bool is_count = dgc_parse_count(row->fields[i].text, row->fields[i].length, &number);
        first = i == 0 ? number : first;
        if (!is_count || first > 1 || number != first + i) {
            return false;
        }
    }
    return true;
}

bool dgc_is_margin_name(dgc_field name) {
    dgc_heading words = dgc_heading_of(name);
    return dgc_field_is_any(name, DGC_WORDS("All", "(all)", "Margin", "Sum")) ||
           dgc_heading_count(&words, DGC_WORDS("total", "totals", "sums", "gesamt", "summe",
                                               "gesamtergebnis", "totale", "totaal")) > 0 ||
           (words.words == 2 && dgc_heading_count(&words, DGC_WORDS("row", "col", "column")) == 1 &&
            dgc_heading_count(&words, DGC_WORDS("sum")) == 1);
}

/* Whether a row is an empty or worded corner, and then rising numbers, as above a pivot table. */
static bool has_numbers_after_corner(const dgc_record *row) {
    double last = 0;
    size_t end = row->count - dgc_is_margin_name(row->fields[row->count - 1]);
    for (size_t i = 1; i < end; i++) {
        double value = 0;
        if (dgc_parse_number(row->fields[i].text, row->fields[i].length, 0, &value) != DGC_NUMBER ||
            (i > 1 && value <= last && row->fields[0].length > 0)) {
            return false;
        }
        last = value;
    }
    return end > 2 && (row->fields[0].length == 0 || !is_cell(row->fields[0]));
}

/* As pandas heads the columns of an edge table that it knows no names for. */
static bool counts_from_zero(const dgc_record *row) {
    dgc_record names = {.fields = row->fields + 1, .count = row->count - 1};
    return row->fields[0].length == 0 && dgc_field_is(names.fields[0], "0") && counts_up(&names);
}

static bool heads_pivot_table(const dgc_record *top, bool named_rows) {
    if (!has_numbers_after_corner(top) || top[1].fields[0].length == 0 ||
        top[1].width != top->width) {
        return false;
    }
    return top->fields[0].length == 0
               ? !counts_from_zero(top) || (named_rows && top->count > 4)
               : !named_rows && (top->count > 3 || dgc_heading_names_side(top->fields[0], 0));
}

static size_t widest_row(const dgc_sample *sample, size_t first) {
    size_t widest = 0;
    for (size_t i = first; i < sample->count; i++) {
        widest = sample->rows[i].count > widest ? sample->rows[i].count : widest;
    }
    return widest;
}

static bool has_heading(const dgc_table *table) {
    const dgc_sample *sample = &table->sample;
    const dgc_record *top = &sample->rows[table->top];
    dgc_header stated = table->reader->options->text.header;
    if (stated != DGC_HEADER_AUTO || table->top + 1 == sample->count) {
        return stated == DGC_HEADER_YES;
    }
    bool named_rows = !is_cell(top[1].fields[0]);
    bool one_row_over = sample->complete ? sample->count - table->top == top->count + 1
                                         : top->count > DGC_MOST_EDGE_COLUMNS;
    bool corner_only = top->fields[0].length == 0 || !is_cell(top->fields[0]);
    return !has_cells_from(top, 1) || heads_pivot_table(top, named_rows) ||
           (counts_up(top) && one_row_over) ||
           (top[1].count == top->count + 1 && is_among(top[1].fields[0], top, 0)) ||
           (corner_only && !named_rows && top[1].fields[0].length > 0 &&
            is_among(top[1].fields[0], top, 1));
}

dgc_matrix_shape dgc_find_matrix_shape(const dgc_table *table) {
    const dgc_sample *sample = &table->sample;
    const dgc_record *top = &sample->rows[table->top];
    dgc_matrix_shape found = {.first_row = table->top};
    bool headed = has_heading(table);
    if (headed) {
        found.heading = top;
        found.first_row++;
    }
    size_t widest = widest_row(sample, found.first_row);
    if (!headed || found.first_row == sample->count) {
        found.row_names = !headed && !is_cell(top->fields[0]);
        found.size = headed ? top->count : widest - found.row_names;
        return found;
    }
    dgc_field first = top[1].fields[0];
    bool lacks_corner = widest == top->count + 1 && top->fields[0].length > 0;
    bool has_corner = top->fields[0].length == 0 || !is_cell(first) ||
                      (is_among(first, top, 1) && !is_cell(top->fields[0])) ||
                      has_numbers_after_corner(top);
    found.row_names = lacks_corner || has_corner;
    found.corner = found.row_names && !lacks_corner;
    found.size = top->count - found.corner;
    return found;
}

typedef struct evidence {
    size_t rows;
    size_t zeros;
    size_t empty;
    size_t words;
    bool zero_diagonal;
    bool names_match;
} evidence;

static evidence weigh(const dgc_sample *sample, dgc_matrix_shape found) {
    evidence seen = {sample->count - found.first_row, 0, 0, 0, true,
                     found.heading && found.row_names};
    for (size_t i = 0; i < seen.rows && seen.words <= seen.rows; i++) {
        const dgc_record *row = &sample->rows[found.first_row + i];

        seen.names_match =
            seen.names_match && is_among(row->fields[0], found.heading, found.corner);
        for (size_t j = 0; j < found.size; j++) {
            dgc_field cell = dgc_field_at(row, j + found.row_names);
            double value = 0;
            bool zero =
                dgc_parse_number(cell.text, cell.length, 0, &value) == DGC_NUMBER && value == 0;
            seen.zeros += zero;
            seen.empty += cell.length == 0;
            seen.words += !is_cell(cell);
            seen.zero_diagonal =
                seen.zero_diagonal && (i != j || zero || !dgc_field_is_number(cell));
        }
    }
    return seen;
}

static bool has_distinct_row_names(const dgc_sample *sample, size_t first) {
    for (size_t i = first; i < sample->count; i++) {
        for (size_t j = first; j < i; j++) {
            if (dgc_fields_equal(sample->rows[i].fields[0], sample->rows[j].fields[0])) {
                return false;
            }
        }
    }
    return true;
}

/* A matrix of any shape, whose rows need not have the names of its columns. */
static bool is_named_on_both_sides(const dgc_sample *sample, dgc_matrix_shape found) {
    const dgc_record *heading = found.heading;
    if (!heading || !found.row_names || found.size < 2 || found.first_row == sample->count ||
        !has_distinct_row_names(sample, found.first_row)) {
        return false;
    }
    bool named_rows = !is_cell(heading[1].fields[0]);
    if (found.corner && has_numbers_after_corner(heading)) {
        return heads_pivot_table(heading, named_rows);
    }
    size_t ends[2];
    bool has_word = false;
    bool names_a_column = false;
    for (size_t i = found.first_row; i < sample->count; i++) {
        dgc_field name = sample->rows[i].fields[0];
        has_word = has_word || !is_cell(name);
        names_a_column = names_a_column || is_among(name, heading, found.corner);
    }
    bool has_bare_corner =
        found.corner ? heading->fields[0].length == 0 : heading->fields[0].quoted;
    bool may_be_edge = !has_bare_corner && heading->count > 2 && is_cell(heading->fields[2]);
    return has_word && !may_be_edge &&
           (names_a_column ||
            (has_bare_corner && (found.size > 3 || dgc_find_generic_pairs(heading, ends) == 0)));
}

/* With a word in the corner and no name on both sides, only the corner or many zeros show that the
 * headings are vertices. */
static bool is_likely_two_mode(const dgc_sample *sample, dgc_matrix_shape found, evidence seen) {
    const dgc_record *heading = found.heading;
    size_t ends[2];
    if (!heading || !found.row_names || found.size < 2 || seen.rows < 2 || seen.words > 0 ||
        is_cell(heading[1].fields[0]) || is_cell(heading->fields[heading->count - 1]) ||
        dgc_roles_in(heading).weight != SIZE_MAX || dgc_find_generic_pairs(heading, ends) > 0) {
        return false;
    }
    bool names_rows = found.corner && dgc_heading_names_side(heading->fields[0], 0);
    return 5 * (seen.zeros + seen.empty) >= seen.rows * found.size &&
           (found.size > 2 || names_rows) && has_distinct_row_names(sample, found.first_row);
}

bool dgc_looks_dense(const dgc_table *table, bool *dense) {
    const dgc_sample *sample = &table->sample;
    *dense = false;
    if (table->top + 2 > sample->count || dgc_is_edge_header(sample, table->top)) {
        return true;
    }
    dgc_matrix_shape found = dgc_find_matrix_shape(table);
    evidence seen = weigh(sample, found);
    bool square = sample->complete ? seen.rows == found.size : seen.rows <= found.size;
    size_t width = found.size + found.row_names;
    if ((width > 3 && seen.names_match && seen.rows > 1 &&
         sample->rows[found.first_row].width >= width &&
         !is_cell(sample->rows[found.first_row].fields[0])) ||
        (seen.words < seen.rows && seen.words <= 1 + seen.rows / 4 &&
         is_named_on_both_sides(sample, found))) {
        *dense = true;
        return true;
    }
    if (!seen.names_match && is_likely_two_mode(sample, found, seen)) {
        dgc_input_tell(
            table->reader->text, DGC_WARNING, found.heading->line,
            "this is read as a matrix from its rows to its columns, and "
            "`format = DGC_FORMAT_DENSE` confirms that; if it lists edges, give `columns`");
        *dense = true;
        return true;
    }
    /* A stray word does not make a matrix an edge list: it is reported when the cell is read. */
    if (seen.words > (width > 3 ? seen.rows / 4 : 0) &&
        !(seen.names_match && square && found.size > 3)) {
        return true;
    }
    if (width <= 3) {
        *dense = found.heading && square && found.size > 1 &&
                 (found.row_names ? seen.names_match : seen.zero_diagonal) &&
                 (!has_cells_from(found.heading, found.corner) || !found.heading->fields[0].length);
        return true;
    }
    bool integer_ends = dgc_has_integer_ends(sample, found.first_row, 0);
    /* Zeros are rare in an edge list, so two cells in five point to a matrix. */
    bool sparse = 5 * seen.zeros >= 2 * seen.rows * found.size;
    bool wide = found.size > DGC_MOST_EDGE_COLUMNS;
    bool like_matrix = wide || seen.zero_diagonal || sparse || !integer_ends;
    *dense = square ? like_matrix || seen.names_match
                    : seen.names_match && seen.rows < found.size && seen.zero_diagonal;
    if (*dense && !found.heading && !wide) {
        dgc_input_tell(table->reader->text, seen.zero_diagonal ? DGC_NOTE : DGC_WARNING, 0,
                       "it is square, and is read as an adjacency matrix; if it lists edges, pass "
                       "`format = DGC_FORMAT_EDGES`");
    }
    if (*dense || !(square || wide || (sparse && seen.zero_diagonal && seen.rows > 2))) {
        return true;
    }
    return dgc_input_fail(
        table->reader->text, sample->rows[found.first_row].line,
        square ? "%zu rows of %zu numbers could be edges or a matrix; pass "
                 "`format = DGC_FORMAT_EDGES` or `format = DGC_FORMAT_DENSE`"
               : "this looks like a matrix, but has %zu or more rows for %zu "
                 "columns; make it square, or if it lists edges pass `format = DGC_FORMAT_EDGES`",
        seen.rows, found.size);
}
