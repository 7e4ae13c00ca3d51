/* The openings and closings of a telephone loop, without the bounce. Starts as {0}: open. */
#ifndef SIDEPORT_SIM_ANALOG_LOOP_H
#define SIDEPORT_SIM_ANALOG_LOOP_H

#include "base/core/core.h"

#include <stdbool.h>
#include <stddef.h>

/* A state must last this long to count. It then counts from the first edge of its burst. */
#define LOOP_DEBOUNCE (5 * PS_PER_MS)

struct loop {
    ps_t *edges; /* closing, opening, closing... */
    size_t edge_count;
    bool closed, has_moved;
    ps_t last_change, burst_start;
};

void loop_set(struct loop *loop, struct arena *arena, ps_t time, bool closed);

#endif
