/* Which of a table's first rows are titles, and whether a header follows them. A row is only taken
 * for either if it can hardly be an edge. */
#include "io/lexical/missing.h"
#include "io/table/header_words.h"
#include "io/table/layout.h"

static bool is_integer_end(dgc_field field) {
    return dgc_field_is_integer(field) || dgc_is_missing_mark(field.text, field.length);
}

bool dgc_has_integer_ends(const dgc_sample *sample, size_t first, size_t column) {
    for (size_t i = first; i < sample->count; i++) {
        if (!is_integer_end(dgc_field_at(&sample->rows[i], column)) ||
            !is_integer_end(dgc_field_at(&sample->rows[i], column + 1))) {
            return false;
        }
    }
    return first < sample->count;
}

static bool has_number(const dgc_record *row) {
    for (size_t i = 0; i < row->count; i++) {
        if (dgc_field_is_number(row->fields[i])) {
            return true;
        }
    }
    return false;
}

/* Whether an end of a later row begins as `name` does; if `whole`, whether it is `name`. */
static bool recurs(const dgc_sample *sample, size_t row, const size_t ends[2], dgc_field name,
                   bool whole) {
    const dgc_record *header = &sample->rows[row];
    for (const dgc_record *later = header + 1; later < sample->rows + sample->count; later++) {
        bool repeat = dgc_fields_equal(dgc_field_at(later, ends[0]), header->fields[ends[0]]) &&
                      dgc_fields_equal(dgc_field_at(later, ends[1]), header->fields[ends[1]]);
        for (size_t side = 0; side < 2 && !repeat; side++) {
            dgc_field end = dgc_field_at(later, ends[side]);
            end.length = whole || end.length < name.length ? end.length : name.length;
            if (dgc_fields_equal(end, name)) {
                return true;
            }
        }
    }
    return false;
}

static bool ends_recur(const dgc_sample *sample, size_t row, const size_t ends[2]) {
    const dgc_field *fields = sample->rows[row].fields;
    return recurs(sample, row, ends, fields[ends[0]], true) ||
           recurs(sample, row, ends, fields[ends[1]], true);
}

/* As the names above a matrix do. */
static bool names_next_row(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    for (size_t i = 0; row + 1 < sample->count && i < header->count; i++) {
        if (header->fields[i].length > 0 &&
            dgc_fields_equal(header->fields[i], header[1].fields[0])) {
            return true;
        }
    }
    return false;
}

/* Whether the rows under this one could be a square matrix with no loops. */
static bool heads_square(const dgc_sample *sample, size_t row) {
    size_t size = sample->rows[row].count;
    size_t rows = sample->count - row - 1;
    bool is_square = size >= 3 && (sample->complete ? rows == size : rows <= size);
    for (size_t i = 0; is_square && i < rows; i++) {
        is_square = dgc_field_is_zero(dgc_field_at(&sample->rows[row + 1 + i], i));
    }
    return is_square;
}

/* Words inside longer names are weaker evidence, so the row must fit its place in every way. */
static bool stands_as_header(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    return row + 1 < sample->count && !has_number(header) && !names_next_row(sample, row) &&
           !heads_square(sample, row) && (row == 0 || header[-1].count != header->count);
}

bool dgc_is_edge_header(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    if (header->count < 2 || dgc_field_is_integer(header->fields[header->count - 1]) ||
        (header->count == 3 && has_number(header))) {
        return false;
    }
    dgc_roles roles = dgc_roles_in(header);
    if (roles.naming == DGC_NAMED_TWICE_OVER) {
        return stands_as_header(sample, row) && header[1].width == header->width;
    }
    if (!dgc_names_both_ends(roles) ||
        (roles.naming != DGC_NAMED_PLAINLY && !stands_as_header(sample, row))) {
        return false;
    }
    size_t width = row + 1 < sample->count ? sample->rows[row + 1].width : header->width;
    size_t last_end = roles.source > roles.target ? roles.source : roles.target;
    bool fits = width > last_end && width + 1 >= header->count - (header->count > 3);
    /* Words such as "from" and "to" may be vertices, which shows if later rows have them too. */
    bool certain =
        roles.weight != SIZE_MAX || (dgc_field_is(header->fields[roles.source], "source") &&
                                     dgc_field_is(header->fields[roles.target], "target"));
    return fits && (certain || !ends_recur(sample, row, (size_t[]){roles.source, roles.target}));
}

static size_t first_filled(const dgc_record *row) {
    size_t column = 0;
    while (row->fields[column].length == 0) {
        column++;
    }
    return column;
}

/* pandas and R leave the name of their index column empty, or R leaves it out. */
static bool has_index_column(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    if (row + 1 == sample->count || header->count < 2) {
        return false;
    }
    if (header->fields[0].quoted && header[1].fields[0].quoted &&
        header[1].count == header->count + 1 && dgc_field_is(header[1].fields[0], "1")) {
        return true;
    }
    return header->count >= 3 && first_filled(header) == 1 &&
           sample->rows[row + 1].fields[0].length > 0 &&
           (!has_number(header) || dgc_field_is(header->fields[1], "0"));
}

static bool is_generic_header(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    size_t first = first_filled(header);
    if (first + 2 > header->count || row + 1 == sample->count || has_number(header)) {
        return false;
    }
    size_t weight = dgc_roles_in(header).weight;
    if (weight != SIZE_MAX && weight >= first + 2 &&
        dgc_field_is_number(dgc_field_at(&sample->rows[row + 1], weight))) {
        return true;
    }
    dgc_field stem = header->fields[first];
    const size_t ends[2] = {first, first + 1};
    if (!dgc_is_generic_pair(stem, header->fields[first + 1], &stem.length)) {
        return false;
    }
    return stem.length > 0 ? !recurs(sample, row, ends, stem, false)
                           : dgc_has_integer_ends(sample, row + 1, first);
}

