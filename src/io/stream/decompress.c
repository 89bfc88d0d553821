#include "io/stream/decompress.h"

#include "base/memory.h"
#include "io/lexical/chars.h"
#include "io/stream/codec.h"

#include <archive.h>
#include <archive_entry.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum {
    INPUT_SIZE = 1 << 17,
    KEPT_INPUT = 1 << 13, /* of the last input, for a zip's header that straddles two */
    MOST_OUTPUT = 1 << 24 /* of one step */
};

struct dgc_decompressor {
    dgc_context *ctx;
    const char *compression;
    const char *name;
    dgc_byte_reader *reader;
    void *data;
    bool ended;
    uint64_t bytes_fed;
    uint64_t bytes_made;

    const dgc_codec *codec; /* NULL for a zip */
    dgc_codec_state state;
    dgc_codec_buffers buffers;
    bool in_stream; /* the codec has been started */
    bool input_ended;

    struct archive *zip;
    uint64_t entries;          /* whose headers have been read */
    char member[NAME_MAX + 1]; /* empty past the last */
    bool holds_arrays;         /* as an .npz file does, so it may have several members */

    char input[KEPT_INPUT + INPUT_SIZE];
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
    reason = reason ? reason : "truncated";
    return dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                    "%s: the %s data is cut off or damaged (%.*s); fetch the file again",
                    stream->name, stream->compression, (int)strcspn(reason, "\n"), reason);
}

static bool fail_in_zip(const dgc_decompressor *stream) {
    return fail_damaged(stream, archive_error_string(stream->zip));
}

static bool fail_without_memory(const dgc_decompressor *stream) {
    return dgc_fail(stream->ctx, DGC_ERROR_MEMORY, "out of memory to decompress %s", stream->name);
}

static bool fill_input(dgc_decompressor *stream) {
    dgc_codec_buffers *buffers = &stream->buffers;
    if (stream->zip) {
        memmove(stream->input, stream->input + buffers->in_size, KEPT_INPUT);
    }
    buffers->in = stream->input + KEPT_INPUT;
    bool ok = stream->reader(stream->data, buffers->in, INPUT_SIZE, &buffers->in_size);
    stream->bytes_fed += buffers->in_size;
    stream->input_ended = buffers->in_size == 0;
    return ok;
}

/* Zeros may pad the space between streams. Anything else must be another stream. */
static bool start_next_stream(dgc_decompressor *stream) {
    dgc_codec_buffers *buffers = &stream->buffers;
    while (buffers->in_size > 0 && *buffers->in == 0) {
        buffers->in++;
        buffers->in_size--;
    }
    stream->ended = stream->input_ended;
    if (buffers->in_size == 0) {
        return true;
    }
    memset(&stream->state, 0, sizeof stream->state);
    stream->in_stream = stream->codec->start(&stream->state);
    return stream->in_stream || fail_without_memory(stream);
}

static bool read_codec(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    dgc_codec_buffers *buffers = &stream->buffers;
    if (buffers->in_size == 0 && !stream->input_ended && !fill_input(stream)) {
        return false;
    }
    if (!stream->in_stream) {
        return start_next_stream(stream);
    }
    buffers->out = bytes;
    buffers->out_size = wanted;
    dgc_codec_status status = stream->codec->step(&stream->state, buffers);
    *got = wanted - buffers->out_size;
    switch (status) {
    case DGC_CODEC_MORE:
        return *got > 0 || !stream->input_ended || fail_damaged(stream, NULL);
    case DGC_CODEC_STREAM_END:
        stream->codec->end(&stream->state);
        stream->in_stream = false;
        return true;
    case DGC_CODEC_DAMAGED:
        return fail_damaged(stream, buffers->fault);
    default:
        return fail_without_memory(stream);
    }
}

