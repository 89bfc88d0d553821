/* Rows of plain integers take a fast path; all others go through the general splitter. */
#include "io/table/edge_chunk.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/table/dictionary.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static bool complain(const dgc_chunk *chunk, const char *format, ...) DGC_PRINTF(2);

static bool complain(const dgc_chunk *chunk, const char *format, ...) {
    if (chunk->first_line == 0) {
        return false;
    }
    char text[sizeof((dgc_error){0}.message)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return dgc_input_fail(chunk->reader->text, chunk->first_line + chunk->lines, "%s", text);
}

static void count_row(dgc_chunk *chunk, dgc_row_kind kind) {
    if (chunk->tally.count[kind]++ == 0) {
        chunk->tally.first_line[kind] = chunk->lines;
    }
}

static bool take_vertex(const dgc_chunk *chunk, dgc_field field, dgc_name *name) {
    uint32_t vertices = chunk->reader->graph->vertices;
    uint64_t number = 0;
    if (!dgc_parse_count(field.text, field.length, &number) || number < 1 || number > vertices) {
        return complain(chunk, "the index %s is out of range: the matrix runs from 1 to %" PRIu32,
                        dgc_show_field(field).text, vertices);
    }
    *name = dgc_name_of_number((int64_t)number - 1);
    return true;
}

static bool take_sided_name(dgc_chunk *chunk, dgc_field field, bool is_target, dgc_name *name) {
    char *text = chunk->sided[is_target];
    if (field.length >= sizeof chunk->sided[0]) {
        return complain(chunk, "%s is not the number of a vertex", dgc_show_field(field).text);
    }
    text[0] = is_target ? 'R' : 'L';
    memcpy(text + 1, field.text, field.length);
    *name = (dgc_name){.text = text, .length = field.length + 1};
    return true;
}

static inline bool is_missing(const dgc_chunk *chunk, size_t column) {
    dgc_field field = dgc_field_at(&chunk->record, column);
    return !dgc_is_digit(field.text[0]) && (!field.quoted || chunk->rules->quoted_numbers) &&
           dgc_is_missing_number(field.text, field.length);
}

static bool take_end(dgc_chunk *chunk, size_t column, const char *role, dgc_name *name) {
    const dgc_record *row = &chunk->record;
    const dgc_row_rules *rules = chunk->rules;
    dgc_field field = dgc_field_at(row, column);
    if (field.length == 0) {
        return complain(chunk, "%s has no %s in column %zu, when split at %s; %s",
                        dgc_show_record(row).text, role, column + 1,
                        dgc_separator_name(rules->dialect.separator).text,
                        rules->doubt      ? rules->doubt
                        : rules->numbered ? "complete or remove the line"
                                          : "complete or remove the line, or see "
                                            "`text.separator`, `columns` and `text.skip`");
    }
    if (rules->numbered) {
        return take_vertex(chunk, field, name);
    }
    if (rules->two_mode) {
        return take_sided_name(chunk, field, column == rules->target, name);
    }
    if (field.length > DGC_MAX_NAME) {
        return complain(chunk, "the name %s is longer than the limit of %d bytes",
                        dgc_show_field(field).text, DGC_MAX_NAME);
    }
    if (field.quoted && row->lines > 0 && dgc_count_lines(field.text, field.length - 1) > 0) {
        count_row(chunk, DGC_ROWS_WITH_BROKEN_NAME);
    }
    if (!field.quoted && !dgc_is_digit(field.text[0]) && !dgc_is_letter(field.text[0]) &&
        strchr(rules->dialect.comments, field.text[0]) &&
        !dgc_starts_with_cell_error(field.text, field.length)) {
        count_row(chunk, DGC_ROWS_WITH_MARKED_NAME);
    }
    *name = dgc_name_of(field.text, field.length);
    return true;
}

static bool take_weight(dgc_chunk *chunk, double *weight) {
    const dgc_row_rules *rules = chunk->rules;
    dgc_field field = dgc_field_at(&chunk->record, rules->weight);
    *weight = 1;
    if (rules->weight == DGC_NO_COLUMN) {
        return true;
    }
    if (field.length == 0 && rules->needs_weight) {
        return complain(
            chunk,
            "%s has no weight in column %zu; add one, or pass `weights = DGC_WEIGHTS_IGNORE`",
            dgc_show_record(&chunk->record).text, rules->weight + 1);
    }
    if (dgc_is_dictionary(field)) {
        field = dgc_dictionary_value(field, rules->attribute);
    }
    if (rules->only_zeros) {
        *weight = !dgc_field_is_zero(field);
        return true;
    }
    count_row(chunk, field.length > 0 ? DGC_ROWS_WEIGHTED : DGC_ROWS_UNWEIGHTED);
    bool refuse_negative =
        dgc_refuses_negative(chunk->reader->options) && rules->symmetry != DGC_SKEW_SYMMETRIC;
    uint64_t whole = 0;
    if (field.length < 16 && dgc_parse_count(field.text, field.length, &whole)) {
        *weight = (double)whole; /* the commonest case, and exact */
        return true;
    }
    const char *fault =
        field.length > 0 ? dgc_weight_fault(field, rules->decimal, refuse_negative, weight) : NULL;
    if (!fault) {
        return true;
    }
    if (rules->doubt) {
        return complain(chunk, "the weight %s %s; %s", dgc_show_field(field).text, fault,
                        rules->doubt);
    }
    /* Ignoring the weights would read a header as an edge, and a skew matrix needs their signs. */
    bool may_be_header =
        chunk->first_line + chunk->lines == rules->first_line && dgc_is_letter(field.text[0]);
    const char *remedy =
        may_be_header ? "; if this line is a header, pass `text.header = DGC_HEADER_YES` and "
                        "`columns`; if it is an edge, pass `columns = \"1,2\"`"
        : rules->symmetry == DGC_SKEW_SYMMETRIC ? ""
                                                : dgc_weight_remedy(chunk->reader->options, field);
    return complain(chunk, "the weight %s %s%s", dgc_show_field(field).text, fault, remedy);
}

static bool check_width(dgc_chunk *chunk) {
    const dgc_record *row = &chunk->record;
    const dgc_row_rules *rules = chunk->rules;
    if (rules->most_fields > 0 && row->count > rules->most_fields) {
        return complain(chunk, "%s has %zu fields, where the header allows %zu%s",
                        dgc_show_record(row).text, row->count, rules->most_fields,
                        rules->numbered ? ""
                                        : "; quote a field that holds the separator, or give "
                                          "`columns` as numbers");
    }
    if (rules->weight != DGC_NO_COLUMN && row->count > rules->weight + 1) {
        count_row(chunk, DGC_ROWS_WITH_MORE_FIELDS);
    }
    return true;
}

static bool take_row(dgc_chunk *chunk) {
    const dgc_row_rules *rules = chunk->rules;
    dgc_context *ctx = chunk->reader->ctx;
    dgc_name ends[2] = {{0}, {0}};
    double weight = 1;
    if (rules->numeric_ends &&
        (is_missing(chunk, rules->source) || is_missing(chunk, rules->target))) {
        count_row(chunk, DGC_ROWS_WITH_MISSING_END);
        return true;
    }
    if (!take_end(chunk, rules->source, "source", &ends[0]) ||
        !take_end(chunk, rules->target, "target", &ends[1]) || !check_width(chunk) ||
        !take_weight(chunk, &weight)) {
        return false;
    }
    count_row(chunk, DGC_ROWS_ALL);
    if (rules->symmetry == DGC_SKEW_SYMMETRIC) {
        return dgc_batch_add(ctx, &chunk->batch, ends[weight < 0], ends[weight >= 0], fabs(weight));
    }
    dgc_field kind = dgc_field_at(&chunk->record, rules->kind);
    bool undirected =
        rules->symmetry == DGC_SYMMETRIC ||
        (kind.length > 0 && (dgc_field_is(kind, "undirected") || dgc_field_is(kind, "mutual")));
    if (undirected && !dgc_fields_equal(chunk->record.fields[rules->source],
                                        chunk->record.fields[rules->target])) {
        count_row(chunk, DGC_ROWS_UNDIRECTED);
        if (!dgc_batch_add(ctx, &chunk->batch, ends[1], ends[0], weight)) {
            return false;
        }
    }
    return dgc_batch_add(ctx, &chunk->batch, ends[0], ends[1], weight);
}

static bool repeats_header(const dgc_record *row, const dgc_bytes *header) {
    size_t mark = dgc_starts_with(row->start, row->length, "\xef\xbb\xbf") ? 3 : 0;
    return row->length - mark == header->size &&
           memcmp(row->start + mark, header->data, header->size) == 0;
}

static bool would_do_as_edge(const dgc_record *comment, const dgc_row_rules *rules) {
    dgc_field weight = dgc_field_at(comment, rules->weight);
    double value = 0;
    return comment->count > rules->source && comment->count > rules->target &&
           (weight.length == 0 || rules->only_zeros || dgc_is_dictionary(weight) ||
            !dgc_weight_fault(weight, rules->decimal, false, &value));
}

static bool split_row(dgc_chunk *chunk) {
    dgc_dialect dialect = chunk->rules->dialect;
    dgc_record *row = &chunk->record;
    bool ok = dgc_split(chunk->reader->ctx, &dialect, chunk->at, chunk->end, chunk->final, row);
    if (ok && chunk->rules->blanks_too && row->kind == DGC_RECORD_FIELDS && row->count == 1) {
        dialect.separator = ' ';
        ok = dgc_split(chunk->reader->ctx, &dialect, chunk->at, chunk->end, chunk->final, row);
    }
    return ok;
}

static bool take_record(dgc_chunk *chunk) {
    const dgc_record *row = &chunk->record;
    switch (row->kind) {
    case DGC_RECORD_BAD_QUOTE:
    case DGC_RECORD_TOO_WIDE:
    case DGC_RECORD_TOO_LONG:
        return chunk->first_line > 0 &&
               dgc_fail_record(chunk->reader->text, chunk->first_line + chunk->lines, row);
    case DGC_RECORD_COMMENT:
        if (would_do_as_edge(row, chunk->rules)) {
            count_row(chunk, DGC_ROWS_COMMENTED_OUT);
        }
        return true;
    case DGC_RECORD_FIELDS:
        if (chunk->rules->header.size > 0 && repeats_header(row, &chunk->rules->header)) {
            count_row(chunk, DGC_ROWS_REPEATING_HEADER);
            return true;
        }
        return take_row(chunk);
    default:
        return true;
    }
}

/* Reads up to 18 digits with no leading zero, or returns NULL. The first eight are converted at
 * once in one 64-bit word (SWAR), which the window's padding allows. */
static inline const char *scan_integer(const char *at, uint64_t *value) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    word ^= 0x3030303030303030;
    uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    unsigned length = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    if (length == 0 || (*at == '0' && length > 1)) {
        return NULL;
    }
    word <<= 8 * (8 - length);
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    *value = (word * 10000 + (word >> 32)) & 0xffffffff;
    for (; !others && dgc_is_digit(at[length]); length++) {
        if (length == 18) {
            return NULL;
        }
        *value = 10 * *value + (uint64_t)(at[length] - '0');
    }
    return at + length;
}

