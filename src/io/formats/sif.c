/* Cytoscape's simple interaction format: a source, a relation and any number of targets on a line,
 * or a vertex alone. */
#include "io/formats/format.h"
#include "io/ingest/name_checks.h"
#include "io/table/header_words.h"
#include "io/text/sample.h"

#include <inttypes.h>

typedef struct sif {
    const dgc_reader *reader;
    dgc_record row;
    uint32_t source;
    uint64_t rows;
    uint64_t mutual_rows; /* whose relation has no direction */
    dgc_shown mutual;
} sif;

/* Tabs separate if there are any, so that names may hold spaces. */
static char separator_of(const char *text) {
    for (const char *at = dgc_skip_comments(text); *at; at = dgc_skip_comments(at)) {
        size_t length = strcspn(at, "\t\r\n");
        if (at[length] == '\t' && !strchr("\r\n", at[length + strspn(at + length, " \t")])) {
            return '\t';
        }
        at += length;
    }
    return ' ';
}

static bool is_header(const sif *file) {
    const dgc_record *row = &file->row;
    dgc_header stated = file->reader->options->text.header;
    if (stated != DGC_HEADER_AUTO || row->count < 3) {
        return stated == DGC_HEADER_YES;
    }
    dgc_roles roles = dgc_roles_in(row);
    return (roles.source == 0 && roles.target == 2 && roles.naming == DGC_NAMED_PLAINLY) ||
           dgc_field_is_any(row->fields[1], DGC_WORDS("interaction_type", "interaction type"));
}

static bool pass_header(const sif *file) {
    const dgc_record *row = &file->row;
    dgc_reader_describe(file->reader, "header on line %" PRIu64, row->line);
    return row->count <= 3 ||
           dgc_input_fail(file->reader->text, row->line,
                          "the header %s has more columns than SIF; pass "
                          "`format = DGC_FORMAT_EDGES`, `text.header = DGC_HEADER_YES` and "
                          "`columns = \"1,3\"`",
                          dgc_show_record(row).text);
}

static bool take_source(sif *file) {
    const dgc_record *row = &file->row;
    if (row->count == 2) {
        return dgc_input_fail(file->reader->text, row->line,
                              "%s has a relation but no target; a line of SIF is a source, a "
                              "relation and its targets",
                              dgc_show_record(row).text);
    }
    dgc_field relation = dgc_field_at(row, 1);
    if (dgc_field_is_any(relation, DGC_WORDS("pp", "interacts-with", "in-complex-with")) &&
        file->mutual_rows++ == 0) {
        file->mutual = dgc_show_field(relation);
    }
    return dgc_reader_intern(file->reader, row->line, dgc_field_at(row, 0), &file->source);
}

static bool take_row(sif *file) {
    const dgc_record *row = &file->row;
    if (file->rows++ == 0 && is_header(file)) {
        return pass_header(file);
    }
    bool ok = row->continues || take_source(file);
    for (size_t i = row->continues ? 0 : 2; ok && i < row->count; i++) {
        uint32_t target = 0;
        ok = row->fields[i].length == 0 ||
             (dgc_reader_intern(file->reader, row->line, row->fields[i], &target) &&
              dgc_reader_add(file->reader, DGC_TABLE_KEY + file->source, DGC_TABLE_KEY + target, 1,
                             true));
    }
    return ok;
}

static bool read_sif(dgc_reader *reader) {
    sif file = {.reader = reader};
    dgc_dialect dialect;
    bool ok = dgc_sample_prepare(reader->text, &reader->options->text, &dialect);
    dialect.in_pieces = true;
    if (ok && !dialect.separator) {
        dialect.separator = separator_of(reader->text->data);
    }
    dgc_reader_describe(reader, "separated by %s", dgc_separator_name(dialect.separator).text);
    while (ok && (ok = dgc_next_record(reader->text, &dialect, &file.row)) &&
           file.row.kind == DGC_RECORD_FIELDS) {
        ok = take_row(&file);
    }
    dgc_record_release(&file.row);
    if (ok && file.mutual_rows > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " line(s) have a relation with no direction, such as %s, but are "
                       "read from source to target",
                       file.mutual_rows, file.mutual.text);
    }
    return ok && dgc_collector_flush(reader->collector) && dgc_reader_name_vertices(reader);
}

/* SIF has no mark of its own. A file of that name whose first line has two fields lists edges. */
static bool is_sif(const dgc_input *text) {
    if (!dgc_has_extension(dgc_source_content_name(text->source), ".sif")) {
        return false;
    }
    const char *at = dgc_skip_comments(text->data);
    const char *separators = separator_of(at) == '\t' ? "\t\r\n" : DGC_SPACE;
    size_t fields = 0;
    for (; *at && !dgc_is_line_end(*at); fields++) {
        at += strcspn(at, separators);
        at += strspn(at, " \t");
    }
    return fields != 2;
}

const dgc_file_format dgc_sif_format = {
    .name = "sif",
    .extensions = {".sif"},
    .shares_extensions = true,
    .matches = is_sif,
    .read = read_sif,
};
