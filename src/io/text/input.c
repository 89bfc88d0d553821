#include "io/text/input.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/team.h"
#include "io/lexical/chars.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    STEP = 1 << 16,
    LONGEST_CHARACTER = 4,
    SLACK = 16 /* always room for one more character */
};

typedef struct located {
    char text[sizeof((dgc_error){0}.message)];
} located;

__attribute__((format(printf, 3, 0))) static located locate(const dgc_input *text, uint64_t line,
                                                            const char *format, va_list arguments) {
    located result;
    const char *name = text->source ? dgc_source_locate(text->source, &line) : text->name;
    int size =
        line ? snprintf(result.text, sizeof result.text, "%.400s, line %" PRIu64 ": ", name, line)
             : snprintf(result.text, sizeof result.text, "%.400s: ", name);
    (void)vsnprintf(result.text + size, sizeof result.text - (size_t)size, format, arguments);
    return result;
}

bool dgc_input_fail(const dgc_input *text, uint64_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    dgc_fail(text->ctx, DGC_ERROR_INPUT, "%s", locate(text, line, format, arguments).text);
    va_end(arguments);
    return false;
}

void dgc_input_tell(const dgc_input *text, dgc_severity severity, uint64_t line, const char *format,
                    ...) {
    va_list arguments;
    va_start(arguments, format);
    dgc_tell(text->ctx, severity, "%s", locate(text, line, format, arguments).text);
    va_end(arguments);
}

uint64_t dgc_count_lines(const char *data, size_t size) {
    uint64_t lines = 0;
    for (size_t i = 0; i < size; i++) {
        lines += data[i] == '\n' || (data[i] == '\r' && data[i + 1] != '\n');
    }
    return lines;
}

static uint64_t last_line(dgc_input *text) {
    text->buffer[text->size] = '\0';
    return text->line + dgc_count_lines(text->buffer, text->size);
}

/* Reports an undecodable byte, which comes just after the window. */
static bool fail_decoding(dgc_input *text, char byte) {
    if (byte == 0) {
        return dgc_input_fail(text, last_line(text),
                              "there is a zero byte, so this is not text; if it is, give its "
                              "`text.encoding`");
    }
    return dgc_input_fail(text, last_line(text),
                          "the byte 0x%02x is not valid %s; name the file's encoding with "
                          "`text.encoding`, or save it as UTF-8",
                          (unsigned char)byte, text->encoding);
}

static bool start_converting(dgc_input *text, const char *encoding) {
    (void)snprintf(text->encoding, sizeof text->encoding, "%s", encoding);
    size_t length = strlen(encoding);
    if (dgc_is_word(encoding, length, "utf-8") || dgc_is_word(encoding, length, "utf8")) {
        return true;
    }
    text->converter = iconv_open("UTF-8", encoding);
    text->converting = (intptr_t)text->converter != -1;
    return text->converting ||
           dgc_input_fail(text, 0, "the encoding %s is not known", dgc_show(encoding, length).text);
}

static bool hold_raw(dgc_input *text, const char *bytes, size_t size) {
    if (size > text->raw_capacity || !text->raw) {
        dgc_free(text->raw);
        text->raw_capacity = size > STEP ? size : STEP;
        text->raw = dgc_alloc(text->ctx, text->raw_capacity, 1);
    }
    if (text->raw) {
        memcpy(text->raw, bytes, size);
        text->raw_size = size;
    }
    return text->raw != NULL;
}

static size_t character_start(const char *bytes, size_t at, size_t size) {
    for (size_t i = 1; at > 0 && at < size && i < LONGEST_CHARACTER; i++) {
        at += (bytes[at] & 0xc0) == 0x80;
    }
    return at < size ? at : size;
}

static bool is_ascii(const char *bytes, size_t size) {
    unsigned char any = 0;
    for (size_t i = 0; i < size; i++) {
        any |= (unsigned char)bytes[i];
    }
    return any < 0x80;
}

/* Returns where the bytes stop being UTF-8. */
static size_t validate(dgc_input *text, const char *bytes, size_t size) {
    size_t fault = size;
    size_t first_wide_piece = SIZE_MAX;
#pragma omp parallel for reduction(min                                                             \
                                   : fault, first_wide_piece)                                      \
    num_threads(dgc_threads_for(text->ctx, size / 8))
    for (size_t at = 0; at < size; at += STEP) {
        size_t begin = character_start(bytes, at, size);
        size_t end = character_start(bytes, at + STEP, size);
        size_t sound = dgc_utf8_fault(bytes + begin, end - begin);
        if (begin + sound < end && begin + sound < fault) {
            fault = begin + sound;
        }
        if (!text->saw_utf8 && begin < first_wide_piece && !is_ascii(bytes + begin, sound)) {
            first_wide_piece = begin;
        }
    }
    text->saw_utf8 = text->saw_utf8 || first_wide_piece < fault;
    return fault;
}

