#include "support/reading.h"

#include "base/memory.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static char heard[8192];
static char warned[8192];

static void hear(dgc_severity severity, const char *text, void *data) {
    (void)data;
    size_t used = strlen(heard);
    (void)snprintf(heard + used, sizeof heard - used, "%s\n", text);
    used = strlen(warned);
    (void)snprintf(warned + used, sizeof warned - used, "%s\n",
                   severity == DGC_WARNING ? text : "");
}

static bool was_told(const char *part) {
    return *part == '!' ? strstr(warned, part + 1) != NULL
           : *part      ? strstr(heard, part) != NULL
                        : !*heard;
}

dgc_monitor listening_monitor(void) {
    heard[0] = warned[0] = '\0';
    return (dgc_monitor){.message = hear};
}

const char *messages_heard(void) {
    return heard;
}

static bool check_reading(const char *name, reading_case one) {
    one.options.monitor = listening_monitor();
    dgc_graph *graph = NULL;
    dgc_error error;
    dgc_status status = dgc_graph_read(write_scratch(name, one.text), &one.options, &graph, &error);
    const char *found = graph ? spell_graph(graph) : error.message;
    bool right = one.gives[0] == '!' ? status == DGC_ERROR_INPUT && strstr(found, name) &&
                                           strstr(found, one.gives + 1)
                                     : strcmp(found, one.gives) == 0;
    right = right && (!one.tells || was_told(one.tells));
    if (!right) {
        print_error("from:\n%.400s\nwanted: %s\nfound: %s\ntold: %s\n", one.text, one.gives, found,
                    heard);
    }
    dgc_graph_free(graph);
    return right;
}

void check_readings(const char *name, const reading_case *cases, size_t count) {
    long before = dgc_live_allocations();
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += !check_reading(name, cases[i]);
    }
    assert_int_equal(wrong, 0);
    assert_int_equal(dgc_live_allocations(), before);
}

dgc_graph *read_or_fail(const char *path, const dgc_graph_options *options) {
    dgc_graph *graph = NULL;
    dgc_error error;
    dgc_graph_read(path, options, &graph, &error);
    assert_string_equal(error.message, "");
    return graph;
}

const char *refusal_of(const char *path, const dgc_graph_options *options) {
    static dgc_error error;
    dgc_graph *graph = NULL;
    assert_int_not_equal(dgc_graph_read(path, options, &graph, &error), DGC_OK);
    assert_null(graph);
    return error.message;
}

char *slurp(const char *path, size_t *size) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    size_t length = (size_t)status.st_size;
    char *bytes = calloc(length + 1, 1);
    FILE *file = fopen(path, "rbe");
    if (!bytes || !file) {
        abort();
    }
    assert_int_equal(fread(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    if (size) {
        *size = length;
    }
    return bytes;
}
