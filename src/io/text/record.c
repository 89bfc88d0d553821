#include "io/text/record.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"

#include <stdio.h>

enum {
    PIECE_FIELDS = 1 << 12,
    LONGEST_BLANK_LINE = 1 << 12 /* in a run; a longer one is split, which checks its length */
};

typedef struct splitter {
    const dgc_dialect *dialect;
    const char *at;
    const char *end;
    bool final;
    bool spans_lines;
    size_t escaped_bytes;
    const char *braceless_end; /* the end of a line that does not end in a brace */
} splitter;

static bool is_no_break_space(const char *at, const char *end) {
    return end - at >= 2 && at[0] == '\xc2' && at[1] == '\xa0';
}

/* Passes the spaces around a field, which a tab is too unless it separates. */
static const char *skip_padding(const splitter *job, const char *at) {
    for (;; at++) {
        if (is_no_break_space(at, job->end)) {
            at++;
        } else if (at == job->end || !dgc_is_blank(*at) ||
                   (*at == '\t' && job->dialect->separator == '\t')) {
            return at;
        }
    }
}

static const char *trim_end(const char *start, const char *end) {
    for (;; end--) {
        if (end - start >= 2 && is_no_break_space(end - 2, end)) {
            end--;
        } else if (end == start || !dgc_is_blank(end[-1])) {
            return end;
        }
    }
}

/* In blocks, so that a file with only one kind of line end is not searched far for the other. */
static const char *line_end(const char *at, const char *end) {
    const size_t block = 256;
    for (size_t size = 0; at < end; at += size) {
        size = (size_t)(end - at) < block ? (size_t)(end - at) : block;
        const char *feed = memchr(at, '\n', size);
        const char *carriage = memchr(at, '\r', feed ? (size_t)(feed - at) : size);
        if (carriage || feed) {
            return carriage ? carriage : feed;
        }
    }
    return end;
}

static bool ends_field(const splitter *job, const char *at) {
    char separator = job->dialect->separator;
    return at == job->end || *at == separator || dgc_is_line_end(*at) ||
           (separator == ' ' && *at == '\t');
}

static bool closes_field(const splitter *job, const char *quote) {
    return ends_field(job,
                      job->dialect->separator == ' ' ? quote + 1 : skip_padding(job, quote + 1));
}

/* The first quote before `end` that `escape` does not stand before, or NULL. */
static const char *find_closing(const char *at, const char *end, char escape, bool *escaped) {
    *escaped = false;
    for (; at < end; at++) {
        if (*at == escape && at + 1 < end && at[1] == '"') {
            *escaped = true;
            at++;
        } else if (*at == '"') {
            return at;
        }
    }
    return NULL;
}

static bool try_quoted(splitter *job, const char *end, char escape, dgc_field *field) {
    bool escaped = false;
    const char *text = job->at + 1;
    const char *closing = find_closing(text, end, escape, &escaped);
    if (!closing || !closes_field(job, closing)) {
        return false;
    }
    *field = (dgc_field){text, (size_t)(closing - text), true, (char)(escaped ? escape : 0)};
    job->escaped_bytes += escaped ? field->length : 0;
    job->at = job->dialect->separator == ' ' ? closing + 1 : skip_padding(job, closing + 1);
    return true;
}

static dgc_field take_until(splitter *job, const char *stop) {
    dgc_field field = {.text = job->at, .length = (size_t)(trim_end(job->at, stop) - job->at)};
    job->at = stop;
    return field;
}

static dgc_field take_bare(splitter *job, const char *end_of_line) {
    char separator = job->dialect->separator;
    const char *stop = job->at;
    if (separator != ' ') {
        stop = memchr(stop, separator, (size_t)(end_of_line - stop));
        return take_until(job, stop ? stop : end_of_line);
    }
    while (stop < end_of_line && !dgc_is_blank(*stop)) {
        stop++;
    }
    return take_until(job, stop);
}

/* Quotes inside are doubled, as in CSV, or follow a backslash, as R writes them. A field that only
 * begins with a quotation, as in "Weird Al" Yankovic, is taken as it stands. */
