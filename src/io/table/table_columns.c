/* Which columns of an edge table hold the source, the target and the weight. */
#include "io/lexical/number.h"
#include "io/table/columns.h"
#include "io/table/dictionary.h"

#include <stdio.h>

static bool is_empty(dgc_field field) {
    return field.length == 0;
}

static bool is_arrow(dgc_field field) {
    return dgc_field_is(field, "->");
}

static bool is_weight(dgc_field field) {
    return dgc_field_is_number(field) || dgc_is_dictionary(field);
}

/* Whether each row begins with a row name that the header has no field for, as in R's write.table.
 * Such names are quoted, or count up beside ends that are words. */
static bool has_row_names(const dgc_chooser *job) {
    uint64_t first = 0;
    for (const dgc_record *row = job->body; row < job->end; row++) {
        uint64_t number = 0;
        bool counts = dgc_parse_count(row->fields[0].text, row->fields[0].length, &number);
        first = row == job->body ? number : first;
        counts = counts && first <= 1 && number == first + (uint64_t)(row - job->body) &&
                 !dgc_field_is_number(dgc_field_at(row, 2));
        if (row->count != job->header->count + 1 || !(row->fields[0].quoted || counts)) {
            return false;
        }
    }
    return job->body < job->end;
}

static bool fail_without_column(const dgc_chooser *job, const char *name, size_t length) {
    const dgc_sample *sample = &job->table->sample;
    const dgc_record *row = &sample->rows[job->table->top];
    return dgc_input_fail(job->text, row->line,
                          "`columns` names %s, but %s has no such column; check the name, or give "
                          "numbers from 1",
                          dgc_show(name, length).text, dgc_show_record(row).text);
}

static bool take_named_columns(dgc_chooser *job, const char *columns) {
    dgc_row_rules *rules = job->rules;
    size_t *slots[] = {&rules->source, &rules->target, &rules->weight};
    const char *at = columns;
    for (size_t i = 0; i < 3 && *at; i++) {
        size_t length = strcspn(at, ",");
        size_t column = dgc_find_column(job->header, at, length);
        if (column == SIZE_MAX && i == 2 && dgc_count_in_column(job, 2, dgc_is_dictionary) > 0) {
            (void)snprintf(rules->attribute, sizeof rules->attribute, "%.*s", (int)length, at);
            column = 2;
        } else if (column == SIZE_MAX) {
            return fail_without_column(job, at, length);
        } else if (dgc_find_column(NULL, at, length) == SIZE_MAX) {
            column += job->shift;
        } else {
            rules->most_fields = 0;
        }
        *slots[i] = column;
        at += length + (at[length] == ',');
    }
    rules->needs_weight = rules->weight != DGC_NO_COLUMN;
    return (rules->source != rules->target && rules->weight != rules->source &&
            rules->weight != rules->target) ||
           dgc_input_fail(job->text, 0, "`columns` %s names one column twice",
                          dgc_show(columns, strlen(columns)).text);
}

/* Passes a spreadsheet's empty margin and an index column. */
static size_t first_column(const dgc_chooser *job) {
    size_t column = job->shift;
    size_t count = job->body < job->end ? job->body->count : 0;
    while (column + 2 < count && (dgc_fills_column(job, column, is_empty) ||
                                  (job->header && is_empty(dgc_field_at(job->header, column))))) {
        column++;
    }
    return column;
}

void dgc_take_columns_in_order(const dgc_chooser *job) {
    dgc_row_rules *rules = job->rules;
    rules->source = first_column(job);
    rules->target = rules->source + 1 + dgc_fills_column(job, rules->source + 1, is_arrow);
    rules->weight = rules->target + 1;
}

/* The first of the columns with the best claim to be the weight. */
typedef struct candidate {
    size_t column;
    dgc_weight_claim claim;
    bool has_equal;
} candidate;

