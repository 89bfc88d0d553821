/* One row of a table, split into fields. */
#ifndef DGC_IO_TEXT_RECORD_H
#define DGC_IO_TEXT_RECORD_H

#include "base/grow.h"
#include "io/lexical/chars.h"
#include "io/text/input.h"

/* A field takes 24 bytes however short it is, so their number is bounded. A dense matrix of this
 * width would take two terabytes. */
#define DGC_MAX_FIELDS (1 << 20)

typedef struct dgc_dialect {
    char separator;       /* ' ' stands for any run of blanks */
    const char *comments; /* the characters that start a comment line */
    bool marked_names;    /* "#a b" is a row, though "# a b" is still a comment */
    bool edge_tails;      /* from the third field on, "{...}" is one field and "#" ends the line */
    bool in_pieces;       /* a row may have any number of fields, and comes some thousands a time */
} dgc_dialect;

typedef struct dgc_field {
    const char *text;
    size_t length;
    bool quoted;
    char escape; /* what stands before a quote inside it, until that is undone */
} dgc_field;

typedef enum dgc_record_kind {
    DGC_RECORD_FIELDS,
    DGC_RECORD_EMPTY,      /* one line or several */
    DGC_RECORD_COMMENT,    /* split too, if no blank follows the mark */
    DGC_RECORD_UNFINISHED, /* it needs more text */
    DGC_RECORD_BAD_QUOTE,
    DGC_RECORD_TOO_WIDE,
    DGC_RECORD_TOO_LONG,
    DGC_RECORD_NONE /* the text has ended */
} dgc_record_kind;

/* Zeroed, it is ready for use. Its texts last until it is used again or the window moves. */
typedef struct dgc_record {
    dgc_record_kind kind;
    const char *start;
    size_t length;    /* without the line end */
    size_t size;      /* with it */
    uint64_t lines;   /* the line ends in `size` */
    uint64_t line;    /* where it starts, if the reader knows */
    size_t count;     /* of fields, without the empty ones at the end */
    size_t width;     /* with them */
    const char *rest; /* where the next piece of the row starts, or NULL */
    bool continues;   /* it is a piece other than the first */
    dgc_field *fields;
    size_t capacity;
    dgc_bytes unescaped;
} dgc_record;

/* Splits the record that starts at `at`. `final` says that nothing follows `end`. Fields lose the
 * blanks around them, their quotes, and a spreadsheet's guard against formulas. Fails only for
 * lack of memory. */
bool dgc_split(dgc_context *ctx, const dgc_dialect *dialect, const char *at, const char *end,
               bool final, dgc_record *record);

/* Consumes the text up to and including the next record with fields, or ends with DGC_RECORD_NONE.
 * The pieces of a row come as records that follow each other. */
bool dgc_next_record(dgc_input *text, const dgc_dialect *dialect, dgc_record *record);

static inline bool dgc_is_malformed(const dgc_record *record) {
    return record->kind > DGC_RECORD_UNFINISHED && record->kind < DGC_RECORD_NONE;
}

/* Says what is wrong with a malformed record. */
bool dgc_fail_record(const dgc_input *text, uint64_t line, const dgc_record *record);

void dgc_record_release(dgc_record *record);

/* An empty field past the last. */
static inline dgc_field dgc_field_at(const dgc_record *record, size_t index) {
    return index < record->count ? record->fields[index] : (dgc_field){.text = ""};
}

static inline bool dgc_field_is(dgc_field field, const char *word) {
    return dgc_is_word(field.text, field.length, word);
}

static inline dgc_field dgc_field_of(const char *text) {
    return (dgc_field){.text = text ? text : "", .length = text ? strlen(text) : 0};
}

/* For a list of words that ends in NULL, which DGC_WORDS makes. */
static inline bool dgc_field_is_any(dgc_field field, const char *const *words) {
    return dgc_is_any_word(field.text, field.length, words);
}

#define DGC_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline bool dgc_fields_equal(dgc_field a, dgc_field b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static inline dgc_shown dgc_show_field(dgc_field field) {
    return dgc_show(field.text, field.length);
}

static inline dgc_shown dgc_show_record(const dgc_record *record) {
    return dgc_show(record->start, record->length);
}

/* Whether a spreadsheet would take this for a formula, or this is such a text after apostrophes.
 * In CSV it gets one more apostrophe in front. */
bool dgc_needs_guard(const char *text, size_t length);

/* The field with this name, or for a number from 1 that one; SIZE_MAX if there is none. `header`
 * may be NULL. */
size_t dgc_find_column(const dgc_record *header, const char *name, size_t length);

/* "tabs", "commas"... */
dgc_shown dgc_separator_name(char separator);

#endif
