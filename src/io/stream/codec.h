/* gzip, bzip2, xz and zstd behind one interface. Each goes through its own library, because
 * libarchive skips gzip's checksum, takes a damaged bzip2 stream for the end of the file, and
 * refuses the window of `zstd --long`. */
#ifndef DGC_IO_STREAM_CODEC_H
#define DGC_IO_STREAM_CODEC_H

#include <bzlib.h>
#include <lzma.h>
#include <stdbool.h>
#include <zlib.h>
#include <zstd.h>

typedef union dgc_codec_state {
    z_stream gzip;
    bz_stream bzip2;
    lzma_stream xz;
    ZSTD_DStream *zstd;
} dgc_codec_state;

/* A step moves both pointers past what it has used. Neither size is above INT_MAX. */
typedef struct dgc_codec_buffers {
    char *in;
    size_t in_size;
    char *out;
    size_t out_size;
    const char *fault; /* why the data is damaged */
} dgc_codec_buffers;

typedef enum dgc_codec_status {
    DGC_CODEC_MORE,
    DGC_CODEC_STREAM_END, /* with a sound checksum; another stream may follow */
    DGC_CODEC_DAMAGED,
    DGC_CODEC_NO_MEMORY
} dgc_codec_status;

/* Decodes one stream, from `start` on a zeroed state to `end`. `start` fails for lack of memory. */
typedef struct dgc_codec {
    const char *name;
    bool (*start)(dgc_codec_state *state);
    dgc_codec_status (*step)(dgc_codec_state *state, dgc_codec_buffers *buffers);
    void (*end)(dgc_codec_state *state);
} dgc_codec;

/* NULL if no codec has this name. */
const dgc_codec *dgc_codec_named(const char *name);

#endif
