/* A machine cycle as it turned out, and the instruction behind it. */
#ifndef SIDEPORT_HOST_BUS_CYCLE_H
#define SIDEPORT_HOST_BUS_CYCLE_H

#include "host/machine/machine.h"
#include "sim/kernel/finding.h"

struct bus_cycle {
    enum cycle_kind kind;
    uint16_t address;
    uint8_t data;       /* as the Z80 wrote or read it */
    uint8_t undriven;   /* the bits of a read that nothing drove */
    uint8_t card_drove; /* the data lines that the card drove in answer */
    /* These four are filled only for an observer. */
    bool card_stored;       /* it clocked or changed storage on the card, however late */
    bool card_may_store;    /* or would have, if some unknown level were the right one */
    uint8_t card_may_drive; /* more data lines, in the same way */
    bool unfinished;        /* no answer had come when the run ended, but one may be on its way */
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

/* "fetch", "read", "write", "in", "out", "acknowledge" or "idle". */
const char *cycle_kind_name(enum cycle_kind kind);

#define LOCATION_TEXT_SIZE 32

/* A cycle tag, decoded. */
struct location {
    uint16_t pc;
    char instruction[LOCATION_TEXT_SIZE]; /* "OUT (C),A"; or "reset", "INT", "NMI" */
    enum cycle_kind kind;
    uint16_t address;
};

/* `opcode` is NULL if the instruction is not in the host's memory. */
struct cycle_tag bus_cycle_tag(const struct bus_cycle *cycle, const uint8_t opcode[4]);
/* The reset, before the first fetch from `pc`. */
struct cycle_tag bus_reset_tag(uint16_t pc);
struct location bus_cycle_locate(struct cycle_tag tag);

#endif
