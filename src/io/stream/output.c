#include "io/stream/output.h"

#include "base/memory.h"
#include "graph/names.h"
#include "io/lexical/chars.h"
#include "io/lexical/number.h"
#include "io/stream/descriptor.h"
#include "io/stream/destination.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>

enum {
    BUFFER_SIZE = 1 << 16
};

struct dgc_output {
    dgc_context *ctx;
    dgc_destination file;
    struct archive *compressor; /* or NULL */
    ZSTD_CStream *zstd;         /* in its place, since libarchive writes zstd with no checksum */
    bool is_terminal;
    bool has_utf8_name; /* a zip's, beyond ASCII */
    bool expects_zip_header;
    locale_t c_locale; /* made when first needed */
    bool ok;
    size_t size;
    char buffer[BUFFER_SIZE];
};

static bool write_to_file(dgc_output *out, const void *bytes, size_t size) {
    int code = out->ok ? dgc_write_all(out->file.fd, bytes, size) : 0;
    out->ok = out->ok && (code == 0 || dgc_fail_system(out->ctx, code, "write", out->file.shown));
    return out->ok;
}

/* libarchive marks a name as UTF-8 only under such a locale. So the flag is set here, in the
 * member's header and in the directory's. Returns how many of the bytes it has written. */
static size_t write_utf8_flag(dgc_output *out, const char *bytes, size_t size) {
    const char utf8_flag = 0x08;
    size_t flag_at = size < 10                         ? 0
                     : memcmp(bytes, "PK\3\4", 4) == 0 ? 7
                     : memcmp(bytes, "PK\1\2", 4) == 0 ? 9
                                                       : 0;
    if (flag_at == 0) {
        return 0;
    }
    char flags = (char)(bytes[flag_at] | utf8_flag);
    out->expects_zip_header = false;
    write_to_file(out, bytes, flag_at);
    write_to_file(out, &flags, 1);
    return flag_at + 1;
}

static la_ssize_t take_compressed(struct archive *archive, void *data, const void *bytes,
                                  size_t size) {
    (void)archive;
    dgc_output *out = data;
    size_t done = out->expects_zip_header ? write_utf8_flag(out, bytes, size) : 0;
    /* libarchive leaks if a write fails, so the failure is only recorded in `ok`. */
    write_to_file(out, (const char *)bytes + done, size - done);
    return (la_ssize_t)size;
}

static bool fail_compressing(dgc_output *out) {
    const char *reason = out->compressor ? archive_error_string(out->compressor) : NULL;
    out->ok = false;
    return dgc_fail(out->ctx, DGC_ERROR_IO, "cannot compress %s: %s", out->file.shown,
                    reason ? reason : "out of memory");
}

static bool choose_compression(struct archive *archive, const char *suffix) {
    if (strcmp(suffix, "zip") == 0) {
        return archive_write_set_format_zip(archive) == ARCHIVE_OK;
    }
    int filter = strcmp(suffix, "gz") == 0    ? ARCHIVE_FILTER_GZIP
                 : strcmp(suffix, "bz2") == 0 ? ARCHIVE_FILTER_BZIP2
                                              : ARCHIVE_FILTER_XZ;
    /* With no time stamp, the same content gives the same bytes. */
    return archive_write_set_format_raw(archive) == ARCHIVE_OK &&
           archive_write_add_filter(archive, filter) == ARCHIVE_OK &&
           (filter != ARCHIVE_FILTER_GZIP ||
            archive_write_set_filter_option(archive, "gzip", "timestamp", NULL) == ARCHIVE_OK);
}

static bool write_zstd(dgc_output *out, size_t size, ZSTD_EndDirective directive) {
    ZSTD_inBuffer in = {out->buffer, size, 0};
    for (bool done = false; out->ok && !done;) {
        char bytes[BUFFER_SIZE / 4];
        ZSTD_outBuffer made = {bytes, sizeof bytes, 0};
        size_t left = ZSTD_compressStream2(out->zstd, &made, &in, directive);
        if (ZSTD_isError(left)) {
            return fail_compressing(out);
        }
        write_to_file(out, bytes, made.pos);
        done = directive == ZSTD_e_end ? left == 0 : in.pos == size;
    }
    return out->ok;
}

static bool start_compressing(dgc_output *out, const char *path, const char *suffix) {
    if (strcmp(suffix, "zst") == 0) {
        out->zstd = ZSTD_createCStream();
        return (out->zstd &&
                !ZSTD_isError(ZSTD_CCtx_setParameter(out->zstd, ZSTD_c_checksumFlag, 1))) ||
               fail_compressing(out);
    }
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    char name[NAME_MAX + 1];
    (void)snprintf(name, sizeof name, "%.*s", (int)(strlen(base) - strlen(suffix) - 1), base);
    struct archive *archive = out->compressor = archive_write_new();
    struct archive_entry *entry = archive_entry_new();
    bool ok = archive && entry;
    for (const char *at = name; *at && strcmp(suffix, "zip") == 0; at++) {
        out->has_utf8_name |= (*at & 0x80) != 0;
    }
    out->has_utf8_name &= dgc_utf8_fault(name, strlen(name)) == strlen(name);
    out->expects_zip_header = out->has_utf8_name;
    if (ok) {
        archive_entry_copy_pathname(entry, *name ? name : "data");
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        ok = choose_compression(archive, suffix) &&
             (!out->has_utf8_name || archive_write_set_bytes_per_block(archive, 0) == ARCHIVE_OK) &&
             archive_write_set_bytes_in_last_block(archive, 1) == ARCHIVE_OK &&
             archive_write_open(archive, out, NULL, take_compressed, NULL) == ARCHIVE_OK &&
             archive_write_header(archive, entry) >= ARCHIVE_WARN;
    }
    archive_entry_free(entry);
    return ok || fail_compressing(out);
}

