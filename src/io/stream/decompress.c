/* gzip goes through zlib itself, because libarchive does not verify its checksum. */
#include "io/stream/decompress.h"

#include "base/memory.h"
#include "io/lexical/chars.h"

#include <archive.h>
#include <archive_entry.h>
#include <limits.h>
#include <string.h>
#include <zlib.h>

enum {
    INPUT_SIZE = 1 << 17,
    GZIP_WINDOW = 16 + MAX_WBITS
};

struct dgc_decompressor {
    dgc_context *ctx;
    const char *compression;
    const char *name;
    dgc_byte_reader *reader;
    void *data;
    struct archive *archive; /* NULL for gzip */
    z_stream gzip;
    bool between_members;
    bool ended;
    char input[INPUT_SIZE];
};

const char *dgc_compression_of(const char *head, size_t size) {
    static const struct {
        const char *name;
        size_t at;
        const char *magic;
    } kinds[] = {
        {"gzip", 0, "\x1f\x8b"},  {"bzip2", 4, "1AY&SY"},          {"bzip2", 4, "\x17rE8P\x90"},
        {"xz", 0, "\xfd\x37zXZ"}, {"zstd", 0, "\x28\xb5\x2f\xfd"}, {"zstd", 1, "\x2a\x4d\x18"},
        {"zip", 0, "PK\x03\x04"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        size_t length = strlen(kinds[i].magic);
        if (kinds[i].at + length <= size &&
            memcmp(head + kinds[i].at, kinds[i].magic, length) == 0) {
            return kinds[i].name;
        }
    }
    return NULL;
}

static bool fail_damaged(const dgc_decompressor *stream, const char *reason) {
    return dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                    "%s: the %s data is cut off or damaged (%s); fetch the file again",
                    stream->name, stream->compression, reason ? reason : "truncated");
}

static bool fail_in_archive(const dgc_decompressor *stream) {
    return fail_damaged(stream, archive_error_string(stream->archive));
}

static bool fail_without_memory(const dgc_decompressor *stream) {
    return dgc_fail(stream->ctx, DGC_ERROR_MEMORY, "out of memory to decompress %s", stream->name);
}

static bool inflate_input(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    z_stream *gzip = &stream->gzip;
    if (stream->between_members && *gzip->next_in == 0) { /* padding */
        gzip->next_in++;
        gzip->avail_in--;
        return true;
    }
    gzip->next_out = (Bytef *)bytes + *got;
    gzip->avail_out = wanted - *got < UINT_MAX ? (uInt)(wanted - *got) : UINT_MAX;
    int status = inflate(gzip, Z_NO_FLUSH);
    *got = (size_t)((char *)gzip->next_out - bytes);
    stream->between_members = status == Z_STREAM_END;
    if (status == Z_STREAM_END) {
        status = inflateReset(gzip);
    }
    return status == Z_OK ||
           (status == Z_MEM_ERROR ? fail_without_memory(stream) : fail_damaged(stream, gzip->msg));
}

static bool read_gzip(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    if (stream->gzip.avail_in == 0) {
        size_t size = 0;
        if (!stream->reader(stream->data, stream->input, INPUT_SIZE, &size)) {
            return false;
        }
        stream->gzip.next_in = (Bytef *)stream->input;
        stream->gzip.avail_in = (uInt)size;
        if (size == 0) {
            stream->ended = true;
            return stream->between_members || fail_damaged(stream, NULL);
        }
    }
    return inflate_input(stream, bytes, wanted, got);
}

static la_ssize_t feed_archive(struct archive *archive, void *data, const void **bytes) {
    (void)archive;
    dgc_decompressor *stream = data;
    size_t size = 0;
    *bytes = stream->input;
    return stream->reader(stream->data, stream->input, INPUT_SIZE, &size) ? (la_ssize_t)size : -1;
}

static bool is_clutter(struct archive_entry *entry, const char *path) {
    return archive_entry_filetype(entry) == AE_IFDIR || strncmp(path, "__MACOSX/", 9) == 0 ||
           dgc_has_extension(path, ".DS_Store");
}

