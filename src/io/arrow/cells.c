#include "io/arrow/cells.h"

#include "io/lexical/number.h"

#include <math.h>
#include <stdlib.h>

/* "d:PRECISION,SCALE[,BITS]" */
static dgc_arrow_type decimal_type(const char *format) {
    const long most_scale = 76;
    const char *comma = strchr(format, ',');
    char *end = NULL;
    long scale = comma ? strtol(comma + 1, &end, 10) : 0;
    long bits = end && *end == ',' ? strtol(end + 1, NULL, 10) : 128;
    bool is_known = comma && scale >= -most_scale && scale <= most_scale &&
                    (bits == 32 || bits == 64 || bits == 128 || bits == 256);
    return is_known ? (dgc_arrow_type){DGC_ARROW_DECIMAL, (size_t)bits / 8, (int)scale, 0}
                    : (dgc_arrow_type){0};
}

static dgc_arrow_type plain_type(const char *format) {
    static const struct {
        const char *format;
        dgc_arrow_layout layout;
        size_t size;
    } types[] = {
        {"n", DGC_ARROW_NULLS, 0},       {"b", DGC_ARROW_BITS, 0},
        {"c", DGC_ARROW_SIGNED, 1},      {"C", DGC_ARROW_UNSIGNED, 1},
        {"s", DGC_ARROW_SIGNED, 2},      {"S", DGC_ARROW_UNSIGNED, 2},
        {"i", DGC_ARROW_SIGNED, 4},      {"I", DGC_ARROW_UNSIGNED, 4},
        {"l", DGC_ARROW_SIGNED, 8},      {"L", DGC_ARROW_UNSIGNED, 8},
        {"e", DGC_ARROW_FLOAT, 2},       {"f", DGC_ARROW_FLOAT, 4},
        {"g", DGC_ARROW_FLOAT, 8},       {"u", DGC_ARROW_TEXT, 4},
        {"U", DGC_ARROW_TEXT, 8},        {"z", DGC_ARROW_TEXT, 4},
        {"Z", DGC_ARROW_TEXT, 8},        {"vu", DGC_ARROW_TEXT_VIEW, 16},
        {"vz", DGC_ARROW_TEXT_VIEW, 16},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (strcmp(format, types[i].format) == 0) {
            return (dgc_arrow_type){.layout = types[i].layout, .size = types[i].size};
        }
    }
    return strncmp(format, "d:", 2) == 0 ? decimal_type(format) : (dgc_arrow_type){0};
}

dgc_arrow_type dgc_arrow_type_of(const struct ArrowSchema *schema) {
    dgc_arrow_type type = plain_type(schema->format);
    if (!schema->dictionary) {
        return type;
    }
    dgc_arrow_type values = plain_type(schema->dictionary->format);
    values.index_size = type.size;
    bool has_indices = type.layout == DGC_ARROW_SIGNED || type.layout == DGC_ARROW_UNSIGNED;
    return has_indices && !schema->dictionary->dictionary ? values : (dgc_arrow_type){0};
}

static bool has_buffers(const struct ArrowArray *array, int64_t count) {
    return array->offset >= 0 && array->n_buffers >= count &&
           (array->length == 0 || array->buffers[1]);
}

bool dgc_arrow_fits(dgc_arrow_type type, const struct ArrowArray *array, int64_t length) {
    if (type.layout == DGC_ARROW_OTHER || type.layout == DGC_ARROW_NULLS) {
        return true;
    }
    if (!array || array->length < length || (type.index_size > 0 && !has_buffers(array, 2))) {
        return false;
    }
    const struct ArrowArray *values = type.index_size > 0 ? array->dictionary : array;
    return values && has_buffers(values, type.layout >= DGC_ARROW_TEXT ? 3 : 2);
}

static bool bit_at(const uint8_t *bits, int64_t place) {
    return bits[place / 8] >> place % 8 & 1;
}

static bool is_null(const struct ArrowArray *array, int64_t place) {
    return array->null_count != 0 && array->buffers[0] && !bit_at(array->buffers[0], place);
}

/* Buffers need not be aligned. */
static uint64_t bits_at(const void *values, int64_t place, size_t size) {
    const char *at = (const char *)values + (size_t)place * size;
    union {
        uint16_t two;
        uint32_t four;
        uint64_t eight;
    } bits;
    switch (size) {
    case 1:
        return (uint8_t)*at;
    case 2:
        memcpy(&bits.two, at, 2);
        return bits.two;
    case 4:
        memcpy(&bits.four, at, 4);
        return bits.four;
    default:
        memcpy(&bits.eight, at, 8);
        return bits.eight;
    }
}

