/*
 * The signals that a connector can carry, numbered as the bits of one word, and what each is for.
 *
 * sim/ and verify/ ask a netlist's `bus` for the lines that have a role, and name none of them.
 */
#ifndef SIDEPORT_NETLIST_PART_BUS_LINES_H
#define SIDEPORT_NETLIST_PART_BUS_LINES_H

#include "base/core/level.h"

/* The numbers are those of the Z80's bus. No bus has more than LINE_COUNT lines. */
enum bus_line {
    LINE_A0 = 0,
    LINE_D0 = 16,
    LINE_M1_N = 24,
    LINE_MREQ_N,
    LINE_IORQ_N,
    LINE_RD_N,
    LINE_WR_N,
    LINE_RFSH_N,
    LINE_HALT_N,
    LINE_BUSAK_N,
    LINE_CLK, /* the Z80's own clock, which the Coleco port carries only as pins 40 and 45 */
    LINE_RESET_N,
    LINE_WAIT_N,
    LINE_INT_N,
    LINE_NMI_N,
    LINE_BUSRQ_N,
    LINE_PIN_40,        /* Coleco: the clock on a console, the buffered /IORQ on an ADAM */
    LINE_PIN_45,        /* Coleco: a clock */
    LINE_SELECT_2000_N, /* Coleco pin 6 */
    LINE_SELECT_4000_N, /* Coleco pin 5 */
    LINE_MEMORY_DECODE, /* Coleco pin 29: a card pulls it low to turn off the console's memory */
    LINE_IO_DECODE,     /* Coleco pin 30: likewise for the console's ports */
    LINE_COUNT,
    LINE_NONE = -1,
};

#define LINES_ALL (BIT(LINE_COUNT) - 1)
#define LINES_ADDRESS (UINT64_C(0xFFFF) << LINE_A0)
#define LINES_DATA (UINT64_C(0xFF) << LINE_D0)
/* Pulled up by the host; the host or any card may pull them low. */
#define LINES_SHARED                                                                               \
    (BIT(LINE_RESET_N) | BIT(LINE_WAIT_N) | BIT(LINE_INT_N) | BIT(LINE_NMI_N) |                    \
     BIT(LINE_BUSRQ_N) | BIT(LINE_MEMORY_DECODE) | BIT(LINE_IO_DECODE))

#define HOST_PULL_UP_OHMS 1000

enum space {
    SPACE_MEMORY,
    SPACE_IO,
    SPACE_COUNT,
    SPACE_NONE = SPACE_COUNT,
};

/* Masks of lines; 0 for a role that a bus lacks. All but the address, data and clock act when low.
 */
struct bus_roles {
    const char *const *names; /* by line: "A0", "D7", "/IORQ"... */
    uint64_t address;         /* the lowest lines, so that an address is also their levels */
    uint64_t data;            /* eight, D0 first */
    uint64_t strobes;         /* all that tell one kind of cycle from another. Among them: */
    uint64_t selects[SPACE_COUNT];
    uint64_t read, write, refresh;
    uint64_t clock, reset, wait, halt;
    uint64_t bus_request, bus_grant;
    uint64_t shared; /* pulled up by the host; the host or any card may pull them low */
    uint64_t decoder_off[SPACE_COUNT]; /* shared: the card answers in place of the host's own */
    uint64_t derived; /* the host makes them from other lines, or leaves them out */
    uint64_t derived_selects[SPACE_COUNT]; /* those of them that some host makes from a select */
};

extern const struct bus_roles z80_bus_roles;

/* The data lines among these, as the bits of a byte; and the other way. */
static inline uint8_t bus_byte(const struct bus_roles *bus, uint64_t lines)
{
    return (uint8_t)(lines >> lowest_bit(bus->data));
}

static inline uint64_t bus_data_lines(const struct bus_roles *bus, uint8_t byte)
{
    return (uint64_t)byte << lowest_bit(bus->data);
}

/* The lines that may tell a card that a cycle is in this space. */
static inline uint64_t bus_selects(const struct bus_roles *bus, enum space space)
{
    return bus->selects[space] | bus->derived_selects[space];
}

/* For what knows only the Z80's bus. */
const char *bus_line_name(enum bus_line line);
/* "A0-A7, /RD". The caller frees it. */
char *bus_lines_text(const struct bus_roles *bus, uint64_t lines);

#endif
