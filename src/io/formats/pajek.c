/* Pajek networks and projects (Batagelj and Mrvar), and Infomap's dialect of them. The vertices
 * keep their numbers, and their labels become titles. */
#include "io/formats/format.h"
#include "io/ingest/declared_vertices.h"
#include "io/lexical/number.h"
#include "io/text/sample.h"

#include <inttypes.h>

typedef struct pajek pajek;
typedef bool row_reader(pajek *file);

struct pajek {
    const dgc_reader *reader;
    dgc_record row;
    row_reader *section; /* NULL in one that is passed over */
    bool directed;
    bool in_attachment;     /* such as a partition or a vector */
    bool expects_own_count; /* the attachment's *Vertices is yet to come */
    bool in_title;          /* no network or attachment has begun */

    uint64_t networks;   /* that have begun */
    bool next_is_wanted; /* by the name on its *Network line */
    bool in_wanted;
    bool has_read_wanted;
    uint32_t first_mode; /* the number of its vertices in a two-mode network, else 0 */
    bool is_counted;     /* else the vertices are whichever numbers are used, as in Infomap */
    dgc_declared_vertices uncounted;

    uint32_t list_source;
    uint64_t section_line;
    uint64_t rows;
    uint64_t declared_rows; /* or UINT64_MAX */
    uint64_t undirected;
    dgc_bytes titles;
    uint64_t *title_starts;
};

static bool take_vertex(pajek *file, size_t column, uint32_t *vertex) {
    const dgc_record *row = &file->row;
    dgc_field field = dgc_field_at(row, column);
    if (field.length == 0) {
        return dgc_input_fail(file->reader->text, row->line, "%s lacks a vertex",
                              dgc_show_record(row).text);
    }
    if (file->is_counted) {
        return dgc_reader_vertex_number(file->reader, row->line, field, vertex);
    }
    return dgc_field_is_integer(field)
               ? dgc_vertices_mention(&file->uncounted, row->line, field, vertex)
               : dgc_input_fail(file->reader->text, row->line, "%s is not the number of a vertex",
                                dgc_show_field(field).text);
}