/* A stray word does not count against a column: it is reported when its row is read. */
static bool has_weights(const dgc_chooser *job, size_t column) {
    size_t weights = dgc_count_in_column(job, column, is_weight);
    size_t gaps = dgc_count_in_column(job, column, dgc_field_is_absent);
    return weights > 0 && 2 * weights + gaps >= (size_t)(job->end - job->body);
}

static candidate find_weight_candidate(const dgc_chooser *job) {
    const size_t most_columns = 256;
    candidate best = {DGC_NO_COLUMN, DGC_NEVER_A_WEIGHT, false};
    for (size_t i = 0; i < job->header->count && i < most_columns; i++) {
        size_t column = i + job->shift;
        dgc_field name = job->header->fields[i];
        dgc_weight_claim claim = name.length > 0 ? dgc_weight_claim_of(name) : DGC_NEVER_A_WEIGHT;
        if (claim == DGC_NEVER_A_WEIGHT || claim < best.claim || column == job->rules->source ||
            column == job->rules->target ||
            !(has_weights(job, column) ||
              (claim == DGC_CALLED_WEIGHT && dgc_fills_column(job, column, is_empty))) ||
            (claim < DGC_CALLED_WEIGHT && dgc_is_time_column(job, column))) {
            continue;
        }
        best = claim > best.claim ? (candidate){column, claim, false}
                                  : (candidate){best.column, claim, true};
    }
    return best;
}

static void mention_weight(const dgc_chooser *job, size_t column, bool is_taken) {
    const dgc_row_rules *rules = job->rules;
    dgc_shown name = dgc_show_field(job->header->fields[column - job->shift]);
    if (job->table->reader->options->weights == DGC_WEIGHTS_IGNORE) {
        return;
    }
    if (is_taken) {
        dgc_input_tell(job->text, DGC_WARNING, job->header->line,
                       "%s is taken for the weight; `columns = \"%zu,%zu\"` gives each row the "
                       "weight 1",
                       name.text, rules->source + 1, rules->target + 1);
    } else {
        dgc_input_tell(job->text, DGC_WARNING, job->header->line,
                       "no column is called weight, so each row weighs 1; to weigh by %s, pass "
                       "`columns = \"%zu,%zu,%zu\"`",
                       name.text, rules->source + 1, rules->target + 1, column + 1);
    }
}

/* Whether the column after ends that were taken in order will do as the weight. */
static bool next_column_weighs(const dgc_chooser *job) {
    size_t column = job->rules->weight;
    if (column == DGC_NO_COLUMN || column >= job->header->count + job->shift) {
        return false;
    }
    dgc_field name = job->header->fields[column - job->shift];
    return 2 * dgc_count_in_column(job, column, is_weight) >= (size_t)(job->end - job->body) &&
           (dgc_is_placeholder_heading(name) ||
            ((name.length == 1 || dgc_weight_claim_of(name) != DGC_NEVER_A_WEIGHT) &&
             !dgc_is_time_column(job, column)));
}

static void find_unnamed_weight(const dgc_chooser *job) {
    dgc_row_rules *rules = job->rules;
    candidate best = find_weight_candidate(job);
    if (best.claim != DGC_CALLED_WEIGHT && next_column_weighs(job)) {
        rules->weight_is_guessed = true;
        if (!dgc_is_placeholder_heading(job->header->fields[rules->weight - job->shift])) {
            mention_weight(job, rules->weight, true);
        }
        return;
    }
    bool is_taken = best.claim >= DGC_PERHAPS_A_WEIGHT;
    rules->weight = is_taken ? best.column : DGC_NO_COLUMN;
    rules->weight_is_guessed = is_taken && (best.claim != DGC_CALLED_WEIGHT || best.has_equal);
    if (best.column != DGC_NO_COLUMN && (!is_taken || rules->weight_is_guessed)) {
        mention_weight(job, best.column, is_taken);
    }
}

