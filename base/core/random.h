/* SplitMix64: the same seed gives the same numbers on every machine. Start as {.state = seed}. */
#ifndef SIDEPORT_BASE_CORE_RANDOM_H
#define SIDEPORT_BASE_CORE_RANDOM_H

#include <stdint.h>

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *generator)
{
    generator->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t bits = generator->state;
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

/* From 0 to `bound` - 1. */
static inline uint32_t random_below(struct random *generator, uint32_t bound)
{
    return (uint32_t)((random_next(generator) >> 32) * bound >> 32);
}

#endif