static dgc_cell real_cell(double value) {
    return (dgc_cell){.kind = isnan(value) ? DGC_CELL_MISSING : DGC_CELL_REAL, .real = value};
}

static dgc_cell unsigned_cell(uint64_t bits) {
    return (dgc_cell){.kind = bits > INT64_MAX ? DGC_CELL_LARGE : DGC_CELL_INTEGER, .large = bits};
}

/* A two's complement integer of one or more words, to be divided by a power of ten. */
static dgc_cell decimal_cell(const dgc_arrow_type *type, const void *values, int64_t place) {
    size_t size = type->size < 8 ? type->size : 8;
    int64_t words = (int64_t)(type->size / size);
    long double value = 0;
    uint64_t word = 0;
    for (int64_t i = 0; i < words; i++) {
        int64_t next = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? i : words - 1 - i;
        word = bits_at(values, place * words + next, size);
        value = i == 0 ? (long double)dgc_signed_of_bits(word, size) : value * 0x1p64L + word;
    }
    if (type->scale != 0 || value < -0x1p63L || value >= 0x1p64L) {
        return real_cell((double)(value / powl(10, type->scale)));
    }
    return value < 0
               ? (dgc_cell){.kind = DGC_CELL_INTEGER, .integer = dgc_signed_of_bits(word, size)}
               : unsigned_cell(word);
}

static dgc_cell text_cell(const char *buffer, uint64_t start, uint64_t length) {
    return (dgc_cell){.kind = DGC_CELL_TEXT,
                      .text = {.text = length ? buffer + start : "", .length = length}};
}

/* A view is a length and either up to 12 bytes, or a prefix, a buffer and a place in it. */
static dgc_cell view_cell(const struct ArrowArray *array, int64_t place) {
    const uint64_t longest_inline = 12;
    const char *view = (const char *)array->buffers[1] + 16 * place;
    uint64_t length = bits_at(view, 0, 4);
    if (length <= longest_inline) {
        return text_cell(view, 4, length);
    }
    int64_t buffer = (int64_t)bits_at(view, 2, 4);
    uint64_t start = bits_at(view, 3, 4);
    const void *sizes = array->buffers[array->n_buffers - 1];
    return buffer < array->n_buffers - 3 && start + length <= bits_at(sizes, buffer, 8)
               ? text_cell(array->buffers[2 + buffer], start, length)
               : (dgc_cell){.kind = DGC_CELL_OTHER};
}

static dgc_cell value_at(const dgc_arrow_type *type, const struct ArrowArray *array,
                         int64_t place) {
    const void *values = array->buffers[1];
    if (type->layout == DGC_ARROW_BITS) {
        return unsigned_cell(bit_at(values, place));
    }
    if (type->layout == DGC_ARROW_DECIMAL || type->layout == DGC_ARROW_TEXT_VIEW) {
        return type->layout == DGC_ARROW_DECIMAL ? decimal_cell(type, values, place)
                                                 : view_cell(array, place);
    }
    uint64_t bits = bits_at(values, place, type->size);
    switch (type->layout) {
    case DGC_ARROW_SIGNED:
        return (dgc_cell){.kind = DGC_CELL_INTEGER,
                          .integer = dgc_signed_of_bits(bits, type->size)};
    case DGC_ARROW_UNSIGNED:
        return unsigned_cell(bits);
    case DGC_ARROW_FLOAT:
        return real_cell(dgc_float_of_bits(bits, type->size));
    default: {
        uint64_t end = bits_at(values, place + 1, type->size);
        return end < bits ? (dgc_cell){.kind = DGC_CELL_OTHER}
                          : text_cell(array->buffers[2], bits, end - bits);
    }
    }
}

dgc_cell dgc_arrow_cell(const dgc_arrow_type *type, const struct ArrowArray *array, int64_t row) {
    if (type->layout == DGC_ARROW_OTHER || type->layout == DGC_ARROW_NULLS) {
        return (dgc_cell){.kind =
                              type->layout == DGC_ARROW_OTHER ? DGC_CELL_OTHER : DGC_CELL_MISSING};
    }
    int64_t place = array->offset + row;
    if (type->index_size > 0 && !is_null(array, place)) {
        uint64_t index = bits_at(array->buffers[1], place, type->index_size);
        array = array->dictionary;
        if (index >= (uint64_t)array->length) {
            return (dgc_cell){.kind = DGC_CELL_OTHER};
        }
        place = array->offset + (int64_t)index;
    }
    return is_null(array, place) ? (dgc_cell){.kind = DGC_CELL_MISSING}
                                 : value_at(type, array, place);
}
