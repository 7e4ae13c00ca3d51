/*
 * What the rest of sim/ calls, in this order, to put the islands into a simulation.
 *
 * A net of an island that logic drives gets two nodes. The island listens to the one that the
 * outputs drive, and drives the one that the inputs and the host read.
 */
#ifndef SIDEPORT_SIM_ANALOG_ATTACH_H
#define SIDEPORT_SIM_ANALOG_ATTACH_H

#include "sim/analog/circuit.h"
#include "sim/kernel/builder.h"

void analog_create(struct sim *sim);
bool analog_splits_net(const struct sim *sim, uint32_t net);
/* Once every other driver is in place. */
void analog_add(struct builder *builder);
/* Once the graph is built. */
void analog_connect(struct sim *sim);
/* The level of this net is going to be watched. */
void analog_expose_net(struct sim *sim, uint32_t net, bool for_trace);
void analog_destroy(struct sim *sim);

#endif
