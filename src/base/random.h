/* Counter-based random numbers: a draw is a function of its stream and index, so it does not
 * depend on which thread or rank makes it, nor on what was drawn before. */
#ifndef DGC_BASE_RANDOM_H
#define DGC_BASE_RANDOM_H

#include <stdint.h>

typedef struct dgc_random {
    uint64_t key;
} dgc_random;

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014): a bijection in which each input bit
 * affects every output bit. */
static inline uint64_t dgc_mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline uint64_t dgc_random_bits(dgc_random stream, uint64_t index) {
    return dgc_mix(stream.key + (index + 1) * 0x9e3779b97f4a7c15U);
}

/* An independent stream for one purpose, iteration or start. */
static inline dgc_random dgc_random_fork(dgc_random stream, uint64_t purpose) {
    return (dgc_random){dgc_mix(dgc_random_bits(stream, purpose) ^ 0x5851f42d4c957f2dU)};
}

static inline dgc_random dgc_random_seeded(uint64_t seed) {
    return dgc_random_fork((dgc_random){0}, seed);
}

/* Uniform in [0, 1). */
static inline double dgc_random_unit(dgc_random stream, uint64_t index) {
    return (double)(dgc_random_bits(stream, index) >> 11) * 0x1p-53;
}

/* Uniform in 0 to bound-1. */
static inline uint32_t dgc_random_below(dgc_random stream, uint64_t index, uint32_t bound) {
    return (uint32_t)(dgc_random_unit(stream, index) * bound);
}

#endif
