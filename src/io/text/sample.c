#include "io/text/sample.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"

enum {
    LEAST_BYTES = 1 << 16,
    LEAST_LINES = 16,
    /* The sample is split a dozen times over, so these bound its cost on odd files. */
    FEWEST_ROWS = 3,
    AMPLE_BYTES = 1 << 22,
    AMPLE_FIELDS = 1 << 20,
    MOST_FILLER = 1 << 20 /* bytes of empty lines and comments */
};

typedef struct survey {
    size_t rows;   /* that begin in the window, up to LEAST_LINES */
    size_t lead;   /* the bytes of whole lines before the first */
    size_t filler; /* the bytes between them */
} survey;

static survey survey_window(const dgc_input *text, const char *comments) {
    survey seen = {0};
    for (const char *at = text->data; *at && seen.rows < LEAST_LINES;) {
        const char *start = at;
        const char *line = at + strspn(at, DGC_SPACE);
        bool is_row = *line && !strchr(comments, *line);
        at = line + strcspn(line, "\r\n");
        seen.filler += seen.rows > 0 ? (size_t)((is_row ? line : at) - start) : 0;
        if (seen.rows == 0) {
            while (line > start && !dgc_is_line_end(line[-1])) {
                line--;
            }
            line -= !*line && line > start && line[-1] == '\r';
            seen.lead = (size_t)(line - text->data);
        }
        seen.rows += is_row;
    }
    return seen;
}

static bool widen_to_sample(dgc_input *text, const char *comments) {
    bool ok = dgc_input_fill(text, LEAST_BYTES);
    while (ok && !text->at_end && text->size < DGC_MAX_LINE) {
        survey seen = survey_window(text, comments);
        if (seen.lead >= MOST_FILLER) {
            dgc_input_consume(text, seen.lead, dgc_count_lines(text->data, seen.lead));
            ok = dgc_input_fill(text, 2 * (size_t)MOST_FILLER);
        } else if (seen.rows == LEAST_LINES || seen.filler >= MOST_FILLER ||
                   (seen.rows > FEWEST_ROWS && text->size >= AMPLE_BYTES)) {
            break;
        } else {
            ok = dgc_input_widen(text);
        }
    }
    return ok;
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
    bool ok = widen_to_sample(text, dialect->comments);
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
    size_t fields = 0;
    size_t filler = 0;
    for (sample->count = 0;
         sample->count < most_rows && (fields < AMPLE_FIELDS || sample->count < FEWEST_ROWS);) {
        if (!reserve(text->ctx, sample)) {
            return false;
        }
        dgc_record *row = &sample->rows[sample->count];
        if (!dgc_split(text->ctx, dialect, at, end, text->at_end, row)) {
            return false;
        }
        if (row->kind >= DGC_RECORD_UNFINISHED) {
            sample->complete = row->kind == DGC_RECORD_NONE;
            sample->malformed = dgc_is_malformed(row);
            break;
        }
        row->line = line;
        line += row->lines;
        at += row->size;
        sample->count += row->kind == DGC_RECORD_FIELDS;
        fields += row->kind == DGC_RECORD_FIELDS ? row->width : 0;
        filler += row->kind == DGC_RECORD_FIELDS || sample->count == 0 ? 0 : row->size;
        if (filler > 4 * (size_t)MOST_FILLER) {
            break;
        }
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

bool dgc_field_is_absent(dgc_field field) {
    return field.length == 0 || dgc_is_missing_number(field.text, field.length);
}

static bool is_date(uint64_t number) {
    uint64_t year = number / 10000;
    uint64_t month = number / 100 % 100;
    uint64_t day = number % 100;
    return year >= 1900 && year < 2100 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

bool dgc_field_is_time(dgc_field field) {
    const double year_1980 = 3.15e8;
    const double year_2040 = 2.21e9;
    double value = 0;
    uint64_t whole = 0;
    if (field.length < 5 || dgc_parse_number(field.text, field.length, 0, &value) != DGC_NUMBER) {
        return false;
    }
    for (int unit = 0; unit < 3 && value >= year_2040; unit++) {
        value /= 1000;
    }
    return (value >= year_1980 && value < year_2040) ||
           ((field.length == 8 || field.length == 14) &&
            dgc_parse_count(field.text, field.length, &whole) &&
            is_date(field.length == 8 ? whole : whole / 1000000));
}

bool dgc_sample_has_numbers(const dgc_sample *sample, size_t first, size_t column) {
    bool any = false;
    for (size_t i = first; i < sample->count; i++) {
        dgc_field field = dgc_field_at(&sample->rows[i], column);
        if (!dgc_field_is_absent(field)) {
            any = true;
            if (!dgc_field_is_integer(field) && !dgc_field_is_number(field)) {
                return false;
            }
        }
    }
    return any;
}
