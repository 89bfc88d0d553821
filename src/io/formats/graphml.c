/* GraphML (Brandes, Eiglsperger, Herman, Himsolt and Marshall 2002), parsed by expat. The vertices
 * are named by their ids, and their labels become titles. */
#include "config.h"
#include "io/formats/format.h"
#include "io/formats/graphml_writer.h"
#include "io/ingest/declared_vertices.h"
#include "io/table/spare_weight.h"

#include <expat.h>
#include <inttypes.h>

enum {
    MOST_KEYS = 32,            /* that hold a weight or a title */
    MOST_SPARE_KEYS = 32,      /* other keys of edges that are looked at for numbers */
    MOST_ATTRIBUTES = 1 << 20, /* of a tag; expat takes over 100 bytes for each */
    CHUNK = 1 << 20
};

typedef enum element {
    OTHER,
    ROOT,
    KEY,
    GRAPH,
    NODE,
    EDGE,
    DEFAULT_WEIGHT,
    WEIGHT,
    SPARE_WEIGHT,
    TITLE
} element;

/* An open element, with what it inherits. */
typedef struct level {
    element kind;
    bool directed;
    bool knows_direction;
    uint32_t node;
} level;

typedef struct key {
    size_t id; /* in `key_ids`, where the attribute's name follows it */
    int weight_priority;
    bool is_title;
} key;

typedef struct edge {
    uint32_t ends[2];
    double weight;
    int priority;
} edge;

typedef struct graphml {
    const dgc_reader *reader;
    XML_Parser parser;
    uint64_t first_line;
    dgc_declared_vertices vertices;
    level levels[DGC_MAX_NESTING + 1];
    size_t depth;
    key keys[MOST_KEYS + MOST_SPARE_KEYS];
    size_t key_count;
    size_t spare_key_count;
    const key *spare_key; /* whose value is being read */
    dgc_spare_weight spare;
    bool has_weights;
    dgc_bytes key_ids;
    dgc_bytes content;
    edge defaults;
    edge current;
    int priority; /* of the weight that is being read */
    bool has_graph;
    uint64_t undirected;
    uint64_t assumed_directed;
} graphml;

static uint64_t line_of(const graphml *file) {
    return file->first_line + XML_GetCurrentLineNumber(file->parser) - 1;
}

static bool has_failed(const graphml *file) {
    return file->reader->ctx->error.status != DGC_OK;
}

static const char *attribute(const char **attributes, const char *name) {
    while (*attributes && strcmp(*attributes, name) != 0) {
        attributes += 2;
    }
    return *attributes ? attributes[1] : NULL;
}

static bool required(const graphml *file, const char **attributes, const char *name,
                     dgc_field *value) {
    *value = dgc_field_of(attribute(attributes, name));
    return value->length > 0 || dgc_input_fail(file->reader->text, line_of(file),
                                               "this element has no attribute \"%s\"", name);
}

static bool start_key(graphml *file, const char **attributes, level *open) {
    const char *id = attribute(attributes, "id");
    const char *name = attribute(attributes, "attr.name");
    dgc_field meaning = dgc_field_of(name ? name : id);
    dgc_field domain = dgc_field_of(attribute(attributes, "for"));
    bool for_all = domain.length == 0 || dgc_field_is(domain, "all");
    key found = {.id = file->key_ids.size};
    bool for_edges = for_all || dgc_field_is(domain, "edge");
    found.weight_priority = for_edges ? dgc_weight_priority(file->reader->options, meaning) : 0;
    found.is_title = (for_all || dgc_field_is(domain, "node")) &&
                     (dgc_field_is(meaning, "label") || dgc_field_is(meaning, "name"));
    bool is_spare = !found.weight_priority && !found.is_title;
    if (!id || (is_spare && (!for_edges || !name || file->spare_key_count == MOST_SPARE_KEYS))) {
        return true;
    }
    file->spare_key_count += is_spare;
    if (!is_spare && file->key_count - file->spare_key_count == MOST_KEYS) {
        return dgc_input_fail(file->reader->text, line_of(file),
                              "more than the limit of %d keys hold weights or labels", MOST_KEYS);
    }
    open->kind = KEY;
    file->priority = found.weight_priority;
    file->keys[file->key_count++] = found;
    return dgc_bytes_append(file->reader->ctx, &file->key_ids, id, strlen(id) + 1) &&
           dgc_bytes_append(file->reader->ctx, &file->key_ids, meaning.text, meaning.length + 1);
}

