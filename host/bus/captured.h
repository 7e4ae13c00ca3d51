/* The cycles and instructions that a capture of a bus shows. */
#ifndef SIDEPORT_HOST_BUS_CAPTURED_H
#define SIDEPORT_HOST_BUS_CAPTURED_H

#include "base/core/picoseconds.h"
#include "host/cpu/z80/cycle.h"
#include "host/cpu/z80/disassemble.h"

#include <stddef.h>

struct captured_cycle {
    ps_t from, to; /* of its strobe */
    uint16_t address, address_unknown;
    uint8_t data, data_unknown;
    bool follows_junk;
    enum cycle_kind kind;
};

struct captured_cycles {
    const struct protocol *protocol;
    struct captured_cycle *items;
    size_t count;
    size_t of_kind[CYCLE_KINDS_ON_BUS];
    size_t junk_pulses; /* strobes that were no cycle */
};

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

bool z80_next_instruction(struct instruction_cursor *cursor,
                          struct captured_instruction *instruction);

#endif
