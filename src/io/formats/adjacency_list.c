/* Adjacency lists: a source and all its targets on a line. In NetworkX's multiline form, a source
 * and its degree are followed by a line for each target, with a dictionary. */
#include "io/formats/format.h"
#include "io/ingest/name_checks.h"
#include "io/lexical/number.h"
#include "io/table/dictionary.h"
#include "io/table/spare_weight.h"
#include "io/text/sample.h"

#include <inttypes.h>

typedef struct adjacency {
    const dgc_reader *reader;
    dgc_dialect dialect;
    dgc_record row;
    uint32_t source;
    bool in_comment; /* the rest of the row is one */

    /* For the multiline form. */
    uint64_t targets_left;
    bool has_weights;
    dgc_spare_weight spare;
} adjacency;

static bool intern(const adjacency *file, dgc_field name, uint32_t *key) {
    bool ok = dgc_reader_intern(file->reader, file->row.line, name, key);
    *key += DGC_TABLE_KEY;
    return ok;
}

/* Lists are also typed as "a: b, c", "a -> b c" and "a [b, c]". */
static dgc_field without_punctuation(const adjacency *file, dgc_field field, bool is_source) {
    if (field.quoted || (file->dialect.separator != ' ' && !is_source)) {
        return field;
    }
    if (!is_source && dgc_field_is_any(field, DGC_WORDS(":", "->"))) {
        field.length = 0;
    }
    field.length -=
        field.length > 0 && strchr(is_source ? ":," : ",", field.text[field.length - 1]);
    if (!is_source && file->row.start[file->row.length - 1] == ']') {
        size_t opens = field.length > 0 && field.text[0] == '[';
        field.text += opens;
        field.length -= opens;
        field.length -= field.length > 0 && field.text[field.length - 1] == ']';
    }
    return field;
}

static bool take_list(adjacency *file) {
    const dgc_record *row = &file->row;
    file->in_comment = file->in_comment && row->continues;
    bool ok = row->continues ||
              intern(file, without_punctuation(file, dgc_field_at(row, 0), true), &file->source);
    for (size_t i = !row->continues; ok && i < row->count && !file->in_comment; i++) {
        dgc_field name = without_punctuation(file, row->fields[i], false);
        uint32_t target = 0;
        file->in_comment = name.length > 0 && !name.quoted && name.text[0] == '#' &&
                           strchr(file->dialect.comments, '#');
        if (file->in_comment && name.length > 1) {
            return dgc_input_fail(file->reader->text, row->line,
                                  "%s may be a name or start a comment; pass "
                                  "`text.comments = \"none\"`, or put a blank after the #",
                                  dgc_show_field(name).text);
        }
        ok = name.length == 0 || file->in_comment ||
             (intern(file, name, &target) &&
              dgc_reader_add(file->reader, file->source, target, 1, true));
    }
    return ok;
}

static bool take_attributes(adjacency *file, dgc_field dictionary, double *weight) {
    dgc_field key;
    dgc_field value;
    int best = 0;
    bool ok = true;
    for (const char *at = NULL; ok && dgc_dictionary_next(dictionary, &at, &key, &value);) {
        int priority = dgc_weight_priority(file->reader->options, key);
        if (priority > best) {
            best = priority;
            file->has_weights = true;
            ok = dgc_reader_weight(file->reader, file->row.line, value, weight);
        }
        dgc_offer_weight(&file->spare, key, value);
    }
    return ok;
}

static bool take_multiline_row(adjacency *file) {
    const dgc_record *row = &file->row;
    dgc_field second = dgc_field_at(row, 1);
    if (row->continues) {
        return true;
    }
    if (file->targets_left == 0) {
        return row->count == 2 && dgc_parse_count(second.text, second.length, &file->targets_left)
                   ? intern(file, row->fields[0], &file->source)
                   : dgc_input_fail(file->reader->text, row->line,
                                    "%s is not a vertex and its number of targets",
                                    dgc_show_record(row).text);
    }
    if (row->count > 1) {
        second.text = memchr(row->start, '{', row->length);
        second.length = second.text ? (size_t)(row->start + row->length - second.text) : 0;
        while (second.length > 0 && dgc_is_blank(second.text[second.length - 1])) {
            second.length--;
        }
        if (!dgc_is_dictionary(second)) {
            return dgc_input_fail(file->reader->text, row->line,
                                  "%s is not a target and its attributes",
                                  dgc_show_record(row).text);
        }
    }
    uint32_t target = 0;
    double weight = 1;
    file->targets_left--;
    return intern(file, dgc_field_at(row, 0), &target) &&
           (row->count == 1 || take_attributes(file, second, &weight)) &&
           dgc_reader_add(file->reader, file->source, target, weight, true);
}

