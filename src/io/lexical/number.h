/* Decimal numbers to and from text, the same in every locale, and binary ones from their bits. */
#ifndef DGC_IO_LEXICAL_NUMBER_H
#define DGC_IO_LEXICAL_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum dgc_number_kind {
    DGC_NUMBER,
    DGC_NOT_A_NUMBER,
    DGC_NUMBER_NOT_FINITE, /* "nan", "inf", or beyond the range of a double at either end */
    DGC_NUMBER_AMBIGUOUS   /* such as 1,234 where the decimal mark is not known */
} dgc_number_kind;

/* With a `decimal` mark of '.' or ',', the other may group thousands. With 0, a point is decimal,
 * and so is a comma that cannot be grouping. Spaces and apostrophes may always group. */
dgc_number_kind dgc_parse_number(const char *text, size_t length, char decimal, double *value);

/* The decimal mark that this text proves, or 0. */
char dgc_decimal_mark_of(const char *text, size_t length);

/* Digits alone. A count past 10^18 comes back as that. */
bool dgc_parse_count(const char *text, size_t length, uint64_t *count);

typedef struct dgc_number_text {
    char text[40];
} dgc_number_text;

/* The fewest digits that read back as the same double, or as the same float. */
dgc_number_text dgc_format_double(double value);
dgc_number_text dgc_format_float(float value);

/* A two's complement integer of 1 to 8 bytes. */
static inline int64_t dgc_signed_of_bits(uint64_t bits, size_t size) {
    uint64_t sign = (uint64_t)1 << (8 * size - 1) % 64;
    return (int64_t)((bits ^ sign) - sign);
}

/* An IEEE 754 number of 2, 4 or 8 bytes. */
double dgc_float_of_bits(uint64_t bits, size_t size);

/* From here on, a float of so many bytes cannot tell an integer from the next. */
static inline double dgc_exact_bound(size_t size) {
    return size == 2 ? 0x1p11 : size == 4 ? 0x1p24 : 0x1p53;
}

#endif
