/* The .dgc format, which docs/formats.md lays out: raw rows (see graph/rows.h) in blocks with a
 * checksum each, then the names, the titles, an index of the blocks and a trailer. */
#ifndef DGC_IO_DGC_BINARY_H
#define DGC_IO_DGC_BINARY_H

#include "graph/graph.h"
#include "io/stream/output.h"
#include "io/stream/source.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The .dgc format is little-endian, and its arrays are read and written as they are."
#endif

#define DGC_BINARY_MAGIC "\211DGC\r\n\032\n"
#define DGC_BINARY_VERSION 1

typedef struct dgc_binary_header {
    char magic[8];
    uint64_t version;
} dgc_binary_header;

/* The index has one more of these than there are blocks, for their end. */
typedef struct dgc_binary_block {
    uint64_t offset;
    uint64_t first_entry;
    double weight; /* of every entry, or 0 if the block lists them */
    uint32_t first_vertex;
    uint32_t checksum;
} dgc_binary_block;

typedef enum dgc_binary_naming {
    DGC_NAMES_COUNTED,
    DGC_NAMES_NUMBERS,
    DGC_NAMES_TEXTS
} dgc_binary_naming;

typedef struct dgc_binary_trailer {
    uint64_t blocks;
    uint64_t naming;
    int64_t first_name;
    uint64_t names_size;
    uint64_t titles_size;
    uint32_t names_checksum;
    uint32_t titles_checksum;
    uint32_t index_checksum;
    uint32_t checksum; /* of the fields above */
    char magic[8];
} dgc_binary_trailer;

/* CRC-32, continued from `sum`, which starts at 0. */
uint32_t dgc_checksum(uint32_t sum, const void *bytes, size_t size);

bool dgc_checksums_agree(uint32_t found, uint32_t stored);

/* Writing. The bytes depend on the graph alone, not on how its rows are handed over. */
typedef struct dgc_binary_writer dgc_binary_writer;

dgc_binary_writer *dgc_binary_start(dgc_context *ctx, dgc_output *out);

/* Rows come in order. `vertex_of` maps both them and their neighbours, or is NULL for raw rows. */
bool dgc_binary_add_rows(dgc_binary_writer *writer, const dgc_csr *rows, const uint32_t *vertex_of);

/* Takes the number of vertices, the names and the titles from `graph`. */
bool dgc_binary_end(dgc_binary_writer *writer, const dgc_graph *graph);

void dgc_binary_writer_free(dgc_binary_writer *writer);

/* Reading. */
typedef struct dgc_binary {
    dgc_context *ctx;
    const char *name;
    int fd;
    dgc_binary_trailer trailer;
    dgc_binary_block *index;
    uint32_t vertices;
    uint64_t entries;
    uint64_t key;     /* of the hash in `balance`; all who load parts must share it */
    uint64_t balance; /* over all parts, 0 if the lists of targets and of sources agree */
} dgc_binary;

/* Reads and checks the index. The source must stay open. Close it also after a failure. */
bool dgc_binary_open(dgc_context *ctx, dgc_source *source, const char *scratch_folder,
                     dgc_binary *file);

/* Loads and checks one of `parts` runs of raw rows with about equal numbers of entries. It reads
 * only the blocks that hold them. */
bool dgc_binary_load_rows(dgc_binary *file, size_t part, size_t parts, dgc_csr *rows);

/* Once all parts have been loaded, by this process or by its team. */
bool dgc_binary_check_balance(const dgc_binary *file);

bool dgc_binary_load_names(const dgc_binary *file, dgc_graph *graph);

/* Fails with "NAME is damaged: WHAT". */
bool dgc_binary_fail(const dgc_binary *file, const char *what);

bool dgc_binary_read(const dgc_binary *file, void *bytes, size_t size, uint64_t offset);

void dgc_binary_close(dgc_binary *file);

#endif
