/*
 * Bus cycles and instructions, read off the levels of the bus lines.
 *
 * A cycle is one pulse of a strobe. Its kind and address are taken in the middle of the pulse, and
 * its data at the last sample. One that the capture's end cuts off is left out. What the processor
 * never does, such as to read and write at once, is junk.
 */
#ifndef SIDEPORT_VERIFY_REPLAY_DECODE_H
#define SIDEPORT_VERIFY_REPLAY_DECODE_H

#include "host/bus/protocol.h"

/* The lines from this time to the next step's. The last step only marks the end. */
struct bus_step {
    ps_t time;
    struct levels lines;
};

struct captured_cycles decode_cycles(const struct protocol *protocol, const struct bus_step *steps,
                                     size_t count);
/* The last cycle to begin by `time`; NULL if there is none. */
const struct captured_cycle *captured_cycle_at(const struct captured_cycles *cycles, ps_t time);

bool next_instruction(struct instruction_cursor *cursor, struct captured_instruction *instruction);

#endif
