/* The vertices of a format that declares each by an id, before or after its edges. */
#ifndef DGC_IO_INGEST_DECLARED_VERTICES_H
#define DGC_IO_INGEST_DECLARED_VERTICES_H

#include "io/ingest/reader.h"

/* How deep GML's lists and XML's elements may nest. */
#define DGC_MAX_NESTING 256

typedef struct dgc_roster_entry dgc_roster_entry;

/* Zeroed but for `reader`, it is empty. */
typedef struct dgc_roster {
    const dgc_reader *reader;
    dgc_roster_entry *entries;
    size_t count;
    size_t capacity;
    dgc_bytes titles;
} dgc_roster;

/* The key for an edge's end. */
bool dgc_roster_mention(dgc_roster *roster, uint64_t line, dgc_field id, uint32_t *key);

bool dgc_roster_declare(dgc_roster *roster, uint64_t line, dgc_field id, uint32_t *key);
bool dgc_roster_set_title(dgc_roster *roster, uint64_t line, uint32_t key, dgc_field title);

/* Checks that every end was declared, and names the vertices. */
bool dgc_roster_finish(dgc_roster *roster);

void dgc_roster_release(dgc_roster *roster);

#endif