static bool is_in_workbook(const char *path) {
    return strcmp(path, "[Content_Types].xml") == 0 || strcmp(path, "mimetype") == 0 ||
           strncmp(path, "docProps/", 9) == 0 || strncmp(path, "_rels/", 6) == 0 ||
           strncmp(path, "xl/", 3) == 0;
}

/* Sets `*path` to the name of the next file, or to NULL at the end. */
static bool find_file(dgc_decompressor *stream, const char **path) {
    for (struct archive_entry *entry = NULL;;) {
        int status = archive_read_next_header(stream->archive, &entry);
        *path = NULL;
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            return status == ARCHIVE_EOF || fail_in_archive(stream);
        }
        *path = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "";
        if (is_in_workbook(*path)) {
            return dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                            "%s is a spreadsheet workbook; save the sheet as CSV", stream->name);
        }
        if (archive_entry_is_encrypted(entry)) {
            return dgc_fail(stream->ctx, DGC_ERROR_INPUT, "%s is encrypted; unzip it first",
                            stream->name);
        }
        if (!is_clutter(entry, *path)) {
            return true;
        }
    }
}

static bool read_archive(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    la_ssize_t size = archive_read_data(stream->archive, bytes + *got, wanted - *got);
    if (size != 0) {
        *got += size > 0 ? (size_t)size : 0;
        return size > 0 || fail_in_archive(stream);
    }
    stream->ended = true;
    const char *other = NULL;
    return find_file(stream, &other) &&
           (!other || dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                               "%s holds more than one file (%s is the second); unzip it, and name "
                               "the one that you want",
                               stream->name, dgc_show(other, strlen(other)).text));
}

static bool open_archive(dgc_decompressor *stream) {
    struct archive *archive = stream->archive = archive_read_new();
    if (!archive) {
        return fail_without_memory(stream);
    }
    const char *kind = stream->compression;
    int status = strcmp(kind, "zip") == 0     ? archive_read_support_format_zip_streamable(archive)
                 : strcmp(kind, "bzip2") == 0 ? archive_read_support_filter_bzip2(archive)
                 : strcmp(kind, "xz") == 0    ? archive_read_support_filter_xz(archive)
                                              : archive_read_support_filter_zstd(archive);
    if (status != ARCHIVE_OK) {
        return dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                        "%s: this libarchive was built without %s; decompress the file first",
                        stream->name, kind);
    }
    if (strcmp(kind, "zip") != 0) {
        archive_read_support_format_raw(archive);
        archive_read_support_format_empty(archive);
    }
    if (archive_read_open(archive, stream, NULL, feed_archive, NULL) != ARCHIVE_OK) {
        return fail_in_archive(stream);
    }
    if (strcmp(kind, "zip") != 0 && archive_filter_count(archive) < 2) {
        return fail_damaged(stream, "bad header");
    }
    const char *path = NULL;
    bool ok = find_file(stream, &path);
    stream->ended = !path;
    return ok;
}

dgc_decompressor *dgc_decompressor_open(dgc_context *ctx, const char *compression, const char *name,
                                        dgc_byte_reader *reader, void *data) {
    dgc_decompressor *stream = dgc_alloc_zero(ctx, 1, sizeof *stream);
    if (!stream) {
        return NULL;
    }
    stream->ctx = ctx;
    stream->compression = compression;
    stream->name = name;
    stream->reader = reader;
    stream->data = data;
    bool ok = strcmp(compression, "gzip") == 0
                  ? inflateInit2(&stream->gzip, GZIP_WINDOW) == Z_OK || fail_without_memory(stream)
                  : open_archive(stream);
    if (!ok) {
        dgc_decompressor_close(stream);
    }
    return ok ? stream : NULL;
}

bool dgc_decompress(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    bool ok = true;
    for (*got = 0; ok && *got < wanted && !stream->ended;) {
        ok = (stream->archive ? read_archive : read_gzip)(stream, bytes, wanted, got);
    }
    return ok;
}

void dgc_decompressor_close(dgc_decompressor *stream) {
    if (stream) {
        archive_read_free(stream->archive);
        inflateEnd(&stream->gzip);
        dgc_free(stream);
    }
}
