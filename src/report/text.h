/* Text that grows in memory. Once an addition has failed the later ones do nothing, so it is enough
 * to test dgc_text_close. While one is open, its thread prints numbers in the C locale. */
#ifndef DGC_REPORT_TEXT_H
#define DGC_REPORT_TEXT_H

#include "base/context.h"

#include <locale.h>

typedef struct dgc_text {
    dgc_context *ctx;
    char *bytes;
    size_t length;
    size_t capacity;
    bool ok;
    locale_t own_locale;
    locale_t callers_locale;
} dgc_text;

dgc_text dgc_text_open(dgc_context *ctx);

/* The text, to be freed with dgc_free; NULL if anything has failed in its context. */
char *dgc_text_close(dgc_text *text);

void dgc_add_bytes(dgc_text *text, const char *bytes, size_t size);
void dgc_add(dgc_text *text, const char *format, ...) DGC_PRINTF(2);

typedef enum dgc_syntax {
    DGC_SYNTAX_XML, /* element content or a quoted attribute, in HTML too */
    DGC_SYNTAX_DOT  /* inside a quoted string */
} dgc_syntax;

/* Adds a user's text so that it stays text: escaped, with U+FFFD for controls and broken UTF-8, and
 * cut to `most` characters with an ellipsis. Marks of direction, which would turn round what stands
 * beside them, and other invisible characters are spelled out. A character takes at most 8 bytes.
 */
void dgc_add_escaped(dgc_text *text, dgc_syntax syntax, const char *raw, size_t most);

/* A number for people: whole ones with commas between the thousands, others to four digits. */
typedef struct dgc_numeral {
    char text[32];
} dgc_numeral;

dgc_numeral dgc_numeral_of(double value);

#endif