/* Sets the direction by an attribute, if the element has it. */
static bool take_direction(const graphml *file, const char *value, const char *yes, const char *no,
                           level *open) {
    if (!value) {
        return true;
    }
    dgc_field word = dgc_field_of(value);
    open->knows_direction = true;
    open->directed = dgc_field_is(word, yes) || dgc_field_is(word, "1");
    return open->directed || dgc_field_is(word, no) || dgc_field_is(word, "0") ||
           dgc_input_fail(file->reader->text, line_of(file),
                          "the direction %s is not \"%s\" or \"%s\"", dgc_show_field(word).text,
                          yes, no);
}

static bool start_graph(graphml *file, const char **attributes, level *open) {
    if (open[-1].kind == ROOT && file->has_graph) {
        return dgc_input_fail(file->reader->text, line_of(file),
                              "a second graph starts here; keep one graph to a file");
    }
    file->has_graph = true;
    open->kind = GRAPH;
    return take_direction(file, attribute(attributes, "edgedefault"), "directed", "undirected",
                          open);
}

static bool start_node(graphml *file, const char **attributes, level *open) {
    dgc_field id;
    open->kind = NODE;
    return required(file, attributes, "id", &id) &&
           dgc_vertices_declare(&file->vertices, line_of(file), id, &open->node);
}

static bool start_edge(graphml *file, const char **attributes, level *open) {
    dgc_field ends[2];
    open->kind = EDGE;
    file->current = file->defaults;
    return required(file, attributes, "source", &ends[0]) &&
           required(file, attributes, "target", &ends[1]) &&
           dgc_vertices_mention(&file->vertices, line_of(file), ends[0], &file->current.ends[0]) &&
           dgc_vertices_mention(&file->vertices, line_of(file), ends[1], &file->current.ends[1]) &&
           take_direction(file, attribute(attributes, "directed"), "true", "false", open);
}

static void start_data(graphml *file, const char *id, level *open) {
    for (const key *known = file->keys; id && known < file->keys + file->key_count; known++) {
        if (strcmp(id, file->key_ids.data + known->id) != 0) {
            continue;
        }
        if (open[-1].kind == EDGE && known->weight_priority) {
            open->kind = WEIGHT;
            file->priority = known->weight_priority;
        } else if (open[-1].kind == NODE && known->is_title) {
            open->kind = TITLE;
        } else if (open[-1].kind == EDGE && open->kind == OTHER && !file->has_weights) {
            open->kind = SPARE_WEIGHT;
            file->spare_key = known;
        }
    }
}

static bool is_structure(const char *name) {
    return strcmp(name, "node") == 0 || strcmp(name, "edge") == 0 || strcmp(name, "graph") == 0;
}

static bool start(graphml *file, const char *name, const char **attributes, level *open) {
    element parent = open[-1].kind;
    if (file->depth == 1) {
        open->kind = ROOT;
        return strcmp(name, "graphml") == 0 ||
               dgc_input_fail(file->reader->text, line_of(file),
                              "this XML is %s, not GraphML; export the graph as GraphML",
                              dgc_show_field(dgc_field_of(name)).text);
    }
    if (parent == ROOT && strcmp(name, "key") == 0) {
        return start_key(file, attributes, open);
    }
    if ((parent == ROOT || parent == NODE) && strcmp(name, "graph") == 0) {
        return start_graph(file, attributes, open);
    }
    if (parent == GRAPH && (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0)) {
        return (*name == 'n' ? start_node : start_edge)(file, attributes, open);
    }
    if (parent != OTHER && parent != SPARE_WEIGHT &&
        (is_structure(name) || strcmp(name, "hyperedge") == 0)) {
        return dgc_input_fail(file->reader->text, line_of(file),
                              "the element %s cannot be read here",
                              dgc_show_field(dgc_field_of(name)).text);
    }
    if (strcmp(name, "data") == 0) {
        start_data(file, attribute(attributes, "key"), open);
    } else if (parent == KEY && file->priority && strcmp(name, "default") == 0) {
        open->kind = DEFAULT_WEIGHT;
    } else if (open->node && strcmp(name, "NodeLabel") == 0) { /* yEd's */
        open->kind = TITLE;
    }
    return true;
}

