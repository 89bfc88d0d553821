/* Which columns of an edge table hold the source, the target and the weight. */
#include "io/lexical/number.h"
#include "io/table/dictionary.h"
#include "io/table/header_words.h"
#include "io/table/layout.h"

#include <stdio.h>

typedef struct chooser {
    const dgc_table *table;
    const dgc_input *text;
    const dgc_record *header; /* or NULL */
    const dgc_record *body;
    const dgc_record *end;
    size_t shift; /* 1 where the rows begin with a name that the header has no field for */
    dgc_row_rules *rules;
} chooser;

typedef bool field_test(dgc_field field);

static bool is_empty(dgc_field field) {
    return field.length == 0;
}

static bool is_arrow(dgc_field field) {
    return dgc_field_is(field, "->");
}

static bool is_weight(dgc_field field) {
    return dgc_field_is_number(field) || dgc_is_dictionary(field);
}

static size_t count_in_column(const chooser *job, size_t column, field_test *test) {
    size_t count = 0;
    for (const dgc_record *row = job->body; row < job->end; row++) {
        count += test(dgc_field_at(row, column));
    }
    return count;
}

static bool fills_column(const chooser *job, size_t column, field_test *test) {
    return job->body < job->end &&
           count_in_column(job, column, test) == (size_t)(job->end - job->body);
}

/* Whether each row begins with a row name that the header has no field for, as in R's write.table.
 * Such names are quoted, or count up beside ends that are words. */
static bool has_row_names(const chooser *job) {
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

static bool fail_without_column(const chooser *job, const char *name, size_t length) {
    const dgc_sample *sample = &job->table->sample;
    const dgc_record *row = &sample->rows[job->table->top];
    return dgc_input_fail(job->text, row->line,
                          "`columns` names %s, but %s has no such column; check the name, or give "
                          "numbers from 1",
                          dgc_show(name, length).text, dgc_show_record(row).text);
}

static bool take_named_columns(chooser *job, const char *columns) {
    dgc_row_rules *rules = job->rules;
    size_t *slots[] = {&rules->source, &rules->target, &rules->weight};
    const char *at = columns;
    for (size_t i = 0; i < 3 && *at; i++) {
        size_t length = strcspn(at, ",");
        size_t column = dgc_find_column(job->header, at, length);
        if (column == SIZE_MAX && i == 2 && count_in_column(job, 2, dgc_is_dictionary) > 0) {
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
static size_t first_column(const chooser *job) {
    size_t column = job->shift;
    size_t count = job->body < job->end ? job->body->count : 0;
    while (column + 2 < count && (fills_column(job, column, is_empty) ||
                                  (job->header && is_empty(dgc_field_at(job->header, column))))) {
        column++;
    }
    return column;
}

static void take_columns_in_order(chooser *job) {
    dgc_row_rules *rules = job->rules;
    rules->source = first_column(job);
    rules->target = rules->source + 1 + fills_column(job, rules->source + 1, is_arrow);
    rules->weight = rules->target + 1;
}

static void mention_unused_numbers(const chooser *job) {
    for (size_t i = 0; i < job->header->count; i++) {
        size_t column = i + job->shift;
        dgc_field name = job->header->fields[i];
        if (column != job->rules->source && column != job->rules->target && name.length > 0 &&
            !dgc_field_is(name, "id") && fills_column(job, column, is_weight)) {
            dgc_input_tell(job->text, DGC_WARNING, job->header->line,
                           "no column is called weight, so each row weighs 1; to weigh by %s, pass "
                           "`columns = \"%zu,%zu,%zu\"`",
                           dgc_show_field(name).text, job->rules->source + 1,
                           job->rules->target + 1, column + 1);
            return;
        }
    }
}

static bool take_header_columns(chooser *job) {
    dgc_row_rules *rules = job->rules;
    dgc_roles roles = dgc_roles_in(job->header);
    if (roles.duplicate != SIZE_MAX) {
        return dgc_input_fail(job->text, job->header->line,
                              "two columns are called %s; choose by number with `columns`",
                              dgc_show_field(job->header->fields[roles.duplicate]).text);
    }
    if (dgc_names_both_ends(roles)) {
        rules->source = roles.source + job->shift;
        rules->target = roles.target + job->shift;
    } else {
        take_columns_in_order(job);
        if (job->table->reader->options->text.header == DGC_HEADER_AUTO) {
            dgc_input_tell(job->text, DGC_NOTE, job->header->line,
                           "%s is read as a header, with edges from column %zu to column %zu; "
                           "`columns` and `text.header = DGC_HEADER_NO` override",
                           dgc_show_record(job->header).text, rules->source + 1, rules->target + 1);
        }
        if (rules->weight >= job->header->count + job->shift ||
            2 * count_in_column(job, rules->weight, is_weight) < (size_t)(job->end - job->body)) {
            rules->weight = DGC_NO_COLUMN;
        }
    }
    size_t weight = roles.weight + job->shift;
    if (roles.weight != SIZE_MAX && weight != rules->source && weight != rules->target) {
        rules->weight = weight;
    }
    rules->needs_weight =
        rules->weight != DGC_NO_COLUMN && !fills_column(job, rules->weight, is_empty);
    if (rules->weight == DGC_NO_COLUMN && dgc_reads_weights(job->table->reader->options)) {
        mention_unused_numbers(job);
    }
    return true;
}

/* NumPy's savetxt writes its header as a comment. It counts if it names the ends out of order. */
static bool apply_commented_header(chooser *job) {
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
        if (dgc_names_both_ends(roles) && (roles.source != 0 || roles.target != 1 ||
                                           (roles.weight != SIZE_MAX && roles.weight != 2))) {
            job->rules->source = roles.source;
            job->rules->target = roles.target;
            job->rules->weight = roles.weight;
            dgc_input_tell(
                job->text, DGC_NOTE, 0,
                "the columns are taken as the comment %s names them; `columns` overrides",
                dgc_show_record(&comment).text);
        }
    }
    dgc_record_release(&comment);
    return ok;
}

static bool take_bare_columns(chooser *job) {
    take_columns_in_order(job);
    if (job->body == job->end || job->table->reader->options->text.header == DGC_HEADER_NO) {
        return true;
    }
    const dgc_record *first = job->body;
    size_t source = job->rules->source;
    job->rules->first_line = first->line;
    bool words_over_numbers =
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

static void settle_weights(const chooser *job) {
    const dgc_table *table = job->table;
    dgc_row_rules *rules = job->rules;
    if (!dgc_reads_weights(table->reader->options)) {
        rules->weight = DGC_NO_COLUMN;
        rules->needs_weight = false;
    }
    if (rules->weight == DGC_NO_COLUMN) {
        return;
    }
    rules->decimal = dgc_sample_decimal_mark(
        &table->sample, (size_t)(job->body - table->sample.rows), rules->weight, rules->weight + 1,
        &table->reader->options->text, table->dialect.separator);
    if (!rules->decimal && table->dialect.separator == ';' &&
        count_in_column(job, rules->weight, may_be_grouped) > 0) {
        dgc_input_tell(job->text, DGC_WARNING, 0,
                       "the points in the weights are read as decimal; if they group thousands, "
                       "pass `text.decimal = ','`");
    }
}

static bool take_header(chooser *job) {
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
    chooser job = {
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
    rules->blanks_too = table->dialect.separator == '\t' &&
                        !table->reader->options->text.separator &&
                        dgc_has_integer_ends(sample, table->top + table->has_header, 0);
    return true;
}
