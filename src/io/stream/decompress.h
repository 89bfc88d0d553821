/* Streams in gzip, bzip2, xz or zstd, and zip archives of one file. */
#ifndef DGC_IO_STREAM_DECOMPRESS_H
#define DGC_IO_STREAM_DECOMPRESS_H

#include "base/context.h"

typedef struct dgc_decompressor dgc_decompressor;

/* Gets fewer bytes than `wanted` only at the end. */
typedef bool dgc_byte_reader(void *data, char *bytes, size_t wanted, size_t *got);

/* The name of the compression that these first bytes show, or NULL. */
const char *dgc_compression_of(const char *head, size_t size);

/* `name` is the file's, for messages. */
dgc_decompressor *dgc_decompressor_open(dgc_context *ctx, const char *compression, const char *name,
                                        dgc_byte_reader *reader, void *data);

/* Like a dgc_byte_reader. A stream that is cut off or damaged is an error, never an early end. */
bool dgc_decompress(dgc_decompressor *stream, char *bytes, size_t wanted, size_t *got);

void dgc_decompressor_close(dgc_decompressor *stream);

#endif
