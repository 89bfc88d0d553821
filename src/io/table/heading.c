#include "io/table/heading.h"

static bool is_upper(char c) {
    return c != dgc_lower(c);
}

static bool is_lower(char c) {
    return dgc_is_letter(c) && !is_upper(c);
}

static bool is_word_character(char c) {
    return dgc_is_letter(c) || dgc_is_digit(c) || c & 0x80;
}

/* As before the capitals and the digit of bodyId, PULocation and gene1. */
static bool starts_word(dgc_field field, size_t at) {
    if (at == 0 || !is_word_character(field.text[at - 1])) {
        return true;
    }
    char before = field.text[at - 1];
    char c = field.text[at];
    bool lower_follows = at + 1 < field.length && is_lower(field.text[at + 1]);
    return dgc_is_digit(before) != dgc_is_digit(c) ||
           (is_upper(c) && (is_lower(before) || (is_upper(before) && lower_follows)));
}

dgc_heading dgc_heading_of(dgc_field field) {
    const size_t longest_field = 256;
    dgc_heading heading = {0};
    uint8_t length = 0;
    for (size_t i = 0; i < field.length && field.text[i] != '(' && field.text[i] != '['; i++) {
        bool is_kept = is_word_character(field.text[i]);
        bool is_first = is_kept && starts_word(field, i);
        if (i == longest_field || (is_kept && length + 1 == sizeof heading.text) ||
            (is_first && heading.words == DGC_MOST_HEADING_WORDS)) {
            return (dgc_heading){0};
        }
        heading.has_blank = heading.has_blank || field.text[i] == ' ';
        heading.words += is_first;
        if (is_kept) {
            heading.text[length++] = dgc_lower(field.text[i]);
            heading.starts[heading.words] = length;
        }
    }
    return heading;
}

size_t dgc_heading_count(const dgc_heading *heading, const char *const *words) {
    size_t count = 0;
    for (size_t i = 0; i < heading->words; i++) {
        count += dgc_field_is_any(dgc_heading_word(heading, i), words);
    }
    return count;
}

dgc_heading dgc_heading_without(const dgc_heading *heading, size_t index) {
    dgc_heading rest = {.has_blank = heading->has_blank};
    for (size_t i = 0; i < heading->words; i++) {
        if (i != index) {
            dgc_field word = dgc_heading_word(heading, i);
            memcpy(rest.text + rest.starts[rest.words], word.text, word.length);
            rest.starts[rest.words + 1] = (uint8_t)(rest.starts[rest.words] + word.length);
            rest.words++;
        }
    }
    return rest;
}
