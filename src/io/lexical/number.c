#include "io/lexical/number.h"

#include "io/lexical/chars.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DIGITS = 800, /* enough to round any double rightly */
    EXACT_DIGITS = 19, /* fit 64 bits */
    EXACT_POWER = 22,  /* of ten in a double */
    MOST_EXPONENT = 1000000
};

/* The integer `digits`, without leading zeros, times ten to the `exponent`. */
typedef struct decimal_number {
    size_t count;
    long exponent;
    uint64_t integer; /* if there are at most EXACT_DIGITS */
    char digits[MOST_DIGITS + 24];
} decimal_number;

static const char *take_digits(const char *at, const char *end, decimal_number *number) {
    for (; at < end && dgc_is_digit(*at); at++) {
        if (number->count == MOST_DIGITS) {
            number->exponent++;
        } else if (number->count > 0 || *at != '0') {
            number->digits[number->count++] = *at;
            number->integer = 10 * number->integer + (uint64_t)(*at - '0');
        }
    }
    return at;
}

static size_t grouping_length(const char *at, const char *end, char decimal) {
    static const char *const marks[] = {" ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x99"};
    if (at == end || *at == decimal) {
        return 0;
    }
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (dgc_starts_with(at, (size_t)(end - at), marks[i])) {
            return strlen(marks[i]);
        }
    }
    return *at == '.' || *at == ',';
}

/* Takes the digits before the decimal mark. NULL if they are wrongly grouped. */
static const char *take_whole(const char *start, const char *end, char decimal,
                              decimal_number *number) {
    const char *at = take_digits(start, end, number);
    bool may_group = at > start && at - start <= 3 && *start != '0';
    for (size_t mark; may_group && (mark = grouping_length(at, end, decimal)) > 0;) {
        const char *group = at + mark;
        at = take_digits(group, end, number);
        if (at - group != 3) {
            return NULL;
        }
    }
    return at;
}

static const char *take_sign(const char *at, const char *end, bool *negative) {
    if (dgc_starts_with(at, (size_t)(end - at), "\xe2\x88\x92")) {
        *negative = true;
        return at + 3;
    }
    *negative = at < end && *at == '-';
    return at + (at < end && (*at == '-' || *at == '+'));
}

static bool take_exponent(const char *at, const char *end, decimal_number *number) {
    if (at == end) {
        return true;
    }
    bool negative = false;
    uint64_t size = 0;
    if (dgc_lower(*at) != 'e' && *at != 'D') {
        return false;
    }
    at = take_sign(at + 1, end, &negative);
    if (!dgc_parse_count(at, (size_t)(end - at), &size)) {
        return false;
    }
    number->exponent += (negative ? -1 : 1) * (long)(size < MOST_EXPONENT ? size : MOST_EXPONENT);
    return true;
}

/* Clinger's fast path (1990): one multiplication or division of exact operands rounds correctly. In
 * extended precision it rounds twice, which is harmless unless the first result lies midway between
 * two doubles. */
static bool convert_quickly(const decimal_number *number, double *value) {
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count > EXACT_DIGITS || labs(number->exponent) > EXACT_POWER) {
        return false;
    }
    double power = powers[labs(number->exponent)];
    if (number->integer >> DBL_MANT_DIG == 0) {
        double integer = (double)number->integer;
        *value = number->exponent < 0 ? integer / power : integer * power;
        return true;
    }
    long double integer = number->integer;
    long double wide = number->exponent < 0 ? integer / power : integer * power;
    *value = (double)wide;
    long double mirrored = wide + (wide - *value);
    return LDBL_MANT_DIG == 64 && (wide == *value || (double)mirrored != mirrored);
}

static double convert(decimal_number *number) {
    double value = 0;
    if (number->count == 0 || convert_quickly(number, &value)) {
        return value;
    }
    /* With no decimal point in it, the locale does not matter. */
    (void)snprintf(number->digits + number->count, sizeof number->digits - number->count, "e%ld",
                   number->exponent);
    return strtod(number->digits, NULL);
}

