/* The parts of a .dgc file that every reader needs, and its names. */
#include "base/memory.h"
#include "base/random.h"
#include "graph/name_table.h"
#include "io/dgc/binary.h"
#include "io/lexical/chars.h"
#include "io/stream/descriptor.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define LARGEST_NAME 999999999999999999

bool dgc_binary_fail(const dgc_binary *file, const char *what) {
    return dgc_fail(file->ctx, DGC_ERROR_INPUT, "%s is damaged: %s; convert the graph again",
                    file->name, what);
}

bool dgc_binary_read(const dgc_binary *file, void *bytes, size_t size, uint64_t offset) {
    int code = dgc_read_at(file->fd, bytes, size, offset);
    return code == 0 || dgc_fail_system(file->ctx, code, "read", file->name);
}

/* A fuzzer could not get past the checksums to the checks behind them. */
bool dgc_checksums_agree(uint32_t found, uint32_t stored) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    stored = found;
#endif
    return found == stored;
}

static bool read_checked(const dgc_binary *file, void *bytes, size_t size, uint64_t offset,
                         uint32_t sum, const char *complaint) {
    return dgc_binary_read(file, bytes, size, offset) &&
           (dgc_checksums_agree(dgc_checksum(0, bytes, size), sum) ||
            dgc_binary_fail(file, complaint));
}

static bool check_header(const dgc_binary *file, const dgc_source *source) {
    size_t size = 0;
    const char *head = dgc_source_head(source, &size);
    dgc_binary_header header;
    memcpy(&header, head, sizeof header);
    if (memcmp(header.magic, DGC_BINARY_MAGIC, sizeof header.magic) != 0) {
        return dgc_fail(file->ctx, DGC_ERROR_INPUT,
                        "%s does not begin as a .dgc file does; if it is text, give its `format`",
                        file->name);
    }
    return size < sizeof header || header.version == DGC_BINARY_VERSION ||
           dgc_fail(file->ctx, DGC_ERROR_INPUT,
                    "%s says that it has format version %" PRIu64
                    ", and this program reads up to %d; it is newer, or damaged",
                    file->name, header.version, DGC_BINARY_VERSION);
}

static bool read_trailer(dgc_binary *file, uint64_t size) {
    dgc_binary_trailer *trailer = &file->trailer;
    if (size < sizeof(dgc_binary_header) + sizeof(dgc_binary_block) + sizeof *trailer ||
        !dgc_binary_read(file, trailer, sizeof *trailer, size - sizeof *trailer) ||
        memcmp(trailer->magic, DGC_BINARY_MAGIC, sizeof trailer->magic) != 0) {
        return dgc_binary_fail(file, "it is cut off, or has lost its end mark");
    }
    uint32_t sum = dgc_checksum(0, trailer, offsetof(dgc_binary_trailer, checksum));
    return (dgc_checksums_agree(sum, trailer->checksum) &&
            trailer->blocks < (size - sizeof *trailer) / sizeof(dgc_binary_block) &&
            trailer->names_size < size && trailer->titles_size < size) ||
           dgc_binary_fail(file, "its trailer fails its checks");
}

/* Checks a block against the next. Every block lies in the file, whose size so bounds its counts.
 */
static bool follows(const dgc_binary_block *block, uint64_t size) {
    const dgc_binary_block *next = block + 1;
    uint64_t entries = next->first_entry - block->first_entry;
    uint64_t rows = next->first_vertex - block->first_vertex;
    uint64_t entry_size = sizeof(uint32_t) + (block->weight == 0 ? sizeof(double) : 0);
    return next->first_vertex > block->first_vertex && entries < size / entry_size &&
           next->offset < size && block->weight >= 0 && isfinite(block->weight) &&
           next->offset == block->offset + 2 * rows * sizeof(uint32_t) + entries * entry_size;
}

static bool read_index(dgc_binary *file, uint64_t size) {
    const dgc_binary_trailer *trailer = &file->trailer;
    size_t bytes = (trailer->blocks + 1) * sizeof *file->index;
    uint64_t offset = size - sizeof *trailer - bytes;
    const dgc_binary_block *index = file->index = dgc_alloc(file->ctx, bytes, 1);
    if (!index || !read_checked(file, file->index, bytes, offset, trailer->index_checksum,
                                "its index fails its checksum")) {
        return false;
    }
    const dgc_binary_block *end = index + trailer->blocks;
    bool sound = index->offset == sizeof(dgc_binary_header) && index->first_entry == 0 &&
                 index->first_vertex == 0 && end->first_vertex <= DGC_MAX_VERTICES &&
                 end->offset + trailer->names_size + trailer->titles_size == offset;
    for (const dgc_binary_block *block = index; sound && block < end; block++) {
        sound = follows(block, size);
    }
    file->vertices = end->first_vertex;
    file->entries = end->first_entry;
    return sound || dgc_binary_fail(file, "its index does not fit the file");
}

