#include "io/formats/gml_lexer.h"

#include <stdlib.h>

static bool skip_space(dgc_input *text) {
    bool ok = dgc_input_skip_space(text);
    while (ok && text->data[0] == '#') {
        ok = dgc_input_skip_line(text) && dgc_input_skip_space(text);
    }
    return ok;
}

static size_t encode(unsigned long code, char *bytes) {
    static const unsigned leads[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    bytes[0] = (char)(leads[more] | code >> 6 * more);
    for (size_t i = 1; i <= more; i++) {
        bytes[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3f));
    }
    return more + 1;
}

/* The character that a reference such as &amp; or &#233; stands for, or 0. */
static unsigned long resolve(const char *at, const char **next) {
    static const char *const entities[] = {"&amp;", "&quot;", "&lt;", "&gt;", "&apos;"};
    static const unsigned char meanings[] = "&\"<>'";
    for (size_t i = 0; i < sizeof entities / sizeof *entities; i++) {
        size_t length = strlen(entities[i]);
        if (strncmp(at, entities[i], length) == 0) {
            *next = at + length;
            return meanings[i];
        }
    }
    bool hex = at[1] == '#' && at[2] == 'x';
    if (at[1] != '#' || !(hex || dgc_is_digit(at[2]))) {
        return 0;
    }
    char *end = NULL;
    unsigned long code = strtoul(at + 2 + hex, &end, hex ? 16 : 10);
    *next = end + 1;
    return *end == ';' && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? code : 0;
}

/* Replaces character references in place, since no character is longer than its reference. */
static void resolve_references(dgc_bytes *string) {
    char *out = string->data;
    for (const char *at = string->data; *at;) {
        const char *next = NULL;
        unsigned long code = *at == '&' ? resolve(at, &next) : 0;
        if (code) {
            out += encode(code, out);
            at = next;
        } else {
            *out++ = *at++;
        }
    }
    string->size = (size_t)(out - string->data);
}

bool dgc_gml_next(dgc_input *text, dgc_gml_token *token) {
    if (!skip_space(text)) {
        return false;
    }
    char c = text->data[0];
    size_t quote = c == '"';
    size_t length = c == '[' || c == ']';
    token->line = text->line;
    token->kind = c == 0     ? DGC_GML_END
                  : c == '[' ? DGC_GML_OPEN
                  : c == ']' ? DGC_GML_CLOSE
                  : quote    ? DGC_GML_STRING
                             : DGC_GML_WORD;
    if (length == 0 && !dgc_input_measure(text, quote, quote ? "\"" : " \t\r\n[]\"", &length)) {
        return false;
    }
    if (quote && length + 1 == text->size) {
        return dgc_input_fail(text, text->line, "the string %s is never closed",
                              dgc_show(text->data + 1, length).text);
    }
    token->storage.size = 0;
    if (!dgc_bytes_append(text->ctx, &token->storage, text->data + quote, length)) {
        return false;
    }
    if (quote) {
        resolve_references(&token->storage);
    }
    token->field = (dgc_field){.text = token->storage.data, .length = token->storage.size};
    dgc_input_consume(text, length + 2 * quote,
                      quote ? dgc_count_lines(text->data + 1, length) : 0);
    return true;
}