static bool read_vertex(pajek *file) {
    const dgc_reader *reader = file->reader;
    const dgc_record *row = &file->row;
    uint32_t vertex = 0;
    if (!take_vertex(file, 0, &vertex)) {
        return false;
    }
    if (!file->is_counted) {
        return dgc_vertices_declare(&file->uncounted, row->line, row->fields[0], &vertex) &&
               dgc_vertices_set_title(&file->uncounted, row->line, vertex, dgc_field_at(row, 1));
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
    bool ok = file->row.continues || take_vertex(file, 0, &file->list_source);
    for (size_t i = !file->row.continues; ok && i < file->row.count; i++) {
        uint32_t target = 0;
        ok = take_vertex(file, i, &target) && add(file, file->list_source, target, 1);
    }
    return ok;
}

/* The matrix of a two-mode network has a row for each vertex of the first mode, and a column for
 * each of the second. */
static bool read_matrix_row(pajek *file) {
    const dgc_reader *reader = file->reader;
    const dgc_record *row = &file->row;
    uint32_t vertices = reader->graph->vertices;
    if (file->rows == 0 && row->count == vertices) {
        file->declared_rows = vertices;
    }
    uint32_t first = file->declared_rows == vertices ? 0 : file->first_mode;
    if (row->count != vertices - first || file->rows >= file->declared_rows) {
        return dgc_input_fail(reader->text, row->line,
                              "the row %s does not fit a matrix of %" PRIu64 " by %" PRIu32,
                              dgc_show_record(row).text, file->declared_rows, vertices - first);
    }
    bool ok = true;
    for (uint32_t target = 0; ok && target < row->count; target++) {
        dgc_field cell = row->fields[target];
        double weight = 1;
        bool zero =
            dgc_parse_number(cell.text, cell.length, 0, &weight) == DGC_NUMBER && weight == 0;
        ok = zero || (dgc_reader_weight(reader, row->line, cell, &weight) &&
                      add(file, (uint32_t)file->rows, first + target, weight));
    }
    return ok;
}

static bool end_section(const pajek *file) {
    return file->declared_rows == UINT64_MAX || file->rows == file->declared_rows ||
           dgc_input_fail(file->reader->text, file->section_line,
                          "this section should have %" PRIu64 " lines, but has %" PRIu64,
                          file->declared_rows, file->rows);
}

static void name_network(pajek *file) {
    const char *wanted = file->reader->options->network;
    const dgc_record *row = &file->row;
    dgc_field name = dgc_field_at(row, 1);
    if (row->count > 2) {
        const dgc_field *last = &row->fields[row->count - 1];
        name.length = name.quoted || last->quoted ? name.length
                                                  : (size_t)(last->text + last->length - name.text);
    }
    file->next_is_wanted = wanted && dgc_field_is(name, wanted);
}

static void begin_network(pajek *file) {
    const char *wanted = file->reader->options->network;
    size_t place = wanted ? dgc_find_column(NULL, wanted, strlen(wanted)) : 0;
    file->in_wanted = !file->has_read_wanted && (file->next_is_wanted || file->networks == place);
    file->has_read_wanted = file->has_read_wanted || file->in_wanted;
    file->next_is_wanted = file->in_attachment = false;
    file->networks++;
}

static bool start_vertices(pajek *file) {
    if (file->expects_own_count) {
        file->expects_own_count = false;
        return true;
    }
    begin_network(file);
    if (!file->in_wanted) {
        return true;
    }
    file->section = read_vertex;
    file->is_counted = file->row.count > 1;
    if (file->is_counted &&
        !dgc_reader_declare_vertices(file->reader, file->row.line, file->row.fields[1])) {
        return false;
    }
    dgc_field second = dgc_field_at(&file->row, 2);
    uint64_t first_mode = 0;
    if (dgc_parse_count(second.text, second.length, &first_mode) &&
        first_mode < file->reader->graph->vertices) {
        file->first_mode = (uint32_t)first_mode;
    }
    return true;
}

typedef struct edge_section {
    const char *word;
    row_reader *read;
    bool directed;
} edge_section;

static bool start_edges(pajek *file, edge_section kind) {
    const dgc_record *row = &file->row;
    bool is_links = strcmp(kind.word, "*links") == 0;
    bool is_bipartite = strcmp(kind.word, "*bipartite") == 0;
    if (file->networks == 0 && (is_links || is_bipartite)) {
        begin_network(file);
    }
    file->in_attachment = file->expects_own_count = false;
    if (file->networks == 0 ||
        (file->in_wanted && kind.read == read_matrix_row && !file->is_counted)) {
        return dgc_input_fail(file->reader->text, row->line,
                              "%s comes before any *Vertices that counts them",
                              dgc_show_record(row).text);
    }
    if (!file->in_wanted) {
        return true;
    }
    uint64_t count = 0;
    dgc_field second = dgc_field_at(row, 1);
    if (is_links && row->count > 2) {
        return dgc_input_fail(file->reader->text, row->line,
                              "%s lists the links of a module, and not of a network",
                              dgc_show_record(row).text);
    }
    file->section = kind.read;
    file->directed = kind.directed && !(is_links && dgc_field_is(second, "undirected"));
    if (kind.read == read_matrix_row) {
        file->declared_rows = file->first_mode ? file->first_mode : file->reader->graph->vertices;
    } else if (kind.read == read_line && !is_bipartite &&
               dgc_parse_count(second.text, second.length, &count)) {
        file->declared_rows = count;
    }
    return true;
}

#define COUNTED_ATTACHMENTS "*partition", "*vector", "*permutation"
#define OTHER_ATTACHMENTS "*cluster", "*hierarchy", "*description", "*title"

static bool start_section(pajek *file) {
    static const edge_section kinds[] = {
        {"*arcs", read_line, true},         {"*edges", read_line, false},
        {"*arcslist", read_list, true},     {"*edgeslist", read_list, false},
        {"*matrix", read_matrix_row, true}, {"*links", read_line, true},
        {"*bipartite", read_line, true},
    };
    dgc_field word = file->row.fields[0];
    const char *colon = memchr(word.text, ':', word.length);
    word.length = colon ? (size_t)(colon - word.text) : word.length;
    file->section = NULL;
    file->section_line = file->row.line;
    file->rows = 0;
    file->declared_rows = UINT64_MAX;
    file->in_title = false;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (dgc_field_is(word, kinds[i].word)) {
            return start_edges(file, kinds[i]);
        }
    }
    if (dgc_field_is(word, "*vertices")) {
        return start_vertices(file);
    }
    file->expects_own_count = dgc_field_is_any(word, DGC_WORDS(COUNTED_ATTACHMENTS));
    file->in_attachment =
        file->expects_own_count || dgc_field_is_any(word, DGC_WORDS(OTHER_ATTACHMENTS));
    if (dgc_field_is(word, "*network")) {
        name_network(file);
        file->in_title = true;
    }
    return file->in_attachment || file->in_title ||
           dgc_input_fail(file->reader->text, file->row.line,
                          "%s is not a section of a Pajek network", dgc_show_field(word).text);
}

static bool read_row(pajek *file) {
    dgc_field first = file->row.fields[0];
    if (!file->row.continues && first.length > 0 && first.text[0] == '*') {
        return end_section(file) && start_section(file);
    }
    if (!file->section) {
        /* Values with no count before them leave the next *Vertices to a network. */
        file->expects_own_count = false;
        return file->in_attachment ||
               (file->in_title ? !dgc_field_is_integer(first) : file->networks > 0) ||
               dgc_input_fail(file->reader->text, file->row.line,
                              "%s stands outside any section, such as *Vertices or *Arcs",
                              dgc_show_record(&file->row).text);
    }
    bool ok = file->section(file);
    file->rows++;
    return ok;
}