static bool take_header_columns(dgc_chooser *job) {
    dgc_row_rules *rules = job->rules;
    dgc_roles roles = dgc_roles_in(job->header);
    if (roles.duplicate != SIZE_MAX) {
        return dgc_input_fail(job->text, job->header->line,
                              "two columns are called %s; choose by number with `columns`",
                              dgc_show_field(job->header->fields[roles.duplicate]).text);
    }
    if (!dgc_choose_ends(job, roles)) {
        return false;
    }
    size_t weight = roles.weight + job->shift;
    if (roles.weight != SIZE_MAX && weight != rules->source && weight != rules->target) {
        rules->weight = weight;
    } else {
        find_unnamed_weight(job);
    }
    rules->needs_weight =
        rules->weight != DGC_NO_COLUMN && !dgc_fills_column(job, rules->weight, is_empty);
    return true;
}

/* NumPy's savetxt writes its header as a comment. It counts if it names the ends out of order. */
static bool apply_commented_header(dgc_chooser *job) {
    const char *end = job->table->sample.rows[0].start;
    while (end > job->text->data && dgc_is_line_end(end[-1])) {
        end--;
    }
    const char *start = end;
    while (start > job->text->data && !dgc_is_line_end(start[-1])) {
        start--;
    }
    if (start == end || !strchr(job->table->dialect.comments, *start)) {
        return true;
    }
    dgc_record comment = {0};
    bool ok = dgc_split(job->text->ctx, &job->table->dialect, start + 1, end, true, &comment);
    if (ok && comment.kind == DGC_RECORD_FIELDS && comment.count == job->body->count) {
        dgc_roles roles = dgc_roles_in(&comment);
        if (dgc_names_both_ends(roles) && roles.naming != DGC_NAMED_LOOSELY &&
            (roles.source != 0 || roles.target != 1 ||
             (roles.weight != SIZE_MAX && roles.weight != 2))) {
            job->rules->source = roles.source;
            job->rules->target = roles.target;
            job->rules->weight = roles.weight;
            job->rules->weight_is_guessed = false;
            job->rules->doubt = NULL;
            dgc_input_tell(
                job->text, DGC_NOTE, 0,
                "the columns are taken as the comment %s names them; `columns` overrides",
                dgc_show_record(&comment).text);
        }
    }
    dgc_record_release(&comment);
    return ok;
}

static bool take_bare_columns(dgc_chooser *job) {
    dgc_take_columns_in_order(job);
    job->rules->weight_is_guessed = true;
    dgc_find_doubt(job);
    if (job->body == job->end || job->table->reader->options->text.header == DGC_HEADER_NO) {
        return true;
    }
    const dgc_record *first = job->body;
    size_t source = job->rules->source;
    job->rules->first_line = first->line;
    bool words_over_numbers =
        !dgc_field_is_absent(dgc_field_at(first, source)) &&
        !dgc_field_is_number(dgc_field_at(first, source)) &&
        !dgc_field_is_number(dgc_field_at(first, source + 1)) &&
        dgc_has_integer_ends(&job->table->sample, job->table->top + 1, source);
    if (first->count == source + 2 &&
        (words_over_numbers || dgc_names_both_ends(dgc_roles_in(first)))) {
        dgc_input_tell(job->text, DGC_WARNING, first->line,
                       "%s is read as an edge; pass `text.header = DGC_HEADER_YES` if it is a "
                       "header, or `text.header = DGC_HEADER_NO`",
                       dgc_show_record(first).text);
    }
    for (const dgc_record *row = first + 1; row < job->end && row < first + DGC_MOST_TITLE_ROWS;
         row++) {
        if (dgc_is_edge_header(&job->table->sample, (size_t)(row - job->table->sample.rows))) {
            dgc_input_tell(job->text, DGC_WARNING, row->line,
                           "%s is read as an edge, as the lines above it are; if it is a header, "
                           "pass over them with `text.skip`",
                           dgc_show_record(row).text);
        }
    }
    return apply_commented_header(job);
}

/* As in 1.234, which is a thousand times more where commas are decimal. */
static bool may_be_grouped(dgc_field field) {
    return memchr(field.text, '.', field.length) && dgc_field_is_number(field);
}

