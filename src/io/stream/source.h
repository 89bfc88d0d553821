/* The bytes of a file, of standard input or of a folder's part files, decompressed if their content
 * says so. */
#ifndef DGC_IO_STREAM_SOURCE_H
#define DGC_IO_STREAM_SOURCE_H

#include "base/context.h"

#define DGC_HEAD_SIZE 512

typedef struct dgc_source dgc_source;

/* `path` is borrowed until the source is closed. */
dgc_source *dgc_source_open(dgc_context *ctx, const char *path);
void dgc_source_close(dgc_source *source);

/* Its name in messages. */
const char *dgc_source_name(const dgc_source *source);

/* The name whose extension may tell the format: that of a zip's member, else its own. */
const char *dgc_source_content_name(const dgc_source *source);

/* The name of the file that holds a line. For a folder, `*line` becomes its number in that part. */
const char *dgc_source_locate(const dgc_source *source, uint64_t *line);

/* The name of the member of a zip that is being read, or NULL if there is none or no more. */
const char *dgc_source_member(const dgc_source *source);

/* Goes on to the next member of a zip of NumPy arrays. */
bool dgc_source_next_member(dgc_source *source);

/* How the parts of a folder begin, which shows whether each has the same header. */
typedef struct dgc_part_openings {
    size_t parts; /* that are not empty, and have been reached; 0 for a file */
    char first_line[DGC_HEAD_SIZE + 1];
    const char *other_part; /* the first that begins otherwise, or NULL */
    char other_line[DGC_HEAD_SIZE + 1];
} dgc_part_openings;

const dgc_part_openings *dgc_source_openings(const dgc_source *source);

/* "none", "gzip"... */
const char *dgc_source_compression(const dgc_source *source);

/* The first DGC_HEAD_SIZE bytes or all there are, with a zero after them. Reading still starts at
 * 0. */
const char *dgc_source_head(const dgc_source *source, size_t *size);

/* Gets fewer bytes than `wanted` only at the end. */
bool dgc_source_read(dgc_source *source, char *bytes, size_t wanted, size_t *got);

/* A descriptor for reading all the bytes in any order, before any are read: the file's own, or that
 * of a copy in `scratch_folder` (see dgc_open_scratch). It is the source's to close. */
bool dgc_source_as_file(dgc_source *source, const char *scratch_folder, int *fd, uint64_t *size);

#endif
