/* Rows with no header that can be split as edges, but look like another format. Advice to ignore
 * their weights would turn an error into a wrong graph. */
#include "io/table/columns.h"
#include "io/table/dictionary.h"

static const char as_adjacency_list[] =
    "if each line is a vertex and its targets, pass `format = DGC_FORMAT_ADJLIST`; if the "
    "first two columns are the ends, pass `columns = \"1,2\"`";
static const char as_interactions[] =
    "if each line is a source, a relation and its targets, pass `format = DGC_FORMAT_SIF`; else "
    "name the ends with `columns`";

static bool is_word(dgc_field field) {
    return !dgc_field_is_absent(field) && !dgc_field_is_integer(field) &&
           !dgc_is_dictionary(field) && !dgc_field_is_number(field);
}

static bool is_word_column(const dgc_chooser *job, size_t column) {
    size_t words = dgc_count_in_column(job, column, is_word);
    return words > 0 && words > dgc_count_in_column(job, column, dgc_field_is_number);
}

/* Rows of integers whose lengths differ by more than a weight, with no source twice. */
static bool lists_numbered_targets(const dgc_chooser *job) {
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (const dgc_record *row = job->body; row < job->end; row++) {
        least = row->width < least ? row->width : least;
        most = row->width > most ? row->width : most;
    }
    if (least == most || most < 3 || (least > 1 && most == 3)) {
        return false;
    }
    for (const dgc_record *row = job->body; row < job->end; row++) {
        for (size_t i = 1; i < row->count; i++) {
            if (!dgc_field_is_integer(row->fields[i])) {
                return false;
            }
        }
    }
    return dgc_count_distinct(job, 0) == (size_t)(job->end - job->body);
}

/* As in "17 pp 23". */
static bool relates_numbers(const dgc_chooser *job) {
    const size_t most_relations = 8;
    return is_word(dgc_field_at(job->body, 1)) && dgc_is_number_column(job, 0) &&
           dgc_is_number_column(job, 2) && is_word_column(job, 1) &&
           dgc_count_distinct(job, 1) <= most_relations && dgc_columns_overlap(job, 0, 2);
}

static bool is_ragged(const dgc_chooser *job) {
    const dgc_record *row = job->body;
    while (row < job->end && row->count == job->body->count) {
        row++;
    }
    return row < job->end;
}

static const char *doubt_about_words(const dgc_chooser *job) {
    bool third_has_vertices = dgc_columns_overlap(job, 2, 0) || dgc_columns_overlap(job, 2, 1);
    bool may_be_lists =
        is_ragged(job) && dgc_count_distinct(job, 0) == (size_t)(job->end - job->body);
    if (dgc_columns_overlap(job, 0, 1)) {
        return third_has_vertices || may_be_lists ? as_adjacency_list : NULL;
    }
    size_t distinct = dgc_count_distinct(job, 1);
    if (may_be_lists && distinct == (size_t)(job->end - job->body)) {
        return as_adjacency_list;
    }
    return third_has_vertices || distinct <= dgc_count_distinct(job, 2) ? as_interactions : NULL;
}

void dgc_find_doubt(const dgc_chooser *job) {
    dgc_row_rules *rules = job->rules;
    if (job->body < job->end && rules->source == 0 && rules->target == 1) {
        rules->doubt = is_word_column(job, 2)        ? doubt_about_words(job)
                       : lists_numbered_targets(job) ? as_adjacency_list
                       : relates_numbers(job)        ? as_interactions
                                                     : NULL;
    }
}
