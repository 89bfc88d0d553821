/* The values in a column of an Arrow table. */
#ifndef DGC_IO_ARROW_CELLS_H
#define DGC_IO_ARROW_CELLS_H

#include "io/arrow/abi.h"
#include "io/text/record.h"

typedef enum dgc_arrow_layout {
    DGC_ARROW_OTHER, /* a type that holds neither names nor numbers */
    DGC_ARROW_NULLS,
    DGC_ARROW_BITS,
    DGC_ARROW_SIGNED,
    DGC_ARROW_UNSIGNED,
    DGC_ARROW_FLOAT,
    DGC_ARROW_DECIMAL,
    DGC_ARROW_TEXT, /* with offsets of `size` bytes */
    DGC_ARROW_TEXT_VIEW
} dgc_arrow_layout;

typedef struct dgc_arrow_type {
    dgc_arrow_layout layout;
    size_t size;       /* of a value, in bytes */
    int scale;         /* a decimal's digits after the point */
    size_t index_size; /* if the column holds places in a dictionary of such values, else 0 */
} dgc_arrow_type;

dgc_arrow_type dgc_arrow_type_of(const struct ArrowSchema *schema);

/* Whether the array has the buffers of its type, and at least so many values. */
bool dgc_arrow_fits(dgc_arrow_type type, const struct ArrowArray *array, int64_t length);

typedef enum dgc_cell_kind {
    DGC_CELL_MISSING, /* null or NaN */
    DGC_CELL_INTEGER,
    DGC_CELL_LARGE, /* an integer above INT64_MAX */
    DGC_CELL_REAL,
    DGC_CELL_TEXT,
    DGC_CELL_OTHER
} dgc_cell_kind;

typedef struct dgc_cell {
    dgc_cell_kind kind;
    union {
        int64_t integer;
        uint64_t large;
        double real;
        dgc_field text; /* in the array; it may not be UTF-8 */
    };
} dgc_cell;

dgc_cell dgc_arrow_cell(const dgc_arrow_type *type, const struct ArrowArray *array, int64_t row);

#endif