static void XMLCALL on_start(void *data, const char *name, const char **attributes) {
    graphml *file = data;
    if (file->depth == DGC_MAX_NESTING) {
        dgc_input_fail(file->reader->text, line_of(file),
                       "elements nest deeper than the limit of %d", DGC_MAX_NESTING);
    } else if (!has_failed(file)) {
        level *open = &file->levels[++file->depth];
        *open = (level){OTHER, open[-1].directed, open[-1].knows_direction, open[-1].node};
        const char *colon = strrchr(name, ':');
        start(file, colon ? colon + 1 : name, attributes, open);
        file->content.size = open->kind >= DEFAULT_WEIGHT ? 0 : file->content.size;
    }
    if (has_failed(file)) {
        XML_StopParser(file->parser, XML_FALSE);
    }
}

static dgc_field trimmed(const dgc_bytes *content) {
    dgc_field field = {.text = content->size ? content->data : "", .length = content->size};
    size_t lead = strspn(field.text, " \t\r\n");
    field.text += lead;
    field.length -= lead;
    while (field.length > 0 && strchr(" \t\r\n", field.text[field.length - 1])) {
        field.length--;
    }
    return field;
}

/* An edge's own weight beats a default under the same key. */
static void take_weight(graphml *file, edge *into) {
    if (file->priority >= into->priority) {
        into->priority = file->priority;
        file->has_weights = true;
        dgc_reader_weight(file->reader, line_of(file), trimmed(&file->content), &into->weight);
    }
}

static void XMLCALL on_end(void *data, const char *name) {
    (void)name;
    graphml *file = data;
    if (has_failed(file)) {
        return;
    }
    level closed = file->levels[file->depth--];
    if (closed.kind == WEIGHT || closed.kind == DEFAULT_WEIGHT) {
        take_weight(file, closed.kind == WEIGHT ? &file->current : &file->defaults);
    } else if (closed.kind == SPARE_WEIGHT) {
        const char *id = file->key_ids.data + file->spare_key->id;
        dgc_offer_weight(&file->spare, dgc_field_of(id + strlen(id) + 1), trimmed(&file->content));
    } else if (closed.kind == TITLE && trimmed(&file->content).length > 0) {
        dgc_vertices_set_title(&file->vertices, line_of(file), closed.node,
                               trimmed(&file->content));
    } else if (closed.kind == EDGE) {
        file->undirected += !closed.directed;
        file->assumed_directed += !closed.knows_direction;
        dgc_reader_add(file->reader, file->current.ends[0], file->current.ends[1],
                       file->current.weight, closed.directed);
    }
}

static void XMLCALL on_text(void *data, const char *text, int length) {
    graphml *file = data;
    if (has_failed(file) || file->levels[file->depth].kind < DEFAULT_WEIGHT) {
        return;
    }
    if (file->content.size <= DGC_MAX_NAME) {
        dgc_bytes_append(file->reader->ctx, &file->content, text, (size_t)length);
    } else if (file->levels[file->depth].kind != SPARE_WEIGHT) {
        dgc_input_fail(file->reader->text, line_of(file),
                       "a weight or a label is longer than the limit of %d bytes", DGC_MAX_NAME);
    }
}

static void refuse_entity(graphml *file, const char *name) {
    dgc_input_fail(file->reader->text, line_of(file),
                   "the XML entity %s is not expanded; write its text in place",
                   dgc_show_field(dgc_field_of(name)).text);
    XML_StopParser(file->parser, XML_FALSE);
}

static void XMLCALL on_entity(void *data, const char *name, int is_parameter, const char *value,
                              int length, const char *base, const char *system_id,
                              const char *public_id, const char *notation) {
    (void)is_parameter, (void)value, (void)length, (void)base;
    (void)system_id, (void)public_id, (void)notation;
    refuse_entity(data, name);
}

static void XMLCALL on_skipped_entity(void *data, const char *name, int is_parameter) {
    (void)is_parameter;
    refuse_entity(data, name);
}

static bool fail_parsing(const graphml *file) {
    enum XML_Error code = XML_GetErrorCode(file->parser);
    if (code == XML_ERROR_NO_MEMORY) {
        return dgc_fail(file->reader->ctx, DGC_ERROR_MEMORY, "out of memory for the XML parser");
    }
    bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    return dgc_input_fail(file->reader->text, line_of(file), "the XML is %s at column %lu: %s",
                          cut ? "cut off" : "malformed",
                          (unsigned long)XML_GetCurrentColumnNumber(file->parser) + 1,
                          XML_ErrorString(code));
}

/* Of the tag that may be open at `at`, which ends before the next <. */
static size_t count_attributes(const char *at, const char *end) {
    size_t count = 0;
    for (; at < end && *at != '<'; at++) {
        count += *at == '=';
    }
    return count;
}

