/* A file that appears whole or not at all.
 *
 * The bytes go to a temporary file beside the target, which is synced and renamed over it at the
 * end. A symbolic link is followed, and a file that is replaced keeps its permissions. "-",
 * /dev/stdout, devices and FIFOs are written in place. A name that ends in .gz, .bz2, .xz, .zst or
 * .zip is compressed. Once a write has failed the later ones do nothing, so it is enough to test
 * dgc_output_close. */
#ifndef DGC_IO_STREAM_OUTPUT_H
#define DGC_IO_STREAM_OUTPUT_H

#include "base/context.h"

typedef struct dgc_output dgc_output;

bool dgc_output_check(dgc_context *ctx, const char *path);

/* `path` is borrowed until the output is closed. */
dgc_output *dgc_output_open(dgc_context *ctx, const char *path);

bool dgc_output_is_terminal(const dgc_output *out);

bool dgc_output_write(dgc_output *out, const void *bytes, size_t size);
bool dgc_output_text(dgc_output *out, const char *text);
bool dgc_output_integer(dgc_output *out, int64_t value);

/* The fewest digits that read back as the same number, with a point in any locale. */
bool dgc_output_double(dgc_output *out, double value);

/* As printf, but with numbers in the C locale. */
bool dgc_output_format(dgc_output *out, const char *format, ...) DGC_PRINTF(2);

/* Puts the file in place if `keep` is true and nothing failed, and returns whether it did;
 * otherwise leaves the old one. Frees `out`, which may be NULL. */
bool dgc_output_close(dgc_output *out, bool keep);

#endif