static void settle_weights(const dgc_chooser *job) {
    const dgc_table *table = job->table;
    dgc_row_rules *rules = job->rules;
    if (!dgc_reads_weights(table->reader->options)) {
        rules->only_zeros = rules->weight != DGC_NO_COLUMN;
        rules->needs_weight = false;
    }
    if (rules->weight == DGC_NO_COLUMN || rules->only_zeros) {
        return;
    }
    if (!table->reader->options->columns && dgc_is_time_column(job, rules->weight)) {
        dgc_input_tell(job->text, DGC_WARNING, 0,
                       "column %zu is read as the weight, but looks like times; if it is, pass "
                       "`columns = \"%zu,%zu\"`",
                       rules->weight + 1, rules->source + 1, rules->target + 1);
    }
    rules->decimal = dgc_sample_decimal_mark(
        &table->sample, (size_t)(job->body - table->sample.rows), rules->weight, rules->weight + 1,
        &table->reader->options->text, table->dialect.separator);
    if (!rules->decimal && table->dialect.separator == ';' &&
        dgc_count_in_column(job, rules->weight, may_be_grouped) > 0) {
        dgc_input_tell(job->text, DGC_WARNING, 0,
                       "the points in the weights are read as decimal; if they group thousands, "
                       "pass `text.decimal = ','`");
    }
}

static bool is_number_or_absent(dgc_field field) {
    return dgc_field_is_integer(field) || dgc_field_is_absent(field) || dgc_field_is_number(field);
}

static bool is_quoted_number(dgc_field field) {
    return field.quoted && !dgc_field_is_absent(field);
}

/* The first row may be a header that was not recognised, so it does not count among many. */
static void find_numeric_ends(dgc_chooser job) {
    dgc_row_rules *rules = job.rules;
    job.body += !job.header && job.end - job.body > 3;
    rules->numeric_ends = dgc_fills_column(&job, rules->source, is_number_or_absent) &&
                          dgc_fills_column(&job, rules->target, is_number_or_absent) &&
                          !(dgc_fills_column(&job, rules->source, dgc_field_is_absent) &&
                            dgc_fills_column(&job, rules->target, dgc_field_is_absent));
    rules->quoted_numbers =
        rules->numeric_ends && dgc_count_in_column(&job, rules->source, is_quoted_number) > 0;
}

static bool take_header(dgc_chooser *job) {
    job->shift = has_row_names(job);
    job->rules->most_fields = job->header->width + job->shift;
    size_t kind = dgc_roles_in(job->header).kind;
    job->rules->kind = kind == SIZE_MAX ? DGC_NO_COLUMN : kind + job->shift;
    return dgc_bytes_append(job->text->ctx, &job->rules->header, job->header->start,
                            job->header->length);
}

bool dgc_choose_columns(const dgc_table *table, dgc_row_rules *rules) {
    const dgc_sample *sample = &table->sample;
    const char *columns = table->reader->options->columns;
    *rules = (dgc_row_rules){.dialect = table->dialect,
                             .target = 1,
                             .weight = DGC_NO_COLUMN,
                             .kind = DGC_NO_COLUMN,
                             .attribute = "weight"};
    if (!sample->rows || sample->count == 0) {
        return true;
    }
    dgc_chooser job = {
        .table = table,
        .text = table->reader->text,
        .header = table->has_header ? sample->rows + table->top : NULL,
        .body = sample->rows + table->top + table->has_header,
        .end = sample->rows + sample->count,
        .rules = rules,
    };
    if ((job.header && !take_header(&job)) || !(columns      ? take_named_columns(&job, columns)
                                                : job.header ? take_header_columns(&job)
                                                             : take_bare_columns(&job))) {
        return false;
    }
    settle_weights(&job);
    find_numeric_ends(job);
    rules->blanks_too = table->dialect.separator == '\t' &&
                        !table->reader->options->text.separator &&
                        dgc_has_integer_ends(sample, table->top + table->has_header, 0);
    return true;
}
