/* GML (Himsolt, "GML: A portable Graph File Format"). The vertices are named by their ids, and
 * their labels become titles. */
#include "io/formats/format.h"
#include "io/formats/gml_lexer.h"
#include "io/ingest/declared_vertices.h"
#include "io/table/spare_weight.h"

#include <inttypes.h>

typedef struct gml {
    const dgc_reader *reader;
    dgc_declared_vertices vertices;
    dgc_gml_token key;
    dgc_gml_token value;
    dgc_gml_token kept; /* a node's label or an edge's weight, until its list ends */
    bool has_graph;
    bool knows_direction;
    bool directed;
    uint64_t edges;
    bool has_weights;
    dgc_spare_weight spare;
    dgc_batch early; /* the edges that come before the direction is known */
} gml;

static bool fail_unclosed(const gml *file, uint64_t opened) {
    return dgc_input_fail(
        file->reader->text, file->reader->text->line,
        "the file ends inside the list that opens on line %" PRIu64 "; it may be cut off", opened);
}

/* Reads a key and the first token of its value, or finds the end of the list that opened on line
 * `opened`, which is 0 for the whole file. */
static bool next_pair(gml *file, uint64_t opened, bool *found) {
    dgc_input *text = file->reader->text;
    dgc_gml_token *key = &file->key;
    *found = false;
    if (!dgc_gml_next(text, key)) {
        return false;
    }
    if (key->kind == DGC_GML_END) {
        return opened == 0 || fail_unclosed(file, opened);
    }
    if (key->kind == DGC_GML_CLOSE && opened > 0) {
        return true;
    }
    if (key->kind != DGC_GML_WORD || strstr(key->field.text, DGC_NO_BREAK_SPACE) ||
        !(dgc_is_letter(*key->field.text) || *key->field.text == '_')) {
        return dgc_input_fail(text, key->line, "%s stands where GML has a key",
                              dgc_show_field(key->field).text);
    }
    *found = dgc_gml_next(text, &file->value);
    return *found && (file->value.kind < DGC_GML_CLOSE ||
                      dgc_input_fail(text, key->line, "the key %s has no value",
                                     dgc_show_field(key->field).text));
}

/* The value stands in so many lists. */
static bool skip_value(gml *file, int outer) {
    uint64_t opened = file->value.line;
    for (int depth = file->value.kind == DGC_GML_OPEN; depth > 0;) {
        if (!dgc_gml_next(file->reader->text, &file->value)) {
            return false;
        }
        if (file->value.kind == DGC_GML_END) {
            return fail_unclosed(file, opened);
        }
        depth += (file->value.kind == DGC_GML_OPEN) - (file->value.kind == DGC_GML_CLOSE);
        if (outer + depth > DGC_MAX_NESTING) {
            return dgc_input_fail(file->reader->text, file->value.line,
                                  "lists nest deeper than the limit of %d", DGC_MAX_NESTING);
        }
    }
    return true;
}

static bool has_plain(const gml *file, const char *key) {
    return file->value.kind != DGC_GML_OPEN && dgc_field_is(file->key.field, key);
}

static bool has_list(const gml *file, const char *key) {
    return file->value.kind == DGC_GML_OPEN && dgc_field_is(file->key.field, key);
}

static void keep_value(gml *file) {
    dgc_gml_token spare = file->kept;
    file->kept = file->value;
    file->value = spare;
}

static bool expect_first(const gml *file, uint32_t key) {
    return key == 0 || dgc_input_fail(file->reader->text, file->key.line,
                                      "the key %s stands twice in one list; is a ] missing?",
                                      dgc_show_field(file->key.field).text);
}

/* Skips any other attribute. A node or an edge in this place means that a bracket is missing. */
static bool skip_attribute(gml *file, int outer) {
    return has_list(file, "node") || has_list(file, "edge")
               ? dgc_input_fail(file->reader->text, file->key.line,
                                "%s stands inside a node or an edge; is a ] missing?",
                                dgc_show_field(file->key.field).text)
               : skip_value(file, outer);
}

static bool read_node(gml *file) {
    uint64_t opened = file->value.line;
    uint32_t key = 0;
    bool titled = false;
    bool ok = true;
    for (bool found; ok && (ok = next_pair(file, opened, &found)) && found;) {
        if (has_plain(file, "id")) {
            ok = expect_first(file, key) &&
                 dgc_vertices_declare(&file->vertices, file->value.line, file->value.field, &key);
        } else if (has_plain(file, "label") || (!titled && has_plain(file, "name"))) {
            keep_value(file);
            titled = true;
        } else {
            ok = skip_attribute(file, 2);
        }
    }
    return ok && (key || dgc_input_fail(file->reader->text, opened, "this node has no id")) &&
           (!titled ||
            dgc_vertices_set_title(&file->vertices, file->kept.line, key, file->kept.field));
}

