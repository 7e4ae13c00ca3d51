/* What the quiet-cycle proof knows of a card before it starts: paths from the bus, and delays. */
#ifndef SIDEPORT_SIM_PROOF_PATHS_H
#define SIDEPORT_SIM_PROOF_PATHS_H

#include "sim/kernel/kernel.h"

/* Something that a proof takes as steady, and so must check: a block, or a stateful driver. */
struct guard {
    const struct block *block; /* NULL for a driver */
    uint32_t driver;
    uint64_t lines; /* that can reach its inputs */
};

struct paths {
    struct arena *arena;
    uint64_t *lines_behind; /* by node: the bus lines that can move it */
    ps_t *slowest;          /* by driver: its longest delay */
    struct guard *guards;
    size_t guard_count;
    uint64_t decoded_lines; /* those behind a clock, an enable, a watch or the like */
    ps_t longest;           /* from a line to the end of any check or access time */
};

void paths_init(struct paths *paths, struct arena *arena, const struct sim *sim);

#endif