static dgc_record_kind take_quoted(splitter *job, const char *end_of_line, dgc_field *field) {
    if (try_quoted(job, end_of_line, '"', field) || try_quoted(job, end_of_line, '\\', field)) {
        return DGC_RECORD_FIELDS;
    }
    bool escaped = false;
    if (find_closing(job->at + 1, end_of_line, '"', &escaped)) {
        *field = take_bare(job, end_of_line);
        bool closed_inside = memchr(field->text + 1, '"', field->length - 1);
        return closed_inside ? DGC_RECORD_FIELDS : DGC_RECORD_BAD_QUOTE;
    }
    if (job->dialect->separator == ' ') {
        return DGC_RECORD_BAD_QUOTE;
    }
    if (try_quoted(job, job->end, '"', field)) {
        job->spans_lines = true;
        return DGC_RECORD_FIELDS;
    }
    bool closed = find_closing(job->at + 1, job->end, '"', &escaped);
    return closed || job->final ? DGC_RECORD_BAD_QUOTE : DGC_RECORD_UNFINISHED;
}

/* The answer is kept, since a line of many braces may end in many blanks. */
static bool ends_in_brace(splitter *job, const char *end_of_line) {
    if (job->braceless_end != end_of_line && trim_end(job->at, end_of_line)[-1] == '}') {
        return true;
    }
    job->braceless_end = end_of_line;
    return false;
}

static dgc_record_kind take_field(splitter *job, size_t index, const char *end_of_line,
                                  dgc_field *field) {
    const dgc_dialect *dialect = job->dialect;
    char first = (char)(job->at < end_of_line ? *job->at : 0);
    if (first == '"') {
        return take_quoted(job, end_of_line, field);
    }
    bool in_tail = dialect->edge_tails && index >= 2;
    if (in_tail && first == '{' && ends_in_brace(job, end_of_line)) {
        *field = take_until(job, end_of_line);
    } else if (in_tail && first == '#' && dialect->separator == ' ' && !dialect->marked_names &&
               strchr(dialect->comments, '#')) {
        *field = (dgc_field){.text = job->at};
        job->at = end_of_line;
    } else {
        *field = take_bare(job, end_of_line);
    }
    return DGC_RECORD_FIELDS;
}

static bool take_fields(dgc_context *ctx, splitter *job, const char *end_of_line,
                        dgc_record *record) {
    size_t most = job->dialect->in_pieces ? PIECE_FIELDS : DGC_MAX_FIELDS;
    for (record->kind = DGC_RECORD_FIELDS; record->kind == DGC_RECORD_FIELDS; job->at++) {
        if (record->width == most) {
            record->rest = job->dialect->in_pieces ? job->at : NULL;
            record->kind = record->rest ? DGC_RECORD_FIELDS : DGC_RECORD_TOO_WIDE;
            break;
        }
        if (record->width == record->capacity &&
            !dgc_grow(ctx, &record->fields, &record->capacity, record->width + 1,
                      sizeof *record->fields)) {
            return false;
        }
        dgc_field *field = &record->fields[record->width];
        *field = (dgc_field){.text = ""};
        job->at = skip_padding(job, job->at);
        record->kind = take_field(job, record->width++, end_of_line, field);
        record->count = field->length > 0 ? record->width : record->count;
        end_of_line = job->at > end_of_line ? line_end(job->at, job->end) : end_of_line;
        if (job->at == end_of_line) {
            break;
        }
    }
    job->at = end_of_line;
    record->width = job->dialect->separator == ' ' ? record->count : record->width;
    return true;
}

bool dgc_needs_guard(const char *text, size_t length) {
    size_t at = 0;
    while (at < length && text[at] == '\'') {
        at++;
    }
    return at < length && strchr("=+-@\t\r", text[at]);
}

static void unescape(dgc_field *field, dgc_bytes *space) {
    char *text = space->data + space->size;
    size_t length = 0;
    for (size_t i = 0; i < field->length; i++) {
        i += field->text[i] == field->escape && i + 1 < field->length && field->text[i + 1] == '"';
        text[length++] = field->text[i];
    }
    space->size += length;
    *field = (dgc_field){text, length, .quoted = true};
}

