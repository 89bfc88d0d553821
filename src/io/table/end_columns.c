/* Which columns under a header hold the source and the target. */
#include "io/table/columns.h"

#include "io/lexical/number.h"

#include <stdio.h>

static dgc_shown heading_at(const dgc_chooser *job, size_t index) {
    return dgc_show_field(job->header->fields[index]);
}

/* What stands in brackets after Neo4j's :START_ID. */
static dgc_field id_space_of(dgc_field heading) {
    const char *at = memmem(heading.text, heading.length, "_ID(", 4);
    return (dgc_field){.text = at ? at : "",
                       .length = at ? heading.length - (size_t)(at - heading.text) : 0};
}

static void take_named_ends(const dgc_chooser *job, dgc_roles roles) {
    const dgc_record *header = job->header;
    job->rules->source = roles.source + job->shift;
    job->rules->target = roles.target + job->shift;
    if (roles.rivals[0] != SIZE_MAX) {
        dgc_input_tell(job->text, roles.rivals_are_close ? DGC_WARNING : DGC_NOTE, header->line,
                       "edges go from %s to %s, and not from %s to %s; `columns` chooses",
                       heading_at(job, roles.source).text, heading_at(job, roles.target).text,
                       heading_at(job, roles.rivals[0]).text,
                       heading_at(job, roles.rivals[1]).text);
    } else if (roles.naming == DGC_NAMED_LOOSELY) {
        dgc_input_tell(job->text, DGC_WARNING, header->line,
                       "%s and %s are taken for the headings of the source and the target; "
                       "`columns` overrides",
                       heading_at(job, roles.source).text, heading_at(job, roles.target).text);
    }
    if (!dgc_fields_equal(id_space_of(header->fields[roles.source]),
                          id_space_of(header->fields[roles.target]))) {
        dgc_input_tell(job->text, DGC_WARNING, header->line,
                       "%s and %s are different id spaces, but equal ids are read as one vertex",
                       heading_at(job, roles.source).text, heading_at(job, roles.target).text);
    }
}

typedef struct heading_list {
    char text[560];
} heading_list;

static heading_list list_headings(const dgc_chooser *job) {
    heading_list list = {""};
    size_t size = 0;
    for (size_t i = 0; i < job->header->count; i++) {
        bool fits = size + sizeof(dgc_shown) + 32 < sizeof list.text;
        size +=
            (size_t)snprintf(list.text + size, sizeof list.text - size, "%s%zu %s", i ? ", " : "",
                             i + 1 + job->shift, fits ? heading_at(job, i).text : "and more");
        if (!fits) {
            break;
        }
    }
    return list;
}

/* As pandas, R, Polars, DuckDB and Spark call columns that have no names: 0, V1, column_1, _c0. */
bool dgc_is_placeholder_heading(dgc_field heading) {
    size_t stem = heading.length;
    while (stem > 0 && dgc_is_digit(heading.text[stem - 1])) {
        stem--;
    }
    return stem < heading.length &&
           dgc_is_any_word(heading.text, stem,
                           DGC_WORDS("", "V", "X", "f", "_c", "col", "column", "column_", "Var"));
}

static bool has_placeholders(const dgc_chooser *job, size_t first) {
    return dgc_is_placeholder_heading(dgc_field_at(job->header, first)) &&
           dgc_is_placeholder_heading(dgc_field_at(job->header, first + 1));
}

/* Among three columns, the two that are not the weight. */
static bool find_beside_weight(const dgc_chooser *job, size_t first, size_t ends[2]) {
    size_t found = 0;
    for (size_t i = first; i < job->header->count && job->header->count == first + 3; i++) {
        bool weighs = dgc_weight_claim_of(job->header->fields[i]) >= DGC_PERHAPS_A_WEIGHT &&
                      dgc_is_number_column(job, i + job->shift);
        if (!weighs && found++ < 2) {
            ends[found - 1] = i;
        }
    }
    return found == 2;
}

/* Whether the first two columns have vertices in common, and either the weight comes next or
 * neither has any in common with a later column. */
