/* Arrays that grow at their end. */
#ifndef DGC_BASE_GROW_H
#define DGC_BASE_GROW_H

#include "base/memory.h"

#include <string.h>

/* Grows an array to hold at least `needed` items. `array` is the address of its pointer. */
static inline bool dgc_grow(dgc_context *ctx, void *array, size_t *capacity, size_t needed,
                            size_t size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t wider = needed > 2 * *capacity + 8 ? needed : 2 * *capacity + 8;
    void *items = NULL;
    memcpy(&items, array, sizeof items);
    items = dgc_resize(ctx, items, wider, size);
    if (items) {
        memcpy(array, &items, sizeof items);
        *capacity = wider;
    }
    return items != NULL;
}

/* A growing string of bytes. A zeroed struct is an empty one. */
typedef struct dgc_bytes {
    char *data; /* zero-terminated, once anything has been appended */
    size_t size;
    size_t capacity;
} dgc_bytes;

static inline bool dgc_bytes_append(dgc_context *ctx, dgc_bytes *bytes, const void *data,
                                    size_t size) {
    if (!dgc_grow(ctx, &bytes->data, &bytes->capacity, bytes->size + size + 1, 1) || !bytes->data) {
        return false;
    }
    if (size > 0) {
        memcpy(bytes->data + bytes->size, data, size);
    }
    bytes->size += size;
    bytes->data[bytes->size] = '\0';
    return true;
}

#endif
