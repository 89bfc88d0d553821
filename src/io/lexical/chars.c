#include "io/lexical/chars.h"

#include <stdio.h>
#include <string.h>

bool dgc_starts_with(const char *text, size_t length, const char *word) {
    for (size_t i = 0; word[i]; i++) {
        if (i == length || dgc_lower(text[i]) != dgc_lower(word[i])) {
            return false;
        }
    }
    return true;
}

bool dgc_is_word(const char *text, size_t length, const char *word) {
    return dgc_starts_with(text, length, word) && length == strlen(word);
}

bool dgc_is_any_word(const char *text, size_t length, const char *const *words) {
    while (*words && !dgc_is_word(text, length, *words)) {
        words++;
    }
    return *words != NULL;
}

static bool ends_with(const char *text, size_t length, const char *word) {
    size_t size = strlen(word);
    return length >= size && dgc_is_word(text + length - size, size, word);
}

const char *dgc_compression_suffix(const char *path) {
    static const char *const suffixes[] = {".gz", ".bz2", ".xz", ".zst", ".zip"};
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        if (ends_with(path, strlen(path), suffixes[i])) {
            return suffixes[i] + 1;
        }
    }
    return NULL;
}

bool dgc_has_extension(const char *path, const char *extension) {
    const char *suffix = dgc_compression_suffix(path);
    return ends_with(path, strlen(path) - (suffix ? strlen(suffix) + 1 : 0), extension);
}

size_t dgc_utf8_length(const char *text, size_t size) {
    const unsigned char *bytes = (const unsigned char *)text;
    unsigned lead = bytes[0];
    if (lead < 0x80) {
        return 1;
    }
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || length > size) {
        return 0;
    }
    /* The second byte rules out overlong forms, surrogates and what lies past U+10FFFF. */
    unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf) {
        if (bytes[i] < low || bytes[i] > high) {
            return 0;
        }
    }
    return length;
}

enum {
    RUN = 64
};

static bool is_plain_run(const char *text) {
    unsigned char any = 0;
    for (size_t i = 0; i < RUN; i++) {
        any |= (unsigned char)text[i] | (unsigned char)(text[i] - 1);
    }
    return any < 0x80;
}

size_t dgc_utf8_fault(const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        size_t end = at + RUN < size ? at + RUN : size;
        if (end - at == RUN && is_plain_run(text + at)) {
            at = end;
        }
        while (at < end) {
            size_t length = text[at] ? dgc_utf8_length(text + at, size - at) : 0;
            if (length == 0) {
                return at;
            }
            at += length;
        }
    }
    return size;
}

bool dgc_is_unseen(const char *text, size_t length, unsigned long *code) {
    /* The joiners U+200C and U+200D are left out, since scripts and emoji are spelled with them. */
    static const unsigned long ranges[][2] = {
        {0, 0x1f},        {0x7f, 0x9f},     {0x61c, 0x61c},   {0x200b, 0x200b}, {0x200e, 0x200f},
        {0x2028, 0x202e}, {0x2060, 0x206f}, {0xfeff, 0xfeff}, {0xfff9, 0xfffb}, {0xe0000, 0xe007f},
    };
    *code = (unsigned char)text[0] & (length == 1 ? 0x7fU : 0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        *code = *code << 6 | ((unsigned char)text[i] & 0x3f);
    }
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (*code >= ranges[i][0] && *code <= ranges[i][1]) {
            return true;
        }
    }
    return false;
}

dgc_shown dgc_show(const char *text, size_t length) {
    dgc_shown shown = {"\""};
    size_t size = 1;
    size_t at = 0;
    while (at < length && size + sizeof "\\ue007f...\"" <= sizeof shown.text) {
        unsigned char byte = (unsigned char)text[at];
        size_t bytes = dgc_utf8_length(text + at, length - at);
        unsigned long code = 0;
        bool unseen = bytes > 0 && dgc_is_unseen(text + at, bytes, &code);
        if (bytes == 0 || (unseen && bytes == 1)) {
            size += (size_t)snprintf(shown.text + size, 5, byte == '\t' ? "\\t" : "\\x%02x", byte);
            at++;
        } else if (unseen) {
            size += (size_t)snprintf(shown.text + size, 8, "\\u%04lx", code & 0xfffff);
            at += bytes;
        } else {
            memcpy(shown.text + size, text + at, bytes);
            size += bytes;
            at += bytes;
        }
    }
    (void)snprintf(shown.text + size, sizeof shown.text - size, "%s\"", at < length ? "..." : "");
    return shown;
}

bool dgc_begins(const char *text, const char *word) {
    return dgc_starts_with(text, strlen(word), word);
}

const char *dgc_skip_comments(const char *at) {
    for (at += strspn(at, DGC_SPACE); *at == '#' || *at == '%'; at += strspn(at, DGC_SPACE)) {
        at += strcspn(at, "\r\n");
    }
    return at;
}
