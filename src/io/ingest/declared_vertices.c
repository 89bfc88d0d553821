#include "io/ingest/declared_vertices.h"

#include <inttypes.h>

struct dgc_roster_entry {
    uint64_t line; /* of its declaration, or else of its first mention */
    uint64_t title;
    bool declared;
};

bool dgc_roster_mention(dgc_roster *roster, uint64_t line, dgc_field id, uint32_t *key) {
    uint32_t index = 0;
    if (!dgc_reader_intern(roster->reader, line, id, &index) ||
        !dgc_grow(roster->reader->ctx, &roster->entries, &roster->capacity, (size_t)index + 1,
                  sizeof *roster->entries)) {
        return false;
    }
    if (index == roster->count) {
        roster->entries[roster->count++] = (dgc_roster_entry){.line = line};
    }
    *key = DGC_TABLE_KEY + index;
    return true;
}

bool dgc_roster_declare(dgc_roster *roster, uint64_t line, dgc_field id, uint32_t *key) {
    if (!dgc_roster_mention(roster, line, id, key)) {
        return false;
    }
    dgc_roster_entry *entry = &roster->entries[*key - DGC_TABLE_KEY];
    if (entry->declared) {
        return dgc_input_fail(roster->reader->text, line,
                              "the node id %s was declared before, on line %" PRIu64,
                              dgc_show_field(id).text, entry->line);
    }
    *entry = (dgc_roster_entry){.line = line, .declared = true};
    return true;
}

bool dgc_roster_set_title(dgc_roster *roster, uint64_t line, uint32_t key, dgc_field title) {
    return dgc_reader_keep_title(roster->reader, line, title, &roster->titles,
                                 &roster->entries[key - DGC_TABLE_KEY].title);
}

static bool fail_undeclared(const dgc_roster *roster, uint32_t index) {
    const dgc_name_table *table = &roster->reader->intake->table;
    size_t slot = 0;
    while (dgc_name_table_id_at(table, slot) != index) {
        slot++;
    }
    dgc_name_buffer buffer;
    dgc_name name = dgc_name_spelled(dgc_name_table_name_at(table, slot), &buffer);
    return dgc_input_fail(roster->reader->text, roster->entries[index].line,
                          "an edge has the end %s, but no node has that id",
                          dgc_show(name.text, name.length).text);
}

static bool place_titles(const dgc_roster *roster, const uint32_t *vertex_of_id) {
    uint64_t *starts = dgc_alloc(roster->reader->ctx, roster->count, sizeof *starts);
    for (size_t id = 0; starts && id < roster->count; id++) {
        starts[vertex_of_id[id]] = roster->entries[id].title;
    }
    bool ok = starts && dgc_reader_set_titles(roster->reader, &roster->titles, starts);
    dgc_free(starts);
    return ok;
}

bool dgc_roster_finish(dgc_roster *roster) {
    for (uint32_t index = 0; index < roster->count; index++) {
        if (!roster->entries[index].declared) {
            return fail_undeclared(roster, index);
        }
    }
    const dgc_reader *reader = roster->reader;
    uint32_t *vertex_of_id = NULL;
    bool ok = dgc_intake_flush(reader->intake) &&
              dgc_intake_name_vertices(reader->intake, &reader->graph->names,
                                       &reader->graph->vertices, &vertex_of_id) &&
              (roster->titles.size == 0 || place_titles(roster, vertex_of_id));
    dgc_free(vertex_of_id);
    dgc_reader_describe(reader, "vertices are named by their ids");
    return ok;
}

void dgc_roster_release(dgc_roster *roster) {
    dgc_free(roster->entries);
    dgc_free(roster->titles.data);
}