/* A positive number that runs to the end of the line, or NULL. */
static inline const char *scan_weight(const char *at, const dgc_row_rules *rules, double *weight) {
    uint64_t whole = 0;
    const char *end = scan_integer(at, &whole);
    if (end && dgc_is_line_end(*end)) {
        *weight = (double)whole;
        return end;
    }
    if (!end || *end != '.' || rules->dialect.separator == '.') {
        return NULL;
    }
    for (end++; dgc_is_digit(*end);) {
        end++;
    }
    bool sound = dgc_is_line_end(*end) &&
                 dgc_parse_number(at, (size_t)(end - at), rules->decimal, weight) == DGC_NUMBER;
    return sound ? end : NULL;
}

typedef struct plain_row {
    uint64_t ends[2];
    double weight;
    bool weighted;
} plain_row;

/* Returns the start of the next line, or NULL if this one is not of the plainest kind. */
static inline const char *scan_plain_row(const char *at, const dgc_row_rules *rules,
                                         plain_row *row) {
    char separator = rules->dialect.separator;
    char other = (char)(separator == ' ' ? '\t' : separator);
    at = scan_integer(at, &row->ends[0]);
    if (!at || (*at != separator && *at != other) || !(at = scan_integer(at + 1, &row->ends[1]))) {
        return NULL;
    }
    row->weight = 1;
    row->weighted = *at == separator || *at == other;
    if (row->weighted) {
        at = rules->weight == 2 ? scan_weight(at + 1, rules, &row->weight) : NULL;
    } else if (rules->needs_weight) {
        return NULL;
    }
    return !at ? NULL : at[0] == '\n' ? at + 1 : at[0] == '\r' && at[1] == '\n' ? at + 2 : NULL;
}