/* What the lines in the window have, outside comments and quotes. */
typedef struct marks {
    bool tab, semicolon, comma, space, spaced_punctuation, dictionary;
} marks;

static marks find_marks(const char *text) {
    marks seen = {0};
    for (const char *at = dgc_skip_comments(text); *at; at = dgc_skip_comments(at)) {
        for (bool quoted = false; *at && !dgc_is_line_end(*at); at++) {
            quoted ^= *at == '"';
            bool has_more = !quoted && at[1] && !strchr(DGC_SPACE, at[1]);
            seen.tab |= has_more && *at == '\t';
            seen.semicolon |= has_more && *at == ';';
            seen.comma |= has_more && *at == ',';
            seen.space |= has_more && *at == ' ';
            seen.spaced_punctuation |= !quoted && (*at == ',' || *at == ':') && at[1] == ' ';
            seen.dictionary |= !quoted && *at == '{' && (at[1] == '}' || at[1] == '\'');
        }
    }
    return seen;
}

/* Names may hold spaces where something else separates, unless all that they hold is digits. */
static char choose_separator(const dgc_input *text, marks seen) {
    const char *first = dgc_skip_comments(text->data);
    if (seen.dictionary || !first[strspn(first, "0123456789" DGC_SPACE)]) {
        return ' ';
    }
    bool is_csv = dgc_has_extension(dgc_source_content_name(text->source), ".csv");
    if (seen.tab || (seen.space && !is_csv)) {
        return seen.tab ? '\t' : ' ';
    }
    return (char)(seen.semicolon ? ';' : seen.comma || seen.spaced_punctuation ? ',' : ' ');
}

static bool read_adjacency_list(dgc_reader *reader) {
    adjacency file = {.reader = reader};
    dgc_input *text = reader->text;
    if (!dgc_sample_prepare(text, &reader->options->text, &file.dialect)) {
        return false;
    }
    marks seen = find_marks(text->data);
    file.dialect.in_pieces = true;
    if (!file.dialect.separator) {
        file.dialect.separator = choose_separator(text, seen);
        if (file.dialect.separator == ' ' && (seen.comma || seen.semicolon) && !seen.dictionary) {
            dgc_input_tell(text, DGC_WARNING, 0,
                           "the lines are split at spaces, and not at their commas or semicolons; "
                           "`text.separator` chooses");
        }
    }
    dgc_reader_describe(reader, "separated by %s; %s",
                        dgc_separator_name(file.dialect.separator).text,
                        seen.dictionary ? "a line for each target" : "a line for each source");
    bool ok = true;
    for (bool skips = reader->options->text.header == DGC_HEADER_YES;
         ok && (ok = dgc_next_record(text, &file.dialect, &file.row)) &&
         file.row.kind == DGC_RECORD_FIELDS;
         skips = skips && file.row.rest) {
        ok = skips || (seen.dictionary ? take_multiline_row : take_list)(&file);
    }
    dgc_record_release(&file.row);
    if (ok && !file.has_weights) {
        dgc_mention_spare_weight(reader, &file.spare, "source,target");
    }
    return ok &&
           (file.targets_left == 0 ||
            dgc_input_fail(text, 0,
                           "the last vertex lacks %" PRIu64 " target(s); it may be cut off",
                           file.targets_left)) &&
           dgc_collector_flush(reader->collector) && dgc_reader_name_vertices(reader);
}

/* NetworkX begins an adjacency list, but no edge list, with the command line and the time. */
static bool has_networkx_comments(const dgc_input *text) {
    const char *second = text->data + strcspn(text->data, "\r\n");
    return text->data[0] == '#' && strncmp(second + strspn(second, "\r\n"), "# GMT ", 6) == 0;
}

const dgc_file_format dgc_adjacency_list_format = {
    .name = "adjlist",
    .extensions = {".adjlist", ".multiline_adjlist"},
    .has_columns = true,
    .matches = has_networkx_comments,
    .read = read_adjacency_list,
};