static bool read_utf8(dgc_input *text, size_t space) {
    char *tail = text->buffer + text->size;
    size_t held = text->raw_size;
    size_t got = 0;
    memcpy(tail, text->raw, held);
    if (!dgc_source_read(text->source, tail + held, space - held, &got)) {
        return false;
    }
    text->source_ended = held + got < space;
    size_t sound = validate(text, tail, held + got);
    size_t rest = held + got - sound;
    text->size += sound;
    if (!hold_raw(text, tail + sound, rest)) {
        return false;
    }
    if (rest == 0 || (rest < LONGEST_CHARACTER && !text->source_ended)) {
        return true;
    }
    if (text->stated || text->saw_utf8 || text->raw[0] == 0) {
        return fail_decoding(text, text->raw[0]);
    }
    dgc_input_tell(
        text, DGC_WARNING, last_line(text),
        "this is not UTF-8, so it is read as Windows-1252; `text.encoding` names another");
    return start_converting(text, "Windows-1252");
}

/* Finds a UTF-8 sequence in text that is being read as Windows-1252. Lead bytes that are common
 * letters there, such as É before a closing quote, do not count. */
static size_t find_utf8(const char *bytes, size_t size) {
    for (size_t at = 0; at < size; at++) {
        unsigned char lead = (unsigned char)bytes[at];
        if ((lead >= 0xe0 || (lead >= 0xc2 && lead <= 0xc5) || lead == 0xd0 || lead == 0xd1) &&
            dgc_utf8_length(bytes + at, size - at) > 0) {
            return at;
        }
    }
    return size;
}

static bool read_converted(dgc_input *text, size_t space) {
    size_t got = 0;
    size_t wanted = text->source_ended ? 0 : text->raw_capacity - text->raw_size;
    if (!dgc_source_read(text->source, text->raw + text->raw_size, wanted, &got)) {
        return false;
    }
    text->source_ended = text->source_ended || got < wanted;
    text->raw_size += got;
    size_t usable = text->stated ? text->raw_size : find_utf8(text->raw, text->raw_size);
    size_t left = usable;
    char *in = text->raw;
    char *tail = text->buffer + text->size;
    char *out = tail;
    int code = iconv(text->converter, &in, &left, &out, &space) == (size_t)-1 ? errno : 0;
    /* CP1258 and its kin hold back a letter until they know that no accent follows it. */
    if (text->source_ended && left == 0 && usable == text->raw_size) {
        text->flushed = iconv(text->converter, NULL, NULL, &out, &space) != (size_t)-1;
    }
    size_t sound = dgc_utf8_fault(tail, (size_t)(out - tail));
    text->size += sound;
    if (tail + sound < out) {
        return fail_decoding(text, tail[sound]);
    }
    if (code == EILSEQ || (code == EINVAL && text->source_ended)) {
        return fail_decoding(text, *in);
    }
    if (code == 0 && usable < text->raw_size) {
        return dgc_input_fail(text, last_line(text),
                              "this looks like UTF-8, but earlier text does not; name the file's "
                              "encoding with `text.encoding`, or save it as UTF-8");
    }
    text->raw_size -= usable - left;
    memmove(text->raw, in, text->raw_size);
    return true;
}

bool dgc_input_fill(dgc_input *text, size_t size) {
    if (text->size >= size || text->at_end) {
        return true;
    }
    char *old = text->buffer;
    size_t needed = size + SLACK + DGC_INPUT_PADDING;
    if (needed > text->capacity) {
        char *wider = dgc_alloc(text->ctx, needed, 1);
        if (!wider) {
            return false;
        }
        text->buffer = wider;
        text->capacity = needed;
    }
    text->data = memmove(text->buffer, text->data, text->size);
    if (old != text->buffer) {
        dgc_free(old);
    }
    bool ok = dgc_keep_going(text->ctx);
    while (ok && text->size < size && !text->at_end) {
        ok = (text->converting ? read_converted : read_utf8)(text, size + SLACK - text->size);
        text->at_end =
            text->source_ended && text->raw_size == 0 && (!text->converting || text->flushed);
    }
    memset(text->buffer + text->size, 0, DGC_INPUT_PADDING);
    return ok;
}

bool dgc_input_check_length(const dgc_input *text, size_t length) {
    return length <= DGC_MAX_LINE || dgc_input_fail(text, text->line, DGC_LINE_TOO_LONG);
}

bool dgc_input_widen(dgc_input *text) {
    const size_t widest = DGC_MAX_LINE + strlen("\r\n");
    if (text->size >= widest) {
        return dgc_input_check_length(text, text->size);
    }
    size_t wider = 2 * text->size + STEP;
    return dgc_input_fill(text, wider < widest - widest / 4 ? wider : widest);
}

