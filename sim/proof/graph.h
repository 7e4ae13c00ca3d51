/* What depends on what, for the quiet-cycle proof and for finding latches made of gates. */
#ifndef SIDEPORT_SIM_PROOF_GRAPH_H
#define SIDEPORT_SIM_PROOF_GRAPH_H

#include "sim/kernel/kernel.h"

/* The inputs of its element that a chip's output is a function of. */
uint64_t driver_inputs(const struct driver *driver);

/*
 * Finds the drivers that reach bus lines, and marks as stateful those, one in every feedback loop,
 * and all that are not chips' or the host's. The rest have no loops: `order` lists their nodes.
 */
void graph_build(struct sim *sim);

#endif