/* Picks the key of the hash that compares the lists of targets and of sources. It is fresh each
 * time, so that no file can be crafted to pass that check. */
static bool agree_on_key(dgc_binary *file) {
    double key = (double)(dgc_mix((uint64_t)(dgc_clock() * 1e9)) >> 11);
    bool ok = dgc_team_max(file->ctx, &key, 1);
    file->key = dgc_mix((uint64_t)key);
    return ok;
}

bool dgc_binary_open(dgc_context *ctx, dgc_source *source, const char *scratch_folder,
                     dgc_binary *file) {
    *file = (dgc_binary){.ctx = ctx, .name = dgc_source_name(source)};
    uint64_t size = 0;
    return check_header(file, source) &&
           dgc_source_as_file(source, scratch_folder, &file->fd, &size) &&
           read_trailer(file, size) && read_index(file, size) && agree_on_key(file);
}

void dgc_binary_close(dgc_binary *file) {
    dgc_free(file->index);
    file->index = NULL;
}

static bool load_texts(const dgc_binary *file, uint64_t offset, size_t size, uint32_t sum,
                       dgc_names *names) {
    names->starts = dgc_alloc(file->ctx, (size_t)file->vertices + 1, sizeof *names->starts);
    names->text = dgc_alloc_zero(file->ctx, size + 1, 1);
    if (!names->starts || !names->text ||
        !read_checked(file, names->text, size, offset, sum, "its names fail their checksum")) {
        return false;
    }
    size_t at = 0;
    bool sound = true;
    for (size_t v = 0; sound && v < file->vertices; v++) {
        size_t length = strlen(names->text + at);
        sound = at + length < size && length <= DGC_MAX_NAME &&
                dgc_utf8_fault(names->text + at, length) == length;
        names->starts[v] = at;
        at += length + 1;
    }
    names->starts[file->vertices] = at;
    return (sound && at == size) || dgc_binary_fail(file, "its names are malformed");
}

static bool check_distinct(const dgc_binary *file, const dgc_names *names) {
    dgc_name_table table = {0};
    uint32_t bad = DGC_NO_ID;
    bool ok = dgc_name_table_index(file->ctx, &table, names, file->vertices, &bad);
    dgc_name_table_release(&table);
    return ok && (bad == DGC_NO_ID || dgc_binary_fail(file, "a name is empty or stands twice"));
}

static bool load_numbers(const dgc_binary *file, uint64_t offset, dgc_names *names) {
    size_t size = file->vertices * sizeof *names->numbers;
    const int64_t *numbers = names->numbers = dgc_alloc(file->ctx, size, 1);
    bool sound = size == file->trailer.names_size;
    if (!numbers ||
        (sound && !read_checked(file, names->numbers, size, offset, file->trailer.names_checksum,
                                "its names fail their checksum"))) {
        return false;
    }
    for (size_t v = 0; sound && v < file->vertices; v++) {
        sound =
            numbers[v] > (v > 0 ? numbers[v - 1] : -LARGEST_NAME - 1) && numbers[v] <= LARGEST_NAME;
    }
    return sound || dgc_binary_fail(file, "its names are malformed");
}

bool dgc_binary_load_names(const dgc_binary *file, dgc_graph *graph) {
    const dgc_binary_trailer *trailer = &file->trailer;
    uint64_t offset = file->index[trailer->blocks].offset;
    if (trailer->titles_size > 0 &&
        !load_texts(file, offset + trailer->names_size, trailer->titles_size,
                    trailer->titles_checksum, &graph->titles)) {
        return false;
    }
    if (trailer->naming == DGC_NAMES_TEXTS) {
        return load_texts(file, offset, trailer->names_size, trailer->names_checksum,
                          &graph->names) &&
               check_distinct(file, &graph->names);
    }
    if (trailer->naming == DGC_NAMES_NUMBERS) {
        return load_numbers(file, offset, &graph->names);
    }
    graph->names.first = trailer->first_name;
    return (trailer->naming == DGC_NAMES_COUNTED && trailer->names_size == 0 &&
            trailer->first_name >= -LARGEST_NAME &&
            trailer->first_name <= LARGEST_NAME + 1 - file->vertices) ||
           dgc_binary_fail(file, "its names are malformed");
}
