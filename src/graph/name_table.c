#include "graph/name_table.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/random.h"

#include <string.h>

/* A slot's state while the thread that claimed it fills it in. */
#define CLAIMED UINT32_MAX

enum {
    WORD = sizeof(uint64_t)
};

static uint64_t word_of(const char *text, size_t length) {
    uint64_t word = 0;
    for (size_t i = 0; i < length; i++) {
        word |= (uint64_t)(unsigned char)text[i] << 8 * i;
    }
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

uint64_t dgc_name_hash(dgc_name name) {
    if (!name.text) {
        return dgc_mix((uint64_t)name.number);
    }
    if (name.length <= WORD) {
        return dgc_mix(word_of(name.text, name.length));
    }
    uint64_t hash = name.length;
    uint64_t word = 0;
    for (size_t at = 0; at + WORD < name.length; at += WORD) {
        memcpy(&word, name.text + at, WORD);
        hash = dgc_mix(hash ^ word);
    }
    memcpy(&word, name.text + name.length - WORD, WORD);
    return dgc_mix(hash ^ word);
}

static uint32_t check_of(dgc_name name, uint64_t hash) {
    return (uint32_t)((name.text ? name.length << 16 : 0) | hash >> 48);
}

static bool is_long(dgc_name name) {
    return name.text && name.length > WORD;
}

static uint64_t short_word(dgc_name name) {
    return name.text ? word_of(name.text, name.length) : (uint64_t)name.number;
}

static inline bool holds(const dgc_name_table *table, const dgc_name_slot *slot, dgc_name name,
                         uint32_t check) {
    return slot->check == check &&
           (is_long(name) ? memcmp(table->text + slot->word, name.text, name.length) == 0
                          : slot->word == short_word(name));
}

dgc_name dgc_name_table_name_at(const dgc_name_table *table, size_t slot) {
    const dgc_name_slot *at = &table->slots[slot];
    size_t length = at->check >> 16;
    if (length == 0) {
        return dgc_name_of_number((int64_t)at->word);
    }
    const char *text = length > WORD ? table->text + at->word : (const char *)&at->word;
    return (dgc_name){.text = text, .length = length};
}

static uint32_t fill_slot(dgc_name_table *table, dgc_name_slot *slot, dgc_name name,
                          uint32_t check) {
    slot->check = check;
    if (is_long(name)) {
        slot->word = atomic_fetch_add(&table->text_size, name.length);
        memcpy(table->text + slot->word, name.text, name.length);
    } else {
        slot->word = short_word(name);
    }
    uint32_t id = atomic_fetch_add(&table->count, 1);
    atomic_store_explicit(&slot->state, id + 1, memory_order_release);
    return id;
}

__attribute__((always_inline)) static inline uint32_t add(dgc_name_table *table, dgc_name name,
                                                          uint64_t hash) {
    uint32_t check = check_of(name, hash);
    for (size_t at = hash;; at++) {
        dgc_name_slot *slot = &table->slots[at & (table->capacity - 1)];
        uint32_t state = atomic_load_explicit(&slot->state, memory_order_acquire);
        if (state == 0 && atomic_compare_exchange_strong(&slot->state, &state, CLAIMED)) {
            return fill_slot(table, slot, name, check);
        }
        while (state == CLAIMED) {
            state = atomic_load_explicit(&slot->state, memory_order_acquire);
        }
        if (holds(table, slot, name, check)) {
            return state - 1;
        }
    }
}

uint32_t dgc_name_table_add(dgc_name_table *table, dgc_name name, uint64_t hash) {
    return add(table, name, hash);
}

void dgc_name_table_add_numbers(dgc_name_table *table, uint32_t *numbers, size_t count,
                                uint32_t mark) {
    for (size_t i = 0; i < count; i++) {
        if (i + DGC_NAME_LOOK_AHEAD < count) {
            dgc_name_table_prefetch(table, dgc_mix(numbers[i + DGC_NAME_LOOK_AHEAD]));
        }
        if (numbers[i] < mark) {
            numbers[i] = mark + add(table, dgc_name_of_number(numbers[i]), dgc_mix(numbers[i]));
        }
    }
}

uint32_t dgc_name_table_find(const dgc_name_table *table, dgc_name name) {
    if (!table->slots || (name.text && (name.length == 0 || name.length > DGC_MAX_NAME))) {
        return DGC_NO_ID;
    }
    uint64_t hash = dgc_name_hash(name);
    for (size_t at = hash;; at++) {
        size_t slot = at & (table->capacity - 1);
        uint32_t id = dgc_name_table_id_at(table, slot);
        if (id == DGC_NO_ID || holds(table, &table->slots[slot], name, check_of(name, hash))) {
            return id;
        }
    }
}

static void move_slot(const dgc_name_table *table, size_t from, dgc_name_slot *slots, size_t mask) {
    uint32_t state = dgc_name_table_id_at(table, from) + 1;
    for (size_t at = dgc_name_hash(dgc_name_table_name_at(table, from));; at++) {
        dgc_name_slot *slot = &slots[at & mask];
        uint32_t empty = 0;
        if (atomic_compare_exchange_strong(&slot->state, &empty, state)) {
            slot->word = table->slots[from].word;
            slot->check = table->slots[from].check;
            return;
        }
    }
}

static bool grow_slots(dgc_context *ctx, dgc_name_table *table, size_t capacity) {
    dgc_name_slot *slots = dgc_alloc_zero(ctx, capacity, sizeof *slots);
    if (!slots) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 4 * table->capacity))
    for (size_t slot = 0; slot < table->capacity; slot++) {
        if (dgc_name_table_id_at(table, slot) != DGC_NO_ID) {
            move_slot(table, slot, slots, capacity - 1);
        }
    }
    dgc_free(table->slots);
    table->slots = slots;
    table->capacity = capacity;
    return true;
}

