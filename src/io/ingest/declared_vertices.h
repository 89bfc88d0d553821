/* The vertices of a format that declares each by an id, before or after its edges. */
#ifndef DGC_IO_INGEST_DECLARED_VERTICES_H
#define DGC_IO_INGEST_DECLARED_VERTICES_H

#include "io/ingest/reader.h"

/* How deep GML's lists, XML's elements and DOT's braces may nest. */
#define DGC_MAX_NESTING 256

typedef struct dgc_declaration dgc_declaration;

/* Zeroed but for `reader`, it is empty. */
typedef struct dgc_declared_vertices {
    const dgc_reader *reader;
    bool are_implied; /* by the edges, so they need no declaration */
    dgc_declaration *entries;
    size_t count;
    size_t capacity;
    dgc_bytes titles;
} dgc_declared_vertices;

/* The key for an edge's end. */
bool dgc_vertices_mention(dgc_declared_vertices *vertices, uint64_t line, dgc_field id,
                          uint32_t *key);

bool dgc_vertices_declare(dgc_declared_vertices *vertices, uint64_t line, dgc_field id,
                          uint32_t *key);
bool dgc_vertices_set_title(dgc_declared_vertices *vertices, uint64_t line, uint32_t key,
                            dgc_field title);

/* Checks that every end was declared, and names the vertices. */
bool dgc_vertices_finish(dgc_declared_vertices *vertices);

void dgc_vertices_release(dgc_declared_vertices *vertices);

#endif
