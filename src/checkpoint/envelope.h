/* The framing of a checkpoint: a magic number, the format's version, the contents, and a checksum.
 * docs/hpc.md lays the format out. Only rank 0 touches the file. */
#ifndef DGC_CHECKPOINT_ENVELOPE_H
#define DGC_CHECKPOINT_ENVELOPE_H

#include "base/grow.h"
#include "io/stream/output.h"

static inline uint64_t dgc_bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

typedef struct dgc_packer {
    dgc_output *out; /* NULL on the other ranks, whose calls do nothing */
    uint32_t checksum;
} dgc_packer;

/* Fails unless `path` is, or could become, a regular file that may be replaced. */
bool dgc_envelope_check_path(dgc_context *ctx, const char *path);

/* A write that fails shows in dgc_packer_close, which puts the file in place. */
bool dgc_packer_open(dgc_context *ctx, const char *path, dgc_packer *packer);
void dgc_pack(dgc_packer *packer, const void *bytes, size_t size);
void dgc_pack_word(dgc_packer *packer, uint64_t word);
bool dgc_packer_close(dgc_packer *packer, bool keep);

typedef struct dgc_unpacker {
    dgc_context *ctx;
    const char *path;
    dgc_bytes file; /* with no data if there is no file */
    uint64_t version;
    size_t at;
    size_t end; /* of the contents */
} dgc_unpacker;

/* Gives every rank the file, once it has passed its checks. Close it also after a failure. */
bool dgc_unpacker_open(dgc_context *ctx, const char *path, dgc_unpacker *unpacker);
void dgc_unpacker_close(dgc_unpacker *unpacker);

/* The next `size` bytes, which need not be aligned. NULL, with a failure, if there are fewer. */
const char *dgc_unpack_in_place(dgc_unpacker *unpacker, size_t size);
bool dgc_unpack(dgc_unpacker *unpacker, void *bytes, size_t size);

/* A word that must be from `least` to `most`. */
bool dgc_unpack_count(dgc_unpacker *unpacker, size_t least, size_t most, size_t *count);

/* Fails with "the checkpoint PATH is damaged: WHAT". */
bool dgc_unpacker_fail(const dgc_unpacker *unpacker, const char *what);

#endif
