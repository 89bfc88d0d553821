/* Graphviz's DOT (Gansner and North 2000), by recursive descent. The vertices are named by their
 * ids, and their labels become titles. */
#include "io/formats/dot_lexer.h"
#include "io/formats/format.h"
#include "io/ingest/declared_vertices.h"
#include "io/table/spare_weight.h"

#include <inttypes.h>

/* An end that is a subgraph stands for all its vertices, so a short file could make any number of
 * edges. It may make this many, and as many more as it mentions vertices. */
#define MOST_IMPLIED_EDGES ((uint64_t)1 << 24)

typedef struct edge_style {
    double weight;
    int priority;          /* of the attribute that gave the weight, or 0 */
    bool is_own;           /* the weight is the statement's, and no default */
    bool points_otherwise; /* it is drawn backwards, both ways or with no arrow */
    bool is_invisible;
} edge_style;

typedef struct dot {
    const dgc_reader *reader;
    dgc_declared_vertices vertices;
    dgc_dot_token token; /* the next one */
    dgc_dot_token held;  /* the one before */
    bool directed;
    bool strict;
    int depth;

    /* The vertices in the open subgraphs and statements, and where each end of an edge stops. */
    uint32_t *members;
    size_t member_count;
    size_t member_capacity;
    size_t *bounds;
    size_t bound_count;
    size_t bound_capacity;
    dgc_bytes is_member; /* by id; all 0 between uses */
    dgc_name_table subgraph_names;

    /* A strict graph has one edge a pair, whose weight a later statement may set. */
    dgc_name_table pair_places;
    dgc_batch pairs;

    uint64_t mentions;
    uint64_t edges;
    uint64_t layout_edges;
    bool has_weights;
    dgc_spare_weight spare;
} dot;

static bool advance(dot *file) {
    dgc_dot_token spare = file->held;
    file->held = file->token;
    file->token = spare;
    return dgc_dot_next(file->reader->text, &file->token);
}

static bool is_id(const dgc_dot_token *token) {
    return token->kind == DGC_DOT_WORD || token->kind == DGC_DOT_STRING ||
           token->kind == DGC_DOT_HTML;
}

static bool at_keyword(const dot *file, const char *word) {
    return file->token.kind == DGC_DOT_WORD && dgc_field_is(file->token.field, word);
}

static bool at_edge(const dot *file) {
    return file->token.kind == DGC_DOT_ARROW || file->token.kind == DGC_DOT_DASHES;
}

static bool fail_expecting(const dot *file, const char *what) {
    const dgc_dot_token *token = &file->token;
    return token->kind == DGC_DOT_END
               ? dgc_input_fail(file->reader->text, token->line,
                                "the file ends where DOT has %s; it may be cut off", what)
               : dgc_input_fail(file->reader->text, token->line, "%s stands where DOT has %s",
                                dgc_show_field(token->field).text, what);
}

static bool take_id(dot *file, const char *what) {
    return is_id(&file->token) ? advance(file) : fail_expecting(file, what);
}

static bool take_mark(dot *file, char mark, const char *what) {
    return file->token.kind == mark ? advance(file) : fail_expecting(file, what);
}

static bool take_edge_attribute(dot *file, dgc_field key, dgc_field value, edge_style *style) {
    int priority = dgc_weight_priority(file->reader->options, key);
    if (priority > 0 && priority >= style->priority) {
        style->priority = priority;
        style->is_own = file->has_weights = true;
        return dgc_reader_weight(file->reader, file->token.line, value, &style->weight);
    }
    if (dgc_field_is(key, "dir")) {
        style->points_otherwise = !dgc_field_is(value, file->directed ? "forward" : "none");
    } else if (dgc_field_is(key, "style")) {
        style->is_invisible = memmem(value.text, value.length, "invis", 5);
    } else if (!dgc_field_is_any(key,
                                 DGC_WORDS("fontsize", "labelfontsize", "labeldistance",
                                           "labelangle", "arrowsize", "minlen", "color", "lp",
                                           "headport", "tailport", "constraint", "fontcolor"))) {
        dgc_offer_weight(&file->spare, key, value);
    }
    return true;
}

