/* The formats of the DIMACS implementation challenges, and of PACE. A line "p KIND VERTICES EDGES"
 * comes before the arcs ("a") or the undirected edges ("e"). The vertices keep their numbers. */
#include "io/formats/format.h"
#include "io/lexical/number.h"

#include <inttypes.h>

typedef struct dimacs {
    const dgc_reader *reader;
    dgc_record row;
    uint64_t problem_line;
    uint64_t declared;
    uint64_t arcs;
    uint64_t undirected;
    bool has_costs;
} dimacs;

static bool read_problem(dimacs *file) {
    const dgc_record *row = &file->row;
    dgc_field count = dgc_field_at(row, 3);
    if (file->problem_line > 0) {
        return dgc_input_fail(file->reader->text, row->line,
                              "a second graph starts here; keep one graph to a file");
    }
    if (dgc_field_is_any(dgc_field_at(row, 1), DGC_WORDS("cnf", "wcnf", "sat")) ||
        !dgc_parse_count(count.text, count.length, &file->declared)) {
        return dgc_input_fail(file->reader->text, row->line,
                              "%s does not declare a graph, as \"p sp VERTICES EDGES\" does",
                              dgc_show_record(row).text);
    }
    file->problem_line = row->line;
    dgc_reader_describe(file->reader, "problem %s; vertices keep their numbers",
                        dgc_show_field(row->fields[1]).text);
    return dgc_reader_declare_vertices(file->reader, row->line, row->fields[2]);
}

/* After the ends stands nothing, a weight, a weight and a transit time, or else a lower bound, a
 * capacity and a cost. */
static bool read_edge(dimacs *file, size_t first, bool directed) {
    const dgc_reader *reader = file->reader;
    const dgc_record *row = &file->row;
    if (row->count < first + 2 || row->count > first + 5) {
        return dgc_input_fail(reader->text, row->line,
                              "%s is not two vertices and up to three numbers",
                              dgc_show_record(row).text);
    }
    bool has_cost = row->count == first + 5;
    uint32_t ends[2];
    double weight = 1;
    file->has_costs = file->has_costs || has_cost;
    *(directed ? &file->arcs : &file->undirected) += 1;
    return dgc_reader_vertex_number(reader, row->line, row->fields[first], &ends[0]) &&
           dgc_reader_vertex_number(reader, row->line, row->fields[first + 1], &ends[1]) &&
           (row->count == first + 2 ||
            dgc_reader_weight(reader, row->line, row->fields[first + 2 + has_cost], &weight)) &&
           dgc_reader_add(reader, ends[0], ends[1], weight, directed);
}

static bool read_row(dimacs *file) {
    dgc_field kind = file->row.fields[0];
    if (dgc_field_is(kind, "p")) {
        return read_problem(file);
    }
    if (file->problem_line == 0) {
        return dgc_input_fail(file->reader->text, file->row.line,
                              "%s comes before the line \"p KIND VERTICES EDGES\"",
                              dgc_show_record(&file->row).text);
    }
    if (dgc_field_is(kind, "a") || dgc_field_is(kind, "e")) {
        return read_edge(file, 1, dgc_field_is(kind, "a"));
    }
    if (dgc_is_digit(kind.text[0])) {
        return read_edge(file, 0, false);
    }
    /* These describe vertices, terminals or how the graph was drawn. */
    return dgc_field_is_any(kind, DGC_WORDS("n", "v", "d", "x", "s", "t")) ||
           dgc_input_fail(file->reader->text, file->row.line, "%s is not a line of a DIMACS graph",
                          dgc_show_record(&file->row).text);
}

static bool check_count(const dimacs *file) {
    const dgc_input *text = file->reader->text;
    uint64_t found = file->arcs + file->undirected;
    /* Some colouring instances count an edge once and list it twice, and some the other way. */
    bool is_off_by_two =
        file->arcs == 0 && (found == 2 * file->declared || 2 * found == file->declared);
    if (found != file->declared && is_off_by_two) {
        dgc_input_tell(text, DGC_WARNING, file->problem_line,
                       "%" PRIu64 " edges are declared, but the file has %" PRIu64
                       "; either counts both directions, or the file is cut off",
                       file->declared, found);
    }
    return found == file->declared || is_off_by_two ||
           dgc_input_fail(text, file->problem_line,
                          "%" PRIu64 " edges are declared, but the file has %" PRIu64 "; %s",
                          file->declared, found,
                          found < file->declared ? "it may be cut off" : "correct the count");
}

static bool read_dimacs(dgc_reader *reader) {
    const dgc_dialect dialect = {.separator = ' ', .comments = "cC#%"};
    dimacs file = {.reader = reader};
    reader->graph->names.first = 1;
    bool ok = true;
    while (ok && (ok = dgc_next_record(reader->text, &dialect, &file.row)) && file.row.count > 0) {
        ok = read_row(&file);
    }
    dgc_record_release(&file.row);
    if (!ok || !check_count(&file)) {
        return false;
    }
    if (file.has_costs && reader->options->weights != DGC_WEIGHTS_IGNORE) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "each arc weighs its capacity; its lower bound and its cost are not read");
    }
    dgc_reader_mention_undirected(reader, file.undirected);
    return dgc_collector_flush(reader->collector);
}

static const char *skip_comment_lines(const char *at) {
    for (at = dgc_skip_comments(at); dgc_lower(*at) == 'c'; at = dgc_skip_comments(at)) {
        at += strcspn(at, "\r\n");
    }
    return at;
}

/* "p", a word and two numbers, and then a line with a kind of its own or with two numbers. */
static bool is_dimacs(const dgc_input *text) {
    const char *at = skip_comment_lines(text->data);
    if (at[0] != 'p' || !dgc_is_blank(at[1])) {
        return false;
    }
    at++;
    for (int field = 1; field <= 3; field++) {
        at += strspn(at, " \t");
        if (!(field == 1 ? dgc_is_letter(*at) : dgc_is_digit(*at))) {
            return false;
        }
        at += strcspn(at, DGC_SPACE);
    }
    at = skip_comment_lines(at + strcspn(at, "\r\n"));
    if (*at && strchr("aenvdxst", *at) && dgc_is_blank(at[1])) {
        at += 1 + strspn(at + 1, " \t");
    }
    return !*at || dgc_is_digit(*at) || *at == '-';
}

const dgc_file_format dgc_dimacs_format = {
    .name = "dimacs",
    .matches = is_dimacs,
    .read = read_dimacs,
};
