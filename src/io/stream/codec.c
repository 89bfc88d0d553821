#include "io/stream/codec.h"

#include <string.h>
#include <zstd_errors.h>

static void advance(dgc_codec_buffers *buffers, size_t in_left, size_t out_left) {
    buffers->in += buffers->in_size - in_left;
    buffers->out += buffers->out_size - out_left;
    buffers->in_size = in_left;
    buffers->out_size = out_left;
}

static bool start_gzip(dgc_codec_state *state) {
    const int expects_gzip_header = 16;
    return inflateInit2(&state->gzip, expects_gzip_header + MAX_WBITS) == Z_OK;
}

static dgc_codec_status step_gzip(dgc_codec_state *state, dgc_codec_buffers *buffers) {
    z_stream *stream = &state->gzip;
    stream->next_in = (Bytef *)buffers->in;
    stream->avail_in = (uInt)buffers->in_size;
    stream->next_out = (Bytef *)buffers->out;
    stream->avail_out = (uInt)buffers->out_size;
    int status = inflate(stream, Z_NO_FLUSH);
    advance(buffers, stream->avail_in, stream->avail_out);
    buffers->fault = stream->msg ? stream->msg : "bad data";
    return status == Z_OK || status == Z_BUF_ERROR ? DGC_CODEC_MORE
           : status == Z_STREAM_END                ? DGC_CODEC_STREAM_END
           : status == Z_MEM_ERROR                 ? DGC_CODEC_NO_MEMORY
                                                   : DGC_CODEC_DAMAGED;
}

static void end_gzip(dgc_codec_state *state) {
    inflateEnd(&state->gzip);
}

static bool start_bzip2(dgc_codec_state *state) {
    return BZ2_bzDecompressInit(&state->bzip2, 0, 0) == BZ_OK;
}

static dgc_codec_status step_bzip2(dgc_codec_state *state, dgc_codec_buffers *buffers) {
    bz_stream *stream = &state->bzip2;
    stream->next_in = buffers->in;
    stream->avail_in = (unsigned)buffers->in_size;
    stream->next_out = buffers->out;
    stream->avail_out = (unsigned)buffers->out_size;
    int status = BZ2_bzDecompress(stream);
    advance(buffers, stream->avail_in, stream->avail_out);
    buffers->fault = status == BZ_DATA_ERROR_MAGIC ? "bad header" : "bad data or checksum";
    return status == BZ_OK           ? DGC_CODEC_MORE
           : status == BZ_STREAM_END ? DGC_CODEC_STREAM_END
           : status == BZ_MEM_ERROR  ? DGC_CODEC_NO_MEMORY
                                     : DGC_CODEC_DAMAGED;
}

static void end_bzip2(dgc_codec_state *state) {
    BZ2_bzDecompressEnd(&state->bzip2);
}

static bool start_xz(dgc_codec_state *state) {
    return lzma_stream_decoder(&state->xz, UINT64_MAX, 0) == LZMA_OK;
}

static dgc_codec_status step_xz(dgc_codec_state *state, dgc_codec_buffers *buffers) {
    lzma_stream *stream = &state->xz;
    stream->next_in = (const uint8_t *)buffers->in;
    stream->avail_in = buffers->in_size;
    stream->next_out = (uint8_t *)buffers->out;
    stream->avail_out = buffers->out_size;
    lzma_ret status = lzma_code(stream, LZMA_RUN);
    advance(buffers, stream->avail_in, stream->avail_out);
    buffers->fault = status == LZMA_DATA_ERROR ? "bad data or checksum" : "bad header";
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? DGC_CODEC_MORE
           : status == LZMA_STREAM_END                   ? DGC_CODEC_STREAM_END
           : status == LZMA_MEM_ERROR                    ? DGC_CODEC_NO_MEMORY
                                                         : DGC_CODEC_DAMAGED;
}

static void end_xz(dgc_codec_state *state) {
    lzma_end(&state->xz);
}

/* A window takes memory only as far as it is filled, so the largest one is allowed. */
static bool start_zstd(dgc_codec_state *state) {
    state->zstd = ZSTD_createDStream();
    if (state->zstd) {
        ZSTD_DCtx_setParameter(state->zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    return state->zstd != NULL;
}

static dgc_codec_status step_zstd(dgc_codec_state *state, dgc_codec_buffers *buffers) {
    ZSTD_inBuffer in = {buffers->in, buffers->in_size, 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_size, 0};
    size_t status = ZSTD_decompressStream(state->zstd, &out, &in);
    advance(buffers, in.size - in.pos, out.size - out.pos);
    if (!ZSTD_isError(status)) {
        return status == 0 ? DGC_CODEC_STREAM_END : DGC_CODEC_MORE;
    }
    buffers->fault = ZSTD_getErrorName(status);
    return ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation ? DGC_CODEC_NO_MEMORY
                                                                     : DGC_CODEC_DAMAGED;
}

static void end_zstd(dgc_codec_state *state) {
    ZSTD_freeDStream(state->zstd);
}

const dgc_codec *dgc_codec_named(const char *name) {
    static const dgc_codec codecs[] = {
        {"gzip", start_gzip, step_gzip, end_gzip},
        {"bzip2", start_bzip2, step_bzip2, end_bzip2},
        {"xz", start_xz, step_xz, end_xz},
        {"zstd", start_zstd, step_zstd, end_zstd},
    };
    for (size_t i = 0; i < sizeof codecs / sizeof *codecs; i++) {
        if (strcmp(codecs[i].name, name) == 0) {
            return &codecs[i];
        }
    }
    return NULL;
}