/* A label that is HTML, or that Graphviz would fill in, is no title. */
static bool take_label(dot *file, size_t first_member) {
    const dgc_dot_token *value = &file->token;
    bool ok = true;
    if (value->kind != DGC_DOT_HTML && value->field.length <= DGC_MAX_NAME &&
        file->member_count == first_member + 1 && !strstr(value->field.text, "\\N")) {
        ok = dgc_vertices_set_title(&file->vertices, value->line, file->members[first_member],
                                    value->field);
    }
    return ok;
}

/* Reads any lists in brackets. They belong to edges if there is a `style`, and else to the members
 * from `first_member` on. */
static bool read_attributes(dot *file, edge_style *style, size_t first_member) {
    bool ok = true;
    while (ok && file->token.kind == '[') {
        ok = advance(file);
        while (ok && file->token.kind != ']') {
            ok = take_id(file, "an attribute or ]");
            if (ok && file->token.kind == '=') {
                /* The value takes the place of the =, so that the key stays held. */
                ok = dgc_dot_next(file->reader->text, &file->token) &&
                     (is_id(&file->token) || fail_expecting(file, "a value")) &&
                     (style ? take_edge_attribute(file, file->held.field, file->token.field, style)
                            : !dgc_field_is(file->held.field, "label") ||
                                  take_label(file, first_member)) &&
                     advance(file);
            }
            ok = ok && ((file->token.kind != ',' && file->token.kind != ';') || advance(file));
        }
        ok = ok && advance(file);
    }
    return ok;
}

/* The vertex's id has just been passed. Its port is passed too. */
static bool take_vertex(dot *file) {
    uint32_t key = 0;
    file->mentions++;
    bool ok = dgc_vertices_mention(&file->vertices, file->held.line, file->held.field, &key) &&
              dgc_grow(file->reader->ctx, &file->members, &file->member_capacity,
                       file->member_count + 1, sizeof *file->members);
    if (ok) {
        file->members[file->member_count++] = key;
    }
    while (ok && file->token.kind == ':') {
        ok = advance(file) && take_id(file, "a port");
    }
    return ok;
}

static bool take_vertex_list(dot *file) {
    bool ok = take_vertex(file);
    while (ok && file->token.kind == ',') {
        ok = advance(file) && take_id(file, "a vertex") && take_vertex(file);
    }
    return ok;
}

static bool drop_repeated_members(dot *file, size_t first) {
    dgc_bytes *marks = &file->is_member;
    if (!dgc_grow(file->reader->ctx, &marks->data, &marks->capacity, file->vertices.count + 1, 1)) {
        return false;
    }
    memset(marks->data + marks->size, 0, file->vertices.count - marks->size);
    marks->size = file->vertices.count;
    size_t count = first;
    for (size_t i = first; i < file->member_count; i++) {
        char *mark = &marks->data[file->members[i] - DGC_TABLE_KEY];
        file->members[count] = file->members[i];
        count += !*mark;
        *mark = 1;
    }
    file->member_count = count;
    for (size_t i = first; i < count; i++) {
        marks->data[file->members[i] - DGC_TABLE_KEY] = 0;
    }
    return true;
}

static bool take_subgraph_name(dot *file, bool *is_reopened) {
    dgc_field name = file->token.field;
    uint32_t known = file->subgraph_names.count;
    uint32_t id = known;
    bool ok = name.length == 0 || name.length > DGC_MAX_NAME ||
              dgc_name_table_intern(file->reader->ctx, &file->subgraph_names,
                                    dgc_name_of(name.text, name.length), &id);
    *is_reopened = id < known;
    return ok && advance(file);
}

static bool read_block(dot *file, edge_style defaults);

static bool read_subgraph(dot *file, edge_style defaults, bool is_target) {
    size_t first = file->member_count;
    uint64_t line = file->token.line;
    bool is_reopened = false;
    if ((file->token.kind != '{' &&
         (!advance(file) || (is_id(&file->token) && !take_subgraph_name(file, &is_reopened)))) ||
        !read_block(file, defaults)) {
        return false;
    }
    if (!is_target && !at_edge(file)) {
        return true;
    }
    return is_reopened ? dgc_input_fail(file->reader->text, line,
                                        "a subgraph that was opened before is the end of an edge; "
                                        "list its vertices here, in braces")
                       : drop_repeated_members(file, first);
}

static bool at_subgraph(const dot *file) {
    return file->token.kind == '{' || at_keyword(file, "subgraph");
}

