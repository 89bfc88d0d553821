#include "io/stream/source.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/team.h"
#include "io/stream/decompress.h"
#include "io/stream/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    HEAD_SIZE = 512,
    SHARE = 1 << 17, /* the bytes that one thread reads at a time */
    PATIENCE_MS = 200,
    TAR_MAGIC_AT = 257
};

/* The start of a stream, read early and handed out again. */
typedef struct head {
    char bytes[HEAD_SIZE + 1];
    size_t size;
    size_t taken;
} head;

struct dgc_source {
    dgc_context *ctx;
    const char *name;
    int fd;
    uint64_t size; /* of a regular file that is read from its start, else 0 */
    uint64_t offset;
    bool ended;
    head raw_head;
    head plain_head;
    dgc_decompressor *decompressor;
};

static size_t take_head(head *from, char *bytes, size_t wanted) {
    size_t size = from->size - from->taken < wanted ? from->size - from->taken : wanted;
    memcpy(bytes, from->bytes + from->taken, size);
    from->taken += size;
    return size;
}

static bool read_in_parallel(dgc_source *source, char *bytes, size_t wanted, size_t *got) {
    size_t size = source->size - source->offset < wanted ? source->size - source->offset : wanted;
    int code = 0;
#pragma omp parallel for reduction(max : code) num_threads(dgc_threads_for(source->ctx, size / 8))
    for (size_t at = 0; at < size; at += SHARE) {
        int mine = dgc_read_at(source->fd, bytes + at, size - at < SHARE ? size - at : SHARE,
                               source->offset + at);
        code = mine > code ? mine : code;
    }
    source->offset += size;
    *got += size;
    return code == 0 || dgc_fail_system(source->ctx, code, "read", source->name);
}

/* Asks the monitor while a pipe is silent, so that the wait can be cancelled. */
static bool read_in_order(dgc_source *source, char *bytes, size_t wanted, size_t *got) {
    for (size_t done = 0; done < wanted && !source->ended;) {
        if (poll(&(struct pollfd){.fd = source->fd, .events = POLLIN}, 1, PATIENCE_MS) <= 0) {
            if (!source->ctx->team && !dgc_keep_going(source->ctx)) {
                return false;
            }
            continue;
        }
        ssize_t count = read(source->fd, bytes + done, wanted - done);
        if (count < 0 && errno != EINTR && errno != EAGAIN) {
            return dgc_fail_system(source->ctx, errno, "read", source->name);
        }
        source->ended = count == 0;
        done += count > 0 ? (size_t)count : 0;
        *got += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool read_raw(void *data, char *bytes, size_t wanted, size_t *got) {
    dgc_source *source = data;
    *got = take_head(&source->raw_head, bytes, wanted);
    return (source->size ? read_in_parallel : read_in_order)(source, bytes + *got, wanted - *got,
                                                             got);
}

bool dgc_source_read(dgc_source *source, char *bytes, size_t wanted, size_t *got) {
    size_t early = take_head(&source->plain_head, bytes, wanted);
    bool ok = source->decompressor
                  ? dgc_decompress(source->decompressor, bytes + early, wanted - early, got)
                  : read_raw(source, bytes + early, wanted - early, got);
    *got += early;
    return ok;
}

static bool open_descriptor(dgc_source *source, const char *path) {
    bool standard = strcmp(path, "-") == 0;
    source->name = standard ? "standard input" : path;
    source->fd =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (source->fd < 0 || fstat(source->fd, &status) != 0) {
        return dgc_fail_system(source->ctx, errno, "read", source->name);
    }
    if (S_ISREG(status.st_mode) && lseek(source->fd, 0, SEEK_CUR) == 0) {
        source->size = (uint64_t)status.st_size;
    }
    return true;
}

static bool read_heads(dgc_source *source) {
    head *raw = &source->raw_head;
    head *plain = &source->plain_head;
    size_t size = 0;
    if (!read_raw(source, raw->bytes, HEAD_SIZE, &size)) {
        return false;
    }
    raw->size = size;
    const char *compression = dgc_compression_of(raw->bytes, size);
    if (compression) {
        source->decompressor =
            dgc_decompressor_open(source->ctx, compression, source->name, read_raw, source);
    }
    if ((compression && !source->decompressor) ||
        !dgc_source_read(source, plain->bytes, HEAD_SIZE, &size)) {
        return false;
    }
    plain->size = size;
    bool is_tar = memcmp(plain->bytes + TAR_MAGIC_AT, "ustar", 5) == 0 &&
                  memchr(plain->bytes, 0, TAR_MAGIC_AT);
    return !is_tar || dgc_fail(source->ctx, DGC_ERROR_INPUT,
                               "%s is a tar archive; unpack it, and name the file that you want",
                               source->name);
}

dgc_source *dgc_source_open(dgc_context *ctx, const char *path) {
    dgc_source *source = dgc_alloc_zero(ctx, 1, sizeof *source);
    if (!source) {
        return NULL;
    }
    source->ctx = ctx;
    if (!open_descriptor(source, path) || !read_heads(source)) {
        dgc_source_close(source);
        return NULL;
    }
    return source;
}

void dgc_source_close(dgc_source *source) {
    if (source) {
        dgc_decompressor_close(source->decompressor);
        if (source->fd >= 0) {
            close(source->fd);
        }
        dgc_free(source);
    }
}

const char *dgc_source_name(const dgc_source *source) {
    return source->name;
}

const char *dgc_source_compression(const dgc_source *source) {
    const char *compression = dgc_compression_of(source->raw_head.bytes, source->raw_head.size);
    return compression ? compression : "none";
}

const char *dgc_source_head(const dgc_source *source, size_t *size) {
    *size = source->plain_head.size;
    return source->plain_head.bytes;
}

static bool copy_to(dgc_source *source, int fd, uint64_t *size) {
    char *buffer = dgc_alloc(source->ctx, SHARE, 1);
    bool ok = buffer != NULL;
    *size = 0;
    for (size_t got = SHARE; ok && got == SHARE; *size += got) {
        ok = (source->ctx->team || dgc_keep_going(source->ctx)) &&
             dgc_source_read(source, buffer, SHARE, &got);
        int code = ok ? dgc_write_all(fd, buffer, got) : 0;
        ok = ok && (code == 0 ||
                    dgc_fail_system(source->ctx, code, "write a scratch copy of", source->name));
    }
    dgc_free(buffer);
    return ok;
}

bool dgc_source_as_file(dgc_source *source, const char *scratch_folder, int *fd, uint64_t *size) {
    *fd = source->fd;
    *size = source->size;
    if (source->size > 0 && !source->decompressor) {
        return true;
    }
    *fd = dgc_open_scratch(source->ctx, scratch_folder);
    if (*fd < 0) {
        return false;
    }
    bool ok = copy_to(source, *fd, size);
    close(source->fd);
    source->fd = *fd;
    return ok;
}