/* The first line that begins with a star, if few others but comments come before it. */
static const char *find_first_section(const char *text) {
    const char *at = dgc_skip_comments(text);
    for (int line = 0; *at && *at != '*' && line < DGC_MOST_TITLE_ROWS; line++) {
        at = dgc_skip_comments(at + strcspn(at, "\r\n"));
    }
    return *at == '*' ? at : NULL;
}

/* A title is free text, which need not split into fields. */
static void pass_title(dgc_input *text) {
    const char *title = dgc_skip_comments(text->data);
    const char *section = find_first_section(text->data);
    if (section && section > title) {
        size_t size = (size_t)(section - text->data);
        dgc_input_tell(text, dgc_is_digit(*title) ? DGC_WARNING : DGC_NOTE, 0,
                       "the text before the first section, %s, is passed over as a title",
                       dgc_show(title, strcspn(title, "\r\n")).text);
        dgc_input_consume(text, size, dgc_count_lines(text->data, size));
    }
}

static bool check_choice(const pajek *file) {
    const dgc_input *text = file->reader->text;
    const char *wanted = file->reader->options->network;
    if (!wanted && file->networks > 1) {
        dgc_input_tell(text, DGC_WARNING, 0,
                       "only the first of its %" PRIu64
                       " networks is read; `network` chooses one by "
                       "name or number",
                       file->networks);
    }
    return !wanted || file->has_read_wanted ||
           dgc_input_fail(text, 0,
                          "`network` is %s, which is not the name or the number of one of its "
                          "%" PRIu64 " network(s)",
                          dgc_show(wanted, strlen(wanted)).text, file->networks);
}

static bool finish(pajek *file) {
    const dgc_reader *reader = file->reader;
    if (!file->is_counted) {
        return file->uncounted.count == 0 || dgc_vertices_finish(&file->uncounted);
    }
    reader->graph->names.first = 1;
    dgc_reader_describe(reader, "vertices keep their numbers");
    if (file->first_mode > 0) {
        dgc_reader_describe(reader, "two modes, the first up to vertex %" PRIu32, file->first_mode);
    }
    return dgc_collector_flush(reader->collector) &&
           (!file->title_starts ||
            dgc_reader_set_titles(reader, &file->titles, file->title_starts));
}

static bool read_pajek(dgc_reader *reader) {
    dgc_dialect dialect = {.separator = ' ', .comments = "%#/"};
    pajek file = {.reader = reader,
                  .in_title = true,
                  .uncounted = {.reader = reader, .are_implied = true},
                  .declared_rows = UINT64_MAX};
    pass_title(reader->text);
    bool ok = true;
    while (ok && (ok = dgc_next_record(reader->text, &dialect, &file.row)) && file.row.count > 0) {
        ok = read_row(&file);
        dialect.in_pieces = file.section == read_list || file.row.rest;
    }
    ok = ok && end_section(&file) && check_choice(&file) && finish(&file);
    if (ok) {
        dgc_reader_mention_undirected(reader, file.undirected);
    }
    dgc_vertices_release(&file.uncounted);
    dgc_record_release(&file.row);
    dgc_free(file.titles.data);
    dgc_free(file.title_starts);
    return ok;
}

static bool has_vertex_count(const char *at) {
    for (; *at; at = dgc_skip_comments(at + strcspn(at, "\r\n"))) {
        if (dgc_begins(at, "*vertices")) {
            at += strlen("*vertices");
            return dgc_is_blank(*at) && dgc_is_digit(at[strspn(at, " \t")]);
        }
    }
    return false;
}

/* Under a title more is asked, since a vertex of an edge list may begin with a star too. */
static bool is_pajek(const dgc_input *text) {
    const char *first = dgc_skip_comments(text->data);
    const char *at = find_first_section(text->data);
    if (!at) {
        return false;
    }
    size_t length = strcspn(at, DGC_SPACE ":");
    if (at > first) {
        return dgc_is_any_word(at, length,
                               DGC_WORDS("*vertices", "*network", COUNTED_ATTACHMENTS)) &&
               has_vertex_count(at) && !dgc_begins(first, "source\ttarget");
    }
    return dgc_begins(at, "*vertices") || dgc_begins(at, "*network") || dgc_begins(at, "*arcs") ||
           dgc_begins(at, "*edges") ||
           dgc_is_any_word(
               at, length,
               DGC_WORDS("*links", "*bipartite", COUNTED_ATTACHMENTS, OTHER_ATTACHMENTS));
}

const dgc_file_format dgc_pajek_format = {
    .name = "pajek",
    .extensions = {".net", ".paj"},
    .shares_extensions = true,
    .guards_extensions = true,
    .has_networks = true,
    .matches = is_pajek,
    .read = read_pajek,
};