static la_ssize_t feed_zip(struct archive *zip, void *data, const void **bytes) {
    (void)zip;
    dgc_decompressor *stream = data;
    *bytes = stream->input + KEPT_INPUT;
    return fill_input(stream) ? (la_ssize_t)stream->buffers.in_size : -1;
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

/* libarchive gives no name that the locale cannot spell, so that is taken from the member's header,
 * which has just been read. */
static const char *raw_path(const dgc_decompressor *stream, char path[PATH_MAX]) {
    const size_t length_at = 26;
    const size_t path_at = 30;
    size_t held = KEPT_INPUT + stream->buffers.in_size;
    uint64_t behind = stream->bytes_fed - (uint64_t)archive_read_header_position(stream->zip);
    behind = behind < held ? behind : held;
    const char *end = stream->input + held;
    const char *header = memmem(end - behind, behind, "PK\x03\x04", 4);
    if (!header || (size_t)(end - header) < path_at) {
        return "";
    }
    size_t length = (unsigned char)header[length_at] | (unsigned char)header[length_at + 1] << 8;
    size_t available = (size_t)(end - header) - path_at;
    (void)snprintf(path, PATH_MAX, "%.*s", (int)(length < available ? length : available),
                   header + path_at);
    return path;
}

/* libarchive passes over an entry whose header is damaged, but the zip's last record counts it. */
static bool check_entry_count(dgc_decompressor *stream) {
    const size_t record_size = 22;
    const size_t count_at = 10;
    while (!stream->input_ended) {
        if (!fill_input(stream)) {
            return false;
        }
    }
    const unsigned char *record = (const unsigned char *)stream->input + KEPT_INPUT - record_size;
    unsigned count = record[count_at] | (unsigned)record[count_at + 1] << 8;
    return memcmp(record, "PK\x05\x06", 4) != 0 || count == UINT16_MAX ||
           count <= stream->entries || fail_damaged(stream, "bad header");
}

static bool find_member(dgc_decompressor *stream) {
    char buffer[PATH_MAX];
    stream->member[0] = '\0';
    for (struct archive_entry *entry = NULL;;) {
        int status = archive_read_next_header(stream->zip, &entry);
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            return status == ARCHIVE_EOF ? check_entry_count(stream) : fail_in_zip(stream);
        }
        stream->entries++;
        const char *path = archive_entry_pathname(entry);
        path = path ? path : raw_path(stream, buffer);
        if (is_in_workbook(path)) {
            return dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                            "%s is a spreadsheet workbook; save the sheet as CSV", stream->name);
        }
        if (archive_entry_is_encrypted(entry)) {
            return dgc_fail(stream->ctx, DGC_ERROR_INPUT, "%s is encrypted; unzip it first",
                            stream->name);
        }
        if (!is_clutter(entry, path)) {
            const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
            (void)snprintf(stream->member, sizeof stream->member, "%.*s", NAME_MAX,
                           *base ? base : "?");
            return true;
        }
    }
}

bool dgc_decompressor_next_member(dgc_decompressor *stream) {
    bool ok = find_member(stream);
    stream->ended = !stream->member[0];
    return ok;
}

const char *dgc_decompressor_member(const dgc_decompressor *stream) {
    return stream->member[0] ? stream->member : NULL;
}

static bool check_only_member(dgc_decompressor *stream) {
    char first[sizeof stream->member];
    memcpy(first, stream->member, sizeof first);
    bool ok = dgc_decompressor_next_member(stream) &&
              (stream->ended ||
               dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                        "%s holds more than one file (%s is the second); unzip it, and name the "
                        "one that you want",
                        stream->name, dgc_show(stream->member, strlen(stream->member)).text));
    memcpy(stream->member, first, sizeof first);
    return ok;
}

static bool read_zip(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    la_ssize_t size = archive_read_data(stream->zip, bytes, wanted);
    *got = size > 0 ? (size_t)size : 0;
    stream->ended = size == 0;
    return size < 0 ? fail_in_zip(stream)
                    : size > 0 || stream->holds_arrays || check_only_member(stream);
}

static bool open_zip(dgc_decompressor *stream) {
    if (!(stream->zip = archive_read_new()) ||
        archive_read_support_format_zip_streamable(stream->zip) != ARCHIVE_OK) {
        return fail_without_memory(stream);
    }
    bool ok = (archive_read_open(stream->zip, stream, NULL, feed_zip, NULL) == ARCHIVE_OK ||
               fail_in_zip(stream)) &&
              dgc_decompressor_next_member(stream);
    stream->holds_arrays = dgc_has_extension(stream->member, ".npy");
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
    stream->codec = dgc_codec_named(compression);
    if (!stream->codec && !open_zip(stream)) {
        dgc_decompressor_close(stream);
        return NULL;
    }
    return stream;
}

static bool check_expansion(const dgc_decompressor *stream) {
    uint64_t used = stream->zip ? (uint64_t)archive_filter_bytes(stream->zip, -1)
                                : stream->bytes_fed - stream->buffers.in_size;
    return stream->bytes_made <= DGC_FREE_EXPANSION ||
           stream->bytes_made / DGC_MAX_EXPANSION <= used ||
           dgc_fail(stream->ctx, DGC_ERROR_INPUT,
                    "%s: the %s data expands past %d MiB and past the limit of %d times its size; "
                    "if you trust the file, decompress it first",
                    stream->name, stream->compression, DGC_FREE_EXPANSION >> 20, DGC_MAX_EXPANSION);
}

bool dgc_decompress(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got) {
    bool ok = true;
    for (*got = 0; ok && *got < wanted && !stream->ended;) {
        size_t space = wanted - *got < MOST_OUTPUT ? wanted - *got : MOST_OUTPUT;
        size_t made = 0;
        ok = (stream->zip ? read_zip : read_codec)(stream, bytes + *got, space, &made);
        *got += made;
        stream->bytes_made += made;
        ok = ok && check_expansion(stream);
    }
    return ok;
}

void dgc_decompressor_close(dgc_decompressor *stream) {
    if (stream) {
        if (stream->codec && stream->in_stream) {
            stream->codec->end(&stream->state);
        }
        archive_read_free(stream->zip);
        dgc_free(stream);
    }
}
