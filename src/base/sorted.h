/* Searches in a sorted array. */
#ifndef DGC_BASE_SORTED_H
#define DGC_BASE_SORTED_H

#include <stddef.h>
#include <stdint.h>

/* A binary search: how many of the ascending `values` are below `bound`. */
static inline size_t dgc_count_below(const uint32_t *values, size_t count, size_t bound) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (values[middle] < bound) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

#endif
