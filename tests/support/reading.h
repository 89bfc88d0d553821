/* Reading a text as a graph file, and checking what comes of it. */
#ifndef DGC_TESTS_READING_H
#define DGC_TESTS_READING_H

#include "digraphclust/graph.h"

/* A case leaves out the fields that it does not need. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

typedef struct reading_case {
    const char *text;
    const char *gives; /* as spell_graph gives it, or after a "!" a part of the error */
    const char *tells; /* a part of a message, or after a "!" of a warning; "" if there is none */
    dgc_graph_options options;
} reading_case;

/* Checks each case, with a file of this name, and that nothing leaks. */
void check_readings(const char *name, const reading_case *cases, size_t count);

/* `options` may be NULL. */
dgc_graph *read_or_fail(const char *path, const dgc_graph_options *options);

/* The message of a reading that must fail. It holds until the next call. */
const char *refusal_of(const char *path, const dgc_graph_options *options);

/* A monitor that gathers its messages, starting afresh, and what it has gathered. */
dgc_monitor listening_monitor(void);
const char *messages_heard(void);

/* A file's bytes with a zero after them, for the caller to free. `size` may be NULL. */
char *slurp(const char *path, size_t *size);

#endif
