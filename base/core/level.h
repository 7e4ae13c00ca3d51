/* Electrical levels, one at a time and as words. */
#ifndef SIDEPORT_BASE_CORE_LEVEL_H
#define SIDEPORT_BASE_CORE_LEVEL_H

#include <stdbool.h>
#include <stdint.h>

/* Bit 0 is the level's bit in `struct levels.value`, bit 1 its bit in `.unknown`. */
enum level {
    LEVEL_0,
    LEVEL_1,
    LEVEL_X,
    LEVEL_Z,
};

/* Up to 64 levels. Where `unknown` is set, `value` tells Z (1) from X (0). */
struct levels {
    uint64_t value;
    uint64_t unknown;
};

#define BIT(index) (UINT64_C(1) << (index))

static inline unsigned lowest_bit(uint64_t mask)
{
    return (unsigned)__builtin_ctzll(mask);
}

static inline bool level_known(enum level level)
{
    return level <= LEVEL_1;
}

static inline char level_char(enum level level)
{
    return "01xz"[level];
}

static inline enum level levels_get(struct levels word, unsigned index)
{
    return (enum level)((word.value >> index & 1) | (word.unknown >> index & 1) << 1);
}

static inline void levels_set(struct levels *word, unsigned index, enum level level)
{
    word->value = (word->value & ~BIT(index)) | (uint64_t)(level & 1U) << index;
    word->unknown = (word->unknown & ~BIT(index)) | (uint64_t)(level >> 1) << index;
}

/* The positions at which two words differ. */
static inline uint64_t levels_differ(struct levels a, struct levels b)
{
    return (a.value ^ b.value) | (a.unknown ^ b.unknown);
}

/* `word`, with the positions of `mask` taken from `other`. */
static inline struct levels levels_merge(struct levels word, struct levels other, uint64_t mask)
{
    return (struct levels){(word.value & ~mask) | (other.value & mask),
                           (word.unknown & ~mask) | (other.unknown & mask)};
}

/* Assignment copies both words at once, which stalls if they were just stored one by one. */
static inline void levels_copy(struct levels *to, const struct levels *from)
{
    to->value = from->value;
    to->unknown = from->unknown;
}

static inline uint64_t levels_low(struct levels word)
{
    return ~(word.value | word.unknown);
}

static inline uint64_t levels_high(struct levels word)
{
    return word.value & ~word.unknown;
}

static inline uint64_t levels_floating(struct levels word)
{
    return word.value & word.unknown;
}

/* ---- The bits of a word that belong to one signal. */

static inline uint64_t width_mask(unsigned width)
{
    return width >= 64 ? UINT64_MAX : BIT(width) - 1;
}

/* `width` bits from `first` up, moved to the bottom. */
static inline struct levels levels_slice(struct levels word, unsigned first, unsigned width)
{
    return (struct levels){word.value >> first & width_mask(width),
                           word.unknown >> first & width_mask(width)};
}

#endif
