/* The graph files of METIS (Karypis and Kumar) and Chaco: a header, and then line v lists the
 * neighbours of vertex v. The vertices keep their numbers. */
#include "io/formats/format.h"
#include "io/lexical/number.h"

#include <inttypes.h>

#define DIGITS "0123456789"

typedef struct header {
    uint64_t vertices;
    uint64_t edges;
    uint64_t leading; /* the fields before a line's neighbours: the vertex's size and weights */
    bool weighted;
} header;

/* VERTICES EDGES [FLAGS [VERTEX_WEIGHTS]], where the flags' digits say whether there are sizes,
 * vertex weights and edge weights. */
static bool interpret_header(const uint64_t *numbers, size_t count, header *said) {
    uint64_t flags = count > 2 ? numbers[2] : 0;
    if (count < 2 || count > 4 || flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1) {
        return false;
    }
    uint64_t vertex_weights = count == 4 && numbers[3] > 0 ? numbers[3] : 1;
    *said = (header){numbers[0], numbers[1], flags / 100 + flags / 10 % 10 * vertex_weights,
                     flags % 10};
    return true;
}

typedef struct metis {
    const dgc_reader *reader;
    dgc_record row;
    header said;
    uint64_t vertex;
    uint64_t field; /* in its line */
    uint32_t target;
    uint64_t entries;
    uint64_t loops;
    uint64_t balance; /* 0 if every edge is listed both ways */
} metis;

static const dgc_dialect dialect = {.separator = ' ', .comments = "%", .in_pieces = true};

/* Opposite for the two directions of a pair, so that the sum over a symmetric graph is 0. */
static uint64_t signed_hash(uint64_t source, uint64_t target) {
    uint64_t pair = source < target ? source << 31 ^ target : target << 31 ^ source;
    uint64_t hash = dgc_name_hash(dgc_name_of_number((int64_t)(pair & INT64_MAX)));
    return source == target ? 0 : source < target ? hash : -hash;
}

static bool read_header(metis *file) {
    const dgc_record *row = &file->row;
    uint64_t numbers[4] = {0};
    if (!dgc_next_record(file->reader->text, &dialect, &file->row)) {
        return false;
    }
    bool sound = true;
    for (size_t i = 0; sound && i < row->count; i++) {
        sound = i < 4 && dgc_parse_count(row->fields[i].text, row->fields[i].length, &numbers[i]);
    }
    return sound && interpret_header(numbers, row->count, &file->said)
               ? dgc_reader_declare_vertices(file->reader, row->line, row->fields[0])
               : dgc_input_fail(file->reader->text, row->line,
                                "%s is not the header of a METIS graph: vertices, edges, and "
                                "perhaps flags such as 011",
                                dgc_show_record(row).text);
}

static bool take_field(metis *file, dgc_field field) {
    const dgc_reader *reader = file->reader;
    uint64_t place = file->field++;
    if (place < file->said.leading) {
        return true;
    }
    bool is_weight = file->said.weighted && (place - file->said.leading) % 2 == 1;
    double weight = 1;
    if (!(is_weight ? dgc_reader_weight(reader, file->row.line, field, &weight)
                    : dgc_reader_vertex_number(reader, file->row.line, field, &file->target))) {
        return false;
    }
    if (file->said.weighted && !is_weight) {
        return true;
    }
    file->entries++;
    file->loops += file->vertex == file->target;
    file->balance += signed_hash(file->vertex, file->target);
    return dgc_reader_add(reader, (uint32_t)file->vertex, file->target, weight, true);
}

static bool read_neighbours(metis *file) {
    const dgc_record *row = &file->row;
    bool ok = true;
    file->field = 0;
    do {
        ok = dgc_next_record(file->reader->text, &dialect, &file->row);
        for (size_t i = 0; ok && i < row->count; i++) {
            ok = take_field(file, row->fields[i]);
        }
    } while (ok && row->rest);
    bool is_complete = file->field >= file->said.leading &&
                       (!file->said.weighted || (file->field - file->said.leading) % 2 == 0);
    return ok &&
           (is_complete || dgc_input_fail(file->reader->text, row->line,
                                          "%s lacks a weight that the header's flags call for",
                                          dgc_show_record(row).text));
}

/* An empty line is a vertex with no neighbours. Those at the end are often trimmed away. */
static bool read_vertices(metis *file) {
    dgc_input *text = file->reader->text;
    bool ok = true;
    while (ok && file->vertex < file->reader->graph->vertices && (text->size || !text->at_end)) {
        size_t length = 0;
        ok = dgc_input_measure(text, 0, "\r\n", &length);
        size_t lead = ok ? strspn(text->data, " \t") : 0;
        bool is_comment = text->data[lead] == '%';
        ok = ok &&
             (is_comment || lead == length ? dgc_input_skip_line(text) : read_neighbours(file));
        file->vertex += !is_comment;
    }
    return ok && dgc_next_record(text, &dialect, &file->row) &&
           (file->row.count == 0 ||
            dgc_input_fail(text, file->row.line,
                           "the header declares %" PRIu64
                           " vertices, so the line %s is one too many",
                           file->said.vertices, dgc_show_record(&file->row).text));
}

