/* The bytes of a file or of standard input, decompressed if their content says so. */
#ifndef DGC_IO_STREAM_SOURCE_H
#define DGC_IO_STREAM_SOURCE_H

#include "base/context.h"

typedef struct dgc_source dgc_source;

/* `path` is borrowed until the source is closed. */
dgc_source *dgc_source_open(dgc_context *ctx, const char *path);
void dgc_source_close(dgc_source *source);

/* Its name in messages. */
const char *dgc_source_name(const dgc_source *source);

/* "none", "gzip"... */
const char *dgc_source_compression(const dgc_source *source);

/* The first 512 bytes or all there are, with a zero after them. Reading still starts at 0. */
const char *dgc_source_head(const dgc_source *source, size_t *size);

/* Gets fewer bytes than `wanted` only at the end. */
bool dgc_source_read(dgc_source *source, char *bytes, size_t wanted, size_t *got);

/* A descriptor for reading all the bytes in any order, before any are read: the file's own, or that
 * of a copy in `scratch_folder` (see dgc_open_scratch). It is the source's to close. */
bool dgc_source_as_file(dgc_source *source, const char *scratch_folder, int *fd, uint64_t *size);

#endif
