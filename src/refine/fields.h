/* The fields that the rows have last heard from their neighbours, in a byte for each cluster. See
 * messages.h. Where memory is short the longest rows keep none: each of their neighbours matters
 * little, and its field is estimated afresh. */
#ifndef DGC_REFINE_FIELDS_H
#define DGC_REFINE_FIELDS_H

#include "refine/beliefs.h"

enum {
    DGC_NO_ECHO = UINT8_MAX,
    DGC_LENGTHS = 256 /* of rows, of which the longer count as one class */
};

/* Which neighbours are updated in the same stage of a sweep. */
typedef struct dgc_schedule {
    dgc_row_part first_stage;
    /* For each entry, its place from 1 among such neighbours of its row, or 0 if it is none. The
     * row keeps an echo for each below DGC_NO_ECHO: the field that the neighbour hears. */
    uint8_t *echoes;
    uint8_t *echo_counts;           /* for each row */
    double own_fields[DGC_LENGTHS]; /* that this rank's rows of each length would keep */
    double all_fields[DGC_LENGTHS];
} dgc_schedule;

bool dgc_make_schedule(dgc_pool *pool, const dgc_factors *factors, dgc_schedule *schedule);

/* A row has a field for each of its entries, and then its echoes. It gets room for them when it is
 * first in doubt, so a clear graph touches little of that memory. */
typedef struct dgc_fields {
    const uint8_t *echoes;
    size_t classes; /* of length, from the shortest, whose rows keep fields */
    uint64_t used;
    uint64_t *starts; /* for each row, in fields; 0 if it has no room */
    uint8_t *codes;   /* floats of 5 and 3 bits */
    /* For each row, whether its last update changed its likeliest cluster. The neighbours in its
     * stage then still believe what the old one told them. Taken as news, that would move it back,
     * for ever. So for one sweep it does not hear those for which it has no echo. This is never
     * set for a row with few neighbours, which cannot spare one. */
    bool *has_moved;
} dgc_fields;

/* The most bytes that the codes take, for so many entries. */
double dgc_fields_bytes(double entries, size_t width);

bool dgc_take_fields(dgc_pool *pool, const dgc_factors *factors, const dgc_schedule *schedule,
                     size_t width, dgc_fields *fields);

/* Gives room to the rows that are in doubt and have none. */
void dgc_give_room(const dgc_context *ctx, const dgc_factors *factors, const dgc_schedule *schedule,
                   const dgc_label *verdicts, dgc_fields *fields);

/* These give NULL for a row that keeps none. */
DGC_INLINE uint8_t *dgc_row_fields(const dgc_fields *fields, size_t row, size_t width) {
    uint64_t start = fields->starts[row];
    return start == 0 ? NULL : fields->codes + start * width;
}

DGC_INLINE uint8_t *dgc_field_at(uint8_t *row_fields, size_t width, size_t place) {
    return row_fields ? row_fields + place * width : NULL;
}

/* No field has the code 0. */
DGC_INLINE bool dgc_was_heard(const uint8_t *field) {
    return field && field[0] != 0;
}

enum {
    DGC_FIELD_SHIFT = 20,
    DGC_FIELD_BIAS = 111 << 23 /* the bits of 2^-16 */
};

typedef uint8_t dgc_byte_lanes __attribute__((vector_size(8), aligned(1), may_alias));

DGC_INLINE dgc_lanes dgc_decode_field(const uint8_t *c) {
    dgc_int_lanes codes = {c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]};
    return (dgc_lanes)((codes << DGC_FIELD_SHIFT) + DGC_FIELD_BIAS);
}

/* To the range of the codes, which a mean of the model's rates never leaves. */
DGC_INLINE dgc_lanes dgc_clamp_field(dgc_lanes field) {
    return dgc_lanes_clamp(field, 0x1p-15F, 0x1p15F);
}

DGC_INLINE void dgc_encode_field(dgc_lanes field, uint8_t *codes) {
    dgc_int_lanes bits = (dgc_int_lanes)field - DGC_FIELD_BIAS + (1 << (DGC_FIELD_SHIFT - 1));
    dgc_code_lanes narrow = __builtin_convertvector(bits >> DGC_FIELD_SHIFT, dgc_code_lanes);
    *(dgc_byte_lanes *)codes = __builtin_convertvector(narrow, dgc_byte_lanes);
}

#endif