bool dgc_input_measure(dgc_input *text, size_t skip, const char *stops, size_t *length) {
    for (*length = 0;;) {
        *length += strcspn(text->data + skip + *length, stops);
        if (skip + *length + 1 < text->size || text->at_end) {
            return dgc_input_check_length(text, *length);
        }
        if (!dgc_input_widen(text)) {
            return false;
        }
    }
}

static const char *marked_encoding(const char *head, size_t size) {
    static const struct {
        const char *encoding;
        const char *mark;
        size_t size;
    } marks[] = {
        {"UTF-8", "\xef\xbb\xbf", 3},    {"UTF-32LE", "\xff\xfe\0\0", 4},
        {"UTF-32BE", "\0\0\xfe\xff", 4}, {"UTF-16LE", "\xff\xfe", 2},
        {"UTF-16BE", "\xfe\xff", 2},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (size >= marks[i].size && memcmp(head, marks[i].mark, marks[i].size) == 0) {
            return marks[i].encoding;
        }
    }
    return NULL;
}

/* Without a mark, UTF-16 shows in the zeros that go with its line ends and other ASCII. */
static const char *unmarked_utf16(const char *head, size_t size) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += head[i] == 0;
    }
    /* Tables are mostly ASCII, so over a quarter of the units have a zero, nearly all on one side.
     */
    if (zeros[1] > size / 8 + 1 && zeros[0] <= zeros[1] / 16) {
        return "UTF-16LE";
    }
    return zeros[0] > size / 8 + 1 && zeros[1] <= zeros[0] / 16 ? "UTF-16BE" : NULL;
}

/* An XML declaration that can be read as ASCII is not in UTF-16, whatever it says. */
static const char *declared_encoding(const char *head, char *name, size_t size) {
    const char *end = strncmp(head, "<?xml", 5) == 0 ? strstr(head, "?>") : NULL;
    const char *at = end ? strstr(head, "encoding") : NULL;
    if (!at || at > end) {
        return NULL;
    }
    at += strlen("encoding");
    at += strspn(at, " \t=\"'");
    (void)snprintf(name, size, "%.*s", (int)strcspn(at, "\"'?/"), at);
    return !*name || dgc_starts_with(name, strlen(name), "utf-16") ? NULL : name;
}

bool dgc_input_skip_line(dgc_input *text) {
    size_t length = 0;
    if (!dgc_input_measure(text, 0, "\r\n", &length)) {
        return false;
    }
    length += text->data[length] == '\r' && text->data[length + 1] == '\n';
    dgc_input_consume(text, length < text->size ? length + 1 : length, 1);
    return true;
}

bool dgc_input_skip_space(dgc_input *text) {
    for (;;) {
        size_t length = strspn(text->data, DGC_SPACE);
        bool whole = length + DGC_INPUT_LOOK_AHEAD <= text->size || text->at_end;
        /* A CR at the window's end may be half of a CRLF. */
        length -= !whole && length == text->size && length > 0 && text->data[length - 1] == '\r';
        dgc_input_consume(text, length, dgc_count_lines(text->data, length));
        if (whole) {
            return true;
        }
        if (!dgc_input_fill(text, STEP)) {
            return false;
        }
    }
}

bool dgc_input_open(dgc_context *ctx, dgc_source *source, const dgc_text_options *options,
                    dgc_input *text) {
    *text = (dgc_input){
        .ctx = ctx, .name = dgc_source_name(source), .data = "", .line = 1, .source = source};
    size_t size = 0;
    const char *head = dgc_source_head(source, &size);
    char declared[sizeof text->encoding];
    const char *encoding = marked_encoding(head, size);
    encoding = encoding ? encoding : options->encoding;
    encoding = encoding ? encoding : unmarked_utf16(head, size);
    encoding = encoding ? encoding : declared_encoding(head, declared, sizeof declared);
    text->stated = encoding != NULL;
    if (!hold_raw(text, "", 0) || !start_converting(text, encoding ? encoding : "UTF-8") ||
        !dgc_input_fill(text, STEP)) {
        return false;
    }
    while (dgc_starts_with(text->data, text->size, "\xef\xbb\xbf")) {
        dgc_input_consume(text, 3, 0);
    }
    for (uint32_t i = 0; i < options->skip && (text->size > 0 || !text->at_end); i++) {
        if (!dgc_input_skip_line(text)) {
            return false;
        }
    }
    return options->skip == 0 || dgc_input_fill(text, STEP);
}

void dgc_input_close(dgc_input *text) {
    if (text->converting) {
        iconv_close(text->converter);
    }
    dgc_free(text->buffer);
    dgc_free(text->raw);
    *text = (dgc_input){0};
}
