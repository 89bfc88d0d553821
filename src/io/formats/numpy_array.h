/* One array in NumPy's format (NEP 1). Its header is parsed, never evaluated, and an array of
 * objects is never unpickled. */
#ifndef DGC_IO_FORMATS_NUMPY_ARRAY_H
#define DGC_IO_FORMATS_NUMPY_ARRAY_H

#include "io/ingest/reader.h"

#define DGC_NUMPY_MAGIC "\223NUMPY"
#define DGC_MOST_DIMENSIONS 3

/* Zeroed, it is empty. Its owner frees `data.data`. */
typedef struct dgc_array {
    char type[24]; /* as NumPy spells it: <f8 */
    char kind;     /* b, i, u or f for numbers, S or U for text, else 0 */
    size_t item_size;
    bool is_big_endian;
    bool by_columns;
    size_t dimensions;
    uint64_t shape[DGC_MOST_DIMENSIONS]; /* 1 past the last dimension */
    uint64_t count;
    dgc_bytes data;
} dgc_array;

bool dgc_array_read_header(const dgc_reader *reader, dgc_array *array);

/* Replaces the data by the next `count` items. Memory is taken only as they arrive. */
bool dgc_array_read_items(const dgc_reader *reader, dgc_array *array, uint64_t count);

/* Fails unless the stream ends here, which also has its checksum verified. */
bool dgc_array_check_end(const dgc_reader *reader);

/* Fails unless the items are real numbers. */
bool dgc_array_require_numbers(const dgc_reader *reader, const dgc_array *array);

/* Where an item stands in the data. */
static inline uint64_t dgc_array_place(const dgc_array *array, uint64_t i, uint64_t j, uint64_t k) {
    const uint64_t *shape = array->shape;
    return array->by_columns ? i + shape[0] * (j + shape[1] * k)
                             : (i * shape[1] + j) * shape[2] + k;
}

double dgc_array_real(const dgc_array *array, uint64_t place);

/* Returns false for a fraction, or a number that is too large to be exact. */
bool dgc_array_integer(const dgc_array *array, uint64_t place, int64_t *value);

/* Sets the number of vertices from the sides of a matrix, which must be square. */
bool dgc_declare_square(const dgc_reader *reader, uint64_t rows, uint64_t columns);

/* Checks the weight of a matrix's entry, and adds it as an edge. */
bool dgc_add_entry(const dgc_reader *reader, uint64_t row, uint64_t column, double weight);

#endif
