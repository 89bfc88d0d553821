/* The tokens of Graphviz's DOT. */
#ifndef DGC_IO_FORMATS_DOT_LEXER_H
#define DGC_IO_FORMATS_DOT_LEXER_H

#include "io/text/record.h"

/* A punctuation mark's kind is that character. */
enum {
    DGC_DOT_END = 0,
    DGC_DOT_WORD = 'w',   /* a keyword, a name or a number */
    DGC_DOT_STRING = 's', /* without its quotes, and joined to those that + adds to it */
    DGC_DOT_HTML = 'h',   /* without its outer brackets */
    DGC_DOT_ARROW = '>',
    DGC_DOT_DASHES = '-'
};

/* Zeroed, it is ready for use. Its owner frees `storage.data`. */
typedef struct dgc_dot_token {
    char kind;
    dgc_field field;
    uint64_t line;
    dgc_bytes storage;
} dgc_dot_token;

bool dgc_dot_next(dgc_input *text, dgc_dot_token *token);

#endif
