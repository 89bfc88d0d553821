/* Speculative parallel parsing. The window is cut into chunks at line ends, on the guess that none
 * of those lies inside quotes. If a chunk stops short, because the guess was wrong or a row is
 * malformed, the rest of the chunks are parsed again as one, now with known line numbers. */
#include "io/table/edge_rows.h"

enum {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    CHUNK_BYTES = 16, /* so that short inputs are cut up too */
#else
    CHUNK_BYTES = 1 << 16, /* with its edges, this fits a core's L2 cache */
#endif
    CHUNKS_A_THREAD = 8,
    MOST_CHUNKS = 256,
    CHUNKS_IN_BUDGET = 4
};

typedef struct parser {
    const dgc_reader *reader;
    const dgc_row_rules *rules;
    dgc_row_tally *tally;
    dgc_chunk *chunks;
    size_t capacity;
    size_t count;
} parser;

/* Just past the first line end from `at` on, or `end`. */
static const char *next_line(const char *at, const char *end) {
    at += at < end ? strcspn(at, "\r\n") : 0;
    at += at < end && at[0] == '\r' && at[1] == '\n';
    return at < end ? at + 1 : end;
}

static void reset_chunk(const parser *job, dgc_chunk *chunk, const char *start, const char *end) {
    const dgc_input *text = job->reader->text;
    chunk->reader = job->reader;
    chunk->rules = job->rules;
    chunk->at = start;
    chunk->stop = chunk->end = end;
    chunk->final = text->at_end && end == text->data + text->size;
    chunk->first_line = chunk->lines = 0;
    chunk->tally = (dgc_row_tally){0};
    chunk->failed = false;
    dgc_batch_clear(&chunk->batch);
}

/* A window that was widened for a long row is not taken at once, which bounds the batches. */
static void cut_chunks(parser *job) {
    const dgc_input *text = job->reader->text;
    const char *at = text->data;
    const char *end = at + text->size;
    for (job->count = 0; at < end && job->count < job->capacity; job->count++) {
        const char *stop = end - at <= CHUNK_BYTES ? end : next_line(at + CHUNK_BYTES, end);
        reset_chunk(job, &job->chunks[job->count], at, stop);
        at = stop;
    }
}

static void accept_chunk(const parser *job, const dgc_chunk *chunk) {
    dgc_input *text = job->reader->text;
    for (size_t kind = 0; kind < DGC_ROW_KINDS; kind++) {
        if (job->tally->count[kind] == 0) {
            job->tally->first_line[kind] = text->line + chunk->tally.first_line[kind];
        }
        job->tally->count[kind] += chunk->tally.count[kind];
    }
    dgc_input_consume(text, (size_t)(chunk->at - text->data), chunk->lines);
}

static bool parse_window(parser *job) {
    dgc_input *text = job->reader->text;
    cut_chunks(job);
#pragma omp parallel for schedule(dynamic) num_threads(job->count > 1 ? text->ctx->threads : 1)
    for (size_t i = 0; i < job->count; i++) {
        dgc_parse_chunk(&job->chunks[i]);
    }
    dgc_batch *batches[MOST_CHUNKS];
    for (size_t i = 0; i < job->count; i++) {
        dgc_chunk *chunk = &job->chunks[i];
        const char *end = text->data + text->size;
        if (chunk->failed || (chunk->at < chunk->end && chunk->end < end)) {
            const char *stop = job->chunks[job->count - 1].end;
            reset_chunk(job, chunk, text->data, end);
            chunk->stop = stop;
            chunk->first_line = text->line;
            dgc_parse_chunk(chunk);
            job->count = i + 1;
        }
        accept_chunk(job, chunk);
        batches[i] = &chunk->batch;
    }
    return text->ctx->error.status == DGC_OK &&
           dgc_collector_commit(job->reader->collector, batches, job->count);
}

bool dgc_read_edge_rows(const dgc_reader *reader, const dgc_row_rules *rules,
                        dgc_row_tally *tally) {
    dgc_input *text = reader->text;
    *tally = (dgc_row_tally){0};
    size_t chunks = CHUNKS_A_THREAD * (size_t)reader->ctx->threads;
    chunks = reader->collector->budget ? CHUNKS_IN_BUDGET
             : chunks < MOST_CHUNKS    ? chunks
                                       : MOST_CHUNKS;
    parser job = {reader, rules, tally, .capacity = chunks};
    job.chunks = dgc_alloc_zero(reader->ctx, chunks, sizeof *job.chunks);
    bool ok = job.chunks != NULL;
    while (ok && (text->size > 0 || !text->at_end)) {
        ok = dgc_input_fill(text, chunks * CHUNK_BYTES);
        size_t before = text->size;
        ok = ok && parse_window(&job) && (text->size < before || dgc_input_widen(text));
    }
    for (size_t i = 0; job.chunks && i < chunks; i++) {
        dgc_batch_release(&job.chunks[i].batch);
        dgc_record_release(&job.chunks[i].record);
    }
    dgc_free(job.chunks);
    return ok;
}