static dgc_number_kind parse_with(const char *text, size_t length, char decimal, double *value) {
    const char *end = text + length;
    bool negative = false;
    const char *start = take_sign(text, end, &negative);
    decimal_number number;
    number.count = number.integer = 0;
    number.exponent = 0;
    const char *at = take_whole(start, end, decimal, &number);
    if (!at) {
        return DGC_NOT_A_NUMBER;
    }
    bool has_digit = at > start;
    if (at < end && *at == decimal) {
        const char *fraction = at + 1;
        at = take_digits(fraction, end, &number);
        number.exponent -= at - fraction;
        has_digit = has_digit || at > fraction;
    }
    if (!has_digit || !take_exponent(at, end, &number)) {
        size_t rest = (size_t)(end - start);
        bool special = dgc_is_word(start, rest, "nan") || dgc_is_word(start, rest, "inf") ||
                       dgc_is_word(start, rest, "infinity");
        return special ? DGC_NUMBER_NOT_FINITE : DGC_NOT_A_NUMBER;
    }
    double size = convert(&number);
    *value = negative ? -size : size;
    return isinf(size) || (size == 0 && number.count > 0) ? DGC_NUMBER_NOT_FINITE : DGC_NUMBER;
}

char dgc_decimal_mark_of(const char *text, size_t length) {
    if (!memchr(text, '.', length) && !memchr(text, ',', length)) {
        return 0;
    }
    double value = 0;
    bool with_point = parse_with(text, length, '.', &value) != DGC_NOT_A_NUMBER;
    bool with_comma = parse_with(text, length, ',', &value) != DGC_NOT_A_NUMBER;
    return (char)(with_point == with_comma ? 0 : with_point ? '.' : ',');
}

dgc_number_kind dgc_parse_number(const char *text, size_t length, char decimal, double *value) {
    if (decimal) {
        return parse_with(text, length, decimal, value);
    }
    if (!memchr(text, ',', length)) {
        return parse_with(text, length, '.', value);
    }
    char proved = dgc_decimal_mark_of(text, length);
    dgc_number_kind kind = parse_with(text, length, (char)(proved ? proved : ','), value);
    return kind == DGC_NUMBER && !proved ? DGC_NUMBER_AMBIGUOUS : kind;
}

bool dgc_parse_count(const char *text, size_t length, uint64_t *count) {
    const uint64_t most = 1000000000000000000U;
    *count = 0;
    for (size_t i = 0; i < length; i++) {
        if (!dgc_is_digit(text[i])) {
            return false;
        }
        *count = 10 * *count + (uint64_t)(text[i] - '0');
        *count = *count < most ? *count : most;
    }
    return length > 0;
}

static dgc_number_text format_with(double value, int digits) {
    char local[sizeof(dgc_number_text)];
    (void)snprintf(local, sizeof local, "%.*g", digits, value);
    dgc_number_text result = {{0}};
    size_t size = 0;
    for (const char *at = local; *at; at++) {
        if (dgc_is_digit(*at) || dgc_is_letter(*at) || *at == '-' || *at == '+') {
            result.text[size++] = *at;
        } else if (size == 0 || result.text[size - 1] != '.') {
            result.text[size++] = '.';
        }
    }
    return result;
}

static dgc_number_text format_shortest(double value, bool single) {
    int most = single ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
    for (int digits = single ? FLT_DIG : DBL_DIG; digits < most; digits++) {
        dgc_number_text text = format_with(value, digits);
        double back = 0;
        if (parse_with(text.text, strlen(text.text), '.', &back) == DGC_NUMBER &&
            (single ? (float)back : back) == value) {
            return text;
        }
    }
    return format_with(value, most);
}

dgc_number_text dgc_format_double(double value) {
    return format_shortest(value, false);
}

dgc_number_text dgc_format_float(float value) {
    return format_shortest(value, true);
}

static double half_of_bits(uint64_t bits) {
    int exponent = (int)(bits >> 10 & 0x1f);
    double fraction = (double)(bits & 0x3ff);
    double size = exponent == 0     ? ldexp(fraction, -24)
                  : exponent < 0x1f ? ldexp(1024 + fraction, exponent - 25)
                  : fraction == 0   ? INFINITY
                                    : NAN;
    return bits >> 15 ? -size : size;
}

double dgc_float_of_bits(uint64_t bits, size_t size) {
    union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    union {
        uint64_t bits;
        double value;
    } full = {bits};
    return size == 2 ? half_of_bits(bits) : size == 4 ? single.value : full.value;
}