/* Not inlined, so that the loop has the registers to itself. */
__attribute__((noinline)) static bool take_plain_rows(dgc_chunk *chunk) {
    const dgc_row_rules rules = *chunk->rules;
    dgc_context *ctx = chunk->reader->ctx;
    uint64_t base = rules.numbered;
    uint64_t bound = rules.numbered ? chunk->reader->graph->vertices : DGC_TABLE_KEY;
    uint64_t rows = 0;
    uint64_t weighted = 0;
    const char *at = chunk->at;
    const char *stop = chunk->stop;
    size_t first = chunk->batch.count;
    bool ok = true;
    plain_row row;
    for (const char *next; ok && at < stop && (next = scan_plain_row(at, &rules, &row));) {
        if (row.ends[0] - base < bound && row.ends[1] - base < bound) {
            ok = dgc_batch_push(ctx, &chunk->batch, (uint32_t)(row.ends[0] - base),
                                (uint32_t)(row.ends[1] - base), row.weight);
        } else if (rules.numbered) {
            break;
        } else {
            ok = dgc_batch_add(ctx, &chunk->batch, dgc_name_of_number((int64_t)row.ends[0]),
                               dgc_name_of_number((int64_t)row.ends[1]), row.weight);
        }
        rows++;
        weighted += row.weighted;
        at = next;
    }
    for (size_t e = first; weighted > 0 && !chunk->batch.weighted && e < chunk->batch.count; e++) {
        chunk->batch.weighted = chunk->batch.weights[e] != 1;
    }
    chunk->at = at;
    chunk->lines += rows;
    chunk->tally.count[DGC_ROWS_ALL] += rows;
    chunk->tally.count[DGC_ROWS_WEIGHTED] += weighted;
    chunk->tally.count[DGC_ROWS_UNWEIGHTED] += rows - weighted;
    return ok;
}