/* expat parses an unfinished tag again from its start at each call. So a call gets at least as much
 * as is pending, which keeps the time linear, and no more than takes a tag to the limit. */
static bool parse(graphml *file) {
    dgc_input *text = file->reader->text;
    uint64_t fed = 0;
    size_t pending = 0;
    size_t attributes = 0; /* in what is pending */
    for (bool last = false; !last;) {
        size_t size = pending > CHUNK ? pending : CHUNK;
        size = size < DGC_MAX_LINE - pending ? size : DGC_MAX_LINE - pending;
        if (!dgc_input_fill(text, size)) {
            return false;
        }
        size = size < text->size ? size : text->size;
        last = text->at_end && size == text->size;
        const char *end = text->data + size;
        attributes = pending > 0 ? attributes + count_attributes(text->data, end) : 0;
        if (pending >= CHUNK && attributes > MOST_ATTRIBUTES) {
            return dgc_input_fail(text, line_of(file),
                                  "a tag has more than the limit of %d attributes",
                                  MOST_ATTRIBUTES);
        }
        size_t tag = size; /* the place after the last '<' */
        while (tag > 0 && text->data[tag - 1] != '<') {
            tag--;
        }
        attributes = tag > 0 ? count_attributes(text->data + tag, end) : attributes;
        if (XML_Parse(file->parser, text->data, (int)size, last) != XML_STATUS_OK ||
            has_failed(file)) {
            return fail_parsing(file);
        }
        fed += size;
        dgc_input_consume(text, size, dgc_count_lines(text->data, size));
        XML_Index parsed = XML_GetCurrentByteIndex(file->parser);
        pending = parsed >= 0 ? fed - (uint64_t)parsed : pending + size;
        if (!last && pending >= DGC_MAX_LINE) {
            return dgc_input_fail(text, line_of(file), "a tag is longer than the limit of %d MiB",
                                  DGC_MAX_LINE >> 20);
        }
    }
    return file->has_graph || dgc_input_fail(text, 0, "there is no <graph> in it");
}

static void report(const graphml *file) {
    if (file->assumed_directed > 0) {
        dgc_input_tell(file->reader->text, DGC_WARNING, 0,
                       "the graph has no edgedefault, so %" PRIu64 " edge(s) are read as directed",
                       file->assumed_directed);
    }
    if (!file->has_weights) {
        dgc_mention_spare_weight(file->reader, &file->spare, "source,target");
    }
    dgc_reader_mention_undirected(file->reader, file->undirected);
}

static bool read_graphml(dgc_reader *reader) {
    dgc_input *text = reader->text;
    if (!dgc_input_skip_space(text)) {
        return false;
    }
    /* The text is UTF-8 by now, whatever it declares. */
    graphml file = {.reader = reader,
                    .parser = XML_ParserCreate("UTF-8"),
                    .first_line = text->line,
                    .vertices = {.reader = reader},
                    .levels = {{.directed = true}},
                    .defaults = {.weight = 1}};
    if (!file.parser) {
        return dgc_fail(reader->ctx, DGC_ERROR_MEMORY, "out of memory for the XML parser");
    }
#if DGC_EXPAT_DEFERS
    XML_SetReparseDeferralEnabled(file.parser, XML_FALSE); /* parse() must know what is pending */
#endif
    XML_SetUserData(file.parser, &file);
    XML_SetElementHandler(file.parser, on_start, on_end);
    XML_SetCharacterDataHandler(file.parser, on_text);
    XML_SetEntityDeclHandler(file.parser, on_entity);
    XML_SetSkippedEntityHandler(file.parser, on_skipped_entity);
    bool ok = parse(&file) && dgc_vertices_finish(&file.vertices);
    if (ok) {
        report(&file);
    }
    XML_ParserFree(file.parser);
    dgc_vertices_release(&file.vertices);
    dgc_free(file.key_ids.data);
    dgc_free(file.content.data);
    return ok;
}

static bool is_xml(const dgc_input *text) {
    const char *at = text->data + strspn(text->data, DGC_SPACE);
    return dgc_begins(at, "<?xml") || dgc_begins(at, "<graphml") || dgc_begins(at, "<!") ||
           dgc_begins(at, "<gexf") || dgc_begins(at, "<html");
}

const dgc_file_format dgc_graphml_format = {
    .name = "graphml",
    .extensions = {".graphml", ".xml"},
    .has_columns = true,
    .matches = is_xml,
    .read = read_graphml,
    .write = dgc_write_graphml,
};
