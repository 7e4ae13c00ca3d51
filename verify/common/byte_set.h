/* Sets of bytes, such as ports or the high bytes of addresses, and ways to spell them. */
#ifndef SIDEPORT_VERIFY_COMMON_BYTE_SET_H
#define SIDEPORT_VERIFY_COMMON_BYTE_SET_H

#include "base/core/level.h"
#include "base/core/strbuf.h"

#define BYTE_VALUES 256

/* Starts as {0}. */
struct byte_set {
    uint64_t words[BYTE_VALUES / 64];
};

static inline bool byte_set_has(const struct byte_set *set, unsigned byte)
{
    return set->words[byte / 64] >> byte % 64 & 1;
}

static inline void byte_set_add(struct byte_set *set, unsigned byte)
{
    set->words[byte / 64] |= BIT(byte % 64);
}

unsigned byte_set_count(const struct byte_set *set);
/* The lowest member; BYTE_VALUES if there is none. */
unsigned byte_set_first(const struct byte_set *set);
bool byte_set_equal(const struct byte_set *a, const struct byte_set *b);
bool byte_set_within(const struct byte_set *part, const struct byte_set *whole);
void byte_set_join(struct byte_set *set, const struct byte_set *other);
void byte_set_remove(struct byte_set *set, const struct byte_set *other);
/* Every byte that agrees with some member in these bits. */
struct byte_set byte_set_widen(const struct byte_set *set, uint8_t bits);
/* The bits on which membership depends. */
uint8_t byte_set_telling_bits(const struct byte_set *set);

/* Appends the members as pages of memory: "2000-5FFF, 8000-80FF", or "none". */
void byte_set_pages(const struct byte_set *set, struct strbuf *out);
/* Appends "1E, 1F, 80-9F", or "none". */
void byte_set_list(const struct byte_set *set, struct strbuf *out);
/* Appends patterns that cover just this set, top bit first: "xxx1111x", "100xxxxx or 110xxxxx". */
void byte_set_patterns(const struct byte_set *set, struct strbuf *out);

#endif
