/* Streams in gzip, bzip2, xz or zstd, and zip archives of one file or of NumPy arrays. */
#ifndef DGC_IO_STREAM_DECOMPRESS_H
#define DGC_IO_STREAM_DECOMPRESS_H

#include "base/context.h"

/* Graphs compress 3 to 30 times, and bare matrices some hundred times. Data that passes both of
 * these is refused, so that a small file cannot take all the memory or hours of time. */
#define DGC_FREE_EXPANSION (256 << 20)
#define DGC_MAX_EXPANSION 1000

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

/* The name, without its folders, of the zip's member that is being read. NULL past the last member,
 * and for other compressions. */
const char *dgc_decompressor_member(const dgc_decompressor *stream);

/* Only for a zip. */
bool dgc_decompressor_next_member(dgc_decompressor *stream);

void dgc_decompressor_close(dgc_decompressor *stream);

#endif
