/* A window that moves over a source's text, which it has turned into valid UTF-8 with no zeros. */
#ifndef DGC_IO_TEXT_INPUT_H
#define DGC_IO_TEXT_INPUT_H

#include "digraphclust/graph.h"
#include "io/stream/source.h"

#include <iconv.h>

/* The zeros that follow the window, so that a parser may look ahead. */
#define DGC_INPUT_PADDING 32
/* The longest line or token, in bytes. */
#define DGC_MAX_LINE (64 << 20)
#define DGC_LINE_TOO_LONG "the line, or a quote that opens on it, runs past the limit of 64 MiB"
/* The bytes that dgc_input_skip_space leaves in the window, unless the text ends sooner. */
#define DGC_INPUT_LOOK_AHEAD 4

typedef struct dgc_input {
    dgc_context *ctx;
    const char *name; /* for messages */
    const char *data; /* what has been read and not yet consumed */
    size_t size;
    uint64_t line; /* of data[0], from 1 */
    bool at_end;   /* nothing follows the window */
    char encoding[48];

    /* The rest is the decoder's. */
    dgc_source *source;
    char *buffer;
    size_t capacity;
    char *raw; /* bytes that wait to be decoded */
    size_t raw_size;
    size_t raw_capacity;
    bool source_ended;
    bool converting;
    bool flushed;  /* the converter holds nothing back */
    bool stated;   /* by an option, a byte-order mark or a declaration */
    bool saw_utf8; /* a character beyond ASCII */
    iconv_t converter;
} dgc_input;

/* Reads the start, and passes over `options->skip` lines. Close it also after a failure. */
bool dgc_input_open(dgc_context *ctx, dgc_source *source, const dgc_text_options *options,
                    dgc_input *text);
void dgc_input_close(dgc_input *text);

/* Only for messages about data that is not text. `source` may be NULL. */
static inline dgc_input dgc_input_without_text(dgc_context *ctx, const char *name,
                                               dgc_source *source) {
    return (dgc_input){.ctx = ctx, .name = name, .data = "", .at_end = true, .source = source};
}

/* Widens the window to at least `size` bytes, or to the end. This moves the data. */
bool dgc_input_fill(dgc_input *text, size_t size);

/* Widens the window for a line or token that does not end in it, up to DGC_MAX_LINE. */
bool dgc_input_widen(dgc_input *text);

/* Fails if a line or token is longer than DGC_MAX_LINE. */
bool dgc_input_check_length(const dgc_input *text, size_t length);

/* Measures the text from `skip` up to the first of `stops`. It widens the window until that holds
 * the character after the stop too, or the end of the file. */
bool dgc_input_measure(dgc_input *text, size_t skip, const char *stops, size_t *length);

bool dgc_input_skip_line(dgc_input *text);

/* Consumes blanks and line ends. */
bool dgc_input_skip_space(dgc_input *text);

/* Moves the window's start past `size` bytes, which hold so many line ends. */
static inline void dgc_input_consume(dgc_input *text, size_t size, uint64_t lines) {
    text->data += size;
    text->size -= size;
    text->line += lines;
}

/* LF, CR and CRLF are one each. It looks at the byte after the last. */
uint64_t dgc_count_lines(const char *data, size_t size);

/* Fails with DGC_ERROR_INPUT and "NAME, line LINE: ...". Line 0 is left out. */
bool dgc_input_fail(const dgc_input *text, uint64_t line, const char *format, ...) DGC_PRINTF(3);

/* The same, for the monitor. */
void dgc_input_tell(const dgc_input *text, dgc_severity severity, uint64_t line, const char *format,
                    ...) DGC_PRINTF(4);

#endif
