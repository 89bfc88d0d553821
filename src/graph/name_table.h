/* A hash table with linear probing that gives each distinct name an id, counting from 0. Numbers
 * and short texts are stored in the slots themselves. After dgc_name_table_reserve, any number of
 * threads may add names at the same time. */
#ifndef DGC_GRAPH_NAME_TABLE_H
#define DGC_GRAPH_NAME_TABLE_H

#include "graph/names.h"

#include <stdatomic.h>

#define DGC_NO_ID UINT32_MAX

typedef struct dgc_name_slot {
    uint64_t word;          /* the number, up to 8 bytes of text, or where longer text starts */
    uint32_t check;         /* the text's length (0 for a number), above 16 bits of the hash */
    _Atomic uint32_t state; /* 0 if empty, else the id plus 1 */
} dgc_name_slot;

/* Zeroed, it is empty. */
typedef struct dgc_name_table {
    dgc_name_slot *slots;
    size_t capacity; /* a power of two */
    char *text;
    size_t text_capacity;
    char padding[64]; /* keeps the counters below off the cache line that readers use */
    atomic_size_t text_size;
    _Atomic uint32_t count;
} dgc_name_table;

/* Reserves space for `names` more names, with `bytes` of text in all. */
bool dgc_name_table_reserve(dgc_context *ctx, dgc_name_table *table, size_t names, size_t bytes);

/* A text must have from 1 to DGC_MAX_NAME bytes. */
uint64_t dgc_name_hash(dgc_name name);

/* How many names ahead to prefetch, so that a slot has come from memory when it is needed. */
#define DGC_NAME_LOOK_AHEAD 16

static inline void dgc_name_table_prefetch(const dgc_name_table *table, uint64_t hash) {
    __builtin_prefetch(&table->slots[hash & (table->capacity - 1)]);
}

/* Returns the name's id, adding the name if it is new. Space must have been reserved. */
uint32_t dgc_name_table_add(dgc_name_table *table, dgc_name name, uint64_t hash);

/* Replaces each number below `mark` by `mark` plus its id. Space must have been reserved. */
void dgc_name_table_add_numbers(dgc_name_table *table, uint32_t *numbers, size_t count,
                                uint32_t mark);

/* Reserves and adds, for a single thread. */
bool dgc_name_table_intern(dgc_context *ctx, dgc_name_table *table, dgc_name name, uint32_t *id);

/* DGC_NO_ID if it is not there. The text may have any length. */
uint32_t dgc_name_table_find(const dgc_name_table *table, dgc_name name);

/* The id in a slot, or DGC_NO_ID, and the name in one that has an id. */
static inline uint32_t dgc_name_table_id_at(const dgc_name_table *table, size_t slot) {
    return atomic_load_explicit(&table->slots[slot].state, memory_order_relaxed) - 1;
}
dgc_name dgc_name_table_name_at(const dgc_name_table *table, size_t slot);

/* Adds `count` names to an empty table, so that ids are vertices. Stops at one that is empty, too
 * long or there already, and sets `*bad` to it, or else to DGC_NO_ID. */
bool dgc_name_table_index(dgc_context *ctx, dgc_name_table *table, const dgc_names *names,
                          size_t count, uint32_t *bad);

/* Makes the names in vertex order: numeric if all are integers, with ties bytewise, else bytewise.
 * Fills `vertex_of_id`. */
bool dgc_name_table_sort(dgc_context *ctx, const dgc_name_table *table, dgc_names *names,
                         uint32_t *vertex_of_id);

void dgc_name_table_release(dgc_name_table *table);

#endif
