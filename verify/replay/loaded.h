/* What a loaded replay holds: for the files of verify/replay/, and for whoever reports on it. */
#ifndef SIDEPORT_VERIFY_REPLAY_LOADED_H
#define SIDEPORT_VERIFY_REPLAY_LOADED_H

#include "verify/replay/channels.h"
#include "verify/replay/decode.h"

struct replay {
    const struct protocol *protocol;
    const struct bus_roles *bus;
    struct capture *capture;
    struct channel_map map;
    ps_t from, to; /* the part in use */
    struct bus_step *steps;
    size_t step_count;
    struct captured_cycles cycles;

    /* Masks of lines. Those in none of these, and neither captured nor assumed, are X. */
    uint64_t inactive;   /* not captured, and taken to be high */
    uint64_t copied;     /* not captured, but the host makes them from a line that is */
    bool clock_too_fast; /* CLK is captured, but not every edge of it, so it is X */

    struct track sound; /* 1 where pins can be compared; X at the start and around junk */
    ps_t junk_time;
    ps_t stagger; /* how far a strobe is moved from lines that change in the same sample */
    ps_t slack;   /* how far a simulated edge may lie from the real one */
};

/* The strobes that frame a cycle's data. */
static inline uint64_t framing_strobes(const struct bus_roles *bus)
{
    return bus->selects[SPACE_MEMORY] | bus->selects[SPACE_IO] | bus->read | bus->write;
}

#endif