static bool clean_fields(dgc_context *ctx, const splitter *job, dgc_record *record) {
    dgc_bytes *space = &record->unescaped;
    space->size = 0;
    if (record->count == 0) {
        return true;
    }
    if (!dgc_grow(ctx, &space->data, &space->capacity, job->escaped_bytes, 1)) {
        return false;
    }
    bool is_csv = job->dialect->separator == ',' || job->dialect->separator == ';';
    for (dgc_field *field = record->fields, *end = field + record->count; field < end; field++) {
        if (field->escape) {
            unescape(field, space);
        }
        if (is_csv && field->length > 1 && field->text[0] == '\'' &&
            dgc_needs_guard(field->text, field->length)) {
            field->text++;
            field->length--;
        }
    }
    return true;
}

/* A mark with a word right after it may be the start of a name, so such a line is split. */
static bool take_comment(dgc_context *ctx, splitter *job, const char *end_of_line,
                         dgc_record *record) {
    const char *mark = skip_padding(job, job->at);
    splitter line = {job->dialect, job->at, end_of_line, .final = true};
    job->at = end_of_line;
    if (mark + 1 < end_of_line && !dgc_is_blank(mark[1]) && mark[1] != *mark) {
        if (!take_fields(ctx, &line, end_of_line, record)) {
            return false;
        }
        record->count = record->kind == DGC_RECORD_FIELDS ? record->count : 0;
        record->rest = NULL;
        job->escaped_bytes = line.escaped_bytes;
    }
    bool is_row = job->dialect->marked_names && record->count >= 2;
    record->kind = is_row ? DGC_RECORD_FIELDS : DGC_RECORD_COMMENT;
    return true;
}

static void finish_line(const splitter *job, dgc_record *record) {
    const char *at = job->at;
    record->length = (size_t)(at - record->start);
    if (record->length > DGC_MAX_LINE) {
        record->kind = DGC_RECORD_TOO_LONG;
        return;
    }
    if (!job->final && (at == job->end || (*at == '\r' && at + 1 == job->end))) {
        record->kind = DGC_RECORD_UNFINISHED;
        return;
    }
    size_t ending = at == job->end ? 0 : *at == '\r' && at + 1 < job->end && at[1] == '\n' ? 2 : 1;
    record->size = record->length + ending;
    record->lines =
        (ending > 0) + (job->spans_lines ? dgc_count_lines(record->start, record->length) : 0);
    if (record->kind == DGC_RECORD_FIELDS && record->count == 0 && !record->rest) {
        record->kind = DGC_RECORD_EMPTY;
    }
}

/* Takes a run of blank lines as one record, but for a last CR that a LF may yet follow. */
static bool take_empty_lines(const char *end, dgc_record *record) {
    const char *at = record->start;
    for (const char *next = at; next < end && (dgc_is_line_end(*next) || dgc_is_blank(*next)) &&
                                next - at < LONGEST_BLANK_LINE;) {
        at = dgc_is_line_end(*next++) ? next : at;
    }
    at -= at == end && at[-1] == '\r';
    record->kind = DGC_RECORD_EMPTY;
    record->size = (size_t)(at - record->start);
    record->lines = dgc_count_lines(record->start, record->size);
    return record->size > 0;
}

/* A spreadsheet's #N/A is a value, and starts no comment. */
static bool starts_comment(const dgc_dialect *dialect, const char *at, const char *end_of_line) {
    return at < end_of_line && strchr(dialect->comments, *at) &&
           !dgc_starts_with_cell_error(at, (size_t)(end_of_line - at));
}

bool dgc_split(dgc_context *ctx, const dgc_dialect *dialect, const char *at, const char *end,
               bool final, dgc_record *record) {
    record->start = at;
    record->count = record->width = record->size = record->length = 0;
    record->rest = NULL;
    record->continues = false;
    if (at == end) {
        record->kind = final ? DGC_RECORD_NONE : DGC_RECORD_UNFINISHED;
        return true;
    }
    if ((unsigned char)*at <= ' ' && take_empty_lines(end, record)) {
        return true;
    }
    /* Joined files bring their byte-order marks along, and DOS ends a file with Ctrl-Z. */
    at +=
        *at == '\xef' && dgc_starts_with(at, (size_t)(end - at), "\xef\xbb\xbf") ? 3 : *at == 0x1a;
    splitter job = {dialect, at, end, .final = final};
    const char *end_of_line = line_end(at, end);
    bool is_comment = starts_comment(dialect, skip_padding(&job, at), end_of_line);
    if (!(is_comment ? take_comment : take_fields)(ctx, &job, end_of_line, record)) {
        return false;
    }
    finish_line(&job, record);
    return record->kind >= DGC_RECORD_UNFINISHED || clean_fields(ctx, &job, record);
}

