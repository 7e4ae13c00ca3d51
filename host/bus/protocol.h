/*
 * What an analysis needs to know of a processor's bus beyond the roles of its lines: its kinds of
 * cycle, what its data sheet promises, and how to read a capture of it. Another processor's bus is
 * another table, with kinds of cycle of its own.
 */
#ifndef SIDEPORT_HOST_BUS_PROTOCOL_H
#define SIDEPORT_HOST_BUS_PROTOCOL_H

#include "host/bus/captured.h"
#include "host/bus/timing.h"
#include "netlist/nets/netlist.h"

struct cycle_desc {
    const char *name;     /* "fetch", "in"... */
    const char *mnemonic; /* of an I/O cycle: "IN" */
    enum space space;     /* SPACE_NONE for an acknowledge and an idle clock */
    bool writes, fetches, acknowledges;
    uint64_t strobes; /* that are low while its data moves */
};

extern const struct cycle_desc cycle_descs[]; /* by kind */

static inline bool cycle_is_io(enum cycle_kind kind)
{
    return cycle_descs[kind].space == SPACE_IO;
}

static inline bool cycle_writes(enum cycle_kind kind)
{
    return cycle_descs[kind].writes;
}

/* The processor keeps at least this figure between two of its edges. */
struct guarantee {
    uint64_t first_lines;
    enum edge_source first;
    uint64_t second_lines;
    enum edge_source second;
    enum timing_symbol symbol;
    unsigned kinds; /* of the first edge's cycle, as bits */
    bool into_next_cycle;
};

/* An output at one level, as a voltage behind a resistance. */
struct output_level {
    double volts, ohms, rated_amps;
};

struct output_rating {
    const char *name; /* completes "... is rated for" */
    struct output_level low, high;
};

struct line_spelling {
    const char *name; /* in capitals, with no sign for "active low" */
    enum bus_line line;
};

struct protocol {
    const char *processor; /* "Z80" */
    const struct bus_roles *bus;

    const enum cycle_kind *kinds;
    size_t kind_count;
    enum cycle_kind read[SPACE_COUNT], write[SPACE_COUNT], fetch, acknowledge;
    uint16_t first_fetch;          /* the address after a reset */
    unsigned reset_clocks;         /* the least that it needs */
    unsigned clocks_between_ports; /* the least from one I/O cycle to the next */
    uint64_t refresh_counter;      /* the address lines that refresh cycles count through */
    unsigned refresh_round;        /* in so many cycles of any kind */

    const struct guarantee *guarantees;
    size_t guarantee_count;
    ps_t strobe_guard; /* the least between a strobe's edge and a change of address or data */
    struct output_rating pin;

    /* For captures. */
    const struct line_spelling *spellings; /* besides the lines' own names */
    size_t spelling_count;
    bool (*is_junk)(struct levels lines);            /* no cycle has its strobes so */
    uint64_t (*strobe_of)(struct levels lines);      /* whose pulse is a cycle; 0 between cycles */
    enum cycle_kind (*kind_of)(struct levels lines); /* in that pulse; CYCLE_IDLE if it is none */
    bool (*next_instruction)(struct instruction_cursor *cursor,
                             struct captured_instruction *instruction);
};

/* That of the netlist's bus. Without a netlist, the Z80's. */
const struct protocol *protocol_of(const struct netlist *netlist);

#endif
