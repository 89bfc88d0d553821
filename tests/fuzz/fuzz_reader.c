/* A libFuzzer target for the readers that FUZZ_READERS names: formats, or "labels". Each gets every
 * input. A graph that is read must come back the same from an edge list and from a .dgc file. */
#include "base/memory.h"
#include "digraphclust/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Larger graphs are only read. A few bytes can declare millions of vertices. */
enum {
    SMALL = 1000
};

typedef struct memory_file {
    int fd;
    char path[32];
} memory_file;

static void require(bool holds, const char *what) {
    if (!holds) {
        (void)fprintf(stderr, "failed: %s\n", what);
        abort();
    }
}

static memory_file open_memory_file(const void *data, size_t size) {
    memory_file file = {.fd = memfd_create("fuzz", MFD_CLOEXEC)};
    require(file.fd >= 0 && write(file.fd, data, size) == (ssize_t)size, "a file in memory");
    (void)snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.fd);
    return file;
}

static void check_round_trip(const dgc_graph *graph, dgc_format format) {
    memory_file file = open_memory_file("", 0);
    dgc_graph *again = NULL;
    dgc_error error;
    require(dgc_graph_write(graph, file.path, &(dgc_write_options){.format = format}, &error) ==
                DGC_OK,
            error.message);
    if (dgc_graph_read(file.path, &(dgc_graph_options){.threads = 1}, &again, &error) != DGC_OK) {
        /* Other formats may declare an id such as 1.5e300, which an edge list may not have. */
        require(strstr(error.message, "too large to be exact"), error.message);
        close(file.fd);
        return;
    }
    size_t lost = format == DGC_FORMAT_EDGES ? dgc_graph_describe(graph)->isolated : 0;
    require(dgc_graph_edges(again) == dgc_graph_edges(graph) &&
                dgc_graph_vertices(again) == dgc_graph_vertices(graph) - lost,
            "the same graph");
    dgc_graph_free(again);
    close(file.fd);
}

static void check_labels_round_trip(const dgc_graph *graph) {
    int32_t labels[SMALL];
    int32_t again[SMALL];
    size_t vertices = dgc_graph_vertices(graph);
    for (size_t v = 0; v < vertices; v++) {
        labels[v] = (int32_t)v - 1;
    }
    memory_file file = open_memory_file("", 0);
    dgc_error error;
    require(dgc_labels_write(graph, labels, file.path, &error) == DGC_OK &&
                dgc_labels_read(graph, file.path, NULL, again, &error) == DGC_OK,
            error.message);
    require(memcmp(labels, again, vertices * sizeof *labels) == 0, "the same labels");
    close(file.fd);
}

static void read_graph(const char *path, dgc_format format, size_t choice) {
    dgc_graph_options options = {.threads = 1,
                                 .format = format,
                                 .network = choice % 7 ? NULL : "2",
                                 .columns = choice % 11 ? NULL : "2,1,3",
                                 .reciprocal = choice % 4,
                                 .negative = choice % 3,
                                 .weights = choice / 4 % 3,
                                 .use_titles = choice % 5 == 0};
    dgc_graph *graph = NULL;
    if (dgc_graph_read(path, &options, &graph, NULL) == DGC_OK &&
        dgc_graph_vertices(graph) <= SMALL && dgc_graph_edges(graph) > 0) {
        check_round_trip(graph, DGC_FORMAT_EDGES);
        check_round_trip(graph, DGC_FORMAT_DGC);
        check_labels_round_trip(graph);
    }
    dgc_graph_free(graph);
}

static void read_tables(const char *path, size_t choice) {
    const char *const names[] = {"0", "a", "b c", "#d"};
    dgc_graph *graph = NULL;
    require(dgc_graph_from_named_edges(4, choice % 2 ? names : NULL, 0, NULL, NULL, NULL,
                                       &(dgc_graph_options){.threads = 1}, &graph, NULL) == DGC_OK,
            "a graph");
    int32_t labels[4];
    const char **texts = NULL;
    dgc_table_options options = {.column = choice % 3 ? NULL : "3", .preferred = "group"};
    dgc_labels_read(graph, path, NULL, labels, NULL);
    dgc_texts_read(graph, path, &options, &texts, NULL);
    dgc_texts_free(texts);
    dgc_graph_free(graph);
}

static void put_number(FILE *out, size_t number, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        (void)fputc((int)(number >> 8 * i & 0xff), out);
    }
}

/* A zip's checksums would stop almost every change. So an input of the form
 * @@NAME=BYTES@@NAME=BYTES is packed here, as members called NAME.npy. */
static memory_file pack_arrays(const char *at, const char *end) {
    memory_file file = open_memory_file("", 0);
    FILE *out = fopen(file.path, "wbe");
    require(out, "a zip in memory");
    for (const char *equals;
         end - at > 2 && (equals = memchr(at + 2, '=', (size_t)(end - at - 2)));) {
        const char *bytes = equals + 1;
        const char *next = memmem(bytes, (size_t)(end - bytes), "@@", 2);
        size_t size = (size_t)((next ? next : end) - bytes);
        size_t name = (size_t)(equals - at - 2);
        (void)fwrite("PK\3\4\24\0\0\0\0\0\0\0\0\0", 1, 14, out);
        put_number(out, crc32_z(0, (const Bytef *)bytes, size), 4);
        put_number(out, size, 4);
        put_number(out, size, 4);
        put_number(out, name + strlen(".npy"), 4);
        (void)fwrite(at + 2, 1, name, out);
        (void)fputs(".npy", out);
        (void)fwrite(bytes, 1, size, out);
        at = bytes + size;
    }
    (void)fputs("PK\1\2", out);
    require(fclose(out) == 0, "a zip in memory");
    return file;
}

static bool is_fuzzed(const char *name) {
    char word[32];
    (void)snprintf(word, sizeof word, " %s ", name);
    return strstr(" " FUZZ_READERS " ", word);
}

/* Every allocation of the library passes through its own counter, which finds leaks at once. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = (const char *)data;
    bool lists_arrays = is_fuzzed("npz") && size > 2 && memcmp(text, "@@", 2) == 0;
    memory_file file = lists_arrays ? pack_arrays(text, text + size) : open_memory_file(data, size);
    for (dgc_format format = 0; dgc_format_name(format); format++) {
        if (is_fuzzed(dgc_format_name(format))) {
            read_graph(file.path, format, size);
        }
    }
    if (is_fuzzed("labels")) {
        read_tables(file.path, size);
    }
    require(dgc_live_allocations() == 0, "no leak");
    close(file.fd);
    return 0;
}