bool dgc_fail_record(const dgc_input *text, uint64_t line, const dgc_record *record) {
    if (record->kind == DGC_RECORD_TOO_LONG) {
        return dgc_input_fail(text, line, DGC_LINE_TOO_LONG);
    }
    return record->kind == DGC_RECORD_TOO_WIDE
               ? dgc_input_fail(text, line, "the row %s has more than the limit of %d fields",
                                dgc_show_record(record).text, DGC_MAX_FIELDS)
               : dgc_input_fail(text, line, "a quote in %s is not closed at the end of its field",
                                dgc_show_record(record).text);
}

/* The row has been consumed, but the window has not moved since. */
static bool take_next_piece(const dgc_input *text, const dgc_dialect *dialect, dgc_record *record) {
    const char *end_of_line = record->start + record->length;
    splitter job = {dialect, record->rest, end_of_line, .final = true};
    record->count = record->width = 0;
    record->rest = NULL;
    record->continues = true;
    return take_fields(text->ctx, &job, end_of_line, record) &&
           (dgc_is_malformed(record) ? dgc_fail_record(text, record->line, record)
                                     : clean_fields(text->ctx, &job, record));
}

bool dgc_next_record(dgc_input *text, const dgc_dialect *dialect, dgc_record *record) {
    while (record->rest) {
        if (!take_next_piece(text, dialect, record)) {
            return false;
        }
        if (record->count > 0) {
            return true;
        }
    }
    for (;;) {
        if (!dgc_split(text->ctx, dialect, text->data, text->data + text->size, text->at_end,
                       record)) {
            return false;
        }
        record->line = text->line;
        if (dgc_is_malformed(record)) {
            return dgc_fail_record(text, text->line, record);
        }
        if (record->kind == DGC_RECORD_UNFINISHED) {
            if (!dgc_input_widen(text)) {
                return false;
            }
        } else if (record->kind != DGC_RECORD_NONE) {
            dgc_input_consume(text, record->size, record->lines);
        }
        if (record->kind == DGC_RECORD_FIELDS || record->kind == DGC_RECORD_NONE) {
            return true;
        }
    }
}

void dgc_record_release(dgc_record *record) {
    dgc_free(record->fields);
    dgc_free(record->unescaped.data);
    *record = (dgc_record){0};
}

static bool equal_but_for_case(dgc_field field, const char *name, size_t length) {
    size_t at = 0;
    while (field.length == length && at < length &&
           dgc_lower(field.text[at]) == dgc_lower(name[at])) {
        at++;
    }
    return field.length == length && at == length;
}

size_t dgc_find_column(const dgc_record *header, const char *name, size_t length) {
    uint64_t number = 0;
    if (dgc_parse_count(name, length, &number)) {
        return (size_t)number - 1;
    }
    size_t found = SIZE_MAX;
    for (size_t i = header ? header->count : 0; i-- > 0;) {
        if (dgc_fields_equal(header->fields[i], (dgc_field){.text = name, .length = length})) {
            return i;
        }
        found = equal_but_for_case(header->fields[i], name, length) ? i : found;
    }
    return found;
}

dgc_shown dgc_separator_name(char separator) {
    const char *name = separator == ' '    ? "spaces"
                       : separator == '\t' ? "tabs"
                       : separator == ','  ? "commas"
                       : separator == ';'  ? "semicolons"
                                           : NULL;
    dgc_shown shown = dgc_show(&separator, 1);
    if (name) {
        (void)snprintf(shown.text, sizeof shown.text, "%s", name);
    }
    return shown;
}