static bool add_strictly(dot *file, uint32_t source, uint32_t target, edge_style style) {
    dgc_context *ctx = file->reader->ctx;
    bool swaps = !file->directed && source > target;
    int64_t pair = (int64_t)((swaps ? target : source) - DGC_TABLE_KEY) << 30 |
                   ((swaps ? source : target) - DGC_TABLE_KEY);
    uint32_t place = 0;
    if (file->pairs.count == DGC_MAX_VERTICES) {
        return dgc_input_fail(file->reader->text, 0,
                              "a strict graph has more than the limit of %d edges",
                              DGC_MAX_VERTICES);
    }
    if (!dgc_check_read_budget(file->reader->collector, 128 * (uint64_t)file->pairs.count,
                               "the edges of a strict graph") ||
        !dgc_name_table_intern(ctx, &file->pair_places, dgc_name_of_number(pair), &place)) {
        return false;
    }
    if (place == file->pairs.count) {
        return dgc_batch_add_keys(ctx, &file->pairs, source, target, style.weight);
    }
    file->pairs.weights[place] = style.is_own ? style.weight : file->pairs.weights[place];
    return true;
}

/* From each member in one range to each in the range that follows it. */
static bool add_edges(dot *file, const size_t bounds[3], edge_style style) {
    uint64_t count = (uint64_t)(bounds[1] - bounds[0]) * (bounds[2] - bounds[1]);
    file->edges += count;
    file->layout_edges +=
        style.points_otherwise || style.is_invisible || style.weight == 0 ? count : 0;
    if (file->edges > MOST_IMPLIED_EDGES + file->mentions) {
        return dgc_input_fail(file->reader->text, file->held.line,
                              "edges between subgraphs come to more than the limit of %" PRIu64,
                              MOST_IMPLIED_EDGES);
    }
    bool ok = true;
    for (size_t i = bounds[0]; ok && i < bounds[1]; i++) {
        for (size_t j = bounds[1]; ok && j < bounds[2]; j++) {
            ok = file->strict ? add_strictly(file, file->members[i], file->members[j], style)
                              : dgc_reader_add(file->reader, file->members[i], file->members[j],
                                               style.weight, file->directed);
        }
    }
    return ok;
}

static bool push_bound(dot *file, size_t bound) {
    bool ok = dgc_grow(file->reader->ctx, &file->bounds, &file->bound_capacity,
                       file->bound_count + 1, sizeof *file->bounds);
    if (ok) {
        file->bounds[file->bound_count++] = bound;
    }
    return ok;
}

/* The first end has been read, and starts at `first_member`. */
static bool read_edges(dot *file, edge_style defaults, size_t first_member) {
    size_t first = file->bound_count;
    bool ok = push_bound(file, first_member) && push_bound(file, file->member_count);
    while (ok && at_edge(file)) {
        ok = take_mark(file, file->directed ? DGC_DOT_ARROW : DGC_DOT_DASHES,
                       file->directed ? "-> in a digraph" : "-- in an undirected graph") &&
             (at_subgraph(file) ? read_subgraph(file, defaults, true)
                                : take_id(file, "a vertex") && take_vertex_list(file)) &&
             push_bound(file, file->member_count);
    }
    edge_style style = defaults;
    style.is_own = false;
    ok = ok && read_attributes(file, &style, 0);
    for (size_t i = first; ok && i + 2 < file->bound_count; i++) {
        ok = add_edges(file, &file->bounds[i], style);
    }
    file->bound_count = first;
    return ok;
}

static bool read_statement(dot *file, edge_style *defaults) {
    size_t first = file->member_count;
    bool is_for_edges = at_keyword(file, "edge");
    if (is_for_edges || at_keyword(file, "node") || at_keyword(file, "graph")) {
        dgc_spare_weight spare = file->spare; /* a default is the same for all, so no weight */
        bool ok = advance(file) && (file->token.kind == '[' || fail_expecting(file, "[")) &&
                  read_attributes(file, is_for_edges ? defaults : NULL, first);
        file->spare = spare;
        return ok;
    }
    if (at_subgraph(file)) {
        return read_subgraph(file, *defaults, false) &&
               (at_edge(file) ? read_edges(file, *defaults, first)
                              : read_attributes(file, NULL, file->member_count));
    }
    if (!take_id(file, "a statement or }")) {
        return false;
    }
    if (file->token.kind == '=') {
        return advance(file) && take_id(file, "a value");
    }
    return take_vertex_list(file) && (at_edge(file) ? read_edges(file, *defaults, first)
                                                    : read_attributes(file, NULL, first));
}

