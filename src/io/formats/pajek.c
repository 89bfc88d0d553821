/* Pajek networks (Batagelj and Mrvar). The vertices keep their numbers, and their labels become
 * titles. */
#include "io/formats/format.h"
#include "io/ingest/reader.h"
#include "io/lexical/number.h"

#include <inttypes.h>

typedef struct pajek pajek;
typedef bool row_reader(pajek *file);

struct pajek {
    const dgc_reader *reader;
    dgc_record row;
    row_reader *section; /* NULL in one that is passed over */
    bool directed;
    bool has_vertices;
    bool in_attachment; /* a partition or a vector, which has a *Vertices of its own */
    uint64_t section_line;
    uint64_t rows;
    uint64_t declared_rows; /* or UINT64_MAX */
    uint64_t undirected;
    dgc_bytes titles;
    uint64_t *title_starts;
};

static bool take_vertex(const pajek *file, size_t column, uint32_t *vertex) {
    dgc_field field = dgc_field_at(&file->row, column);
    uint32_t vertices = file->reader->graph->vertices;
    uint64_t number = 0;
    if (field.length == 0) {
        return dgc_input_fail(file->reader->text, file->row.line, "%s lacks a vertex",
                              dgc_show_record(&file->row).text);
    }
    if (!dgc_parse_count(field.text, field.length, &number) || number < 1 || number > vertices) {
        return dgc_input_fail(file->reader->text, file->row.line,
                              "the vertex %s is out of range: *Vertices declares 1 to %" PRIu32,
                              dgc_show_field(field).text, vertices);
    }
    *vertex = (uint32_t)number - 1;
    return true;
}

static bool read_vertex(pajek *file) {
    const dgc_reader *reader = file->reader;
    uint32_t vertex = 0;
    if (!take_vertex(file, 0, &vertex)) {
        return false;
    }
    if (!file->title_starts) {
        size_t count = reader->graph->vertices;
        if (!dgc_check_read_budget(reader->collector, 3 * count * sizeof(uint64_t), "the labels") ||
            !(file->title_starts = dgc_alloc_zero(reader->ctx, count, sizeof(uint64_t)))) {
            return false;
        }
    }
    if (file->title_starts[vertex]) {
        return dgc_input_fail(reader->text, file->row.line,
                              "the vertex %" PRIu32 " is listed twice; is an *Arcs line missing?",
                              vertex + 1);
    }
    return dgc_reader_keep_title(reader, file->row.line, dgc_field_at(&file->row, 1), &file->titles,
                                 &file->title_starts[vertex]);
}

static bool add(pajek *file, uint32_t source, uint32_t target, double weight) {
    file->undirected += !file->directed;
    return dgc_reader_add(file->reader, source, target, weight, file->directed);
}

/* Whether the third field starts drawing options ("1 2 c Blue") or times ("1 2 [3-5]"). */
static bool starts_drawing(const dgc_record *row) {
    dgc_field field = row->fields[2];
    return field.length > 0 && (field.text[0] == '[' || (row->count > 3 && field.length <= 2 &&
                                                         strchr("acdhklpsw", field.text[0])));
}

static bool read_line(pajek *file) {
    uint32_t source = 0;
    uint32_t target = 0;
    double weight = 1;
    return take_vertex(file, 0, &source) && take_vertex(file, 1, &target) &&
           (file->row.count == 2 || starts_drawing(&file->row) ||
            dgc_reader_weight(file->reader, file->row.line, file->row.fields[2], &weight)) &&
           add(file, source, target, weight);
}

static bool read_list(pajek *file) {
    uint32_t source = 0;
    bool ok = take_vertex(file, 0, &source);
    for (size_t i = 1; ok && i < file->row.count; i++) {
        uint32_t target = 0;
        ok = take_vertex(file, i, &target) && add(file, source, target, 1);
    }
    return ok;
}

static bool read_matrix_row(pajek *file) {
    const dgc_reader *reader = file->reader;
    const dgc_record *row = &file->row;
    if (row->count != reader->graph->vertices || file->rows >= reader->graph->vertices) {
        return dgc_input_fail(reader->text, row->line,
                              "the row %s does not fit a matrix of %" PRIu32 " vertices",
                              dgc_show_record(row).text, reader->graph->vertices);
    }
    bool ok = true;
    for (uint32_t target = 0; ok && target < row->count; target++) {
        dgc_field cell = row->fields[target];
        double weight = 1;
        bool zero =
            dgc_parse_number(cell.text, cell.length, 0, &weight) == DGC_NUMBER && weight == 0;
        ok = zero || (dgc_reader_weight(reader, row->line, cell, &weight) &&
                      add(file, (uint32_t)file->rows, target, weight));
    }
    return ok;
}

