/* The signals of a Z80 bus that a connector can carry, numbered as the bits of one word. */
#ifndef SIDEPORT_NETLIST_PART_BUS_LINES_H
#define SIDEPORT_NETLIST_PART_BUS_LINES_H

#include "base/core/level.h"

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

/* "A0", "D7", "/IORQ"... */
const char *bus_line_name(enum bus_line line);
/* "A0-A7, /RD". The caller frees it. */
char *bus_lines_text(uint64_t lines);

#endif
