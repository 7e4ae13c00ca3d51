/*
 * Loops that keep themselves going.
 *
 * Every change carries the time of the stimulus that led to it. A node that changes again and again
 * from one stimulus, and whose causes lead back to itself, is oscillating. A ring is left to run
 * for a while, so that its period can be seen; a latch whose gates switch in step would in truth
 * fall one way or the other. Both end at X.
 */
#ifndef SIDEPORT_SIM_KERNEL_OSCILLATION_H
#define SIDEPORT_SIM_KERNEL_OSCILLATION_H

#include "sim/kernel/kernel.h"

/* A node is examined each time that it has changed this often from one stimulus. */
#define OSCILLATION_REPEATS 16

void oscillation_examine(struct sim *sim, uint32_t node);

#endif
