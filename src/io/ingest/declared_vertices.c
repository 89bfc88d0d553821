#include "io/ingest/declared_vertices.h"

#include <inttypes.h>

struct dgc_declaration {
    uint64_t line; /* of its declaration, or else of its first mention */
    uint64_t title;
    bool declared;
};

bool dgc_vertices_mention(dgc_declared_vertices *vertices, uint64_t line, dgc_field id,
                          uint32_t *key) {
    uint32_t index = 0;
    if (!dgc_reader_intern(vertices->reader, line, id, &index) ||
        !dgc_grow(vertices->reader->ctx, &vertices->entries, &vertices->capacity, (size_t)index + 1,
                  sizeof *vertices->entries)) {
        return false;
    }
    if (index == vertices->count) {
        vertices->entries[vertices->count++] = (dgc_declaration){.line = line};
    }
    *key = DGC_TABLE_KEY + index;
    return true;
}

bool dgc_vertices_declare(dgc_declared_vertices *vertices, uint64_t line, dgc_field id,
                          uint32_t *key) {
    if (!dgc_vertices_mention(vertices, line, id, key)) {
        return false;
    }
    dgc_declaration *entry = &vertices->entries[*key - DGC_TABLE_KEY];
    if (entry->declared) {
        return dgc_input_fail(vertices->reader->text, line,
                              "the node id %s was declared before, on line %" PRIu64,
                              dgc_show_field(id).text, entry->line);
    }
    *entry = (dgc_declaration){.line = line, .declared = true};
    return true;
}

bool dgc_vertices_set_title(dgc_declared_vertices *vertices, uint64_t line, uint32_t key,
                            dgc_field title) {
    return dgc_reader_keep_title(vertices->reader, line, title, &vertices->titles,
                                 &vertices->entries[key - DGC_TABLE_KEY].title);
}

static bool fail_undeclared(const dgc_declared_vertices *vertices, uint32_t index) {
    const dgc_name_table *table = &vertices->reader->collector->table;
    size_t slot = 0;
    while (dgc_name_table_id_at(table, slot) != index) {
        slot++;
    }
    dgc_name_buffer buffer;
    dgc_name name = dgc_name_spelled(dgc_name_table_name_at(table, slot), &buffer);
    return dgc_input_fail(vertices->reader->text, vertices->entries[index].line,
                          "an edge has the end %s, but no node has that id",
                          dgc_show(name.text, name.length).text);
}

static bool place_titles(const dgc_declared_vertices *vertices, const uint32_t *vertex_of_id) {
    uint64_t *starts = dgc_alloc(vertices->reader->ctx, vertices->count, sizeof *starts);
    for (size_t id = 0; starts && id < vertices->count; id++) {
        starts[vertex_of_id[id]] = vertices->entries[id].title;
    }
    bool ok = starts && dgc_reader_set_titles(vertices->reader, &vertices->titles, starts);
    dgc_free(starts);
    return ok;
}

bool dgc_vertices_finish(dgc_declared_vertices *vertices) {
    for (uint32_t index = 0; index < vertices->count && !vertices->are_implied; index++) {
        if (!vertices->entries[index].declared) {
            return fail_undeclared(vertices, index);
        }
    }
    const dgc_reader *reader = vertices->reader;
    uint32_t *vertex_of_id = NULL;
    bool ok = dgc_collector_flush(reader->collector) &&
              dgc_collector_name_vertices(reader->collector, &reader->graph->names,
                                          &reader->graph->vertices, &vertex_of_id) &&
              (vertices->titles.size == 0 || place_titles(vertices, vertex_of_id));
    dgc_free(vertex_of_id);
    dgc_reader_describe(reader, "vertices are named by their ids");
    return ok;
}

void dgc_vertices_release(dgc_declared_vertices *vertices) {
    dgc_free(vertices->entries);
    dgc_free(vertices->titles.data);
}