/* As in head,relation,tail, unless the vertices have such names too. */
static bool has_generic_pair(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    size_t ends[2];
    if (dgc_find_generic_pairs(header, ends) != 1) {
        return false;
    }
    dgc_field stem = header->fields[ends[0]];
    (void)dgc_is_generic_pair(stem, header->fields[ends[1]], &stem.length);
    return stem.length > 0 ? !recurs(sample, row, ends, stem, false)
                           : header->fields[ends[0]].length > 1 && !ends_recur(sample, row, ends);
}

/* Three or more words, of which one stands over a column of numbers or two make a pair. */
static bool is_unknown_header(const dgc_sample *sample, size_t row) {
    const dgc_record *header = &sample->rows[row];
    if (header->count < 3 || row + 1 == sample->count || has_number(header) ||
        header[1].count > header->width + 1) {
        return false;
    }
    for (size_t i = 0; i < header->count; i++) {
        if (!dgc_field_is_absent(header->fields[i]) && header->fields[i].text[0] != '{' &&
            dgc_sample_has_numbers(sample, row + 1, i)) {
            return !ends_recur(sample, row, (size_t[]){0, 1});
        }
    }
    return header->fields[2].length > 0 && header->fields[2].text[0] != '{' &&
           has_generic_pair(sample, row);
}

static size_t filled_fields(const dgc_record *row) {
    size_t filled = 0;
    for (size_t i = 0; i < row->count; i++) {
        filled += row->fields[i].length > 0;
    }
    return filled;
}

/* A single text, or a row of another width that starts with a word over rows of integers. */
static bool is_title(const dgc_sample *sample, size_t row) {
    const dgc_record *title = &sample->rows[row];
    if (row + 1 == sample->count || dgc_field_is_number(title->fields[first_filled(title)])) {
        return false;
    }
    /* A spreadsheet puts these words above a pivot table. */
    if (filled_fields(title) == 1 || dgc_field_is(dgc_field_at(title, 1), "Column Labels")) {
        return true;
    }
    size_t body = (row + 1 + sample->count) / 2;
    size_t usual = dgc_sample_usual_count(sample, body);
    bool numbers_follow = title->count == 3 && dgc_field_is_number(title->fields[2]);
    return title->count != sample->rows[body].width &&
           (title->count > usual || (title->count < usual && !has_number(title))) &&
           !numbers_follow && !has_index_column(sample, row) &&
           dgc_has_integer_ends(sample, body, 0) && !is_generic_header(sample, row);
}

/* Whether a row above a header would do as an edge of the table under it. */
static bool fits_below(const dgc_sample *sample, size_t header, const dgc_record *row) {
    const dgc_record *names = &sample->rows[header];
    dgc_roles roles = dgc_roles_in(names);
    if (filled_fields(row) != names->count) {
        return false;
    }
    if (roles.weight != SIZE_MAX) {
        return dgc_field_is_number(dgc_field_at(row, roles.weight));
    }
    if (!dgc_names_both_ends(roles)) {
        return true;
    }
    const size_t ends[2] = {roles.source, roles.target};
    dgc_field source = dgc_field_at(row, ends[0]);
    dgc_field target = dgc_field_at(row, ends[1]);
    return header + 1 == sample->count ||
           (dgc_field_is_number(source) && dgc_field_is_number(target)) ||
           recurs(sample, header, ends, source, true) || recurs(sample, header, ends, target, true);
}

static bool are_titles(const dgc_sample *sample, size_t header) {
    const dgc_record *above = sample->rows;
    while (above < &sample->rows[header] && !fits_below(sample, header, above)) {
        above++;
    }
    return above == &sample->rows[header];
}

/* Whether a row has every column that the option names by a word, and it names one. */
static bool has_named_columns(const dgc_record *row, const char *columns) {
    bool any = false;
    for (const char *at = columns; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        size_t length = strcspn(at, ",");
        if (dgc_find_column(NULL, at, length) == SIZE_MAX) {
            if (dgc_find_column(row, at, length) == SIZE_MAX) {
                return false;
            }
            any = true;
        }
    }
    return any;
}

void dgc_find_header(dgc_table *table) {
    const dgc_sample *sample = &table->sample;
    const dgc_graph_options *options = table->reader->options;
    size_t reach = sample->count < DGC_MOST_TITLE_ROWS ? sample->count : DGC_MOST_TITLE_ROWS;
    for (table->top = 0; table->top < reach && options->text.header != DGC_HEADER_NO;
         table->top++) {
        table->has_header =
            has_named_columns(&sample->rows[table->top], options->columns) ||
            (dgc_is_edge_header(sample, table->top) && are_titles(sample, table->top));
        if (table->has_header) {
            return;
        }
    }
    bool stated = options->text.header != DGC_HEADER_AUTO;
    for (table->top = 0; table->top < reach && is_title(sample, table->top);) {
        if (stated && filled_fields(&sample->rows[table->top]) > 1) {
            break;
        }
        table->top++;
    }
    table->has_header =
        table->top < sample->count &&
        (stated ? options->text.header == DGC_HEADER_YES
                : has_index_column(sample, table->top) || is_generic_header(sample, table->top));
    if (!stated && !table->has_header && table->top < sample->count) {
        table->has_header = table->header_is_inferred = is_unknown_header(sample, table->top);
    }
}
