#include "report/text.h"

#include "base/memory.h"
#include "io/lexical/chars.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool reserve(dgc_text *text, size_t size) {
    if (text->ok && text->length + size >= text->capacity) {
        size_t capacity = 2 * (text->length + size) + 1024;
        char *bytes = dgc_resize(text->ctx, text->bytes, capacity, 1);
        text->ok = bytes != NULL;
        if (bytes) {
            text->bytes = bytes;
            text->capacity = capacity;
        }
    }
    return text->ok;
}

dgc_text dgc_text_open(dgc_context *ctx) {
    dgc_text text = {.ctx = ctx, .own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (text.own_locale) {
        text.callers_locale = uselocale(text.own_locale);
        text.ok = true;
    } else {
        dgc_fail(ctx, DGC_ERROR_MEMORY, "out of memory: could not get the C locale");
    }
    dgc_add_bytes(&text, "", 0);
    return text;
}

char *dgc_text_close(dgc_text *text) {
    if (text->own_locale) {
        uselocale(text->callers_locale);
        freelocale(text->own_locale);
    }
    if (text->ctx->error.status != DGC_OK) {
        dgc_free(text->bytes);
        return NULL;
    }
    return text->bytes;
}

void dgc_add_bytes(dgc_text *text, const char *bytes, size_t size) {
    if (reserve(text, size)) {
        memcpy(text->bytes + text->length, bytes, size);
        text->length += size;
        text->bytes[text->length] = '\0';
    }
}

void dgc_add(dgc_text *text, const char *format, ...) {
    for (size_t size = 0; reserve(text, size);) {
        size_t room = text->capacity - text->length;
        va_list arguments;
        va_start(arguments, format);
        int needed = vsnprintf(text->bytes + text->length, room, format, arguments);
        va_end(arguments);
        size = needed > 0 ? (size_t)needed : 0;
        if (size < room) {
            text->length += size;
            return;
        }
    }
}

/* The bytes of the character at `at`, or 0 if it is broken, a control, or barred from XML. */
static size_t printable_length(const char *at) {
    const unsigned char *bytes = (const unsigned char *)at;
    size_t length = dgc_utf8_length(at, strnlen(at, 4));
    bool control = bytes[0] < 0x20 || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0);
    bool barred = length == 3 && bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe;
    return control || barred ? 0 : length;
}

static const char *escape_of(char c, dgc_syntax syntax) {
    bool xml = syntax == DGC_SYNTAX_XML;
    switch (c) {
    case '&': /* Graphviz reads entities too */
        return "&amp;";
    case '"':
        return xml ? "&quot;" : "\\\"";
    case '\\':
        return xml ? NULL : "\\\\";
    case '<':
        return xml ? "&lt;" : NULL;
    case '>':
        return xml ? "&gt;" : NULL;
    case '\t':
    case '\n':
    case '\r':
        return " ";
    default:
        return NULL;
    }
}

void dgc_add_escaped(dgc_text *text, dgc_syntax syntax, const char *raw, size_t most) {
    for (size_t shown = 1; *raw; shown++) {
        size_t length = printable_length(raw);
        const char *escape = escape_of(*raw, syntax);
        const char *next = raw + (length > 0 ? length : 1);
        if (shown == most && *next) {
            dgc_add(text, "…");
            return;
        }
        unsigned long code = 0;
        if (escape || length == 0) {
            dgc_add(text, "%s", escape ? escape : "\xef\xbf\xbd");
        } else if (dgc_is_unseen(raw, length, &code)) {
            dgc_add(text, "%su%04lx", syntax == DGC_SYNTAX_DOT ? "\\\\" : "\\", code);
        } else {
            dgc_add_bytes(text, raw, length);
        }
        raw = next;
    }
}

dgc_numeral dgc_numeral_of(double value) {
    dgc_numeral numeral = {""};
    double size = fabs(value);
    if (!(size < 1e15) || (size < 1000 && size != floor(size))) {
        (void)snprintf(numeral.text, sizeof numeral.text, "%.4g", value);
        return numeral;
    }
    char digits[20];
    int length = snprintf(digits, sizeof digits, "%.0f", size);
    char *out = numeral.text;
    if (value < 0) {
        *out++ = '-';
    }
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *out++ = ',';
        }
        *out++ = digits[i];
    }
    return numeral;
}
