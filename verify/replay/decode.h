/*
 * Bus cycles and instructions, read off the levels of the bus lines.
 *
 * A cycle is one pulse of /RD or /WR, or of /IORQ during /M1. Its kind and address are taken in the
 * middle of the pulse, and its data at the last sample. One that the capture's end cuts off is left
 * out. What no Z80 does, such as /RD and /WR together, is junk.
 */
#ifndef SIDEPORT_VERIFY_REPLAY_DECODE_H
#define SIDEPORT_VERIFY_REPLAY_DECODE_H

#include "base/core/level.h"
#include "base/core/picoseconds.h"
#include "host/cpu/z80/cycle.h"
#include "host/cpu/z80/disassemble.h"

#include <stddef.h>

/* The lines from this time to the next step's. The last step only marks the end. */
struct bus_step {
    ps_t time;
    struct levels lines;
};

struct captured_cycle {
    ps_t from, to; /* of its strobe */
    uint16_t address, address_unknown;
    uint8_t data, data_unknown;
    bool follows_junk;
    enum cycle_kind kind;
};

struct captured_cycles {
    struct captured_cycle *items;
    size_t count;
    size_t of_kind[CYCLE_KINDS_ON_BUS];
    size_t junk_pulses; /* strobes that were no cycle */
};

bool bus_state_is_junk(struct levels lines);
struct captured_cycles decode_cycles(const struct bus_step *steps, size_t count);
/* The last cycle to begin by `time`; NULL if there is none. */
const struct captured_cycle *captured_cycle_at(const struct captured_cycles *cycles, ps_t time);

struct captured_instruction {
    size_t cycle;    /* its first */
    unsigned length; /* in bytes; 0 for "INT" and "NMI" */
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    char text[Z80_TEXT_SIZE];
};

/* Reads the instructions in turn. Starts as {.cycles = cycles}. */
struct instruction_cursor {
    const struct captured_cycles *cycles;
    size_t next;
    bool halted;
};

bool next_instruction(struct instruction_cursor *cursor, struct captured_instruction *instruction);

#endif
