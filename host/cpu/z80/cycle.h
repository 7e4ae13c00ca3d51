/*
 * What the Z80 core asks of the world: one machine cycle at a time.
 *
 * A cycle normally goes to `cycle`, which moves the pins and advances `clock`, waits included.
 * While `fast` is set, the core instead serves memory cycles from the pages that are present,
 * advances `clock` itself and notes the cycle in `trail`, from which the host can replay it.
 * `cycle` may change any field but `m1_waits`.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_CYCLE_H
#define SIDEPORT_HOST_CPU_Z80_CYCLE_H

#include <stdbool.h>
#include <stdint.h>

enum cycle_kind {
    CYCLE_FETCH,       /* 4 clocks with its refresh; also the discarded fetches of NMI and HALT */
    CYCLE_READ,        /* 3 */
    CYCLE_WRITE,       /* 3 */
    CYCLE_IN,          /* 4 */
    CYCLE_OUT,         /* 4 */
    CYCLE_ACKNOWLEDGE, /* 6 with its refresh */
    CYCLE_STRETCH,     /* more T-states of the cycle before: the bus cannot be granted between */
    CYCLE_IDLE,        /* an internal machine cycle */
};

#define CYCLE_KINDS_ON_BUS (CYCLE_ACKNOWLEDGE + 1)

struct z80_cycle {
    uint16_t address;
    uint16_t refresh; /* fetch and acknowledge: I and R, before R's increment */
    uint8_t kind;     /* enum cycle_kind */
    uint8_t data;     /* the byte written */
    uint16_t clocks;  /* stretch and idle: how many */
};

#define PAGE_BITS 10
#define PAGE_BYTES (1U << PAGE_BITS)
#define PAGE_COUNT (0x10000U >> PAGE_BITS)

/* NULL where an access has an effect or no answer, and so must go to `cycle`. */
struct z80_pages {
    const uint8_t *read[PAGE_COUNT];
    uint8_t *write[PAGE_COUNT];
};

/*
 * Only the low seven bits of R count. A refresh address is kept turned so that they come at the
 * top, where counting is one addition.
 */
#define REFRESH_STEP 0x200U

static inline uint16_t refresh_turned(uint16_t refresh)
{
    return (uint16_t)(refresh << 9 | refresh >> 7);
}

static inline uint16_t refresh_address(uint16_t turned)
{
    return (uint16_t)(turned << 7 | turned >> 9);
}

#define TRAIL_LENGTH 256

/* A bus cycle that ran without moving a pin. Stretch and idle cycles leave only a gap. */
struct z80_trail_entry {
    uint64_t start; /* the clock count at its T1 */
    uint16_t address;
    uint16_t turned_refresh; /* valid in a fetch */
    uint8_t kind;
    uint8_t data; /* read or written */
};

struct z80_bus {
    uint64_t clock;    /* clocks so far */
    uint64_t deadline; /* z80_run returns at the first instruction boundary at or past this */
    bool fast;
    uint64_t m1_waits;             /* what a fetch from a page adds to its 4 clocks */
    const struct z80_pages *pages; /* all NULL unless `fast` */
    uint8_t (*cycle)(void *context, struct z80_cycle cycle); /* returns the byte read */
    void *context;
    uint64_t trail_count; /* entries ever made; the next goes at this, modulo the length */
    struct z80_trail_entry trail[TRAIL_LENGTH];
};

#endif
