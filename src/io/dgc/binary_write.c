#include "base/grow.h"
#include "io/dgc/binary.h"

#include <zlib.h>

/* A block ends with the row that reaches either limit. Both are part of the format's layout. */
enum {
    BLOCK_ROWS = 1 << 12,
    BLOCK_ENTRIES = 1 << 15
};

struct dgc_binary_writer {
    dgc_context *ctx;
    dgc_output *out;
    dgc_binary_block *index;
    size_t blocks;
    size_t index_capacity;
    dgc_binary_block open; /* the block that is being filled */
    size_t rows;
    size_t entries;
    uint32_t *neighbours;
    size_t neighbour_capacity;
    double *weights;
    size_t weight_capacity;
    uint32_t lengths[2 * BLOCK_ROWS];
};

uint32_t dgc_checksum(uint32_t sum, const void *bytes, size_t size) {
    return size > 0 ? (uint32_t)crc32_z(sum, bytes, size) : sum;
}

dgc_binary_writer *dgc_binary_start(dgc_context *ctx, dgc_output *out) {
    dgc_binary_writer *writer = dgc_alloc_zero(ctx, 1, sizeof *writer);
    if (writer) {
        dgc_binary_header header = {DGC_BINARY_MAGIC, DGC_BINARY_VERSION};
        dgc_output_write(out, &header, sizeof header);
        writer->ctx = ctx;
        writer->out = out;
        writer->open.offset = sizeof header;
    }
    return writer;
}

static bool write_summed(dgc_output *out, const void *bytes, size_t size, uint32_t *sum) {
    *sum = dgc_checksum(*sum, bytes, size);
    return dgc_output_write(out, bytes, size);
}

static bool add_to_index(dgc_binary_writer *writer) {
    if (!dgc_grow(writer->ctx, &writer->index, &writer->index_capacity, writer->blocks + 1,
                  sizeof *writer->index)) {
        return false;
    }
    writer->index[writer->blocks++] = writer->open;
    return true;
}

static double common_weight(const dgc_binary_writer *writer) {
    for (size_t e = 1; e < writer->entries; e++) {
        if (writer->weights[e] != writer->weights[0]) {
            return 0;
        }
    }
    return writer->entries > 0 ? writer->weights[0] : 1;
}

static bool end_block(dgc_binary_writer *writer) {
    dgc_binary_block *open = &writer->open;
    open->weight = common_weight(writer);
    size_t sizes[] = {2 * writer->rows * sizeof(uint32_t), writer->entries * sizeof(uint32_t),
                      open->weight == 0 ? writer->entries * sizeof(double) : 0};
    bool ok = write_summed(writer->out, writer->lengths, sizes[0], &open->checksum) &&
              write_summed(writer->out, writer->neighbours, sizes[1], &open->checksum) &&
              write_summed(writer->out, writer->weights, sizes[2], &open->checksum) &&
              add_to_index(writer) && dgc_keep_going(writer->ctx);
    *open = (dgc_binary_block){.offset = open->offset + sizes[0] + sizes[1] + sizes[2],
                               .first_entry = open->first_entry + writer->entries,
                               .first_vertex = open->first_vertex + (uint32_t)writer->rows};
    writer->rows = writer->entries = 0;
    return ok;
}

static bool end_row(dgc_binary_writer *writer, uint64_t targets, uint64_t sources) {
    writer->lengths[2 * writer->rows] = (uint32_t)targets;
    writer->lengths[2 * writer->rows++ + 1] = (uint32_t)sources;
    return (writer->rows < BLOCK_ROWS && writer->entries < BLOCK_ENTRIES) || end_block(writer);
}

static bool skip_to(dgc_binary_writer *writer, uint32_t vertex) {
    bool ok = true;
    while (ok && writer->open.first_vertex + writer->rows < vertex) {
        ok = end_row(writer, 0, 0);
    }
    return ok;
}

static bool add_row(dgc_binary_writer *writer, const dgc_csr *rows, size_t row,
                    const uint32_t *vertex_of) {
    uint64_t begin = dgc_out_begin(rows, row);
    uint64_t end = dgc_row_end(rows, row);
    size_t needed = writer->entries + (end - begin);
    if (!dgc_grow(writer->ctx, &writer->neighbours, &writer->neighbour_capacity, needed,
                  sizeof *writer->neighbours) ||
        !dgc_grow(writer->ctx, &writer->weights, &writer->weight_capacity, needed,
                  sizeof *writer->weights)) {
        return false;
    }
    for (uint64_t e = begin; e < end; e++, writer->entries++) {
        uint32_t neighbour = rows->neighbours[e];
        writer->neighbours[writer->entries] = vertex_of ? vertex_of[neighbour] : neighbour;
        writer->weights[writer->entries] = rows->unit * dgc_weight_at(rows, e);
    }
    return end_row(writer, dgc_in_begin(rows, row) - begin, end - dgc_in_begin(rows, row));
}

bool dgc_binary_add_rows(dgc_binary_writer *writer, const dgc_csr *rows,
                         const uint32_t *vertex_of) {
    bool ok = true;
    for (uint32_t row = 0; ok && row < rows->rows; row++) {
        ok = skip_to(writer, vertex_of ? vertex_of[row] : rows->first_row + row) &&
             add_row(writer, rows, row, vertex_of);
    }
    return ok;
}

static bool write_names(dgc_output *out, const dgc_names *names, size_t count, uint64_t *size,
                        uint32_t *sum) {
    *size = names->text ? names->starts[count] : names->numbers ? count * sizeof(int64_t) : 0;
    return write_summed(out, names->text ? (const void *)names->text : names->numbers, *size, sum);
}

bool dgc_binary_end(dgc_binary_writer *writer, const dgc_graph *graph) {
    if (!skip_to(writer, graph->vertices) || (writer->rows > 0 && !end_block(writer))) {
        return false;
    }
    const dgc_names *names = &graph->names;
    dgc_binary_trailer trailer = {
        .blocks = writer->blocks,
        .naming = names->text      ? DGC_NAMES_TEXTS
                  : names->numbers ? DGC_NAMES_NUMBERS
                                   : DGC_NAMES_COUNTED,
        .first_name = names->first,
        .magic = DGC_BINARY_MAGIC,
    };
    dgc_output *out = writer->out;
    bool ok =
        write_names(out, names, graph->vertices, &trailer.names_size, &trailer.names_checksum) &&
        write_names(out, &graph->titles, graph->vertices, &trailer.titles_size,
                    &trailer.titles_checksum) &&
        add_to_index(writer) &&
        write_summed(out, writer->index, writer->blocks * sizeof *writer->index,
                     &trailer.index_checksum);
    trailer.checksum = dgc_checksum(0, &trailer, offsetof(dgc_binary_trailer, checksum));
    return ok && dgc_output_write(out, &trailer, sizeof trailer);
}

void dgc_binary_writer_free(dgc_binary_writer *writer) {
    if (writer) {
        dgc_free(writer->index);
        dgc_free(writer->neighbours);
        dgc_free(writer->weights);
        dgc_free(writer);
    }
}
