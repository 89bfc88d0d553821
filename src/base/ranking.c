/* An LSD radix sort, which skips the digits that all values share. Counts differ in only a few. */
#include "base/ranking.h"

#include <string.h>

enum {
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS
};

/* It rises as the value falls. */
static uint64_t key_of(double value) {
    uint64_t bits = 0;
    if (value != 0) { /* the two zeros are equal */
        memcpy(&bits, &value, sizeof bits);
    }
    return value < 0 ? bits : bits ^ (uint64_t)INT64_MAX;
}

static void sort_by_digit(const double *values, size_t count, unsigned low, const uint32_t *from,
                          uint32_t *to) {
    size_t cursors[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        cursors[(key_of(values[i]) >> low) % DIGITS + 1]++;
    }
    for (size_t digit = 1; digit < DIGITS; digit++) {
        cursors[digit] += cursors[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[cursors[(key_of(values[from[i]]) >> low) % DIGITS]++] = from[i];
    }
}

const uint32_t *dgc_rank_falling(dgc_pool *pool, const double *values, size_t count) {
    uint32_t *places = dgc_take(pool, count, sizeof *places);
    uint32_t *spare = dgc_take(pool, count, sizeof *spare);
    if (!pool->ok) {
        return NULL;
    }
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        places[i] = (uint32_t)i;
        differing |= key_of(values[i]) ^ key_of(values[0]);
    }
    for (unsigned low = 0; low < 64; low += DIGIT_BITS) {
        if ((differing >> low) % DIGITS != 0) {
            uint32_t *sorted = spare;
            sort_by_digit(values, count, low, places, sorted);
            spare = places;
            places = sorted;
        }
    }
    return places;
}