static bool end_section(const pajek *file) {
    return file->declared_rows == UINT64_MAX || file->rows == file->declared_rows ||
           dgc_input_fail(file->reader->text, file->section_line,
                          "this section should have %" PRIu64 " lines, but has %" PRIu64,
                          file->declared_rows, file->rows);
}

static bool start_vertices(pajek *file) {
    if (file->in_attachment) {
        return true;
    }
    if (file->has_vertices) {
        return dgc_input_fail(file->reader->text, file->row.line,
                              "%s starts a second network; keep one network to a file",
                              dgc_show_record(&file->row).text);
    }
    file->has_vertices = true;
    file->section = read_vertex;
    return dgc_reader_declare_vertices(file->reader, file->row.line, dgc_field_at(&file->row, 1));
}

static bool start_edges(pajek *file, row_reader *section, bool directed) {
    file->section = section;
    file->directed = directed;
    uint64_t count = 0;
    dgc_field second = dgc_field_at(&file->row, 1);
    if (section == read_matrix_row) {
        file->declared_rows = file->reader->graph->vertices;
    } else if (section == read_line && dgc_parse_count(second.text, second.length, &count)) {
        file->declared_rows = count;
    }
    return file->has_vertices ||
           dgc_input_fail(file->reader->text, file->row.line, "%s comes before any *Vertices",
                          dgc_show_record(&file->row).text);
}

static bool start_section(pajek *file) {
    static const struct {
        const char *word;
        row_reader *section;
        bool directed;
    } kinds[] = {
        {"*arcs", read_line, true},         {"*edges", read_line, false},
        {"*arcslist", read_list, true},     {"*edgeslist", read_list, false},
        {"*matrix", read_matrix_row, true},
    };
    static const char *const attachments[] = {"*partition", "*vector", "*permutation", "*cluster",
                                              "*hierarchy"};
    dgc_field word = file->row.fields[0];
    const char *colon = memchr(word.text, ':', word.length);
    word.length = colon ? (size_t)(colon - word.text) : word.length;
    file->section = NULL;
    file->section_line = file->row.line;
    file->rows = 0;
    file->declared_rows = UINT64_MAX;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (dgc_field_is(word, kinds[i].word)) {
            return start_edges(file, kinds[i].section, kinds[i].directed);
        }
    }
    if (dgc_field_is(word, "*vertices")) {
        return start_vertices(file);
    }
    file->in_attachment = false;
    for (size_t i = 0; i < sizeof attachments / sizeof *attachments; i++) {
        file->in_attachment = file->in_attachment || dgc_field_is(word, attachments[i]);
    }
    return file->in_attachment || dgc_field_is(word, "*network") ||
           dgc_input_fail(file->reader->text, file->row.line,
                          "%s is not a section of a Pajek network", dgc_show_field(word).text);
}

static bool read_row(pajek *file) {
    if (file->row.fields[0].length > 0 && file->row.fields[0].text[0] == '*') {
        return end_section(file) && start_section(file);
    }
    if (!file->section) {
        return file->in_attachment ||
               dgc_input_fail(file->reader->text, file->row.line,
                              "%s stands outside any section, such as *Vertices or *Arcs",
                              dgc_show_record(&file->row).text);
    }
    bool ok = file->section(file);
    file->rows++;
    return ok;
}

static bool read_pajek(dgc_reader *reader) {
    const dgc_dialect dialect = {.separator = ' ', .comments = "%#"};
    pajek file = {.reader = reader, .declared_rows = UINT64_MAX};
    reader->graph->names.first = 1;
    bool ok = true;
    while (ok && (ok = dgc_next_record(reader->text, &dialect, &file.row)) && file.row.count > 0) {
        ok = read_row(&file);
    }
    ok = ok && end_section(&file) && dgc_collector_flush(reader->collector) &&
         (!file.title_starts || dgc_reader_set_titles(reader, &file.titles, file.title_starts));
    if (ok) {
        dgc_reader_describe(reader, "vertices keep their numbers");
        dgc_reader_mention_undirected(reader, file.undirected);
    }
    dgc_record_release(&file.row);
    dgc_free(file.titles.data);
    dgc_free(file.title_starts);
    return ok;
}

static bool is_pajek(const char *text) {
    const char *at = dgc_skip_comments(text);
    return dgc_begins(at, "*vertices") || dgc_begins(at, "*network") || dgc_begins(at, "*arcs") ||
           dgc_begins(at, "*edges");
}

const dgc_file_format dgc_pajek_format = {
    .name = "pajek",
    .extensions = {".net", ".paj"},
    .shares_extensions = true,
    .matches = is_pajek,
    .read = read_pajek,
};
