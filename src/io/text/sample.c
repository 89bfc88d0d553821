#include "io/text/sample.h"

#include "io/lexical/number.h"

enum {
    LEAST_BYTES = 1 << 16,
    LEAST_LINES = 16
};

static bool has_enough_lines(const dgc_input *text, const char *comments) {
    size_t lines = 0;
    for (const char *at = text->data; *at && lines < LEAST_LINES; at += strcspn(at, "\r\n")) {
        at += strspn(at, "\r\n \t");
        lines += *at && !strchr(comments, *at);
    }
    return lines == LEAST_LINES;
}

static char take_separator_line(dgc_input *text) {
    const char *at = text->data + (text->data[0] == '"');
    if (!dgc_starts_with(at, strlen("sep="), "sep=") || !at[4] || !strchr(DGC_SEPARATORS, at[4])) {
        return 0;
    }
    size_t length = strcspn(text->data, "\r\n");
    if (at + 5 + strspn(at + 5, "\",; \t") != text->data + length) {
        return 0;
    }
    dgc_input_consume(text, length, 0);
    return at[4];
}

bool dgc_sample_prepare(dgc_input *text, const dgc_text_options *options, dgc_dialect *dialect) {
    const char *comments = options->comments ? options->comments : "#%";
    *dialect = (dgc_dialect){.comments = strcmp(comments, "none") == 0 ? "" : comments};
    bool ok = dgc_input_fill(text, LEAST_BYTES);
    while (ok && !text->at_end && text->size < DGC_MAX_LINE &&
           !has_enough_lines(text, dialect->comments)) {
        ok = dgc_input_widen(text);
    }
    char declared = (char)(ok ? take_separator_line(text) : 0);
    dialect->separator = (char)(options->separator ? options->separator : declared);
    return ok;
}

static bool reserve(dgc_context *ctx, dgc_sample *sample) {
    size_t before = sample->capacity;
    if (!dgc_grow(ctx, &sample->rows, &sample->capacity, sample->count + 1, sizeof *sample->rows)) {
        return false;
    }
    memset(sample->rows + before, 0, (sample->capacity - before) * sizeof *sample->rows);
    return true;
}

bool dgc_sample_take(const dgc_input *text, const dgc_dialect *dialect, size_t most_rows,
                     dgc_sample *sample) {
    const char *at = text->data;
    const char *end = at + text->size;
    uint64_t line = text->line;
    sample->complete = sample->malformed = false;
    for (sample->count = 0; sample->count < most_rows;) {
        if (!reserve(text->ctx, sample)) {
            return false;
        }
        dgc_record *row = &sample->rows[sample->count];
        if (!dgc_split(text->ctx, dialect, at, end, text->at_end, row)) {
            return false;
        }
        if (row->kind >= DGC_RECORD_UNFINISHED) {
            sample->complete = row->kind == DGC_RECORD_NONE;
            sample->malformed = row->kind == DGC_RECORD_BAD_QUOTE;
            break;
        }
        row->line = line;
        line += row->lines;
        at += row->size;
        sample->count += row->kind == DGC_RECORD_FIELDS;
    }
    return true;
}

void dgc_sample_release(dgc_sample *sample) {
    for (size_t i = 0; i < sample->capacity; i++) {
        dgc_record_release(&sample->rows[i]);
    }
    dgc_free(sample->rows);
    *sample = (dgc_sample){0};
}

void dgc_sample_skip_to(dgc_input *text, const dgc_sample *sample, size_t row) {
    if (row > 0) {
        const dgc_record *last = &sample->rows[row - 1];
        dgc_input_consume(text, (size_t)(last->start + last->size - text->data),
                          last->line + last->lines - text->line);
    }
}

size_t dgc_sample_usual_count(const dgc_sample *sample, size_t first) {
    const size_t most_rows = 64;
    size_t end = sample->count - first > most_rows ? first + most_rows : sample->count;
    size_t usual = 0;
    size_t most = 0;
    for (size_t i = first; i < end; i++) {
        size_t alike = 0;
        for (size_t j = first; j < end; j++) {
            alike += sample->rows[j].count == sample->rows[i].count;
        }
        if (alike >= most) {
            most = alike;
            usual = sample->rows[i].count;
        }
    }
    return usual;
}

char dgc_sample_decimal_mark(const dgc_sample *sample, size_t first, size_t begin, size_t end,
                             const dgc_text_options *options, char separator) {
    if (options->decimal) {
        return options->decimal;
    }
    bool has_comma = false;
    for (const dgc_record *row = sample->rows + first; row < sample->rows + sample->count; row++) {
        for (size_t i = begin; i < end && i < row->count; i++) {
            char mark = dgc_decimal_mark_of(row->fields[i].text, row->fields[i].length);
            if (mark) {
                return mark;
            }
            has_comma = has_comma || memchr(row->fields[i].text, ',', row->fields[i].length);
        }
    }
    /* Semicolons separate where commas are decimal. */
    return (char)(separator == ';' && has_comma ? ',' : 0);
}

bool dgc_field_is_number(dgc_field field) {
    double value = 0;
    return dgc_parse_number(field.text, field.length, 0, &value) != DGC_NOT_A_NUMBER;
}

bool dgc_field_is_integer(dgc_field field) {
    size_t sign = field.length > 0 && field.text[0] == '-';
    uint64_t value = 0;
    return dgc_parse_count(field.text + sign, field.length - sign, &value);
}