static bool allows_plain_rows(const dgc_row_rules *rules) {
    return rules->source == 0 && rules->target == 1 && rules->kind == DGC_NO_COLUMN &&
           rules->symmetry != DGC_SYMMETRIC && (rules->most_fields != 2 || rules->weight != 2) &&
           !rules->two_mode && !strpbrk(rules->dialect.comments, "0123456789");
}

/* The fast path reads weights as they are, so that it need not ask whether they are ignored. */
static void keep_only_zeros(dgc_chunk *chunk) {
    dgc_batch *batch = &chunk->batch;
    uint64_t zeros = 0;
    for (size_t e = 0; e < batch->count; e++) {
        zeros += batch->weights[e] == 0;
        batch->weights[e] = batch->weights[e] != 0;
    }
    batch->weighted = zeros > 0;
    chunk->tally.count[DGC_ROWS_WITH_IGNORED_ZERO] = zeros;
}

void dgc_parse_chunk(dgc_chunk *chunk) {
    bool plain = allows_plain_rows(chunk->rules);
    while (chunk->at < chunk->stop) {
        if ((plain && dgc_is_digit(*chunk->at) && !take_plain_rows(chunk)) || !split_row(chunk) ||
            !take_record(chunk)) {
            chunk->failed = true;
            return;
        }
        if (chunk->record.kind >= DGC_RECORD_UNFINISHED) {
            break;
        }
        chunk->at += chunk->record.size;
        chunk->lines += chunk->record.lines;
    }
    if (chunk->rules->only_zeros) {
        keep_only_zeros(chunk);
    }
}
