#include "io/stream/source.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/team.h"
#include "io/lexical/chars.h"
#include "io/stream/decompress.h"
#include "io/stream/descriptor.h"
#include "io/stream/foreign.h"
#include "io/stream/parts.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SHARE = 1 << 17, /* the bytes that one thread reads at a time */
    PATIENCE_MS = 200
};

/* The start of a stream, read early and handed out again. */
typedef struct head {
    char bytes[DGC_HEAD_SIZE + 1];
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

    /* For a folder. */
    dgc_parts parts;
    size_t parts_opened;
    dgc_source *part; /* the one that is being read, or NULL */
    uint64_t lines;   /* that have been handed out */
    bool line_is_open;
    const char *parts_compression;
    dgc_part_openings openings;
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

static bool open_next_part(dgc_source *folder) {
    dgc_part *next = &folder->parts.all[folder->parts_opened++];
    next->first_line = folder->lines + 1;
    if (!(folder->part = dgc_source_open(folder->ctx, next->path))) {
        return false;
    }
    const head *start = &folder->part->plain_head;
    dgc_part_openings *seen = &folder->openings;
    if (start->size == 0) {
        return true;
    }
    if (memchr(start->bytes, 0, start->size)) {
        return dgc_fail(folder->ctx, DGC_ERROR_INPUT,
                        "%s has a zero byte; the parts in a folder must be text, and not UTF-16",
                        next->path);
    }
    char line[sizeof seen->first_line];
    (void)snprintf(line, sizeof line, "%.*s", (int)strcspn(start->bytes, "\r\n"), start->bytes);
    if (seen->parts++ == 0) {
        memcpy(seen->first_line, line, sizeof line);
        folder->parts_compression = dgc_source_compression(folder->part);
    } else if (!seen->other_part && strcmp(line, seen->first_line) != 0) {
        memcpy(seen->other_line, line, sizeof line);
        seen->other_part = next->path;
    }
    return true;
}

/* A part that lacks its last line end gets one, so that its last row stays apart from the next. */
static bool read_parts(dgc_source *folder, char *bytes, size_t wanted, size_t *got) {
    for (*got = 0; *got < wanted && (folder->part || folder->parts_opened < folder->parts.count);) {
        char *at = bytes + *got;
        size_t size = 0;
        if ((!folder->part && !open_next_part(folder)) ||
            !dgc_source_read(folder->part, at, wanted - *got, &size)) {
            return false;
        }
        if (size == 0) {
            dgc_source_close(folder->part);
            folder->part = NULL;
            *at = '\n';
            size = folder->line_is_open;
        }
        for (size_t i = 0; i < size; i++) {
            folder->lines += at[i] == '\n';
        }
        folder->line_is_open = size > 0 && at[size - 1] != '\n';
        *got += size;
    }
    return true;
}

bool dgc_source_read(dgc_source *source, char *bytes, size_t wanted, size_t *got) {
    size_t early = take_head(&source->plain_head, bytes, wanted);
    bytes += early;
    wanted -= early;
    bool ok = source->decompressor  ? dgc_decompress(source->decompressor, bytes, wanted, got)
              : source->parts.count ? read_parts(source, bytes, wanted, got)
                                    : read_raw(source, bytes, wanted, got);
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
    return !S_ISDIR(status.st_mode) || standard ||
           dgc_list_parts(source->ctx, path, &source->parts);
}

static bool has_control_bytes(const head *start) {
    for (size_t i = 0; i < start->size; i++) {
        if ((unsigned char)start->bytes[i] < ' ' && !strchr(DGC_SPACE "\x1a", start->bytes[i])) {
            return true;
        }
    }
    return false;
}

/* A plain file may keep the name of the archive that it came from, but then it is text or has a
 * magic number of its own. */
static bool has_damaged_magic(const dgc_source *source) {
    const head *raw = &source->raw_head;
    return dgc_compression_suffix(source->name) && has_control_bytes(raw) &&
           !dgc_begins(raw->bytes, "\211DGC") && !dgc_begins(raw->bytes, "\223NUMPY");
}

static bool start_decompressing(dgc_source *source) {
    head *raw = &source->raw_head;
    size_t size = 0;
    if (!read_raw(source, raw->bytes, DGC_HEAD_SIZE, &size)) {
        return false;
    }
    raw->size = size;
    const char *compression = dgc_compression_of(raw->bytes, size);
    if (compression) {
        source->decompressor =
            dgc_decompressor_open(source->ctx, compression, source->name, read_raw, source);
        return source->decompressor != NULL;
    }
    return !has_damaged_magic(source) ||
           dgc_fail(source->ctx, DGC_ERROR_INPUT,
                    "%s is neither text nor gzip, bzip2, xz, zstd or zip data, so its start is cut "
                    "off or damaged; fetch the file again",
                    source->name);
}

static bool read_heads(dgc_source *source) {
    size_t size = 0;
    bool ok = (source->parts.count > 0 || start_decompressing(source)) &&
              dgc_source_read(source, source->plain_head.bytes, DGC_HEAD_SIZE, &size);
    source->plain_head.size = size;
    return ok && dgc_refuse_foreign(source->ctx, source->name, source->plain_head.bytes, size);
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
        dgc_source_close(source->part);
        dgc_parts_release(&source->parts);
        if (source->fd >= 0) {
            close(source->fd);
        }
        dgc_free(source);
    }
}

const char *dgc_source_name(const dgc_source *source) {
    return source->name;
}

const char *dgc_source_member(const dgc_source *source) {
    return source->decompressor ? dgc_decompressor_member(source->decompressor) : NULL;
}

bool dgc_source_next_member(dgc_source *source) {
    source->plain_head.taken = source->plain_head.size;
    return dgc_decompressor_next_member(source->decompressor);
}

const char *dgc_source_content_name(const dgc_source *source) {
    const char *member = dgc_source_member(source);
    return member && strchr(member, '.') ? member : source->name;
}

const char *dgc_source_locate(const dgc_source *source, uint64_t *line) {
    for (size_t i = source->parts_opened; i-- > 0;) {
        const dgc_part *part = &source->parts.all[i];
        if (part->first_line <= *line) {
            *line -= part->first_line - 1;
            return part->path;
        }
    }
    return source->name;
}

const dgc_part_openings *dgc_source_openings(const dgc_source *source) {
    return &source->openings;
}

const char *dgc_source_compression(const dgc_source *source) {
    const char *compression = dgc_compression_of(source->raw_head.bytes, source->raw_head.size);
    compression = compression ? compression : source->parts_compression;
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