static bool read_edge(gml *file) {
    const dgc_reader *reader = file->reader;
    uint64_t opened = file->value.line;
    uint32_t ends[2] = {0, 0};
    int best_priority = 0;
    bool ok = true;
    for (bool found; ok && (ok = next_pair(file, opened, &found)) && found;) {
        int priority = dgc_weight_priority(reader->options, file->key.field);
        if (has_plain(file, "source") || has_plain(file, "target")) {
            uint32_t *end = &ends[has_plain(file, "target")];
            ok = expect_first(file, *end) &&
                 dgc_vertices_mention(&file->vertices, file->value.line, file->value.field, end);
        } else if (priority > best_priority && file->value.kind != DGC_GML_OPEN) {
            keep_value(file);
            best_priority = priority;
            file->has_weights = true;
        } else {
            dgc_offer_weight(&file->spare, file->key.field, file->value.field);
            ok = skip_attribute(file, 2);
        }
    }
    if (ok && (!ends[0] || !ends[1])) {
        return dgc_input_fail(reader->text, opened, "this edge has no %s",
                              ends[0] ? "target" : "source");
    }
    double weight = 1;
    file->edges++;
    return ok &&
           (!best_priority ||
            dgc_reader_weight(reader, file->kept.line, file->kept.field, &weight)) &&
           (file->knows_direction
                ? dgc_reader_add(reader, ends[0], ends[1], weight, file->directed)
                : dgc_check_read_budget(reader->collector, 48 * (uint64_t)file->early.capacity,
                                        "the edges that come before the key \"directed\"") &&
                      dgc_batch_add_keys(reader->ctx, &file->early, ends[0], ends[1], weight));
}

static bool read_direction(gml *file) {
    dgc_field value = file->value.field;
    file->directed = dgc_field_is(value, "1") || dgc_field_is(value, "true");
    if (!file->directed && !dgc_field_is(value, "0") && !dgc_field_is(value, "false")) {
        return dgc_input_fail(file->reader->text, file->value.line, "directed is %s, not 0 or 1",
                              dgc_show_field(value).text);
    }
    bool ok = expect_first(file, file->knows_direction);
    file->knows_direction = true;
    return ok;
}

static bool read_graph(gml *file) {
    uint64_t opened = file->value.line;
    if (file->has_graph) {
        return dgc_input_fail(file->reader->text, opened,
                              "a second graph starts here; keep one graph to a file");
    }
    file->has_graph = true;
    bool ok = true;
    for (bool found; ok && (ok = next_pair(file, opened, &found)) && found;) {
        ok = has_list(file, "node")        ? read_node(file)
             : has_list(file, "edge")      ? read_edge(file)
             : has_plain(file, "directed") ? read_direction(file)
                                           : skip_value(file, 1);
    }
    const dgc_batch *early = &file->early;
    for (size_t e = 0; ok && e < early->count; e++) {
        ok = dgc_reader_add(file->reader, early->sources[e], early->targets[e], early->weights[e],
                            file->directed);
    }
    return ok;
}

static bool read_gml(dgc_reader *reader) {
    gml file = {.reader = reader, .vertices = {.reader = reader}};
    bool ok = true;
    for (bool found; ok && (ok = next_pair(&file, 0, &found)) && found;) {
        ok = has_list(&file, "graph") ? read_graph(&file) : skip_attribute(&file, 0);
    }
    ok = ok &&
         (file.has_graph || dgc_input_fail(reader->text, 0, "there is no \"graph [\" in it")) &&
         dgc_vertices_finish(&file.vertices);
    if (ok && !file.knows_direction && file.edges > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "GML is undirected unless the graph says \"directed 1\", and this does not");
    }
    if (ok && !file.has_weights) {
        dgc_mention_spare_weight(reader, &file.spare, "source,target");
    }
    if (ok) {
        dgc_reader_mention_undirected(reader, file.directed ? 0 : file.edges);
    }
    dgc_vertices_release(&file.vertices);
    dgc_batch_release(&file.early);
    dgc_free(file.key.storage.data);
    dgc_free(file.value.storage.data);
    dgc_free(file.kept.storage.data);
    return ok;
}

/* "graph [", perhaps after pairs such as Creator "igraph" or Version 1. */
static bool is_gml(const dgc_input *text) {
    const int most_pairs = 8; /* writers put two or three */
    const char *at = dgc_skip_comments(text->data);
    for (int pairs = 0; pairs < most_pairs && dgc_is_letter(*at); pairs++) {
        const char *key = at;
        at += strcspn(at, DGC_SPACE "[");
        bool is_graph = dgc_is_word(key, (size_t)(at - key), "graph");
        at = dgc_skip_comments(at);
        if (is_graph && *at == '[') {
            return true;
        }
        if (memchr(key, '{', (size_t)(at - key) + strcspn(at, DGC_SPACE))) { /* as in DOT */
            return false;
        }
        const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
        at = dgc_skip_comments(closing ? closing + 1 : at + strcspn(at, DGC_SPACE));
    }
    return false;
}

const dgc_file_format dgc_gml_format = {
    .name = "gml",
    .extensions = {".gml"},
    .guards_extensions = true,
    .has_columns = true,
    .matches = is_gml,
    .read = read_gml,
};
