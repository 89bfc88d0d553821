#include "io/formats/numpy_array.h"

#include "io/lexical/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
    LONGEST_HEADER = 1 << 16,
    STEP = 1 << 20
};

static bool read_exactly(const dgc_reader *reader, void *bytes, size_t size) {
    size_t got = 0;
    return dgc_source_read(reader->text->source, bytes, size, &got) &&
           (got == size ||
            dgc_input_fail(reader->text, 0, "the NumPy array is cut off; fetch the file again"));
}

static uint64_t unsigned_at(const unsigned char *bytes, size_t size, bool is_big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++) {
        bits = bits << 8 | bytes[is_big_endian ? i : size - 1 - i];
    }
    return bits;
}

/* What follows a key of the header's dictionary, or an empty text. */
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static void parse_type(const char *at, dgc_array *array) {
    (void)snprintf(array->type, sizeof array->type, "%.*s", (int)strcspn(at, "'\""), at);
    const char *type = array->type;
    uint64_t size = 0;
    if (!type[0] || !strchr("<>|=", type[0]) || !type[1] ||
        !dgc_parse_count(type + 2, strlen(type + 2), &size) || size == 0 || size > DGC_MAX_NAME) {
        return;
    }
    bool is_word_size = size == 2 || size == 4 || size == 8;
    if (strchr("SU", type[1]) || (strchr("iuf", type[1]) && is_word_size) ||
        (strchr("biu", type[1]) && size == 1)) {
        array->kind = type[1];
        array->item_size = (size_t)size * (type[1] == 'U' ? 4 : 1);
        array->is_big_endian =
            type[0] == '>' || (type[0] == '=' && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    }
}

static bool parse_shape(const char *at, dgc_array *array) {
    const uint64_t most_items = (uint64_t)1 << 44;
    array->count = array->shape[0] = array->shape[1] = array->shape[2] = 1;
    if (*at++ != '(') {
        return false;
    }
    for (at += strspn(at, " "); *at != ')'; at += strspn(at, "L, ")) {
        size_t length = strspn(at, "0123456789");
        uint64_t side = 0;
        if (!dgc_parse_count(at, length, &side) || side > most_items ||
            (side > 0 && array->count > most_items / side)) {
            return false;
        }
        if (array->dimensions++ < DGC_MOST_DIMENSIONS) {
            array->shape[array->dimensions - 1] = side;
        }
        array->count *= side;
        at += length;
    }
    return true;
}

bool dgc_array_read_header(const dgc_reader *reader, dgc_array *array) {
    const size_t version_at = strlen(DGC_NUMPY_MAGIC);
    unsigned char start[12] = {0};
    if (!read_exactly(reader, start, version_at + 2)) {
        return false;
    }
    unsigned version = start[version_at];
    if (memcmp(start, DGC_NUMPY_MAGIC, version_at) != 0 || version < 1 || version > 3) {
        return dgc_input_fail(reader->text, 0, "this is not a NumPy array of version 1, 2 or 3");
    }
    size_t width = version == 1 ? 2 : 4;
    if (!read_exactly(reader, start, width)) {
        return false;
    }
    uint64_t size = unsigned_at(start, width, false);
    if (size >= LONGEST_HEADER) {
        return dgc_input_fail(reader->text, 0,
                              "the header of the NumPy array is longer than the limit of %d bytes",
                              LONGEST_HEADER - 1);
    }
    char *header = dgc_alloc_zero(reader->ctx, size + 1, 1);
    bool ok = header && read_exactly(reader, header, size);
    if (ok) {
        const char *order = value_of(header, "fortran_order");
        parse_type(value_of(header, "descr"), array);
        array->by_columns = dgc_begins(order, "True");
        ok = (parse_shape(value_of(header, "'shape"), array) &&
              (array->by_columns || dgc_begins(order, "False"))) ||
             dgc_input_fail(reader->text, 0, "the header of the NumPy array is damaged: %s",
                            dgc_show(header, strlen(header)).text);
    }
    dgc_free(header);
    return ok;
}

bool dgc_array_read_items(const dgc_reader *reader, dgc_array *array, uint64_t count) {
    dgc_bytes *data = &array->data;
    uint64_t size = count * array->item_size;
    bool ok = true;
    for (data->size = 0; ok && data->size < size;) {
        size_t part = size - data->size < STEP ? size - data->size : STEP;
        ok = dgc_keep_going(reader->ctx) &&
             dgc_check_read_budget(reader->collector, 3 * (uint64_t)data->size, "an array") &&
             dgc_grow(reader->ctx, &data->data, &data->capacity, data->size + part, 1) &&
             read_exactly(reader, data->data + data->size, part);
        data->size += part;
    }
    return ok;
}

bool dgc_array_check_end(const dgc_reader *reader) {
    char byte = 0;
    size_t got = 0;
    return dgc_source_read(reader->text->source, &byte, 1, &got) &&
           (got == 0 || dgc_input_fail(reader->text, 0,
                                       "more bytes follow the NumPy array; keep one to a file"));
}

bool dgc_array_require_numbers(const dgc_reader *reader, const dgc_array *array) {
    if (strchr(array->type, 'O')) {
        return dgc_input_fail(reader->text, 0,
                              "the array holds pickled Python objects, which are never loaded; "
                              "save a sparse matrix with scipy.sparse.save_npz");
    }
    return (array->kind && strchr("biuf", array->kind)) ||
           dgc_input_fail(reader->text, 0,
                          "the array's type is %s; a graph needs booleans, integers, or real "
                          "numbers of up to 64 bits",
                          array->type[0] == '[' ? "a record"
                                                : dgc_show_field(dgc_field_of(array->type)).text);
}

static uint64_t bits_at(const dgc_array *array, uint64_t place) {
    return unsigned_at((const unsigned char *)array->data.data + place * array->item_size,
                       array->item_size, array->is_big_endian);
}

double dgc_array_real(const dgc_array *array, uint64_t place) {
    uint64_t bits = bits_at(array, place);
    return array->kind == 'f'   ? dgc_float_of_bits(bits, array->item_size)
           : array->kind == 'i' ? (double)dgc_signed_of_bits(bits, array->item_size)
           : array->kind == 'b' ? bits != 0
                                : (double)bits;
}

bool dgc_array_integer(const dgc_array *array, uint64_t place, int64_t *value) {
    uint64_t bits = bits_at(array, place);
    if (array->kind != 'f') {
        *value = array->kind == 'i' ? dgc_signed_of_bits(bits, array->item_size) : (int64_t)bits;
        return array->kind == 'i' || bits <= INT64_MAX;
    }
    double real = dgc_float_of_bits(bits, array->item_size);
    bool is_exact = fabs(real) < dgc_exact_bound(array->item_size) && real == floor(real);
    *value = is_exact ? (int64_t)real : 0;
    return is_exact;
}

bool dgc_declare_square(const dgc_reader *reader, uint64_t rows, uint64_t columns) {
    char side[24];
    (void)snprintf(side, sizeof side, "%" PRIu64, rows);
    return (rows != columns || dgc_reader_declare_vertices(reader, 0, dgc_field_of(side))) &&
           ((rows == columns && reader->graph->vertices == rows) ||
            dgc_input_fail(reader->text, 0,
                           "an adjacency matrix is square, but this one is %" PRIu64 " by %" PRIu64,
                           rows, columns));
}

bool dgc_add_entry(const dgc_reader *reader, uint64_t row, uint64_t column, double weight) {
    return dgc_reader_check_weight(reader, "the matrix's row", row, &weight) &&
           dgc_reader_add(reader, (uint32_t)row, (uint32_t)column, weight, true);
}
