/* A machine cycle as it turned out, and the instruction behind it. */
#ifndef SIDEPORT_HOST_BUS_CYCLE_H
#define SIDEPORT_HOST_BUS_CYCLE_H

#include "host/machine/machine.h"
#include "sim/kernel/finding.h"

/* Which chip was clocked: its component plus one, or one of these. */
#define CLOCKED_NONE 0
#define CLOCKED_UNNAMED UINT32_MAX /* several, or storage that runs from a clock of its own */

static inline uint32_t clocked_join(uint32_t one, uint32_t other)
{
    return one == CLOCKED_NONE                     ? other
           : other == CLOCKED_NONE || other == one ? one
                                                   : CLOCKED_UNNAMED;
}

struct bus_cycle {
    enum cycle_kind kind;
    uint16_t address;
    uint8_t data;       /* as the Z80 wrote or read it */
    uint8_t undriven;   /* the bits of a read that nothing drove */
    uint8_t card_drove; /* the data lines that the card drove in answer */
    /* These five are filled only for an observer. */
    bool card_stored;       /* it clocked or changed storage on the card, however late */
    bool card_may_store;    /* or would have, if some unknown level were the right one */
    uint8_t card_may_drive; /* more data lines, in the same way */
    bool unfinished;        /* no answer had come when the run ended, but one may be on its way */
    uint32_t clocked;       /* if `card_stored` */
    bool deselected;    /* the card turned the console's decoder off, so `route` did not apply */
    struct route route; /* the host's side */
    ps_t start;         /* the rising clock edge of T1 */
    uint64_t clocks;    /* with its waits */
    ps_t read_slack;    /* if the card drove a read: how early its data was for the Z80's setup */
    uint16_t pc;        /* of its instruction */
    enum z80_activity activity;
};

static inline bool bus_cycle_surely_has_card(const struct bus_cycle *cycle)
{
    return cycle->card_drove || cycle->card_stored;
}

/* Whether the card took part, or may have. */
static inline bool bus_cycle_has_card(const struct bus_cycle *cycle)
{
    return bus_cycle_surely_has_card(cycle) || cycle->card_may_store || cycle->card_may_drive;
}

/* Or an answer may yet be on its way. */
static inline bool bus_cycle_may_have_card(const struct bus_cycle *cycle)
{
    return bus_cycle_has_card(cycle) || cycle->unfinished;
}

/* "fetch", "read", "write", "in", "out", "acknowledge" or "idle". */
const char *cycle_kind_name(enum cycle_kind kind);

#define LOCATION_TEXT_SIZE 32

/* A cycle tag, decoded. */
struct location {
    uint16_t pc;
    char instruction[LOCATION_TEXT_SIZE]; /* "OUT (C),A"; or "reset", "INT", "NMI" */
    enum cycle_kind kind;
    uint16_t address;
    bool in_reset;
};

/* `opcode` is NULL if the instruction is not in the host's memory. */
struct cycle_tag bus_cycle_tag(const struct bus_cycle *cycle, const uint8_t opcode[4]);
/* The reset, before the first fetch from `pc`. */
struct cycle_tag bus_reset_tag(uint16_t pc);
struct location bus_cycle_locate(struct cycle_tag tag);

#endif
