#include "checkpoint/envelope.h"

#include "io/dgc/binary.h"
#include "io/stream/descriptor.h"
#include "io/stream/destination.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

typedef struct header {
    char mark[8];
    uint64_t version;
} header;

static const header newest = {"\211DGK\r\n\032\n", 2};

bool dgc_envelope_check_path(dgc_context *ctx, const char *path) {
    char folder[PATH_MAX];
    return dgc_team_rank(ctx) > 0 ||
           (dgc_output_check(ctx, path) &&
            (dgc_destination_folder(path, folder) ||
             dgc_fail(ctx, DGC_ERROR_ARGUMENT,
                      "the checkpoint %s could not be read back; give it a regular file", path)));
}

bool dgc_packer_open(dgc_context *ctx, const char *path, dgc_packer *packer) {
    *packer = (dgc_packer){0};
    if (dgc_team_rank(ctx) > 0) {
        return true;
    }
    packer->out = dgc_output_open(ctx, path);
    dgc_pack(packer, &newest, sizeof newest);
    return packer->out != NULL;
}

void dgc_pack(dgc_packer *packer, const void *bytes, size_t size) {
    if (packer->out && size > 0) {
        packer->checksum = dgc_checksum(packer->checksum, bytes, size);
        dgc_output_write(packer->out, bytes, size);
    }
}

void dgc_pack_word(dgc_packer *packer, uint64_t word) {
    dgc_pack(packer, &word, sizeof word);
}

bool dgc_packer_close(dgc_packer *packer, bool keep) {
    uint32_t checksum = packer->checksum;
    dgc_pack(packer, &checksum, sizeof checksum);
    return packer->out ? dgc_output_close(packer->out, keep) : keep;
}

bool dgc_unpacker_fail(const dgc_unpacker *unpacker, const char *what) {
    return dgc_fail(unpacker->ctx, DGC_ERROR_INPUT,
                    "the checkpoint %s is damaged: %s; remove it to start afresh", unpacker->path,
                    what);
}

static bool check_header(const dgc_unpacker *unpacker, const dgc_source *source) {
    size_t size = 0;
    const char *head = dgc_source_head(source, &size);
    if (memcmp(head, newest.mark, size < sizeof newest.mark ? size : sizeof newest.mark) != 0) {
        return dgc_fail(unpacker->ctx, DGC_ERROR_INPUT,
                        "%s is not a checkpoint, or a damaged one; give `checkpoint` another name",
                        unpacker->path);
    }
    header found;
    if (size < sizeof found + sizeof(uint32_t)) {
        return dgc_unpacker_fail(unpacker, size > 0 ? "it is cut off" : "it is empty");
    }
    memcpy(&found, head, sizeof found);
    return (found.version >= 1 && found.version <= newest.version) ||
           dgc_fail(unpacker->ctx, DGC_ERROR_INPUT,
                    "the checkpoint %s says that it has format version %" PRIu64
                    ", and this program reads up to %" PRIu64 "; it is newer, or damaged",
                    unpacker->path, found.version, newest.version);
}

static bool read_to_end(dgc_context *ctx, dgc_source *source, dgc_bytes *file) {
    const size_t piece = 1 << 16;
    for (size_t got = piece; got == piece; file->size += got) {
        if (!dgc_grow(ctx, &file->data, &file->capacity, file->size + piece, 1) ||
            !dgc_source_read(source, file->data + file->size, piece, &got)) {
            return false;
        }
    }
    return true;
}

static bool check_sum(const dgc_unpacker *unpacker) {
    uint32_t stored = 0;
    size_t size = unpacker->file.size - sizeof stored;
    memcpy(&stored, unpacker->file.data + size, sizeof stored);
    return dgc_checksums_agree(dgc_checksum(0, unpacker->file.data, size), stored) ||
           dgc_unpacker_fail(unpacker, "it fails its checksum");
}

static bool read_if_there(dgc_unpacker *unpacker) {
    if (access(unpacker->path, F_OK) != 0) {
        return errno == ENOENT || dgc_fail_system(unpacker->ctx, errno, "read", unpacker->path);
    }
    dgc_source *source = dgc_source_open(unpacker->ctx, unpacker->path);
    bool ok = source && check_header(unpacker, source) &&
              read_to_end(unpacker->ctx, source, &unpacker->file) && check_sum(unpacker);
    dgc_source_close(source);
    return ok;
}

static bool hand_round(dgc_context *ctx, dgc_bytes *file) {
    double size = (double)file->size;
    if (!dgc_team_max(ctx, &size, 1)) {
        return false;
    }
    if (dgc_team_size(ctx) == 1 || size == 0) {
        return true;
    }
    char *copy = dgc_alloc(ctx, (size_t)size, 1);
    bool ok = copy && dgc_team_gather(ctx, file->data, file->size, copy);
    dgc_free(file->data);
    *file = (dgc_bytes){copy, (size_t)size, (size_t)size};
    return ok;
}

bool dgc_unpacker_open(dgc_context *ctx, const char *path, dgc_unpacker *unpacker) {
    *unpacker = (dgc_unpacker){.ctx = ctx, .path = path, .at = sizeof(header)};
    bool ok =
        (dgc_team_rank(ctx) > 0 || read_if_there(unpacker)) && hand_round(ctx, &unpacker->file);
    unpacker->end = ok && unpacker->file.data ? unpacker->file.size - sizeof(uint32_t) : 0;
    if (unpacker->end > 0) {
        memcpy(&unpacker->version, unpacker->file.data + offsetof(header, version),
               sizeof(uint64_t));
    }
    return ok;
}

void dgc_unpacker_close(dgc_unpacker *unpacker) {
    dgc_free(unpacker->file.data);
}

const char *dgc_unpack_in_place(dgc_unpacker *unpacker, size_t size) {
    if (size > unpacker->end - unpacker->at) {
        dgc_unpacker_fail(unpacker, "it ends too soon");
        return NULL;
    }
    unpacker->at += size;
    return unpacker->file.data + unpacker->at - size;
}

bool dgc_unpack(dgc_unpacker *unpacker, void *bytes, size_t size) {
    const char *found = dgc_unpack_in_place(unpacker, size);
    if (found) {
        memcpy(bytes, found, size);
    }
    return found != NULL;
}

bool dgc_unpack_count(dgc_unpacker *unpacker, size_t least, size_t most, size_t *count) {
    uint64_t word = 0;
    bool ok =
        dgc_unpack(unpacker, &word, sizeof word) &&
        ((word >= least && word <= most) || dgc_unpacker_fail(unpacker, "a count is out of range"));
    *count = ok ? word : least;
    return ok;
}
