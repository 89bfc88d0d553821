/* What the values in the sample's columns are like. */
#include "io/table/columns.h"

size_t dgc_count_in_column(const dgc_chooser *job, size_t column, dgc_field_test *test) {
    size_t count = 0;
    for (const dgc_record *row = job->body; row < job->end; row++) {
        count += test(dgc_field_at(row, column));
    }
    return count;
}

bool dgc_fills_column(const dgc_chooser *job, size_t column, dgc_field_test *test) {
    const dgc_record *row = job->body;
    while (row < job->end && test(dgc_field_at(row, column))) {
        row++;
    }
    return row == job->end && job->body < job->end;
}

bool dgc_is_number_column(const dgc_chooser *job, size_t column) {
    const dgc_sample *sample = &job->table->sample;
    return dgc_sample_has_numbers(sample, (size_t)(job->body - sample->rows), column);
}

bool dgc_is_time_column(const dgc_chooser *job, size_t column) {
    size_t rows = (size_t)(job->end - job->body);
    size_t others = 0;
    for (const dgc_record *row = job->body; row < job->end && 10 * others <= rows; row++) {
        others += !dgc_field_is_time(dgc_field_at(row, column));
    }
    return rows > 0 && 10 * others <= rows;
}

static bool is_in_column(const dgc_record *row, const dgc_record *end, size_t column,
                         dgc_field value) {
    while (row < end && !dgc_fields_equal(dgc_field_at(row, column), value)) {
        row++;
    }
    return row < end;
}

size_t dgc_count_distinct(const dgc_chooser *job, size_t column) {
    size_t count = 0;
    for (const dgc_record *row = job->body; row < job->end; row++) {
        count += !is_in_column(job->body, row, column, dgc_field_at(row, column));
    }
    return count;
}

bool dgc_columns_overlap(const dgc_chooser *job, size_t first, size_t second) {
    for (const dgc_record *row = job->body; row < job->end; row++) {
        dgc_field value = dgc_field_at(row, first);
        if (!dgc_field_is_absent(value) && is_in_column(job->body, job->end, second, value)) {
            return true;
        }
    }
    return false;
}