bool dgc_name_table_reserve(dgc_context *ctx, dgc_name_table *table, size_t names, size_t bytes) {
    size_t capacity = table->capacity ? table->capacity : 64;
    while (table->count + names > capacity / 4 * 3) {
        capacity *= 2;
    }
    if (capacity > table->capacity && !grow_slots(ctx, table, capacity)) {
        return false;
    }
    size_t needed = table->text_size + bytes;
    if (needed > table->text_capacity) {
        char *text = dgc_resize(ctx, table->text, needed + needed / 2, 1);
        if (!text) {
            return false;
        }
        table->text = text;
        table->text_capacity = needed + needed / 2;
    }
    return true;
}

bool dgc_name_table_intern(dgc_context *ctx, dgc_name_table *table, dgc_name name, uint32_t *id) {
    if (!dgc_name_table_reserve(ctx, table, 1, is_long(name) ? name.length : 0)) {
        return false;
    }
    *id = dgc_name_table_add(table, name, dgc_name_hash(name));
    return true;
}

bool dgc_name_table_index(dgc_context *ctx, dgc_name_table *table, const dgc_names *names,
                          size_t count, uint32_t *bad) {
    *bad = DGC_NO_ID;
    if (!dgc_name_table_reserve(ctx, table, count, names->text ? names->starts[count] : 0)) {
        return false;
    }
    for (uint32_t v = 0; v < count && *bad == DGC_NO_ID; v++) {
        dgc_name_buffer buffer;
        dgc_name spelled = dgc_names_at(names, v, &buffer);
        dgc_name name = dgc_name_of(spelled.text, spelled.length);
        if (spelled.length == 0 || spelled.length > DGC_MAX_NAME ||
            dgc_name_table_add(table, name, dgc_name_hash(name)) != v) {
            *bad = v;
        }
    }
    return true;
}

void dgc_name_table_release(dgc_name_table *table) {
    dgc_free(table->slots);
    dgc_free(table->text);
    memset(table, 0, sizeof *table);
}
