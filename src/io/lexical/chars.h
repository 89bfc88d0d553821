/* Small things to do with characters, the same in every locale. */
#ifndef DGC_IO_LEXICAL_CHARS_H
#define DGC_IO_LEXICAL_CHARS_H

#include <stdbool.h>
#include <stddef.h>

#define DGC_SPACE " \t\r\n"
#define DGC_NO_BREAK_SPACE "\xc2\xa0"

static inline bool dgc_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool dgc_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool dgc_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static inline char dgc_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool dgc_is_letter(char c) {
    return dgc_lower(c) >= 'a' && dgc_lower(c) <= 'z';
}

/* These ignore the case of ASCII letters. */
bool dgc_starts_with(const char *text, size_t length, const char *word);
bool dgc_is_word(const char *text, size_t length, const char *word);
bool dgc_begins(const char *text, const char *word); /* for a text that ends in a zero */

/* For a list that ends in NULL. */
bool dgc_is_any_word(const char *text, size_t length, const char *const *words);

/* Passes white space, and lines that begin with # or %. */
const char *dgc_skip_comments(const char *at);

/* The compression that a file's name asks for, as "gz", "bz2", "xz", "zst" or "zip", or NULL. */
const char *dgc_compression_suffix(const char *path);

/* Whether the name, less any such suffix, ends in `extension` (".csv"). */
bool dgc_has_extension(const char *path, const char *extension);

/* The length of the UTF-8 character that starts a text, or 0 if it is malformed or cut off. */
size_t dgc_utf8_length(const char *text, size_t size);

/* Where a text first has a zero or is not UTF-8, or `size`. */
size_t dgc_utf8_fault(const char *text, size_t size);

/* Whether a terminal or a browser would obey the character of `length` bytes at `text`, or hide it:
 * a control, a mark of direction such as U+202E, or another invisible one. If so, sets `*code`. */
bool dgc_is_unseen(const char *text, size_t length, unsigned long *code);

typedef struct dgc_shown {
    char text[96];
} dgc_shown;

/* A value for a message: in quotes, cut short, and with nothing that a terminal would obey. */
dgc_shown dgc_show(const char *text, size_t length);

#endif
