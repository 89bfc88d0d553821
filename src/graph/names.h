/* The names of a graph's vertices, kept as numbers where they all are integers. */
#ifndef DGC_GRAPH_NAMES_H
#define DGC_GRAPH_NAMES_H

#include "base/context.h"
#include "digraphclust/graph.h"

/* One name. An integer of up to 18 digits, written in the usual way, is always held as a number;
 * "007" and "+7" are text. */
typedef struct dgc_name {
    const char *text; /* NULL for a number; need not end in a zero */
    union {
        size_t length;
        int64_t number;
    };
} dgc_name;

dgc_name dgc_name_of(const char *text, size_t length);

static inline dgc_name dgc_name_of_number(int64_t number) {
    return (dgc_name){.number = number};
}

/* Writes up to 20 characters that end just before `end`, and returns the first. */
static inline char *dgc_spell_before(char *end, int64_t number) {
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0) {
        *--end = '-';
    }
    return end;
}

/* The name as text. A number is written into `buffer`, with a zero after it. */
dgc_name dgc_name_spelled(dgc_name name, dgc_name_buffer *buffer);

/* All the names, in one of three forms. Zeroed, it numbers the vertices from 0. */
typedef struct dgc_names {
    int64_t first;    /* if there are no arrays, vertex v is called first + v */
    int64_t *numbers; /* rising */
    uint64_t *starts; /* of each name in `text`, and their end */
    char *text;       /* each name ends in a zero */
} dgc_names;

/* For names without `text`. */
static inline int64_t dgc_number_at(const dgc_names *names, size_t vertex) {
    return names->numbers ? names->numbers[vertex] : names->first + (int64_t)vertex;
}

/* As text with a zero after it, in `names` or in `buffer`. */
dgc_name dgc_names_at(const dgc_names *names, size_t vertex, dgc_name_buffer *buffer);

/* Copies strings, of which any may be NULL for an empty one. */
bool dgc_names_copy(dgc_context *ctx, size_t count, const char *const *texts, dgc_names *names);

void dgc_names_release(dgc_names *names);

#endif