static bool read_block(dot *file, edge_style defaults) {
    if (++file->depth > DGC_MAX_NESTING) {
        return dgc_input_fail(file->reader->text, file->token.line,
                              "braces nest deeper than the limit of %d", DGC_MAX_NESTING);
    }
    bool ok = take_mark(file, '{', "{");
    while (ok && file->token.kind != '}') {
        ok = file->token.kind == ';' ? advance(file) : read_statement(file, &defaults);
        file->member_count = file->depth == 1 ? 0 : file->member_count;
    }
    file->depth--;
    return ok && advance(file);
}

static bool read_graph(dot *file) {
    bool ok = advance(file);
    file->strict = ok && at_keyword(file, "strict");
    ok = ok && (!file->strict || advance(file));
    file->directed = ok && at_keyword(file, "digraph");
    ok = ok && (file->directed || at_keyword(file, "graph") || fail_expecting(file, "digraph")) &&
         advance(file) && (!is_id(&file->token) || advance(file)) &&
         read_block(file, (edge_style){.weight = 1});
    while (ok && file->token.kind == ';') {
        ok = advance(file);
    }
    const dgc_batch *pairs = &file->pairs;
    for (size_t e = 0; ok && e < pairs->count; e++) {
        ok = dgc_reader_add(file->reader, pairs->sources[e], pairs->targets[e], pairs->weights[e],
                            file->directed);
    }
    return ok && (file->token.kind == DGC_DOT_END ||
                  dgc_input_fail(file->reader->text, file->token.line,
                                 "%s follows the end of the graph; keep one graph to a file",
                                 dgc_show_field(file->token.field).text));
}

static void report(const dot *file) {
    const dgc_reader *reader = file->reader;
    if (file->layout_edges > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%" PRIu64 " edge(s) have dir, style=invis or weight=0; each is read as it "
                       "is written and not as it is drawn, and a weight of 0 is no edge",
                       file->layout_edges);
    }
    if (!file->has_weights) {
        dgc_mention_spare_weight(reader, &file->spare, "source,target");
    }
    dgc_reader_mention_undirected(reader, file->directed ? 0
                                          : file->strict ? file->pairs.count
                                                         : file->edges);
}

static bool read_dot(dgc_reader *reader) {
    dot file = {.reader = reader, .vertices = {.reader = reader, .are_implied = true}};
    bool ok = read_graph(&file) && dgc_vertices_finish(&file.vertices);
    if (ok) {
        report(&file);
    }
    dgc_vertices_release(&file.vertices);
    dgc_name_table_release(&file.subgraph_names);
    dgc_name_table_release(&file.pair_places);
    dgc_batch_release(&file.pairs);
    dgc_free(file.members);
    dgc_free(file.bounds);
    dgc_free(file.is_member.data);
    dgc_free(file.token.storage.data);
    dgc_free(file.held.storage.data);
    return ok;
}

static const char *skip_comments(const char *at) {
    for (at = dgc_skip_comments(at); at[0] == '/'; at = dgc_skip_comments(at)) {
        const char *closing = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (!closing && at[1] != '/') {
            break;
        }
        at = closing ? closing + 2 : at + strcspn(at, "\r\n");
    }
    return at;
}

static bool skip_keyword(const char **at, const char *word) {
    bool found = dgc_is_word(*at, strcspn(*at, DGC_SPACE "{\"/"), word);
    *at = found ? skip_comments(*at + strlen(word)) : *at;
    return found;
}

/* "digraph NAME {", where a row of NetworkX's would go on as in {'weight': 2}. */
static bool is_dot(const dgc_input *text) {
    const char *at = skip_comments(text->data);
    skip_keyword(&at, "strict");
    if (!skip_keyword(&at, "digraph") && !skip_keyword(&at, "graph")) {
        return false;
    }
    if (*at == '"') {
        for (at++; *at && *at != '"'; at++) {
            at += at[0] == '\\' && at[1];
        }
        at += *at == '"';
    } else {
        at += strcspn(at, DGC_SPACE "{/");
    }
    at = skip_comments(at);
    return at[0] == '{' && at[1] != '\'' && (at[1] != '}' || !*skip_comments(at + 2));
}

const dgc_file_format dgc_dot_format = {
    .name = "dot",
    .has_columns = true,
    .matches = is_dot,
    .read = read_dot,
};