bool dgc_output_check(dgc_context *ctx, const char *path) {
    return dgc_destination_check(ctx, path);
}

dgc_output *dgc_output_open(dgc_context *ctx, const char *path) {
    dgc_output *out = dgc_alloc_zero(ctx, 1, sizeof *out);
    if (!out) {
        return NULL;
    }
    out->ctx = ctx;
    out->ok = dgc_destination_open(ctx, path, &out->file);
    const char *suffix = dgc_compression_suffix(path);
    if (!out->ok || (suffix && !start_compressing(out, path, suffix))) {
        dgc_output_close(out, false);
        return NULL;
    }
    out->is_terminal = isatty(out->file.fd);
    return out;
}

bool dgc_output_is_terminal(const dgc_output *out) {
    return out->is_terminal;
}

static bool flush(dgc_output *out) {
    size_t size = out->size;
    out->size = 0;
    if (out->zstd) {
        return write_zstd(out, size, ZSTD_e_continue);
    }
    if (!out->compressor || !out->ok || size == 0) {
        return write_to_file(out, out->buffer, size);
    }
    return archive_write_data(out->compressor, out->buffer, size) == (la_ssize_t)size
               ? out->ok
               : fail_compressing(out);
}

bool dgc_output_write(dgc_output *out, const void *bytes, size_t size) {
    for (size_t done = 0; done < size && out->ok;) {
        size_t space = BUFFER_SIZE - out->size;
        size_t part = size - done < space ? size - done : space;
        memcpy(out->buffer + out->size, (const char *)bytes + done, part);
        out->size += part;
        done += part;
        if (out->size == BUFFER_SIZE) {
            flush(out);
        }
    }
    return out->ok;
}

bool dgc_output_text(dgc_output *out, const char *text) {
    return dgc_output_write(out, text, strlen(text));
}

bool dgc_output_integer(dgc_output *out, int64_t value) {
    dgc_name_buffer buffer;
    dgc_name digits = dgc_name_spelled(dgc_name_of_number(value), &buffer);
    return dgc_output_write(out, digits.text, digits.length);
}

bool dgc_output_double(dgc_output *out, double value) {
    if (fabs(value) < 1e15 && value == (double)(int64_t)value) {
        return dgc_output_integer(out, (int64_t)value);
    }
    return dgc_output_text(out, dgc_format_double(value).text);
}

static void write_formatted(dgc_output *out, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void write_formatted(dgc_output *out, const char *format, va_list arguments) {
    char line[1024];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(line, sizeof line, format, arguments);
    if (length < 0) {
        out->ok = dgc_fail_system(out->ctx, errno, "write", out->file.shown);
    } else if ((size_t)length < sizeof line) {
        dgc_output_write(out, line, (size_t)length);
    } else {
        char *text = dgc_alloc(out->ctx, (size_t)length + 1, 1);
        out->ok = text && vsnprintf(text, (size_t)length + 1, format, again) == length &&
                  dgc_output_write(out, text, (size_t)length);
        dgc_free(text);
    }
    va_end(again);
}

bool dgc_output_format(dgc_output *out, const char *format, ...) {
    if (out->ok && !out->c_locale && !(out->c_locale = newlocale(LC_ALL_MASK, "C", NULL))) {
        out->ok = dgc_fail(out->ctx, DGC_ERROR_MEMORY, "out of memory for the C locale");
    }
    if (out->ok) {
        locale_t before = uselocale(out->c_locale);
        va_list arguments;
        va_start(arguments, format);
        write_formatted(out, format, arguments);
        va_end(arguments);
        uselocale(before);
    }
    return out->ok;
}

bool dgc_output_close(dgc_output *out, bool keep) {
    if (!out) {
        return false;
    }
    out->ok = keep && flush(out) && (!out->zstd || write_zstd(out, 0, ZSTD_e_end));
    ZSTD_freeCStream(out->zstd);
    if (out->compressor) {
        out->expects_zip_header =
            out->has_utf8_name && archive_write_finish_entry(out->compressor) == ARCHIVE_OK;
        if (archive_write_close(out->compressor) != ARCHIVE_OK && out->ok) {
            fail_compressing(out);
        }
        archive_write_free(out->compressor);
    }
    if (out->c_locale) {
        freelocale(out->c_locale);
    }
    bool kept = dgc_destination_close(out->ctx, &out->file, out->ok);
    dgc_free(out);
    return kept;
}
