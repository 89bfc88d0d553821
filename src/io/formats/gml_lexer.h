/* The tokens of GML. */
#ifndef DGC_IO_FORMATS_GML_LEXER_H
#define DGC_IO_FORMATS_GML_LEXER_H

#include "io/text/record.h"

typedef enum dgc_gml_kind {
    DGC_GML_WORD,   /* a key or a number */
    DGC_GML_STRING, /* with its quotes taken off and its character references resolved */
    DGC_GML_OPEN,
    DGC_GML_CLOSE,
    DGC_GML_END
} dgc_gml_kind;

/* Zeroed, it is ready for use. Its owner frees `storage.data`. */
typedef struct dgc_gml_token {
    dgc_gml_kind kind;
    dgc_field field;
    uint64_t line;
    dgc_bytes storage;
} dgc_gml_token;

bool dgc_gml_next(dgc_input *text, dgc_gml_token *token);

#endif