/* METIS lists an edge at both its ends and counts it once. Other programs write digraphs so. */
static bool check_count(const metis *file) {
    const dgc_reader *reader = file->reader;
    uint64_t declared = file->said.edges;
    bool is_symmetric = file->balance == 0;
    bool counts_pairs =
        file->entries == 2 * declared || file->entries + file->loops == 2 * declared;
    if (file->entries != declared && !(is_symmetric && counts_pairs)) {
        return dgc_input_fail(reader->text, 0,
                              "the header declares %" PRIu64 " edges, but the lines list %" PRIu64
                              " neighbours%s; it may be cut off",
                              declared, file->entries, is_symmetric ? "" : ", not all both ways");
    }
    if (!is_symmetric) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "not every edge is listed both ways, as METIS requires, so each goes from "
                       "its line's vertex to the neighbour");
    }
    dgc_reader_mention_undirected(reader, is_symmetric ? (file->entries - file->loops) / 2 : 0);
    return true;
}

static bool read_metis(dgc_reader *reader) {
    metis file = {.reader = reader};
    reader->graph->names.first = 1;
    dgc_reader_describe(reader, "vertices keep their numbers");
    bool ok = read_header(&file) && read_vertices(&file) && check_count(&file) &&
              dgc_collector_flush(reader->collector);
    dgc_record_release(&file.row);
    return ok;
}

/* What the first lines are like, if they are read as METIS. */
typedef struct evidence {
    uint64_t lines;
    uint64_t entries;
    uint64_t inner_entries; /* between vertices whose lines have both been seen */
    uint64_t balance;
    size_t fewest_fields; /* of a line that is not empty */
    size_t most_fields;
    bool in_range;
} evidence;

static const char *next_line(const char *at) {
    at += strcspn(at, "\r\n");
    return at + (at[0] == '\r' && at[1] == '\n') + (*at != '\0');
}

static bool scan_number(const char **at, uint64_t *number) {
    *at += strspn(*at, " \t");
    size_t length = strspn(*at, DIGITS);
    *at += length;
    return dgc_parse_count(*at - length, length, number);
}

/* Returns false at anything but numbers. */
static bool weigh_lines(const char *at, const char *end, header said, uint64_t lines_seen,
                        evidence *seen) {
    *seen = (evidence){.fewest_fields = SIZE_MAX, .in_range = true};
    for (; at < end; at = next_line(at)) {
        if (*at == '%') {
            continue;
        }
        size_t fields = 0;
        seen->lines++;
        for (uint64_t number = 0; scan_number(&at, &number); fields++) {
            if (fields >= said.leading && !(said.weighted && (fields - said.leading) % 2)) {
                bool is_inner = number <= lines_seen;
                seen->in_range &= number >= 1 && number <= said.vertices &&
                                  seen->lines <= said.vertices && number != seen->lines;
                seen->entries++;
                seen->inner_entries += is_inner;
                seen->balance += is_inner ? signed_hash(seen->lines, number) : 0;
            }
        }
        seen->most_fields = fields > seen->most_fields ? fields : seen->most_fields;
        seen->fewest_fields = fields && fields < seen->fewest_fields ? fields : seen->fewest_fields;
        if (*at && !dgc_is_line_end(*at)) {
            return false;
        }
    }
    return true;
}

/* Whether the next few lines all have so many numbers, which spares most edge lists a closer look.
 */
static bool has_even_lines(const char *at, size_t count) {
    const int lines = 64;
    size_t fields = count;
    for (int line = 0; line < lines && fields == count; line++) {
        at = next_line(at);
        fields = 0;
        for (uint64_t number = 0; scan_number(&at, &number);) {
            fields++;
        }
    }
    return fields == count;
}

/* METIS has no mark of its own, and edge lists are called .graph too. But the lines of an edge list
 * are all alike, and do not list each other back. */
static bool is_metis(const dgc_input *text) {
    const char *at = dgc_skip_comments(text->data);
    uint64_t numbers[5];
    size_t count = 0;
    while (count < 5 && scan_number(&at, &numbers[count])) {
        count++;
    }
    header said;
    if (!dgc_is_line_end(*at) || !interpret_header(numbers, count, &said) || said.vertices < 2) {
        return false;
    }
    const char *end = text->data + text->size;
    while (!text->at_end && !dgc_is_line_end(end[-1])) {
        end--;
    }
    bool is_named = dgc_has_extension(dgc_source_content_name(text->source), ".graph");
    if (!is_named && !text->at_end && has_even_lines(at, count)) {
        return false;
    }
    evidence seen;
    if (!weigh_lines(next_line(at), end, said, 0, &seen) || seen.entries == 0) {
        return false;
    }
    bool is_ragged = seen.fewest_fields != count || seen.most_fields != count;
    if (is_named && is_ragged && (seen.fewest_fields == 1 || seen.most_fields > 3)) {
        return true;
    }
    return (is_named || is_ragged) && seen.in_range &&
           weigh_lines(next_line(at), end, said, seen.lines, &seen) && seen.balance == 0 &&
           seen.inner_entries > 0 && (!text->at_end || seen.entries == 2 * said.edges);
}

const dgc_file_format dgc_metis_format = {
    .name = "metis",
    .extensions = {".metis", ".chaco"},
    .matches = is_metis,
    .read = read_metis,
};
