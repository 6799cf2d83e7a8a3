#pragma once

/* A small seeded generator (SplitMix64), so that whatever uses chance can be repeated. */

#include <stdint.h>

typedef struct {
    uint64_t state;
} tp_random;

static inline uint64_t tp_random_bits(tp_random *random) {
    uint64_t z = random->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

/* From low up to, but not including, high. */
static inline double tp_random_between(tp_random *random, double low, double high) {
    return low + (high - low) * (double)(tp_random_bits(random) >> 11) * 0x1p-53;
}

static inline unsigned tp_random_below(tp_random *random, unsigned limit) {
    return (unsigned)(tp_random_bits(random) % limit);
}