static bool values_show_ends(const dgc_chooser *job, size_t weight) {
    const dgc_row_rules *rules = job->rules;
    const size_t most_columns = 32;
    bool shown = dgc_columns_overlap(job, rules->source, rules->target) &&
                 dgc_weight_claim_of(job->header->fields[rules->source - job->shift]) ==
                     dgc_weight_claim_of(job->header->fields[rules->target - job->shift]);
    bool weight_follows = weight != SIZE_MAX && weight + job->shift == rules->target + 1;
    for (size_t i = rules->target + 1;
         shown && !weight_follows && i < job->header->count + job->shift; i++) {
        shown = i < most_columns &&
                (i - job->shift == weight || !(dgc_columns_overlap(job, rules->source, i) ||
                                               dgc_columns_overlap(job, rules->target, i)));
    }
    return shown;
}

static bool could_be_matrix(const dgc_chooser *job) {
    for (size_t i = 1; i < job->header->count; i++) {
        if (!dgc_is_number_column(job, i)) {
            return false;
        }
    }
    return job->text->source && job->body < job->end &&
           !dgc_field_is_number(job->body->fields[0]) &&
           dgc_count_distinct(job, 0) == (size_t)(job->end - job->body);
}

static bool settle_unknown_ends(const dgc_chooser *job, dgc_roles roles) {
    const dgc_table *table = job->table;
    bool is_stated = table->reader->options->text.header == DGC_HEADER_YES;
    bool is_shown = !table->header_is_inferred && roles.naming != DGC_NAMED_TWICE_OVER &&
                    values_show_ends(job, roles.weight);
    if (is_stated || is_shown) {
        dgc_input_tell(job->text, DGC_WARNING, job->header->line,
                       "the headings do not say which columns are the ends, so edges go from "
                       "column %zu to column %zu; `columns` chooses among %s",
                       job->rules->source + 1, job->rules->target + 1, list_headings(job).text);
        return true;
    }
    return dgc_input_fail(
        job->text, job->header->line,
        "the headings do not say which columns are the source and the target; give `columns` as "
        "SOURCE,TARGET[,WEIGHT] from %s%s%s",
        list_headings(job).text,
        could_be_matrix(job) ? "; for a matrix, pass `format = DGC_FORMAT_DENSE`" : "",
        table->header_is_inferred
            ? "; or pass `text.header = DGC_HEADER_YES` to take the columns in order"
            : "");
}

static void mention_order(const dgc_chooser *job) {
    const dgc_row_rules *rules = job->rules;
    dgc_field source = dgc_field_at(job->header, rules->source - job->shift);
    dgc_field target = dgc_field_at(job->header, rules->target - job->shift);
    if ((dgc_heading_names_side(source, 1) && !dgc_heading_names_side(target, 1)) ||
        (dgc_heading_names_side(target, 0) && !dgc_heading_names_side(source, 0))) {
        dgc_input_tell(job->text, DGC_WARNING, job->header->line,
                       "edges go from %s to %s, as the columns stand; `columns = \"%zu,%zu\"` "
                       "reverses them",
                       dgc_show_field(source).text, dgc_show_field(target).text, rules->target + 1,
                       rules->source + 1);
    } else if (job->text->source && job->table->reader->options->text.header == DGC_HEADER_AUTO) {
        dgc_input_tell(job->text, DGC_NOTE, job->header->line,
                       "%s is read as a header, with edges from column %zu to column %zu; "
                       "`columns` and `text.header = DGC_HEADER_NO` override",
                       dgc_show_record(job->header).text, rules->source + 1, rules->target + 1);
    }
}

bool dgc_choose_ends(const dgc_chooser *job, dgc_roles roles) {
    dgc_row_rules *rules = job->rules;
    size_t ends[2] = {0, 0};
    size_t pairs = dgc_find_generic_pairs(job->header, ends);
    if (dgc_names_both_ends(roles) && (roles.naming != DGC_NAMED_LOOSELY || pairs != 1)) {
        take_named_ends(job, roles);
        return true;
    }
    dgc_take_columns_in_order(job);
    size_t first = rules->source - job->shift;
    bool pair_leads = pairs > 0 && ends[0] == first && ends[1] == first + 1;
    if (!pair_leads && !has_placeholders(job, first)) {
        if ((pairs == 1 && roles.naming != DGC_NAMED_TWICE_OVER) ||
            find_beside_weight(job, first, ends)) {
            rules->source = ends[0] + job->shift;
            rules->target = ends[1] + job->shift;
            rules->weight = DGC_NO_COLUMN;
        } else if (job->header->count > first + 2) {
            return settle_unknown_ends(job, roles);
        }
    }
    mention_order(job);
    return true;
}
