/* The window is cut at line ends into pieces, on the guess that none of those lies inside quotes.
 * From a piece that stops short, because the guess was wrong or a row is malformed, the rest of the
 * window is parsed again as one piece, now with known line numbers. */
#include "io/table/edge_rows.h"

enum {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    PIECE_BYTES = 16, /* so that short inputs are cut up too */
#else
    PIECE_BYTES = 1 << 16,
#endif
    PIECES_A_THREAD = 8,
    MOST_PIECES = 256,
    PIECES_IN_BUDGET = 4
};

typedef struct parser {
    const dgc_reader *reader;
    const dgc_row_rules *rules;
    dgc_row_tally *tally;
    dgc_piece *pieces;
    size_t capacity;
    size_t count;
} parser;

/* Just past the first line end from `at` on, or `end`. */
static const char *next_line(const char *at, const char *end) {
    at += at < end ? strcspn(at, "\r\n") : 0;
    at += at < end && at[0] == '\r' && at[1] == '\n';
    return at < end ? at + 1 : end;
}

static void aim(const parser *job, dgc_piece *piece, const char *start, const char *end) {
    const dgc_input *text = job->reader->text;
    piece->reader = job->reader;
    piece->rules = job->rules;
    piece->at = start;
    piece->end = end;
    piece->final = text->at_end && end == text->data + text->size;
    piece->first_line = piece->lines = 0;
    piece->tally = (dgc_row_tally){0};
    piece->failed = false;
    dgc_batch_clear(&piece->batch);
}

static void cut_pieces(parser *job) {
    const dgc_input *text = job->reader->text;
    const char *at = text->data;
    const char *end = at + text->size;
    for (job->count = 0; at < end; job->count++) {
        bool last = job->count + 1 == job->capacity || end - at <= PIECE_BYTES;
        const char *stop = last ? end : next_line(at + PIECE_BYTES, end);
        aim(job, &job->pieces[job->count], at, stop);
        at = stop;
    }
}

static void accept_piece(const parser *job, const dgc_piece *piece) {
    dgc_input *text = job->reader->text;
    for (size_t kind = 0; kind < DGC_ROW_KINDS; kind++) {
        if (job->tally->count[kind] == 0) {
            job->tally->first_line[kind] = text->line + piece->tally.first_line[kind];
        }
        job->tally->count[kind] += piece->tally.count[kind];
    }
    dgc_input_consume(text, (size_t)(piece->at - text->data), piece->lines);
}

static bool parse_window(parser *job) {
    dgc_input *text = job->reader->text;
    cut_pieces(job);
#pragma omp parallel for schedule(dynamic) num_threads(job->count > 1 ? text->ctx->threads : 1)
    for (size_t i = 0; i < job->count; i++) {
        dgc_parse_piece(&job->pieces[i]);
    }
    dgc_batch *batches[MOST_PIECES];
    for (size_t i = 0; i < job->count; i++) {
        dgc_piece *piece = &job->pieces[i];
        if (piece->failed || (piece->at < piece->end && i + 1 < job->count)) {
            aim(job, piece, text->data, text->data + text->size);
            piece->first_line = text->line;
            dgc_parse_piece(piece);
            job->count = i + 1;
        }
        accept_piece(job, piece);
        batches[i] = &piece->batch;
    }
    return text->ctx->error.status == DGC_OK &&
           dgc_intake_commit(job->reader->intake, batches, job->count);
}

bool dgc_read_edge_rows(const dgc_reader *reader, const dgc_row_rules *rules,
                        dgc_row_tally *tally) {
    dgc_input *text = reader->text;
    *tally = (dgc_row_tally){0};
    size_t pieces = PIECES_A_THREAD * (size_t)reader->ctx->threads;
    pieces = reader->intake->budget ? PIECES_IN_BUDGET
             : pieces < MOST_PIECES ? pieces
                                    : MOST_PIECES;
    parser job = {reader, rules, tally, .capacity = pieces};
    job.pieces = dgc_alloc_zero(reader->ctx, pieces, sizeof *job.pieces);
    bool ok = job.pieces != NULL;
    while (ok && (text->size > 0 || !text->at_end)) {
        ok = dgc_input_fill(text, pieces * PIECE_BYTES);
        size_t before = text->size;
        ok = ok && parse_window(&job) && (text->size < before || dgc_input_widen(text));
    }
    for (size_t i = 0; job.pieces && i < pieces; i++) {
        dgc_batch_release(&job.pieces[i].batch);
        dgc_record_release(&job.pieces[i].record);
    }
    dgc_free(job.pieces);
    return ok;
}
