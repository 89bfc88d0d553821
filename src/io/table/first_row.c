#include "io/table/first_row.h"

#include "io/lexical/number.h"

static bool is_lone_word(const dgc_sample *sample, const dgc_record *first,
                         const dgc_row_rules *rules, dgc_field word) {
    for (const dgc_record *row = first + 1; row < sample->rows + sample->count; row++) {
        if (dgc_fields_equal(dgc_field_at(row, rules->source), word) ||
            dgc_fields_equal(dgc_field_at(row, rules->target), word)) {
            return false;
        }
    }
    return word.length > 0 && word.length < sizeof((dgc_first_row){0}.words[0]) &&
           !dgc_field_is_number(word);
}

dgc_first_row dgc_remember_first_row(const dgc_table *table, const dgc_row_rules *rules) {
    const dgc_sample *sample = &table->sample;
    if (table->has_header || table->top == sample->count ||
        table->reader->options->text.header != DGC_HEADER_AUTO) {
        return (dgc_first_row){0};
    }
    const dgc_record *row = &sample->rows[table->top];
    dgc_first_row first = {.line = row->line, .shown = dgc_show_record(row)};
    first.count_fields = row->count <= 3 ? row->count : 0;
    for (size_t i = 0; i < first.count_fields; i++) {
        if (!dgc_parse_count(row->fields[i].text, row->fields[i].length, &first.counts[i])) {
            first.count_fields = 0;
        }
    }
    dgc_field ends[2] = {dgc_field_at(row, rules->source), dgc_field_at(row, rules->target)};
    if (!rules->numeric_ends && is_lone_word(sample, row, rules, ends[0]) &&
        is_lone_word(sample, row, rules, ends[1])) {
        memcpy(first.words[0], ends[0].text, ends[0].length);
        memcpy(first.words[1], ends[1].text, ends[1].length);
    }
    return first;
}

typedef struct census {
    uint32_t keys[2];
    uint64_t edges; /* with either key */
} census;

static bool count_edges(void *data, const dgc_slab *slab, size_t count) {
    census *job = data;
    for (size_t e = 0; e < count && job->edges < 2; e++) {
        job->edges += slab->sources[e] == job->keys[0] || slab->sources[e] == job->keys[1] ||
                      slab->targets[e] == job->keys[0] || slab->targets[e] == job->keys[1];
    }
    return true;
}

bool dgc_check_lone_first_row(const dgc_reader *reader, const dgc_first_row *first) {
    dgc_collector *collector = reader->collector;
    /* With few edges a vertex, an edge that stands alone is no surprise. */
    if (!first->words[0][0] || collector->store.count < 3 ||
        collector->table.count > collector->store.count + 2) {
        return true;
    }
    census job = {0};
    for (size_t i = 0; i < 2; i++) {
        dgc_name name = dgc_name_of(first->words[i], strlen(first->words[i]));
        job.keys[i] = DGC_TABLE_KEY + dgc_name_table_find(&collector->table, name);
    }
    bool ok = dgc_store_visit(&collector->store, count_edges, &job, false);
    if (ok && job.edges == 1) {
        dgc_input_tell(reader->text, DGC_WARNING, first->line,
                       "%s is read as an edge, though its ends have no other; pass "
                       "`text.header = DGC_HEADER_YES` if it is a header, or "
                       "`text.header = DGC_HEADER_NO`",
                       first->shown.text);
    }
    return ok;
}

/* Many lists begin with "VERTICES EDGES", and Matrix Market's body with "ROWS COLUMNS ENTRIES". */
void dgc_check_size_row(const dgc_reader *reader, const dgc_first_row *first, uint64_t rows) {
    const uint64_t fewest_edges = 4; /* below which such a match is often chance */
    const uint64_t *counts = first->counts;
    size_t fields = first->count_fields;
    if (fields >= 2 && rows > fewest_edges && counts[fields - 1] == rows - 1 &&
        counts[0] + 2 >= reader->graph->vertices && (fields == 2 || counts[0] == counts[1])) {
        dgc_input_tell(reader->text, DGC_WARNING, first->line,
                       "%s is read as an edge, but fits the numbers of vertices and edges; if it "
                       "gives those, pass over it with `text.skip`",
                       first->shown.text);
    }
}
